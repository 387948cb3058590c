//! A register of pairs. It takes the steps of one pair, with masks for branches.
//!
//! Closures are avoided here: one that is not inlined lacks its caller's target features.

use crate::hw::{Operation, Vector};
use crate::kernel::fused::Corrected;
use crate::kernel::scaled::Scaled;
use crate::kernel::slopes::{ByDivision, Slopes};
use crate::kernel::{Bracket, subnormal, window};
use crate::num::{Float, Format, Word};
use crate::scalar::{Exact, FlagOnly, Operand, Step};
use core::hint::cold_path;

/// The scalar function in each lane.
#[cfg_attr(hypot_optimised, inline(always))]
pub fn hypot<V: Vector<Float: Operand>, S: Slopes<V>>(x: V, y: V) -> V {
    if in_window(x, y, true)
        && let Some(result) = Corrected::<S>::decide(x.barrier(), y.barrier())
    {
        return result;
    }
    cold_path();
    x.outlined::<AnyOperands>(y)
}

#[cfg_attr(hypot_optimised, inline(always))]
pub fn in_window<V: Vector>(x: V, y: V, zeros: bool) -> bool {
    window::contains(x, y, zeros, window::size::<V::Float>())
}

/// As [`hypot`], at the same speed for operands of any size.
pub struct AnyOperands;

impl<V: Vector<Float: Operand>> Operation<V> for AnyOperands {
    #[cfg_attr(hypot_optimised, inline(always))]
    fn apply(x: V, y: V) -> V {
        match all_but_undecided::<V, Corrected<ByDivision>>(x, y) {
            (result, None) => result,
            (result, Some(undecided)) => {
                let mut result = spill(result);
                settle::<V::Float, Exact<V::Environment>>(
                    &spill(x),
                    &spill(y),
                    &spill(undecided),
                    &mut result,
                );
                // SAFETY: the array has at least `LANES` numbers.
                unsafe { V::load(result.as_ptr()) }
            }
        }
    }
}

const MOST_LANES: usize = 16;
type Spilled<F> = [F; MOST_LANES];

/// Padded with zeros.
#[cfg_attr(hypot_optimised, inline(always))]
fn spill<V: Vector>(register: V) -> Spilled<V::Float> {
    const { assert!(V::LANES <= MOST_LANES) };
    let mut lanes = [V::Float::constant(0.0); MOST_LANES];
    // SAFETY: the array has room for `LANES` numbers.
    unsafe { register.store(lanes.as_mut_ptr()) };
    lanes
}

#[cold]
#[inline(never)]
fn settle<F: Operand, S: Step<F>>(
    x: &Spilled<F>,
    y: &Spilled<F>,
    undecided: &Spilled<F>,
    result: &mut Spilled<F>,
) {
    for lane in 0..MOST_LANES {
        if undecided[lane].to_bits() != Word::ZERO {
            result[lane] = S::hypot::<FlagOnly>(x[lane], y[lane]);
        }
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
    V::constant(2.0)
        .exceeds(scaled.larger)
        .and_not(scaled.trivial)
}

/// For operands of any size. Declines unless every lane is finite, normal and decided.
#[cfg_attr(hypot_optimised, inline(always))]
pub fn rescaled<V: Vector, B: Bracket<V>>(x: V, y: V) -> Option<V> {
    if non_finite(x, y).any() {
        return None;
    }
    let scaled = Scaled::new(x.barrier(), y.barrier());
    if both_subnormal(&scaled).any() {
        return None;
    }
    scaled.hypot::<B>()
}

/// For any operands: the results, and the mask of the lanes that are left for the exact path.
#[cfg_attr(hypot_optimised, inline(always))]
pub fn all_but_undecided<V: Vector, B: Bracket<V>>(x: V, y: V) -> (V, Option<V>) {
    let non_finite = non_finite(x, y);
    let (x, y) = (x.abs(), y.abs());
    // Every step is exact for two zeros, so those lanes raise no flag.
    let scaled = Scaled::new(
        x.and_not(non_finite).barrier(),
        y.and_not(non_finite).barrier(),
    );
    let (root, other_end) = B::ends(scaled.larger, scaled.smaller);
    let undecided = root.differs(other_end).and_not(scaled.trivial);
    let min_normal = V::constant(2.0);
    let both_subnormal = both_subnormal(&scaled);
    if !non_finite.or(undecided).or(both_subnormal).any() {
        return (scaled.unscale(root), None);
    }
    cold_path();

    // Whether a result that rounds to the least normal number was tiny depends on the CPU.
    let mut undecided = undecided.or(both_subnormal.and(root.equals(min_normal)));
    let tiny = both_subnormal
        .and(min_normal.exceeds(root))
        .and_not(undecided);
    let mut result = scaled.unscale(root.and_not(undecided.or(tiny)));
    if tiny.any() {
        result = tiny.select(subnormal::round(&scaled, root, tiny), result);
    }
    if non_finite.any() {
        let infinity = V::from_bits(V::Float::infinity());
        let greatest = V::from_bits(V::Float::infinity() - Word::ONE);
        let quiet_nan = V::from_bits(V::Float::infinity() | V::Float::min_normal() >> 1);
        let x_is_larger = x.exceeds(y);
        let (larger, smaller) = (x_is_larger.select(x, y), x_is_larger.select(y, x));
        let smaller_is_infinite = smaller.exceeds(greatest).and_not(smaller.exceeds(infinity));
        result = non_finite.select(smaller_is_infinite.select(smaller, larger), result);
        for operand in [x, y] {
            let signals = operand.exceeds(infinity).and(quiet_nan.exceeds(operand));
            undecided = undecided.or(signals);
        }
    }
    (result, undecided.any().then_some(undecided))
}
