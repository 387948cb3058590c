//! The rest of the C library's family: other names, the complex modulus, and the wide formats.
//!
//! The system's headers declare these. The compiler merges those that come out the same.

use super::errno::Errno;
use crate::arch::Native;

/// Passed as a `_Complex` is, on the targets that export a function of one.
#[repr(C)]
#[allow(dead_code, reason = "the other targets have no use for it")]
struct Complex<T> {
    re: T,
    im: T,
}

macro_rules! family {
    ($type:ty, $hypot:expr; of two: $($name:ident)*; of a complex: $($modulus:ident)*) => {
        $(
            #[unsafe(no_mangle)]
            #[allow(improper_ctypes_definitions, reason = "binary128 travels in a vector register")]
            extern "C" fn $name(x: $type, y: $type) -> $type {
                $hypot(x, y)
            }
        )*
        $(
            #[unsafe(no_mangle)]
            #[allow(improper_ctypes_definitions, reason = "binary128 travels in a vector register")]
            extern "C" fn $modulus(z: Complex<$type>) -> $type {
                $hypot(z.re, z.im)
            }
        )*
    };
}

family!(f32, f32::correct_hypot::<Errno>; of two: hypotf32 __hypotf_finite; of a complex:);
family!(f64, f64::correct_hypot::<Errno>; of two: hypotf64 hypotf32x __hypot_finite; of a complex:);

// Rust knows how each target passes a number, but not a complex one. These pass it as a struct of
// two. Others need not, and s390x does not, so there the names stay with libm.
cfg_select! {
    any(
        target_arch = "aarch64",
        target_arch = "arm",
        target_arch = "riscv32",
        target_arch = "riscv64",
        target_arch = "x86",
        target_arch = "x86_64",
        all(target_arch = "powerpc64", target_endian = "little"),
    ) => {
        family!(f32, f32::correct_hypot::<Errno>; of two: ; of a complex: cabsf cabsf32);
        family!(f64, f64::correct_hypot::<Errno>; of two: ; of a complex: cabs cabsf64 cabsf32x);
    }
    _ => {}
}

/// Defines `Quad`, a type that the ABI passes as it passes binary128, and its function.
#[allow(unused_macros, reason = "32-bit Arm has no binary128")]
macro_rules! binary128 {
    ($carrier:ty) => {
        #[repr(transparent)]
        struct Quad($carrier);

        #[inline(never)]
        #[allow(
            improper_ctypes_definitions,
            reason = "it may travel in a vector register"
        )]
        extern "C" fn quad_hypot(x: Quad, y: Quad) -> Quad {
            use core::mem::transmute;
            type Environment = <f64 as Native>::Environment;
            let hypot = crate::env::exact_hypot::<crate::format::Binary128, Environment, Errno>;
            // SAFETY: both types are 128 bits of any pattern.
            unsafe {
                transmute::<u128, Quad>(hypot(
                    transmute::<Quad, u128>(x),
                    transmute::<Quad, u128>(y),
                ))
            }
        }
    };
}

cfg_select! {
    // Miri runs no assembly, and no C that could call these.
    miri => {}
    all(target_arch = "x86_64", target_feature = "sse2", target_os = "linux") => {
        binary128!(core::arch::x86_64::__m128i);
        family!(Quad, quad_hypot; of two: hypotf128 __hypotf128_finite; of a complex: cabsf128);

        /// Rust has no `long double`. Two of them, or one complex, lie above the return address,
        /// and the result goes on the x87 stack.
        macro_rules! x87_adapters {
            ($($name:ident)*) => {$(
                // SAFETY: it keeps the stack aligned for the call, and restores it.
                #[unsafe(naked)]
                #[unsafe(no_mangle)]
                extern "C" fn $name() {
                    core::arch::naked_asm!(
                        ".cfi_startproc",
                        "endbr64",
                        "lea rdi, [rsp + 8]",
                        "sub rsp, 24",
                        ".cfi_def_cfa_offset 32",
                        "call {hypot}",
                        "mov [rsp], rax",
                        "mov [rsp + 8], dx",
                        "fld tbyte ptr [rsp]",
                        "add rsp, 24",
                        ".cfi_def_cfa_offset 8",
                        "ret",
                        ".cfi_endproc",
                        hypot = sym crate::arch::x86_64::x87::hypot::<Errno>,
                    )
                }
            )*};
        }
        x87_adapters!(hypotl hypotf64x __hypotl_finite cabsl cabsf64x);
    }
    all(target_arch = "aarch64", target_feature = "neon", target_endian = "little", target_os = "linux") => {
        binary128!(core::arch::aarch64::uint8x16_t);
        // A complex comes in the registers of two operands. Rust would pass `Complex` in memory.
        family!(Quad, quad_hypot;
            of two: hypotl hypotf64x hypotf128 __hypotl_finite cabsl cabsf64x cabsf128; of a complex:);
    }
    target_arch = "riscv32" => {
        binary128!([u64; 2]);
        family!(Quad, quad_hypot;
            of two: hypotl hypotf64x hypotf128 __hypotl_finite; of a complex: cabsl cabsf64x cabsf128);
    }
    target_arch = "arm" => {
        family!(f64, f64::correct_hypot::<Errno>; of two: hypotl __hypotl_finite; of a complex: cabsl);
    }
    _ => {}
}
