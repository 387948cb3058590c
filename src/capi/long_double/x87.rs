//! x86, where `long double` is x87's 80 bits.

use crate::hw::x86::{Sse, x87_rounding};
use crate::num::extended::{Extended, Stored};

/// On x86-64 Linux the result comes back in rax and dx.
#[inline(never)]
extern "C" fn x87_hypot([x, y]: &[Stored; 2]) -> Stored {
    Stored::from_magnitude(super::long_hypot::<Extended, Sse>(
        x.magnitude(),
        y.magnitude(),
        x87_rounding,
    ))
}

/// On Linux two operands, or one complex, lie above the return address, and the result goes on the
/// x87 stack.
#[cfg(not(windows))]
macro_rules! adapters {
    ($hypot:ident, $assembly:literal) => {
        adapters!($hypot, $assembly; cr_hypotl);
        #[cfg(feature = "libm-names")]
        adapters!($hypot, $assembly; hypotl hypotf64x __hypotl_finite cabsl cabsf64x);
    };
    ($hypot:path, $assembly:literal; $($name:ident)*) => {$(
        // SAFETY: it keeps the stack aligned for the call, and restores it.
        #[unsafe(naked)]
        #[unsafe(no_mangle)]
        extern "C" fn $name() {
            core::arch::naked_asm!(".cfi_startproc", $assembly, ".cfi_endproc", hypot = sym $hypot)
        }
    )*};
}

cfg_select! {
    // Windows passes a `long double` as it does a struct.
    windows => {
        names!(Stored, |x, y| x87_hypot(&[x, y]); own: cr_hypotl);
        names!(Stored, |x, y| x87_hypot(&[x, y]); of two: hypotl);
        names!(Stored, |x, y| x87_hypot(&[x, y]); of a complex: cabsl);
    }
    target_arch = "x86_64" => {
        adapters!(x87_hypot, "
            endbr64
            lea rdi, [rsp + 8]
            sub rsp, 24
            .cfi_def_cfa_offset 32
            call {hypot}
            mov [rsp], rax
            mov [rsp + 8], dx
            fld tbyte ptr [rsp]
            add rsp, 24
            .cfi_def_cfa_offset 8
            ret");

        #[cfg(feature = "libm-names")]
        binary128!(core::arch::x86_64::__m128i);
        names!(Quad, quad_hypot; of two: hypotf128 __hypotf128_finite);
        names!(Quad, quad_hypot; of a complex: cabsf128);
    }
    _ => {
        /// Leaves the result in the first argument's stack slot, which the callee owns.
        extern "C" fn in_place(operands: &mut [Stored; 2]) {
            operands[0] = x87_hypot(operands);
        }

        adapters!(in_place, "
            lea eax, [esp + 4]
            sub esp, 12
            .cfi_def_cfa_offset 16
            mov [esp], eax
            call {hypot}
            add esp, 12
            .cfi_def_cfa_offset 4
            fld tbyte ptr [esp + 4]
            ret");

        #[cfg(feature = "libm-names")]
        binary128!([u32; 4]);

        /// The operands start 16 bytes after the result's address.
        macro_rules! padded {
            ($($name:ident)*) => {$(
                #[cfg(feature = "libm-names")]
                #[unsafe(no_mangle)]
                #[allow(improper_ctypes_definitions, reason = "it is passed as a struct")]
                extern "C" fn $name(_: core::mem::MaybeUninit<[u32; 3]>, x: Quad, y: Quad) -> Quad {
                    quad_hypot(x, y)
                }
            )*};
        }
        padded!(hypotf128 __hypotf128_finite cabsf128);
    }
}
