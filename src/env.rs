//! The caller's floating-point environment: rounding mode in, exception flags out.
//!
//! The compiler assumes the default environment. It would fold an operation, drop one whose only
//! effect is a flag, or move one ahead of the test that makes it safe. Every such operation in this
//! crate therefore takes its operands through a [`Barrier`].

use crate::exact::{self, InIntegers, Root, Rounded, Rounding, Status, Tininess};
use crate::format::{Float, Format};

pub trait Barrier: Copy {
    /// Returns `self` through an empty `asm!`, which the compiler cannot see through, drop or hoist.
    fn barrier(self) -> Self;
}

/// The environment that governs a format. The per-CPU modules implement it.
pub trait Environment {
    const TININESS: Tininess;
    fn rounding() -> Rounding;
    fn raise(status: Status);
    /// Whether raising inexact now would change nothing that the caller can see.
    fn inexact_is_harmless() -> bool;
}

/// Raises flags by arithmetic, so that an enabled trap fires too.
#[inline(always)]
pub fn raise_by_squaring(status: Status) {
    const SIGNALLING_NAN: f32 = f32::from_bits(f32::INFINITY.to_bits() + 1);
    let operand = match status {
        Status::Exact => return,
        Status::Inexact => 1.0 + f32::EPSILON,
        Status::Underflow => f32::MIN_POSITIVE,
        Status::Overflow => f32::MAX,
        Status::Invalid => SIGNALLING_NAN,
    };
    let operand = operand.barrier();
    (operand * operand).barrier();
}

/// What an entry point does on overflow, besides raising the flag.
pub trait OnOverflow {
    fn report();
}

/// Leaves `errno` alone.
pub struct FlagOnly;

impl OnOverflow for FlagOnly {
    #[inline(always)]
    fn report() {}
}

/// The exact path in the caller's environment.
#[inline(always)]
pub fn exact_hypot<F: Format<Word: Root>, E: Environment, O: OnOverflow>(
    x: F::Word,
    y: F::Word,
) -> F::Word {
    deliver::<_, E, O>(exact::hypot::<F, InIntegers>(
        x,
        y,
        E::rounding(),
        E::TININESS,
    ))
}

/// Signals the exception of a result, and returns its encoding.
#[inline(always)]
pub fn deliver<W, E: Environment, O: OnOverflow>(Rounded { bits, status }: Rounded<W>) -> W {
    if status == Status::Overflow {
        O::report();
    }
    E::raise(status);
    bits
}

/// What every function here returns if an operand is an infinity or a NaN.
#[inline(never)]
pub fn non_finite_hypot<F: Float, E: Environment>(x: F, y: F) -> F {
    let (x, y) = (F::magnitude(x.to_bits()), F::magnitude(y.to_bits()));
    let Rounded { bits, status } = exact::non_finite::<F>(x.max(y), x.min(y));
    E::raise(status);
    F::from_bits(bits)
}
