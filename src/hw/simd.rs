//! The operations of a SIMD register that touch memory or cross lanes.

use super::{Encodings, MulAdd, Rooting, Saving, read, write};
use crate::num::{Float, Word};

/// A register that is read from memory. A scalar is one with a single lane. No pointer need be aligned.
///
/// Its safe methods run instructions that a CPU may lack. They are sound because only `dispatch`
/// and `capi::vector_abi` pick a register type, and only for a CPU that has it.
pub trait Simd: Encodings {
    const LANES: usize = size_of::<Self>() / size_of::<Self::Float>();

    /// Reads the low half of the register at `low`, and the high half at `high`.
    ///
    /// # Safety
    /// Each pointer must have `LANES / 2` numbers.
    #[cfg_attr(optimised, inline(always))]
    unsafe fn load_halves(low: *const Self::Float, high: *const Self::Float) -> Self {
        let (mut register, half) = (Self::constant(0.0), size_of::<Self>() / 2);
        let bytes = (&raw mut register).cast::<u8>();
        // SAFETY: each pointer has half a register, and any bits make one.
        unsafe {
            bytes.copy_from(low.cast(), half);
            bytes.add(half).copy_from(high.cast(), half);
        }
        register
    }

    /// Writes the low half of the register at `low`, and the high half at `high`.
    ///
    /// # Safety
    /// Each pointer must have room for `LANES / 2` numbers.
    #[cfg_attr(optimised, inline(always))]
    unsafe fn store_halves(self, low: *mut Self::Float, high: *mut Self::Float) {
        let (bytes, half) = ((&raw const self).cast::<u8>(), size_of::<Self>() / 2);
        // SAFETY: each pointer has room for half a register.
        unsafe {
            bytes.copy_to(low.cast(), half);
            bytes.add(half).copy_to(high.cast(), half);
        }
    }

    /// Reads `LANES` numbers at `low` and then as many at `high`, and returns the even ones and the
    /// odd ones.
    ///
    /// # Safety
    /// Each pointer must have `LANES` numbers.
    #[cfg_attr(optimised, inline(always))]
    unsafe fn load_interleaved(low: *const Self::Float, high: *const Self::Float) -> [Self; 2] {
        // SAFETY: each pointer has a whole register.
        let both = unsafe { [Self::load(low), Self::load(high)] };
        shuffled(both, |register, lane| (2 * lane / Self::LANES, 2 * lane + register))
    }

    /// Calls the operation out of line, with up to four operands in registers. A caller that ends
    /// with this needs no stack frame.
    fn outlined<O: Operation<Self, K>, const K: usize>(operands: [Self; K]) -> Self;

    /// Runs a closure out of line, with the register's target features, so that several jobs can
    /// share its code. The closure must be `inline(always)`.
    fn apart<T>(work: impl FnOnce() -> T) -> T;

    /// # Safety
    /// The pointer must have `LANES` numbers.
    #[cfg_attr(optimised, inline(always))]
    unsafe fn load(source: *const Self::Float) -> Self {
        // SAFETY: a register is `LANES` numbers of any bits.
        unsafe { read(source.cast()) }
    }

    /// # Safety
    /// The pointer must have room for `LANES` numbers.
    #[cfg_attr(optimised, inline(always))]
    unsafe fn store(self, target: *mut Self::Float) {
        // SAFETY: a register is `LANES` numbers.
        unsafe { write(target.cast(), self) }
    }

    /// The number in one lane. The index wraps at `LANES`.
    #[cfg_attr(optimised, inline(always))]
    fn lane(self, index: usize) -> Self::Float {
        // SAFETY: a register is `LANES` numbers, and the index is reduced below that.
        unsafe { *(&raw const self).cast::<Self::Float>().add(index % Self::LANES) }
    }

    /// Shifts each lane's encoding to the left, or to the right if `bits` is negative. The compiler
    /// makes one instruction of the loop.
    #[cfg_attr(optimised, inline(always))]
    fn shift_lanes(mut self, bits: i32) -> Self {
        for lane in 0..Self::LANES {
            let shifted = self.lane(lane).to_bits() << bits.max(0) as u32 >> (-bits).max(0) as u32;
            self.set_lane(lane, Float::from_bits(shifted));
        }
        self
    }

    /// Writes the low bits of each lane as a word of at most 64 bits. The compiler makes SIMD of
    /// the loop.
    ///
    /// # Safety
    /// The pointer must have room for `LANES` words.
    #[cfg_attr(optimised, inline(always))]
    unsafe fn store_words<W: Word>(self, target: *mut W) {
        for lane in 0..Self::LANES {
            let word = W::from_u128(self.lane(lane).to_bits().to_u128());
            // SAFETY: there is room for this lane.
            unsafe { write(target.add(lane), word) };
        }
    }

    /// Replaces the number in one lane. The index wraps at `LANES`.
    #[cfg_attr(optimised, inline(always))]
    fn set_lane(&mut self, index: usize, value: Self::Float) {
        // SAFETY: a register is `LANES` numbers, and the index is reduced below that.
        unsafe { *(&raw mut *self).cast::<Self::Float>().add(index % Self::LANES) = value }
    }
}

/// A function that [`Simd::outlined`] compiles with the register's target features. A closure would
/// lack them.
pub trait Operation<V, const K: usize> {
    fn apply(operands: [V; K]) -> V;
}

/// A register in which a vector's squares are summed.
pub trait Summing: Simd<Float = f64, Environment: Saving> + MulAdd {
    /// The register in which the root of one sum is taken.
    type Root: Rooting;

    /// Reads binary32 numbers, and widens them. The compiler makes one instruction of the loop.
    ///
    /// # Safety
    /// The pointer must have `LANES` numbers.
    #[cfg_attr(optimised, inline(always))]
    unsafe fn load_binary32(source: *const f32) -> Self {
        let mut register = Self::constant(0.0);
        for lane in 0..Self::LANES {
            // SAFETY: the pointer has this number.
            register.set_lane(lane, unsafe { read(source.add(lane)) }.into());
        }
        register
    }

    /// Reads binary16 numbers, and widens them, if the CPU has an instruction for that.
    ///
    /// # Safety
    /// The pointer must have `LANES` encodings.
    #[inline(always)]
    unsafe fn load_binary16(_: *const u16) -> Option<Self> {
        None
    }

    /// Reads bfloat16 numbers, and widens them. The compiler makes SIMD of the shifts.
    ///
    /// # Safety
    /// The pointer must have `LANES` encodings.
    #[cfg_attr(optimised, inline(always))]
    unsafe fn load_bfloat16(source: *const u16) -> Self {
        const { assert!(Self::LANES <= 8) };
        let mut widened = [0_u32; 8];
        // SAFETY: the pointer has `LANES` encodings, and the array at least as many numbers.
        unsafe {
            for (lane, number) in widened[..Self::LANES].iter_mut().enumerate() {
                *number = u32::from(source.add(lane).read_unaligned()) << 16;
            }
            Self::load_binary32(widened.as_ptr().cast())
        }
    }
}

/// A binary32 register that can also hold twice as many 16-bit encodings.
pub trait Float16Lanes: Simd<Float = f32> + MulAdd {
    /// Converts the binary16 encodings of the low half, and those of the high half.
    fn widen_binary16(self) -> [Self; 2];
    /// The inverse. It rounds in the caller's mode, and raises flags.
    fn narrow_to_binary16(halves: [Self; 2]) -> Self;
    /// Packs lanes that are below 2¹⁶ into each half.
    fn pack_words(self) -> Self;
}

/// Fills each register and lane from those that `source` names for it. A lane's index wraps. The
/// compiler makes shuffles of this.
#[cfg_attr(optimised, inline(always))]
pub fn shuffled<V: Simd, const K: usize>(
    registers: [V; K],
    source: impl Fn(usize, usize) -> (usize, usize),
) -> [V; K] {
    let mut results = registers;
    // The compiler does not always unroll a loop over the registers.
    macro_rules! fill {
        ($($index:literal)*) => {$(
            if let Some(result) = results.get_mut($index) {
                for lane in 0..V::LANES {
                    let (register, from) = source($index, lane);
                    result.set_lane(lane, registers[register % K].lane(from));
                }
            }
        )*};
    }
    fill!(0 1 2 3);
    results
}
