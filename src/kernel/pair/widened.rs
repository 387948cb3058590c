//! Binary32 by way of binary64, where the squares are exact and nothing needs scaling.
//!
//! Every binary32 number or midpoint, and its square, is a binary64 number, so the sum and its root
//! may land on such a boundary but never cross one. A directed mode cannot land on the boundary
//! that would change its answer. That leaves one doubtful case: a root that is a midpoint. The
//! coarser midpoints of subnormal results are out of reach, as the sum is then a small integer.
//!
//! If the result is exact then so is every step, so inexact is never raised falsely.

use super::Bracket;
use crate::hw::{Lanes, Narrowing, Promoting, Widening};
use crate::num::{Float, Format, Word};

/// The binary64 root, or `None` for an infinity, a NaN or a result in the last binade. Those are
/// turned away before the slow square root, and raise no flag but invalid for a signalling NaN.
#[inline(always)]
pub fn root<V: Widening>(x: V::Narrow, y: V::Narrow) -> Option<V> {
    let (x, y) = (V::widen(x), V::widen(y));
    let sum = x.mul(x).madd(y, y);
    if sum.is_below(V::power_of_two(2 * V::Narrow::BIAS)) { Some(sum.sqrt()) } else { None }
}

/// Whether the root is halfway between two binary32 numbers. If it is not, narrowing it is
/// correctly rounded.
#[inline(always)]
pub fn is_midpoint<V: Widening>(root: V) -> bool {
    let extra_bits = V::Float::PRECISION - V::Narrow::PRECISION;
    V::word_barrier((root.value().to_bits().to_u128() as u32) << (u32::BITS - extra_bits))
        == 1 << 31
}

/// Whether a root that is a midpoint is exact, so that narrowing it is right after all. Only the
/// subtraction of the larger square is sure to be exact, so both are tried.
#[inline(always)]
pub fn is_tie<V: Widening>(x: V::Narrow, y: V::Narrow, root: V) -> bool {
    let (x, y) = (V::widen(x), V::widen(y));
    let (x, y, square) = (x.mul(x), y.mul(y), root.mul(root));
    square.sub(x).all_equal(y) && square.sub(y).all_equal(x)
}

/// A sum of three or four squares is rounded more than once, so it may cross a boundary, and needs
/// a bracket.
#[inline(always)]
pub fn point<V: Widening, const K: usize>(operands: [V::Narrow; K]) -> Option<V::Narrow> {
    decided_root(sum_of_squares(operands.map(V::widen)), V::Float::PRECISION - 3)
}

#[inline(always)]
pub fn sum_of_squares<V: Widening, const K: usize>(operands: [V; K]) -> V {
    let first = operands[0].mul(operands[0]);
    operands[1..].iter().fold(first, |sum, &operand| sum.madd(operand, operand))
}

/// Both ends of an interval around the root of a sum of narrower squares, from its rounded root and
/// its count of good bits. They are binary64, still to be narrowed.
#[cfg_attr(optimised, inline(always))]
pub fn wide_ends<V: Lanes>(root: V, good_bits: u32) -> (V, V) {
    let margin = 1.0 / (1_u64 << good_bits) as f64;
    (root.mul(V::constant(1.0 + margin)), root.mul(V::constant(1.0 - margin)))
}

/// The root of a sum that is good to this many bits, if it is decided and below the last binade.
#[inline(always)]
pub fn decided_root<V: Narrowing>(sum: V, good_bits: u32) -> Option<V::Narrow> {
    let (least, most) = (
        V::Float::power_of_two(4 - 2 * V::Narrow::BIAS),
        V::Float::power_of_two(2 * V::Narrow::BIAS),
    );
    if !(least..most).contains(&sum.value().to_bits()) {
        // A tiny sum is a small integer, as a pair's is. So it is exact, and its root is no midpoint.
        return (sum.value().to_bits() < least).then(|| sum.barrier().sqrt().narrow());
    }
    let (above, below) = wide_ends(sum.barrier().sqrt(), good_bits);
    let [above, below] = [above, below].map(V::narrow);
    (above.to_bits() == below.to_bits()).then_some(above)
}

/// A binary32 bracket for SIMD without FMA. The binary64 root is within 1.5 ulps of the true one,
/// and the ends take 4.
#[allow(dead_code, reason = "only WebAssembly takes it")]
pub struct Promoted;

impl<V: Promoting> Bracket<V> for Promoted {
    one_stage!(V);

    #[cfg_attr(optimised, inline(always))]
    fn ends_of<const K: usize>(operands: [V; K]) -> (V, V) {
        const { assert!(K == 2, "the margin is for two operands") };
        let (x, y) = (operands[0].promote(), operands[1].promote());
        let good_bits = <V::Wide as Lanes>::Float::PRECISION - 3;
        let (above, below) = wide_ends(x.mul(x).add(y.mul(y)).sqrt(), good_bits);
        (V::demote(below), V::demote(above))
    }
}
