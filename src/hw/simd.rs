//! The operations of a SIMD register that touch memory or cross lanes.

use super::{Bits, Encodings, Fma, Magnitudes, Mask, Saving};
use crate::num::{Float, Format, Word};

/// A register of several numbers. No pointer need be aligned.
///
/// Its safe methods run instructions that a CPU may lack. They are sound because only `dispatch`
/// and `capi::vector_abi` pick a register type, and only for a CPU that has it.
pub trait Simd: Encodings {
    const LANES: usize = size_of::<Self>() / size_of::<Self::Float>();

    /// The lanes that are not zero. A quiet NaN raises no flag.
    fn nonzero(self) -> Mask<Self>;

    /// Reads the low half of the register at `low`, and the high half at `high`.
    ///
    /// # Safety
    /// Each pointer must have `LANES / 2` numbers.
    unsafe fn load_halves(low: *const Self::Float, high: *const Self::Float) -> Self;

    /// Writes the low half of the register at `low`, and the high half at `high`.
    ///
    /// # Safety
    /// Each pointer must have room for `LANES / 2` numbers.
    unsafe fn store_halves(self, low: *mut Self::Float, high: *mut Self::Float);

    /// Reads `LANES` numbers at `low` and then as many at `high`, and returns the even ones and the
    /// odd ones.
    ///
    /// # Safety
    /// Each pointer must have `LANES` numbers.
    unsafe fn load_interleaved(low: *const Self::Float, high: *const Self::Float) -> (Self, Self);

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
        unsafe { source.cast::<Self>().read_unaligned() }
    }

    /// # Safety
    /// The pointer must have room for `LANES` numbers.
    #[cfg_attr(optimised, inline(always))]
    unsafe fn store(self, target: *mut Self::Float) {
        // SAFETY: a register is `LANES` numbers.
        unsafe { target.cast::<Self>().write_unaligned(self) }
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
pub trait Summing: Simd<Float = f64, Environment: Saving> + Fma {
    /// Swaps each lane with the one at this distance, a power of two below `LANES`.
    fn swap_lanes(self, distance: usize) -> Self;

    /// Asks for the cache line at any address, which need not be readable.
    #[cfg_attr(optimised, inline(always))]
    fn prefetch(_: *const u8) {}

    /// Reads binary32 numbers, and widens them.
    ///
    /// # Safety
    /// The pointer must have `LANES` numbers.
    unsafe fn load_binary32(source: *const f32) -> Self;

    /// Reads binary16 numbers, and widens them.
    ///
    /// # Safety
    /// The pointer must have `LANES` encodings.
    unsafe fn load_binary16(source: *const u16) -> Self;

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

    /// Writes the low bits of each lane as a word of at most 64 bits. The compiler makes SIMD of
    /// the loop.
    ///
    /// # Safety
    /// The pointer must have room for `LANES` words.
    #[cfg_attr(optimised, inline(always))]
    unsafe fn store_words<W: Word>(self, target: *mut W) {
        for lane in 0..Self::LANES {
            let word = W::from_u128(self.lane(lane).to_bits().into());
            // SAFETY: there is room for this lane.
            unsafe { target.add(lane).write_unaligned(word) };
        }
    }

    /// Cuts both registers into runs of `distance` lanes. The first result has the even runs of
    /// `self` and `other` in turn, and the second their odd runs.
    fn transpose_lanes(self, other: Self, distance: usize) -> (Self, Self);
}

/// A binary32 register that can also hold twice as many 16-bit encodings.
pub trait Float16Lanes: Simd<Float = f32> + Fma {
    /// Converts the binary16 encodings of the low half, and those of the high half.
    fn widen_binary16(self) -> [Self; 2];
    /// The inverse. It rounds in the caller's mode, and raises flags.
    fn narrow_to_binary16(halves: [Self; 2]) -> Self;
}

/// The bound is a power of two. So a distance is too large, or negative, just if it has a bit set
/// from the bound's up to the one below the sign.
impl<V: Simd> Magnitudes for V {
    #[cfg_attr(optimised, inline(always))]
    fn distance_above(self, start: Self, admits_zeros: bool) -> Self {
        let distance = self.sub_bits(start);
        if admits_zeros { self.nonzero().keep(distance) } else { distance }
    }

    #[cfg_attr(optimised, inline(always))]
    fn all_below(self, bound: Bits<Self>, _: bool) -> bool {
        !self.test_bits(Self::from_bits(Self::Float::sign_bit() - bound))
    }
}
