//! Chooses between AVX2 and scalar code for an array.

use super::cpu::{self, Level};
use crate::array::simd::{self, Register};
use crate::array::{Operands, one_by_one};

/// # Safety
/// As for [`one_by_one`].
#[inline(always)]
pub unsafe fn run<V: Register>(
    operands: impl Operands<V::Float>,
    out: *mut V::Float,
    count: usize,
) {
    // SAFETY: the caller vouches for the arrays, and the test for the instructions.
    unsafe {
        if cpu::has_shown(Level::Avx2AndFma) {
            with_avx2::<V>(operands, out, count);
        } else {
            first_call_or_without_avx2::<V>(operands, out, count);
        }
    }
}

#[target_feature(enable = "avx2,fma")]
unsafe fn with_avx2<V: Register>(
    operands: impl Operands<V::Float>,
    out: *mut V::Float,
    count: usize,
) {
    // SAFETY: as for `run`.
    unsafe { simd::run::<V>(operands, out, count) }
}

#[cold]
#[inline(never)]
unsafe fn first_call_or_without_avx2<V: Register>(
    operands: impl Operands<V::Float>,
    out: *mut V::Float,
    count: usize,
) {
    // SAFETY: as for `run`.
    unsafe {
        if cpu::level() == Level::Avx2AndFma {
            with_avx2::<V>(operands, out, count);
        } else {
            one_by_one(operands, out, count);
        }
    }
}
