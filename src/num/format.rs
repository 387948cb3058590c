//! Binary floating-point formats: sign, biased exponent, and fraction with an implicit leading bit.

use super::Word;
use core::ops::{Add, Div, Mul, Neg, Sub};

pub trait Format {
    /// Holds an encoding in its low bits.
    type Word: Word;
    /// Bits of the significand, counting the implicit one.
    const PRECISION: u32;
    const EXPONENT_BITS: u32;

    const FRACTION_BITS: u32 = Self::PRECISION - 1;
    /// The exponent field of infinities and NaNs.
    const SPECIAL_EXPONENT: i32 = (1 << Self::EXPONENT_BITS) - 1;
    /// The gap above 1.
    const EPSILON: f64 = 1.0 / (1_u128 << Self::FRACTION_BITS) as f64;
    const BIAS: i32 = Self::SPECIAL_EXPONENT / 2;

    /// The encoding with this exponent field and no other bit.
    #[inline(always)]
    fn exponent_field(biased: i32) -> Self::Word {
        Self::Word::from_u128(biased as u128) << Self::FRACTION_BITS
    }

    /// The encoding of a normal power of two.
    #[inline(always)]
    fn power_of_two(exponent: i32) -> Self::Word {
        Self::exponent_field(exponent + Self::BIAS)
    }

    #[inline(always)]
    fn min_normal_bits() -> Self::Word {
        Self::exponent_field(1)
    }

    #[inline(always)]
    fn infinity_bits() -> Self::Word {
        Self::exponent_field(Self::SPECIAL_EXPONENT)
    }

    #[inline(always)]
    fn sign_bit() -> Self::Word {
        Self::exponent_field(Self::SPECIAL_EXPONENT + 1)
    }

    /// Clears the sign. Magnitudes order as integers, with NaNs above infinity.
    #[inline(always)]
    fn magnitude(bits: Self::Word) -> Self::Word {
        bits & (Self::sign_bit() - Self::Word::ONE)
    }

    /// Splits a finite, non-zero magnitude into a significand of exactly `PRECISION` bits and a
    /// biased exponent, which is below 1 for a subnormal.
    #[inline(always)]
    fn unpack(magnitude: Self::Word) -> (Self::Word, i32) {
        let exponent = (magnitude >> Self::FRACTION_BITS).to_u128() as i32;
        let (significand, exponent) = if exponent == 0 {
            core::hint::cold_path();
            let shift = magnitude.leading_zeros() - (Self::Word::BITS - Self::PRECISION);
            (magnitude << shift, 1 - shift as i32)
        } else {
            (magnitude, exponent)
        };
        let fraction = significand & (Self::min_normal_bits() - Self::Word::ONE);
        (fraction | Self::min_normal_bits(), exponent)
    }
}

/// Whether the format is binary64, whose squares are neither exact nor sure to be in range.
pub const fn is_binary64<F: Format>() -> bool {
    F::PRECISION > f32::PRECISION
}

/// How many more bits binary64's fraction has.
pub const fn extra_bits<F: Format>() -> i32 {
    (f64::PRECISION - F::PRECISION) as i32
}

/// Whether the format is binary16 or bfloat16.
pub const fn is_16_bit<F: Format>() -> bool {
    F::PRECISION < f32::PRECISION
}

/// A format with a type for its numbers.
pub trait Float: Format + Copy {
    fn from_bits(bits: Self::Word) -> Self;
    fn to_bits(self) -> Self::Word;
    /// A literal, converted at compile time.
    fn constant(value: f64) -> Self;
}

/// `f32` or `f64`.
pub trait Primitive:
    Float
    + PartialOrd
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
{
    fn abs(self) -> Self;
}

macro_rules! float {
    ($float:ty, $word:ty) => {
        impl Format for $float {
            type Word = $word;
            const PRECISION: u32 = <$float>::MANTISSA_DIGITS;
            const EXPONENT_BITS: u32 = <$word>::BITS - Self::PRECISION;
        }

        impl Float for $float {
            #[inline(always)]
            fn from_bits(bits: $word) -> Self {
                <$float>::from_bits(bits)
            }
            #[inline(always)]
            fn to_bits(self) -> $word {
                self.to_bits()
            }
            #[inline(always)]
            fn constant(value: f64) -> Self {
                value as Self
            }
        }

        impl Primitive for $float {
            #[inline(always)]
            fn abs(self) -> Self {
                self.abs()
            }
        }
    };
}

float!(f32, u32);
float!(f64, u64);

/// IEEE binary128, which stable Rust has no type for.
#[allow(dead_code, reason = "only C has a use for it")]
pub struct Binary128;

impl Format for Binary128 {
    type Word = u128;
    const PRECISION: u32 = 113;
    const EXPONENT_BITS: u32 = 15;
}

/// An IEEE binary16 number, as its encoding. Two are equal if their bits are.
#[derive(Clone, Copy, Default, PartialEq, Eq, Debug)]
#[repr(transparent)]
pub struct Binary16(pub u16);

impl Format for Binary16 {
    type Word = u16;
    const PRECISION: u32 = 11;
    const EXPONENT_BITS: u32 = 5;
}

/// A bfloat16 number, as its encoding: the high half of an `f32`. Two are equal if their bits are.
#[derive(Clone, Copy, Default, PartialEq, Eq, Debug)]
#[repr(transparent)]
pub struct Bfloat16(pub u16);

impl Format for Bfloat16 {
    type Word = u16;
    const PRECISION: u32 = 8;
    const EXPONENT_BITS: u32 = 8;
}
