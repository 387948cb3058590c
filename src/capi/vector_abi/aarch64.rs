//! The vector calling convention keeps q8 to q23, where the usual one keeps only d8 to d15. Rust cannot
//! declare it, so an adapter saves them. `.variant_pcs` asks the loader not to bind lazily, which
//! would lose them too.

use crate::dispatch::Dispatch;
use crate::hw::aarch64::{F32x4, F64x2};
use crate::hw::{Operation, Vector, cast};
use core::arch::aarch64::float32x2_t;

extern "C" fn usual_convention<V: Vector<Float: Dispatch<Array: Operation<V>>>>(x: V, y: V) -> V {
    <V::Float as Dispatch>::Array::apply(x, y)
}

/// The high half of each register holds junk, so this computes the low half twice.
extern "C" fn half_register(x: float32x2_t, y: float32x2_t) -> float32x2_t {
    // SAFETY: any bits make a register.
    unsafe {
        cast::<F32x4, [float32x2_t; 2]>(<f32 as Dispatch>::Array::apply(cast([x, x]), cast([y, y])))
            [0]
    }
}

macro_rules! entry_points {
    ($($name:ident by $function:path),* $(,)?) => {$(
        // SAFETY: it restores the stack and the registers that it must keep, and passes v0 and v1 on.
        #[unsafe(naked)]
        #[unsafe(no_mangle)]
        extern "C" fn $name() {
            core::arch::naked_asm!(
                concat!(".variant_pcs ", stringify!($name)),
                ".cfi_startproc",
                "bti c",
                "stp x29, x30, [sp, #-272]!",
                ".cfi_def_cfa_offset 272",
                ".cfi_offset x29, -272",
                ".cfi_offset x30, -264",
                "mov x29, sp",
                "stp q8, q9, [sp, #16]",
                "stp q10, q11, [sp, #48]",
                "stp q12, q13, [sp, #80]",
                "stp q14, q15, [sp, #112]",
                "stp q16, q17, [sp, #144]",
                "stp q18, q19, [sp, #176]",
                "stp q20, q21, [sp, #208]",
                "stp q22, q23, [sp, #240]",
                "bl {hypot}",
                "ldp q8, q9, [sp, #16]",
                "ldp q10, q11, [sp, #48]",
                "ldp q12, q13, [sp, #80]",
                "ldp q14, q15, [sp, #112]",
                "ldp q16, q17, [sp, #144]",
                "ldp q18, q19, [sp, #176]",
                "ldp q20, q21, [sp, #208]",
                "ldp q22, q23, [sp, #240]",
                "ldp x29, x30, [sp], #272",
                ".cfi_def_cfa_offset 0",
                ".cfi_restore x29",
                ".cfi_restore x30",
                "ret",
                ".cfi_endproc",
                hypot = sym $function,
            )
        }
    )*};
}

entry_points! {
    _ZGVnN2vv_hypot by usual_convention::<F64x2>,
    _ZGVnN2vv_hypotf by half_register,
    _ZGVnN4vv_hypotf by usual_convention::<F32x4>,
}
