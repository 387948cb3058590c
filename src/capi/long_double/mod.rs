//! `long double` and `_Float128`, which Rust has no type for: how each target passes them.
#![allow(dead_code, unused_macros, reason = "some targets have neither")]

use crate::exact::{Rounding, long_root};
use crate::overflow::{Errno, OnOverflow};

/// Raises no false inexact.
#[inline(always)]
fn long_hypot<F: crate::num::Format<Word = u128>, E: crate::hw::Environment>(
    x: u128,
    y: u128,
    rounding: impl FnOnce() -> Rounding,
) -> u128 {
    crate::steps::deliver::<_, E>(long_root::hypot::<F>(x, y, rounding, E::TININESS), Errno::REPORT)
}

/// Defines `Quad`, a type that the ABI passes as it passes binary128, and its function.
macro_rules! binary128 {
    ($carrier:ty) => {
        #[derive(Clone, Copy)]
        #[repr(transparent)]
        struct Quad($carrier);

        #[inline(never)]
        #[allow(improper_ctypes_definitions, reason = "it may travel in a vector register")]
        extern "C" fn quad_hypot(x: Quad, y: Quad) -> Quad {
            use crate::hw::{Environment, cast};
            type Fpu = crate::dispatch::EnvironmentOf<f64>;
            let hypot = |x: u128, y: u128| -> u128 {
                crate::capi::long_double::long_hypot::<crate::num::Binary128, Fpu>(
                    x,
                    y,
                    Fpu::rounding,
                )
            };
            // SAFETY: both types are 128 bits of any pattern.
            unsafe { cast(hypot(cast(x), cast(y))) }
        }
    };
}

cfg_select! {
    x87 => {
        mod x87;
    }
    all(cpu = "powerpc", feature = "libm-names") => {
        mod powerpc;
    }
    all(cpu = "aarch64", target_os = "linux") => {
        binary128!(core::arch::aarch64::uint8x16_t);
        names!(Quad, quad_hypot; own: cr_hypotl);
        // A complex comes in the registers of two operands. Rust would pass `Complex` in memory.
        names!(Quad, quad_hypot; of two: hypotl hypotf64x hypotf128 __hypotl_finite cabsl cabsf64x cabsf128);
    }
    any(target_arch = "riscv32", target_arch = "riscv64", target_arch = "s390x", target_arch = "wasm32") => {
        #[cfg(target_arch = "wasm32")]
        binary128!(u128);
        #[cfg(not(target_arch = "wasm32"))]
        binary128!([u64; 2]);
        names!(Quad, quad_hypot; own: cr_hypotl);
        names!(Quad, quad_hypot; of two: hypotl hypotf64x hypotf128 __hypotl_finite);
        names!(Quad, quad_hypot; of a complex: cabsl cabsf64x cabsf128);
    }
    target_arch = "arm" => {
        names!(f64, <<f64 as crate::dispatch::Dispatch>::Call as crate::steps::Step<_>>::strict_hypot::<Errno>; own: cr_hypotl);
        names!(f64, super::pair::with_errno; of two: hypotl __hypotl_finite);
        names!(f64, super::pair::with_errno; of a complex: cabsl);
    }
    _ => {}
}
