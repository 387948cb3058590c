//! How a pass reads one vector: a *block* at a time, which stays in the cache between passes.

use super::anchor::Reader;
use super::summand::{Summand, load};
use crate::dispatch::HAS_LANES;
use crate::hw::{Mask, Summing, prefetch, shuffled};
use crate::kernel::sum::passes::{Greatest, Pass};
use crate::kernel::sum::squares::block;
use crate::view::Vector;
use core::marker::PhantomData;
use core::mem::MaybeUninit;

/// The most numbers in a block that must be copied. A microcontroller has little stack and no SIMD
/// register to fill, and unoptimised code needs its stack for frames.
pub const BUFFER: usize = if cfg!(target_os = "none") && !HAS_LANES {
    4
} else if cfg!(optimised) {
    256
} else {
    32
};

/// Room for such a copy.
#[repr(align(64))]
pub struct Buffer<E>(MaybeUninit<[E; BUFFER]>);

impl<E> Buffer<E> {
    #[cfg_attr(optimised, inline(always))]
    pub fn new() -> Self {
        Self(MaybeUninit::uninit())
    }

    /// Its address. It ends with a whole register `V`, so the zeros of `gather` fit too.
    #[inline]
    fn registers<V>(&mut self) -> *mut MaybeUninit<E> {
        const { assert!(size_of::<[E; BUFFER]>().is_multiple_of(size_of::<V>())) };
        self.0.as_mut_ptr().cast()
    }
}

/// The most numbers of this vector that one block takes.
#[inline]
fn longest<E: Copy, V: Summing>(vector: Vector<E>) -> usize {
    if vector.numbers().stride == 1 { block::<V>() } else { BUFFER }
}

/// Contiguous numbers: at least a register `V` of them, and at most a [`block`].
#[derive(Clone, Copy)]
pub struct Block<'a, E, V> {
    numbers: Vector<E>,
    buffer: PhantomData<(&'a Buffer<E>, V)>,
}

impl<'a, E: Summand, V: Summing> Block<'a, E, V> {
    /// The whole vector as one block, if it fills a register and fits. Strided numbers are copied
    /// to the buffer, and zeros are added.
    #[cfg_attr(optimised, inline(always))]
    pub fn whole(mut numbers: Vector<E>, buffer: &'a mut Buffer<E>) -> Option<Self> {
        if !(V::LANES..=longest::<E, V>(numbers)).contains(&numbers.count()) {
            return None;
        }
        if numbers.numbers().stride != 1 {
            // SAFETY: the buffer has room for the numbers, and is borrowed while the block lives.
            numbers = unsafe { numbers.gather::<V>(buffer.registers::<V>()) };
        }
        Some(Self { numbers, buffer: PhantomData })
    }

    /// Removes a block from the front of the vector, unless that is empty. Numbers that are strided
    /// or too few are copied.
    #[cfg_attr(optimised, inline(always))]
    pub fn take_from(vector: &mut Vector<E>, buffer: &'a mut Buffer<E>) -> Option<Self> {
        let mut numbers = vector.take(longest::<E, V>(*vector));
        if numbers.numbers().stride != 1 || numbers.count() < V::LANES {
            if numbers.count() == 0 {
                return None;
            }
            // SAFETY: the buffer has room for the numbers, and is borrowed while the block lives.
            // Zeros follow them to the end of a register.
            numbers = unsafe {
                let copy = numbers.as_matrix().gather::<V>(buffer.registers::<V>());
                Vector::new(copy.along(), numbers.count().next_multiple_of(V::LANES))
            };
        }
        Some(Self { numbers, buffer: PhantomData })
    }

    #[inline]
    pub fn numbers(self) -> Vector<E> {
        self.numbers
    }
}

/// The states that an unrolled pass keeps.
const STATES: usize = 4;
/// The registers of a sample.
const SAMPLED: usize = 8;
/// The bytes that one prefetch brings.
const CACHE_LINE: usize = 64;

impl<E: Summand, V: Summing> Reader<V> for Block<'_, E, V> {
    const IS_ONE_VECTOR: bool = true;

    #[inline(always)]
    fn registers(self) -> usize {
        1
    }

    /// The registers are spread over the block.
    #[cfg_attr(optimised, inline(always))]
    fn sample(self) -> V {
        let step = (self.numbers.count() / V::LANES - 1) / (SAMPLED - 1) * V::LANES;
        let mut state = Greatest.initial();
        for index in 0..SAMPLED {
            // SAFETY: the steps end by the start of the last whole register.
            state = Greatest
                .take(state, unsafe { E::load(self.numbers.numbers().first.add(index * step)) });
        }
        across_lanes::<V, Greatest, 1>(state)[0]
    }

    #[cfg_attr(optimised, inline(always))]
    fn read<P: Pass<V, N>, const N: usize>(
        self,
        mut registers: impl Iterator<Item = usize>,
        pass_for: impl Fn(usize) -> P,
        mut deliver: impl FnMut(usize, [V; N]),
    ) {
        if registers.next() == Some(0) {
            deliver(0, self.scan(pass_for(0)));
        }
    }
}

impl<E: Summand, V: Summing> Block<'_, E, V> {
    /// Runs a pass, and merges the lanes, so that each has the state of the whole block.
    ///
    /// ```text
    /// the tail:        the last register, without the lanes that the whole registers have
    /// the remainder:   the whole registers that the turns leave over, into the tail's state
    /// the turns:       STATES registers at a time, each into a state of its own
    /// ```
    ///
    /// The turns come last, so that a short block ends without a jump over them.
    #[cfg_attr(optimised, inline(always))]
    pub fn scan<P: Pass<V, N>, const N: usize>(self, pass: P) -> [V; N] {
        let (numbers, count) = (self.numbers.numbers().first, self.numbers.count());
        debug_assert!((V::LANES..=block::<V>()).contains(&count));
        let (whole_registers, tail) = whole_and_tail::<V>(count);
        // A few registers do not repay the merging of several states.
        let turns = if P::IS_UNROLLED && whole_registers >= 2 * STATES {
            whole_registers / STATES
        } else {
            0
        };
        // SAFETY: each whole register ends by `count`, and the tail's starts at `count - LANES`,
        // which is not negative.
        let all = unsafe {
            let last = load::<E, V, P, N>(numbers.add(count - V::LANES));
            let mut state = pass.take(pass.initial(), tail.keep(last));
            // A constant bound makes straight code of this loop. The compiler would unroll it with
            // a costly prologue.
            let longest_remainder = if P::IS_UNROLLED { 2 * STATES - 1 } else { whole_registers };
            let remainder = numbers.add(turns * STATES * V::LANES);
            for index in 0..longest_remainder {
                if index == whole_registers - turns * STATES {
                    break;
                }
                let loaded = load::<E, V, P, N>(remainder.add(index * V::LANES));
                state = pass.take(state, loaded);
            }
            if turns == 0 {
                pass.finish(state)
            } else {
                let mut states = [state, pass.initial(), pass.initial(), pass.initial()];
                for turn in 0..turns {
                    for (index, state) in states.iter_mut().enumerate() {
                        let place = numbers.add((turn * STATES + index) * V::LANES);
                        // This block is in the cache, so the loads leave time to fetch the next.
                        if P::IS_SECOND
                            && (index * V::LANES * size_of::<E>()).is_multiple_of(CACHE_LINE)
                        {
                            prefetch(place.wrapping_add(block::<V>()));
                        }
                        *state = pass.take(*state, load::<E, V, P, N>(place));
                    }
                }
                let [a, b, c, d] = states;
                P::merge(
                    P::merge(pass.finish(a), pass.finish(b)),
                    P::merge(pass.finish(c), pass.finish(d)),
                )
            }
        };
        across_lanes::<V, P, N>(all)
    }
}

/// Merges the lanes of a finished state, so that each has the state of them all.
#[cfg_attr(optimised, inline(always))]
pub fn across_lanes<V: Summing, P: Pass<V, N>, const N: usize>(mut state: [V; N]) -> [V; N] {
    state = swap_and_merge::<V, P, N, 4>(state);
    state = swap_and_merge::<V, P, N, 2>(state);
    swap_and_merge::<V, P, N, 1>(state)
}

#[cfg_attr(optimised, inline(always))]
fn swap_and_merge<V: Summing, P: Pass<V, N>, const N: usize, const DISTANCE: usize>(
    state: [V; N],
) -> [V; N] {
    let mut swapped = state;
    for part in &mut swapped {
        [*part] = shuffled([*part], |_, lane| (0, lane ^ DISTANCE));
    }
    if DISTANCE < V::LANES { P::merge(state, swapped) } else { state }
}

/// Splits `count` numbers, at least a register's worth, into whole registers and a tail of 1 to
/// `V::LANES` numbers. Returns how many registers are whole, and the tail's lanes in the register
/// that ends with the last number. A sum must not count a number twice, so that register's other
/// lanes are masked off.
#[cfg_attr(optimised, inline(always))]
pub fn whole_and_tail<V: Summing>(count: usize) -> (usize, Mask<V>) {
    const { assert!(V::LANES <= 8) };
    static LANES: [u64; 16] = [0, 0, 0, 0, 0, 0, 0, 0, !0, !0, !0, !0, !0, !0, !0, !0];
    let (whole, tail) = ((count - 1) / V::LANES, (count - 1) % V::LANES + 1);
    // SAFETY: the load starts at or before the middle of the table, and so ends within it.
    let lanes = unsafe { V::load(LANES.as_ptr().add(8 - V::LANES + tail).cast()) };
    (whole, Mask::from_lanes(lanes))
}
