//! The sum of the squares of a block of operands, to many more bits than their format has, and its root.
//!
//! In binary64 the operands are scaled so that the greatest is in [1, 2). The running sum starts from a power of two
//! that no block can double, so it stays in one binade, and a multiply-add recovers what each step rounds off.
//! Binary32 needs only binary64's own additions. docs/error-bound.md adds up the errors.

use crate::hw::{Encodings, Fma, Lanes};
use crate::num::Format;

/// The most operands in a block.
pub const BLOCK: usize = 1024;
/// The fewest lanes that may share a block's operands.
pub const FEWEST_LANES: usize = 8;
/// A block's sum is within a relative 2 to the minus these of the truth, for binary64 and binary32.
pub const GOOD_BITS: [u32; 2] = [72, 44];
/// The exponent of the running sum.
pub const START: i32 = 13;
/// A scaled operand below this power of two, zero too, counts as about that.
pub const FLOOR: i32 = -48;

/// A sum so far: `high` less its start, and `low`.
#[derive(Clone, Copy)]
pub struct Running<V> {
    pub high: V,
    pub low: V,
}

impl<V: Fma> Running<V> {
    #[cfg_attr(hypot_optimised, inline(always))]
    pub fn new() -> Self {
        Self {
            high: V::power_of_two(START),
            low: V::constant(0.0),
        }
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    pub fn plus_square(self, scaled: V) -> Self {
        let high = self.high.fma(scaled, scaled);
        Self {
            high,
            low: self.low.add(self.high.sub(high).fma(scaled, scaled)),
        }
    }

    /// It is exact, and so is any sum of these within a block.
    #[cfg_attr(hypot_optimised, inline(always))]
    pub fn high_part(self) -> V {
        self.high.sub(V::power_of_two(START))
    }
}

/// The least that a block's greatest magnitude may be, if the block is not lifted. A subnormal is then below the floor.
#[inline(always)]
pub fn least_unlifted() -> u64 {
    f64::exponent_field(1 - FLOOR)
}

/// `shift` is what takes the encoding of the greatest magnitude into [1, 2).
#[cfg_attr(hypot_optimised, inline(always))]
pub fn scaled<V: Encodings>(magnitude: V, shift: V) -> V {
    magnitude.sub_bits(shift).at_least(V::power_of_two(FLOOR))
}

/// Both ends of an interval around the root of a binary64 block's sum.
#[inline(always)]
pub fn ends<V: Fma>(high: V, low: V) -> (V, V) {
    let sum = high.add(low);
    let root = sum.sqrt();
    let shortfall = high.fnma(root, root).add(low);
    let (slope, margin) = (
        V::constant(0.5).div(sum).mul(root),
        sum.mul(V::power_of_two(1 - GOOD_BITS[0] as i32)),
    );
    (
        root.fma(shortfall.add(margin), slope),
        root.fma(shortfall.sub(margin), slope),
    )
}

/// The same for a sum of binary32 squares, in binary64, that is good to this many bits.
#[inline(always)]
pub fn wide_ends<V: Lanes>(sum: V, good_bits: u32) -> (V, V) {
    let (root, margin) = (sum.sqrt(), 1.0 / (1_u64 << good_bits) as f64);
    (
        root.mul(V::constant(1.0 + margin)),
        root.mul(V::constant(1.0 - margin)),
    )
}
