//! The library on raw pointers and for all four formats, for the Python package. NumPy's buffers
//! may alias or be unaligned, and other threads may write between a view's elements, so slices
//! cannot describe them. This is no part of the crate's API, and may change in any release.

pub use crate::map::{StridedMut, float16_pairs, strided_pairs_or_parts};
pub use crate::num::{Bfloat16, Binary16};
pub use crate::reduce::Summand;
pub use crate::view::{Matrix, Strided, Vector};

use super::HypotSum;
use crate::overflow::{FlagOnly, OnOverflow};
use crate::view::{Results, Row, Rows};

/// # Safety
/// As for [`Results::new`], with a place for each vector.
#[inline]
pub unsafe fn norms<E: Summand>(matrix: Matrix<E>, out: *mut E) {
    // SAFETY: the places are unchanged.
    crate::norm::matrix(matrix, unsafe { Results::new(out, matrix.count()) })
}

/// # Safety
/// As for [`Rows::new`] and [`Results::new`]. The matrix must be packed.
#[inline]
pub unsafe fn normalize<E: Summand>(matrix: Matrix<E>, out: *mut E, norms: *mut E) {
    let (first, dimension, count) = (matrix.along().first, matrix.dimension(), matrix.count());
    // SAFETY: the arrays are unchanged.
    unsafe {
        crate::normalize::matrix(
            Rows::new(first, out, dimension, count),
            Results::new(norms, count),
        )
    }
}

#[inline]
pub fn add_squares<E: Summand>(sum: &mut HypotSum, vector: Vector<E>) {
    crate::reduce::add_squares(&mut sum.0, vector);
}

/// Divides `count` contiguous numbers by the root of a sum that holds their squares.
///
/// # Safety
/// Both arrays must have `count` numbers, and may overlap only by being the same.
#[inline]
pub unsafe fn divide_by_root<E: Summand>(sum: &HypotSum, x: *const E, out: *mut E, count: usize) {
    // SAFETY: the arrays are unchanged.
    unsafe { crate::normalize::piece(Row::new(x, out, count), &sum.0) }
}

#[inline]
pub fn root<E: Summand>(sum: &HypotSum) -> E {
    crate::norm::of_exact_sum(&sum.0, FlagOnly::REPORT)
}
