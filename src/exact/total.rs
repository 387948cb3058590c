//! The total of a long vector's blocks. Unlike the rest of this layer it truncates, but it counts what it may have lost.

use super::root::IntegerRoot;
use super::round::{Rounded, Rounding, Status, Tininess};
use super::sum::unrounded_root;
use crate::num::{Format, Word};

/// A sum of binary64 numbers at any scales, to 115 bits or more. It must be positive after each term.
pub struct Total {
    units: i128,
    /// The exponent of a unit.
    unit: i32,
    /// Truncation has lost at most this many units.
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
        let [below, above] = [units - error, units + error]
            .map(|square| unrounded_root::<F>(square, self.unit, true));
        let result = below.round::<F>(rounding, tininess);
        // The contract lets an exact result raise inexact, but not underflow.
        let may_be_exact = below.half_ulps != above.half_ulps;
        (result == above.round::<F>(rounding, tininess)
            && !(may_be_exact && result.status == Status::Underflow))
            .then_some(result)
    }
}
