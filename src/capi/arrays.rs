//! The array functions.

use crate::array::{Interleaved, Loop, Separate};
use crate::dispatch::Dispatch;

/// out[i] = hypot(x[i], y[i]) for i below n, correctly rounded. Leaves errno
/// alone. Any alignment will do, and null pointers if n is 0. out may be x or y
/// but must not otherwise overlap them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hypot_array(x: *const f64, y: *const f64, out: *mut f64, n: usize) {
    // SAFETY: the header requires the same of the caller.
    unsafe { <f64 as Dispatch>::Array::run(Separate(x, y), out, n) }
}

/// hypot_array for float.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hypotf_array(x: *const f32, y: *const f32, out: *mut f32, n: usize) {
    // SAFETY: the header requires the same of the caller.
    unsafe { <f32 as Dispatch>::Array::run(Separate(x, y), out, n) }
}

/// out[i] = hypot(re_im[2*i], re_im[2*i + 1]) for i below n: the moduli of n
/// complex numbers. Otherwise as hypot_array; out may be re_im.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cabs_array(re_im: *const f64, out: *mut f64, n: usize) {
    // SAFETY: the header requires the same of the caller.
    unsafe { <f64 as Dispatch>::Array::run(Interleaved(re_im), out, n) }
}

/// cabs_array for float.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cabsf_array(re_im: *const f32, out: *mut f32, n: usize) {
    // SAFETY: the header requires the same of the caller.
    unsafe { <f32 as Dispatch>::Array::run(Interleaved(re_im), out, n) }
}
