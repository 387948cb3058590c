//! The brackets around the root of a [`BoundedSum`], for one sum or for one in each lane. A sum has an
//! error of its own, so unlike a pair's these ends need a margin.

use super::narrow::{Narrowed, ends_beside};
use super::squares::{BoundedSum, good_bits, is_not_finite};
use crate::exact::Status;
use crate::hw::{Environment, Lanes, Mask, MulAdd, Rooting, Summing};
use crate::kernel::bits::{between, is_zero, outside};
use crate::kernel::pair::widened;
use crate::kernel::pair::widened::wide_ends;
use crate::kernel::products::minus_square;
use crate::num::{Format, Word, extra_bits, is_binary64};

/// Both ends of an interval around the root of a binary64 sum, by Borges's correction.
#[cfg_attr(optimised, inline(always))]
pub fn ends<V: MulAdd>(high: V, low: V) -> (V, V) {
    ends_from(high, low, slow_part(high, low))
}

/// The first operations of [`ends`]: the rounded sum, its root, and 1/2 over the sum, which need
/// not wait for the root.
#[cfg_attr(optimised, inline(always))]
pub fn slow_part<V: Lanes>(high: V, low: V) -> [V; 3] {
    let sum = high.add(low);
    [sum, sum.sqrt(), V::constant(0.5).div(sum)]
}

/// The rest of [`ends`].
#[cfg_attr(optimised, inline(always))]
fn ends_from<V: MulAdd>(high: V, low: V, [sum, root, quotient]: [V; 3]) -> (V, V) {
    let (shortfall, slope) = (minus_square(high, root), quotient.mul(root));
    let margin = V::power_of_two(-(good_bits::<f64>() as i32));
    (
        root.madd(shortfall.add(low.madd(sum, margin)), slope),
        root.madd(shortfall.add(low.msub(sum, margin)), slope),
    )
}

/// The rounded root and its correction.
#[cfg_attr(optimised, inline(always))]
pub fn in_two_parts<V: MulAdd>(high: V, low: V, [sum, root, quotient]: [V; 3]) -> [V; 2] {
    // The margin keeps a subnormal `low` from raising underflow.
    let shortfall = minus_square(high, root).add(low.madd(sum, V::power_of_two(-80)));
    [root, shortfall.mul(quotient.mul(root))]
}

/// One sum's root in binary32 or binary64, if it is decided, far from overflow, and
/// in binary64 normal. A binary64 sum must be finite. It raises no false flag but inexact.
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
    let (one_end, other_end) = ends(R::operand(sum.high), R::operand(sum.low));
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
    /// Two numbers whose difference is the rounded root, or in binary64 whose sum is the true one.
    parts: [V; 2],
}

impl<V: Summing> Roots<V> {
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
                parts: in_two_parts(sum.high, sum.low, started),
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

    /// The lanes whose root is decided and too large. In binary64 it may have run into the sign.
    #[cfg_attr(optimised, inline(always))]
    pub fn overflow<F: Format>(self, sum: BoundedSum<V>) -> Mask<V> {
        let is_beyond = outside(self.encodings, 0, F::infinity_bits().to_u128() as u64);
        self.agree.and(is_beyond).and_not(V::constant(0.0).cmp_gt(sum.shift))
    }

    /// The encodings and the decided lanes, with those whose norm is zero, subnormal, too large or not
    /// finite. It raises their flags.
    #[cfg_attr(optimised, inline(always))]
    pub fn with_edges<F: Format>(self, sum: BoundedSum<V>) -> (V, Mask<V>) {
        let [least, infinity] =
            [F::min_normal_bits(), F::infinity_bits()].map(|bits| bits.to_u128() as u64);
        let (mut encodings, [first, second]) = (self.encodings, self.parts);
        let (mut is_subnormal, mut underflows) = (Mask::none(), Mask::none());
        let overflows = self.overflow::<F>(sum);
        let is_tiny = self.agree.and(V::from_bits(least).cmp_gt(encodings)).and_not(overflows);
        if !is_binary64::<F>() {
            // Such a sum is a whole number of squared subnormal ulps, and few enough to be exact.
            is_subnormal = is_tiny.and_not(is_zero(encodings));
            let root = first.sub(second);
            underflows = is_subnormal.and_not(root.mul(root).cmp_eq(sum.high));
        } else if is_tiny.any() {
            let large = is_tiny.keep(V::from_bits(least).sub_bits(sum.shift));
            let (above, below) = ends_beside(large, V::constant(1.0), self.parts);
            encodings = is_tiny.select(below.sub_bits(large), encodings);
            // A root that may be exact is left undecided.
            let error = below.sub(large).sub(first).sub(second).abs();
            let is_inexact = error.cmp_gt(large.mul(V::power_of_two(-66)));
            is_subnormal = above
                .cmp_eq(below)
                .and(is_inexact)
                .and(V::from_bits(least).cmp_gt(encodings))
                .and(is_tiny);
            underflows = is_subnormal;
        }
        if underflows.any() {
            V::Environment::raise(Status::Underflow);
        }
        if overflows.any() {
            V::Environment::raise(Status::Overflow);
            let stays_finite = V::Environment::rounding().truncates();
            encodings =
                overflows.select(V::from_bits(infinity - u64::from(stays_finite)), encodings);
        }
        let is_own_norm = is_zero(sum.high.abs()).or(is_not_finite(sum.high));
        let own_norm =
            sum.high.shift_lanes(-extra_bits::<F>()).and(V::from_bits(infinity | (least - 1)));
        let decided = self.are_normal::<F>().or(is_own_norm).or(is_subnormal).or(overflows);
        (is_own_norm.select(own_norm, encodings), decided)
    }
}
