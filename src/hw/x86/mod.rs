//! x86 of 32 or 64 bits: SSE2 everywhere, and the rest where `cpuid` finds it.

/// Defines `barrier` and `outlined`, which must be compiled with a vector's target features.
macro_rules! featured_functions {
    ($features:literal, $class:ident, $raw:ty) => {
        #[inline]
        #[target_feature(enable = $features)]
        fn barrier(mut register: $raw) -> $raw {
            hide!($class, "/* {} */", register);
            register
        }

        #[inline]
        #[target_feature(enable = $features)]
        fn outlined<V, O: Operation<V>>(x: V, y: V) -> V {
            /// The C convention keeps the operands in registers, if the caller has the features too.
            #[inline(never)]
            #[target_feature(enable = $features)]
            extern "C" fn apply<V, O: Operation<V>>(x: V, y: V) -> V {
                O::apply(x, y)
            }
            apply::<V, O>(x, y)
        }
    };
}

/// The row of [`crate::hw::Simd::outlined`].
macro_rules! outlined {
    () => {
        #[cfg_attr(hypot_optimised, inline(always))]
        fn outlined<O: Operation<Self>>(self, other: Self) -> Self {
            // SAFETY: the CPU has the features of this register.
            unsafe { outlined::<Self, O>(self, other) }
        }
    };
}

mod avx2;
mod avx512;
mod control;
mod cpuid;
mod sse2;
mod vex;

#[cfg(target_arch = "x86")]
use core::arch::x86 as arch;
#[cfg(target_arch = "x86_64")]
use core::arch::x86_64 as arch;

pub use avx2::{F32x8, F64x4};
pub use avx512::{F32x16, F64x8};
pub use control::*;
pub use cpuid::{Level, detect};
pub use vex::Vex;
