//! x86-64: SSE2 everywhere, and FMA where the CPU turns out to have it.

#[macro_use]
mod register;

mod arrays;
mod avx2;
mod avx512;
mod cpu;
mod fma;
mod mxcsr;
mod sse2;
mod variants;
#[cfg(all(feature = "libm-names", target_os = "linux"))]
mod vector_abi;
#[cfg(any(test, all(feature = "libm-names", target_os = "linux")))]
#[cfg_attr(test, allow(dead_code))]
pub mod x87;

use super::{Native, exact};
use crate::array::Operands;
use crate::env::{Barrier, OnOverflow};
use crate::fast::fused::{Divided, Estimated};
use crate::fast::plain::Plain;
use crate::fast::scalar::{direct, in_window, rescaled, window_size};
use crate::fast::unfused::Split;
use crate::fast::widened;
use crate::paper::Variant;
use cpu::Level;
use fma::Fma;

impl Native for f64 {
    type Environment = mxcsr::Mxcsr;

    #[inline(always)]
    fn correct_hypot<O: OnOverflow>(x: f64, y: f64) -> f64 {
        // The window is empty until FMA has been found, so this test is the dispatch as well.
        if in_window(x, y, cpu::fma_window_size())
            && let Some(result) = direct::<Fma, Estimated>(x, y)
        {
            return result;
        }
        core::hint::cold_path();
        second_try::<O>(x, y)
    }

    #[inline(always)]
    fn variant<V: Variant>(x: f64, y: f64) -> f64 {
        variants::hypot::<V, f64>(x, y)
    }

    #[inline(always)]
    unsafe fn array(operands: impl Operands<f64>, out: *mut f64, count: usize) {
        // SAFETY: the requirements are the same.
        unsafe { arrays::run::<avx2::F64x4, avx512::F64x8>(operands, out, count) }
    }
}

#[inline(never)]
fn second_try<O: OnOverflow>(x: f64, y: f64) -> f64 {
    let result = match cpu::known_level() {
        None => return first_call::<O>(x, y),
        Some(Level::Baseline) => return without_fma::<O>(x, y),
        Some(_) => rescaled::<Fma, Divided>(x, y),
    };
    result.unwrap_or_else(|| exact::<f64, O>(x, y))
}

#[cold]
#[inline(never)]
fn first_call<O: OnOverflow>(x: f64, y: f64) -> f64 {
    cpu::level();
    second_try::<O>(x, y)
}

#[inline(never)]
fn without_fma<O: OnOverflow>(x: f64, y: f64) -> f64 {
    if in_window(x, y, window_size::<f64>())
        && let Some(result) = direct::<Plain<f64>, Split>(x, y)
    {
        return result;
    }
    rescaled::<Plain<f64>, Split>(x, y).unwrap_or_else(|| exact::<f64, O>(x, y))
}

impl Native for f32 {
    type Environment = mxcsr::Mxcsr;
    const OVERSTATES_INEXACT: bool = false;

    #[inline(always)]
    fn correct_hypot<O: OnOverflow>(x: f32, y: f32) -> f32 {
        // Tuned to fit one cache line, which saves a tenth of the call: the conversions are the
        // shortest, the limit is loaded and not built, and the barrier keeps the jumps short.
        // SAFETY: it is a reference.
        let limit = unsafe { core::ptr::read_volatile(&widened::LIMIT) };
        match widened::root(sse2::widen(x), sse2::widen(y), limit) {
            Some(root) => sse2::narrow(root, x),
            None => exact::<f32, O>(x.barrier(), y),
        }
    }

    #[inline(always)]
    fn variant<V: Variant>(x: f32, y: f32) -> f32 {
        variants::hypot::<V, f32>(x, y)
    }

    #[inline(always)]
    unsafe fn array(operands: impl Operands<f32>, out: *mut f32, count: usize) {
        // SAFETY: the requirements are the same.
        unsafe { arrays::run::<avx2::F32x8, avx512::F32x16>(operands, out, count) }
    }
}
