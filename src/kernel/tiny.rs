//! Operands too small for `scaled`, whose result may be subnormal.
//!
//! They are lifted so that the least normal number becomes 2. Subnormals are then the multiples of
//! u = 2ε below 2, so adding 2 rounds to them. The root has been rounded once already. Rounding twice
//! is wrong only to nearest, and only from a midpoint, where the exact remainder tells on which side
//! the true result lies.

use super::Bracket;
use crate::exact::Status;
use crate::hw::{Environment, Fma};
use crate::num::Format;

/// With 1's encoding added, a normal number is right, and a subnormal one has a false leading 1.
#[cfg_attr(hypot_optimised, inline(always))]
pub fn lift<V: Fma>(magnitude: V) -> V {
    let sum = magnitude.add_bits(V::constant(1.0)).barrier();
    sum.min(sum.add(sum.sub(V::constant(2.0))))
}

/// For ordered magnitudes: the results, and the mask of the lanes that are decided. Raises underflow
/// for those.
#[cfg_attr(hypot_optimised, inline(always))]
pub fn hypot<V: Fma, B: Bracket<V>>(larger: V, smaller: V) -> (V, V) {
    let (a, b, two) = (lift(larger), lift(smaller), V::constant(2.0));
    let (root, other_end) = B::ends(a, b);
    // Whether a result that rounds to the least normal number was tiny depends on the CPU.
    let decided = root.cmp_eq(other_end).and_not(root.cmp_eq(two));
    let is_normal = root.min(two).cmp_eq(two);
    let lifted = root.add(two);
    let rounded = lifted.sub(two);

    // rounded² − a² − b². In units of u² each term is an integer, and the second is below 2^(p−2).
    // So a remainder up to 3·2^(p−2) is exact, and a larger one is not zero.
    let b_squared = b.mul(b);
    let first = b_squared.fnma(rounded.sub(a), rounded.add(a));
    let remainder = b_squared.fnma(b, b).sub(first);
    if !remainder
        .abs()
        .and(decided.and_not(is_normal))
        .all_equal(V::constant(0.0))
    {
        V::Environment::raise(Status::Underflow);
    }

    let cut = root.sub(rounded);
    let half_unit = -(V::Float::FRACTION_BITS as i32);
    let is_midpoint = cut.abs().cmp_eq(V::power_of_two(half_unit));
    // This is root² − a² − b² less u²/4: negative just if the true result is above the midpoint.
    let side = remainder.fma(cut, rounded.add(rounded));
    let nudge = V::from_bits(V::Float::sign_bit())
        .and_not(side)
        .or(V::power_of_two(half_unit - 1));
    let subnormal = lifted.add(cut.add(is_midpoint.and(nudge))).sub_bits(two);
    let normal = root.sub_bits(V::constant(1.0));
    (
        normal.and(is_normal).or(subnormal.and_not(is_normal)),
        decided,
    )
}
