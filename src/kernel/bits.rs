//! Tests and moves of encodings, which every subject needs. None raises a flag.

use crate::hw::{Bits, Encodings, Lanes, Mask, Summing};
use crate::num::{Format, Word};

/// The lanes whose magnitude is in [start, end). One signed comparison tests both bounds, because
/// the bias makes the magnitudes from `end` on negative.
#[cfg_attr(optimised, inline(always))]
pub fn between<V: Encodings>(magnitude: V, start: Bits<V>, end: Bits<V>) -> Mask<V> {
    let bias = V::Float::sign_bit() - end;
    magnitude.add_bits(V::from_bits(bias)).cmp_gt(V::from_bits(start + bias - Word::ONE))
}

/// An integer that falls as the number's magnitude rises, but is zero for a zero. So the greatest
/// one belongs to the least number that is not zero.
#[cfg_attr(optimised, inline(always))]
pub fn reversed<V: Lanes>(number: V) -> V {
    V::constant(0.0).sub_bits(number).abs()
}

/// The lanes whose magnitude is not in [start, end).
#[cfg_attr(optimised, inline(always))]
pub fn outside<V: Encodings>(magnitude: V, start: Bits<V>, end: Bits<V>) -> Mask<V> {
    let bias = V::Float::sign_bit() - end;
    V::from_bits(start + bias).cmp_gt(magnitude.add_bits(V::from_bits(bias)))
}

#[inline]
pub fn least_quiet_nan<F: Format>() -> F::Word {
    F::infinity_bits() | F::min_normal_bits() >> 1
}

/// The lanes in which a magnitude is zero. The test is in integers, so flush-to-zero does not
/// change it.
#[cfg_attr(optimised, inline(always))]
pub fn is_zero<V: Summing>(magnitudes: V) -> Mask<V> {
    V::from_bits(1).cmp_gt(magnitudes)
}

/// An encoding of any format, in the low bits of each lane.
#[cfg_attr(optimised, inline(always))]
pub fn splat<V: Lanes>(bits: impl Word) -> V {
    V::from_bits(Word::from_u128(bits.to_u128()))
}

/// The values of binary16 encodings, with no arithmetic on a subnormal number. One of those gets a
/// false leading one and lands at some s, where the right value is 2s − 2⁻¹⁴. The smaller of that
/// and s is right for any number.
#[cfg_attr(optimised, inline(always))]
pub fn from_binary16<V: Summing>(encodings: V) -> V {
    let magnitude = encodings.shift_lanes(49).shift_lanes(-7);
    let s = magnitude.add_bits(V::power_of_two(-15));
    let value = s.min(s.add(s.sub(V::power_of_two(-14)))).abs();
    let is_special = s.max(V::power_of_two(16)).cmp_eq(s);
    value
        .or(is_special.keep(V::splat(f64::INFINITY)))
        .or(encodings.shift_lanes(-15).shift_lanes(63))
}

/// The *rank* of a magnitude of the format `F`. It has the quiet bit flipped, which puts the
/// signalling NaNs first, then infinity, and then the quiet NaNs.
#[cfg_attr(optimised, inline(always))]
pub fn rank<F: Format, V: Encodings>(magnitude: V) -> V {
    magnitude.xor(splat(F::min_normal_bits() >> 1))
}

/// From the greatest rank of some numbers, the lanes that have an infinity or a quiet NaN
/// and none that signals, and of those the lanes with an infinity.
#[cfg_attr(optimised, inline(always))]
pub fn read_rank<F: Format, V: Encodings>(rank: V) -> (Mask<V>, Mask<V>) {
    let word = |bits: F::Word| -> Bits<V> { Word::from_u128(bits.to_u128()) };
    let of_infinity = word(least_quiet_nan::<F>());
    (
        between(rank, word(F::infinity_bits()), of_infinity + Word::ONE),
        rank.cmp_gt(V::from_bits(of_infinity - Word::ONE)),
    )
}
