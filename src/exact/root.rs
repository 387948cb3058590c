//! Integer square roots without division: a fixed-point estimate, then an exact remainder.
//!
//! The remainder decides the result. The estimate must only be near enough for the remainder to
//! fit one word: within 2⁻¹⁹ and 2⁻⁴⁵ for binary32 and binary64. The tests hold it to 2⁻²⁶ and
//! 2⁻⁵³.

use crate::num::{Wide, Word};

pub struct RootAndReciprocal<W> {
    /// √m, with `BITS - 2` fraction bits.
    pub root: W,
    /// 1/√m, with `BITS - 1` fraction bits.
    pub reciprocal: W,
}

pub trait IntegerRoot: Word {
    /// That of the IEEE format which fills the word.
    const PRECISION: u32;

    /// For m in [1, 4), given with `BITS - 2` fraction bits.
    fn estimate(self) -> RootAndReciprocal<Self>;
}

/// The estimate for a number in [4^p, 4^(p+1)), where p is the precision.
#[inline(always)]
pub fn estimate_for<W: IntegerRoot>(square: Wide<W>, precision: u32) -> W {
    square.shift_right(2 * precision + 2 - W::BITS).low.estimate().root
}

/// The floor of that number's root and the remainder, from an estimate and the number's low word.
#[inline(always)]
pub fn corrected_root<W: Word>(estimate: W, square: W, precision: u32) -> (W, W) {
    let (one, spare_bits) = (W::ONE, W::BITS - 2 - precision);
    let mut root = (estimate + (one << (spare_bits - 1))) >> spare_bits;
    let mut remainder = square.wrapping_sub(root.wrapping_mul(root));
    loop {
        // The rounded estimate is one too high half the time, so that step does not branch.
        let too_high = remainder.sign_mask();
        root = root.wrapping_add(too_high);
        remainder = remainder.wrapping_add(too_high & (root << 1 | one));
        if remainder <= root << 1 {
            return (root, remainder);
        }
        core::hint::cold_path();
        if remainder.sign_mask() == W::ZERO {
            remainder = remainder - (root << 1 | one);
            root = root + one;
        }
    }
}

/// 1/√m with so many fraction bits, in the middle of one of the `parts` of each unit from 1 on.
pub const fn seed(parts: u64, index: usize, bits: u32) -> u64 {
    ((parts << (2 * bits + 3)) / (2 * (index as u64 + parts) + 1)).isqrt().div_ceil(2)
}

/// For each sixteenth of [1, 4): six good bits.
static SEEDS: [u8; 48] = {
    let (mut seeds, mut index) = ([0; 48], 0);
    while index < seeds.len() {
        seeds[index] = seed(16, index, 8) as u8;
        index += 1;
    }
    seeds
};

impl IntegerRoot for u32 {
    const PRECISION: u32 = 24;

    /// Every product fits 32 bits, which is all that a Cortex-M0 multiplies. A name's suffix is
    /// its number of fraction bits.
    #[inline(always)]
    fn estimate(self) -> RootAndReciprocal<u32> {
        let index = (self >> 26).wrapping_sub(16) as usize;
        let seed_8 = SEEDS.get(index).map_or(0, |&seed| u32::from(seed));
        // With e = 1 − m·seed², 1/√m = seed·(1 + e/2 + 3e²/8 + …). The 1 wraps away.
        let error_35 = (self >> 11).wrapping_mul(seed_8 * seed_8).wrapping_neg() as i32;
        let error_18 = error_35 >> 17;
        let series_19 = error_18 + ((3 * error_18 * error_18) >> 20);
        let reciprocal_15 = (seed_8 as i32 * ((1 << 19) + series_19) + (1 << 11)) >> 12;

        // Newton steps for the root, then for the reciprocal.
        let root_15 = ((self >> 15) * reciprocal_15 as u32 + (1 << 14)) >> 15;
        let remainder_30 = self.wrapping_sub(root_15.wrapping_mul(root_15)) as i32;
        let step_30 = ((remainder_30 >> 2) * reciprocal_15) >> 14;
        let root = (root_15 << 15).wrapping_add_signed(step_30);
        let error_45 = root.wrapping_mul(reciprocal_15 as u32).wrapping_neg() as i32;
        let step_31 = ((error_45 >> 15) * reciprocal_15) >> 14;
        let reciprocal = ((reciprocal_15 as u32) << 16).wrapping_add_signed(step_31);
        RootAndReciprocal { root, reciprocal }
    }
}

impl IntegerRoot for u16 {
    const PRECISION: u32 = 11;

    #[inline(always)]
    fn estimate(self) -> RootAndReciprocal<u16> {
        let RootAndReciprocal { root, reciprocal } = (u32::from(self) << 16).estimate();
        RootAndReciprocal { root: (root >> 16) as u16, reciprocal: (reciprocal >> 16) as u16 }
    }
}

impl IntegerRoot for u64 {
    const PRECISION: u32 = 53;

    /// A Newton step for each doubles the accuracy of the estimates for half a word.
    #[inline(always)]
    fn estimate(self) -> RootAndReciprocal<u64> {
        let join = |high: u32, low: u32| -> u64 { u64::from(high) << 32 | u64::from(low) };
        let coarse = ((self >> 32) as u32).estimate();

        // Dropping five bits makes the remainder fit a signed half word.
        let square = coarse.root.full_mul(coarse.root);
        let remainder = (self >> 2).wrapping_sub(join(square.high, square.low));
        let step = ((remainder >> 5) as u32).signed_mul_high(coarse.reciprocal);
        let root = join(coarse.root, 0).wrapping_add(join(step.sign_mask(), step) << 7);

        let reciprocal = join(coarse.reciprocal, 0);
        let error = (root.full_mul(reciprocal).high << 3).wrapping_neg();
        let reciprocal = reciprocal.wrapping_add(error.signed_mul_high(reciprocal));
        RootAndReciprocal { root, reciprocal }
    }
}
