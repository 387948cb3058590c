//! What the fast paths need from a register of one or more floats.

use crate::env::{Barrier, Environment};
use crate::format::{Float, Format};

/// Operations that round once, in the caller's mode.
pub trait Arithmetic: Copy {
    fn add(self, other: Self) -> Self;
    fn sub(self, other: Self) -> Self;
    fn mul(self, other: Self) -> Self;
    fn sqrt(self) -> Self;
}

/// Fused multiply-adds.
pub trait Fused: Arithmetic {
    /// `self + a·b`
    fn plus_product(self, a: Self, b: Self) -> Self;
    /// `self − a·b`
    fn minus_product(self, a: Self, b: Self) -> Self;

    /// `c − self·b`. Spares a copy where `c` is needed later and `self` is not.
    #[cfg_attr(hypot_optimised, inline(always))]
    fn times_taken_from(self, b: Self, c: Self) -> Self {
        c.minus_product(self, b)
    }
}

pub type Bits<V> = <<V as Lanes>::Float as Format>::Word;

/// A mask is a register whose lanes are all ones or all zeros. Only `equals` may meet a NaN.
pub trait Lanes: Arithmetic + Barrier {
    type Float: Float;

    fn splat(value: Self::Float) -> Self;
    fn div(self, other: Self) -> Self;
    fn max(self, other: Self) -> Self;
    fn min(self, other: Self) -> Self;
    fn equals(self, other: Self) -> Self;
    fn all_equal(self, other: Self) -> bool;

    fn and(self, other: Self) -> Self;
    /// `!self & other`
    fn clear_in(self, other: Self) -> Self;
    fn or(self, other: Self) -> Self;
    /// Integer subtraction of the encodings.
    fn sub_bits(self, other: Self) -> Self;
    /// The encodings shifted right by one.
    fn halve_bits(self) -> Self;

    #[cfg_attr(hypot_optimised, inline(always))]
    fn constant(value: f64) -> Self {
        Self::splat(Self::Float::constant(value))
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    fn from_bits(bits: Bits<Self>) -> Self {
        Self::splat(Self::Float::from_bits(bits))
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    fn power_of_two(exponent: i32) -> Self {
        Self::from_bits(Self::Float::power_of_two(exponent))
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    fn abs(self) -> Self {
        Self::from_bits(Self::Float::sign_bit()).clear_in(self)
    }
}

/// A register used for one number.
pub trait Single: Lanes {
    fn value(self) -> Self::Float;

    /// An operand, behind a barrier.
    #[cfg_attr(hypot_optimised, inline(always))]
    fn load(value: Self::Float) -> Self {
        Self::splat(value).barrier()
    }
}

/// A register of several numbers.
pub trait Vector: Lanes + Fused {
    type Environment: Environment;

    /// The mask of `self > other`, comparing encodings as signed integers. NaNs are welcome.
    fn exceeds(self, other: Self) -> Self;
    fn differs(self, other: Self) -> Self;
    /// Whether `self & other` has a bit set.
    fn meets(self, other: Self) -> bool;
    /// The cheapest numbers just below and just above 1/(2√self).
    fn slopes(self) -> (Self, Self);

    /// Whether a mask has a lane set.
    #[cfg_attr(hypot_optimised, inline(always))]
    fn any(self) -> bool {
        self.meets(self)
    }

    /// `chosen` in the lanes of this mask, and `otherwise` in the rest.
    #[cfg_attr(hypot_optimised, inline(always))]
    fn select(self, chosen: Self, otherwise: Self) -> Self {
        self.and(chosen).or(self.clear_in(otherwise))
    }
}
