//! The 16-bit formats. A register of their encodings is widened to two of binary32, computed there,
//! and narrowed again. So they use the rounding mode and the flags of binary32's FPU.
//!
//! Binary32 holds the squares of their midpoints, so the argument of [`super::widened`] applies:
//! the root rounds correctly unless it is a midpoint. `make test-16-bit` tries every pair.

use super::Bracket;
use super::tiers::{Attempt, Tier};
use crate::hw::{Encodings, Float16Lanes, Group, Lanes, Mask, MulAdd};
use crate::num::{Bfloat16, Binary16, Format};

/// A 16-bit format.
pub trait Float16: Format<Word = u16> {
    /// As [`Tier::attempt`], for two registers of encodings. Both ends are the result.
    fn attempt<V: Float16Lanes>(tier: Tier, x: V, y: V) -> Option<Attempt<V, Lanes16<V>>>;
}

/// A register whose lanes are 16 bits wide. It has no operations, so its mask cannot be mistaken
/// for one of binary32.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Lanes16<V>(V);

/// Joins the mask of the even elements and that of the odd ones.
#[cfg_attr(optimised, inline(always))]
fn mask16<V: Float16Lanes>(even: V, odd: V) -> Mask<Lanes16<V>> {
    Mask::from_lanes(Lanes16(even.shift_lanes(-16).or(odd.shift_lanes(16))))
}

/// No binary16 square leaves the range of binary32, so nothing needs scaling, and every tier is the
/// same.
impl Float16 for Binary16 {
    #[cfg_attr(optimised, inline(always))]
    fn attempt<V: Float16Lanes>(_: Tier, x: V, y: V) -> Option<Attempt<V, Lanes16<V>>> {
        let root = binary32_root(Group(x.widen_binary16()), Group(y.widen_binary16()));
        let undecided = is_midpoint(root).or(root.abs().cmp_gt(Group::splat(f32::MAX)));
        let masks = undecided.lanes().0;
        // SAFETY: each of the two registers is `LANES` numbers.
        let [even, odd] =
            unsafe { V::load_interleaved(masks.as_ptr().cast(), masks.as_ptr().add(1).cast()) };
        Some(Attempt {
            // The undecided lanes are cleared, so that converting them raises no flag.
            ends: [V::narrow_to_binary16(undecided.clear(root).0); 2],
            undecided: mask16(even, odd),
            is_decided: !undecided.any(),
        })
    }
}

/// A bfloat16 number is the high half of a binary32 one, so a shift widens the even elements and an
/// AND the odd ones.
impl Float16 for Bfloat16 {
    #[cfg_attr(optimised, inline(always))]
    fn attempt<V: Float16Lanes>(tier: Tier, x: V, y: V) -> Option<Attempt<V, Lanes16<V>>> {
        let high_half = V::from_bits(!0 << 16);
        let operands = [
            Group([x.shift_lanes(16), x.and(high_half)]),
            Group([y.shift_lanes(16), y.and(high_half)]),
        ];
        let attempt = tier.attempt::<_, ToBfloat16, 2>(operands)?;
        let (Group([even, odd]), Group(undecided)) = (attempt.results(), attempt.undecided.lanes());
        // Only `Tier::Any` can overflow. That may give binary32's largest number, whose low half is
        // not zero.
        let odd = if tier == Tier::Any { odd.and(high_half) } else { odd };
        Some(Attempt {
            ends: [even.shift_lanes(-16).or(odd); 2],
            undecided: mask16(undecided[0], undecided[1]),
            is_decided: attempt.is_decided,
        })
    }
}

#[cfg_attr(optimised, inline(always))]
fn binary32_root<V: MulAdd>(x: V, y: V) -> V {
    x.mul(x).madd(y, y).sqrt()
}

/// The mask of the lanes that lie halfway between two normal binary16 numbers.
#[cfg_attr(optimised, inline(always))]
fn is_midpoint<V: Encodings<Float = f32>>(root: V) -> Mask<V> {
    let half_ulp = 1 << (f32::FRACTION_BITS - Binary16::PRECISION);
    V::from_bits(1).cmp_gt(root.and(V::from_bits(2 * half_ulp - 1)).xor(V::from_bits(half_ulp)))
}

/// The bracket for two bfloat16 numbers. It decides every pair, so both its ends are the result.
///
/// Near a midpoint the squares add up exactly, and a sum that is not a tie is too far from one for
/// its root to land there. No instruction converts to bfloat16 in the caller's mode, so adding and
/// subtracting a large number rounds.
struct ToBfloat16;

impl<V: MulAdd + Encodings<Float = f32>> Bracket<V> for ToBfloat16 {
    one_stage!(V);

    #[cfg_attr(optimised, inline(always))]
    fn ends_of<const K: usize>(operands: [V; K]) -> (V, V) {
        const { assert!(K == 2, "a third square would be rounded twice") };
        let root = binary32_root(operands[0], operands[1]);
        let dropped_bits = f32::exponent_field((f32::PRECISION - Bfloat16::PRECISION) as i32);
        let large =
            root.and(V::from_bits(f32::infinity_bits())).add_bits(V::from_bits(dropped_bits));
        let rounded = root.add(large).sub(large).abs();
        (rounded, rounded)
    }
}
