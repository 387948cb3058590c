//! The job that divides each vector of a tile by the root of its sum.
//!
//! ```text
//! for each register of sums:  their factors, a vector in each lane
//! for each vector:
//!     in place, the exact sum must outlive the numbers, in case one is undecided:
//!         a vector that fits the buffer is copied first
//!         a longer one has a dry run, which takes the exact sum if it is needed
//!     the tail, which is the last register's worth, is divided first, and stored last
//!     each whole register goes to the format's quick kernel, and what that refuses to `slow`
//! ```
//!
//! Vectors that are shorter than a register are divided in a copy, each with zeros after it.

use super::factors::Factors;
use super::slow::Slow;
use super::{STRETCH, exact};
use crate::dispatch::{FmaIsa, HAS_SIMD, Job};
use crate::exact::SquareSum;
use crate::hw::{Environment, Float16Lanes, Simd, Summing, offset_barrier, read, write};
use crate::kernel::quotient::vector::Factor;
use crate::kernel::sum::squares::{BoundedSum, State};
use crate::num::{Format, Word, is_16_bit, is_binary64};
use crate::reduce::{Summand, TILE, Tile};
use crate::view::{Row, Rows};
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
        self.rows.matrix().dimension() >= if is_binary64::<E>() { 8 } else { 16 }
    }

    #[cfg_attr(optimised, inline(always))]
    fn work<V: Summing>(self) -> Option<()> {
        // Binary32's conversions would be flushed, and the 16-bit formats have none here.
        let has_kernel = is_binary64::<E>() || !is_16_bit::<E>() && !V::Environment::flushes();
        // SAFETY: both pointers have a register's worth.
        self.divide::<V, V>(
            #[cfg_attr(optimised, inline(always))]
            |numbers, factor, out| unsafe {
                let numbers = E::load::<V>(has_kernel.then_some(numbers)?);
                if is_binary64::<E>() {
                    factor.in_own_format(numbers)?.store(out.cast());
                } else {
                    let quotients = factor.in_binary64(numbers)?;
                    for lane in 0..V::LANES {
                        write(out.cast::<f32>().add(lane), quotients.lane(lane) as f32);
                    }
                }
                Some(())
            },
        )
    }

    #[cfg_attr(optimised, inline(always))]
    fn work_with_fma<I: FmaIsa>(self) -> Option<()> {
        if const { is_16_bit::<E>() } {
            return self.divide_16_bits::<I::Binary64, I::Binary32>();
        }
        // SAFETY: both pointers have a register's worth.
        self.divide::<I::Binary64, E::Register<I>>(
            #[cfg_attr(optimised, inline(always))]
            |numbers, factor, out| unsafe {
                factor.in_own_format(Simd::load(numbers.cast()))?.store(out.cast());
                Some(())
            },
        )
    }
}

/// Room for the copy of a vector, or of a tile of short ones.
#[repr(align(64))]
struct Buffer(MaybeUninit<[u8; 32 * TILE]>);

impl<E: Summand> DivideRows<'_, E> {
    #[cfg_attr(optimised, inline(always))]
    fn divide_16_bits<V: Summing, Q: Float16Lanes>(self) -> Option<()> {
        // No product lies on a boundary, so adding a little under these half ulps rounds it, and
        // leaves a zero alone.
        let increments =
            Q::Environment::rounding().increments().map(|halves| u32::from(halves) * 0x7fff);
        // SAFETY: both pointers have `LANES` encodings, which fill half a register.
        self.divide::<V, Q>(
            #[cfg_attr(optimised, inline(always))]
            |numbers, factor, out| unsafe {
                if E::BIAS < f32::BIAS {
                    let [numbers, _] =
                        Q::load_halves(numbers.cast(), numbers.cast()).widen_binary16();
                    let quotients = Q::narrow_to_binary16([factor.in_binary32::<E>(numbers)?; 2]);
                    quotients.store_halves(out.cast(), out.cast());
                } else {
                    let quotients =
                        factor.in_binary32::<E>(E::load_encodings::<Q>(numbers).shift_lanes(16))?;
                    let is_negative = Q::constant(0.0).cmp_gt(quotients);
                    let increment = is_negative
                        .select(Q::from_bits(increments[1]), Q::from_bits(increments[0]));
                    quotients
                        .add_bits(increment)
                        .shift_lanes(-16)
                        .pack_words()
                        .store_halves(out.cast(), out.cast());
                }
                Some(())
            },
        )
    }

    /// `V` takes the sums, and `Q` is the register of the `quick` kernel. That reads `Q::LANES`
    /// numbers and writes their quotients, unless it refuses them.
    #[cfg_attr(optimised, inline(always))]
    fn divide<V: Summing, Q: Simd>(
        self,
        quick: impl Fn(*const E, Factor<Q>, *mut E) -> Option<()>,
    ) -> Option<()> {
        let (sums, lanes, matrix) = (self.tile.sums(), Q::LANES, self.rows.matrix());
        let (is_short, count) = (matrix.dimension() < lanes, matrix.dimension().max(lanes));
        let (mut factors, mut buffer) = (Factors::new(), Buffer(MaybeUninit::uninit()));
        factors.fill::<E, V, Q::Float>(self.tile);
        let mut slow = Slow::new(&factors, self.exact_sum, count);
        let (buffer, size) = (buffer.0.as_mut_ptr().cast::<E>(), size_of::<E>());
        let (mut rows, total) = (self.rows, matrix.count() * matrix.dimension());
        let [mut kept, mut tail] = [Q::constant(0.0); 2];
        let (whole, tail) = ((count - 1) / lanes * lanes, (&raw mut tail).cast::<E>());
        // SAFETY: each register ends by `count`. Short rows are read a register into the buffer, with
        // another after them. So the results of one end before the next one's numbers.
        unsafe {
            if is_short {
                static ONES: [[u8; 64]; 2] = [[!0; 64], [0; 64]];
                (total * size + 2 * size_of::<Q>() <= size_of::<Buffer>()).then_some(())?;
                kept.store(buffer.add(lanes + total).cast());
                kept = Q::load(ONES.as_ptr().byte_add(64 - matrix.dimension() * size).cast());
                copy(rows.addresses().0, buffer.add(lanes), total);
                rows = Rows::new(buffer.add(lanes), buffer, matrix.dimension(), matrix.count());
            }
            let is_in_place = rows.addresses().0 == rows.addresses().1;
            let is_copied = is_in_place && count * size <= size_of::<Buffer>();
            let mut index = usize::MAX;
            loop {
                index = index.wrapping_add(1);
                // The outer loop would spill on short rows.
                while is_short
                    && sums.one(index).is_some_and(|sum| sum.state::<E>() == State::Positive)
                {
                    let out = buffer.add(index * matrix.dimension());
                    let padded = Q::load(out.add(lanes).cast()).and(kept);
                    let Some(()) =
                        quick((&raw const padded).cast(), factors.get::<E, Q>(index), out)
                    else {
                        break;
                    };
                    index += 1;
                }
                let mut rest = rows;
                rest.front(index);
                let (Some(sum), Some(row)) = (sums.one(index), rest.next()) else { break };
                if sum.state::<E>() != State::Positive {
                    without_factor(row, sum.high);
                    continue;
                }
                let (mut numbers, out) = Rows::one(row).addresses();
                let padded;
                if is_short {
                    padded = Q::load(numbers.cast()).and(kept);
                    numbers = (&raw const padded).cast();
                }
                // No load may span two stores.
                let last = numbers.add(count - lanes);
                if is_copied {
                    copy(last, buffer.add(count - lanes), lanes);
                    for register in 0..whole / lanes {
                        // Without the barrier, the compiler would call `memcpy`.
                        let start = offset_barrier((register * lanes) as isize);
                        copy(numbers.offset(start), buffer.offset(start), lanes);
                    }
                    numbers = buffer;
                }
                let factor = factors.get::<E, Q>(index);
                if quick(last, factor, tail).is_none() {
                    slow.divide::<V>(index, numbers, count - lanes..count, tail);
                }
                // A dry run writes everything to the start of the buffer.
                let (mut target, mut mask) =
                    if is_in_place && !is_copied { (buffer, 0) } else { (out, usize::MAX) };
                loop {
                    let mut start = 0;
                    while start < whole {
                        let (mut end, place) = (start + lanes, target.add(start & mask));
                        if quick(numbers.add(start), factor, place).is_none() {
                            end = whole.min(start + STRETCH);
                            slow.divide::<V>(index, numbers, start..end, place);
                        }
                        start = end;
                    }
                    if mask != 0 {
                        break;
                    }
                    (target, mask) = (out, usize::MAX);
                }
                copy(tail, out.add(count - lanes), lanes);
            }
            if is_short {
                copy(buffer, self.rows.addresses().1, total);
            }
        }
        Some(())
    }
}

/// # Safety
/// Both pointers must have `count` numbers, which lie apart. They need not be aligned.
#[cfg_attr(optimised, inline(always))]
unsafe fn copy<E>(from: *const E, to: *mut E, count: usize) {
    // SAFETY: these are their bytes.
    unsafe {
        match count {
            1 if !HAS_SIMD => write(to, read(from)),
            _ => to.cast::<u8>().copy_from_nonoverlapping(from.cast(), count * size_of::<E>()),
        }
    }
}

/// Takes a row whose sum has this high part, and is not positive and finite.
#[cold]
#[inline(never)]
fn without_factor<E: Summand>(row: Row<E>, high: f64) {
    if let State::Settled(norm) = (BoundedSum { high, ..BoundedSum::UNKNOWN }).state::<E>() {
        exact::without_divisor(row, norm == Word::ZERO, norm == E::infinity_bits());
    } else {
        exact::vector(row, None);
    }
}
