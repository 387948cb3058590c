//! Operands and results that lie a stride apart. They are moved lane by lane.

use super::source::{Places, Source};
use crate::hw::{Simd, cast, offset_barrier};
use crate::kernel::pair::tiers::Tier;
use crate::view::Strided;

impl<F: Copy> Strided<F> {
    /// Reads the low lanes from `low` on, and the high ones from `high` on. Nothing between the
    /// numbers is read.
    ///
    /// # Safety
    /// Those numbers must exist, and the CPU must have the register `V`.
    #[cfg_attr(optimised, inline(always))]
    unsafe fn lanes<V: Simd>(self, low: usize, high: usize) -> V {
        let mut register = V::constant(0.0);
        for (first_lane, index) in [(0, low), (V::LANES / 2, high)] {
            let mut offset = offset_barrier(index as isize).wrapping_mul(self.stride);
            for lane in first_lane..first_lane + V::LANES / 2 {
                offset = offset_barrier(offset);
                // SAFETY: the number exists, and `cast` checks that it is a lane.
                register
                    .set_lane(lane, unsafe { cast(self.first.offset(offset).read_unaligned()) });
                offset = offset.wrapping_add(self.stride);
            }
        }
        register
    }

    /// # Safety
    /// A register's worth of numbers from `index` on must exist, and the CPU must have the register
    /// `V`.
    #[cfg_attr(optimised, inline(always))]
    unsafe fn register<V: Simd>(self, index: usize) -> V {
        // SAFETY: each arm reads just those numbers.
        unsafe {
            match self.stride {
                1 => V::load(self.first.add(index).cast()),
                0 => V::splat(cast(self.first.read_unaligned())),
                _ => self.lanes(index, index + V::LANES / 2),
            }
        }
    }
}

impl<E: Copy> Source<E, 2> for [Strided<E>; 2] {
    /// These loads are long and slow, so a cheaper tier would cost much code and save little time.
    #[inline(always)]
    fn has_loop_for(tier: Tier) -> bool {
        matches!(tier, Tier::Window | Tier::WindowOrZero | Tier::ScaledOrNan)
    }

    #[cfg_attr(optimised, inline(always))]
    unsafe fn get(self, index: usize) -> [E; 2] {
        // SAFETY: the element exists in both arrays.
        unsafe { [self[0].at(index).read_unaligned(), self[1].at(index).read_unaligned()] }
    }

    #[cfg_attr(optimised, inline(always))]
    unsafe fn load<V: Simd>(self, index: usize) -> [V; 2] {
        // SAFETY: the elements exist in both arrays.
        unsafe { [self[0].register(index), self[1].register(index)] }
    }

    #[cfg_attr(optimised, inline(always))]
    unsafe fn load_halves<V: Simd>(self, low: usize, high: usize) -> [V; 2] {
        // SAFETY: the elements exist in both arrays.
        unsafe { [self[0].lanes(low, high), self[1].lanes(low, high)] }
    }
}

/// The places that lie `stride` apart from `first` on.
#[derive(Clone, Copy)]
#[allow(missing_docs, reason = "only the hidden module `raw` exports it")]
pub struct StridedMut<E> {
    pub first: *mut E,
    pub stride: isize,
}

impl<E> StridedMut<E> {
    /// A negative stride goes down from `first`.
    #[inline]
    pub fn new(first: *mut E, stride: isize) -> Self {
        Self { first, stride }
    }
}

impl<E: Copy> Places<E> for StridedMut<E> {
    #[cfg_attr(optimised, inline(always))]
    unsafe fn set(self, index: usize, result: E) {
        let offset = (index as isize).wrapping_mul(self.stride);
        // SAFETY: the place exists.
        unsafe { self.first.offset(offset).write_unaligned(result) }
    }

    #[cfg_attr(optimised, inline(always))]
    unsafe fn store<V: Simd>(self, index: usize, results: V) {
        // SAFETY: each arm writes just the register's places.
        unsafe {
            match self.stride {
                1 => self.first.store(index, results),
                _ => self.store_halves(index, index + V::LANES / 2, results),
            }
        }
    }

    #[cfg_attr(optimised, inline(always))]
    unsafe fn store_halves<V: Simd>(self, low: usize, high: usize, results: V) {
        for (first_lane, index) in [(0, low), (V::LANES / 2, high)] {
            let mut offset = offset_barrier(index as isize).wrapping_mul(self.stride);
            for lane in first_lane..first_lane + V::LANES / 2 {
                offset = offset_barrier(offset);
                // SAFETY: the place exists, and `cast` checks that it is a lane.
                unsafe { self.first.offset(offset).write_unaligned(cast(results.lane(lane))) };
                offset = offset.wrapping_add(self.stride);
            }
        }
    }
}
