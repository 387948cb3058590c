//! What each CPU has: registers, their instructions, and the control bits. No algorithm is here.
//!
//! The compiler assumes the default floating-point environment. It would fold an operation, drop
//! one whose only effect is a flag, or move one ahead of the test that makes it safe. So every such
//! operation takes its operands through [`Lanes::barrier`].

#[macro_use]
#[allow(unused_macros, reason = "each CPU takes those that suit it")]
mod macros;

mod environment;
#[cfg_attr(not(hypot_cpu = "x86"), allow(dead_code, reason = "not every CPU has SIMD"))]
mod group;
#[cfg_attr(
    not(hypot_cpu = "x86"),
    allow(dead_code, reason = "a CPU has the registers that it has")
)]
mod lanes;
#[cfg_attr(not(hypot_cpu = "x86"), allow(dead_code, reason = "not every CPU has SIMD"))]
mod mask;
mod scalar;
#[cfg_attr(not(hypot_cpu = "x86"), allow(dead_code, reason = "not every CPU has SIMD"))]
mod simd;
pub mod soft;

cfg_select! {
    hypot_cpu = "x86" => {
        pub mod x86;
    }
    hypot_cpu = "aarch64" => {
        pub mod aarch64;
        mod arm;
        pub use arm::Fpu;
    }
    any(hypot_cpu = "vfp", hypot_cpu = "cortex_m_single", hypot_cpu = "cortex_m_double") => {
        mod arm;
        mod vfp;
        pub use arm::Fpu;
    }
    any(hypot_cpu = "riscv", hypot_cpu = "riscv_single") => {
        mod riscv;
        pub use riscv::Fpu;
    }
    hypot_cpu = "powerpc" => {
        mod powerpc;
        pub use powerpc::Fpu;
    }
    hypot_cpu = "s390x" => {
        mod s390x;
        pub use s390x::Fpu;
    }
    hypot_cpu = "wasm" => {
        pub mod wasm;
        pub use wasm::Fpu;
    }
    _ => {}
}

pub use environment::{Environment, Saving};
pub use group::{Group, Registers};
pub use lanes::*;
pub use mask::Mask;
pub use scalar::Scalar;
pub use simd::*;

/// Returns the same bits as another type, as an intrinsic or a calling convention wants them.
///
/// # Safety
/// `A` must have no padding, and every bit pattern must be a valid `B`.
#[cfg_attr(hypot_optimised, inline(always))]
#[allow(dead_code, reason = "only SIMD needs it")]
pub unsafe fn cast<A: Copy, B: Copy>(from: A) -> B {
    /// `transmute_copy` gives the same code in the end, but as a call in every operation it slows
    /// the compiler by a quarter.
    #[repr(C)]
    union Both<A: Copy, B: Copy> {
        from: A,
        to: B,
    }
    const { assert!(size_of::<A>() == size_of::<B>()) };
    // SAFETY: the sizes match, and any bits are a valid `B`.
    unsafe { Both { from }.to }
}

/// Returns `offset` through an empty `asm!`. A loop that steps through such offsets keeps one
/// counter. The compiler would otherwise keep one for each lane, and spill them.
#[inline(always)]
#[allow(dead_code, reason = "only SIMD needs it")]
pub fn offset_barrier(offset: isize) -> isize {
    cfg_select! {
        any(hypot_cpu = "x86", hypot_cpu = "aarch64") => {
            let mut offset = offset;
            // SAFETY: it has no instruction.
            unsafe { core::arch::asm!("/* {} */", inout(reg) offset, options(nomem, nostack, preserves_flags)) };
            offset
        }
        _ => offset,
    }
}
