//! A number over the root of an exact sum, rounded once.
//!
//! An estimate gives the quotient Q to a few units of its last bit. Comparing Q² times the sum with
//! the number's square, in all their limbs, then moves Q to the true quotient's floor. The time
//! does not depend on how many squares the sum holds.

use super::root::IntegerRoot;
use super::round::{Rounded, Rounding, Tininess, Unrounded};
use super::sum::{SPARE_LIMBS, SquareSum, in_use, leading_bits, least_exponent, limbs};
use crate::num::{Format, Wide, Word};
use core::cmp::Ordering;

/// The root of a sum that is positive and finite. The sum is m·4^`exponent`, with m in [1, 4).
pub struct Divisor<'a> {
    /// The sum's limbs, without the zeros at either end.
    limbs: &'a [u64],
    /// The exponent of the first limb's last bit.
    unit: i32,
    /// The leading bits of m, with 126 after the point.
    leading: u128,
    exponent: i32,
}

/// The index of the first limb that is not zero, and the limbs from there to the last such. It is
/// out of line, since for a known length the compiler would unroll it.
#[inline(never)]
fn without_zeros(all: &[u64]) -> (i32, &[u64]) {
    let used = in_use(all);
    let (mut start, mut limbs) = (used.start as i32, all.get(used).unwrap_or_default());
    while let [0, rest @ ..] = limbs {
        (start, limbs) = (start + 1, rest);
    }
    while let [rest @ .., 0] = limbs {
        limbs = rest;
    }
    (start, limbs)
}

impl<'a> Divisor<'a> {
    /// Returns `None` if the sum is zero or not finite.
    #[inline(never)]
    pub fn new<L: Format>(sum: &'a SquareSum<L>) -> Option<Self> {
        let all = &sum.limbs[..const { limbs::<L>() }];
        let (leading, position, _) = leading_bits(all).filter(|_| sum.is_finite())?;
        let (start, limbs) = without_zeros(all);
        let first_unit = 2 * least_exponent::<L>() - 64 * SPARE_LIMBS as i32;
        let top = first_unit + position + 127;
        Some(Self {
            limbs,
            unit: first_unit + 64 * start,
            leading: if top & 1 == 0 { leading >> 1 } else { leading },
            exponent: top >> 1,
        })
    }

    /// m in two parts, good to 104 bits, and the exponent.
    #[inline(always)]
    pub fn parts(&self) -> ([f64; 2], i32) {
        // Each conversion and product is exact, so none raises a flag.
        let part = |dropped: u32| -> f64 {
            let bits = (self.leading >> dropped) as i64 & ((1 << 53) - 1);
            bits as f64 * f64::from_bits(f64::power_of_two(dropped as i32 - 126))
        };
        ([part(75), part(22)], self.exponent)
    }

    /// Divides a finite number, given as its encoding.
    #[inline(never)]
    pub fn quotient<F: Format<Word: IntegerRoot>>(
        &self,
        bits: F::Word,
        rounding: Rounding,
        tininess: Tininess,
    ) -> Rounded<F::Word> {
        let (one, sign) = (F::Word::ONE, bits & F::sign_bit());
        if bits == sign {
            return Rounded::exact(bits);
        }
        // The floor of 4·significand/√m has one or two bits more than the format.
        let (significand, exponent) = F::unpack(bits ^ sign);
        let reciprocal = F::Word::from_u128(self.leading >> (128 - F::Word::BITS))
            .estimate()
            .reciprocal;
        let mut floor = (significand << 3).full_mul(reciprocal).high;
        let compare = |guess: F::Word| -> Ordering { self.compare(guess, significand << 2) };
        let mut side = compare(floor);
        if side == Ordering::Greater {
            while side == Ordering::Greater {
                floor = floor - one;
                side = compare(floor);
            }
        } else {
            while let next @ (Ordering::Less | Ordering::Equal) = compare(floor + one) {
                (floor, side) = (floor + one, next);
            }
        }
        let has_extra_bit = floor >> (F::PRECISION + 1) != F::Word::ZERO;
        let unrounded = Unrounded {
            half_ulps: floor >> u32::from(has_extra_bit),
            sticky: side != Ordering::Equal || has_extra_bit && floor & one == one,
            // No number exceeds its own vector's norm, so the limit only keeps a foreign sum
            // harmless.
            exponent: (exponent - self.exponent - 1 + i32::from(has_extra_bit))
                .min(F::SPECIAL_EXPONENT),
        };
        let rounding = match rounding {
            Rounding::Upward if sign != F::Word::ZERO => Rounding::Downward,
            Rounding::Downward if sign != F::Word::ZERO => Rounding::Upward,
            other => other,
        };
        let Rounded { bits, status } = unrounded.round::<F>(rounding, tininess);
        Rounded {
            bits: bits | sign,
            status,
        }
    }

    /// Compares guess²·m with dividend². It goes up through the limbs, and the last difference
    /// counts.
    #[inline(never)]
    fn compare<W: Word>(&self, guess: W, dividend: W) -> Ordering {
        let (guess, dividend) = (guess.to_u128() as u64, dividend.to_u128() as u64);
        let (factor, square) = (guess.full_mul(guess), dividend.full_mul(dividend));
        // Two limbs below the sum's first leave room for a square at any position.
        let position = (2 * self.exponent - self.unit + 128) as u32;
        let (first, shift) = (position as usize / 64, position % 64);
        let parts = [
            square.low << shift,
            square.high << shift | square.low >> 1 >> (63 - shift),
            square.high >> 1 >> (63 - shift),
        ];
        let (mut order, mut carry) = (Ordering::Equal, Wide { high: 0, low: 0 });
        for index in 0..self.limbs.len() + 5 {
            let limb = self.limbs.get(index.wrapping_sub(2)).copied().unwrap_or(0);
            let widened = |low: u64| Wide { high: 0, low };
            let product = limb.full_mul(factor.low) + widened(carry.low);
            carry = limb.full_mul(factor.high) + widened(carry.high) + widened(product.high);
            let part = parts.get(index.wrapping_sub(first)).copied().unwrap_or(0);
            order = product.low.cmp(&part).then(order);
        }
        order
    }
}
