//! `f32` and `f64` alike.

use super::{LengthMismatch, MatrixTooLarge, ShapeMismatch, TooShort};

/// `method(parameters) -> result = function for f64, function for f32;`
macro_rules! methods {
    ($($method:ident($($parameter:ident: $type:ty),*) -> $result:ty = $double:ident, $float:ident;)*) => {
        /// `f32` and `f64`, for generic code. The plain `hypot` is `hypot_2d` here, as both types
        /// have a method `hypot` of their own.
        ///
        /// ```
        /// use hypot::Hypot;
        ///
        /// fn distance<F: Hypot + core::ops::Sub<Output = F>>(a: [F; 3], b: [F; 3]) -> F {
        ///     F::hypot_3d(a[0] - b[0], a[1] - b[1], a[2] - b[2])
        /// }
        /// assert_eq!(distance([3.0_f32, 4.0, 7.0], [1.0, 1.0, 1.0]), 7.0);
        /// assert_eq!(f64::hypot_nd(&[1.0; 4]), 2.0);
        /// ```
        pub trait Hypot: super::Number + super::sum::NativeFloat {$(
            #[doc = concat!("[`", stringify!($double), "`](super::", stringify!($double), "()) in this type's precision.")]
            fn $method($($parameter: $type),*) -> $result;
        )*}

        impl Hypot for f64 {$(
            #[inline]
            fn $method($($parameter: $type),*) -> $result {
                super::$double($($parameter),*)
            }
        )*}

        impl Hypot for f32 {$(
            #[inline]
            fn $method($($parameter: $type),*) -> $result {
                super::$float($($parameter),*)
            }
        )*}
    };
}

type Checked = Result<(), LengthMismatch>;

methods! {
    hypot_2d(x: Self, y: Self) -> Self = hypot, hypotf;
    cr_hypot(x: Self, y: Self) -> Self = cr_hypot, cr_hypotf;
    hypot_3d(x: Self, y: Self, z: Self) -> Self = hypot_3d, hypotf_3d;
    hypot_nd(x: &[Self]) -> Self = hypot_nd, hypotf_nd;
    hypot_nd_strided(x: &[Self], n: usize, stride: isize) -> Result<Self, TooShort> = hypot_nd_strided, hypotf_nd_strided;
    hypot_array(x: &[Self], y: &[Self], out: &mut [Self]) -> Checked = hypot_array, hypotf_array;
    hypot_in_place(x: &mut [Self], y: &[Self]) -> Checked = hypot_in_place, hypotf_in_place;
    cabs_array(re_im: &[[Self; 2]], out: &mut [Self]) -> Checked = cabs_array, cabsf_array;
    hypot_strided(x: &[Self], x_stride: isize, y: &[Self], y_stride: isize, out: &mut [Self], out_stride: isize, n: usize)
        -> Result<(), TooShort> = hypot_strided, hypotf_strided;
    hypot_3d_array(x: &[Self], y: &[Self], z: &[Self], out: &mut [Self]) -> Checked = hypot_3d_array, hypotf_3d_array;
    hypot_3d_in_place(x: &mut [Self], y: &[Self], z: &[Self]) -> Checked = hypot_3d_in_place, hypotf_3d_in_place;
    hypot_nd_array(v: &[Self], dim: usize, out: &mut [Self]) -> Result<(), ShapeMismatch> = hypot_nd_array, hypotf_nd_array;
    hypot_nd_array_strided(v: &[Self], dim: usize, stride: isize, vector_stride: isize, out: &mut [Self])
        -> Result<(), MatrixTooLarge> = hypot_nd_array_strided, hypotf_nd_array_strided;
}

/// [`cabs_array`](super::cabs_array) for the numbers of `num_complex`. Needs the feature
/// `num-complex`.
///
/// # Errors
/// If the two lengths are not the same.
///
/// ```
/// use num_complex::Complex;
///
/// let mut out = [0.0; 2];
/// hypot::cabs_complex(&[Complex::new(3.0_f32, -4.0), Complex::i()], &mut out)?;
/// assert_eq!(out, [5.0, 1.0]);
/// assert!(hypot::cabs_complex(&[Complex::new(2.0_f64, 3.0)], &mut []).is_err());
/// # Ok::<(), hypot::LengthMismatch>(())
/// ```
#[cfg(feature = "num-complex")]
pub fn cabs_complex<F: Hypot>(z: &[num_complex::Complex<F>], out: &mut [F]) -> Checked {
    // SAFETY: `Complex` promises the layout of an array of its two parts.
    F::cabs_array(unsafe { core::slice::from_raw_parts(z.as_ptr().cast(), z.len()) }, out)
}
