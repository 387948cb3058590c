//! Numbers that lie a stride apart.

use super::source::{Places, Source};
use crate::hw::{Simd, cast, offset_barrier};

/// The count of numbers in a buffer on the stack. A microcontroller has little stack and no SIMD register to fill, and
/// unoptimised code needs its stack for frames.
pub const BUFFER: usize = if cfg!(target_os = "none") {
    4
} else if cfg!(hypot_optimised) {
    256
} else {
    32
};

/// Numbers that lie `stride` places apart. The loop of `map` takes them lane by lane, and a norm through a buffer.
#[derive(Clone, Copy)]
pub struct Strided<F> {
    pub first: *const F,
    pub stride: isize,
}

impl<F: Copy> Strided<F> {
    #[cfg_attr(hypot_optimised, inline(always))]
    pub fn new(first: *const F, stride: isize) -> Self {
        Self { first, stride }
    }

    /// The address of the number at `index`.
    #[cfg_attr(hypot_optimised, inline(always))]
    pub fn at(self, index: usize) -> *const F {
        self.first
            .wrapping_offset((index as isize).wrapping_mul(self.stride))
    }

    /// The same `count` numbers, from the other end if that makes them contiguous. Their order does not change a norm.
    #[cfg_attr(hypot_optimised, inline(always))]
    pub fn forwards(self, count: usize) -> Self {
        if self.stride == -1 {
            Self::new(self.at(count.wrapping_sub(1)), 1)
        } else {
            self
        }
    }

    /// Returns the `count` numbers from `start` on, contiguous: in place if the stride is 1, and otherwise in `buffer`.
    ///
    /// # Safety
    /// Those numbers must exist. Unless the stride is 1, `count` must be at most [`BUFFER`], and `buffer` aligned and that long.
    #[cfg_attr(hypot_optimised, inline(always))]
    pub unsafe fn gather(self, start: usize, count: usize, buffer: *mut F) -> *const F {
        if self.stride == 1 {
            return self.at(start);
        }
        debug_assert!(count <= BUFFER);
        for index in 0..count {
            // SAFETY: the number exists, and `index` is within the buffer.
            unsafe {
                buffer
                    .add(index)
                    .write(self.at(start + index).read_unaligned())
            };
        }
        buffer
    }

    /// Reads the `count` numbers from `start` on into the first lanes of a register. The other lanes are zero.
    ///
    /// # Safety
    /// Those numbers must exist, and the CPU must have the register `V`.
    #[cfg_attr(hypot_optimised, inline(always))]
    pub unsafe fn first_lanes<V: Simd<Float = F>>(self, start: usize, count: usize) -> V {
        let mut register = V::constant(0.0);
        for lane in 0..V::LANES {
            if lane >= count {
                break;
            }
            // SAFETY: this is one of the `count` numbers.
            register.set_lane(lane, unsafe { self.at(start + lane).read_unaligned() });
        }
        register.barrier()
    }

    /// Copies `count` numbers from `buffer` to the places from `start` on.
    ///
    /// # Safety
    /// Those places must be writable. `buffer` must be aligned, hold `count` numbers, and not overlap the places.
    #[cfg_attr(hypot_optimised, inline(always))]
    pub unsafe fn scatter(self, start: usize, count: usize, buffer: *const F) {
        for index in 0..count {
            // SAFETY: the place is writable, and `index` is within the buffer.
            unsafe { self.set(start + index, *buffer.add(index)) };
        }
    }

    /// Reads the low lanes from `low` on, and the high ones from `high` on. Nothing between the numbers is read.
    ///
    /// # Safety
    /// Those numbers must exist, and the CPU must have the register `V`.
    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn lanes<V: Simd>(self, low: usize, high: usize) -> V {
        let mut register = V::constant(0.0);
        for (first_lane, index) in [(0, low), (V::LANES / 2, high)] {
            let mut offset = offset_barrier(index as isize).wrapping_mul(self.stride);
            for lane in first_lane..first_lane + V::LANES / 2 {
                offset = offset_barrier(offset);
                // SAFETY: the number exists, and `cast` checks that it is a lane.
                register.set_lane(lane, unsafe {
                    cast(self.first.offset(offset).read_unaligned())
                });
                offset = offset.wrapping_add(self.stride);
            }
        }
        register
    }

    /// # Safety
    /// A register's worth of numbers from `index` on must exist, and the CPU must have the register `V`.
    #[cfg_attr(hypot_optimised, inline(always))]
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
    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn get(self, index: usize) -> [E; 2] {
        // SAFETY: the element exists in both arrays.
        unsafe {
            [
                self[0].at(index).read_unaligned(),
                self[1].at(index).read_unaligned(),
            ]
        }
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn load<V: Simd>(self, index: usize) -> [V; 2] {
        // SAFETY: the elements exist in both arrays.
        unsafe { [self[0].register(index), self[1].register(index)] }
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn load_halves<V: Simd>(self, low: usize, high: usize) -> [V; 2] {
        // SAFETY: the elements exist in both arrays.
        unsafe { [self[0].lanes(low, high), self[1].lanes(low, high)] }
    }
}

impl<E: Copy> Places<E> for Strided<E> {
    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn set(self, index: usize, result: E) {
        // SAFETY: the place exists, and is writable.
        unsafe { self.at(index).cast_mut().write_unaligned(result) }
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn store<V: Simd>(self, index: usize, results: V) {
        // SAFETY: each arm writes just the register's places.
        unsafe {
            match self.stride {
                1 => self.first.cast_mut().store(index, results),
                _ => self.store_halves(index, index + V::LANES / 2, results),
            }
        }
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn store_halves<V: Simd>(self, low: usize, high: usize, results: V) {
        for (first_lane, index) in [(0, low), (V::LANES / 2, high)] {
            let mut offset = offset_barrier(index as isize).wrapping_mul(self.stride);
            for lane in first_lane..first_lane + V::LANES / 2 {
                offset = offset_barrier(offset);
                // SAFETY: the place exists, and `cast` checks that it is a lane.
                unsafe {
                    self.first
                        .offset(offset)
                        .cast_mut()
                        .write_unaligned(cast(results.lane(lane)))
                };
                offset = offset.wrapping_add(self.stride);
            }
        }
    }
}
