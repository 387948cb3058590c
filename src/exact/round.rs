//! The one rounding, from a truncated magnitude to an encoding and an exception.

use crate::num::{Format, Word};

/// The rounding mode. The variants are in the order of x86's control field, so that decoding it
/// costs nothing.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Rounding {
    Nearest,
    Downward,
    Upward,
    TowardZero,
}

impl Rounding {
    /// Whether it rounds a positive number toward zero.
    #[inline(always)]
    pub fn truncates(self) -> bool {
        matches!(self, Self::Downward | Self::TowardZero)
    }

    /// The mode that rounds the magnitude of a number with this sign.
    #[inline(always)]
    pub fn for_sign(self, is_negative: bool) -> Self {
        match self {
            Self::Upward if is_negative => Self::Downward,
            Self::Downward if is_negative => Self::Upward,
            unchanged => unchanged,
        }
    }

    /// The half ulps to add before truncating a magnitude that is on no boundary: for a positive
    /// number, and for a negative one.
    #[inline(always)]
    pub fn increments(self) -> [u8; 2] {
        static BY_MODE: [[u8; 2]; 4] = [[1, 1], [0, 2], [2, 0], [0, 0]];
        BY_MODE[self as usize]
    }
}

/// When a result counts as tiny. IEEE 754 leaves the choice to the CPU.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[allow(dead_code, reason = "each CPU takes one")]
pub enum Tininess {
    BeforeRounding,
    AfterRounding,
}

/// The exception of an operation. Underflow and overflow imply inexact.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Status {
    Exact,
    Inexact,
    Underflow,
    Overflow,
    Invalid,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Rounded<W> {
    pub bits: W,
    pub status: Status,
}

impl<W> Rounded<W> {
    #[inline(always)]
    pub fn exact(bits: W) -> Self {
        let status = Status::Exact;
        Self { bits, status }
    }
}

/// A positive number, cut off one bit below the format's precision.
#[derive(Clone, Copy)]
pub struct Unrounded<W> {
    /// Exactly `PRECISION + 1` bits.
    pub half_ulps: W,
    /// Whether anything non-zero was cut off.
    pub sticky: bool,
    /// Biased, and at most the format's `SPECIAL_EXPONENT`.
    pub exponent: i32,
}

impl<W: Word> Unrounded<W> {
    #[inline(always)]
    pub fn round<F: Format<Word = W>>(
        mut self,
        rounding: Rounding,
        tininess: Tininess,
    ) -> Rounded<W> {
        let mut inexact = Status::Inexact;
        if self.exponent < 1 {
            core::hint::cold_path();
            let reaches_normal =
                self.exponent == 0 && self.significand(rounding) >> F::PRECISION != W::ZERO;
            if tininess == Tininess::BeforeRounding || !reaches_normal {
                inexact = Status::Underflow;
            }
            let shift = ((1 - self.exponent) as u32).min(F::PRECISION + 1);
            self.sticky |= self.half_ulps.shifted_out(shift) != W::ZERO;
            self.half_ulps = self.half_ulps >> shift;
            self.exponent = 1;
        }
        // The significand's leading bit, and any carry out of it, add to the exponent field.
        let bits = F::exponent_field(self.exponent - 1) + self.significand(rounding);
        if bits >= F::infinity_bits() {
            core::hint::cold_path();
            return Rounded {
                bits: F::infinity_bits() - W::from(rounding.truncates()),
                status: Status::Overflow,
            };
        }
        let is_exact = !self.sticky & (self.half_ulps & W::ONE == W::ZERO);
        let status = if is_exact { Status::Exact } else { inexact };
        Rounded { bits, status }
    }

    #[inline(always)]
    fn significand(self, rounding: Rounding) -> W {
        let sticky = W::from(self.sticky);
        let increment = match rounding {
            Rounding::Nearest => (self.half_ulps >> 1 | sticky) & W::ONE,
            Rounding::Upward => sticky + W::ONE,
            Rounding::Downward | Rounding::TowardZero => W::ZERO,
        };
        (self.half_ulps + increment) >> 1
    }
}
