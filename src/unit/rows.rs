//! The job that divides each vector of a tile by the root of its sum.
//!
//! ```text
//! for each register of sums:  their factors, a vector in each lane
//! for each vector:
//!     in place, the exact sum must outlive the numbers, in case one is undecided:
//!         a vector of up to 4,096 bytes is copied first
//!         for a longer one, a dry run finds whether the exact sum is needed, and if so takes it
//!     the tail, which is the last register's worth, is divided first
//!     each whole register is divided and stored, and then the tail
//! ```
//!
//! A vector shorter than a register is copied to one, with zeros after it.

use super::exact;
use crate::dispatch::{FmaIsa, Isa, Job};
use crate::exact::{Divisor, SquareSum, Status};
use crate::hw::{Environment, Fma, Lanes, Mask, Simd, Summing, offset_barrier};
use crate::kernel::quotients::{self, Factor};
use crate::kernel::squares::{extra_bits, is_binary64};
use crate::kernel::unit::Reciprocal;
use crate::num::{Float, Format, Word};
use crate::reduce::{HostWord, IntegerSums, Summand, TILE, TileSums, is_own_host};
use crate::steps::Step;
use crate::view::{Matrix, Strided, Vector};
use core::marker::PhantomData;
use core::mem::MaybeUninit;

/// Where the quotients go.
pub struct Destination<'a, E> {
    pub out: *mut E,
    /// For a tile that is one piece of a longer vector, the exact sum of the whole.
    pub exact_sum: Option<&'a SquareSum>,
}

/// The job. Its count is the tile's dimension.
///
/// # Safety
/// The tile must be packed, or be one contiguous vector. It must have a sum for each vector, and a
/// vector whose sum is not zero must not be empty. `out` must have room for its numbers, and may
/// overlap them only by being the same.
pub struct DivideRows<'a, E>(PhantomData<&'a E>);

impl<'a, E: Summand> Job<f64> for DivideRows<'a, E> {
    type Source = (&'a Matrix<E>, &'a TileSums);
    type Target = Destination<'a, E>;
    type Output = ();

    /// A vector should fill a register.
    const AVX512_FROM: usize = if E::PRECISION == f32::PRECISION { 16 } else { 8 };

    #[inline(always)]
    unsafe fn scalar<S: Step<f64>>((tile, _): Self::Source, destination: Self::Target, _: usize) {
        for index in 0..tile.count() {
            let row = tile.vector(index);
            // SAFETY: the row is contiguous, and `out` has its places.
            unsafe {
                let out = destination.out.add(index * row.count());
                exact::piece(row, out, destination.exact_sum);
            }
        }
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn simd<I: Isa<f64> + FmaIsa>(
        (tile, sums): Self::Source,
        destination: Self::Target,
        _: usize,
    ) {
        // SAFETY: the arguments are unchanged, and each kernel is for the format.
        unsafe {
            if const { is_binary64::<E>() } {
                rows::<E, I::Sum, InOwnFormat<I::Sum>>(tile, sums, destination);
            } else if const { is_own_host::<E>() } {
                rows::<E, I::Sum, InOwnFormat<I::Binary32>>(tile, sums, destination);
            } else {
                rows::<E, I::Sum, InBinary64<I::Sum>>(tile, sums, destination);
            }
        }
    }
}

/// How a register of the format `E` is read, divided and written.
///
/// # Safety
/// Each pointer must have `Register::LANES` numbers.
trait Kernel<E> {
    type Register: Simd;

    /// The quotients, and the lanes that are undecided.
    unsafe fn divide(
        numbers: *const E,
        factor: Factor<Self::Register>,
    ) -> (Self::Register, Mask<Self::Register>);
    unsafe fn store(quotients: Self::Register, out: *mut E);
}

/// For the format that the register `V` holds.
struct InOwnFormat<V>(PhantomData<V>);

impl<E, V: Simd + Fma> Kernel<E> for InOwnFormat<V> {
    type Register = V;

    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn divide(numbers: *const E, factor: Factor<V>) -> (V, Mask<V>) {
        // SAFETY: there are `LANES` numbers.
        quotients::in_own_format(unsafe { V::load(numbers.cast()) }, factor)
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn store(quotients: V, out: *mut E) {
        // SAFETY: there are `LANES` places.
        unsafe { quotients.store(out.cast()) }
    }
}

/// For a 16-bit format.
struct InBinary64<V>(PhantomData<V>);

impl<E: Summand, V: Summing> Kernel<E> for InBinary64<V> {
    type Register = V;

    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn divide(numbers: *const E, factor: Factor<V>) -> (V, Mask<V>) {
        // SAFETY: there are `LANES` numbers.
        quotients::in_binary64::<E, V>(unsafe { E::load(numbers) }, factor)
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn store(quotients: V, out: *mut E) {
        // SAFETY: there are `LANES` places.
        unsafe { quotients.store_words(out.cast::<E::Word>()) }
    }
}

/// The four parts of each vector's factor, in the format `F`.
#[repr(align(64))]
struct Factors<F>([[MaybeUninit<F>; TILE]; 4]);

/// # Safety
/// As for the job. `V` takes the sums, and `K` must be the format's kernel.
#[cfg_attr(hypot_optimised, inline(always))]
unsafe fn rows<E: Summand, V: Summing, K: Kernel<E>>(
    tile: &Matrix<E>,
    sums: &TileSums,
    destination: Destination<E>,
) {
    let (count, dimension, Destination { out, exact_sum }) =
        (tile.count(), tile.dimension(), destination);
    let mut factors = Factors([[MaybeUninit::uninit(); TILE]; 4]);
    let mut buffer = Buffer(MaybeUninit::uninit());
    // SAFETY: each register of sums starts at a multiple of `LANES` before the last vector, and so
    // it and its factors end by `TILE`.
    unsafe {
        for register in 0..count.div_ceil(V::LANES) {
            let first = register * V::LANES;
            let Factor { reciprocal, shift } = Factor::new::<E>(sums.get::<E, V>(first));
            let [high, above, below, shifts] = factors
                .0
                .each_mut()
                .map(|part| part.as_mut_ptr().add(first).cast::<<K::Register as Lanes>::Float>());
            for (part, place) in
                [(reciprocal.high, high), (reciprocal.above, above), (reciprocal.below, below)]
            {
                for lane in 0..V::LANES {
                    place.add(lane).write(Float::constant(part.lane(lane)));
                }
            }
            store_shifts(shift, shifts);
        }
    }
    let mut fallback = Fallback::new(tile.vector(0), exact_sum);
    for index in 0..count {
        // SAFETY: the tile is packed, and `out` has room for it, so this row and its places lie
        // `index * dimension` from their starts. Those places are the row itself or no row at all,
        // so the writes leave the later rows alone. The loop above has written the row's factor.
        unsafe {
            let (first, out) =
                (tile.along().first.add(index * dimension), out.add(index * dimension));
            let row = Vector::new(Strided::new(first, 1), dimension);
            let high = sums.high(index);
            if !(1..f64::infinity()).contains(&high.to_bits()) {
                core::hint::cold_path();
                if high.is_sign_negative() {
                    exact::piece(row, out, exact_sum);
                } else {
                    let bits = high.to_bits();
                    exact::without_divisor(row, out, bits == 0, bits == f64::infinity());
                }
                continue;
            }
            let mut parts = [<K::Register as Lanes>::constant(0.0); 4];
            for (part, values) in parts.iter_mut().zip(&factors.0) {
                *part = Lanes::splat(values.get_unchecked(index).assume_init());
            }
            let [high, above, below, shift] = parts;
            let factor = Factor { reciprocal: Reciprocal { high, above, below }, shift };
            fallback.sum.vector = row;
            divide_row::<E, K>(row, out, factor, &mut fallback, &mut buffer);
            if fallback.divisor.is_some() {
                fallback = Fallback::new(row, None);
            }
        }
    }
}

/// Writes binary64 shifts as those of the format `F`.
///
/// # Safety
/// There must be room for `V::LANES` numbers.
#[cfg_attr(hypot_optimised, inline(always))]
unsafe fn store_shifts<F: Format, V: Summing>(shifts: V, out: *mut F) {
    // SAFETY: a number is one word.
    unsafe { shifts.shift_lanes(-extra_bits::<F>()).store_words(out.cast::<F::Word>()) }
}

/// What the undecided numbers of one row need. It is found when the first of them asks.
struct Fallback<E: Summand> {
    sum: IntegerSums<E>,
    divisor: Option<Divisor<HostWord<E>>>,
}

impl<E: Summand> Fallback<E> {
    #[inline(always)]
    fn new(row: Vector<E>, exact_sum: Option<&SquareSum>) -> Self {
        Self { sum: IntegerSums::new(row, exact_sum), divisor: None }
    }

    #[inline(never)]
    fn divisor(&mut self) -> Option<Divisor<HostWord<E>>> {
        if self.divisor.is_none() {
            let sum = self.sum.truncated().ok()?;
            self.divisor = Some(Divisor::new::<E>(sum, sum.root()));
        }
        self.divisor
    }
}

/// Room for the copy of a short vector. It is smaller in unoptimised code, as a tile is.
#[repr(align(64))]
struct Buffer(MaybeUninit<[u8; 32 * TILE]>);

/// # Safety
/// The row must be contiguous and not empty. `out` must have room for it, and may overlap it only
/// by being the same.
#[cfg_attr(hypot_optimised, inline(always))]
unsafe fn divide_row<E: Summand, K: Kernel<E>>(
    row: Vector<E>,
    out: *mut E,
    factor: Factor<K::Register>,
    fallback: &mut Fallback<E>,
    buffer: &mut Buffer,
) {
    let (numbers, count, lanes) = (row.numbers().first, row.count(), K::Register::LANES);
    let buffer = buffer.0.as_mut_ptr().cast::<E>();
    // SAFETY: each register ends by `count`, or lies in the buffer. The tail is divided before a
    // number is overwritten, and the exact sum is taken before then too, or else from the copy.
    unsafe {
        let mut last = numbers.wrapping_add(count).wrapping_sub(lanes);
        let whole_registers = (count - 1) / lanes;
        if count < lanes {
            row.gather::<K::Register>(buffer.cast());
            last = buffer;
        } else if numbers == out && count <= size_of::<Buffer>() / size_of::<E>() {
            for register in 0..whole_registers {
                // Without the barrier, the compiler would call `memcpy`.
                let start = offset_barrier((register * lanes) as isize);
                copy_register::<E, K>(numbers.offset(start), buffer.offset(start));
            }
            copy_register::<E, K>(last, buffer.add(count - lanes));
            fallback.sum.vector = Vector::new(Strided::new(buffer, 1), count);
        } else if numbers == out {
            for register in 0..whole_registers {
                if K::divide(numbers.add(register * lanes), factor).1.any() {
                    core::hint::cold_path();
                    fallback.divisor();
                    fallback.sum.exact();
                    break;
                }
            }
        }
        let tail = divide_register::<E, K>(last, factor, fallback);
        for register in 0..whole_registers {
            let quotients =
                divide_register::<E, K>(numbers.add(register * lanes), factor, fallback);
            K::store(quotients, out.add(register * lanes));
        }
        if count >= lanes {
            return K::store(tail, out.add(count - lanes));
        }
        K::store(tail, buffer);
        // Without the barrier, the compiler would call `memcpy` for these few numbers.
        for index in 0..count {
            let index = offset_barrier(index as isize);
            out.offset(index).write_unaligned(*buffer.offset(index));
        }
    }
}

/// # Safety
/// Each pointer must have a register's worth of numbers, and those must not overlap.
#[cfg_attr(hypot_optimised, inline(always))]
unsafe fn copy_register<E, K: Kernel<E>>(numbers: *const E, out: *mut E) {
    let bytes = K::Register::LANES * size_of::<E>();
    // SAFETY: both have these bytes.
    unsafe { out.cast::<u8>().copy_from_nonoverlapping(numbers.cast(), bytes) }
}

/// # Safety
/// There must be a register's worth of numbers.
#[cfg_attr(hypot_optimised, inline(always))]
unsafe fn divide_register<E: Summand, K: Kernel<E>>(
    numbers: *const E,
    factor: Factor<K::Register>,
    fallback: &mut Fallback<E>,
) -> K::Register {
    // SAFETY: there are `LANES` numbers.
    unsafe {
        let (quotients, undecided) = K::divide(numbers, factor);
        if !undecided.any() {
            return quotients;
        }
        core::hint::cold_path();
        let mut registers = [quotients, undecided.lanes()];
        redo_lanes::<E, K::Register>(numbers, &mut registers, fallback);
        registers[0]
    }
}

/// Replaces the quotients in the lanes that the mask has, each by its encoding.
///
/// # Safety
/// There must be `V::LANES` numbers.
#[inline(never)]
unsafe fn redo_lanes<E: Summand, V: Simd>(
    numbers: *const E,
    [quotients, undecided]: &mut [V; 2],
    fallback: &mut Fallback<E>,
) {
    // A vector with a factor has a positive, finite sum.
    let Some(divisor) = fallback.divisor() else {
        return;
    };
    let increments = V::Environment::rounding().increments();
    V::Environment::raise(Status::Inexact);
    for lane in 0..V::LANES {
        if undecided.lane(lane).to_bits() != Word::ZERO {
            // SAFETY: the lane is one of the numbers.
            let bits = unsafe { numbers.add(lane).read_unaligned() }.encoding();
            let quotient = exact::quotient(&divisor, &divisor, bits, increments, &mut fallback.sum);
            quotients.set_lane(lane, Float::from_bits(Word::from_u128(quotient.to_u128())));
        }
    }
}
