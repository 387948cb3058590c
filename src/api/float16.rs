//! The 16-bit formats, as their encodings: stable Rust has no type for either.

use super::{LengthMismatch, ShapeMismatch, slices};
use crate::dispatch::EnvironmentOf;
use crate::num::{Bfloat16, Binary16};
use crate::overflow::FlagOnly;
use crate::steps::hypot16;

/// [`hypot`](crate::hypot()) of two encodings of IEEE binary16, rounded once.
///
/// ```
/// assert_eq!(hypot::hypotf16(0x4333, 0x3faf), 0x4415);
/// ```
#[must_use]
pub fn hypotf16(x: u16, y: u16) -> u16 {
    hypot16::<Binary16, EnvironmentOf<f32>, FlagOnly>(x, y)
}

/// [`hypot`](crate::hypot()) of two encodings of bfloat16, rounded once.
///
/// ```
/// assert_eq!(hypot::hypotbf16(0x4040, 0xc080), 0x40a0);
/// ```
#[must_use]
pub fn hypotbf16(x: u16, y: u16) -> u16 {
    hypot16::<Bfloat16, EnvironmentOf<f32>, FlagOnly>(x, y)
}

twins! { Binary16, Bfloat16:
    /// Sets each `out[i]` to [`hypotf16(x[i], y[i])`](hypotf16), with SIMD where the CPU has it.
    ///
    /// # Errors
    /// If the three lengths are not the same.
    ///
    /// ```
    /// let mut out = [0; 20];
    /// hypot::hypotf16_array(&[0x4333; 20], &[0x3faf; 20], &mut out)?;
    /// assert_eq!(out, [0x4415; 20]);
    /// hypot::hypotbf16_array(&[0x4040; 20], &[0xc080; 20], &mut out)?;
    /// assert_eq!(out, [0x40a0; 20]);
    /// # Ok::<(), hypot::LengthMismatch>(())
    /// ```
    fn hypotf16_array, hypotbf16_array(x: &[u16], y: &[u16], out: &mut [u16]) -> Result<(), LengthMismatch> {
        slices::float16_pairs::<F>(Some(x), y, out)
    }

    /// As [`hypotf16_array`], with the results in `x`.
    ///
    /// # Errors
    /// If the two lengths are not the same.
    fn hypotf16_in_place, hypotbf16_in_place(x: &mut [u16], y: &[u16]) -> Result<(), LengthMismatch> {
        slices::float16_pairs::<F>(None, y, x)
    }

    /// [`hypot_nd_array`](crate::hypot_nd_array) for the encodings of IEEE binary16. Each norm is
    /// rounded once, and overflows only if the true one does.
    ///
    /// # Errors
    /// Unless `v` has `dim` numbers for each result.
    ///
    /// ```
    /// let mut out = [0];
    /// hypot::hypotf16_nd_array(&[0x5a40; 3], 3, &mut out)?; // 200, 200, 200
    /// assert_eq!(out, [0x5d6a]); // 346.5
    /// hypot::hypotbf16_nd_array(&[0x7180; 4], 4, &mut out)?; // four times 2¹⁰⁰
    /// assert_eq!(out, [0x7200]);
    /// # Ok::<(), hypot::ShapeMismatch>(())
    /// ```
    fn hypotf16_nd_array, hypotbf16_nd_array(v: &[u16], dim: usize, out: &mut [u16]) -> Result<(), ShapeMismatch> {
        slices::row_norms(F::slice(v), dim, F::slice_mut(out))
    }
}
