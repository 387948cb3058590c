//! The fast path for a register of pairs. It takes the scalar path's steps, with masks for branches.
//!
//! Closures are avoided here: one that is not inlined lacks its caller's target features.

use super::fused::{Divided, Naive, Pending};
use super::lanes::Vector;
use super::scaled::Scaled;
use super::{Bracket, beyond_window, subnormal, window_start};
use crate::format::Format;
use crate::word::Word;
use core::hint::cold_path;

/// Whether every operand is in the window, or is zero if `ZEROS` allows. That costs a tenth more.
#[cfg_attr(hypot_optimised, inline(always))]
pub fn in_window<V: Vector, const ZEROS: bool>(x: V, y: V) -> bool {
    let start = V::from_bits(window_start::<V::Float>());
    let (mut x_offset, mut y_offset) = (x.sub_bits(start), y.sub_bits(start));
    if ZEROS {
        x_offset = x.differs(V::constant(0.0)).and(x_offset);
        y_offset = y.differs(V::constant(0.0)).and(y_offset);
    }
    !x_offset
        .or(y_offset)
        .meets(V::from_bits(beyond_window::<V::Float>()))
}

/// For operands in the window.
#[cfg_attr(hypot_optimised, inline(always))]
pub fn start<V: Vector>(x: V, y: V) -> Pending<V> {
    Cheapest::pending(x.barrier(), y.barrier())
}

/// Declines unless every lane is decided.
#[cfg_attr(hypot_optimised, inline(always))]
pub fn finish<V: Vector>(pending: Pending<V>) -> Option<V> {
    let (one_end, other_end) = pending.ends();
    one_end.all_equal(other_end).then_some(one_end)
}

/// The bracket of [`start`] and [`finish`].
struct Cheapest;

impl Cheapest {
    #[cfg_attr(hypot_optimised, inline(always))]
    fn pending<V: Vector>(x: V, y: V) -> Pending<V> {
        let naive = Naive::new(x, y);
        naive.with_slopes(naive.sum.slopes())
    }
}

impl<V: Vector> Bracket<V> for Cheapest {
    #[cfg_attr(hypot_optimised, inline(always))]
    fn ends(x: V, y: V) -> (V, V) {
        Self::pending(x, y).ends()
    }
}

/// The mask of the lanes that have an infinity or a NaN.
#[cfg_attr(hypot_optimised, inline(always))]
fn non_finite<V: Vector>(x: V, y: V) -> V {
    let greatest = V::from_bits(V::Float::infinity() - Word::ONE);
    x.abs().exceeds(greatest).or(y.abs().exceeds(greatest))
}

/// The mask of the lanes whose operands are both subnormal.
#[cfg_attr(hypot_optimised, inline(always))]
fn both_subnormal<V: Vector>(scaled: &Scaled<V>) -> V {
    scaled
        .trivial
        .clear_in(V::constant(2.0).exceeds(scaled.larger))
}

/// For operands of any size. Declines unless every lane is finite, normal and decided.
#[cfg_attr(hypot_optimised, inline(always))]
pub fn rescaled<V: Vector>(x: V, y: V) -> Option<V> {
    if non_finite(x, y).any() {
        return None;
    }
    let scaled = Scaled::new(x.barrier(), y.barrier());
    if both_subnormal(&scaled).any() {
        return None;
    }
    scaled.hypot::<Cheapest>()
}

/// For any operands: the results, and the mask of the lanes that are left for the exact path.
#[cfg_attr(hypot_optimised, inline(always))]
pub fn general<V: Vector>(x: V, y: V) -> (V, Option<V>) {
    let non_finite = non_finite(x, y);
    let (x, y) = (x.abs(), y.abs());
    // Every step is exact for two zeros, so those lanes raise no flag.
    let scaled = Scaled::new(
        non_finite.clear_in(x).barrier(),
        non_finite.clear_in(y).barrier(),
    );
    let (root, other_end) = Divided::ends(scaled.larger, scaled.smaller);
    let undecided = scaled.trivial.clear_in(root.differs(other_end));
    let min_normal = V::constant(2.0);
    let both_subnormal = both_subnormal(&scaled);
    if !non_finite.or(undecided).or(both_subnormal).any() {
        return (scaled.unscale(root), None);
    }
    cold_path();

    // Whether a result that rounds to the least normal number was tiny depends on the CPU.
    let mut undecided = undecided.or(both_subnormal.and(root.equals(min_normal)));
    let tiny = undecided.clear_in(both_subnormal.and(min_normal.exceeds(root)));
    let mut result = scaled.unscale(undecided.or(tiny).clear_in(root));
    if tiny.any() {
        result = tiny.select(subnormal::round(&scaled, root, tiny), result);
    }
    if non_finite.any() {
        let infinity = V::from_bits(V::Float::infinity());
        let greatest = V::from_bits(V::Float::infinity() - Word::ONE);
        let quiet_nan = V::from_bits(V::Float::infinity() | V::Float::min_normal() >> 1);
        let x_is_larger = x.exceeds(y);
        let (larger, smaller) = (x_is_larger.select(x, y), x_is_larger.select(y, x));
        let smaller_is_infinite = smaller
            .exceeds(infinity)
            .clear_in(smaller.exceeds(greatest));
        result = non_finite.select(smaller_is_infinite.select(smaller, larger), result);
        for operand in [x, y] {
            let signals = operand.exceeds(infinity).and(quiet_nan.exceeds(operand));
            undecided = undecided.or(signals);
        }
    }
    (result, undecided.any().then_some(undecided))
}
