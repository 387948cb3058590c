//! x87's 80-bit `long double`, which stores its leading bit.

use super::Format;

/// The format of its numbers, with the leading bit implicit, as the exact path wants them.
pub struct Extended;

impl Format for Extended {
    type Word = u128;
    const PRECISION: u32 = 64;
    const EXPONENT_BITS: u32 = 15;
}

const LEADING_BIT: u64 = 1 << Extended::FRACTION_BITS;

/// An x87 number as it lies in memory.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Stored {
    significand: u64,
    sign_and_exponent: u16,
}

impl Stored {
    #[inline(always)]
    pub fn magnitude(self) -> u128 {
        let exponent = i32::from(self.sign_and_exponent) & Extended::SPECIAL_EXPONENT;
        if exponent == 0 {
            // A pseudo-denormal's leading bit lands in the exponent, which gives its value.
            self.significand.into()
        } else if self.significand < LEADING_BIT {
            // The CPU takes an unnormal, a pseudo-infinity or a pseudo-NaN for a signalling NaN.
            core::hint::cold_path();
            Extended::infinity_bits() + 1
        } else {
            Extended::exponent_field(exponent) | u128::from(self.significand - LEADING_BIT)
        }
    }

    #[inline(always)]
    pub fn from_magnitude(bits: u128) -> Self {
        let exponent = (bits >> Extended::FRACTION_BITS) as u16;
        let leading_bit = if exponent == 0 { 0 } else { LEADING_BIT };
        Self { significand: bits as u64 | leading_bit, sign_and_exponent: exponent }
    }
}
