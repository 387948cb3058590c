//! `hypot` in x87's format and in binary128. Its root is so near that most results need neither the exact
//! sum nor the remainder.
//!
//! Two steps multiply by 1 + e/2 + 3e²/8, the series of 1/√(1 − e). From the second on, every
//! number falls short, so none needs a sign. A name's suffix is its number of fraction bits.

use super::root::seed;
use super::{Rounded, Rounding, Status, Tininess};
use crate::num::{Format, Word};

/// [`of_pair`] is less than 2 to the minus this from the true root, as the proof shows.
pub const GOOD_BITS: u32 = 119;

/// For each 64th of [1, 4).
static SEEDS: [u16; 192] = {
    let (mut seeds, mut index) = ([0; 192], 0);
    while index < seeds.len() {
        seeds[index] = seed(64, index, 16) as u16;
        index += 1;
    }
    seeds
};

/// A little below 1/√m, with 32 fraction bits.
#[inline(always)]
pub fn first_step(m_26: u64) -> u64 {
    let seed_16 =
        SEEDS.get((m_26 >> 20).wrapping_sub(64) as usize).map_or(0, |&seed| i64::from(seed));
    let e_32 = ((1 << 58) - m_26 as i64 * (seed_16 * seed_16)) >> 26;
    let step_32 = (seed_16 * e_32 * ((1 << 19) + ((3 * e_32) >> 15))) >> 36;
    ((seed_16 << 16) - (seed_16 >> 6) + step_32) as u64
}

/// The norm of two numbers with 127 fraction bits, of which one is at least 1. It is the sum of a root
/// with 62 fraction bits and a Newton step with 122. The flag says that it was halved to bring it below 2.
#[inline(always)]
pub fn of_pair(a: u128, b: u128) -> (u64, u64, bool) {
    let high = |a: u64, b: u64| -> u64 { a.full_mul(b).high };
    let square =
        |x: u64| -> u128 { u128::from(x.squared().high) << 64 | u128::from(x.squared().low) };
    let [a_126, b_126] =
        [a, b].map(|x| square((x >> 64) as u64) + 2 * u128::from(high((x >> 64) as u64, x as u64)));
    let (sum, is_halved) = a_126.overflowing_add(b_126);
    let m_126 = core::hint::select_unpredictable(is_halved, 1 << 126 | sum >> 2, sum);
    let m_62 = (m_126 >> 64) as u64;

    let reciprocal_32 = first_step(m_62 >> 36);
    let e_62 = (1 << 62) - 1 - high(m_62, reciprocal_32.pow(2));
    let series_64 = (e_62 << 1) + ((3 * (e_62 >> 12).pow(2)) >> 39);
    let [root_62, reciprocal_64] =
        [high(m_62, reciprocal_32 << 32), reciprocal_32 << 32].map(|x| x + high(x, series_64));

    // A Newton step.
    let remainder_121 = ((m_126 - square(2 * root_62)) >> 5) as u64;
    (root_62, high(remainder_121, reciprocal_64), is_halved)
}

/// As [`super::hypot`].
#[inline(always)]
pub fn hypot<F: Format<Word = u128>>(
    x: u128,
    y: u128,
    rounding: impl FnOnce() -> Rounding,
    tininess: Tininess,
) -> Rounded<u128> {
    super::ordered::<F>(
        x,
        y,
        #[inline(always)]
        |larger, smaller| {
            let [(a, exponent), (b, other)] = [larger, smaller].map(F::unpack);
            let (rounding, gap) = (rounding(), (exponent - other) as u32);
            let (mut estimate, mut was_halved) = (0, false);
            if gap <= F::PRECISION / 2 {
                let [a, b] = [a, b].map(|x| x << (128 - F::PRECISION));
                let (root_62, step_122, is_halved) = of_pair(a, b >> gap);
                let (spare_bits, error) = (122 - F::PRECISION, 1 << (122 - GOOD_BITS));
                // No boundary lies within the error, and the result is normal.
                if (step_122 + error) % (1 << spare_bits) >= 2 * error
                    && (1..F::SPECIAL_EXPONENT - 2).contains(&exponent)
                {
                    let increment = u64::from(rounding.increments()[0]) << spare_bits;
                    let significand = (u128::from(root_62) << (F::PRECISION - 63))
                        + u128::from((step_122 + increment) >> (spare_bits + 1));
                    let bits = F::exponent_field(exponent - i32::from(!is_halved)) + significand;
                    return Rounded { bits, status: Status::Inexact };
                }
                core::hint::cold_path();
                (estimate, was_halved) =
                    ((u128::from(root_62) << 64) + (u128::from(step_122) << 4), is_halved);
            }
            // That sum fell short, and so may have missed the carry.
            super::unrounded::<F>(larger, smaller, |_, carry| {
                estimate >> u32::from(carry != was_halved)
            })
            .round::<F>(rounding, tininess)
        },
    )
}
