//! The two operations that the paper uses and `core` lacks. Neither may come from libm.

use crate::env::Environment;
use crate::exact::{self, Rounded};
use crate::format::Float;

/// A square root and a fused multiply-add, each rounded once. The per-CPU modules implement it.
pub trait Unit<F> {
    fn sqrt(x: F) -> F;
    /// `a·b + c`
    fn fma(a: F, b: F, c: F) -> F;
}

/// [`Unit::fma`] in integers, in the caller's environment.
#[inline(never)]
pub fn software_fma<F: Float, E: Environment>(a: F, b: F, c: F) -> F {
    let is_finite = |value: F| -> bool { F::magnitude(value.to_bits()) < F::infinity() };
    if !is_finite(a) || !is_finite(b) || a == F::constant(0.0) || b == F::constant(0.0) {
        // The product is exact.
        return a * b + c;
    }
    if !is_finite(c) {
        return c;
    }
    let Rounded { bits, status } = exact::fma::<F>(
        a.to_bits(),
        b.to_bits(),
        c.to_bits(),
        E::rounding(),
        E::TININESS,
    );
    E::raise(status);
    F::from_bits(bits)
}
