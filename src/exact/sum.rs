//! The exact path for any number of operands: a fixed-point number that holds any sum of their squares.

use super::root::{InIntegers, IntegerRoot, floor_root};
use super::round::{Rounded, Rounding, Status, Tininess, Unrounded};
use crate::num::{Format, Wide, Word};

/// Limbs of zeros below the square of the least subnormal, so that three can always be read from the top one down.
const SPARE_LIMBS: usize = 2;

/// For the greatest square, 2⁶⁴ times over.
const fn limbs<F: Format>() -> usize {
    SPARE_LIMBS + (2 * (F::SPECIAL_EXPONENT as usize - 2 + F::PRECISION as usize) + 64).div_ceil(64)
}

/// The correctly rounded root of the sum of the squares of these encodings, for binary64 or a narrower format.
/// A NaN result has the greatest payload.
#[inline(always)]
pub fn norm<F: Format<Word: IntegerRoot>>(
    operands: impl Iterator<Item = F::Word>,
    rounding: impl FnOnce() -> Rounding,
    tininess: Tininess,
) -> Rounded<F::Word> {
    let mut room = [0_u64; limbs::<f64>()];
    let sum = &mut room[..const { limbs::<F>() }];
    // Signalling NaNs lie between infinity and the quiet ones.
    let (mut greatest, mut gravest) = (F::Word::ZERO, F::Word::ZERO);
    for magnitude in operands.map(F::magnitude) {
        if magnitude < F::infinity() {
            add_square::<F>(sum, magnitude);
        } else {
            core::hint::cold_path();
            greatest = greatest.max(magnitude);
            if magnitude & F::min_normal() >> 1 == F::Word::ZERO {
                gravest = gravest.max(magnitude);
            }
        }
    }
    if greatest != F::Word::ZERO {
        return super::non_finite::<F>(greatest, gravest);
    }
    let mut rest = &*sum;
    while let [below @ .., 0] = rest {
        rest = below;
    }
    let [below @ .., third, second, top] = rest else {
        return Rounded::exact(F::Word::ZERO);
    };
    let shift = top.leading_zeros() % 64;
    let third = u128::from(*third) << shift;
    let square = (u128::from(*top) << 64 | u128::from(*second)) << shift | third >> 64;
    let sticky = third as u64 != 0 || below.iter().any(|&limb| limb != 0);
    let least_exponent = 1 - F::BIAS - F::FRACTION_BITS as i32;
    let unit =
        2 * least_exponent + 64 * (below.len() as i32 + 1 - SPARE_LIMBS as i32) - shift as i32;
    root::<F>(square, unit, sticky).round::<F>(rounding(), tininess)
}

/// A carry runs only through limbs that earlier squares have filled, so the time is constant on average.
#[inline(always)]
fn add_square<F: Format>(sum: &mut [u64], magnitude: F::Word) {
    let magnitude = magnitude.to_u128() as u64;
    let binades = (magnitude >> F::FRACTION_BITS).saturating_sub(1);
    let significand = magnitude - (binades << F::FRACTION_BITS);
    let (first, shift) = (SPARE_LIMBS + binades as usize / 32, 2 * binades as u32 % 64);
    let Wide { high, low } = significand.full_mul(significand);
    let parts = [
        low << shift,
        high << shift | low >> 1 >> (63 - shift),
        high >> 1 >> (63 - shift),
    ];
    let Some((near, far)) = sum
        .get_mut(first..)
        .and_then(|limbs| limbs.split_first_chunk_mut::<3>())
    else {
        return;
    };
    let mut carry = false;
    for (limb, part) in near.iter_mut().zip(parts) {
        (*limb, carry) = limb.carrying_add(part, carry);
    }
    let mut far = far.iter_mut();
    while carry && let Some(limb) = far.next() {
        (*limb, carry) = limb.overflowing_add(1);
    }
}

/// The root of `square`·2^`unit`, where `square` has over 2p + 2 bits. `sticky` says that a fraction of a unit follows.
#[inline(always)]
fn root<F: Format<Word: IntegerRoot>>(square: u128, unit: i32, sticky: bool) -> Unrounded<F::Word> {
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

/// A sum of binary64 numbers at any scales, to 115 bits or more. It is positive after each term.
pub struct Total {
    units: i128,
    /// The exponent of a unit.
    unit: i32,
    /// The most units that truncation has lost.
    lost: u128,
}

impl Total {
    pub const ZERO: Self = Self {
        units: 0,
        unit: i32::MIN / 2,
        lost: 0,
    };

    /// Adds `term`·2^`scale`.
    #[inline(always)]
    pub fn add(&mut self, term: f64, scale: i32) {
        let magnitude = f64::magnitude(term.to_bits());
        if magnitude == 0 {
            return;
        }
        let (significand, exponent) = f64::unpack(magnitude);
        let unit = exponent - f64::BIAS - f64::FRACTION_BITS as i32 - 64 + scale;
        let units = i128::from(significand) << 64;
        let units = if term.is_sign_negative() {
            -units
        } else {
            units
        };
        let common = unit.max(self.unit + i32::from(self.units >> 124 != 0));
        let aligned = |units: i128, unit: i32| -> i128 { units >> (common - unit).min(127) };
        (self.units, self.unit) = (
            aligned(self.units, self.unit) + aligned(units, unit),
            common,
        );
        self.lost += 2;
    }

    /// The rounded root, if it is the same for every sum that is within a relative 2^−`good_bits` of this.
    #[inline(always)]
    pub fn root<F: Format<Word: IntegerRoot>>(
        &self,
        good_bits: u32,
        rounding: Rounding,
        tininess: Tininess,
    ) -> Option<Rounded<F::Word>> {
        let units = self.units as u128;
        if units == 0 {
            return Some(Rounded::exact(F::Word::ZERO));
        }
        let error = (units >> good_bits) + self.lost;
        let [below, above] =
            [units - error, units + error].map(|square| root::<F>(square, self.unit, true));
        let result = below.round::<F>(rounding, tininess);
        // An exact result may be called inexact, but must not underflow.
        let may_be_exact = below.half_ulps != above.half_ulps;
        (result == above.round::<F>(rounding, tininess)
            && !(may_be_exact && result.status == Status::Underflow))
            .then_some(result)
    }
}
