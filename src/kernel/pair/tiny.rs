//! Operands too small for `scaled`, whose result may be subnormal.
//!
//! They are *lifted*: scaled so that the least normal number becomes 2. Subnormals are then the
//! multiples of u = 2^(2 − precision) below 2, so adding 2 rounds to them. The root has been
//! rounded once already. Rounding twice is wrong only to nearest, and only from a midpoint, where
//! the exact remainder tells on which side the true result lies.

use super::Bracket;
use crate::exact::Status;
use crate::hw::{Environment, Mask, MulAdd};
use crate::num::Format;

/// Multiplies a tiny magnitude by 2^BIAS, with no arithmetic on a subnormal number, which is slow
/// or flushed.
///
/// Adding the encoding of 1 does that for a normal number. A subnormal one gets a false leading 1
/// and lands at some s in [1, 2), where the right value is 2s − 2. The smaller of s and 2s − 2 is
/// right in both cases.
#[cfg_attr(optimised, inline(always))]
pub fn lift<V: MulAdd>(magnitude: V) -> V {
    let sum = magnitude.add_bits(V::constant(1.0)).barrier();
    sum.min(sum.add(sum.sub(V::constant(2.0))))
}

/// Takes ordered magnitudes, and returns the results and the lanes that are decided. It raises
/// underflow if one of those is subnormal and inexact.
#[cfg_attr(optimised, inline(always))]
pub fn hypot<V: MulAdd, B: Bracket<V>>(larger: V, smaller: V) -> (V, Mask<V>) {
    let (a, b, two) = (lift(larger), lift(smaller), V::constant(2.0));
    let (root, other_end) = B::ends(a, b);
    // A result that rounds to the least normal number stays undecided, since CPUs differ on whether
    // it underflows.
    let decided = root.cmp_eq(other_end).and_not(root.cmp_eq(two));
    let is_normal = root.min(two).cmp_eq(two);
    let lifted = root.add(two);
    let rounded = lifted.sub(two);

    // The remainder is rounded² − a² − b². With p the precision, and in units of u², each term is
    // an integer, and the rounding error of `b_squared` is below 2^(p−2). So a remainder up to
    // 3·2^(p−2) is exact, and a larger one is not zero.
    let b_squared = b.mul(b);
    let first = b_squared.msub(rounded.sub(a), rounded.add(a));
    let remainder = b_squared.msub(b, b).sub(first);
    if !decided.and_not(is_normal).keep(remainder.abs()).all_equal(V::constant(0.0)) {
        V::Environment::raise(Status::Underflow);
    }

    let cut = root.sub(rounded);
    let half_unit = -(V::Float::FRACTION_BITS as i32);
    let is_midpoint = cut.abs().cmp_eq(V::power_of_two(half_unit));
    // This is root² − a² − b² less u²/4: negative just if the true result is above the midpoint.
    let side = remainder.madd(cut, rounded.add(rounded));
    let nudge = V::from_bits(V::Float::sign_bit()).and_not(side).or(V::power_of_two(half_unit - 1));
    let subnormal = lifted.add(cut.add(is_midpoint.keep(nudge))).sub_bits(two);
    let normal = root.sub_bits(V::constant(1.0));
    (is_normal.keep(normal).or(is_normal.clear(subnormal)), decided)
}
