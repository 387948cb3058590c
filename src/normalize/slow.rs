//! The numbers that a quick kernel has refused. They go to a kernel that takes any size, and those
//! that it leaves undecided are divided in integers.

use super::exact;
use super::factors::Factors;
use crate::dispatch::EnvironmentOf;
use crate::exact::{Divisor, SquareSum, Status};
use crate::hw::{Environment, Summing};
use crate::kernel::bits::is_zero;
use crate::kernel::quotient::vector::of_any_size;
use crate::num::{Format, Word};
use crate::reduce::{IntegerSums, NativeWord, Summand};
use crate::view::{Strided, Vector};
use core::ops::Range;

/// What it keeps between calls for one tile.
pub struct Slow<'a, E: Summand> {
    factors: &'a Factors,
    /// For a piece of a longer vector, the exact sum of the whole.
    exact_sum: Option<&'a SquareSum>,
    dimension: usize,
    has_underflowed: bool,
    /// The row of the next two. They are found when its first number is undecided.
    row: usize,
    sums: Option<IntegerSums<E>>,
    divisor: Option<Divisor<NativeWord<E>>>,
}

impl<'a, E: Summand> Slow<'a, E> {
    #[inline]
    pub fn new(factors: &'a Factors, exact_sum: Option<&'a SquareSum>, dimension: usize) -> Self {
        let (has_underflowed, row) = (false, usize::MAX);
        Self { factors, exact_sum, dimension, has_underflowed, row, sums: None, divisor: None }
    }

    /// Writes the quotients of a range of a row's numbers from `out` on.
    ///
    /// # Safety
    /// The row must have a factor, the range must be whole registers of it, and `out` must have room
    /// for them. The row must keep its numbers until each has been divided once.
    #[cfg_attr(optimised, inline(always))]
    pub unsafe fn divide<V: Summing>(
        &mut self,
        row: usize,
        numbers: *const E,
        range: Range<usize>,
        out: *mut E,
    ) {
        core::hint::cold_path();
        // SAFETY: each register is in the range.
        V::apart(
            #[cfg_attr(optimised, inline(always))]
            move || unsafe {
                let factor = self.factors.get::<E, V>(row);
                // A subnormal number of these formats is then loaded as a zero.
                let flushes = E::BIAS == f32::BIAS && V::Environment::flushes();
                let (mut start, mut has_underflowed) = (range.start, self.has_underflowed);
                while start < range.end {
                    let (values, place) =
                        (E::load::<V>(numbers.add(start)), out.add(start - range.start));
                    let (quotients, mut undecided) =
                        of_any_size::<E, V>(values, factor, &mut has_underflowed);
                    if flushes {
                        undecided = undecided.or(is_zero(values.abs()));
                    }
                    let mut encodings = quotients;
                    if undecided.any() {
                        core::hint::cold_path();
                        let (mut words, mut left) = ([0; 8], [0; 8]);
                        quotients.store_words(words.as_mut_ptr());
                        undecided.lanes().store_words(left.as_mut_ptr());
                        let vector = Vector::new(Strided::new(numbers, 1), self.dimension);
                        has_underflowed |=
                            self.redo_lanes(row, &vector, start, &left, &mut words) == Some(true);
                        encodings = V::load(words.as_ptr().cast());
                    }
                    encodings.store_words(place.cast::<E::Word>());
                    start += V::LANES;
                }
                self.has_underflowed = has_underflowed;
            },
        );
    }

    /// Replaces the undecided encodings from `start` on, and returns whether one has underflowed.
    /// The row's sum is positive, so this never returns `None`.
    #[inline(never)]
    fn redo_lanes(
        &mut self,
        row: usize,
        numbers: &Vector<E>,
        start: usize,
        undecided: &[u64; 8],
        encodings: &mut [u64; 8],
    ) -> Option<bool> {
        if self.row != row {
            let sum =
                self.sums.insert(IntegerSums::new(*numbers, self.exact_sum)).truncated().ok()?;
            (self.row, self.divisor) = (row, Some(Divisor::new::<E>(sum, sum.root())));
        }
        let (divisor, sums) = (self.divisor.as_ref()?, self.sums.as_mut()?);
        let (increments, mut underflows) =
            (EnvironmentOf::<E::Native>::rounding().increments(), false);
        for lane in (0..8).filter(|&lane| undecided[lane] != 0) {
            let quotient = exact::quotient(
                divisor,
                divisor,
                numbers.get(start + lane)?.encoding(),
                increments,
                sums,
            );
            encodings[lane % 8] = quotient.bits.to_u128() as u64;
            underflows |= quotient.status == Status::Underflow;
        }
        Some(underflows)
    }
}
