//! The correctly rounded functions of more than two operands.

use super::number::{Number, outward};
use super::{LengthMismatch, MatrixTooLarge, ShapeMismatch, TooShort, slices};
use crate::overflow::FlagOnly;
use crate::view::{Matrix, Results, Strided, Vector};

/// √(x² + y² + z²), rounded once, so the order of the operands does not matter.
///
/// ```
/// assert_eq!(hypot::hypot_3d(1.0, 1.0, 1.0), 3_f64.sqrt());
/// assert_eq!(hypot::hypotf_3d(16776945.0, 753848.0, 1e-45), 16793874.0);
/// ```
#[inline]
#[must_use]
pub fn hypot_3d(x: f64, y: f64, z: f64) -> f64 {
    crate::norm::of_array::<_, FlagOnly, 3>([x, y, z])
}

/// [`hypot_3d`] for `f32`.
#[inline]
#[must_use]
pub fn hypotf_3d(x: f32, y: f32, z: f32) -> f32 {
    crate::norm::of_array::<_, FlagOnly, 3>([x, y, z])
}

/// The Euclidean norm, rounded once. Up to four numbers take scalar code, as C's `hypot_4d` does.
///
/// ```
/// assert_eq!(hypot::norm(&[1.0, 2.0, 2.0, 4.0]), 5.0);
/// assert_eq!(hypot::norm(&vec![1e30_f32; 100]), 1e31);
/// ```
#[inline]
#[must_use]
pub fn norm<F: Number>(x: &[F]) -> F {
    // SAFETY: the slice has that many numbers.
    let vector = unsafe { Vector::new(Strided::new(x.as_ptr().cast::<F::Itself>(), 1), x.len()) };
    outward(crate::norm::vector::<_, FlagOnly>(vector))
}

/// The root of the exact sum of the squares, rounded once. It takes linear time and constant stack.
///
/// ```
/// assert_eq!(hypot::hypot_nd(&[1e200; 4]), 2e200);
/// assert_eq!(hypot::hypot_nd(&[]), 0.0);
/// ```
#[must_use]
#[cfg_attr(on_demand, inline)]
pub fn hypot_nd(x: &[f64]) -> f64 {
    norm(x)
}

/// [`hypot_nd`] for `f32`.
#[must_use]
#[cfg_attr(on_demand, inline)]
pub fn hypotf_nd(x: &[f32]) -> f32 {
    norm(x)
}

twins! { f64, f32:
    /// As [`hypot_nd`], for `n` elements that lie a stride apart, such as a column of a matrix.
    ///
    /// # Errors
    /// If the slice does not reach the last element.
    ///
    /// ```
    /// let matrix = [1.0, 3.0, 2.0, 4.0];
    /// assert_eq!(hypot::hypot_nd_strided(&matrix[1..], 2, 2), Ok(5.0));
    /// assert!(hypot::hypot_nd_strided(&matrix[2..], 2, 2).is_err());
    /// ```
    fn hypot_nd_strided, hypotf_nd_strided(x: &[F], n: usize, stride: isize) -> Result<F, TooShort> {
        Ok(crate::norm::vector::<F, FlagOnly>(slices::view(x, stride, n)?))
    }

    /// Sets each `out[i]` to [`hypot_3d(x[i], y[i], z[i])`](hypot_3d).
    ///
    /// # Errors
    /// If the four lengths are not the same.
    ///
    /// ```
    /// let mut out = [0.0];
    /// hypot::hypot_3d_array(&[2.0], &[3.0], &[6.0], &mut out)?;
    /// assert_eq!(out, [7.0]);
    /// assert!(hypot::hypot_3d_array(&[2.0], &[3.0], &[], &mut out).is_err());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    fn hypot_3d_array, hypotf_3d_array(x: &[F], y: &[F], z: &[F], out: &mut [F]) -> Result<(), LengthMismatch> {
        slices::triples(Some(x), y, z, out)
    }

    /// As [`hypot_3d_array`], with the results in `x`.
    ///
    /// # Errors
    /// If the three lengths are not the same.
    ///
    /// ```
    /// let mut x = [2.0; 40];
    /// hypot::hypot_3d_in_place(&mut x, &[3.0; 40], &[6.0; 40])?;
    /// assert_eq!(x, [7.0; 40]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    fn hypot_3d_in_place, hypotf_3d_in_place(x: &mut [F], y: &[F], z: &[F]) -> Result<(), LengthMismatch> {
        slices::triples(None, y, z, x)
    }

    /// Sets `out` to the norms of the vectors of `dim` numbers that are packed in `v`.
    ///
    /// For a slice of arrays, pass `points.as_flattened()`.
    ///
    /// # Errors
    /// Unless `v` has `dim` numbers for each result.
    ///
    /// ```
    /// let (quaternions, mut out) = ([[1.0, 1.0, 1.0, 1.0], [1.0, 2.0, 2.0, 4.0]], [0.0; 2]);
    /// hypot::hypot_nd_array(quaternions.as_flattened(), 4, &mut out)?;
    /// assert_eq!(out, [2.0, 5.0]);
    ///
    /// let error = hypot::hypot_nd_array(quaternions.as_flattened(), 3, &mut out).unwrap_err();
    /// let message = "the output asks for 2 vectors of 3 numbers, but the input has 8 numbers";
    /// assert_eq!(error.to_string(), message);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    fn hypot_nd_array, hypotf_nd_array(v: &[F], dim: usize, out: &mut [F]) -> Result<(), ShapeMismatch> {
        slices::row_norms(v, dim, out)
    }

    /// Sets `out` to the norms of a matrix's rows or columns, or of any vectors that lie at two
    /// strides.
    ///
    /// Vector `i` has the `dim` numbers `v[i * vector_stride + k * stride]`. A stride of zero repeats a
    /// number or a vector. A negative one takes the same elements as its opposite, last first, so `v`
    /// always starts at the lowest address.
    ///
    /// # Errors
    /// If `v` does not reach the last element.
    ///
    /// ```
    /// let matrix = [3.0, 5.0, 4.0, 12.0];
    /// let mut out = [0.0; 2];
    /// hypot::hypot_nd_array_strided(&matrix, 2, 2, 1, &mut out)?;
    /// assert_eq!(out, [5.0, 13.0]);
    ///
    /// let error = hypot::hypot_nd_array_strided(&matrix, 2, 2, 2, &mut out).unwrap_err();
    /// assert_eq!(
    ///     error.to_string(),
    ///     "a slice of 4 elements is too short for 2 vectors 2 apart, each of 2 numbers 2 apart"
    /// );
    /// assert!(hypot::hypot_nd_array_strided(&matrix, 3, isize::MIN, 1, &mut out).is_err());
    /// assert_eq!(out, [5.0, 13.0]);
    /// # Ok::<(), hypot::MatrixTooLarge>(())
    /// ```
    ///
    /// An `ndarray` view has all that this needs, even if it is transposed or reversed:
    ///
    /// ```
    /// use ndarray::{ArrayView2, array, s};
    ///
    /// fn row_norms(view: ArrayView2<f64>) -> Vec<f64> {
    ///     let numbers = view.as_slice_memory_order().expect("the view has no gaps");
    ///     let mut norms = vec![0.0; view.nrows()];
    ///     let (across, along) = (view.strides()[0], view.strides()[1]);
    ///     hypot::hypot_nd_array_strided(numbers, view.ncols(), along, across, &mut norms).unwrap();
    ///     norms
    /// }
    ///
    /// let matrix = array![[1.0, 2.0, 2.0], [0.0, 0.0, 1e200]];
    /// assert_eq!(row_norms(matrix.view()), [3.0, 1e200]);
    /// assert_eq!(row_norms(matrix.t()), [1.0, 2.0, 1e200]);
    /// assert_eq!(row_norms(matrix.slice(s![..;-1, ..;-1])), [1e200, 3.0]);
    /// ```
    fn hypot_nd_array_strided, hypotf_nd_array_strided(v: &[F], dim: usize, stride: isize, vector_stride: isize, out: &mut [F]) -> Result<(), MatrixTooLarge> {
        let matrix = MatrixTooLarge { length: v.len(), dim, stride, n: out.len(), vector_stride };
        let first = v.as_ptr().wrapping_add(matrix.first_index()?);
        // SAFETY: the slice has every element that is reached, and `out` is exclusive.
        unsafe {
            crate::norm::matrix(
                Matrix::new(first, dim, stride, vector_stride, out.len()),
                Results::new(out.as_mut_ptr(), out.len()),
            )
        };
        Ok(())
    }
}
