//! The brackets for CPUs with a fused multiply-add.
//!
//! With r = h² − x² − y², the result is h − r/(h + √(x² + y²)). The ends use a slope just below
//! that 1/(2h) and one just above. No absolute margin is needed: a residual too small to be known
//! to a few bits is also too small to move h, and in a directed mode it never has the wrong sign.
//!
//! The proofs in docs/proof are checked against the constants here. ε is 2^(1 − precision).

use super::Bracket;
use super::lanes::{Fused, Lanes};
use crate::format::{Float, Format};

/// The first estimate of 1/(2h) is the float whose encoding is a constant minus half the encoding
/// of h². This is its value at h = 1, chosen so that the Newton step needs no further factor.
pub const SEED_AT_ONE: f64 = 0.625;
/// Just under 3·4^(-2/3), so that seed·(NEWTON − h²·seed²) peaks just under 1/(2h).
pub const NEWTON: f64 = 1.190_5;
/// Lifts that estimate from its worst, 0.153% low, to just over 1/(2h).
pub const SPREAD: f64 = 1.001_6;
/// In units of 2⁻¹⁶, takes a reciprocal root from AVX's table, which is good to 24, past the truth.
#[cfg(any(test, target_arch = "x86_64"))]
pub const AVX_TABLE_MARGIN: u32 = 25;
/// The same for AVX-512's table, which is good to 4.
#[cfg(any(test, target_arch = "x86_64"))]
pub const AVX512_TABLE_MARGIN: u32 = 5;
/// The margin of a divided slope, in ε. It covers the relative error of a residual that matters.
pub const DIVIDED_MARGIN: f64 = 256.0;

/// The uncorrected result. `Fma` runs the operations as written, so their order is tuned.
#[derive(Clone, Copy)]
pub struct Naive<V> {
    x: V,
    y: V,
    y_squared: V,
    /// x² + y², after two roundings.
    pub sum: V,
    /// h, the rounded root of `sum`.
    pub root: V,
}

impl<V: Fused> Naive<V> {
    #[cfg_attr(hypot_optimised, inline(always))]
    pub fn new(x: V, y: V) -> Self {
        let y_squared = y.mul(y);
        let sum = y_squared.plus_product(x, x);
        let root = sum.sqrt();
        Self {
            x,
            y,
            y_squared,
            sum,
            root,
        }
    }

    /// Does all that need not wait for the root.
    #[cfg_attr(hypot_optimised, inline(always))]
    pub fn with_slopes(self, slopes: (V, V)) -> Pending<V> {
        let Self {
            x,
            y,
            y_squared,
            sum,
            root,
        } = self;
        // The second subtraction is exact, so the parts add up to `sum`, and each is within a few
        // ulps of `sum` from its square. That spares ordering the operands.
        let x_part = sum.sub(y_squared);
        let y_part = sum.sub(x_part);
        let sum_excess = x_part.minus_product(x, x).add(y_part.minus_product(y, y));
        Pending {
            sum,
            root,
            sum_excess,
            slopes,
        }
    }
}

/// A bracket whose square root is under way.
#[derive(Clone, Copy)]
pub struct Pending<V> {
    sum: V,
    root: V,
    /// `sum` − x² − y²
    sum_excess: V,
    slopes: (V, V),
}

impl<V: Fused> Pending<V> {
    /// h² − x² − y², within 16ε²·(x² + y²). With this sign, two zeros give +0 in every mode.
    #[cfg_attr(hypot_optimised, inline(always))]
    pub fn residual(self) -> V {
        self.sum_excess
            .sub(self.sum.minus_product(self.root, self.root))
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    pub fn ends(self) -> (V, V) {
        let residual = self.residual();
        (
            self.slopes.0.times_taken_from(residual, self.root),
            self.slopes.1.times_taken_from(residual, self.root),
        )
    }
}

/// Estimates the slope while the square root runs. A division would queue for the same unit and
/// cost half as much again. One random pair in a thousand is left undecided.
pub struct Estimated;

impl Estimated {
    #[cfg_attr(hypot_optimised, inline(always))]
    pub fn slopes<V: Lanes + Fused>(sum: V) -> (V, V) {
        let magic = V::Float::constant(SEED_AT_ONE).to_bits() + (V::Float::power_of_two(0) >> 1);
        let seed = V::from_bits(magic).sub_bits(sum.halve_bits());
        let slope = seed.mul(V::constant(NEWTON).minus_product(sum.mul(seed), seed));
        (slope, slope.mul(V::constant(SPREAD)))
    }

    /// The slopes from a table's 1/√sum. Subtracting from the encoding halves it and adds the
    /// margin in one step, and makes the infinity for a zero sum finite.
    #[cfg(target_arch = "x86_64")]
    #[cfg_attr(hypot_optimised, inline(always))]
    pub fn slopes_from_table<V: Lanes>(reciprocal_root: V, margin: u32) -> (V, V) {
        use crate::word::Word;
        let ulps = Word::from_u128(u128::from(margin) << (V::Float::PRECISION - 16));
        (
            reciprocal_root.sub_bits(V::from_bits(V::Float::min_normal() + ulps)),
            reciprocal_root.sub_bits(V::from_bits(V::Float::min_normal() - ulps)),
        )
    }
}

impl<V: Lanes + Fused> Bracket<V> for Estimated {
    #[cfg_attr(hypot_optimised, inline(always))]
    fn ends(x: V, y: V) -> (V, V) {
        let naive = Naive::new(x, y);
        naive.with_slopes(Self::slopes(naive.sum)).ends()
    }
}

/// Divides for the slope, and so decides all but the pairs within 2048ε ulp of a boundary.
/// The operands must not both be zero.
pub struct Divided;

impl<V: Lanes + Fused> Bracket<V> for Divided {
    #[cfg_attr(hypot_optimised, inline(always))]
    fn ends(x: V, y: V) -> (V, V) {
        let naive = Naive::new(x, y);
        let margin = DIVIDED_MARGIN / (1_u64 << V::Float::FRACTION_BITS) as f64;
        // h/h² rather than 1/h: the division need not wait for the root.
        let slope = naive.root.mul(V::constant(0.5).div(naive.sum));
        let slopes = (
            slope.mul(V::constant(1.0 - margin)),
            slope.mul(V::constant(1.0 + margin)),
        );
        naive.with_slopes(slopes).ends()
    }
}
