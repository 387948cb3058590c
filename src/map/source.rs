//! How operands and results lie in memory. `strided` has those that are not contiguous.

use super::transpose;
use crate::hw::{Simd, read, write};
use crate::kernel::pair::tiers::Tier;

/// An array whose every element is `K` operands of the type `E`. A load puts each operand in a
/// register of its own, with one element in each lane.
///
/// # Safety
/// Each method needs the elements that it reads to exist, and the CPU to have the register `V`.
pub trait Source<E, const K: usize>: Copy {
    /// Whether the tier is worth a loop of its own. A later tier takes the data of one that is not.
    #[inline(always)]
    fn has_loop_for(_: Tier) -> bool {
        true
    }

    /// Its address, if it is packed.
    #[inline(always)]
    fn packed(self) -> Option<*const E> {
        None
    }

    /// Reads the element at `index`.
    unsafe fn get(self, index: usize) -> [E; K];
    /// Reads a register's worth of elements from `index` on.
    unsafe fn load<V: Simd>(self, index: usize) -> [V; K];
    /// Reads half a register's worth from `low` on into the low lanes, and the same from `high` on
    /// into the high ones.
    unsafe fn load_halves<V: Simd>(self, low: usize, high: usize) -> [V; K];

    /// Undoes any shuffle of the lanes by a load.
    #[cfg_attr(optimised, inline(always))]
    fn in_order<V: Simd>(self, results: V) -> V {
        results
    }
}

/// An array for each operand. Their addresses are an array or a tuple. Rust passes a pair in
/// registers, but an array through memory, which would add a tenth to a short call.
#[derive(Clone, Copy)]
pub struct Separate<T>(pub T);

impl<E: Copy, T: Copy + Into<[*const E; K]>, const K: usize> Source<E, K> for Separate<T> {
    #[cfg_attr(optimised, inline(always))]
    unsafe fn get(self, index: usize) -> [E; K] {
        // SAFETY: the element at `index` exists, so each array reaches it.
        self.0.into().map(|array| unsafe { read(array.add(index)) })
    }

    #[cfg_attr(optimised, inline(always))]
    unsafe fn load<V: Simd>(self, index: usize) -> [V; K] {
        let mut operands = [V::constant(0.0); K];
        for (operand, array) in operands.iter_mut().zip(self.0.into()) {
            // SAFETY: each array has a register's worth from `index` on.
            *operand = unsafe { V::load(array.add(index).cast()) };
        }
        operands
    }

    #[cfg_attr(optimised, inline(always))]
    unsafe fn load_halves<V: Simd>(self, low: usize, high: usize) -> [V; K] {
        let mut operands = [V::constant(0.0); K];
        for (operand, array) in operands.iter_mut().zip(self.0.into()) {
            // SAFETY: each array has half a register's worth from either index on.
            *operand = unsafe { V::load_halves(array.add(low).cast(), array.add(high).cast()) };
        }
        operands
    }
}

/// One array in which the operands of each element follow each other: complex numbers, points or
/// quaternions.
#[derive(Clone, Copy)]
pub struct Packed<E, const K: usize>(pub *const E);

impl<E: Copy, const K: usize> Source<E, K> for Packed<E, K> {
    #[inline(always)]
    fn packed(self) -> Option<*const E> {
        Some(self.0)
    }

    #[cfg_attr(optimised, inline(always))]
    unsafe fn get(self, index: usize) -> [E; K] {
        // SAFETY: the element at `index` exists, and is `K` consecutive operands.
        unsafe { read(self.0.cast::<[E; K]>().add(index)) }
    }

    #[cfg_attr(optimised, inline(always))]
    unsafe fn load<V: Simd>(self, index: usize) -> [V; K] {
        if K == 2 {
            // SAFETY: the two halves are the elements of the one register.
            return unsafe { self.load_halves(index, index + V::LANES / 2) };
        }
        let mut in_memory_order = [V::constant(0.0); K];
        for (place, register) in in_memory_order.iter_mut().enumerate() {
            // SAFETY: a register's worth of elements fills `K` registers.
            *register = unsafe { V::load(self.0.add(K * index + place * V::LANES).cast()) };
        }
        transpose::into_lanes(in_memory_order)
    }

    #[cfg_attr(optimised, inline(always))]
    unsafe fn load_halves<V: Simd>(self, low: usize, high: usize) -> [V; K] {
        const { assert!(size_of::<E>() == size_of::<V::Float>(), "the shuffles move whole lanes") };
        let mut registers = [V::constant(0.0); K];
        // SAFETY: half a register's worth of elements fills `K` half registers, and no load goes
        // beyond those.
        unsafe {
            let starts = [self.0.add(K * low).cast::<V::Float>(), self.0.add(K * high).cast()];
            if let [x, y] = &mut registers[..] {
                [*x, *y] = V::load_interleaved(starts[0], starts[1]);
                return registers;
            }
            for (place, register) in registers.iter_mut().enumerate() {
                let [first, second] = [2 * place, 2 * place + 1];
                *register = V::load_halves(
                    starts[first / K].add(first % K * V::LANES / 2),
                    starts[second / K].add(second % K * V::LANES / 2),
                );
            }
        }
        transpose::into_lanes(registers)
    }

    #[cfg_attr(optimised, inline(always))]
    fn in_order<V: Simd>(self, results: V) -> V {
        if K == 2 { results } else { transpose::in_order::<V, K>(results) }
    }
}

/// Where results of the type `E` go.
///
/// # Safety
/// Each method needs the places that it writes to exist, and the CPU to have the register `V`.
pub trait Places<E>: Copy {
    unsafe fn set(self, index: usize, result: E);
    /// Writes a register's worth of results from `index` on.
    unsafe fn store<V: Simd>(self, index: usize, results: V);
    /// Writes the low lanes from `low` on, and the high ones from `high` on.
    unsafe fn store_halves<V: Simd>(self, low: usize, high: usize, results: V);
}

impl<E> Places<E> for *mut E {
    #[cfg_attr(optimised, inline(always))]
    unsafe fn set(self, index: usize, result: E) {
        // SAFETY: the place exists.
        unsafe { write(self.add(index), result) }
    }

    #[cfg_attr(optimised, inline(always))]
    unsafe fn store<V: Simd>(self, index: usize, results: V) {
        // SAFETY: the places exist, and are contiguous.
        unsafe { results.store(self.add(index).cast()) }
    }

    #[cfg_attr(optimised, inline(always))]
    unsafe fn store_halves<V: Simd>(self, low: usize, high: usize, results: V) {
        // SAFETY: the places of each half exist, and are contiguous.
        unsafe { results.store_halves(self.add(low).cast(), self.add(high).cast()) }
    }
}
