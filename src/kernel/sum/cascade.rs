//! The exact sum of a block's squares, in floating point.
//!
//! The operands are scaled so that each is zero or in [2^−DEPTH, 2). A *level* is a running sum.
//! All but the last have an anchor so large that they never leave their binade. Adding a term to it rounds
//! the term to the level's ulp, and two subtractions recover the remainder exactly. The remainder
//! goes on to a level with a smaller ulp, down to a last one that takes it without rounding. So
//! nothing is lost, in any rounding mode. `proof::cascade` checks that from this code.

use crate::hw::MulAdd;

/// The most levels that a cascade has.
pub const MOST_LEVELS: usize = 5;

/// The cascade for the squares of a format. In each lane, its value is the sum of its levels, each
/// minus its anchor.
pub trait Cascade {
    /// An operand may lie this many binades below the greatest.
    const DEPTH: i32;
    /// What each level starts from. The cascade has as many levels as these.
    const ANCHORS: &[f64];

    /// Adds the square of a scaled operand to the levels.
    fn plus_square<V: MulAdd>(levels: [V; MOST_LEVELS], operand: V) -> [V; MOST_LEVELS];
}

const fn two_to(exponent: i64) -> f64 {
    f64::from_bits(((1023 + exponent) as u64) << 52)
}

/// Adds a term to a level, and returns the part that the level rounded off.
#[cfg_attr(optimised, inline(always))]
fn add_to<V: MulAdd>(level: &mut V, term: V) -> V {
    let before = *level;
    *level = before.add(term);
    before.sub(*level).add(term)
}

/// As [`add_to`], for the negative of the term.
#[cfg_attr(optimised, inline(always))]
fn take_from<V: MulAdd>(level: &mut V, term: V) -> V {
    let before = *level;
    *level = before.sub(term);
    before.sub(*level).sub(term)
}

/// A binary32 square is exact in binary64, and has so few bits that two levels hold it.
impl Cascade for f32 {
    const DEPTH: i32 = 17;
    const ANCHORS: &[f64] = &[two_to(13), 0.0];

    #[cfg_attr(optimised, inline(always))]
    fn plus_square<V: MulAdd>(
        [high, low, c, d, e]: [V; MOST_LEVELS],
        operand: V,
    ) -> [V; MOST_LEVELS] {
        let sum = high.madd(operand, operand);
        [sum, low.add(high.sub(sum).madd(operand, operand)), c, d, e]
    }
}

/// A binary64 square is its rounded value and that value's error. The value goes through the first
/// three levels, and the error through the last three. The ulps of the first four are 2⁻³⁹, 2⁻⁸⁰,
/// 2⁻⁹² and 2⁻¹³².
///
/// The error skips the second level. In a directed mode even the least term moves a level by an
/// ulp, and the remainder would then have more than 53 bits.
impl Cascade for f64 {
    const DEPTH: i32 = 20;
    const ANCHORS: &[f64] =
        &[two_to(13), 1.5 * two_to(-28), 1.5 * two_to(-40), 1.5 * two_to(-80), 0.0];

    #[cfg_attr(optimised, inline(always))]
    fn plus_square<V: MulAdd>(
        [mut a, mut b, mut c, mut d, e]: [V; MOST_LEVELS],
        operand: V,
    ) -> [V; MOST_LEVELS] {
        const { assert!(V::IS_FUSED) };
        let square = operand.mul(operand);
        // This is square − operand², exactly.
        let excess = square.msub(operand, operand);
        let remainder = add_to(&mut b, add_to(&mut a, square));
        c = c.add(remainder);
        let remainder = add_to(&mut d, take_from(&mut c, excess));
        [a, b, c, d, e.add(remainder)]
    }
}
