//! What a sum of squares remembers of its infinities and NaNs.

use super::round::{Rounded, Status};
use crate::num::{Format, Word};

/// As the error of a sum that has no root to round, [`NONE`](Self::NONE) says that it is zero.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct NonFinite {
    pub(super) has_infinity: bool,
    pub(super) has_signalling_nan: bool,
    /// The greatest fraction of any NaN, aligned as binary64's. Zero says that there was none.
    pub(super) nan_fraction: u64,
}

impl NonFinite {
    pub const NONE: Self = Self { has_infinity: false, has_signalling_nan: false, nan_fraction: 0 };

    /// Takes in a number if it is not finite, and returns whether it has.
    #[inline(always)]
    pub(super) fn take<F: Format>(&mut self, bits: F::Word) -> bool {
        if F::magnitude(bits) < F::infinity_bits() {
            return false;
        }
        core::hint::cold_path();
        let fraction =
            (bits.to_u128() as u64) << (64 - F::FRACTION_BITS) >> (64 - f64::FRACTION_BITS);
        let is_quiet = fraction >> (f64::FRACTION_BITS - 1) != 0;
        self.merge(Self {
            has_infinity: fraction == 0,
            has_signalling_nan: fraction != 0 && !is_quiet,
            nan_fraction: fraction,
        });
        true
    }

    #[inline(always)]
    pub(super) fn merge(&mut self, other: Self) {
        self.has_infinity |= other.has_infinity;
        self.has_signalling_nan |= other.has_signalling_nan;
        self.nan_fraction = self.nan_fraction.max(other.nan_fraction);
    }

    /// Whether there was an infinity or a signalling NaN.
    #[inline(always)]
    pub fn makes_division_invalid(self) -> bool {
        self.has_infinity | self.has_signalling_nan
    }

    /// A signalling NaN gives a NaN. Otherwise an infinity wins over a quiet one.
    #[inline(always)]
    pub fn norm<F: Format>(self) -> Rounded<F::Word> {
        let fraction = self.nan_fraction >> (f64::FRACTION_BITS - F::FRACTION_BITS);
        let nan = F::infinity_bits() | F::min_normal_bits() >> 1 | Word::from_u128(fraction.into());
        match self {
            Self::NONE => Rounded::exact(Word::ZERO),
            Self { has_signalling_nan: true, .. } => Rounded { bits: nan, status: Status::Invalid },
            Self { has_infinity: true, .. } => Rounded::exact(F::infinity_bits()),
            _ => Rounded::exact(nan),
        }
    }
}
