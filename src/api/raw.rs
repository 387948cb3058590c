//! The library on raw pointers and for all four formats, for the Python package. NumPy's buffers
//! may alias or be unaligned, and other threads may write between a view's elements, so slices
//! cannot describe them. This is no part of the crate's API, and may change in any release.

pub use crate::map::{StridedMut, float16_pairs, strided_pairs_or_parts};
pub use crate::norm::matrix as norms;
pub use crate::normalize::matrix as normalize;
pub use crate::num::{Bfloat16, Binary16};
pub use crate::reduce::Summand;
pub use crate::view::{Matrix, Results, Row, Rows, Strided, Vector};

use super::HypotSum;
use crate::overflow::{FlagOnly, OnOverflow};

pub fn add_squares<E: Summand>(sum: &mut HypotSum, vector: Vector<E>) {
    crate::reduce::add_squares(&mut sum.0, vector);
}

/// Divides a row by the root of a sum that holds its squares.
pub fn divide_by_root<E: Summand>(sum: &HypotSum, row: Row<E>) {
    crate::normalize::piece(row, &sum.0);
}

pub fn root<E: Summand>(sum: &HypotSum) -> E {
    crate::norm::of_exact_sum(&sum.0, FlagOnly::REPORT)
}
