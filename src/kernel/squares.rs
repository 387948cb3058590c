//! The sum of the squares of a block of operands, to many more bits than their format has, and its root.
//!
//! Binary64 operands are scaled so that the greatest is in [1, 2). The running sum starts from a power of two that no
//! block can double, so it stays in one binade. The difference of two successive sums is then exact, and an FMA recovers
//! what each step rounded off. Binary32 squares are exact in binary64, and need only its plain additions.
//! docs/error-bound.md adds up the errors.

use super::tiny;
use crate::hw::{Encodings, Fma, Lanes, OneLane};
use crate::num::Format;

/// The most operands in a block.
pub const BLOCK: usize = 1024;
/// The exponent at which a running sum starts.
const START: i32 = 13;
/// A scaled operand below this power of two is clamped up to it, even a zero. So no square underflows.
const FLOOR: i32 = -48;
/// The scaled root is from 1 to 2⁶, so from this exponent on it may overflow when it is scaled back.
pub const LEAST_OVERFLOWING: i32 = f64::BIAS - 6;

/// The relative error of a block's sum is below 2 to the minus this, by the operands' format.
pub const GOOD_BITS: GoodBits = GoodBits {
    narrow: 41,
    binary64: 69,
};

pub struct GoodBits {
    /// For binary32 and the 16-bit formats.
    pub narrow: u32,
    pub binary64: u32,
}

/// The sum of a block's squares, which is about (high + low)·4^exponent.
#[derive(Clone, Copy)]
pub struct BlockSum {
    pub high: f64,
    pub low: f64,
    pub exponent: i32,
}

impl BlockSum {
    pub const ZERO: Self = Self {
        high: 0.0,
        low: 0.0,
        exponent: 0,
    };

    /// The root of a sum of binary64 squares that was not lifted, if its bracket decides it and it cannot overflow.
    #[inline(always)]
    pub fn decided_root<V: OneLane<Float = f64> + Fma>(self) -> Option<f64> {
        if self.exponent >= LEAST_OVERFLOWING {
            return None;
        }
        let (one_end, other_end) = ends(V::load(self.high), V::load(self.low));
        let shift = V::from_bits((self.exponent as u64) << f64::FRACTION_BITS);
        one_end
            .all_equal(other_end)
            .then(|| one_end.add_bits(shift).value())
    }
}

/// A running sum of squares in each lane. Its value is `high` − 2^START + `low`.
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

    /// `high` without its start. This is exact, and so is the sum of the high parts of all a block's lanes.
    #[cfg_attr(hypot_optimised, inline(always))]
    pub fn high_part(self) -> V {
        self.high.sub(V::power_of_two(START))
    }
}

/// A block whose greatest magnitude is below this must be lifted. From here on, every subnormal operand falls below the
/// floor, so it does not matter that scaling misreads it.
#[inline(always)]
pub fn least_unlifted() -> u64 {
    f64::exponent_field(1 - FLOOR)
}

/// The magnitudes, times 2¹⁰²³ if `LIFTED`, which makes subnormal numbers normal.
#[cfg_attr(hypot_optimised, inline(always))]
pub fn magnitudes<V: Fma, const LIFTED: bool>(numbers: V) -> V {
    if LIFTED {
        tiny::lift(numbers.abs()).abs()
    } else {
        numbers.abs()
    }
}

/// Scales a magnitude, and clamps it up to the floor. Subtracting `shift` takes the block's greatest into [1, 2).
#[cfg_attr(hypot_optimised, inline(always))]
pub fn scaled<V: Encodings>(magnitude: V, shift: V) -> V {
    magnitude.sub_bits(shift).at_least(V::power_of_two(FLOOR))
}

/// Returns both ends of an interval around the root of a binary64 block's sum.
#[cfg_attr(hypot_optimised, inline(always))]
pub fn ends<V: Fma>(high: V, low: V) -> (V, V) {
    ends_from(high, low, root_and_quotient(high, low))
}

/// The slow operations of [`ends`]: the sum's root, and 1/2 over the sum.
#[cfg_attr(hypot_optimised, inline(always))]
pub fn root_and_quotient<V: Lanes>(high: V, low: V) -> [V; 2] {
    let sum = high.add(low);
    [sum.sqrt(), V::constant(0.5).div(sum)]
}

/// The rest of [`ends`].
#[cfg_attr(hypot_optimised, inline(always))]
pub fn ends_from<V: Fma>(high: V, low: V, [root, quotient]: [V; 2]) -> (V, V) {
    let shortfall = high.fnma(root, root).add(low);
    let slope = quotient.mul(root);
    let margin = high
        .add(low)
        .mul(V::power_of_two(1 - GOOD_BITS.binary64 as i32));
    (
        root.fma(shortfall.add(margin), slope),
        root.fma(shortfall.sub(margin), slope),
    )
}

/// As [`ends`], from the rounded root of a sum of binary32 squares that has this many good bits. The ends are binary64, still
/// to be narrowed.
#[cfg_attr(hypot_optimised, inline(always))]
pub fn wide_ends<V: Lanes>(root: V, good_bits: u32) -> (V, V) {
    let margin = 1.0 / (1_u64 << good_bits) as f64;
    (
        root.mul(V::constant(1.0 + margin)),
        root.mul(V::constant(1.0 - margin)),
    )
}
