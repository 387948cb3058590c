//! How operands lie in memory.

use crate::hw::Simd;

/// An array whose every element is `K` operands of the type `E`. A load puts each operand in a register of its own, with
/// one element in each lane.
///
/// # Safety
/// Each method needs the elements that it reads to exist, and the CPU to have the register `V`.
pub trait Source<E, const K: usize>: Copy {
    /// Reads the element at `index`.
    unsafe fn get(self, index: usize) -> [E; K];
    /// Reads a register's worth of elements from `index` on.
    unsafe fn load<V: Simd>(self, index: usize) -> [V; K];
    /// Reads half a register's worth from `low` on into the low lanes, and the same from `high` on into the high ones.
    unsafe fn load_halves<V: Simd>(self, low: usize, high: usize) -> [V; K];
}

/// An array for each operand, as in `hypot_3d_array`.
#[derive(Clone, Copy)]
pub struct Columns<E, const K: usize>(pub [*const E; K]);

impl<E: Copy, const K: usize> Source<E, K> for Columns<E, K> {
    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn get(self, index: usize) -> [E; K] {
        // SAFETY: the element at `index` exists, so each column reaches it.
        self.0
            .map(|column| unsafe { column.add(index).read_unaligned() })
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn load<V: Simd>(self, index: usize) -> [V; K] {
        let mut operands = [V::constant(0.0); K];
        for (operand, column) in operands.iter_mut().zip(self.0) {
            // SAFETY: each column has a register's worth from `index` on.
            *operand = unsafe { V::load(column.add(index).cast()) };
        }
        operands
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn load_halves<V: Simd>(self, low: usize, high: usize) -> [V; K] {
        let mut operands = [V::constant(0.0); K];
        for (operand, column) in operands.iter_mut().zip(self.0) {
            // SAFETY: each column has half a register's worth from either index on.
            *operand = unsafe { V::load_halves(column.add(low).cast(), column.add(high).cast()) };
        }
        operands
    }
}

/// Two columns, as in `hypot_array`. Rust passes a pair in registers, but an array through memory, which would add a
/// tenth to a short call.
impl<E: Copy> Source<E, 2> for (*const E, *const E) {
    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn get(self, index: usize) -> [E; 2] {
        // SAFETY: the element exists in these columns.
        unsafe { Columns(self.into()).get(index) }
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn load<V: Simd>(self, index: usize) -> [V; 2] {
        // SAFETY: the elements exist in these columns.
        unsafe { Columns(self.into()).load(index) }
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn load_halves<V: Simd>(self, low: usize, high: usize) -> [V; 2] {
        // SAFETY: the elements exist in these columns.
        unsafe { Columns(self.into()).load_halves(low, high) }
    }
}

/// One array in which the operands of each element follow each other: complex numbers, points or quaternions.
#[derive(Clone, Copy)]
pub struct Packed<E, const K: usize>(pub *const E);

impl<E: Copy, const K: usize> Source<E, K> for Packed<E, K> {
    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn get(self, index: usize) -> [E; K] {
        // SAFETY: the element at `index` exists, and is `K` consecutive operands.
        unsafe { self.0.cast::<[E; K]>().add(index).read_unaligned() }
    }

    #[cfg_attr(hypot_optimised, inline(always))]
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
        transposed(in_memory_order)
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn load_halves<V: Simd>(self, low: usize, high: usize) -> [V; K] {
        const {
            assert!(
                size_of::<E>() == size_of::<V::Float>(),
                "the shuffles move whole lanes"
            )
        };
        let mut registers = [V::constant(0.0); K];
        // SAFETY: half a register's worth of elements fills `K` half registers, and no load goes beyond those.
        unsafe {
            let starts = [
                self.0.add(K * low).cast::<V::Float>(),
                self.0.add(K * high).cast(),
            ];
            if let [x, y] = &mut registers[..] {
                (*x, *y) = V::load_interleaved(starts[0], starts[1]);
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
        transposed(registers)
    }
}

/// Turns `K` registers of packed elements into a register for each operand. The compiler makes shuffles of this. The
/// barriers keep it from loading the lanes one by one instead.
#[cfg_attr(hypot_optimised, inline(always))]
fn transposed<V: Simd, const K: usize>(mut packed: [V; K]) -> [V; K] {
    for register in &mut packed {
        *register = register.barrier();
    }
    let mut operands = [V::constant(0.0); K];
    for (operand, register) in operands.iter_mut().enumerate() {
        for lane in 0..V::LANES {
            let place = K * lane + operand;
            register.set_lane(lane, packed[place / V::LANES].lane(place % V::LANES));
        }
    }
    operands
}

/// The number of elements in a buffer on the stack. A microcontroller has little stack and no SIMD register to fill, and
/// unoptimised code needs its stack for frames.
pub const BUFFER: usize = if cfg!(target_os = "none") {
    4
} else if cfg!(hypot_optimised) {
    256
} else {
    32
};

/// Numbers that lie `stride` elements apart. The loops read contiguous memory, so these go through a buffer.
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
            unsafe {
                self.at(start + index)
                    .cast_mut()
                    .write_unaligned(*buffer.add(index))
            };
        }
    }
}
