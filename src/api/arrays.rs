//! The correctly rounded functions of slices of pairs.

use super::{LengthMismatch, TooShort, slices};
use crate::map::{self, StridedMut};

twins! { f64, f32:
    /// Sets each `out[i]` to [`hypot(x[i], y[i])`](crate::hypot()), bit for bit, with SIMD where the
    /// CPU has it.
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
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    fn hypot_array, hypotf_array(x: &[F], y: &[F], out: &mut [F]) -> Result<(), LengthMismatch> {
        slices::pairs(Some(x), y, out)
    }

    /// As [`hypot_array`], with the results in `x`.
    ///
    /// # Errors
    /// If the two lengths are not the same.
    ///
    /// ```
    /// let mut x = [3.0, 5.0];
    /// hypot::hypot_in_place(&mut x, &[4.0, 12.0])?;
    /// assert_eq!(x, [5.0, 13.0]);
    /// assert!(hypot::hypot_in_place(&mut x, &[4.0]).is_err());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    fn hypot_in_place, hypotf_in_place(x: &mut [F], y: &[F]) -> Result<(), LengthMismatch> {
        slices::pairs(None, y, x)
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
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    fn cabs_array, cabsf_array(re_im: &[[F; 2]], out: &mut [F]) -> Result<(), LengthMismatch> {
        LengthMismatch::check(&[re_im.len()], out.len())?;
        // SAFETY: the slices are equally long, and `out` is exclusive.
        unsafe { map::packed_pairs(re_im.as_ptr().cast(), out.as_mut_ptr(), out.len()) };
        Ok(())
    }

    /// As [`hypot_array`], for `n` elements of each slice that lie a stride apart.
    ///
    /// A stride of zero repeats the first element. A negative one takes the same elements as its
    /// opposite, last first.
    ///
    /// # Errors
    /// If a slice does not reach its last element.
    ///
    /// ```
    /// let mut out = [0.0; 2];
    /// hypot::hypot_strided(&[5.0, -1.0, 9.0], -2, &[12.0], 0, &mut out, 1, 2)?;
    /// assert_eq!(out, [15.0, 13.0]);
    ///
    /// let error = hypot::hypot_strided(&[5.0, 9.0], 2, &[12.0], 0, &mut out, 1, 2).unwrap_err();
    /// assert_eq!(error.to_string(), "a slice of 2 elements is too short for 2 at a stride of 2");
    /// assert!(hypot::hypot_strided(&[5.0], 0, &[12.0], 0, &mut out, isize::MIN, 3).is_err());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    fn hypot_strided, hypotf_strided(x: &[F], x_stride: isize, y: &[F], y_stride: isize, out: &mut [F], out_stride: isize, n: usize) -> Result<(), TooShort> {
        let x = slices::view(x, x_stride, n)?;
        let y = slices::view(y, y_stride, n)?;
        let first = TooShort::first_index(out.len(), out_stride, n)?;
        let out = StridedMut::new(out.as_mut_ptr().wrapping_add(first), out_stride);
        // SAFETY: each slice has every element that is reached, and `out` is exclusive.
        unsafe { map::strided_pairs([x.numbers(), y.numbers()], out, n) };
        Ok(())
    }
}
