//! The brackets around the root of a [`BoundedSum`], for one sum or for one in each lane. A sum has an
//! error of its own, so unlike a pair's these ends need a margin.

use super::narrow::Narrowed;
use super::squares::{BoundedSum, good_bits, is_not_finite};
use crate::exact::Status;
use crate::hw::{Environment, Fma, Lanes, Mask, Rooting};
use crate::kernel::bits::{Binary64Lanes, between, is_zero, outside};
use crate::kernel::pair::widened;
use crate::kernel::pair::widened::wide_ends;
use crate::num::{Format, Word, extra_bits, is_binary64};

/// Both ends of an interval around the root of a binary64 sum, by Borges's correction.
#[cfg_attr(optimised, inline(always))]
pub fn ends<V: Fma>(high: V, low: V) -> (V, V) {
    ends_from(high, low, slow_part(high, low))
}

/// The first operations of [`ends`]: the rounded sum, its root, and 1/2 over the sum, which need
/// not wait for the root.
#[cfg_attr(optimised, inline(always))]
fn slow_part<V: Lanes>(high: V, low: V) -> [V; 3] {
    let sum = high.add(low);
    [sum, sum.sqrt(), V::constant(0.5).div(sum)]
}

/// The rest of [`ends`].
#[cfg_attr(optimised, inline(always))]
fn ends_from<V: Fma>(high: V, low: V, [sum, root, quotient]: [V; 3]) -> (V, V) {
    let (shortfall, slope) = (high.fnma(root, root), quotient.mul(root));
    let margin = V::power_of_two(-(good_bits::<f64>() as i32));
    (
        root.fma(shortfall.add(low.fma(sum, margin)), slope),
        root.fma(shortfall.add(low.fnma(sum, margin)), slope),
    )
}

/// The encoding of one sum's root in binary32 or binary64, if it is decided and far from both ends
/// of the range. A binary64 sum must be finite. It raises no flag but inexact.
#[inline(always)]
pub fn of_one<F: Format, R: Rooting>(sum: BoundedSum<f64>) -> Option<F::Word> {
    if !is_binary64::<F>() {
        let root = widened::decided_root(R::splat(sum.high), good_bits::<F>())?;
        return Some(Word::from_u128(root.to_bits().into()));
    }
    if sum.high.to_bits() == 0 {
        core::hint::cold_path();
        return Some(Word::ZERO);
    }
    let (one_end, other_end) = ends(R::load(sum.high), R::load(sum.low));
    let root = one_end.add_bits(R::splat(sum.shift)).value().to_bits();
    let is_in_range = (f64::min_normal_bits() + 1..f64::infinity_bits()).contains(&root);
    (one_end.all_equal(other_end) && is_in_range).then_some(Word::from_u128(root.into()))
}

/// The roots in the format `F` of a sum in each lane.
#[derive(Clone, Copy)]
pub struct Roots<V> {
    /// The encodings, as integers. They may run on beyond infinity's.
    pub encodings: V,
    /// The lanes whose ends agree.
    agree: Mask<V>,
    /// For a narrower format, two numbers whose difference is the rounded root.
    parts: [V; 2],
}

impl<V: Binary64Lanes> Roots<V> {
    /// The slow operations, whose results [`new`](Self::new) takes: those of [`slow_part`] in
    /// binary64, and otherwise the root and two unused zeros. Neither raises a flag but
    /// inexact, since a lane with no positive, finite sum computes on a quiet NaN, or on zero.
    #[cfg_attr(optimised, inline(always))]
    pub fn first_stage<F: Format>(sum: BoundedSum<V>) -> [V; 3] {
        let has_no_sum = outside(sum.high, 1, f64::infinity_bits());
        if is_binary64::<F>() {
            slow_part(sum.high.or(has_no_sum.lanes()).barrier(), sum.low)
        } else {
            [has_no_sum.clear(sum.high).barrier().sqrt(), V::constant(0.0), V::constant(0.0)]
        }
    }

    #[cfg_attr(optimised, inline(always))]
    pub fn new<F: Format>(sum: BoundedSum<V>, started: [V; 3]) -> Self {
        if is_binary64::<F>() {
            let (one_end, other_end) = ends_from(sum.high, sum.low, started);
            return Self {
                encodings: one_end.add_bits(sum.shift),
                agree: one_end.cmp_eq(other_end),
                parts: [one_end; 2],
            };
        }
        let (above, below) = wide_ends(started[0], good_bits::<F>());
        let Narrowed { encodings, agree, parts } =
            Narrowed::new::<F>(above, below, V::constant(0.0));
        Self { encodings, agree, parts }
    }

    /// The lanes that are decided and normal. The least normal number is left out, since a root
    /// that was rounded up to it underflows on some CPUs.
    #[cfg_attr(optimised, inline(always))]
    pub fn are_normal<F: Format>(self) -> Mask<V> {
        let [least, infinity] =
            [F::min_normal_bits(), F::infinity_bits()].map(|bits| bits.to_u128() as u64);
        self.agree.and(between(self.encodings, least + 1, infinity))
    }

    /// The encodings and the decided lanes, with those whose norm is zero or not finite. In a
    /// narrower format it also decides the norms that are subnormal or overflow, and raises their
    /// flags.
    #[cfg_attr(optimised, inline(always))]
    pub fn with_edges<F: Format>(self, sum: BoundedSum<V>) -> (V, Mask<V>) {
        let [least, infinity] =
            [F::min_normal_bits(), F::infinity_bits()].map(|bits| bits.to_u128() as u64);
        let is_own_norm = is_zero(sum.high.abs()).or(is_not_finite(sum.high));
        let own_norm = sum.high.shift_bits(-extra_bits::<F>());
        let own_norm = own_norm.and(V::from_bits(infinity | (least - 1)));
        let mut encodings = is_own_norm.select(own_norm, self.encodings);
        let mut decided = self.are_normal::<F>().or(is_own_norm);
        if !is_binary64::<F>() {
            // Such a sum is a whole number of squared subnormal ulps, and few enough to be exact.
            let is_subnormal = self.agree.and(between(self.encodings, 1, least));
            let root = self.parts[0].sub(self.parts[1]);
            let square = root.mul(root);
            if is_subnormal.and_not(square.cmp_eq(sum.high)).any() {
                V::Environment::raise(Status::Underflow);
            }
            let overflows = self.agree.and(self.encodings.cmp_gt(V::from_bits(infinity - 1)));
            if overflows.any() {
                V::Environment::raise(Status::Overflow);
                let stays_finite = V::Environment::rounding().truncates();
                encodings =
                    overflows.select(V::from_bits(infinity - u64::from(stays_finite)), encodings);
            }
            decided = decided.or(is_subnormal).or(overflows);
        }
        (encodings, decided)
    }
}
