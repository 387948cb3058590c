//! The functions of more than two operands.

use super::errno::Errno;
use crate::array::lengths::{of_each, of_one, of_rows};
use crate::array::rows::Columns;
use crate::array::strided::Strided;
use crate::dispatch::Dispatch;
use crate::steps::Step;

/// sqrt(x*x + y*y + z*z), rounded once in the current rounding mode, so the
/// order of the operands does not matter. Sets errno to ERANGE on overflow.
#[unsafe(no_mangle)]
pub extern "C" fn hypot_3d(x: f64, y: f64, z: f64) -> f64 {
    <f64 as Dispatch>::Call::hypot3::<Errno>(x, y, z)
}

/// hypot_3d for float.
#[unsafe(no_mangle)]
pub extern "C" fn hypotf_3d(x: f32, y: f32, z: f32) -> f32 {
    <f32 as Dispatch>::Call::hypot3::<Errno>(x, y, z)
}

/// As hypot_3d, for the n numbers x[i * stride]. The stride may be negative or
/// zero. No numbers give 0, and x may then be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hypot_nd(x: *const f64, n: usize, stride: isize) -> f64 {
    // SAFETY: the header requires the same of the caller.
    unsafe { of_one::<_, <f64 as Dispatch>::Lengths, Errno>(Strided(x, stride), n) }
}

/// hypot_nd for float.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hypotf_nd(x: *const f32, n: usize, stride: isize) -> f32 {
    // SAFETY: the header requires the same of the caller.
    unsafe { of_one::<_, <f32 as Dispatch>::Lengths, Errno>(Strided(x, stride), n) }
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
    // SAFETY: the header requires the same of the caller.
    unsafe { of_rows::<_, <f64 as Dispatch>::Lengths, 3>(Columns([x, y, z]), out, n) }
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
    // SAFETY: the header requires the same of the caller.
    unsafe { of_rows::<_, <f32 as Dispatch>::Lengths, 3>(Columns([x, y, z]), out, n) }
}

/// out[i] = hypot_nd(v + i * dim, dim, 1) for i below n: the lengths of n packed
/// vectors of dim numbers. Otherwise as hypot_array; out may be v.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hypot_nd_array(v: *const f64, dim: usize, out: *mut f64, n: usize) {
    // SAFETY: the header requires the same of the caller.
    unsafe { of_each::<_, <f64 as Dispatch>::Lengths, <f64 as Dispatch>::Array>(v, dim, out, n) }
}

/// hypot_nd_array for float.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hypotf_nd_array(v: *const f32, dim: usize, out: *mut f32, n: usize) {
    // SAFETY: the header requires the same of the caller.
    unsafe { of_each::<_, <f32 as Dispatch>::Lengths, <f32 as Dispatch>::Array>(v, dim, out, n) }
}
