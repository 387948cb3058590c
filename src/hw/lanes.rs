//! What the layers above ask of a register of one or more floats.

use super::Environment;
use crate::num::{Float, Format};

pub type Bits<V> = <<V as Lanes>::Float as Format>::Word;

/// Arithmetic rounds once, in the caller's mode. A mask is a register whose lanes are all ones or
/// all zeros.
pub trait Lanes: Copy {
    type Float: Float;
    type Environment: Environment;

    fn splat(value: Self::Float) -> Self;
    /// Returns `self` through an empty `asm!`, which the compiler cannot see through, drop or hoist.
    fn barrier(self) -> Self;

    fn add(self, other: Self) -> Self;
    fn sub(self, other: Self) -> Self;
    fn mul(self, other: Self) -> Self;
    fn div(self, other: Self) -> Self;
    fn sqrt(self) -> Self;
    /// No NaN may come here, nor to `min`.
    fn max(self, other: Self) -> Self;
    fn min(self, other: Self) -> Self;
    /// A mask.
    fn cmp_eq(self, other: Self) -> Self;
    fn all_equal(self, other: Self) -> bool;

    fn and(self, other: Self) -> Self;
    /// `self & !other`
    fn and_not(self, other: Self) -> Self;
    fn or(self, other: Self) -> Self;
    /// Integer addition and subtraction of the encodings.
    fn add_bits(self, other: Self) -> Self;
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
        self.and_not(Self::from_bits(Self::Float::sign_bit()))
    }
}

/// Fma multiply-adds.
pub trait Fma: Lanes {
    /// `self + a·b`
    fn fma(self, a: Self, b: Self) -> Self;
    /// `self − a·b`
    fn fnma(self, a: Self, b: Self) -> Self;

    /// `c − self·b`. Spares a copy where `c` is needed later and `self` is not.
    #[cfg_attr(hypot_optimised, inline(always))]
    fn fnma_in_place(self, b: Self, c: Self) -> Self {
        c.fnma(self, b)
    }
}

/// A test of magnitude, which raises no flag for a quiet NaN. Each register keeps distances in the
/// form that suits it.
pub trait Magnitudes: Lanes {
    /// How far each magnitude's encoding lies above `start`. A zero gives zero if `zeros` says so.
    fn distance_above(self, start: Self, zeros: bool) -> Self;
    /// Whether each distance is below `bound`, a power of two. `zeros` is as it was for them.
    fn all_below(self, bound: Bits<Self>, zeros: bool) -> bool;
}

/// A register used for one number.
pub trait OneLane: Lanes {
    fn value(self) -> Self::Float;

    /// An operand, behind a barrier.
    #[inline(always)]
    fn load(value: Self::Float) -> Self {
        Self::splat(value).barrier()
    }
}

/// One number, and conversions from and to a narrower format.
pub trait Widening: OneLane {
    type Narrow: Float;

    fn widen(narrow: Self::Narrow) -> Self;
    /// `self + a²`, where the square is exact.
    fn plus_square(self, a: Self) -> Self;
    /// For numbers without a sign. False for a NaN, which raises no flag.
    fn is_below(self, other: Self) -> bool;
    /// Rounds in the caller's mode.
    fn narrow(self) -> Self::Narrow;

    /// A barrier for a word, on a CPU where keeping a shift as written shortens the code.
    #[inline(always)]
    fn word_barrier(word: u32) -> u32 {
        word
    }
}

/// A register whose numbers can be converted to a format of over twice the precision.
#[allow(dead_code, reason = "only WebAssembly has a use for it")]
pub trait Promoting: Lanes {
    type Wide: Lanes;

    fn promote(self) -> Self::Wide;
    fn demote(wide: Self::Wide) -> Self;
}

/// Encodings as signed integers. Nothing here raises a flag.
pub trait Encodings: Lanes {
    fn xor(self, other: Self) -> Self;
    /// The mask of `self > other`.
    fn cmp_gt(self, other: Self) -> Self;
    /// Whether `self & other` has a bit set.
    fn test_bits(self, other: Self) -> bool;

    /// Whether a mask has a lane set.
    #[cfg_attr(hypot_optimised, inline(always))]
    fn any(self) -> bool {
        self.test_bits(self)
    }

    /// `chosen` in the lanes of this mask, and `otherwise` in the rest.
    #[cfg_attr(hypot_optimised, inline(always))]
    fn select(self, chosen: Self, otherwise: Self) -> Self {
        chosen.and(self).or(otherwise.and_not(self))
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    fn larger(self, other: Self) -> Self {
        self.cmp_gt(other).select(self, other)
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    fn smaller(self, other: Self) -> Self {
        self.cmp_gt(other).select(other, self)
    }

    /// As `larger`, for a `floor` that is a power of two. Where that is chosen, its low bits may be any.
    #[cfg_attr(hypot_optimised, inline(always))]
    fn at_least(self, floor: Self) -> Self {
        self.larger(floor)
    }

    /// As `larger`, for magnitudes. Only the exponent of the result is sure.
    #[cfg_attr(hypot_optimised, inline(always))]
    fn larger_exponent(self, other: Self) -> Self {
        self.larger(other)
    }

    /// `self`, but zero where the magnitude `other` is.
    #[cfg_attr(hypot_optimised, inline(always))]
    fn zero_if_zero(self, other: Self) -> Self {
        self.and(other.cmp_gt(Self::constant(0.0)))
    }
}

/// A register of several numbers. Pointers need no alignment.
pub trait Simd: Encodings {
    const LANES: usize = size_of::<Self>() / size_of::<Self::Float>();

    /// The mask of the lanes that are not zero. A quiet NaN raises no flag.
    fn nonzero(self) -> Self;

    unsafe fn load_halves(first: *const Self::Float, second: *const Self::Float) -> Self;
    unsafe fn store_halves(self, first: *mut Self::Float, second: *mut Self::Float);
    /// Reads `LANES` numbers at each pointer, and returns the even ones and the odd ones.
    unsafe fn load_interleaved(
        first: *const Self::Float,
        second: *const Self::Float,
    ) -> (Self, Self);
    /// Calls the operation out of line, so that the caller needs no stack frame.
    fn outlined<O: Operation<Self>>(self, other: Self) -> Self;

    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn load(source: *const Self::Float) -> Self {
        // SAFETY: the caller vouches for `LANES` numbers, and any bits make a register.
        unsafe { source.cast::<Self>().read_unaligned() }
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn store(self, target: *mut Self::Float) {
        // SAFETY: the caller vouches for `LANES` numbers.
        unsafe { target.cast::<Self>().write_unaligned(self) }
    }

    /// The lane counts modulo `LANES`, here and in `set_lane`.
    #[cfg_attr(hypot_optimised, inline(always))]
    fn lane(self, lane: usize) -> Self::Float {
        // SAFETY: a register is `LANES` numbers.
        unsafe {
            *(&raw const self)
                .cast::<Self::Float>()
                .add(lane % Self::LANES)
        }
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    fn set_lane(&mut self, lane: usize, value: Self::Float) {
        // SAFETY: as in `lane`.
        unsafe {
            *(&raw mut *self)
                .cast::<Self::Float>()
                .add(lane % Self::LANES) = value
        }
    }
}

/// A register in which to sum squares.
pub trait Summing: Simd<Float = f64> + Fma {
    /// Swaps each lane with the one at this distance, a power of two below `LANES`.
    fn swap_lanes(self, distance: usize) -> Self;
    /// Reads `LANES` numbers.
    unsafe fn load_binary32(source: *const f32) -> Self;
}

/// A register that reads and writes `LANES` encodings of 16 bits.
pub trait Packing: Simd<Float = f32> + Fma {
    unsafe fn load_binary16(source: *const u16) -> Self;
    /// Rounds in the caller's mode, and raises flags.
    unsafe fn store_binary16(self, target: *mut u16);
    /// Each lane shifted by 16 bits.
    fn shl16(self) -> Self;
    fn shr16(self) -> Self;
}

impl<V: Simd> Magnitudes for V {
    #[cfg_attr(hypot_optimised, inline(always))]
    fn distance_above(self, start: Self, zeros: bool) -> Self {
        let distance = self.sub_bits(start);
        if zeros {
            self.nonzero().and(distance)
        } else {
            distance
        }
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    fn all_below(self, bound: Bits<Self>, _: bool) -> bool {
        !self.test_bits(Self::from_bits(Self::Float::sign_bit() - bound))
    }
}

/// A function that [`Simd::outlined`] compiles with the register's target features.
pub trait Operation<V> {
    fn apply(x: V, y: V) -> V;
}

/// A register with a table of 1/√x.
pub trait RootTable: Lanes {
    /// The most relative error that the CPU's makers allow it.
    const TABLE_ERROR: f64;
    fn reciprocal_root(self) -> Self;
}
