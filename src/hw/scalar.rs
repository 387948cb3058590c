//! One number, in the compiler's own arithmetic.

use super::*;
use crate::num::{Primitive, Word};
use core::hint::select_unpredictable;
use core::marker::PhantomData;

/// A number in the floating-point unit (FPU) `U`.
#[derive(Clone, Copy)]
pub struct Scalar<F, U>(pub F, PhantomData<U>);

/// What a CPU must add to the compiler's arithmetic, since stable `core` does not offer it.
pub trait ScalarInstructions: Copy {
    fn barrier(self) -> Self;
    fn square_root(self) -> Self;
}

macro_rules! expressions {
    ($($name:ident($a:ident, $b:ident) => $result:expr $(, then $after:path)?;)*) => {$(
        #[inline(always)]
        fn $name(self, other: Self) -> Self {
            let ($a, $b) = (self.0, other.0);
            $($after)?(Self::splat($result))
        }
    )*};
}

impl<F: Primitive, U: Environment + Copy> Lanes for Scalar<F, U>
where
    Self: ScalarInstructions,
{
    type Float = F;
    type Environment = U;

    // The barriers keep a vectoriser from pairing operations. On x86 it would compute on the junk
    // in a register's other lane, and so raise false flags.
    expressions! {
        add(a, b) => a + b, then Lanes::barrier;
        sub(a, b) => a - b, then Lanes::barrier;
        mul(a, b) => a * b, then Lanes::barrier;
        div(a, b) => a / b, then Lanes::barrier;
        max(a, b) => if a > b { a } else { b };
        min(a, b) => if a < b { a } else { b };
        and(a, b) => F::from_bits(a.to_bits() & b.to_bits());
        and_not(a, b) => F::from_bits(a.to_bits() & !b.to_bits());
        or(a, b) => F::from_bits(a.to_bits() | b.to_bits());
        add_bits(a, b) => F::from_bits(a.to_bits().wrapping_add(b.to_bits()));
        sub_bits(a, b) => F::from_bits(a.to_bits().wrapping_sub(b.to_bits()));
    }

    #[inline(always)]
    fn splat(value: F) -> Self {
        Self(value, PhantomData)
    }

    #[inline(always)]
    fn barrier(self) -> Self {
        ScalarInstructions::barrier(self)
    }

    #[inline(always)]
    fn sqrt(self) -> Self {
        self.square_root()
    }

    #[inline(always)]
    #[expect(clippy::double_comparisons, reason = "on x86, `==` costs a second branch for NaNs")]
    fn all_equal(self, other: Self) -> bool {
        if cfg!(cpu = "x86") { !(self.0 < other.0 || self.0 > other.0) } else { self.0 == other.0 }
    }

    #[inline(always)]
    fn cmp_eq(self, other: Self) -> Mask<Self> {
        Mask::from_lanes(Self::from_bits(F::Word::ZERO.wrapping_sub((self.0 == other.0).into())))
    }

    #[inline(always)]
    fn halve_bits(self) -> Self {
        Self::from_bits(self.0.to_bits() >> 1)
    }
}

impl<F: Primitive, U> OneLane for Scalar<F, U>
where
    Self: Lanes<Float = F>,
{
    #[inline(always)]
    fn value(self) -> F {
        self.0
    }
}

/// AArch64 finds a zero in fewer instructions by a mask. Without a barrier, the compiler would compare it as
/// a number, which flush-to-zero changes.
pub const TESTS_BY_MASK: bool = cfg!(cpu = "aarch64") && usize::BITS == 64;

/// These use conditional moves: their outcome depends on the data, so a branch would mispredict.
impl<F: Primitive, U> Encodings for Scalar<F, U>
where
    Self: Lanes<Float = F>,
{
    expressions! {
        xor(a, b) => F::from_bits(a.to_bits() ^ b.to_bits());
        larger(a, b) => F::from_bits(select_unpredictable(is_greater(a, b), a.to_bits(), b.to_bits()));
        smaller(a, b) => F::from_bits(select_unpredictable(is_greater(a, b), b.to_bits(), a.to_bits()));
        zero_if_zero(a, b) => F::from_bits(select_unpredictable(b.to_bits() == Word::ZERO, b.to_bits(), a.to_bits()));
    }

    #[inline(always)]
    fn cmp_gt(self, other: Self) -> Mask<Self> {
        Mask::from_lanes(Self::from_bits(
            F::Word::ZERO.wrapping_sub(is_greater(self.0, other.0).into()),
        ))
    }

    #[inline(always)]
    fn test_bits(self, other: Self) -> bool {
        self.0.to_bits() & other.0.to_bits() != Word::ZERO
    }

    /// To admit zeros, this doubles the encoding, which in one instruction drops the sign and makes
    /// either zero 0. They are common, and a branch of their own would mispredict.
    #[inline(always)]
    fn distance_above(self, start: Self, admits_zeros: bool) -> Self {
        if !admits_zeros {
            return self.sub_bits(start);
        }
        let doubled = self.0.to_bits() << 1;
        let distance = doubled.wrapping_sub(start.0.to_bits() << 1);
        let tested = if TESTS_BY_MASK { F::magnitude(self.0.to_bits()) } else { doubled };
        Self::from_bits(select_unpredictable(tested == Word::ZERO, tested, distance))
    }

    /// With `admits_zeros`, `bound` may also be zero, and then nothing is below it.
    #[inline(always)]
    fn all_below(self, bound: F::Word, admits_zeros: bool) -> bool {
        if admits_zeros {
            self.0.to_bits() < bound << 1
        } else {
            self.0.to_bits() & (F::sign_bit() - bound) == Word::ZERO
        }
    }
}

#[inline(always)]
fn is_greater<F: Primitive>(a: F, b: F) -> bool {
    a.to_bits().is_greater_signed(b.to_bits())
}

impl<F: Primitive, U> Simd for Scalar<F, U>
where
    Self: Lanes<Float = F>,
{
    outlined!();
}

impl<U: Saving> Summing for Scalar<f64, U>
where
    Self: Rooting<Environment = U>,
{
    type Root = Self;
}

/// An FPU for which a plain `as` between `f32` and `f64` compiles to good code.
pub trait PlainConversions {
    /// Whether `<` leaves the flags alone beside a quiet NaN.
    const COMPARES_QUIETLY: bool = true;
}

impl<U: PlainConversions> Widening for Scalar<f64, U>
where
    Self: MulAdd<Float = f64>,
{
    /// Without the barrier s390x would take `mdebr`, which QEMU 7.2 gets wrong, and so could not be
    /// tested.
    #[inline(always)]
    fn widen(narrow: f32) -> Self {
        Self::operand(narrow.into())
    }

    #[inline(always)]
    fn is_below(self, other: Self) -> bool {
        if U::COMPARES_QUIETLY { self.0 < other.0 } else { self.0.to_bits() < other.0.to_bits() }
    }
}

impl PlainConversions for soft::NoFpu {}

impl<U: PlainConversions> Narrowing for Scalar<f64, U>
where
    Self: Lanes<Float = f64>,
{
    type Narrow = f32;

    #[inline(always)]
    fn narrow(self) -> f32 {
        self.barrier().0 as f32
    }
}
