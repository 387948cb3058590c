//! Loops over memory. They work on raw pointers of any alignment, as a result may overwrite an operand.

pub mod blocks;
pub mod lengths;
pub mod narrow;
mod operands;
pub mod register;
pub mod rows;
pub mod simd;
pub mod strided;

pub use operands::{Interleaved, Operands, Separate};

use crate::steps::{FlagOnly, Operand, Step};
use core::marker::PhantomData;

/// A way to compute a whole array.
pub trait Loop<F: Operand> {
    /// # Safety
    /// `operands` must hold `count` pairs, and `out` have room for as many results. If `out` overlaps
    /// an array of operands, the two must start at the same address.
    unsafe fn run(operands: impl Operands<F>, out: *mut F, count: usize);
}

/// A scalar call for each pair.
pub struct OneByOne<S>(PhantomData<S>);

impl<F: Operand, S: Step<F>> Loop<F> for OneByOne<S> {
    #[inline(always)]
    unsafe fn run(operands: impl Operands<F>, out: *mut F, count: usize) {
        for index in 0..count {
            // SAFETY: the index is below `count`. A result overwrites only what has been read.
            unsafe {
                let (x, y) = operands.pair(index);
                out.add(index).write_unaligned(S::hypot::<FlagOnly>(x, y));
            }
        }
    }
}
