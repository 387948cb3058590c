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
use crate::dispatch::{FmaIsa, Job};
use crate::exact::{Divisor, SquareSum, Status};
use crate::hw::{Environment, Fma, Lanes, Mask, Simd, Summing, offset_barrier};
use crate::kernel::quotient::point::Reciprocal;
use crate::kernel::quotient::vector::{self, Factor};
use crate::kernel::sum::squares::State;
use crate::num::{Float, Format, Word, extra_bits, is_16_bit};
use crate::reduce::{IntegerSums, NativeWord, Summand, TILE, Tile};
use crate::view::{Row, Rows, Strided, Vector};
use core::marker::PhantomData;
use core::mem::MaybeUninit;

pub struct DivideRows<'a, E> {
    pub rows: Rows<E>,
    /// The tile of those rows.
    pub tile: &'a Tile<E>,
    /// For a row that is one piece of a longer vector, the exact sum of the whole.
    pub exact_sum: Option<&'a SquareSum>,
}

impl<E: Summand> Job for DivideRows<'_, E> {
    type Output = ();

    /// A vector should fill a register.
    fn suits_avx512(&self) -> bool {
        self.rows.matrix().dimension() >= if E::PRECISION == f32::PRECISION { 16 } else { 8 }
    }

    #[cfg_attr(optimised, inline(always))]
    fn work<I: FmaIsa>(self) {
        if const { is_16_bit::<E>() } {
            divide_rows::<E, I::Binary64, InBinary64<I::Binary64>>(self);
        } else {
            divide_rows::<E, I::Binary64, InOwnFormat<E::Register<I>>>(self);
        }
    }
}

/// How a register of the format `E` is read, divided and written.
///
/// # Safety
/// Each pointer must have `Register::LANES` numbers.
trait Divider<E> {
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

impl<E, V: Simd + Fma> Divider<E> for InOwnFormat<V> {
    type Register = V;

    #[cfg_attr(optimised, inline(always))]
    unsafe fn divide(numbers: *const E, factor: Factor<V>) -> (V, Mask<V>) {
        // SAFETY: there are `LANES` numbers.
        vector::in_own_format(unsafe { V::load(numbers.cast()) }, factor)
    }

    #[cfg_attr(optimised, inline(always))]
    unsafe fn store(quotients: V, out: *mut E) {
        // SAFETY: there are `LANES` places.
        unsafe { quotients.store(out.cast()) }
    }
}

/// For a 16-bit format.
struct InBinary64<V>(PhantomData<V>);

impl<E: Summand, V: Summing> Divider<E> for InBinary64<V> {
    type Register = V;

    #[cfg_attr(optimised, inline(always))]
    unsafe fn divide(numbers: *const E, factor: Factor<V>) -> (V, Mask<V>) {
        // SAFETY: there are `LANES` numbers.
        vector::in_binary64::<E, V>(unsafe { E::load(numbers) }, factor)
    }

    #[cfg_attr(optimised, inline(always))]
    unsafe fn store(quotients: V, out: *mut E) {
        // SAFETY: there are `LANES` places.
        unsafe { quotients.store_words(out.cast::<E::Word>()) }
    }
}

/// The four parts of each vector's factor, in the format `F`.
#[repr(align(64))]
struct Factors<F>([[MaybeUninit<F>; TILE]; 4]);

/// `V` takes the sums.
#[cfg_attr(optimised, inline(always))]
fn divide_rows<E: Summand, V: Summing, D: Divider<E>>(
    DivideRows { rows, tile, exact_sum }: DivideRows<E>,
) {
    type Own<E, D> = <<D as Divider<E>>::Register as Lanes>::Float;
    let (sums, mut factors) =
        (tile.sums(), Factors([[MaybeUninit::<Own<E, D>>::uninit(); TILE]; 4]));
    for register in 0.. {
        let Some(sum) = sums.register::<V>(register) else { break };
        let (first, Factor { reciprocal, shift }) = (register * V::LANES, Factor::new::<E>(sum));
        let [high, above, below, shifts] =
            factors.0.each_mut().map(|part| part.as_mut_ptr().wrapping_add(first));
        // SAFETY: the register starts at a multiple of `LANES` below `TILE`, and a number is one word.
        unsafe {
            for (part, place) in
                [(reciprocal.high, high), (reciprocal.above, above), (reciprocal.below, below)]
            {
                for lane in 0..V::LANES {
                    (*place.add(lane)).write(Float::constant(part.lane(lane)));
                }
            }
            shift
                .shift_lanes(-extra_bits::<Own<E, D>>())
                .store_words(shifts.cast::<<Own<E, D> as Format>::Word>());
        }
    }
    let mut buffer = Buffer(MaybeUninit::uninit());
    let mut cache = Cache {
        exact_sum,
        dimension: rows.matrix().dimension(),
        row: core::ptr::null(),
        sums: None,
        divisor: None,
    };
    for (index, row) in rows.enumerate() {
        let Some(sum) = sums.one(index) else { break };
        match sum.state::<E>() {
            State::Positive => {
                let mut parts = [<D::Register as Lanes>::constant(0.0); 4];
                for (part, values) in parts.iter_mut().zip(&factors.0) {
                    // SAFETY: the loop above has written each row's factor.
                    *part = Lanes::splat(unsafe { values.get_unchecked(index).assume_init() });
                }
                let [high, above, below, shift] = parts;
                let factor = Factor { reciprocal: Reciprocal { high, above, below }, shift };
                divide_row::<E, D>(row, factor, &mut cache, &mut buffer);
            }
            State::Settled(norm) => {
                core::hint::cold_path();
                exact::without_divisor(row, norm == Word::ZERO, norm == E::infinity_bits());
            }
            State::Unknown => {
                core::hint::cold_path();
                exact::vector(row, None);
            }
        }
    }
}

/// What the undecided numbers of a row need. It is found when the first of them asks, so other rows
/// spend nothing on it.
struct Cache<'a, E: Summand> {
    exact_sum: Option<&'a SquareSum>,
    dimension: usize,
    /// The first place of the row that the next two are for.
    row: *const E,
    sums: Option<IntegerSums<E>>,
    divisor: Option<Divisor<NativeWord<E>>>,
}

/// A row's first place, and its first number or that of a copy. A pair stays in registers.
type Original<E> = (*const E, *const E);

impl<E: Summand> Cache<'_, E> {
    /// A row with a factor has a positive sum, and so has both.
    ///
    /// # Safety
    /// The original must have `dimension` numbers until the row is done.
    #[inline(never)]
    unsafe fn find(
        &mut self,
        (row, numbers): Original<E>,
    ) -> Option<(&mut IntegerSums<E>, &Divisor<NativeWord<E>>)> {
        if self.row != row {
            // SAFETY: it has.
            let numbers = unsafe { Vector::new(Strided::new(numbers, 1), self.dimension) };
            let sum =
                self.sums.insert(IntegerSums::new(numbers, self.exact_sum)).truncated().ok()?;
            (self.row, self.divisor) = (row, Some(Divisor::new::<E>(sum, sum.root())));
        }
        self.sums.as_mut().zip(self.divisor.as_ref())
    }
}

/// Room for the copy of a short vector. It is smaller in unoptimised code, as a tile is.
#[repr(align(64))]
struct Buffer(MaybeUninit<[u8; 32 * TILE]>);

#[cfg_attr(optimised, inline(always))]
fn divide_row<E: Summand, D: Divider<E>>(
    row: Row<E>,
    factor: Factor<D::Register>,
    cache: &mut Cache<E>,
    buffer: &mut Buffer,
) {
    let ((numbers, out), count, lanes) =
        (Rows::one(row).addresses(), row.vector().count(), D::Register::LANES);
    let Some(whole_registers) = count.checked_sub(1).map(|last| last / lanes) else { return };
    let (mut original, bytes) = ((out.cast_const(), numbers), lanes * size_of::<E>());
    let buffer = buffer.0.as_mut_ptr().cast::<E>();
    // SAFETY: each register ends by `count`, or lies in the buffer. The tail is divided before a
    // number is overwritten, and the exact sum is taken before then too, or else from the copy.
    unsafe {
        let mut last = numbers.wrapping_add(count).wrapping_sub(lanes);
        if count < lanes {
            row.vector().gather::<D::Register>(buffer.cast());
            last = buffer;
        } else if numbers == out && count <= size_of::<Buffer>() / size_of::<E>() {
            for register in 0..whole_registers {
                // Without the barrier, the compiler would call `memcpy`.
                let start = offset_barrier((register * lanes) as isize);
                buffer
                    .offset(start)
                    .cast::<u8>()
                    .copy_from_nonoverlapping(numbers.offset(start).cast(), bytes);
            }
            buffer.add(count - lanes).cast::<u8>().copy_from_nonoverlapping(last.cast(), bytes);
            original.1 = buffer;
        } else if numbers == out {
            for register in 0..whole_registers {
                if D::divide(numbers.add(register * lanes), factor).1.any() {
                    core::hint::cold_path();
                    if let Some((sums, _)) = cache.find(original) {
                        sums.exact();
                    }
                    break;
                }
            }
        }
        let tail = divide_register::<E, D>(last, factor, cache, original);
        for register in 0..whole_registers {
            let quotients =
                divide_register::<E, D>(numbers.add(register * lanes), factor, cache, original);
            D::store(quotients, out.add(register * lanes));
        }
        if count >= lanes {
            return D::store(tail, out.add(count - lanes));
        }
        D::store(tail, buffer);
        // Without the barrier, the compiler would call `memcpy` for these few numbers.
        for index in 0..count {
            let index = offset_barrier(index as isize);
            out.offset(index).write_unaligned(*buffer.offset(index));
        }
    }
}

/// # Safety
/// As for [`redo_lanes`].
#[cfg_attr(optimised, inline(always))]
unsafe fn divide_register<E: Summand, D: Divider<E>>(
    numbers: *const E,
    factor: Factor<D::Register>,
    cache: &mut Cache<E>,
    original: Original<E>,
) -> D::Register {
    // SAFETY: there are `LANES` numbers.
    unsafe {
        let (quotients, undecided) = D::divide(numbers, factor);
        if !undecided.any() {
            return quotients;
        }
        core::hint::cold_path();
        let mut registers = [quotients, undecided.lanes()];
        redo_lanes::<E, D::Register>(numbers, &mut registers, cache, original);
        registers[0]
    }
}

/// Replaces the quotients in the lanes that the mask has, each by its encoding.
///
/// # Safety
/// There must be `V::LANES` numbers, and an original as `find` needs it.
#[inline(never)]
unsafe fn redo_lanes<E: Summand, V: Simd>(
    numbers: *const E,
    [quotients, undecided]: &mut [V; 2],
    cache: &mut Cache<E>,
    original: Original<E>,
) {
    // SAFETY: the original is unchanged.
    let Some((sums, divisor)) = (unsafe { cache.find(original) }) else { return };
    let increments = V::Environment::rounding().increments();
    V::Environment::raise(Status::Inexact);
    for lane in 0..V::LANES {
        if undecided.lane(lane).to_bits() != Word::ZERO {
            // SAFETY: the lane is one of the numbers.
            let bits = unsafe { numbers.add(lane).read_unaligned() }.encoding();
            let quotient = exact::quotient(divisor, divisor, bits, increments, sums);
            quotients.set_lane(lane, Float::from_bits(Word::from_u128(quotient.to_u128())));
        }
    }
}
