//! `_Float16`, which Rust has no type for. These targets pass it as the low bits of a `float`.

use crate::dispatch::EnvironmentOf;
use crate::num::Binary16;
use crate::overflow::Errno;
use crate::steps::hypot16;

#[inline(always)]
fn in_low_bits(x: f32, y: f32) -> u32 {
    hypot16::<Binary16, EnvironmentOf<f32>, Errno>(x.to_bits() as u16, y.to_bits() as u16).into()
}

#[cfg(not(target_arch = "x86"))]
#[unsafe(no_mangle)]
extern "C" fn hypotf16(x: f32, y: f32) -> f32 {
    f32::from_bits(in_low_bits(x, y))
}

/// On i686 a `float` is returned on the x87 stack but a `_Float16` in xmm0, so this returns a SIMD
/// register.
#[cfg(target_arch = "x86")]
#[unsafe(no_mangle)]
#[allow(improper_ctypes_definitions, reason = "it travels in a vector register")]
extern "C" fn hypotf16(x: f32, y: f32) -> core::arch::x86::__m128i {
    // SAFETY: any bits make a register.
    unsafe { crate::hw::cast([in_low_bits(x, y), 0, 0, 0]) }
}
