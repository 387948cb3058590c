//! The quotients of a vector of any length, a register of its numbers at a time.
//!
//! Each format has a quick kernel, which may refuse a register. [`of_any_size`] takes any, and
//! decides subnormal quotients too. None raises a false flag.

use super::point::{Reciprocal, wide_reciprocals};
use crate::exact::Status;
use crate::hw::{Bits, Encodings, Environment, Lanes, Mask, MulAdd, Summing};
use crate::kernel::bits::{is_zero, outside, reversed, splat};
use crate::kernel::sum::narrow::{Narrowed, ends_beside};
use crate::kernel::sum::squares::{BoundedSum, binade, good_bits};
use crate::num::{Format, Word, extra_bits, is_binary64};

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

/// What multiplies the numbers of one vector.
#[derive(Clone, Copy)]
pub struct Factor<V> {
    /// In the lanes of its own format it has been scaled, so that its high part is in [1, 2). In
    /// binary64 lanes for a narrower format, `above` and `below` are the whole bounds.
    pub reciprocal: Reciprocal<V>,
    /// The exponent that undoes the scaling, in the place of an exponent field.
    pub shift: V,
}

impl<V: Summing> Factor<V> {
    /// The factors for a sum in each lane: for binary64 lanes, and for binary32 lanes once they are
    /// converted. A lane with no positive, finite sum computes on a quiet NaN, and so raises no flag.
    #[cfg_attr(optimised, inline(always))]
    pub fn new<F: Format>(sum: BoundedSum<V>) -> [Self; 2] {
        let has_no_sum = outside(sum.high, 1, f64::infinity_bits());
        let high = sum.high.or(has_no_sum.lanes()).barrier();
        let (mut whole, shift) = (Reciprocal { high, above: high, below: high }, sum.shift);
        let reciprocal = if is_binary64::<F>() {
            Reciprocal::of_sum(high, sum.low)
        } else {
            (whole.above, whole.below) = narrow_bounds(high);
            split_for_binary32((whole.above, whole.below))
        };
        let exponent = binade(reciprocal.high).sub_bits(V::constant(1.0));
        let scale = V::constant(1.0).sub_bits(has_no_sum.clear(exponent));
        let scaled = Self {
            reciprocal: Reciprocal {
                high: reciprocal.high.mul(scale),
                above: reciprocal.above.mul(scale),
                below: reciprocal.below.mul(scale),
            },
            shift: exponent.sub_bits(shift),
        };
        [if is_binary64::<F>() { scaled } else { Self { reciprocal: whole, shift } }, scaled]
    }
}

impl<V: Encodings + MulAdd> Factor<V> {
    /// Scales the numbers so that no product with a low part is tiny, and returns the power of two
    /// that takes their ends to the quotients. It refuses a number or a quotient that may be
    /// subnormal.
    #[cfg_attr(optimised, inline(always))]
    pub fn lifted(self, numbers: V) -> Option<(V, V)> {
        let field = |exponent: i32| -> V { V::from_bits(V::Float::exponent_field(exponent)) };
        let floor = field(2).sub_bits(self.shift).larger(field(1));
        // Without the barrier the compiler compares without sign, which AVX2 lacks.
        if reversed(numbers).cmp_gt(reversed(floor).barrier()).any() {
            return None;
        }
        let lift = self.shift.add_bits(field(64)).smaller(V::constant(1.0));
        let scale = V::constant(1.0).add_bits(lift);
        Some((numbers.barrier().mul(scale), V::constant(1.0).add_bits(self.shift.sub_bits(lift))))
    }

    /// The quick kernel for the format of the lanes.
    #[cfg_attr(optimised, inline(always))]
    pub fn in_own_format(self, numbers: V) -> Option<V> {
        let (numbers, scale) = self.lifted(numbers)?;
        let (one_end, other_end) = self.reciprocal.times(numbers);
        if one_end.all_equal(other_end) { Some(one_end.mul(scale)) } else { None }
    }

    /// The quick kernel for a 16-bit format in binary32 lanes. Its results are still to be narrowed.
    #[cfg_attr(optimised, inline(always))]
    pub fn in_binary32<F: Format>(self, numbers: V) -> Option<V> {
        // No binary16 number or quotient is anywhere near the ends of binary32's range.
        let (numbers, scale) = if F::BIAS < f32::BIAS {
            (numbers, V::constant(1.0).add_bits(self.shift))
        } else {
            self.lifted(numbers)?
        };
        off_boundaries::<F, V>(numbers.mul(self.reciprocal.high.mul(scale)), ERROR_IN_BINARY32)
    }

    /// The same for binary32 in binary64 lanes.
    #[cfg_attr(optimised, inline(always))]
    pub fn in_binary64(self, numbers: V) -> Option<V> {
        off_boundaries::<f32, V>(numbers.mul(self.reciprocal.above), ERROR_IN_BINARY64)
    }
}

/// The products of those two kernels are less than 2 to these powers from the quotient, in ulps.
pub const ERROR_IN_BINARY32: u32 = 2;
pub const ERROR_IN_BINARY64: u32 = 13;

/// The products, if each is zero or lies beyond its error from every multiple of a half ulp of `F`.
/// Narrowing one then gives the quotient's bits and flags, even if it is subnormal.
#[cfg_attr(optimised, inline(always))]
fn off_boundaries<F: Format, V: Encodings>(products: V, error: u32) -> Option<V> {
    let one = Bits::<V>::ONE;
    let (error, half_ulp) = (one << error, one << (V::Float::FRACTION_BITS - F::PRECISION));
    let distance =
        products.add_bits(V::from_bits(error)).and(V::from_bits(half_ulp - (error << 1)));
    let is_near = V::from_bits(one).cmp_gt(distance).and(products.nonzero());
    if is_near.any() { None } else { Some(products.barrier()) }
}

/// The ends of binary64 quotients, at a scale of their own, and those ends rounded as [`Narrowed`]
/// rounds a narrower format's.
#[cfg_attr(optimised, inline(always))]
fn binary64_ends<V: Summing>(numbers: V, sign: V, factor: Factor<V>) -> (V, V, Narrowed<V>) {
    let (one, least) = (V::constant(1.0), V::from_bits(f64::min_normal_bits()));
    let exponent = binade(numbers);
    // A subnormal number gets a false leading one here, and loses it again.
    let significand = numbers.xor(exponent).or(one).sub(is_zero(exponent).keep(one.or(sign)));
    let (above, below) = factor.reciprocal.times(significand);
    // From 56 binades below the least normal number on, all quotients round alike.
    let exponent = exponent.larger_exponent(least).add_bits(factor.shift);
    let exponent = exponent.larger(V::from_bits(f64::exponent_field(-55)));
    let least_normal = V::constant(2.0).sub_bits(exponent);
    let is_zero = is_zero(numbers.abs().barrier());
    let is_tiny = least_normal.cmp_gt(below.abs()).and_not(is_zero);
    let large = is_tiny.keep(least_normal).or(sign).barrier();
    let beside = ends_beside(large, significand, [factor.reciprocal.high, factor.reciprocal.below]);
    let end = is_tiny.select(beside.1, below);
    let encodings = end.abs().sub_bits(is_tiny.select(least_normal, one.sub_bits(exponent)));
    let agree = end.cmp_eq(is_tiny.select(beside.0, above));
    (above, below, Narrowed { encodings: is_zero.clear(encodings), agree, parts: [end, large] })
}

/// From the values of finite numbers of the format `F`, the encodings of their quotients and the
/// lanes that are undecided. It raises underflow, unless the caller `has_underflowed`.
#[cfg_attr(optimised, inline(always))]
pub fn of_any_size<F: Format, V: Summing>(
    numbers: V,
    factor: Factor<V>,
    has_underflowed: &mut bool,
) -> (V, Mask<V>) {
    let sign = numbers.and(V::from_bits(f64::sign_bit()));
    let (above, below, Narrowed { encodings, mut agree, parts }) = if is_binary64::<F>() {
        binary64_ends(numbers, sign, factor)
    } else {
        let Reciprocal { above, below, .. } = factor.reciprocal;
        let (above, below) = (numbers.mul(above), numbers.mul(below));
        (above, below, Narrowed::new::<F>(above, below, sign))
    };
    let least = splat::<V>(F::min_normal_bits());
    let is_small = least.add_bits(V::from_bits(1)).cmp_gt(encodings).and(above.nonzero());
    if !*has_underflowed && is_small.any() {
        core::hint::cold_path();
        // A quotient that may be exact may not underflow, and CPUs differ on one that rounds up to
        // the least normal number.
        let rounded = parts[0].sub(parts[1]).abs();
        let is_inexact = rounded.cmp_gt(above.abs()).or(below.abs().cmp_gt(rounded));
        *has_underflowed = agree.and(is_inexact).and(least.cmp_gt(encodings)).any();
        if *has_underflowed {
            V::Environment::raise(Status::Underflow);
        } else {
            agree = agree.and_not(is_small);
        }
    }
    let sign = sign.shift_lanes((F::PRECISION + F::EXPONENT_BITS) as i32 - 64);
    (encodings.or(sign), Mask::all().and_not(agree))
}
