//! Chooses between AVX-512, AVX2 and scalar code for an array. Each function here has the safety
//! requirements of [`one_by_one`].

use super::cpu::{self, Level};
use crate::array::simd::{self, Register};
use crate::array::{Operands, one_by_one};

/// `Y` and `Z` are the format's 256-bit and 512-bit registers.
#[inline(always)]
pub unsafe fn run<Y: Register, Z: Register<Float = Y::Float>>(
    operands: impl Operands<Y::Float>,
    out: *mut Y::Float,
    count: usize,
) {
    // SAFETY: the caller vouches for the arrays, and the tests for the instructions.
    unsafe {
        if count == 1 {
            // The vector code's prologue would cost a third of a call.
            one_by_one(operands, out, 1);
        } else if count > Y::LANES && cpu::has_shown(Level::Avx512) {
            with_avx512::<Z>(operands, out, count);
        } else if cpu::has_shown(Level::Avx2AndFma) {
            with_avx2::<Y>(operands, out, count);
        } else {
            first_call_or_without_avx2::<Y, Z>(operands, out, count);
        }
    }
}

#[target_feature(enable = "avx512f")]
unsafe fn with_avx512<V: Register>(pairs: impl Operands<V::Float>, out: *mut V::Float, n: usize) {
    // SAFETY: as for `run`, which keeps shorter arrays from here.
    unsafe {
        core::hint::assert_unchecked(n > V::LANES / 2);
        simd::run::<V>(pairs, out, n);
    }
}

#[target_feature(enable = "avx2,fma")]
unsafe fn with_avx2<V: Register>(pairs: impl Operands<V::Float>, out: *mut V::Float, n: usize) {
    // SAFETY: as for `run`.
    unsafe { simd::run::<V>(pairs, out, n) }
}

#[cold]
#[inline(never)]
unsafe fn first_call_or_without_avx2<Y: Register, Z: Register<Float = Y::Float>>(
    operands: impl Operands<Y::Float>,
    out: *mut Y::Float,
    count: usize,
) {
    // SAFETY: as for `run`. The level is known from here on, so `run` does not come back.
    unsafe {
        if cpu::level() >= Level::Avx2AndFma {
            run::<Y, Z>(operands, out, count);
        } else {
            one_by_one(operands, out, count);
        }
    }
}
