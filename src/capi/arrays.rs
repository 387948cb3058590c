//! The array functions.

use crate::map::{self, StridedMut};
use crate::num::{Bfloat16, Binary16};
use crate::view::Strided;

exports! {
    /// out[i] = hypot(x[i], y[i]) for i below n, correctly rounded. Leaves errno
    /// alone. Any alignment will do, and null pointers if n is 0. out may be x or y
    /// but must not otherwise overlap them.
    hypot_array f64, hypotf_array f32:
    fn(x: *const F, y: *const F, out: *mut F, n: usize) -> () {
        // SAFETY: the header requires n elements in each array, and limits their overlap.
        unsafe { map::pairs(x, y, out, n) }
    }

    /// out[i] = hypot(re_im[2*i], re_im[2*i + 1]) for i below n: the moduli of n
    /// complex numbers. Otherwise as hypot_array; out may be re_im.
    cabs_array f64, cabsf_array f32:
    fn(re_im: *const F, out: *mut F, n: usize) -> () {
        // SAFETY: the header requires n elements in each array, and limits their overlap.
        unsafe { map::packed_pairs(re_im, out, n) }
    }

    /// out[i * out_stride] = hypot(x[i * x_stride], y[i * y_stride]) for i below n.
    /// An input's stride may be negative, or zero for a constant. Otherwise as
    /// hypot_array; out may be an input that has the same stride.
    hypot_strided f64, hypotf_strided f32:
    fn(x: *const F, x_stride: isize, y: *const F, y_stride: isize, out: *mut F, out_stride: isize, n: usize) -> () {
        let arrays = [Strided::new(x, x_stride), Strided::new(y, y_stride)];
        // SAFETY: the header requires n elements in each array, and limits their overlap.
        unsafe { map::strided_pairs_or_parts(arrays, StridedMut::new(out, out_stride), n) }
    }

    /// hypot_array for the encodings of IEEE binary16.
    hypotf16_array Binary16, hypotbf16_array Bfloat16:
    fn(x: *const u16, y: *const u16, out: *mut u16, n: usize) -> () {
        // SAFETY: the header requires n elements in each array, and limits their overlap.
        unsafe { map::float16_pairs::<F>(x, y, out, n) }
    }
}
