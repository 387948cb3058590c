//! Software for the instructions that a CPU lacks. It must not call libm, which firmware may not
//! have.

use super::scalar::ScalarInstructions;
use super::{Environment, Lanes, MulAdd, Saving, Scalar};
use crate::exact::{self, IntegerRoot, Rounded, Rounding, Status, Tininess};
use crate::num::Primitive;

/// No FPU for the format: results round to nearest, and there are no flags.
#[derive(Clone, Copy)]
pub struct NoFpu;

/// An FPU that has no rounding modes and no flags.
pub trait WithoutEnvironment {}

impl WithoutEnvironment for NoFpu {}

impl<U: WithoutEnvironment> Environment for U {
    const TININESS: Tininess = Tininess::BeforeRounding;
    const HAS_FLAGS: bool = false;

    #[inline(always)]
    fn rounding() -> Rounding {
        Rounding::Nearest
    }

    #[inline(always)]
    fn raise(_: Status) {}

    #[inline(always)]
    fn inexact_is_harmless() -> bool {
        true
    }
}

impl<U: WithoutEnvironment> Saving for U {
    type Saved = ();

    #[inline(always)]
    fn save() {}

    #[inline(always)]
    fn restore<T>((): (), _: &mut T) {}
}

impl<F: Primitive<Word: IntegerRoot>> ScalarInstructions for Scalar<F, NoFpu> {
    /// There is no flag to protect.
    #[inline(always)]
    fn barrier(self) -> Self {
        self
    }

    #[inline(never)]
    fn square_root(self) -> Self {
        Self::from_bits(exact::sqrt::<F>(self.0.to_bits()))
    }
}

/// An FPU without FMA.
pub trait LacksFma {}

impl LacksFma for NoFpu {}

impl<F, U: LacksFma> MulAdd for Scalar<F, U>
where
    Self: Lanes,
{
    unfused!();
}

/// `a·b + c`, rounded once, for the paper's fused algorithms.
#[inline(never)]
pub fn fma<F: Primitive, E: Environment>(a: F, b: F, c: F) -> F {
    let is_finite = |value: F| -> bool { F::magnitude(value.to_bits()) < F::infinity_bits() };
    if !is_finite(a) || !is_finite(b) || a == F::constant(0.0) || b == F::constant(0.0) {
        // The product is exact.
        return a * b + c;
    }
    if !is_finite(c) {
        return c;
    }
    let [a, b, c] = [a.to_bits(), b.to_bits(), c.to_bits()];
    let Rounded { bits, status } = exact::fma::<F>(a, b, c, E::rounding(), E::TININESS);
    E::raise(status);
    F::from_bits(bits)
}
