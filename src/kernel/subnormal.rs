//! Subnormal results in a vector.
//!
//! After scaling, subnormals are the multiples of u = 2ε below 2, so adding 2 rounds to them. The
//! root has been rounded once already. Rounding twice is wrong only to nearest, and only from a
//! midpoint, where the exact remainder tells on which side the true result lies.

use super::scaled::Scaled;
use crate::exact::Status;
use crate::hw::{Environment, Vector};
use crate::num::Format;

/// The encodings for the lanes of `tiny`, in which `root` is below 2. Raises underflow for them.
#[cfg_attr(hypot_optimised, inline(always))]
pub fn round<V: Vector>(scaled: &Scaled<V>, root: V, tiny: V) -> V {
    let (a, b, two) = (scaled.larger, scaled.smaller, V::constant(2.0));
    let lifted = root.add(two);
    let rounded = lifted.sub(two);

    // rounded² − a² − b². In units of u² each term is an integer, and the second is below 2^(p−2).
    // So a remainder up to 3·2^(p−2) is exact, and a larger one is not zero.
    let b_squared = b.mul(b);
    let first = b_squared.minus_product(rounded.sub(a), rounded.add(a));
    let remainder = b_squared.minus_product(b, b).sub(first);
    if tiny.shares_a_bit(remainder.differs(V::constant(0.0))) {
        V::Environment::raise(Status::Underflow);
    }

    let cut = root.sub(rounded);
    let half_unit = -(V::Float::FRACTION_BITS as i32);
    let is_midpoint = cut.abs().equals(V::power_of_two(half_unit));
    // This is root² − a² − b² less u²/4: negative just if the true result is above the midpoint.
    let side = remainder.plus_product(cut, rounded.add(rounded));
    let (zero, quarter_unit) = (V::constant(0.0), V::power_of_two(half_unit - 1));
    let nudge = zero
        .exceeds(side)
        .select(quarter_unit, zero.sub(quarter_unit));
    lifted.add(cut.add(is_midpoint.and(nudge))).sub_bits(two)
}
