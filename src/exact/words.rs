//! The words of `hypot_sum`: a [`SquareSum`] as users store and send it. docs/sums.md gives the
//! layout, which no release may change.
//!
//! Every word that is written here is below 2³², so up to 2³² sums can be added word by word with
//! no carry. Reading takes such words too: it carries the digits, and takes any flag that is not
//! zero as set.

use super::non_finite::NonFinite;
use super::sum::{SPARE_LIMBS, SquareSum, are_zeros, in_use, limbs};
use crate::num::Format;
use core::ops::Range;

/// The sum's digits in base 2³², the least first. The unit is 2⁻²¹⁴⁸.
const DIGITS: usize = 134;
/// The flag of an infinity.
const INFINITY: usize = 134;
/// The flag of a signalling NaN.
const SIGNALLING_NAN: usize = 135;
/// From here on there is a flag for each bit of the greatest NaN's fraction, the least first.
const NAN_FRACTION: usize = 136;
pub const WORDS: usize = 188;

const _: () = assert!(
    DIGITS == 2 * (limbs::<f64>() - SPARE_LIMBS)
        && WORDS == NAN_FRACTION + f64::FRACTION_BITS as usize
);

impl SquareSum {
    /// Any words give some sum. A carry out of the last digit is dropped.
    #[inline(always)]
    pub fn from_words(words: &[u64; WORDS]) -> Self {
        let mut sum = Self::ZERO;
        sum.read(words);
        sum
    }

    /// Equal sums give equal words. So the digits of a sum that is not finite, which no longer
    /// matter, are zero.
    #[inline(never)]
    pub fn write_words(&self, words: &mut [u64; WORDS]) {
        *words = [0; WORDS];
        if self.is_finite() {
            return self.write_digits(words, 0..0);
        }
        words[INFINITY] = self.non_finite.has_infinity.into();
        words[SIGNALLING_NAN] = self.non_finite.has_signalling_nan.into();
        for (bit, word) in words[NAN_FRACTION..].iter_mut().enumerate() {
            *word = self.non_finite.nan_fraction >> bit & 1;
        }
    }

    /// Reads the words, lets `change` add to their sum, and writes that back. It converts only the
    /// digits in use, which for most sums are a few.
    #[inline(always)]
    #[allow(dead_code, reason = "only C keeps a sum as its words")]
    pub fn update_words(words: &mut [u64; WORDS], change: impl FnOnce(&mut Self)) {
        let mut sum = Self::ZERO;
        let old = sum.read(words);
        change(&mut sum);
        if sum.is_finite() {
            sum.write_digits(words, old);
        } else {
            sum.write_words(words);
        }
    }

    /// Reads the words into a sum of zero, and returns the pairs of digits that were in use.
    #[inline(never)]
    fn read(&mut self, words: &[u64; WORDS]) -> Range<usize> {
        let used = in_use(&words[..DIGITS]);
        let pairs = used.start / 2..used.end / 2;
        let mut carry = 0_u128;
        // One more limb takes the last carry.
        let read = pairs.start..(pairs.end + 1).min(DIGITS / 2);
        let limbs = self.limbs[SPARE_LIMBS..].get_mut(read.clone()).unwrap_or_default();
        for (limb, &[low, high]) in
            limbs.iter_mut().zip(words.as_chunks().0.get(read).unwrap_or_default())
        {
            carry += u128::from(low) + (u128::from(high) << 32);
            (*limb, carry) = (carry as u64, carry >> 64);
        }
        // One OR of all the flags is cheaper than reading each, and most sums are finite.
        if !are_zeros(&words[DIGITS..]) {
            self.non_finite = NonFinite {
                has_infinity: words[INFINITY] != 0,
                has_signalling_nan: words[SIGNALLING_NAN] != 0,
                nan_fraction: words[NAN_FRACTION..]
                    .iter()
                    .rfold(0, |fraction, &word| fraction << 1 | u64::from(word != 0)),
            };
        }
        pairs
    }

    /// Writes the digits over words that are zero but for the pairs of digits in `old`.
    #[inline(never)]
    fn write_digits(&self, words: &mut [u64; WORDS], old: Range<usize>) {
        let limbs = &self.limbs[SPARE_LIMBS..];
        let new = in_use(limbs);
        let start = if old.is_empty() { new.start } else { old.start.min(new.start) };
        let end = if old.is_empty() { new.end } else { old.end.max(new.end) };
        let end = end.min(DIGITS / 2);
        let pairs = words.as_chunks_mut().0[start.min(end)..end].iter_mut();
        for (digits, &limb) in pairs.zip(&limbs[start.min(end)..end]) {
            *digits = [limb & u64::from(u32::MAX), limb >> 32];
        }
    }
}
