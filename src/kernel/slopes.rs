//! Three ways to two numbers that lie just below and just above 1/(2h), where h² is the sum.

use crate::hw::{Fused, Lanes, RootTable};
use crate::num::{Float, Format, Word};

pub trait Slopes<V> {
    /// Whether a sum of zero gives finite slopes and raises no flag.
    const ADMITS_ZERO: bool = true;

    fn slopes(sum: V, root: V) -> (V, V);
}

/// A seed from the encoding, and one Newton step, while the square root runs. A division would queue
/// for the same unit and cost half as much again. One random pair in a thousand is left undecided.
pub struct ByNewton;

impl<V: Fused> Slopes<V> for ByNewton {
    #[cfg_attr(hypot_optimised, inline(always))]
    fn slopes(sum: V, _: V) -> (V, V) {
        /// The seed's encoding is a constant less half that of the sum. This is its value at h = 1,
        /// chosen so that the Newton step needs no further factor.
        const SEED_AT_ONE: f64 = 0.625;
        /// Just under 3·4^(-2/3), so that seed·(NEWTON − h²·seed²) peaks just under 1/(2h).
        const NEWTON: f64 = 1.190_5;
        /// Lifts that slope from its worst, 0.153% low, to just over 1/(2h).
        const SPREAD: f64 = 1.001_6;

        let magic = V::Float::constant(SEED_AT_ONE).to_bits() + (V::Float::power_of_two(0) >> 1);
        let seed = V::from_bits(magic).sub_bits(sum.halve_bits());
        let slope = seed.mul(V::constant(NEWTON).minus_product(sum.mul(seed), seed));
        (slope, slope.mul(V::constant(SPREAD)))
    }
}

/// From the CPU's table, in half the instructions. Subtracting from the encoding halves the table's
/// number and adds the margin in one step, and makes the infinity for a zero sum finite.
pub struct FromTable;

impl<V: RootTable> Slopes<V> for FromTable {
    #[cfg_attr(hypot_optimised, inline(always))]
    fn slopes(sum: V, _: V) -> (V, V) {
        // An ulp is at least 2^-precision of a number. The added 2⁻¹⁶ covers the residual's error.
        let margin = (V::TABLE_ERROR * 65536.0) as u128 + 1;
        let ulps = Word::from_u128(margin << (V::Float::PRECISION - 16));
        let table = sum.reciprocal_root();
        (
            table.sub_bits(V::from_bits(V::Float::min_normal() + ulps)),
            table.sub_bits(V::from_bits(V::Float::min_normal() - ulps)),
        )
    }
}

/// Decides all but the pairs within 2048ε ulp of a boundary.
pub struct ByDivision;

impl ByDivision {
    /// 256ε covers the relative error of a residual that matters.
    pub const fn factors<F: Format>() -> [f64; 2] {
        let margin = 256.0 / (1_u64 << F::FRACTION_BITS) as f64;
        [1.0 - margin, 1.0 + margin]
    }
}

impl<V: Lanes> Slopes<V> for ByDivision {
    const ADMITS_ZERO: bool = false;

    #[cfg_attr(hypot_optimised, inline(always))]
    fn slopes(sum: V, root: V) -> (V, V) {
        let [below, above] = Self::factors::<V::Float>();
        // h/h² rather than 1/h: the division need not wait for the root.
        let slope = root.mul(V::constant(0.5).div(sum));
        (slope.mul(V::constant(below)), slope.mul(V::constant(above)))
    }
}
