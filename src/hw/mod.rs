//! What each CPU has: registers, their instructions, and the control bits. No algorithm is here.
//!
//! The compiler assumes the default floating-point environment. It would fold an operation, drop
//! one whose only effect is a flag, or move one ahead of the test that makes it safe. So every such
//! operation takes its operands through [`Lanes::barrier`].

#[macro_use]
#[allow(unused_macros, reason = "each CPU takes those that suit it")]
mod macros;

mod environment;
mod group;
mod lanes;
mod mask;
mod scalar;
mod simd;
pub mod soft;
mod unaligned;

cfg_select! {
    cpu = "x86" => {
        pub mod x86;
    }
    cpu = "aarch64" => {
        pub mod aarch64;
        mod arm;
        pub use arm::Fpu;
    }
    any(cpu = "vfp", cpu = "cortex_m_single", cpu = "cortex_m_double") => {
        mod arm;
        mod vfp;
        pub use arm::Fpu;
    }
    any(cpu = "riscv", cpu = "riscv_single") => {
        mod riscv;
        pub use riscv::Fpu;
    }
    cpu = "powerpc" => {
        mod powerpc;
        pub use powerpc::Fpu;
    }
    cpu = "s390x" => {
        mod s390x;
        pub use s390x::Fpu;
    }
    cpu = "wasm" => {
        pub mod wasm;
        pub use wasm::Fpu;
    }
    _ => {}
}

pub use environment::{Environment, Saving};
pub use group::{Group, Registers};
pub use lanes::*;
pub use mask::Mask;
#[cfg(test)]
pub use scalar::{PlainConversions, ScalarInstructions};
pub use scalar::{Scalar, TESTS_BY_MASK};
pub use simd::*;
pub use unaligned::{read, write};

/// Returns the same bits as another type, as an intrinsic or a calling convention wants them.
///
/// # Safety
/// `A` must have no padding, and every bit pattern must be a valid `B`.
#[cfg_attr(optimised, inline(always))]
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

/// Returns `offset` through an empty `asm!`, so the compiler knows nothing of it. Each caller says
/// which change to its code that prevents.
#[inline(always)]
pub fn offset_barrier(offset: isize) -> isize {
    cfg_select! {
        any(cpu = "x86", cpu = "aarch64") => {
            let mut offset = offset;
            hide!(reg, "/* {} */", offset);
            offset
        }
        _ => offset,
    }
}

/// Asks x86 for the cache line at any address, which need not be readable.
#[inline(always)]
pub fn prefetch<T>(_address: *const T) {
    // SAFETY: SSE has the instruction, which never faults.
    #[cfg(cpu = "x86")]
    unsafe {
        x86::arch::_mm_prefetch::<{ x86::arch::_MM_HINT_T0 }>(_address.cast())
    };
}
