//! Unit vectors and rotations.

use crate::normalize;
use crate::num::{Bfloat16, Binary16};
use crate::overflow::{Errno, OnOverflow};
use crate::view::{Results, Row, Rows};

exports! {
    /// out[i] = x[i] / norm for i below n, where the norm is exact and each quotient is
    /// rounded once. Returns hypot_nd of x. A vector of zeros is copied, and an
    /// infinity or a NaN makes every result a NaN. out may be x but must not otherwise
    /// overlap it.
    hypot_normalize f64, hypotf_normalize f32:
    fn(x: *const F, out: *mut F, n: usize) -> F {
        // SAFETY: the header requires n numbers in each array, and limits their overlap.
        unsafe { normalize::vector(Row::new(x, out, n), Some(Errno::REPORT)) }
    }

    /// hypot_normalize(v, v, 3), for a direction.
    hypot_normalize_3d f64, hypotf_normalize_3d f32:
    fn(v: *mut F) -> F {
        // SAFETY: the header requires three numbers.
        unsafe { normalize::point::<_, 3>(v, v, Some(Errno::REPORT)) }
    }

    /// hypot_normalize(v, v, 4), for a quaternion.
    hypot_normalize_4d f64, hypotf_normalize_4d f32:
    fn(v: *mut F) -> F {
        // SAFETY: the header requires four numbers.
        unsafe { normalize::point::<_, 4>(v, v, Some(Errno::REPORT)) }
    }

    /// hypot_normalize for n packed vectors of dim numbers. out may be v. norms gets
    /// their norms unless it is null, and must overlap neither. Leaves errno alone.
    hypot_normalize_array f64, hypotf_normalize_array f32, hypotf16_normalize_array Binary16, hypotbf16_normalize_array Bfloat16:
    fn(v: *const F, dim: usize, out: *mut F, norms: *mut F, n: usize) -> () {
        // SAFETY: the header requires n vectors in each array.
        unsafe { normalize::matrix(Rows::new(v, out, dim, n), Results::new(norms, n)) }
    }

    /// A Givens rotation. Returns r = hypot(x, y), and sets *c = x / r and *s = y / r,
    /// each from the true r and rounded once. Two zeros give c = 1 and s = 0.
    hypot_givens f64, hypotf_givens f32:
    fn(x: F, y: F, c: *mut F, s: *mut F) -> F {
        // SAFETY: the header requires a place for each of c and s.
        unsafe {
            let r;
            ([*c, *s], r) = normalize::givens::<_, Errno>(x, y);
            r
        }
    }
}
