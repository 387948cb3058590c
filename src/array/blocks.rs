//! How one long vector is read: it is cut into blocks that stay in the cache, and each block is scanned in passes.

use super::{BUFFER, Strided};
use crate::hw::{Simd, Summing};
use crate::kernel::passes::{ACCUMULATORS, Pass};
use crate::kernel::squares::{BLOCK, FEWEST_SUMS};
use crate::steps::Operand;
use core::mem::MaybeUninit;

/// A format whose numbers are read into binary64 lanes.
pub trait InBinary64: Operand {
    /// Reads `V::LANES` numbers.
    ///
    /// # Safety
    /// Those numbers must exist, and the CPU must have the register `V`.
    unsafe fn load<V: Summing>(source: *const Self) -> V;
}

impl InBinary64 for f32 {
    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn load<V: Summing>(source: *const f32) -> V {
        // SAFETY: there are `LANES` numbers.
        unsafe { V::load_binary32(source) }
    }
}

impl InBinary64 for f64 {
    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn load<V: Summing>(source: *const f64) -> V {
        // SAFETY: there are `LANES` numbers.
        unsafe { V::load(source) }
    }
}

/// The blocks of a vector that are still to be read.
pub struct Blocks<F> {
    numbers: Strided<F>,
    start: usize,
    count: usize,
}

impl<F: Copy> Blocks<F> {
    #[cfg_attr(hypot_optimised, inline(always))]
    pub fn new(numbers: Strided<F>, count: usize) -> Self {
        Self {
            numbers,
            start: 0,
            count,
        }
    }

    /// The next block's address and count, which is from `V::LANES` to [`BLOCK`]. The block is contiguous: a vector with a
    /// stride is copied to the buffer.
    ///
    /// # Safety
    /// The vector must have its `count` numbers, and that must be at least `V::LANES`.
    #[cfg_attr(hypot_optimised, inline(always))]
    pub unsafe fn next<V: Simd>(
        &mut self,
        buffer: &mut MaybeUninit<[F; BUFFER]>,
    ) -> Option<(*const F, usize)> {
        const {
            assert!(
                2 * V::LANES <= BUFFER,
                "a full buffer must leave a register for the next block"
            )
        };
        debug_assert!(self.count >= V::LANES);
        let longest = if self.numbers.stride == 1 {
            BLOCK
        } else {
            BUFFER
        };
        let size = match self.count - self.start {
            0 => return None,
            rest if rest <= longest => rest,
            // The last block must fill a register too, so the one before it may be shorter.
            rest => longest.min(rest - V::LANES),
        };
        // SAFETY: the block ends by `count`, and fits the buffer if it needs it.
        let block = unsafe {
            self.numbers
                .gather(self.start, size, buffer.as_mut_ptr().cast())
        };
        self.start += size;
        Some((block, size))
    }
}

/// Runs a pass over a block. A sum must not count a number twice, so here the tail is the last register with the lanes
/// that have been read masked off.
///
/// # Safety
/// There must be `count` numbers, from `V::LANES` to [`BLOCK`], and the CPU must have the register `V`.
#[cfg_attr(hypot_optimised, inline(always))]
pub unsafe fn scan<F: InBinary64, V: Summing, P: Pass<V>>(
    numbers: *const F,
    count: usize,
    start: P,
) -> P::Output {
    const { assert!(ACCUMULATORS * V::LANES >= FEWEST_SUMS && V::LANES <= 8) };
    debug_assert!((V::LANES..=BLOCK).contains(&count));
    /// A load from `8 - LANES + n` on gives the mask of the last `n` lanes.
    static LAST_LANES: [u64; 16] = [0, 0, 0, 0, 0, 0, 0, 0, !0, !0, !0, !0, !0, !0, !0, !0];
    let (mut accumulators, mut index) = ([start; ACCUMULATORS], 0);
    // SAFETY: each load ends by `count`, and the tail's starts at `count - LANES`, which is not negative. The mask's
    // load ends within its table, as fewer than `LANES` numbers are left.
    unsafe {
        while count - index >= P::ACTIVE * V::LANES {
            for accumulator in &mut accumulators[..P::ACTIVE] {
                *accumulator = accumulator.take(F::load(numbers.add(index)));
                index += V::LANES;
            }
        }
        while count - index >= V::LANES {
            accumulators[0] = accumulators[0].take(F::load(numbers.add(index)));
            index += V::LANES;
        }
        if index < count {
            let unread = V::load(LAST_LANES.as_ptr().add(8 - V::LANES + count - index).cast());
            accumulators[1 % P::ACTIVE] = accumulators[1 % P::ACTIVE]
                .take(F::load::<V>(numbers.add(count - V::LANES)).and(unread));
        }
    }
    P::combine(accumulators)
}
