//! AArch64's vector functions.
//!
//! Their calling convention keeps q8 to q23, where the usual one keeps only d8 to d15. Rust cannot
//! declare it, so each entry point is assembly that saves them. `.variant_pcs` asks the loader not
//! to bind lazily, which would lose them too.

use crate::dispatch::tables::Neon;
use crate::dispatch::{Dispatch, Isa};
use crate::hw::aarch64::F32x4;
use crate::hw::cast;
use crate::map::pairs::Hypot;
use crate::map::{self, walk};
use core::arch::aarch64::float32x2_t;

type Register<F> = <Neon as Isa<F>>::Register;

extern "C" fn whole_register<F: Dispatch>(x: Register<F>, y: Register<F>) -> Register<F>
where
    Neon: Isa<F>,
{
    walk::one_register::<Hypot<F, Neon>, 2>([x, y])
}

/// The high half of each register holds junk, so this computes the low half twice.
extern "C" fn half_register(x: float32x2_t, y: float32x2_t) -> float32x2_t {
    // SAFETY: any bits make a register.
    unsafe {
        cast::<F32x4, [float32x2_t; 2]>(walk::one_register::<Hypot<f32, Neon>, 2>([
            cast([x, x]),
            cast([y, y]),
        ]))[0]
    }
}

macro_rules! pairs {
    ($op:literal) => { pairs!($op: 8 9, 10 11, 12 13, 14 15, 16 17, 18 19, 20 21, 22 23) };
    ($op:literal: $($a:literal $b:literal),*) => { concat!($($op, " q", $a, ", q", $b, ", [sp, #16 * ", $a, " - 112];"),*) };
}

macro_rules! entry_points {
    ($($name:ident by $function:path),* $(,)?) => {$(
        // SAFETY: it restores the stack and the registers that it must keep, and passes v0 and v1
        // on.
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
                pairs!("stp"),
                "bl {hypot}",
                pairs!("ldp"),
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
    _ZGVnN2vv_hypot by whole_register::<f64>,
    _ZGVnN2vv_hypotf by half_register,
    _ZGVnN4vv_hypotf by whole_register::<f32>,
}

/// Sets each `x[i]` to the result for `x[i]` and `y[i]`.
///
/// # Safety
/// Both arrays must have `count` numbers, and must not overlap.
unsafe extern "C" fn in_place<F: Dispatch>(x: *mut F, y: *const F, count: usize) {
    // SAFETY: the arrays are long enough, and the results overlap only `x`, which starts where they
    // do.
    unsafe { map::pairs(x, y, x, count) }
}

/// The functions for SVE, whose registers stable Rust has no type for. Each stores z0 and z1 on the
/// stack and has the NEON loop compute them. A lane that the predicate p0 leaves inactive first
/// gets the operands of the last active one, so it raises no flag of its own. This convention keeps
/// all of z8 to z23, and p4 to p15.
macro_rules! scalable_entry_points {
    ($($name:ident: $float:ty, lanes $lane:literal, counted by $count:literal;)*) => {$(
        // SAFETY: only a CPU with SVE can call it. It restores the stack and the registers that it
        // must keep.
        #[unsafe(naked)]
        #[unsafe(no_mangle)]
        extern "C" fn $name() {
            core::arch::naked_asm!(
                ".arch_extension sve",
                concat!(".variant_pcs ", stringify!($name)),
                ".cfi_startproc",
                "bti c",
                concat!("cntp x2, p0, p0.", $lane),
                "cbz x2, 2f",
                "stp x29, x30, [sp, #-16]!",
                ".cfi_def_cfa_offset 16",
                ".cfi_offset x29, -16",
                ".cfi_offset x30, -8",
                "mov x29, sp",
                ".cfi_def_cfa_register x29",
                // In units of a register, x is at 0, y at 1, z8 to z23 from 2, and p4 to p15 from
                // 18.
                "addvl sp, sp, #-20",
                r".irp n, 8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,23; str z\n, [sp, #(\n - 6), mul vl]; .endr",
                r".irp n, 4,5,6,7,8,9,10,11,12,13,14,15; str p\n, [sp, #(\n + 140), mul vl]; .endr",
                ".irp n, 0,1",
                concat!("lastb ", $lane, r"2, p0, z\n\().", $lane),
                concat!("mov z2.", $lane, ", ", $lane, "2"),
                concat!("mov z2.", $lane, r", p0/m, z\n\().", $lane),
                r"str z2, [sp, #\n, mul vl]",
                ".endr",
                "mov x0, sp",
                "addvl x1, sp, #1",
                concat!($count, " x2"),
                "bl {in_place}",
                "ldr z0, [sp]",
                r".irp n, 8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,23; ldr z\n, [sp, #(\n - 6), mul vl]; .endr",
                r".irp n, 4,5,6,7,8,9,10,11,12,13,14,15; ldr p\n, [sp, #(\n + 140), mul vl]; .endr",
                "mov sp, x29",
                "ldp x29, x30, [sp], #16",
                ".cfi_def_cfa sp, 0",
                ".cfi_restore x29",
                ".cfi_restore x30",
                "2: ret",
                ".cfi_endproc",
                in_place = sym in_place::<$float>,
            )
        }
    )*};
}

scalable_entry_points! {
    _ZGVsMxvv_hypot: f64, lanes "d", counted by "cntd";
    _ZGVsMxvv_hypotf: f32, lanes "s", counted by "cntw";
}
