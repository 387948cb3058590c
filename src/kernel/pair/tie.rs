//! A *tie*: a true result that lies exactly halfway between two numbers, as large integer operands
//! often give. A bracket's ends always differ there.

use crate::hw::{Bits, Mask, MulAdd, OneLane};
use crate::num::{Float, Format, Word};

/// Returns the rounded result if the true one is the midpoint just above the lower of the ends, and
/// otherwise `None`.
///
/// Counted in half ulps of that end, the midpoint is an integer z, and a tie has integer operands
/// with x² + y² = z². The two sides differ by less than a word can hold, so it is enough to compare
/// them in wrapping arithmetic.
#[inline(always)]
pub fn hypot<V: OneLane>(x: V::Float, y: V::Float, ends: (V::Float, V::Float)) -> Option<V::Float> {
    let (one, min_normal) = (Bits::<V>::ONE, V::Float::min_normal_bits());
    let exponent = |bits: Bits<V>| -> u32 { (bits >> V::Float::FRACTION_BITS).to_u128() as u32 };
    let half_ulps = |bits: Bits<V>| -> Bits<V> { (bits & (min_normal - one) | min_normal) << 1 };
    let end = ends.0.to_bits().min(ends.1.to_bits());
    let square = |operand: V::Float| -> Option<Bits<V>> {
        let bits = V::Float::magnitude(operand.to_bits());
        let gap = exponent(end).wrapping_sub(exponent(bits));
        (gap <= half_ulps(bits).trailing_zeros())
            .then(|| (half_ulps(bits) >> gap).wrapping_mul(half_ulps(bits) >> gap))
    };
    let z = half_ulps(end) + one;
    if square(x)?.wrapping_add(square(y)?) != z.wrapping_mul(z) {
        return None;
    }
    let half_ulp =
        (end & V::Float::infinity_bits()) - V::Float::exponent_field(V::Float::PRECISION as i32);
    Some(V::from_bits(end).barrier().add(V::from_bits(half_ulp)).value())
}

/// The same test in floating point, since SIMD lacks the integer multiplication. It takes ordered
/// magnitudes a and b with a in [1, 2), and the lower end. Returns the rounded midpoint above that
/// end, and the lanes in which it is the true result.
///
/// Let d be that midpoint less a, which is exact. A tie has (a + d)² = a² + b², that is (b − d)(b +
/// d) = 2a·d. Both factors on the left are exact in a tie, and two exact products are equal just if
/// their rounded values and their errors are. The first comparison rules out a b + d that was
/// rounded. docs/error-bound.md has the argument.
#[cfg_attr(optimised, inline(always))]
pub fn in_lanes<V: MulAdd>(a: V, b: V, end: V) -> (V, Mask<V>) {
    let half_ulp = end
        .and(V::from_bits(V::Float::infinity_bits()))
        .sub_bits(V::from_bits(V::Float::exponent_field(V::Float::PRECISION as i32)));
    let d = end.sub(a).add(half_ulp);
    let (difference, sum, twice_a) = (b.sub(d), b.add(d), a.add(a));
    let product = difference.mul(sum);
    let is_tie = sum
        .sub(b)
        .cmp_eq(d)
        .and(product.cmp_eq(twice_a.mul(d)))
        .and(product.msub(difference, sum).cmp_eq(product.msub(twice_a, d)));
    (end.add(half_ulp), is_tie)
}
