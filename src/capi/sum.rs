//! The exact running sum.

use crate::exact::{SquareSum, WORDS};
use crate::norm;
use crate::num::{Bfloat16, Binary16};
use crate::overflow::{Errno, OnOverflow};
use crate::reduce;
use crate::view::{Strided, Vector};

/// The header's prelude declares this, with its length.
#[repr(C)]
#[allow(non_camel_case_types, reason = "it has its name in C")]
pub struct hypot_sum {
    words: [u64; WORDS],
}

exports! {
    /// Adds the squares of the n numbers x[i * stride] to the sum, exactly. Raises
    /// at most inexact. The stride may be negative or zero, and x null if n is 0.
    /// One sum may take all four formats.
    hypot_sum_add f64, hypotf_sum_add f32, hypotf16_sum_add Binary16, hypotbf16_sum_add Bfloat16:
    fn(sum: *mut hypot_sum, x: *const F, n: usize, stride: isize) -> () {
        // SAFETY: the header requires a sum, and n numbers at that stride that are no part of it.
        let (words, x) = unsafe { (&mut (*sum).words, Vector::new(Strided::new(x, stride), n)) };
        SquareSum::update_words(words, |total| reduce::add_squares(total, x));
    }

    /// Adds other to sum. The two may be the same.
    hypot_sum_merge f64:
    fn(sum: *mut hypot_sum, other: *const hypot_sum) -> () {
        // SAFETY: the header requires two sums. `other` is read before `sum` is borrowed.
        unsafe {
            let other = SquareSum::from_words(&(*other).words);
            SquareSum::update_words(&mut (*sum).words, |total| total.merge(&other));
        }
    }

    /// What hypot_nd gives for all the numbers that were added, with its flags and
    /// errno. The sum is unchanged.
    hypot_sum_root f64, hypotf_sum_root f32:
    fn(sum: *const hypot_sum) -> F {
        // SAFETY: the header requires a sum.
        norm::of_exact_sum(&SquareSum::from_words(unsafe { &(*sum).words }), Errno::REPORT)
    }
}
