//! A result for each element of an array, where an *element* is two to four operands.
//!
//! `walk` is the loop, and `policy` picks its tiers. `source` and `strided` say how elements
//! lie in memory. `pairs` and `float16` are the jobs for pairs, which the functions here start.

mod float16;
pub mod pairs;
mod policy;
mod source;
mod strided;
pub mod transpose;
pub mod walk;

pub use source::{Packed, Separate, Source};
pub use strided::StridedMut;

use crate::dispatch::Dispatch;
use crate::kernel::pair::float16::Float16;
use crate::view::Strided;
use float16::Float16Pairs;
use pairs::Pairs;

/// `out[i] = hypot(x[i], y[i])`
///
/// # Safety
/// Each array must have `count` elements, and `out` must be writable. It may overlap an array of
/// operands only if both start at the same address.
#[cfg_attr(optimised, inline(always))]
pub unsafe fn pairs<F: Dispatch>(x: *const F, y: *const F, out: *mut F, count: usize) {
    // SAFETY: the arrays are as the job needs them.
    unsafe { F::run::<Pairs<_, _>>(Separate((x, y)), out, count) }
}

/// `out[i] = hypot(re_im[2i], re_im[2i + 1])`
///
/// # Safety
/// As for [`pairs()`].
#[cfg_attr(optimised, inline(always))]
pub unsafe fn packed_pairs<F: Dispatch>(re_im: *const F, out: *mut F, count: usize) {
    // SAFETY: the arrays are as the job needs them.
    unsafe { F::run::<Pairs<_, _>>(Packed(re_im), out, count) }
}

/// As `pairs`, for the encodings of a 16-bit format.
///
/// # Safety
/// As for `pairs`.
#[cfg_attr(optimised, inline(always))]
pub unsafe fn float16_pairs<F: Float16>(x: *const u16, y: *const u16, out: *mut u16, count: usize) {
    // SAFETY: the arrays are as the job needs them.
    unsafe { f32::run::<Float16Pairs<F>>(Separate((x, y)), out, count) }
}

/// As [`pairs()`], at any strides.
///
/// # Safety
/// As for [`pairs()`], and arrays that overlap must have the same stride.
#[cfg_attr(optimised, inline(always))]
pub unsafe fn strided_pairs<F: Dispatch>(
    [x, y]: [Strided<F>; 2],
    out: StridedMut<F>,
    count: usize,
) {
    // SAFETY: either job gets the caller's numbers and places.
    unsafe {
        if x.stride == 1 && y.stride == 1 && out.stride == 1 {
            pairs(x.first, y.first, out.first, count)
        } else {
            F::run::<Pairs<_, _>>([x, y], out, count)
        }
    }
}

/// As `strided_pairs`, but the real and imaginary parts of one complex array go to
/// `packed_pairs`, on the CPUs whose SIMD makes that faster.
///
/// # Safety
/// As for `strided_pairs`, and each pointer must be valid for its whole allocation, as one from C
/// is. One from a slice may not reach the other's numbers.
#[cfg_attr(optimised, inline(always))]
pub unsafe fn strided_pairs_or_parts<F: Dispatch>(
    [x, y]: [Strided<F>; 2],
    out: StridedMut<F>,
    count: usize,
) {
    let (lower, upper) = (x.first.min(y.first), x.first.max(y.first));
    let are_parts = x.stride == 2 && y.stride == 2 && lower.wrapping_add(1) == upper;
    // SAFETY: from two pairs on the parts interleave, and so lie in one allocation. `out` has
    // another stride, so it does not overlap them.
    unsafe {
        if crate::dispatch::HAS_SIMD && are_parts && count >= 2 && out.stride == 1 {
            packed_pairs(lower, out.first, count)
        } else {
            strided_pairs([x, y], out, count)
        }
    }
}
