//! The quotients of a vector of any length, a register of its numbers at a time.
//!
//! Binary32 and binary64 take a number's exponent off, bracket the rest in their own lanes, and put
//! the exponent back. So no size of number or of norm raises a false flag. The 16-bit formats are
//! divided in binary64 lanes, whose range holds every quotient.

use super::point::{Reciprocal, wide_reciprocals};
use crate::exact::Status;
use crate::hw::{Encodings, Environment, Fma, Lanes, Mask};
use crate::kernel::bits::{Binary64Lanes, is_zero, outside, splat};
use crate::kernel::sum::narrow::Narrowed;
use crate::kernel::sum::squares::{BoundedSum, binade, good_bits};
use crate::num::{Format, extra_bits, is_binary64};

/// Bounds above and below the reciprocal root of a sum of narrower squares.
#[cfg_attr(optimised, inline(always))]
pub fn narrow_bounds<V: Lanes>(sum: V) -> (V, V) {
    wide_reciprocals(sum, good_bits::<f32>() + 1).0
}

/// Those bounds in two parts, of which the high one is a binary32 number once it is scaled.
#[cfg_attr(optimised, inline(always))]
pub fn split_for_binary32<V: Lanes<Float = f64>>((above, below): (V, V)) -> Reciprocal<V> {
    let high = below.and(V::from_bits(!0 << extra_bits::<f32>()));
    Reciprocal { high, above: above.sub(high), below: below.sub(high) }
}

/// What multiplies the numbers of one vector. For a 16-bit format, only the reciprocal's `above`
/// and `below` count, and are the whole bounds.
#[derive(Clone, Copy)]
pub struct Factor<V> {
    /// It has been scaled, so that its high part is in [1, 2).
    pub reciprocal: Reciprocal<V>,
    /// The exponent that undoes that, in the place of an exponent field.
    pub shift: V,
}

impl<V: Binary64Lanes> Factor<V> {
    /// The factors for a sum in each lane. A lane with no positive, finite sum computes on a quiet
    /// NaN, and so raises no flag.
    #[cfg_attr(optimised, inline(always))]
    pub fn new<F: Format>(sum: BoundedSum<V>) -> Self {
        let has_no_sum = outside(sum.high, 1, f64::infinity_bits());
        let high = sum.high.or(has_no_sum.lanes()).barrier();
        let reciprocal = if is_binary64::<F>() {
            Reciprocal::of_sum(high, sum.low)
        } else if F::PRECISION == f32::PRECISION {
            split_for_binary32(narrow_bounds(high))
        } else {
            let (above, below) = narrow_bounds(high);
            return Self { reciprocal: Reciprocal { high, above, below }, shift: sum.shift };
        };
        let shift = binade(reciprocal.high).sub_bits(V::constant(1.0));
        let scale = V::constant(1.0).sub_bits(has_no_sum.clear(shift));
        Self {
            reciprocal: Reciprocal {
                high: reciprocal.high.mul(scale),
                above: reciprocal.above.mul(scale),
                below: reciprocal.below.mul(scale),
            },
            shift: shift.sub_bits(sum.shift),
        }
    }
}

/// The quotients of finite binary32 or binary64 numbers, and the lanes that are undecided. Those
/// include every number or quotient that is subnormal.
#[cfg_attr(optimised, inline(always))]
pub fn in_own_format<V: Encodings + Fma>(numbers: V, factor: Factor<V>) -> (V, Mask<V>) {
    let (one, exponent_mask) = (V::constant(1.0), V::from_bits(V::Float::infinity_bits()));
    let exponents = numbers.and(exponent_mask);
    let (one_end, other_end) = factor.reciprocal.times(numbers.and_not(exponent_mask).or(one));
    // An end is at least 1 in size, so its exponent field is then at least 2.
    let too_low =
        V::from_bits(V::Float::min_normal_bits()).sub_bits(factor.shift).larger(V::constant(0.0));
    // Without the barrier the compiler compares without sign, which AVX2 lacks.
    let is_normal = exponents.barrier().cmp_gt(too_low);
    let quotients = one_end.add_bits(exponents.add_bits(factor.shift.sub_bits(one)));
    let is_left = numbers.abs().barrier().cmp_gt(V::constant(0.0));
    (
        is_normal.select(quotients, numbers),
        is_left.and_not(is_normal.and(one_end.cmp_eq(other_end))),
    )
}

/// The same for a 16-bit format `F`, from the numbers' values to the quotients' encodings. It
/// decides subnormal quotients too, and raises their underflow.
#[cfg_attr(optimised, inline(always))]
pub fn in_binary64<F: Format, V: Binary64Lanes>(numbers: V, factor: Factor<V>) -> (V, Mask<V>) {
    let (above, below) =
        (numbers.mul(factor.reciprocal.above), numbers.mul(factor.reciprocal.below));
    let sign = numbers.and(V::from_bits(f64::sign_bit()));
    let Narrowed { encodings, mut agree, parts } = Narrowed::new::<F>(above, below, sign);
    let least = splat::<V>(F::min_normal_bits());
    let is_small =
        least.add_bits(V::from_bits(1)).cmp_gt(encodings).and_not(is_zero(numbers.abs()));
    if is_small.any() {
        core::hint::cold_path();
        // A quotient that may be exact may not underflow, and CPUs differ on one that rounds up to
        // the least normal number.
        let rounded = parts[0].sub(parts[1]).abs();
        let is_inexact = rounded.cmp_gt(above.abs()).or(below.abs().cmp_gt(rounded));
        agree = agree.and_not(is_small.and_not(is_inexact.and(least.cmp_gt(encodings))));
        if agree.and(is_small).any() {
            V::Environment::raise(Status::Underflow);
        }
    }
    (encodings.or(sign.shift_bits(-48)), Mask::all().and_not(agree))
}
