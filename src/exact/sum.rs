//! The exact path for any number of operands: a fixed-point number that holds any sum of their
//! squares.

use super::root::{InIntegers, IntegerRoot, floor_root};
use super::round::{Rounded, Rounding, Status, Tininess, Unrounded};
use crate::num::{Format, Wide, Word};
use core::marker::PhantomData;
use core::ops::Range;

/// These limbs lie below the square of the least subnormal and stay zero. So the highest limb that
/// is not zero always has two below it.
pub(super) const SPARE_LIMBS: usize = 2;

/// The 64-bit limbs that hold the greatest square 2⁶⁴ times over.
pub(super) const fn limbs<F: Format>() -> usize {
    SPARE_LIMBS + (2 * (F::SPECIAL_EXPONENT as usize - 2 + F::PRECISION as usize) + 64).div_ceil(64)
}

/// The exponent of the least subnormal.
pub(super) const fn least_exponent<F: Format>() -> i32 {
    1 - F::BIAS - F::FRACTION_BITS as i32
}

/// The correctly rounded root of the sum of the squares of these encodings, for binary64 or a
/// narrower format. A NaN result has the greatest payload.
#[inline(always)]
pub fn norm<F: Format<Word: IntegerRoot>>(
    operands: impl Iterator<Item = F::Word>,
    rounding: impl FnOnce() -> Rounding,
    tininess: Tininess,
) -> Rounded<F::Word> {
    let mut sum = SquareSum::<F>::ZERO;
    for operand in operands {
        sum.add::<F>(operand);
    }
    sum.root::<F>(rounding, tininess)
}

/// An exact sum of squares. It takes the numbers of the format `L` and of any narrower one.
pub struct SquareSum<L = f64> {
    /// An integer, least limb first. After the spare limbs, its unit is the square of `L`'s least
    /// subnormal. A narrower format leaves the last limbs unused.
    pub(super) limbs: [u64; limbs::<f64>()],
    pub(super) non_finite: NonFinite,
    format: PhantomData<L>,
}

/// What a sum remembers of its infinities and NaNs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct NonFinite {
    pub has_infinity: bool,
    pub has_signalling_nan: bool,
    /// The greatest fraction of any NaN, aligned as binary64's. Zero says that there was none.
    pub nan_fraction: u64,
}

impl<L: Format> SquareSum<L> {
    pub const ZERO: Self = Self {
        limbs: [0; _],
        non_finite: NonFinite {
            has_infinity: false,
            has_signalling_nan: false,
            nan_fraction: 0,
        },
        format: PhantomData,
    };

    /// Whether the sum has met no infinity and no NaN. After one, finite numbers no longer matter.
    #[inline(always)]
    pub fn is_finite(&self) -> bool {
        self.non_finite == Self::ZERO.non_finite
    }

    /// Whether it has met an infinity or a signalling NaN.
    #[inline(always)]
    pub fn makes_division_invalid(&self) -> bool {
        self.non_finite.has_infinity | self.non_finite.has_signalling_nan
    }

    /// Adds the square of the number with this encoding.
    #[inline(always)]
    pub fn add<F: Format>(&mut self, bits: F::Word) {
        let magnitude = F::magnitude(bits).to_u128() as u64;
        if F::magnitude(bits) >= F::infinity() {
            core::hint::cold_path();
            let fraction = (magnitude << (64 - F::FRACTION_BITS)) >> (64 - f64::FRACTION_BITS);
            let is_quiet = fraction >> (f64::FRACTION_BITS - 1) != 0;
            return self.non_finite.merge(NonFinite {
                has_infinity: fraction == 0,
                has_signalling_nan: fraction != 0 && !is_quiet,
                nan_fraction: fraction,
            });
        }
        let binades = (magnitude >> F::FRACTION_BITS).saturating_sub(1);
        // In the format's own word, the compiler sees how few bits the square has.
        let significand = (F::magnitude(bits) - F::exponent_field(binades as i32)).to_u128() as u64;
        let exponent = binades as i32 + least_exponent::<F>() - least_exponent::<L>();
        self.add_at::<false>(significand.full_mul(significand), 2 * exponent);
    }

    /// Adds `term`·2^`scale`. The term is zero or normal, that product must be a whole number of
    /// the sum's units and below 2¹⁴ of the greatest squares, and the sum must not become negative.
    #[inline(always)]
    pub fn add_term(&mut self, term: f64, scale: i32) {
        let magnitude = f64::magnitude(term.to_bits());
        if magnitude == 0 {
            return;
        }
        let (significand, exponent) = f64::unpack(magnitude);
        // The significand's low bits may lie below the unit. They are then zeros, and fall into the
        // spare limbs.
        let position = exponent - 1 + least_exponent::<f64>() + scale - 2 * least_exponent::<L>();
        let value = Wide {
            high: 0,
            low: significand,
        };
        if term.is_sign_negative() {
            self.add_at::<true>(value, position);
        } else {
            self.add_at::<false>(value, position);
        }
    }

    /// Adds `value`·2^`position` units, or subtracts that. A carry runs only through limbs that
    /// earlier squares have filled, so the time is constant on average.
    #[inline(always)]
    fn add_at<const SUBTRACTS: bool>(&mut self, Wide { high, low }: Wide<u64>, position: i32) {
        let place = (position + 64 * SPARE_LIMBS as i32) as u32;
        let (first, shift) = (place as usize / 64, place % 64);
        debug_assert!(first + 3 <= limbs::<L>());
        let parts = [
            low << shift,
            high << shift | low >> 1 >> (63 - shift),
            high >> 1 >> (63 - shift),
        ];
        let Some((near, far)) = self.limbs[..const { limbs::<L>() }]
            .get_mut(first..)
            .and_then(|limbs| limbs.split_first_chunk_mut::<3>())
        else {
            return;
        };
        let step = |limb: u64, part: u64, carry: bool| -> (u64, bool) {
            if SUBTRACTS {
                limb.borrowing_sub(part, carry)
            } else {
                limb.carrying_add(part, carry)
            }
        };
        let mut carry = false;
        for (limb, part) in near.iter_mut().zip(parts) {
            (*limb, carry) = step(*limb, part, carry);
        }
        let mut far = far.iter_mut();
        while carry && let Some(limb) = far.next() {
            (*limb, carry) = step(*limb, 0, true);
        }
    }

    /// Adds another sum.
    #[inline(always)]
    pub fn merge(&mut self, other: &Self) {
        let mut carry = false;
        for (limb, &part) in self.limbs.iter_mut().zip(&other.limbs) {
            (*limb, carry) = limb.carrying_add(part, carry);
        }
        self.non_finite.merge(other.non_finite);
    }

    /// The root, rounded once to the format `F`. Reading the mode is slow, so only a finite sum
    /// asks for it.
    #[inline(always)]
    pub fn root<F: Format<Word: IntegerRoot>>(
        &self,
        rounding: impl FnOnce() -> Rounding,
        tininess: Tininess,
    ) -> Rounded<F::Word> {
        if !self.is_finite() {
            return self.non_finite.result::<F>();
        }
        let Some((square, position, sticky)) = leading_bits(&self.limbs[..const { limbs::<L>() }])
        else {
            return Rounded::exact(F::Word::ZERO);
        };
        let unit = 2 * least_exponent::<L>() - 64 * SPARE_LIMBS as i32 + position;
        unrounded_root::<F>(square, unit, sticky).round::<F>(rounding(), tininess)
    }
}

/// A range outside which every word is zero. It tests eight at a time, since most are.
#[cfg_attr(not(target_os = "none"), inline(never))]
pub(super) fn in_use(words: &[u64]) -> Range<usize> {
    const CHUNK: usize = 8;
    // On a microcontroller that would save few instructions, and cost 400 bytes of flash.
    if cfg!(target_os = "none") {
        return 0..words.len();
    }
    let is_used = |chunk: &[u64]| -> bool { chunk.iter().fold(0, |any, word| any | word) != 0 };
    let (chunks, rest) = words.as_chunks::<CHUNK>();
    let start = chunks
        .iter()
        .position(|chunk| is_used(chunk))
        .unwrap_or(chunks.len());
    let end = if rest.iter().any(|&word| word != 0) {
        words.len()
    } else {
        CHUNK
            * chunks
                .iter()
                .rposition(|chunk| is_used(chunk))
                .map_or(start, |last| last + 1)
    };
    CHUNK * start..end
}

/// The leading 128 bits of an integer that is not zero, the position of the last of them, and
/// whether any bit below that is set.
#[inline(never)]
pub(super) fn leading_bits(limbs: &[u64]) -> Option<(u128, i32, bool)> {
    let used = in_use(limbs);
    let mut rest = limbs.get(..used.end).filter(|_| !used.is_empty())?;
    while let [below @ .., 0] = rest {
        rest = below;
    }
    let [below @ .., third, second, top] = rest else {
        return None;
    };
    let shift = top.leading_zeros() % 64;
    let third = u128::from(*third) << shift;
    let bits = (u128::from(*top) << 64 | u128::from(*second)) << shift | third >> 64;
    let sticky = third as u64 != 0
        || below
            .get(used.start..)
            .is_some_and(|below| below.iter().any(|&limb| limb != 0));
    Some((bits, 64 * (below.len() as i32 + 1) - shift as i32, sticky))
}

impl<L> Clone for SquareSum<L> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

impl NonFinite {
    #[inline(always)]
    fn merge(&mut self, other: Self) {
        self.has_infinity |= other.has_infinity;
        self.has_signalling_nan |= other.has_signalling_nan;
        self.nan_fraction = self.nan_fraction.max(other.nan_fraction);
    }

    /// A signalling NaN gives a NaN. Otherwise an infinity wins over a quiet one.
    #[inline(always)]
    fn result<F: Format>(self) -> Rounded<F::Word> {
        let fraction = F::Word::from_u128(
            (self.nan_fraction >> (f64::FRACTION_BITS - F::FRACTION_BITS)).into(),
        );
        let bits = F::infinity() | F::min_normal() >> 1 | fraction;
        if self.has_signalling_nan {
            Rounded {
                bits,
                status: Status::Invalid,
            }
        } else {
            Rounded::exact(if self.has_infinity {
                F::infinity()
            } else {
                bits
            })
        }
    }
}

/// The root of `square`·2^`unit`, where `square` has over 2p + 2 bits. `sticky` says that a
/// fraction of a unit follows.
#[inline(never)]
pub(super) fn unrounded_root<F: Format<Word: IntegerRoot>>(
    square: u128,
    unit: i32,
    sticky: bool,
) -> Unrounded<F::Word> {
    let exponent = (127 - square.leading_zeros() as i32 + unit) >> 1;
    let dropped = (2 * (exponent - F::PRECISION as i32) - unit) as u32 % 128;
    let kept = square >> dropped;
    let kept = Wide {
        high: F::Word::from_u128(kept >> F::Word::BITS),
        low: F::Word::from_u128(kept),
    };
    let (half_ulps, remainder) = floor_root::<F, InIntegers>(kept);
    Unrounded {
        half_ulps,
        sticky: sticky | remainder | (square.shifted_out(dropped) != 0),
        exponent: (exponent + F::BIAS).min(F::SPECIAL_EXPONENT),
    }
}
