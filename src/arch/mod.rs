//! What differs between CPUs: registers, the floating-point environment, and the choice of path.

#[macro_use]
#[allow(unused_macros, reason = "each CPU takes those that suit it")]
mod macros;

cfg_select! {
    // Miri runs no assembly.
    miri => {
        mod integer;
    }
    all(target_arch = "x86_64", target_feature = "sse2") => {
        pub mod x86_64;
    }
    all(target_arch = "aarch64", target_feature = "neon", target_endian = "little") => {
        #[macro_use]
        mod arm_fpu;
        mod aarch64;
    }
    hypot_cortex_m_fpu => {
        #[macro_use]
        mod arm_fpu;
        mod cortex_m;
        #[cfg(not(hypot_cortex_m_fp64))]
        mod integer;
    }
    _ => {
        mod integer;
    }
}

use crate::array::{self, Operands};
use crate::env::{self, Environment, OnOverflow};
use crate::exact::Root;
use crate::paper::{Constants, Variant};

/// A format as this CPU computes it.
pub trait Native: Constants<Word: Root> {
    type Environment: Environment;
    /// Whether `correct_hypot` may raise inexact for an exact result.
    const OVERSTATES_INEXACT: bool = true;

    fn correct_hypot<O: OnOverflow>(x: Self, y: Self) -> Self;

    /// As `correct_hypot`, but raises inexact only for an inexact result. Nearly every program has the
    /// flag up already, and one that has not will have after its first inexact result.
    #[inline(always)]
    fn strict_hypot<O: OnOverflow>(x: Self, y: Self) -> Self {
        if !Self::OVERSTATES_INEXACT || Self::Environment::inexact_is_harmless() {
            Self::correct_hypot::<O>(x, y)
        } else {
            exact::<Self, O>(x, y)
        }
    }

    /// One of the paper's algorithms.
    fn variant<V: Variant>(x: Self, y: Self) -> Self;

    /// # Safety
    /// As for [`array::one_by_one`].
    #[inline(always)]
    unsafe fn array(operands: impl Operands<Self>, out: *mut Self, count: usize) {
        // SAFETY: the requirements are the same.
        unsafe { array::one_by_one(operands, out, count) }
    }
}

/// The exact path, out of line so that its callers need no stack frame.
#[cold]
#[inline(never)]
pub fn exact<F: Native, O: OnOverflow>(x: F, y: F) -> F {
    F::from_bits(env::exact_hypot::<F, F::Environment, O>(
        x.to_bits(),
        y.to_bits(),
    ))
}
