//! What each CPU has: registers, their instructions, and the control bits. No algorithm is here.
//!
//! The compiler assumes the default floating-point environment. It would fold an operation, drop one
//! whose only effect is a flag, or move one ahead of the test that makes it safe. So every such
//! operation takes its operands through [`Lanes::barrier`].

#[macro_use]
#[allow(unused_macros, reason = "each CPU takes those that suit it")]
mod macros;

#[cfg(hypot_cpu = "aarch64")]
pub mod aarch64;
#[cfg(any(hypot_cpu = "aarch64", hypot_cpu = "cortex_m"))]
mod arm;
#[cfg(hypot_cpu = "cortex_m")]
pub mod cortex_m;
mod environment;
#[cfg_attr(
    not(hypot_cpu = "x86_64"),
    allow(dead_code, reason = "not every CPU has vectors")
)]
mod group;
#[cfg_attr(
    not(hypot_cpu = "x86_64"),
    allow(dead_code, reason = "a CPU has the registers that it has")
)]
mod lanes;
mod scalar;
pub mod soft;
#[cfg(hypot_cpu = "x86_64")]
pub mod x86_64;

pub use environment::Environment;
pub use group::Group;
pub use lanes::*;
pub use scalar::Scalar;

/// The same bits as another type, as an intrinsic or a calling convention wants them.
///
/// # Safety
/// Every bit pattern must be a valid `To`.
#[cfg_attr(hypot_optimised, inline(always))]
#[allow(dead_code, reason = "only vectors need it")]
pub unsafe fn cast<From, To>(value: From) -> To {
    const { assert!(size_of::<From>() == size_of::<To>()) };
    // SAFETY: the sizes match, and the caller vouches for the rest.
    unsafe { core::mem::transmute_copy(&value) }
}
