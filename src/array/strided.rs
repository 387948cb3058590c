//! Arrays whose elements are not side by side.

use super::{Loop, Separate};
use crate::steps::Operand;
use core::mem::MaybeUninit;

/// A first element, and the elements from each to the next.
#[derive(Clone, Copy)]
pub struct Strided<F>(pub *const F, pub isize);

impl<F: Copy> Strided<F> {
    #[cfg_attr(hypot_optimised, inline(always))]
    pub fn at(self, index: usize) -> *const F {
        self.0
            .wrapping_offset((index as isize).wrapping_mul(self.1))
    }

    /// The elements from `first` on, side by side: where they are, or else copied to the buffer.
    ///
    /// # Safety
    /// They must exist, and the buffer have room.
    #[cfg_attr(hypot_optimised, inline(always))]
    pub unsafe fn gathered(self, first: usize, count: usize, buffer: *mut F) -> *const F {
        if self.1 == 1 {
            return self.at(first);
        }
        for index in 0..count {
            // SAFETY: the caller vouches for both.
            unsafe {
                buffer
                    .add(index)
                    .write(self.at(first + index).read_unaligned())
            };
        }
        buffer
    }
}

/// The elements that a buffer on the stack holds. A microcontroller has little stack, and no vectors to fill.
/// Unoptimised code needs the stack for its frames.
pub const BUFFER: usize = if cfg!(target_os = "none") {
    4
} else if cfg!(hypot_optimised) {
    256
} else {
    32
};

/// # Safety
/// Each array must have `count` elements. If `out` overlaps an operand's, the two must be the same.
#[cfg_attr(hypot_optimised, inline(always))]
pub unsafe fn run<F: Operand, L: Loop<F>>([x, y, out]: [Strided<F>; 3], count: usize) {
    let mut buffers = MaybeUninit::<[[F; BUFFER]; 3]>::uninit();
    let buffers = buffers.as_mut_ptr().cast::<F>();
    let most = if x.1 == 1 && y.1 == 1 && out.1 == 1 {
        count
    } else {
        BUFFER
    };
    let mut first = 0;
    while first < count {
        let size = most.min(count - first);
        // SAFETY: a piece ends by `count`, and fits a buffer if it needs one. The results overwrite only what has been read.
        unsafe {
            // A constant is still in its buffer from the first piece.
            let piece = |operand: Strided<F>, buffer: *mut F| -> *const F {
                if operand.1 == 0 && first > 0 {
                    buffer
                } else {
                    operand.gathered(first, size, buffer)
                }
            };
            let results = if out.1 == 1 {
                out.at(first).cast_mut()
            } else {
                buffers.add(2 * BUFFER)
            };
            L::run(
                Separate(piece(x, buffers), piece(y, buffers.add(BUFFER))),
                results,
                size,
            );
            for index in 0..if out.1 == 1 { 0 } else { size } {
                out.at(first + index)
                    .cast_mut()
                    .write_unaligned(*results.add(index));
            }
        }
        first += size;
    }
}
