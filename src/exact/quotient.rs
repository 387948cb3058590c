//! A number over the root of a sum, rounded once.
//!
//! One product with the reciprocal root puts the quotient within two units of a word's last bit.
//! If a half ulp G lies that near, comparing G² times the sum with the number's square tells the
//! side: first for the truncated sum, and if its error leaves that open, for the exact one.

use super::root::IntegerRoot;
use super::round::{Rounded, Rounding, Status, Tininess, Unrounded};
use super::truncated::{Exactly, Root, TruncatedSum, at_top, field};
use crate::num::{Format, Wide, Word};
use core::cmp::Ordering;
use core::hint::cold_path;

/// The root of a sum that is positive and finite.
#[derive(Clone, Copy)]
pub struct Divisor<W> {
    pub sum: TruncatedSum<W>,
    /// 1/√m as a fraction, too great by under two units. But beside an m of about 1 it is all ones,
    /// and for exactly 1 it is a half, with the exponent adjusted.
    pub reciprocal: W,
    /// Adding a number's exponent gives two less than its quotient's, if the product fills the word.
    offset: i32,
    /// From this exponent field on, a number and its quotient are both normal.
    least_normal: i32,
}

/// Whether a multiple of 2^`bits` lies under two units below the product, or on it.
#[inline(always)]
fn is_near<W: Word>(product: W, bits: u32) -> bool {
    (product >> 1).shifted_out(bits - 1) == W::ZERO
}

impl<W: IntegerRoot> Divisor<W> {
    /// Takes the sum and its root. The sum must have lost under 2^(`BITS` − 4) units.
    #[cfg_attr(optimised, inline(always))]
    pub fn new<F: Format>(sum: TruncatedSum<W>, root: Root<W>) -> Self {
        let (mut reciprocal, mut offset) = (reciprocal(root), F::BIAS - 2 - sum.exponent);
        if reciprocal < W::TOP {
            // The sum is 1 or just above, and the reciprocal has wrapped.
            reciprocal = !W::ZERO;
            if (sum.leading.high ^ W::TOP >> 1) | sum.leading.low | sum.lost == W::ZERO {
                (reciprocal, offset) = (W::TOP, offset + 1);
            }
        }
        // Beside an m of about 4, what was lost can take a quotient one binade lower.
        let least_normal = (i32::from(reciprocal < W::TOP + (W::ONE << 2)) - offset).max(1);
        Self { sum, reciprocal, offset, least_normal }
    }

    /// Whether a half ulp may lie within the error of this number's quotient. The product's low word
    /// has all the bits that `quotient` tests with `is_near`, and costs less than its high one.
    #[inline(always)]
    pub fn may_be_near<F: Format>(&self, bits: F::Word) -> bool {
        let significand = at_top::<F, W>(bits) >> (W::BITS - F::PRECISION);
        let rest = significand.wrapping_mul(self.reciprocal) << 2;
        field::<F>(bits) == 0 || rest < W::ONE << (F::PRECISION + 3)
    }

    /// The quotient from one product, unless a boundary is near. It also leaves a subnormal number
    /// whose quotient may be normal, and a quotient that rounds to the least normal number.
    #[inline(always)]
    pub fn quick_quotient<F: Format>(
        &self,
        bits: F::Word,
        [positive, negative]: [u8; 2],
    ) -> Option<Rounded<F::Word>> {
        // Once it is shifted, the product has an ulp of this many bits, and is too great by under two.
        let dropped = W::BITS - 1 - F::PRECISION;
        let increment = if bits < F::sign_bit() { positive } else { negative };
        let increment = W::from_u128(increment.into()) << (dropped - 1);
        let significand =
            |rounded: W| -> F::Word { Word::from_u128((rounded >> dropped).to_u128()) };
        let (mut dividend, exponent) = (at_top::<F, W>(bits), field::<F>(bits));
        if exponent >= self.least_normal {
            let quotient = dividend.full_mul(self.reciprocal).high;
            let excess = u32::from(quotient >= W::TOP);
            // This has the sign too. The significand's leading bit adds one to it.
            let head = (bits >> F::FRACTION_BITS).to_u128() as i32 + self.offset + excess as i32;
            let rounded = (quotient >> excess) + increment;
            let bits = F::exponent_field(head).wrapping_add(significand(rounded));
            return (!is_near(rounded, dropped))
                .then_some(Rounded { bits, status: Status::Inexact });
        }
        cold_path();
        if exponent == 0 {
            dividend = dividend << 1;
            if dividend == W::ZERO {
                return Some(Rounded::exact(bits));
            }
        }
        let shift = (-exponent - self.offset) as u32;
        if !(1..W::BITS).contains(&shift) {
            return None;
        }
        // An exact quotient does not underflow, so here every half ulp counts as a boundary.
        let quotient = dividend.full_mul(self.reciprocal).high >> shift;
        let magnitude = significand(quotient + increment);
        let status =
            if magnitude < F::min_normal_bits() { Status::Underflow } else { Status::Inexact };
        let bits = magnitude | bits & F::sign_bit();
        (!is_near(quotient, dropped - 1) && magnitude != F::min_normal_bits())
            .then_some(Rounded { bits, status })
    }

    /// Divides any finite number.
    #[inline(always)]
    pub fn quotient<F: Format>(
        &self,
        bits: F::Word,
        exactly: impl Exactly<W>,
        rounding: Rounding,
        tininess: Tininess,
    ) -> Rounded<F::Word> {
        let sign = bits & F::sign_bit();
        let (mut dividend, mut exponent) = (at_top::<F, W>(bits), field::<F>(bits));
        if exponent == 0 {
            if bits == sign {
                return Rounded::exact(bits);
            }
            let zeros = (dividend << 1).leading_zeros();
            (dividend, exponent) = (dividend << 1 << zeros, -(zeros as i32));
        }
        let (mut quotient, mut sticky) = (dividend.full_mul(self.reciprocal).high, true);
        // The product has one or two bits before the point, so this is its least half ulp.
        if is_near(quotient, W::BITS - F::PRECISION - 2) {
            let guess = quotient & !W::ONE;
            let side = self
                .compare(dividend, guess)
                .unwrap_or_else(|| exactly(self.sum.exponent - F::BIAS, dividend, guess));
            (quotient, sticky) = (guess - W::from(side.is_lt()), side.is_ne());
            if quotient < W::TOP >> 1 {
                (quotient, exponent) = (quotient << 1, exponent - 1);
            }
        }
        if quotient < W::TOP {
            (quotient, exponent) = (quotient << 1, exponent - 1);
        }
        let dropped = W::BITS - F::PRECISION - 1;
        let magnitude = Unrounded {
            half_ulps: Word::from_u128((quotient >> dropped).to_u128()),
            sticky: sticky || quotient.shifted_out(dropped) != W::ZERO,
            // No number exceeds its own vector's norm, so the limit only keeps a foreign sum harmless.
            exponent: (exponent + self.offset + 2).min(F::BIAS + 1),
        };
        let Rounded { bits, status } =
            magnitude.round::<F>(rounding.for_sign(bits != F::magnitude(bits)), tininess);
        Rounded { bits: bits | sign, status }
    }

    /// Compares dividend/√m with a guess, unless what the sum has lost could change the answer.
    #[inline(never)]
    fn compare(&self, dividend: W, guess: W) -> Option<Ordering> {
        if self.reciprocal == W::TOP {
            return Some(Ordering::Equal);
        }
        let square = (dividend >> 1).squared();
        let (product, rest) = guess.squared().full_mul(self.sum.leading);
        let (gap, is_over) = square.overflowing_sub(product);
        let is_exact = self.sum.is_exact();
        if is_over || gap == Wide::ZERO {
            let is_equal = !is_over && rest == Wide::ZERO && is_exact;
            return Some(if is_equal { Ordering::Equal } else { Ordering::Less });
        }
        // The rest is under a unit of the gap, and each lost unit adds under one more.
        (gap.high != W::ZERO || gap.low > self.sum.lost).then_some(Ordering::Greater)
    }
}

/// 1/√m as a fraction, too great by under two units, and wrapped if that takes it to 1.
///
/// With the root's floor h and its remainder r, √m is about h + r/2h. So an estimate y is too low
/// by about y times e = 1 − y·h − y²·r/2. That has twice the precision after its point, where the 1
/// wraps away.
#[inline(always)]
fn reciprocal<W: IntegerRoot>(root: Root<W>) -> W {
    let Root { floor, remainder, reciprocal: estimate } = root;
    let (spare, extra) = (W::BITS - W::PRECISION, 2 * W::PRECISION - W::BITS - 1);
    let short = estimate >> (spare - 1);
    let tail = (remainder << 1).full_mul(estimate).high.full_mul(estimate).high;
    let error = W::ZERO.wrapping_sub(short.wrapping_mul(floor)).wrapping_sub(tail);
    // A quarter of a unit covers the errors, and a whole one the truncation. The bias keeps the
    // step positive for the shift.
    let margin = W::ONE << extra | W::ONE << (extra - 2);
    let step = error.signed_mul_high(estimate).wrapping_add(margin | W::TOP >> 1) >> extra;
    (short << spare).wrapping_add(step).wrapping_sub(W::TOP >> 1 >> extra)
}
