//! The array functions.

use crate::map::{self, StridedMut};
use crate::num::{Bfloat16, Binary16};
use crate::view::Strided;

/// out[i] = hypot(x[i], y[i]) for i below n, correctly rounded. Leaves errno
/// alone. Any alignment will do, and null pointers if n is 0. out may be x or y
/// but must not otherwise overlap them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hypot_array(x: *const f64, y: *const f64, out: *mut f64, n: usize) {
    // SAFETY: the header requires n elements in each array, and limits their overlap.
    unsafe { map::pairs(x, y, out, n) }
}

/// hypot_array for float.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hypotf_array(x: *const f32, y: *const f32, out: *mut f32, n: usize) {
    // SAFETY: the header requires n elements in each array, and limits their overlap.
    unsafe { map::pairs(x, y, out, n) }
}

/// out[i] = hypot(re_im[2*i], re_im[2*i + 1]) for i below n: the moduli of n
/// complex numbers. Otherwise as hypot_array; out may be re_im.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cabs_array(re_im: *const f64, out: *mut f64, n: usize) {
    // SAFETY: the header requires n elements in each array, and limits their overlap.
    unsafe { map::packed_pairs(re_im, out, n) }
}

/// cabs_array for float.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cabsf_array(re_im: *const f32, out: *mut f32, n: usize) {
    // SAFETY: the header requires n elements in each array, and limits their overlap.
    unsafe { map::packed_pairs(re_im, out, n) }
}

/// out[i * out_stride] = hypot(x[i * x_stride], y[i * y_stride]) for i below n.
/// An input's stride may be negative, or zero for a constant. Otherwise as
/// hypot_array; out may be an input that has the same stride.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hypot_strided(
    x: *const f64,
    x_stride: isize,
    y: *const f64,
    y_stride: isize,
    out: *mut f64,
    out_stride: isize,
    n: usize,
) {
    let arrays = [Strided::new(x, x_stride), Strided::new(y, y_stride)];
    // SAFETY: the header requires n elements in each array, and limits their overlap.
    unsafe { map::strided_pairs_or_parts(arrays, StridedMut::new(out, out_stride), n) }
}

/// hypot_strided for float.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hypotf_strided(
    x: *const f32,
    x_stride: isize,
    y: *const f32,
    y_stride: isize,
    out: *mut f32,
    out_stride: isize,
    n: usize,
) {
    let arrays = [Strided::new(x, x_stride), Strided::new(y, y_stride)];
    // SAFETY: the header requires n elements in each array, and limits their overlap.
    unsafe { map::strided_pairs_or_parts(arrays, StridedMut::new(out, out_stride), n) }
}

/// hypot_array for the encodings of IEEE binary16.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hypotf16_array(x: *const u16, y: *const u16, out: *mut u16, n: usize) {
    // SAFETY: the header requires n elements in each array, and limits their overlap.
    unsafe { map::float16_pairs::<Binary16>(x, y, out, n) }
}

/// hypot_array for the encodings of bfloat16.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hypotbf16_array(x: *const u16, y: *const u16, out: *mut u16, n: usize) {
    // SAFETY: the header requires n elements in each array, and limits their overlap.
    unsafe { map::float16_pairs::<Bfloat16>(x, y, out, n) }
}
