//! The *exact sum*: a fixed-point number that holds any sum of squares.

use super::non_finite::NonFinite;
use super::root::IntegerRoot;
use super::truncated::{TruncatedSum, field};
use crate::num::{Format, Wide, Word};
use core::cmp::Ordering;
use core::ops::Range;

/// These limbs lie below the square of the least subnormal and stay zero. So the highest limb that
/// is not zero always has two below it.
pub(super) const SPARE_LIMBS: usize = 2;

/// The words that hold the greatest square 2⁶⁴ times over.
pub(super) const fn limbs<F: Format>() -> usize {
    let bits = 2 * (F::SPECIAL_EXPONENT as usize - 2 + F::PRECISION as usize) + 64;
    SPARE_LIMBS + bits.div_ceil(F::Word::BITS as usize)
}

/// The exponent of the least subnormal.
const fn least_exponent<F: Format>() -> i32 {
    1 - F::BIAS - F::FRACTION_BITS as i32
}

/// A format for which an exact sum is laid out. A limb is its word.
pub trait Widest: Format + Clone {
    type Limbs: AsRef<[Self::Word]> + AsMut<[Self::Word]> + Copy;
    const ZEROS: Self::Limbs;
}

impl Widest for f32 {
    type Limbs = [u32; limbs::<f32>()];
    const ZEROS: Self::Limbs = [0; _];
}

impl Widest for f64 {
    type Limbs = [u64; limbs::<f64>()];
    const ZEROS: Self::Limbs = [0; _];
}

/// An exact sum of squares. It takes the numbers of the format `L` and of any narrower one.
#[derive(Clone)]
pub struct SquareSum<L: Widest = f64> {
    /// An integer, least limb first.
    pub(super) limbs: L::Limbs,
    pub(super) non_finite: NonFinite,
}

impl<L: Widest> SquareSum<L> {
    pub const ZERO: Self = Self { limbs: L::ZEROS, non_finite: NonFinite::NONE };
    /// The exponent of the first limb's last bit.
    const SCALE: i32 = 2 * least_exponent::<L>() - (SPARE_LIMBS as u32 * L::Word::BITS) as i32;

    /// Whether the sum has met no infinity and no NaN. After one, finite numbers no longer matter.
    #[inline(always)]
    pub fn is_finite(&self) -> bool {
        self.non_finite == NonFinite::NONE
    }

    /// Adds the square of the number with this encoding.
    #[inline(always)]
    pub fn add<F: Format>(&mut self, bits: F::Word) {
        if self.non_finite.take::<F>(bits) {
            return;
        }
        let binades = (field::<F>(bits) - 1).max(0);
        // In the format's own word, the compiler sees how few bits the square has.
        let significand =
            L::Word::from_u128((F::magnitude(bits) - F::exponent_field(binades)).to_u128());
        self.add_at::<false>(significand.squared(), 2 * (binades + least_exponent::<F>()));
    }

    /// Adds `term`·2^`scale`. The term is zero or normal, that product must be a whole number of
    /// squares of the least subnormal and below 2¹⁴ of the greatest squares, and the sum must not
    /// become negative.
    #[inline(always)]
    pub fn add_term(&mut self, term: f64, scale: i32) {
        let magnitude = f64::magnitude(term.to_bits());
        if magnitude == 0 {
            return;
        }
        // The significand's low bits may be zeros that fall into the spare limbs.
        let (significand, exponent) = f64::unpack(magnitude);
        let (value, scale) =
            (Wide::from_u128(significand.into()), exponent - 1 + least_exponent::<f64>() + scale);
        if term.is_sign_negative() {
            self.add_at::<true>(value, scale);
        } else {
            self.add_at::<false>(value, scale);
        }
    }

    /// Adds `value`·2^`scale`, or subtracts that. A carry runs only through limbs that earlier
    /// squares have filled, so the time is constant on average.
    #[inline(always)]
    fn add_at<const SUBTRACTS: bool>(&mut self, value: Wide<L::Word>, scale: i32) {
        let (first, parts) = at_position(value, scale - Self::SCALE);
        debug_assert!(first + 3 <= limbs::<L>());
        let limbs = self.limbs.as_mut().get_mut(first..);
        let Some((near, far)) = limbs.and_then(|limbs| limbs.split_first_chunk_mut::<3>()) else {
            return;
        };
        let step = if SUBTRACTS { L::Word::borrowing_sub } else { L::Word::carrying_add };
        let mut carry = false;
        for (limb, part) in near.iter_mut().zip(parts) {
            (*limb, carry) = step(*limb, part, carry);
        }
        let mut far = far.iter_mut();
        while carry && let Some(limb) = far.next() {
            (*limb, carry) = step(*limb, Word::ZERO, true);
        }
    }

    /// Adds another sum.
    #[inline(always)]
    pub fn merge(&mut self, other: &Self) {
        let mut carry = false;
        for (limb, &part) in self.limbs.as_mut().iter_mut().zip(other.limbs.as_ref()) {
            (*limb, carry) = limb.carrying_add(part, carry);
        }
        self.non_finite.merge(other.non_finite);
    }

    /// Its leading bits, which decide its norm in the format `F`. If the sum is zero or not finite,
    /// the error says which.
    #[inline(never)]
    pub fn truncated<F: Format, W: IntegerRoot>(&self) -> Result<TruncatedSum<W>, NonFinite> {
        let limbs = self.limbs.as_ref();
        let used = in_use(limbs);
        let mut rest = limbs.get(..used.end).filter(|_| !used.is_empty()).unwrap_or_default();
        while let [below @ .., top] = rest
            && *top == Word::ZERO
        {
            rest = below;
        }
        let (&[ref below @ .., next, low, high], true) = (rest, self.is_finite()) else {
            return Err(self.non_finite);
        };
        let sticky = !are_zeros(below.get(used.start..).unwrap_or_default());
        let scale = Self::SCALE + (below.len() as u32 * L::Word::BITS) as i32;
        Ok(TruncatedSum::from_limbs::<F, _>([high, low, next], scale, sticky))
    }

    /// Compares dividend/√m with a guess, where the sum is m·4^`exponent`. It goes up through the
    /// limbs of guess²·m and of dividend², and the last difference counts.
    #[inline(never)]
    pub fn compare<W: Word>(&self, exponent: i32, dividend: W, guess: W) -> Ordering {
        let [square, factor] =
            [dividend, guess].map(|word| L::Word::from_u128(word.to_u128()).squared());
        // The count starts two limbs lower, which leaves room for a square at any position.
        let (first, parts) =
            at_position(square, 2 * (exponent + L::Word::BITS as i32) - Self::SCALE);
        let (mut order, mut carry) = (Ordering::Equal, Wide::ZERO);
        let used = in_use(self.limbs.as_ref());
        for index in used.start.min(first)..used.end + 4 {
            let mut product = Wide::from_low(carry.low);
            carry = Wide::from_low(carry.high);
            if let Some(&limb) = self.limbs.as_ref().get(index.wrapping_sub(2))
                && limb != Word::ZERO
            {
                product = product + limb.full_mul(factor.low);
                carry = carry + limb.full_mul(factor.high) + Wide::from_low(product.high);
            }
            let part = parts.get(index.wrapping_sub(first)).copied().unwrap_or(Word::ZERO);
            if part != product.low {
                order = part.cmp(&product.low);
            }
        }
        order
    }
}

/// The first of the three limbs that hold `value`·2^`position`, and their contents.
#[inline(always)]
fn at_position<W: Word>(value: Wide<W>, position: i32) -> (usize, [W; 3]) {
    let (first, shift) = (position as u32 / W::BITS, position as u32 % W::BITS);
    let (lower, upper) = (value.shift_left(shift), Wide::from_low(value.high).shift_left(shift));
    (first as usize, [lower.low, lower.high, upper.high])
}

#[inline(always)]
pub(super) fn are_zeros<W: Word>(words: &[W]) -> bool {
    words.iter().fold(W::ZERO, |any, &word| any | word) == W::ZERO
}

/// A range outside which every word is zero. It tests several at a time, since most are, but on a
/// microcontroller eight would cost 400 bytes of flash.
#[inline(never)]
pub(super) fn in_use<W: Word>(words: &[W]) -> Range<usize> {
    const CHUNK: usize = if cfg!(target_os = "none") { 2 } else { 8 };
    let (chunks, rest) = words.as_chunks::<CHUNK>();
    let start = chunks.iter().position(|chunk| !are_zeros(chunk)).unwrap_or(chunks.len());
    let last = chunks.iter().rposition(|chunk| !are_zeros(chunk));
    let end =
        if are_zeros(rest) { CHUNK * last.map_or(start, |last| last + 1) } else { words.len() };
    CHUNK * start..end
}
