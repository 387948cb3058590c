//! Formats that the CPU has no floating-point unit for, and CPUs without a module of their own.
//! The exact path is all there is. It rounds to nearest and raises no flag.

use super::Native;
use crate::env::{self, Barrier, Environment, OnOverflow};
use crate::exact::sqrt::sqrt;
use crate::exact::{Root, Rounding, Status, Tininess};
use crate::format::Float;
use crate::paper::unit::{Unit, software_fma};
use crate::paper::{self, Variant};

pub struct NoFpu;

impl Environment for NoFpu {
    const TININESS: Tininess = Tininess::BeforeRounding;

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

impl<F: Float<Word: Root>> Unit<F> for NoFpu {
    #[inline(never)]
    fn sqrt(x: F) -> F {
        F::from_bits(sqrt::<F>(x.to_bits()))
    }

    #[inline(always)]
    fn fma(a: F, b: F, c: F) -> F {
        software_fma::<F, Self>(a, b, c)
    }
}

/// One copy serves every entry point. It is [`super::exact`], but not marked cold.
#[inline(never)]
fn hypot<F: Float<Word: Root>, O: OnOverflow>(x: F, y: F) -> F {
    F::from_bits(env::exact_hypot::<F, NoFpu, O>(x.to_bits(), y.to_bits()))
}

macro_rules! native {
    ($float:ty) => {
        impl Barrier for $float {
            /// There is no flag to protect.
            #[inline(always)]
            fn barrier(self) -> Self {
                self
            }
        }

        impl Native for $float {
            type Environment = NoFpu;

            #[inline(always)]
            fn correct_hypot<O: OnOverflow>(x: Self, y: Self) -> Self {
                hypot::<Self, O>(x, y)
            }

            #[inline(always)]
            fn variant<V: Variant>(x: Self, y: Self) -> Self {
                paper::hypot::<V, Self, NoFpu, NoFpu>(x, y)
            }
        }
    };
}

#[cfg(any(miri, not(hypot_cortex_m_fpu)))]
native!(f32);
native!(f64);
