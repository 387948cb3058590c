//! Runs the correctly rounded function over arrays.
//!
//! Everything here works on raw pointers of any alignment, as the results may overwrite an operand.

mod operands;
pub mod simd;

pub use operands::{Interleaved, Operands, Separate};

use crate::arch::Native;
use crate::env::FlagOnly;

/// # Safety
/// `operands` must hold `count` pairs, and `out` have room for as many results. If `out` overlaps
/// an array of operands, the two must start at the same address.
#[inline(always)]
pub unsafe fn one_by_one<F: Native>(operands: impl Operands<F>, out: *mut F, count: usize) {
    for index in 0..count {
        // SAFETY: the index is below `count`. A result overwrites only what has been read.
        unsafe {
            let (x, y) = operands.pair(index);
            out.add(index)
                .write_unaligned(F::correct_hypot::<FlagOnly>(x, y));
        }
    }
}
