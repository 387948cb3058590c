//! `long double` and `_Float128`, which Rust has no type for: how each target passes them.

/// Defines `Quad`, a type that the ABI passes as it passes binary128, and its function.
#[allow(unused_macros, reason = "some targets have no binary128")]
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
            use crate::{dispatch::Dispatch, hw::cast, num::Binary128, scalar};
            type Environment = <<f64 as Dispatch>::Call as scalar::Step<f64>>::Environment;
            let hypot = scalar::exact_encoding::<Binary128, Environment, super::errno::Errno>;
            // SAFETY: both types are 128 bits of any pattern.
            unsafe { cast(hypot(cast(x), cast(y))) }
        }
    };
}

cfg_select! {
    hypot_x87 => {
        use crate::hw::x86_64::{Sse, x87_rounding};
        use crate::hw::{Environment, Scalar};
        use crate::kernel::long_root::FromBinary64;
        use crate::num::extended::{Extended, Stored};
        use crate::{exact, scalar};

        binary128!(core::arch::x86_64::__m128i);
        names!(Quad, quad_hypot; of two: hypotf128 __hypotf128_finite);
        names!(Quad, quad_hypot; of a complex: cabsf128);

        /// The result comes back in rax and dx.
        extern "C" fn x87_hypot([x, y]: &[Stored; 2]) -> Stored {
            let result = exact::hypot::<Extended, FromBinary64<Scalar<f64, Sse>>>(x.magnitude(), y.magnitude(), x87_rounding, Sse::TININESS);
            Stored::from_magnitude(scalar::deliver::<_, Sse, super::errno::Errno>(result))
        }

        /// Two operands, or one complex, lie above the return address, and the result goes on the x87 stack.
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
                        hypot = sym x87_hypot,
                    )
                }
            )*};
        }
        x87_adapters!(hypotl hypotf64x __hypotl_finite cabsl cabsf64x);
    }
    all(hypot_cpu = "aarch64", target_os = "linux") => {
        binary128!(core::arch::aarch64::uint8x16_t);
        // A complex comes in the registers of two operands. Rust would pass `Complex` in memory.
        names!(Quad, quad_hypot; of two: hypotl hypotf64x hypotf128 __hypotl_finite cabsl cabsf64x cabsf128);
    }
    target_arch = "riscv32" => {
        binary128!([u64; 2]);
        names!(Quad, quad_hypot; of two: hypotl hypotf64x hypotf128 __hypotl_finite);
        names!(Quad, quad_hypot; of a complex: cabsl cabsf64x cabsf128);
    }
    target_arch = "arm" => {
        names!(f64, super::scalar::with_errno; of two: hypotl __hypotl_finite);
        names!(f64, super::scalar::with_errno; of a complex: cabsl);
    }
    _ => {}
}
