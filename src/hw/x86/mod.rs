//! x86 of 32 or 64 bits: SSE2 everywhere, and the rest where `cpuid` finds it.

/// Defines the function `barrier` for a SIMD register, whose `asm!` must be compiled with that
/// register's features.
macro_rules! barrier_function {
    ($features:literal, $class:ident, $raw:ty) => {
        #[inline]
        #[target_feature(enable = $features)]
        fn barrier(mut register: $raw) -> $raw {
            hide!($class, "/* {} */", register);
            register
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
pub(super) use core::arch::x86 as arch;
#[cfg(target_arch = "x86_64")]
pub(super) use core::arch::x86_64 as arch;

pub use avx2::{F32x8, F64x4};
pub use avx512::{F32x16, F64x8};
pub use control::*;
pub use cpuid::{HIGHEST, Level, detect};
pub use sse2::F64x2;
pub use vex::Vex;
