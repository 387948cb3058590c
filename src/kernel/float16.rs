//! The 16-bit formats, in binary32 lanes.
//!
//! The argument of [`super::widened`] holds, as binary32 has the squares of their midpoints: the root rounds right
//! unless it is a midpoint. `make test-16-bit` tries every pair.

use super::Bracket;
use crate::hw::{Encodings, Fma};
use crate::num::{Bfloat16, Binary16, Format};

#[cfg_attr(hypot_optimised, inline(always))]
fn root<V: Fma>(x: V, y: V) -> V {
    x.mul(x).fma(y, y).sqrt()
}

/// The mask of the lanes that lie halfway between two normal binary16 numbers.
#[cfg_attr(hypot_optimised, inline(always))]
fn is_midpoint<V: Encodings<Float = f32>>(root: V) -> V {
    let half_ulp = 1 << (f32::FRACTION_BITS - Binary16::PRECISION);
    V::from_bits(1).cmp_gt(
        root.and(V::from_bits(2 * half_ulp - 1))
            .xor(V::from_bits(half_ulp)),
    )
}

/// What the CPU's conversion rounds to the result, and the mask of the lanes for which it would not. Those are zero.
#[cfg_attr(hypot_optimised, inline(always))]
pub fn binary16<V: Fma + Encodings<Float = f32>>(x: V, y: V) -> (V, V) {
    let root = root(x, y);
    let left_over = is_midpoint(root).or(root.abs().cmp_gt(V::splat(f32::MAX)));
    (root.and_not(left_over), left_over)
}

/// Both its ends are the result, for a pair of bfloat16 numbers. Near a midpoint their squares add up exactly, and miss
/// its square by too much for the root to land there falsely. No conversion follows the rounding mode, so an addition rounds.
pub struct ToBfloat16;

impl<V: Fma + Encodings<Float = f32>> Bracket<V> for ToBfloat16 {
    #[cfg_attr(hypot_optimised, inline(always))]
    fn ends_of<const K: usize>(operands: [V; K]) -> (V, V) {
        const { assert!(K == 2, "a third square would be rounded twice") };
        let root = root(operands[0], operands[1]);
        let dropped_bits = f32::exponent_field((f32::PRECISION - Bfloat16::PRECISION) as i32);
        let large = root
            .and(V::from_bits(f32::infinity()))
            .add_bits(V::from_bits(dropped_bits));
        let rounded = root.add(large).sub(large).abs();
        (rounded, rounded)
    }
}
