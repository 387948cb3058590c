//! Integer square roots without division: a fixed-point estimate, then an exact remainder.
//!
//! The remainder decides the result. The estimate must only be near enough for the remainder to
//! fit one word: within 2⁻¹⁹, 2⁻⁴⁵ and 2⁻¹⁰¹ for binary32, binary64 and binary128. The tests hold
//! it to 2⁻²⁶, 2⁻⁵³ and 2⁻¹⁰⁷. A [`FirstGuess`] with bits to spare can often skip the remainder.

use crate::num::{Format, Wide, Word};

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

/// The estimate from which [`floor_root`] starts.
pub trait FirstGuess<W> {
    /// The error is certainly below 2 to the minus this. Zero promises nothing.
    const GOOD_BITS: u32 = 0;

    /// Takes and gives numbers as [`IntegerRoot::estimate`] does.
    fn root(m: W) -> W;
}

pub struct InIntegers;

impl<W: IntegerRoot> FirstGuess<W> for InIntegers {
    #[inline(always)]
    fn root(m: W) -> W {
        m.estimate().root
    }
}

/// The floor of the root of a number in [4^p, 4^(p+1)), and whether there is a remainder.
#[inline(always)]
pub fn floor_root<F: Format, G: FirstGuess<F::Word>>(square: Wide<F::Word>) -> (F::Word, bool) {
    let one = F::Word::ONE;
    let estimate = G::root(square.shift_right(2 * F::PRECISION + 2 - F::Word::BITS).low);
    let spare_bits = F::Word::BITS - 2 - F::PRECISION;
    if G::GOOD_BITS > F::PRECISION {
        // No integer lies within the error, so the root is not one and its floor is known.
        let error = one << (F::Word::BITS - 2 - G::GOOD_BITS);
        if (estimate + error).low_bits(spare_bits) > error << 1 {
            return (estimate >> spare_bits, true);
        }
    }
    let (root, remainder) = corrected_root(estimate, square.low, F::PRECISION);
    (root, remainder != F::Word::ZERO)
}

/// As [`floor_root`] for this precision, from an estimate and the square's low word. It gives the
/// remainder itself.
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

/// 256/√m at the middle of each sixteenth of [1, 4): six good bits.
static SEEDS: [u8; 48] = {
    let mut seeds = [0; 48];
    let mut index = 0;
    while index < seeds.len() {
        let thirty_seconds = 2 * (index as u32 + 16) + 1;
        seeds[index] = ((32 << 18) / thirty_seconds).isqrt().div_ceil(2) as u8;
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

/// Doubles the accuracy of the estimate for `H`, half as wide as `W`, by a Newton step.
#[inline(always)]
fn refine<W: Word, H: IntegerRoot>(m: W) -> RootAndReciprocal<W> {
    let narrow = |word: W| -> H { H::from_u128(word.to_u128()) };
    let join = |high: H, low: H| -> W { W::from_u128(high.to_u128() << H::BITS | low.to_u128()) };
    let coarse = narrow(m >> H::BITS).estimate();

    // Dropping this many bits makes the remainder fit a signed half word.
    let dropped = H::BITS / 6;
    let square = coarse.root.full_mul(coarse.root);
    let remainder = (m >> 2).wrapping_sub(join(square.high, square.low));
    let step = narrow(remainder >> dropped).signed_mul_high(coarse.reciprocal);
    let step = join(step.sign_mask(), step) << (dropped + 2);
    let root = join(coarse.root, H::ZERO).wrapping_add(step);

    let reciprocal = join(coarse.reciprocal, H::ZERO);
    let error = W::ZERO.wrapping_sub(root.full_mul(reciprocal).high << 3);
    let reciprocal = reciprocal.wrapping_add(error.signed_mul_high(reciprocal));
    RootAndReciprocal { root, reciprocal }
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

    #[inline(always)]
    fn estimate(self) -> RootAndReciprocal<u64> {
        refine::<u64, u32>(self)
    }
}

impl IntegerRoot for u128 {
    const PRECISION: u32 = 113;

    #[inline(always)]
    fn estimate(self) -> RootAndReciprocal<u128> {
        refine::<u128, u64>(self)
    }
}
