//! The functions of more than two operands.

use crate::norm;
use crate::num::{Bfloat16, Binary16};
use crate::overflow::Errno;
use crate::view::{Matrix, Results, Strided, Vector};

exports! {
    /// sqrt(x*x + y*y + z*z), rounded once in the current rounding mode, so the
    /// order of the operands does not matter. Sets errno to ERANGE on overflow.
    hypot_3d f64, hypotf_3d f32:
    fn(x: F, y: F, z: F) -> F {
        norm::of_array::<_, Errno, 3>([x, y, z])
    }

    /// As hypot_3d, for four numbers.
    hypot_4d f64, hypotf_4d f32:
    fn(x: F, y: F, z: F, w: F) -> F {
        norm::of_array::<_, Errno, 4>([x, y, z, w])
    }

    /// As hypot_3d, for the n numbers x[i * stride]. The stride may be negative or
    /// zero. No numbers give 0, and x may then be null.
    hypot_nd f64, hypotf_nd f32:
    fn(x: *const F, n: usize, stride: isize) -> F {
        // SAFETY: the header requires n numbers at that stride.
        norm::vector::<_, Errno>(unsafe { Vector::new(Strided::new(x, stride), n) })
    }

    /// out[i] = hypot_3d(x[i], y[i], z[i]) for i below n. Otherwise as hypot_array.
    hypot_3d_array f64, hypotf_3d_array f32:
    fn(x: *const F, y: *const F, z: *const F, out: *mut F, n: usize) -> () {
        // SAFETY: the header requires n elements in each array, and limits their overlap.
        unsafe { norm::triples([x, y, z], out, n) }
    }

    /// out[i] = hypot_nd(v + i * dim, dim, 1) for i below n: the norms of n packed
    /// vectors of dim numbers. Otherwise as hypot_array; out may be v.
    hypot_nd_array f64, hypotf_nd_array f32, hypotf16_nd_array Binary16, hypotbf16_nd_array Bfloat16:
    fn(v: *const F, dim: usize, out: *mut F, n: usize) -> () {
        // SAFETY: the header requires n elements in each array, and limits their overlap.
        unsafe { norm::matrix(Matrix::packed(v, dim, n), Results::new(out, n)) }
    }

    /// out[i] = hypot_nd(v + i * vector_stride, dim, stride) for i below n: the norms
    /// of a matrix's rows or columns. Either stride may be negative or zero. Leaves
    /// errno alone. out must not overlap v.
    hypot_nd_array_strided f64, hypotf_nd_array_strided f32:
    fn(v: *const F, dim: usize, stride: isize, vector_stride: isize, out: *mut F, n: usize) -> () {
        // SAFETY: the header requires n vectors at these strides, and n places that do not overlap
        // them.
        unsafe { norm::matrix(Matrix::new(v, dim, stride, vector_stride, n), Results::new(out, n)) }
    }
}
