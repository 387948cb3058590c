//! The operations that the layers above need of a register. A register has one *lane* for each
//! number in it. An operation here works on each lane by itself, or answers one question about all
//! of them. `simd` has those that touch memory or move numbers between lanes.

use super::{Environment, Mask};
use crate::num::{Float, Format};

/// The unsigned word that holds the encoding of one lane.
pub type Bits<V> = <<V as Lanes>::Float as Format>::Word;

/// A register of one number or of several. Its arithmetic rounds once, in the caller's mode.
pub trait Lanes: Copy {
    type Float: Float;
    type Environment: Environment;

    /// Puts the value in every lane.
    fn splat(value: Self::Float) -> Self;
    /// Returns `self` through an empty `asm!`, which the compiler cannot see through, drop or
    /// hoist.
    fn barrier(self) -> Self;

    fn add(self, other: Self) -> Self;
    fn sub(self, other: Self) -> Self;
    fn mul(self, other: Self) -> Self;
    fn div(self, other: Self) -> Self;
    fn sqrt(self) -> Self;
    /// Neither `max` nor `min` may be given a NaN, on which CPUs differ.
    fn max(self, other: Self) -> Self;
    fn min(self, other: Self) -> Self;
    /// Compares the lanes as numbers.
    fn cmp_eq(self, other: Self) -> Mask<Self>;
    fn all_equal(self, other: Self) -> bool;

    fn and(self, other: Self) -> Self;
    /// `self & !other`
    fn and_not(self, other: Self) -> Self;
    fn or(self, other: Self) -> Self;
    /// Adds the encodings as integers.
    fn add_bits(self, other: Self) -> Self;
    /// Subtracts the encodings as integers.
    fn sub_bits(self, other: Self) -> Self;
    /// Shifts the encodings right by one.
    fn halve_bits(self) -> Self;

    #[cfg_attr(optimised, inline(always))]
    fn constant(value: f64) -> Self {
        Self::splat(Self::Float::constant(value))
    }

    #[cfg_attr(optimised, inline(always))]
    fn from_bits(bits: Bits<Self>) -> Self {
        Self::splat(Self::Float::from_bits(bits))
    }

    #[cfg_attr(optimised, inline(always))]
    fn power_of_two(exponent: i32) -> Self {
        Self::from_bits(Self::Float::power_of_two(exponent))
    }

    #[cfg_attr(optimised, inline(always))]
    fn abs(self) -> Self {
        self.and_not(Self::from_bits(Self::Float::sign_bit()))
    }
}

/// Multiply-adds, in which `self` is the addend.
pub trait MulAdd: Lanes {
    /// Whether they round only once (FMA). If not, the product is rounded too.
    const IS_FUSED: bool = true;

    /// `self + a·b`
    fn madd(self, a: Self, b: Self) -> Self;
    /// `self − a·b`
    fn msub(self, a: Self, b: Self) -> Self;

    /// `c − self·b`, written over the factor `self`. On x86 that spares a copy if `c` is needed
    /// later.
    #[cfg_attr(optimised, inline(always))]
    fn msub_in_place(self, b: Self, c: Self) -> Self {
        c.msub(self, b)
    }

    /// AArch64 takes one load.
    #[cfg_attr(optimised, inline(always))]
    fn two_constants(values: [f64; 2]) -> [Self; 2] {
        [Self::constant(values[0]), Self::constant(values[1])]
    }
}

/// A register that is used for one number.
pub trait OneLane: Lanes {
    fn value(self) -> Self::Float;

    /// Puts an operand in the register, behind a barrier.
    #[inline(always)]
    fn operand(value: Self::Float) -> Self {
        Self::splat(value).barrier()
    }
}

/// One number that can be rounded to a narrower format.
pub trait Narrowing: OneLane {
    type Narrow: Float;

    /// Rounds in the caller's mode.
    fn narrow(self) -> Self::Narrow;
}

/// One binary64 number in which the root of a vector's sum is taken, for either format.
pub trait Rooting: Narrowing<Float = f64, Narrow = f32> + MulAdd {}

impl<V: Narrowing<Float = f64, Narrow = f32> + MulAdd> Rooting for V {}

/// One number in which the narrower format's `hypot` is computed.
pub trait Widening: Narrowing + MulAdd {
    fn widen(narrow: Self::Narrow) -> Self;
    /// Compares two numbers that are not negative. A NaN gives false, and raises no flag.
    fn is_below(self, other: Self) -> bool;

    /// A barrier for an integer. x86 uses it to keep a shift that the compiler would turn into
    /// longer code.
    #[inline(always)]
    fn word_barrier(word: u32) -> u32 {
        word
    }
}

/// A register whose lanes can all be converted to a format of over twice the precision, and back.
#[allow(dead_code, reason = "only WebAssembly has a use for it")]
pub trait Promoting: Lanes {
    type Wide: Lanes;

    fn promote(self) -> Self::Wide;
    fn demote(wide: Self::Wide) -> Self;
}

/// Operations on the encodings as signed integers. Magnitudes order as their encodings do, and
/// nothing here raises a flag. The compiler may compare a magnitude with zero as a number, which
/// flush-to-zero changes. A barrier on the magnitude prevents that.
pub trait Encodings: Lanes {
    fn xor(self, other: Self) -> Self;
    /// The lanes in which `self > other`.
    fn cmp_gt(self, other: Self) -> Mask<Self>;
    /// Whether `self & other` has any bit set.
    fn test_bits(self, other: Self) -> bool;

    /// The instruction behind [`Mask::any`].
    #[cfg_attr(optimised, inline(always))]
    fn any(mask: Mask<Self>) -> bool {
        mask.lanes().test_bits(mask.lanes())
    }

    /// The instruction behind [`Mask::is_full`].
    #[cfg_attr(optimised, inline(always))]
    fn is_full(mask: Mask<Self>) -> bool {
        !Mask::all().and_not(mask).any()
    }

    /// The instruction behind [`Mask::select`].
    #[cfg_attr(optimised, inline(always))]
    fn select(mask: Mask<Self>, chosen: Self, otherwise: Self) -> Self {
        mask.keep(chosen).or(mask.clear(otherwise))
    }

    #[cfg_attr(optimised, inline(always))]
    fn larger(self, other: Self) -> Self {
        self.cmp_gt(other).select(self, other)
    }

    #[cfg_attr(optimised, inline(always))]
    fn smaller(self, other: Self) -> Self {
        self.cmp_gt(other).select(other, self)
    }

    /// A cheaper `larger`, for a `floor` that is zero or a power of two. A lane that is clamped may
    /// get any low 48 bits.
    #[cfg_attr(optimised, inline(always))]
    fn at_least(self, floor: Self) -> Self {
        self.larger(floor)
    }

    /// A cheaper `larger`, for magnitudes. It may take the larger of each 16 or 32 bits by
    /// themselves, which gives a magnitude in the same binade as the larger, and no less.
    #[cfg_attr(optimised, inline(always))]
    fn larger_exponent(self, other: Self) -> Self {
        self.larger(other)
    }

    /// Returns zero in the lanes where the magnitude `other` is zero, and `self` in the rest.
    #[cfg_attr(optimised, inline(always))]
    fn zero_if_zero(self, other: Self) -> Self {
        other.cmp_gt(Self::constant(0.0)).keep(self)
    }

    /// The lanes that are not zero. A quiet NaN raises no flag.
    #[cfg_attr(optimised, inline(always))]
    fn nonzero(self) -> Mask<Self> {
        Mask::all().and_not(self.cmp_eq(Self::constant(0.0)))
    }

    /// The first half of a range test: how far each magnitude's encoding lies above `start`, in a
    /// form that only `all_below` reads. With `admits_zeros`, a zero has the distance zero. The
    /// distances of several operands can be ORed together, so that one comparison tests them all.
    #[cfg_attr(optimised, inline(always))]
    fn distance_above(self, start: Self, admits_zeros: bool) -> Self {
        let distance = self.sub_bits(start);
        if admits_zeros { self.nonzero().keep(distance) } else { distance }
    }

    /// Whether every distance is below `bound`, a power of two. A distance is too large, or
    /// negative, just if it has a bit set from the bound's up to the one below the sign.
    #[cfg_attr(optimised, inline(always))]
    fn all_below(self, bound: Bits<Self>, _admits_zeros: bool) -> bool {
        !self.test_bits(Self::from_bits(Self::Float::sign_bit() - bound))
    }
}

/// A register with an instruction that looks up an estimate of 1/√x.
pub trait RootTable: Lanes {
    /// The greatest relative error that the CPU's makers allow the estimate.
    const TABLE_ERROR: f64;
    fn reciprocal_root(self) -> Self;
}
