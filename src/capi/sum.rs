//! The exact running sum.

use crate::exact::{SquareSum, WORDS};
use crate::norm;
use crate::num::{Bfloat16, Binary16};
use crate::overflow::{Errno, OnOverflow};
use crate::reduce::{self, Summand};
use crate::view::{Strided, Vector};

/// The header's prelude declares this, with its length.
#[repr(C)]
#[allow(non_camel_case_types, reason = "it has its name in C")]
pub struct hypot_sum {
    words: [u64; WORDS],
}

/// # Safety
/// `sum` must point to a sum, and `x` to `n` numbers at that stride.
#[inline(always)]
unsafe fn add<F: Summand>(sum: *mut hypot_sum, x: *const F, n: usize, stride: isize) {
    // SAFETY: both pointers are valid, and the numbers are no part of the sum.
    let (words, vector) = unsafe { (&mut (*sum).words, Vector::new(Strided::new(x, stride), n)) };
    SquareSum::update_words(words, |total| reduce::add_squares(total, vector));
}

/// Adds the squares of the n numbers x[i * stride] to the sum, exactly. Raises
/// at most inexact. The stride may be negative or zero, and x null if n is 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hypot_sum_add(
    sum: *mut hypot_sum,
    x: *const f64,
    n: usize,
    stride: isize,
) {
    // SAFETY: the header requires a sum, and n numbers at that stride.
    unsafe { add(sum, x, n, stride) }
}

/// hypot_sum_add for float. One sum may take all four formats.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hypotf_sum_add(
    sum: *mut hypot_sum,
    x: *const f32,
    n: usize,
    stride: isize,
) {
    // SAFETY: the header requires a sum, and n numbers at that stride.
    unsafe { add(sum, x, n, stride) }
}

/// hypot_sum_add for the encodings of IEEE binary16. The sum can then give a root
/// in float or double.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hypotf16_sum_add(
    sum: *mut hypot_sum,
    x: *const u16,
    n: usize,
    stride: isize,
) {
    // SAFETY: the header requires a sum, and n numbers at that stride.
    unsafe { add::<Binary16>(sum, x.cast(), n, stride) }
}

/// hypotf16_sum_add for the encodings of bfloat16.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hypotbf16_sum_add(
    sum: *mut hypot_sum,
    x: *const u16,
    n: usize,
    stride: isize,
) {
    // SAFETY: the header requires a sum, and n numbers at that stride.
    unsafe { add::<Bfloat16>(sum, x.cast(), n, stride) }
}

/// Adds other to sum. The two may be the same.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hypot_sum_merge(sum: *mut hypot_sum, other: *const hypot_sum) {
    // SAFETY: the header requires two sums. `other` is read before `sum` is borrowed.
    unsafe {
        let other = SquareSum::from_words(&(*other).words);
        SquareSum::update_words(&mut (*sum).words, |total| total.merge(&other));
    }
}

/// What hypot_nd gives for all the numbers that were added, with its flags and
/// errno. The sum is unchanged.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hypot_sum_root(sum: *const hypot_sum) -> f64 {
    // SAFETY: the header requires a sum.
    norm::of_exact_sum(&SquareSum::from_words(unsafe { &(*sum).words }), Errno::REPORT)
}

/// hypot_sum_root, rounded once to float.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hypotf_sum_root(sum: *const hypot_sum) -> f32 {
    // SAFETY: the header requires a sum.
    norm::of_exact_sum(&SquareSum::from_words(unsafe { &(*sum).words }), Errno::REPORT)
}
