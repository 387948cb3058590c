//! Which job takes each shape of data. `api` and `capi` reach the loops only through these functions and those of
//! `matrices`.
//!
//! # Safety
//! In every function here, each array must have the elements that the counts and strides reach, and `out` must be
//! writable. It may overlap an array of operands only if both start at the same address, and in `strided_pairs` have the
//! same stride too.

use super::{Dispatch, HAS_SIMD_NORMS};
use crate::array::float16::Float16Pairs;
use crate::array::norm::{AnyNorm, LongNorm, ShortNorm, ShortStridedNorm};
use crate::array::pairs::Pairs;
use crate::array::rows::Rows;
use crate::array::sum::AddSquares;
use crate::array::{Columns, Packed, Strided};
use crate::exact::SquareSum;
use crate::kernel::float16::Float16;
use crate::num::Word;
use crate::steps::{OnOverflow, Step, exact_root};
use core::marker::PhantomData;

/// `out[i] = hypot(x[i], y[i])`
#[cfg_attr(hypot_optimised, inline(always))]
pub unsafe fn pairs<F: Dispatch>(x: *const F, y: *const F, out: *mut F, count: usize) {
    // SAFETY: the three arrays have `count` elements, and overlap only from the same start.
    unsafe { F::run::<Pairs<_, _>>((x, y), out, count) }
}

/// `out[i] = hypot(re_im[2i], re_im[2i + 1])`
#[cfg_attr(hypot_optimised, inline(always))]
pub unsafe fn packed_pairs<F: Dispatch>(re_im: *const F, out: *mut F, count: usize) {
    // SAFETY: there are `count` pairs and places, which overlap only from the same start.
    unsafe { F::run::<Pairs<_, _>>(Packed(re_im), out, count) }
}

/// As [`pairs`], for the encodings of a 16-bit format.
#[cfg_attr(hypot_optimised, inline(always))]
pub unsafe fn float16_pairs<F: Float16>(x: *const u16, y: *const u16, out: *mut u16, count: usize) {
    // SAFETY: the three arrays have `count` elements, and overlap only from the same start.
    unsafe { f32::run::<Float16Pairs<F>>((x, y), out, count) }
}

/// `out[i] = hypot_3d(x[i], y[i], z[i])`
#[cfg_attr(hypot_optimised, inline(always))]
pub unsafe fn triples<F: Dispatch>(columns: [*const F; 3], out: *mut F, count: usize) {
    // SAFETY: the four arrays have `count` elements, and overlap only from the same start.
    unsafe { F::run::<Rows<_, 3>>(Columns(columns), out, count) }
}

/// As [`pairs`], at any strides.
#[cfg_attr(hypot_optimised, inline(always))]
pub unsafe fn strided_pairs<F: Dispatch>([x, y, out]: [Strided<F>; 3], count: usize) {
    // SAFETY: either job gets the caller's numbers and places.
    unsafe {
        if x.stride == 1 && y.stride == 1 && out.stride == 1 {
            pairs(x.first, y.first, out.first.cast_mut(), count)
        } else {
            F::run::<Pairs<_, _>>([x, y], out, count)
        }
    }
}

/// As [`strided_pairs`], but the real and imaginary parts of one complex array go to [`packed_pairs`], on the CPUs
/// whose SIMD makes that faster.
///
/// # Safety
/// Each pointer must be valid for its whole allocation, as one from C is. One from a slice may not reach the other's numbers.
#[cfg_attr(hypot_optimised, inline(always))]
#[cfg(any(feature = "capi", hypot_standalone))]
pub unsafe fn strided_pairs_or_parts<F: Dispatch>([x, y, out]: [Strided<F>; 3], count: usize) {
    let (lower, upper) = (x.first.min(y.first), x.first.max(y.first));
    let are_parts = x.stride == 2 && y.stride == 2 && lower.wrapping_add(1) == upper;
    // SAFETY: from two pairs on the parts interleave, and so lie in one allocation. `out` has another stride, so it does not
    // overlap them.
    unsafe {
        if HAS_SIMD_NORMS && are_parts && count >= 2 && out.stride == 1 {
            packed_pairs(lower, out.first.cast_mut(), count)
        } else {
            strided_pairs([x, y, out], count)
        }
    }
}

/// The norm of one vector of `count` numbers. It tries a short job, then `LongNorm`, and then an exact sum.
#[cfg_attr(hypot_optimised, inline(always))]
pub unsafe fn norm<F: Dispatch, O: OnOverflow>(numbers: Strided<F>, count: usize) -> F {
    // SAFETY: there are `count` numbers in either direction, and `ShortNorm` gets them only if they are contiguous.
    unsafe {
        match numbers.stride {
            _ if count <= 3 || !HAS_SIMD_NORMS => General::<O>::norm(numbers, count),
            1 | -1 => F::run::<ShortNorm<General<O>>>(numbers.forwards(count).first, (), count),
            _ => F::run::<ShortStridedNorm<General<O>>>(numbers, (), count),
        }
    }
}

/// The rest of [`norm`]. It is out of line, so that a short vector does not pay for its stack frame.
struct General<O>(PhantomData<O>);

impl<F: Dispatch, O: OnOverflow> AnyNorm<F> for General<O> {
    #[inline(never)]
    unsafe fn norm(numbers: Strided<F>, count: usize) -> F {
        let number_or_zero = move |index: usize| -> F {
            if index < count {
                // SAFETY: the index is below `count`.
                unsafe { numbers.at(index).read_unaligned() }
            } else {
                F::from_bits(Word::ZERO)
            }
        };
        match count {
            0..=2 => F::Call::hypot::<O>(number_or_zero(0), number_or_zero(1)),
            3 => F::Call::hypot3::<O>(number_or_zero(0), number_or_zero(1), number_or_zero(2)),
            // SAFETY: there are `count` numbers.
            _ => unsafe {
                F::run::<LongNorm<F, O>>(numbers, (), count)
                    .unwrap_or_else(|| norm_of_exact_sum::<F, O>(numbers, count))
            },
        }
    }
}

/// The last resort of [`norm`] on a CPU with SIMD.
#[cold]
#[inline(never)]
unsafe fn norm_of_exact_sum<F: Dispatch, O: OnOverflow>(numbers: Strided<F>, count: usize) -> F {
    let mut sum = SquareSum::ZERO;
    // SAFETY: there are `count` numbers.
    unsafe { add_squares(&mut sum, numbers, count) };
    sum_root::<F, O>(&sum)
}

/// Adds the squares of one vector of `count` numbers to an exact sum.
#[cfg_attr(hypot_optimised, inline(always))]
pub unsafe fn add_squares<F: Dispatch>(sum: &mut SquareSum, numbers: Strided<F>, count: usize) {
    // SAFETY: there are `count` numbers, in either direction.
    unsafe { F::run::<AddSquares>(numbers.forwards(count), sum, count) }
}

/// The root of an exact sum, in the mode and with the flags of the FPU that `F` has.
#[inline(always)]
pub fn sum_root<F: Dispatch, O: OnOverflow>(sum: &SquareSum) -> F {
    exact_root::<F, <F::Call as Step<F>>::Environment, O>(sum)
}
