//! The correctly rounded functions of slices.

use crate::array::{Interleaved, Loop, Separate};
use crate::dispatch::Dispatch;
use core::fmt;

/// The slices given to an array function differ in length. Nothing was written.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct LengthMismatch {
    /// The length of the first slice of operands that differs from the output.
    pub operands: usize,
    /// The length of the output.
    pub out: usize,
}

impl fmt::Display for LengthMismatch {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { operands, out } = self;
        write!(
            formatter,
            "slices must be equally long, but an input has {operands} elements and the output {out}"
        )
    }
}

impl core::error::Error for LengthMismatch {}

#[inline(always)]
fn check_length(operands: usize, out: usize) -> Result<(), LengthMismatch> {
    if operands == out {
        Ok(())
    } else {
        Err(LengthMismatch { operands, out })
    }
}

#[inline(always)]
fn separate<F: Dispatch>(x: &[F], y: &[F], out: &mut [F]) -> Result<(), LengthMismatch> {
    check_length(x.len(), out.len())?;
    check_length(y.len(), out.len())?;
    // SAFETY: the slices are equally long, and `out` is exclusive.
    unsafe {
        F::Array::run(
            Separate(x.as_ptr(), y.as_ptr()),
            out.as_mut_ptr(),
            out.len(),
        )
    };
    Ok(())
}

#[inline(always)]
fn interleaved<F: Dispatch>(re_im: &[[F; 2]], out: &mut [F]) -> Result<(), LengthMismatch> {
    check_length(re_im.len(), out.len())?;
    // SAFETY: the slices are equally long, and `out` is exclusive.
    unsafe {
        F::Array::run(
            Interleaved(re_im.as_ptr().cast()),
            out.as_mut_ptr(),
            out.len(),
        )
    };
    Ok(())
}

/// Sets each `out[i]` to [`hypot(x[i], y[i])`](crate::hypot()), bit for bit, with SIMD where the CPU has it.
///
/// # Errors
/// If the three lengths are not the same.
///
/// ```
/// let mut out = [0.0; 2];
/// hypot::hypot_array(&[3.0, 5.0], &[4.0, 12.0], &mut out)?;
/// assert_eq!(out, [5.0, 13.0]);
///
/// let error = hypot::hypot_array(&[1.0, 2.0], &[1.0], &mut out).unwrap_err();
/// assert_eq!(error, hypot::LengthMismatch { operands: 1, out: 2 });
/// assert_eq!(out, [5.0, 13.0]);
/// # Ok::<(), hypot::LengthMismatch>(())
/// ```
pub fn hypot_array(x: &[f64], y: &[f64], out: &mut [f64]) -> Result<(), LengthMismatch> {
    separate(x, y, out)
}

/// [`hypot_array`] for `f32`.
///
/// # Errors
/// If the three lengths are not the same.
pub fn hypotf_array(x: &[f32], y: &[f32], out: &mut [f32]) -> Result<(), LengthMismatch> {
    separate(x, y, out)
}

/// Sets each `out[i]` to the modulus of the complex number `re_im[i]`, correctly rounded.
///
/// For a flat slice of real and imaginary parts, pass `flat.as_chunks().0`.
///
/// # Errors
/// If the two lengths are not the same.
///
/// ```
/// let mut out = [0.0; 2];
/// hypot::cabs_array(&[[3.0, -4.0], [0.0, 2.0]], &mut out)?;
/// assert_eq!(out, [5.0, 2.0]);
/// assert!(hypot::cabs_array(&[[1.0, 1.0]], &mut out).is_err());
/// # Ok::<(), hypot::LengthMismatch>(())
/// ```
pub fn cabs_array(re_im: &[[f64; 2]], out: &mut [f64]) -> Result<(), LengthMismatch> {
    interleaved(re_im, out)
}

/// [`cabs_array`] for `f32`.
///
/// # Errors
/// If the two lengths are not the same.
pub fn cabsf_array(re_im: &[[f32; 2]], out: &mut [f32]) -> Result<(), LengthMismatch> {
    interleaved(re_im, out)
}
