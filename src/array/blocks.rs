//! How one long vector is read: it is cut into blocks that stay in the cache, and each block is scanned in passes.

use super::{BUFFER, Strided};
use crate::exact::IntegerRoot;
use crate::hw::{Mask, Simd, Summing, cast};
use crate::kernel::passes::Pass;
use crate::kernel::squares::BLOCK;
use crate::num::{Bfloat16, Binary16, Format, Word};
use crate::steps::Operand;
use core::mem::MaybeUninit;

/// A format whose numbers are read into binary64 lanes. A value of the type is a number's encoding.
///
/// # Safety
/// Each load needs `V::LANES` numbers, and a CPU that has the register `V`.
pub trait InBinary64: Format<Word: IntegerRoot> + Copy {
    /// The format whose instruction set, rounding mode and flags this one uses.
    type Host: Operand;

    /// Reads the numbers' values.
    unsafe fn load<V: Summing>(source: *const Self) -> V;

    /// Reads the numbers' encodings, each as an integer in the low bits of its lane.
    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn load_encodings<V: Summing>(source: *const Self) -> V {
        let mut encodings = V::constant(0.0);
        for lane in 0..V::LANES {
            // SAFETY: there are `LANES` numbers.
            let number = unsafe { source.add(lane).read_unaligned() };
            encodings.set_lane(lane, f64::from_bits(number.encoding().to_u128() as u64));
        }
        encodings
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    fn encoding(self) -> Self::Word {
        // SAFETY: a number is its encoding.
        unsafe { cast(self) }
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    fn from_encoding(bits: Self::Word) -> Self {
        // SAFETY: any encoding is a number.
        unsafe { cast(bits) }
    }
}

/// `format in host: |source| values;`
macro_rules! impl_formats {
    ($($format:ty, in $host:ty: |$source:ident| $values:expr;)*) => {$(
        impl InBinary64 for $format {
            type Host = $host;

            #[cfg_attr(hypot_optimised, inline(always))]
            unsafe fn load<V: Summing>($source: *const Self) -> V {
                // SAFETY: there are `LANES` numbers.
                unsafe { $values }
            }
        }
    )*};
}

impl_formats! {
    f64, in f64: |source| V::load(source);
    f32, in f32: |source| V::load_binary32(source);
    Binary16, in f32: |source| V::load_binary16(source.cast());
    Bfloat16, in f32: |source| V::load_bfloat16(source.cast());
}

/// Splits `count` numbers, at least a register's worth, into whole registers and a tail of 1 to `V::LANES` numbers. Returns
/// how many registers are whole, and the tail's lanes in the register that ends with the last number. A sum must not count a number
/// twice, so that register's other lanes are masked off.
#[cfg_attr(hypot_optimised, inline(always))]
pub fn whole_and_tail<V: Summing>(count: usize) -> (usize, Mask<V>) {
    const { assert!(V::LANES <= 8) };
    static LANES: [u64; 16] = [0, 0, 0, 0, 0, 0, 0, 0, !0, !0, !0, !0, !0, !0, !0, !0];
    let (whole, tail) = ((count - 1) / V::LANES, (count - 1) % V::LANES + 1);
    // SAFETY: the load starts at or before the middle of the table, and so ends within it.
    let lanes = unsafe { V::load(LANES.as_ptr().add(8 - V::LANES + tail).cast()) };
    (whole, Mask::from_lanes(lanes))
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

/// The states that an unrolled pass keeps.
const STATES: usize = 4;
/// The bytes that one prefetch brings.
const CACHE_LINE: usize = 64;

/// Runs the pass `P` over a block. It merges the lanes, so each has the state of the whole block.
///
/// # Safety
/// There must be `count` numbers, from `V::LANES` to [`BLOCK`], and the CPU must have the register `V`.
#[cfg_attr(hypot_optimised, inline(always))]
pub unsafe fn scan<F: InBinary64, V: Summing, P: Pass<V, N>, const N: usize>(
    numbers: *const F,
    count: usize,
    scale: V,
) -> [V; N] {
    const { assert!(!P::TAKES_ENCODINGS, "this loop reads values") };
    debug_assert!((V::LANES..=BLOCK).contains(&count));
    let (whole, tail) = whole_and_tail::<V>(count);
    // A few registers do not repay the merging of several states.
    let unrolled = if P::IS_UNROLLED && whole >= 2 * STATES {
        whole / STATES * STATES
    } else {
        0
    };
    // SAFETY: each whole register ends by `count`, and the tail's starts at `count - LANES`, which is not negative.
    let mut all = unsafe {
        let mut state = P::take(
            P::start(),
            tail.keep(F::load(numbers.add(count - V::LANES))),
            scale,
        );
        // The constant bound makes straight code of this loop. The compiler would unroll it with a costly prologue.
        let most = if P::IS_UNROLLED {
            2 * STATES - 1
        } else {
            whole
        };
        for index in 0..most {
            if unrolled + index == whole {
                break;
            }
            state = P::take(
                state,
                F::load(numbers.add((unrolled + index) * V::LANES)),
                scale,
            );
        }
        if unrolled == 0 {
            P::finish(state)
        } else {
            let mut states = [state, P::start(), P::start(), P::start()];
            for turn in 0..unrolled / STATES {
                for (index, state) in states.iter_mut().enumerate() {
                    let place = numbers.add((turn * STATES + index) * V::LANES);
                    // This block is in the cache, so the loads leave time to fetch the next.
                    if P::IS_SECOND
                        && (index * V::LANES * size_of::<F>()).is_multiple_of(CACHE_LINE)
                    {
                        V::prefetch(place.wrapping_add(BLOCK).cast());
                    }
                    *state = P::take(*state, F::load(place), scale);
                }
            }
            let [a, b, c, d] = states;
            P::merge(
                P::merge(P::finish(a), P::finish(b)),
                P::merge(P::finish(c), P::finish(d)),
            )
        }
    };
    for distance in [4, 2, 1] {
        if distance < V::LANES {
            let mut swapped = all;
            for part in &mut swapped {
                *part = part.swap_lanes(distance);
            }
            all = P::merge(all, swapped);
        }
    }
    all
}
