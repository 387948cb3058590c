//! Unit vectors and rotations, generic over the format.

use super::number::{Number, outward};
use super::{Hypot, ShapeError};
use crate::normalize::{matrix, vector};
use crate::overflow::{FlagOnly, OnOverflow};
use crate::view::{Results, Row, Rows};

/// Turns `x` into its unit vector, and returns the norm that it had. Each number is the true
/// quotient, rounded once. A vector of zeros stays as it is, and an infinity or a NaN makes
/// every number a NaN.
///
/// ```
/// let mut x = [3e38_f32, 3e38];
/// assert_eq!(hypot::normalize(&mut x), f32::INFINITY);
/// assert_eq!(x, [core::f32::consts::FRAC_1_SQRT_2; 2]);
/// ```
#[inline]
pub fn normalize<F: Number>(x: &mut [F]) -> F {
    let numbers = x.as_mut_ptr().cast::<F::Itself>();
    // SAFETY: the slice is its own output.
    outward(unsafe { vector(Row::new(numbers, numbers, x.len()), Some(FlagOnly::REPORT)) })
}

/// As [`normalize`], for an array by value. It takes no norm, so none can raise overflow.
///
/// ```
/// assert_eq!(hypot::normalized([2.0, -2.0, 2.0, 2.0]), [0.5, -0.5, 0.5, 0.5]);
/// ```
#[inline]
#[must_use]
pub fn normalized<F: Number, const N: usize>(mut x: [F; N]) -> [F; N] {
    let numbers = x.as_mut_ptr().cast::<F::Itself>();
    // SAFETY: the array is its own output.
    unsafe { vector(Row::new(numbers, numbers, N), None) };
    x
}

/// As [`normalize`], with the unit vector in `out`.
///
/// # Errors
/// If the two lengths are not the same.
///
/// ```
/// let mut out = [0.0; 2];
/// assert_eq!(hypot::normalize_into(&[3.0, -4.0], &mut out), Ok(5.0));
/// assert_eq!(out, [0.6, -0.8]);
///
/// let error = hypot::normalize_into(&[1.0], &mut out).unwrap_err();
/// assert_eq!(error.to_string(), "the input's length is 1, but the output's is 2");
/// ```
#[inline]
pub fn normalize_into<F: Number>(x: &[F], out: &mut [F]) -> Result<F, ShapeError> {
    check_output(x, out)?;
    // SAFETY: the slices are equally long, and `out` is exclusive.
    Ok(outward(unsafe {
        vector(
            Row::new(x.as_ptr().cast(), out.as_mut_ptr().cast(), x.len()),
            Some(FlagOnly::REPORT),
        )
    }))
}

/// [Normalizes](normalize) each row of `dim` numbers. `norms`, if given, gets the norms that they
/// had.
///
/// For a slice of arrays, pass `points.as_flattened_mut()`.
///
/// # Errors
/// Unless the slice is whole rows, and there is a norm for each. If `dim` is 0, an empty slice is
/// as many rows as there are norms.
///
/// ```
/// use hypot::{Binary16, ShapeError};
///
/// let (mut rows, mut norms) = ([3.0, 4.0, 0.0, -2.0], [0.0; 2]);
/// hypot::normalize_rows(&mut rows, 2, Some(&mut norms))?;
/// assert_eq!((rows, norms), ([0.6, 0.8, 0.0, -1.0], [5.0, 2.0]));
///
/// let mut halves = [Binary16(0x7b53); 4]; // four times 60,000
/// hypot::normalize_rows(&mut halves, 4, None)?;
/// assert_eq!(halves, [Binary16(0x3800); 4]); // 0.5
///
/// let mut error = |dim, norms| hypot::normalize_rows(&mut rows, dim, norms).unwrap_err();
/// assert_eq!(error(3, None), ShapeError::Rows { length: 4, dim: 3 });
/// assert_eq!(error(0, None), ShapeError::Rows { length: 4, dim: 0 });
/// assert_eq!(error(1, Some(&mut norms)), ShapeError::Norms { expected: 4, found: 2 });
/// # Ok::<(), ShapeError>(())
/// ```
#[inline]
pub fn normalize_rows<F: Number>(
    rows: &mut [F],
    dim: usize,
    norms: Option<&mut [F]>,
) -> Result<(), ShapeError> {
    let numbers = rows.as_mut_ptr();
    // SAFETY: the slice is its own output.
    unsafe { check_and_normalize(numbers, rows.len(), dim, numbers, norms) }
}

/// As [`normalize_rows`], with the unit vectors in `out`.
///
/// # Errors
/// Unless `rows` is whole rows, `out` is as long, and there is a norm for each row.
///
/// ```
/// let mut out = [0.0; 4];
/// hypot::normalize_rows_into(&[3.0, 4.0, 0.0, -2.0], 2, &mut out, None)?;
/// assert_eq!(out, [0.6, 0.8, 0.0, -1.0]);
/// assert!(hypot::normalize_rows_into(&[3.0, 4.0], 2, &mut out, None).is_err());
/// # Ok::<(), hypot::ShapeError>(())
/// ```
#[inline]
pub fn normalize_rows_into<F: Number>(
    rows: &[F],
    dim: usize,
    out: &mut [F],
    norms: Option<&mut [F]>,
) -> Result<(), ShapeError> {
    check_output(rows, out)?;
    // SAFETY: the slices are equally long, and `out` is exclusive.
    unsafe { check_and_normalize(rows.as_ptr(), rows.len(), dim, out.as_mut_ptr(), norms) }
}

#[inline]
fn check_output<F>(x: &[F], out: &[F]) -> Result<(), ShapeError> {
    let (expected, found) = (x.len(), out.len());
    if expected == found { Ok(()) } else { Err(ShapeError::Output { expected, found }) }
}

/// # Safety
/// Both arrays must have `length` numbers, and may overlap only by being the same.
#[inline]
unsafe fn check_and_normalize<F: Number>(
    rows: *const F,
    length: usize,
    dim: usize,
    out: *mut F,
    norms: Option<&mut [F]>,
) -> Result<(), ShapeError> {
    if !length.is_multiple_of(dim) {
        return Err(ShapeError::Rows { length, dim });
    }
    // Any count of empty rows fits an empty slice.
    let found = norms.as_ref().map(|norms| norms.len());
    let expected = length.checked_div(dim).or(found).unwrap_or(0);
    if let Some(found) = found.filter(|&found| found != expected) {
        return Err(ShapeError::Norms { expected, found });
    }
    let norms = norms.map_or(core::ptr::null_mut(), <[F]>::as_mut_ptr);
    // SAFETY: the tests have shown that each array has room for these rows, and `norms` is
    // exclusive.
    unsafe {
        matrix::<F::Itself>(
            Rows::new(rows.cast(), out.cast(), dim, expected),
            Results::new(norms.cast(), expected),
        )
    };
    Ok(())
}

/// A plane rotation that takes (x, y) to (r, 0): c·x + s·y = r, and c·y − s·x = 0.
#[derive(Clone, Copy, PartialEq, Debug)]
pub struct Rotation<F> {
    /// The cosine, x / r.
    pub c: F,
    /// The sine, y / r.
    pub s: F,
    /// The norm, which is never negative.
    pub r: F,
}

/// The Givens rotation of a pair, with each part rounded once. Two zeros give c = 1 and s = 0.
///
/// ```
/// use hypot::Rotation;
///
/// assert_eq!(hypot::givens(-3.0, 4.0), Rotation { c: -0.6, s: 0.8, r: 5.0 });
/// assert_eq!(hypot::givens(0.0_f32, 0.0), Rotation { c: 1.0, s: 0.0, r: 0.0 });
/// ```
#[inline]
#[must_use]
pub fn givens<F: Hypot>(x: F, y: F) -> Rotation<F> {
    let ([c, s], r) = F::hypot_rotation(x, y);
    Rotation { c, s, r }
}
