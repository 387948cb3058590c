//! The functions of more than two operands.

use crate::dispatch::Dispatch;
use crate::norm;
use crate::num::{Bfloat16, Binary16};
use crate::overflow::Errno;
use crate::steps::Step;
use crate::view::{Matrix, Results, Strided, Vector};

/// sqrt(x*x + y*y + z*z), rounded once in the current rounding mode, so the
/// order of the operands does not matter. Sets errno to ERANGE on overflow.
#[unsafe(no_mangle)]
pub extern "C" fn hypot_3d(x: f64, y: f64, z: f64) -> f64 {
    <f64 as Dispatch>::Call::point::<Errno, 3>([x, y, z])
}

/// hypot_3d for float.
#[unsafe(no_mangle)]
pub extern "C" fn hypotf_3d(x: f32, y: f32, z: f32) -> f32 {
    <f32 as Dispatch>::Call::point::<Errno, 3>([x, y, z])
}

/// As hypot_3d, for four numbers.
#[unsafe(no_mangle)]
pub extern "C" fn hypot_4d(x: f64, y: f64, z: f64, w: f64) -> f64 {
    norm::of_array::<_, Errno, 4>([x, y, z, w])
}

/// hypot_4d for float.
#[unsafe(no_mangle)]
pub extern "C" fn hypotf_4d(x: f32, y: f32, z: f32, w: f32) -> f32 {
    norm::of_array::<_, Errno, 4>([x, y, z, w])
}

/// As hypot_3d, for the n numbers x[i * stride]. The stride may be negative or
/// zero. No numbers give 0, and x may then be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hypot_nd(x: *const f64, n: usize, stride: isize) -> f64 {
    // SAFETY: the header requires n numbers at that stride.
    norm::vector::<_, Errno>(unsafe { Vector::new(Strided::new(x, stride), n) })
}

/// hypot_nd for float.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hypotf_nd(x: *const f32, n: usize, stride: isize) -> f32 {
    // SAFETY: the header requires n numbers at that stride.
    norm::vector::<_, Errno>(unsafe { Vector::new(Strided::new(x, stride), n) })
}

/// out[i] = hypot_3d(x[i], y[i], z[i]) for i below n. Otherwise as hypot_array.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hypot_3d_array(
    x: *const f64,
    y: *const f64,
    z: *const f64,
    out: *mut f64,
    n: usize,
) {
    // SAFETY: the header requires n elements in each array, and limits their overlap.
    unsafe { norm::triples([x, y, z], out, n) }
}

/// hypot_3d_array for float.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hypotf_3d_array(
    x: *const f32,
    y: *const f32,
    z: *const f32,
    out: *mut f32,
    n: usize,
) {
    // SAFETY: the header requires n elements in each array, and limits their overlap.
    unsafe { norm::triples([x, y, z], out, n) }
}

/// out[i] = hypot_nd(v + i * dim, dim, 1) for i below n: the norms of n packed
/// vectors of dim numbers. Otherwise as hypot_array; out may be v.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hypot_nd_array(v: *const f64, dim: usize, out: *mut f64, n: usize) {
    // SAFETY: the header requires n elements in each array, and limits their overlap.
    unsafe { norm::matrix(Matrix::packed(v, dim, n), Results::new(out, n)) }
}

/// hypot_nd_array for float.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hypotf_nd_array(v: *const f32, dim: usize, out: *mut f32, n: usize) {
    // SAFETY: the header requires n elements in each array, and limits their overlap.
    unsafe { norm::matrix(Matrix::packed(v, dim, n), Results::new(out, n)) }
}

/// out[i] = hypot_nd(v + i * vector_stride, dim, stride) for i below n: the norms
/// of a matrix's rows or columns. Either stride may be negative or zero. Leaves
/// errno alone. out must not overlap v.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hypot_nd_array_strided(
    v: *const f64,
    dim: usize,
    stride: isize,
    vector_stride: isize,
    out: *mut f64,
    n: usize,
) {
    // SAFETY: the header requires n vectors at these strides, and n places that do not overlap
    // them.
    unsafe { norm::matrix(Matrix::new(v, dim, stride, vector_stride, n), Results::new(out, n)) }
}

/// hypot_nd_array_strided for float.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hypotf_nd_array_strided(
    v: *const f32,
    dim: usize,
    stride: isize,
    vector_stride: isize,
    out: *mut f32,
    n: usize,
) {
    // SAFETY: the header requires n vectors at these strides, and n places that do not overlap
    // them.
    unsafe { norm::matrix(Matrix::new(v, dim, stride, vector_stride, n), Results::new(out, n)) }
}

/// hypot_nd_array for the encodings of IEEE binary16, rounded once to that format.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hypotf16_nd_array(v: *const u16, dim: usize, out: *mut u16, n: usize) {
    // SAFETY: the header requires n elements in each array, and limits their overlap.
    unsafe {
        norm::matrix::<Binary16>(Matrix::packed(v.cast(), dim, n), Results::new(out.cast(), n))
    }
}

/// hypot_nd_array for the encodings of bfloat16, rounded once to that format.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hypotbf16_nd_array(v: *const u16, dim: usize, out: *mut u16, n: usize) {
    // SAFETY: the header requires n elements in each array, and limits their overlap.
    unsafe {
        norm::matrix::<Bfloat16>(Matrix::packed(v.cast(), dim, n), Results::new(out.cast(), n))
    }
}
