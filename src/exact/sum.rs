//! The exact path for any number of operands: a fixed-point number that holds any sum of their squares.

use super::root::{InIntegers, IntegerRoot, floor_root};
use super::round::{Rounded, Rounding, Tininess, Unrounded};
use crate::num::{Format, Wide, Word};

/// These limbs lie below the square of the least subnormal and stay zero. So the highest limb that is not zero always has
/// two below it.
const SPARE_LIMBS: usize = 2;

/// The 64-bit limbs that hold the greatest square 2⁶⁴ times over.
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
    // These two decide a result that is not finite. The second is a signalling NaN if there is one, or else an infinity.
    let (mut greatest, mut greatest_not_quiet) = (F::Word::ZERO, F::Word::ZERO);
    for magnitude in operands.map(F::magnitude) {
        if magnitude < F::infinity() {
            add_square::<F>(sum, magnitude);
        } else {
            core::hint::cold_path();
            greatest = greatest.max(magnitude);
            if magnitude & F::min_normal() >> 1 == F::Word::ZERO {
                greatest_not_quiet = greatest_not_quiet.max(magnitude);
            }
        }
    }
    if greatest != F::Word::ZERO {
        return super::non_finite::<F>(greatest, greatest_not_quiet);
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
    unrounded_root::<F>(square, unit, sticky).round::<F>(rounding(), tininess)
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
