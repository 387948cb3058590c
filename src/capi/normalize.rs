//! Unit vectors and rotations.

use crate::normalize;
use crate::num::{Bfloat16, Binary16};
use crate::overflow::{Errno, OnOverflow};
use crate::view::{Results, Row, Rows};

/// out[i] = x[i] / norm for i below n, where the norm is exact and each quotient is
/// rounded once. Returns hypot_nd of x. A vector of zeros is copied, and an
/// infinity or a NaN makes every result a NaN. out may be x but must not otherwise
/// overlap it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hypot_normalize(x: *const f64, out: *mut f64, n: usize) -> f64 {
    // SAFETY: the header requires n numbers in each array, and limits their overlap.
    unsafe { normalize::vector(Row::new(x, out, n), Some(Errno::REPORT)) }
}

/// hypot_normalize for float.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hypotf_normalize(x: *const f32, out: *mut f32, n: usize) -> f32 {
    // SAFETY: the header requires n numbers in each array, and limits their overlap.
    unsafe { normalize::vector(Row::new(x, out, n), Some(Errno::REPORT)) }
}

/// hypot_normalize(v, v, 3), for a direction.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hypot_normalize_3d(v: *mut f64) -> f64 {
    // SAFETY: the header requires three numbers.
    unsafe { normalize::point::<_, 3>(v, v, Some(Errno::REPORT)) }
}

/// hypot_normalize_3d for float.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hypotf_normalize_3d(v: *mut f32) -> f32 {
    // SAFETY: the header requires three numbers.
    unsafe { normalize::point::<_, 3>(v, v, Some(Errno::REPORT)) }
}

/// hypot_normalize(v, v, 4), for a quaternion.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hypot_normalize_4d(v: *mut f64) -> f64 {
    // SAFETY: the header requires four numbers.
    unsafe { normalize::point::<_, 4>(v, v, Some(Errno::REPORT)) }
}

/// hypot_normalize_4d for float.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hypotf_normalize_4d(v: *mut f32) -> f32 {
    // SAFETY: the header requires four numbers.
    unsafe { normalize::point::<_, 4>(v, v, Some(Errno::REPORT)) }
}

/// hypot_normalize for n packed vectors of dim numbers. out may be v. norms gets
/// their norms unless it is null, and must overlap neither. Leaves errno alone.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hypot_normalize_array(
    v: *const f64,
    dim: usize,
    out: *mut f64,
    norms: *mut f64,
    n: usize,
) {
    // SAFETY: the header requires n vectors in each array.
    unsafe { normalize::matrix(Rows::new(v, out, dim, n), Results::new(norms, n)) }
}

/// hypot_normalize_array for float.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hypotf_normalize_array(
    v: *const f32,
    dim: usize,
    out: *mut f32,
    norms: *mut f32,
    n: usize,
) {
    // SAFETY: the header requires n vectors in each array.
    unsafe { normalize::matrix(Rows::new(v, out, dim, n), Results::new(norms, n)) }
}

/// hypot_normalize_array for the encodings of IEEE binary16.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hypotf16_normalize_array(
    v: *const u16,
    dim: usize,
    out: *mut u16,
    norms: *mut u16,
    n: usize,
) {
    // SAFETY: the header requires n vectors in each array.
    unsafe {
        normalize::matrix::<Binary16>(
            Rows::new(v.cast(), out.cast(), dim, n),
            Results::new(norms.cast(), n),
        )
    }
}

/// hypot_normalize_array for the encodings of bfloat16.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hypotbf16_normalize_array(
    v: *const u16,
    dim: usize,
    out: *mut u16,
    norms: *mut u16,
    n: usize,
) {
    // SAFETY: the header requires n vectors in each array.
    unsafe {
        normalize::matrix::<Bfloat16>(
            Rows::new(v.cast(), out.cast(), dim, n),
            Results::new(norms.cast(), n),
        )
    }
}

/// A Givens rotation. Returns r = hypot(x, y), and sets *c = x / r and *s = y / r,
/// each from the true r and rounded once. Two zeros give c = 1 and s = 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hypot_givens(x: f64, y: f64, c: *mut f64, s: *mut f64) -> f64 {
    // SAFETY: the header requires a place for each of c and s.
    unsafe {
        let r;
        ([*c, *s], r) = normalize::givens::<_, Errno>(x, y);
        r
    }
}

/// hypot_givens for float.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hypotf_givens(x: f32, y: f32, c: *mut f32, s: *mut f32) -> f32 {
    // SAFETY: the header requires a place for each of c and s.
    unsafe {
        let r;
        ([*c, *s], r) = normalize::givens::<_, Errno>(x, y);
        r
    }
}
