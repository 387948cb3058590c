//! The sum of one vector.
//!
//! ```text
//! a narrower format:  one pass sums the squares in binary64, where they are exact
//! binary64, short:    one pass finds the greatest number; a second scales, clamps and sums
//! binary64, long:     in a saved environment, for each block:
//!     one pass sums the numbers as they are, from the last block's start or from a sample's
//!     if there is no such start, or the sum refutes it:
//!         a pass finds the greatest number, whose start is sure
//!         the sum is taken again, scaled unless that number is from 2^−442 to 2^470
//! from the first block that is not finite on, one pass over the encodings finds the norm
//! ```

use super::scan::{Block, Buffer};
use super::summand::{Summand, can_load};
use crate::dispatch::{Dispatch, FmaIsa, Isa, Job};
use crate::hw::{Environment, Saving, Summing};
use crate::kernel::passes::{Greatest, NonFinite, Pass, PlainSum, TwoPartSum};
use crate::kernel::squares::{self, LONGEST, NO_SUM, Sum, binade, is_binary64};
use crate::num::Format;
use crate::steps::Step;
use crate::view::Vector;
use core::marker::PhantomData;

/// The most registers of binary64 numbers for which two passes are quicker than saving the
/// environment, which keeps the CPU from overlapping one call with the next.
const SHORT: usize = 56;

/// The sum of a vector that is short but fills the register `V`, and otherwise `None`.
///
/// It leaves special numbers to [`sum`]. In binary64 it returns `None` if the greatest number is
/// tiny or not finite. In a narrower format `high` may be infinite or a NaN, but is then not yet
/// the norm.
#[cfg_attr(hypot_optimised, inline(always))]
pub fn short_sum<E: Summand, V: Summing>(vector: Vector<E>) -> Option<Sum<f64>> {
    if is_binary64::<E>() && vector.count() > SHORT * V::LANES {
        return None;
    }
    let mut buffer = Buffer::new();
    let block = Block::<E, V>::whole(vector, &mut buffer)?;
    if !is_binary64::<E>() {
        return Some(first_lane(plain_sum(block)));
    }
    let [greatest] = block.scan(Greatest);
    let binade = binade(greatest);
    if !squares::can_be_clamped(binade.lane(0)) {
        core::hint::cold_path();
        return (greatest.lane(0).to_bits() == 0)
            .then_some(first_lane(Sum::unscaled(greatest, greatest)));
    }
    // The barrier keeps the arithmetic behind the test.
    let binade = binade.barrier();
    let pass = TwoPartSum::<V, true> {
        start: squares::scaled_start(),
        floor: Some(squares::floor_for(binade)),
    };
    let scale = squares::scale_for(binade);
    Some(first_lane(Sum::scaled(block.scan_scaled(pass, scale), scale)))
}

/// The sum of any vector, or `None` if only the exact sum will do. That is so for a signalling NaN,
/// for tiny binary64 numbers under flush-to-zero, beyond [`LONGEST`] numbers, and without SIMD.
#[inline(always)]
pub fn sum<E: Summand>(vector: Vector<E>) -> Option<Sum<f64>> {
    if !can_load::<E>() || vector.count() as u64 > LONGEST {
        return None;
    }
    let mut sum = Sum { high: NO_SUM, low: 0.0, shift: 0.0 };
    // SAFETY: this job needs nothing of its arguments.
    unsafe { f64::run::<LongSum<E>>(&vector.forwards(), &mut sum, vector.count()) };
    sum.high.is_sign_positive().then_some(sum)
}

/// The job of [`sum`]. Without SIMD it leaves its target alone.
struct LongSum<'a, E>(PhantomData<&'a E>);

impl<'a, E: Summand> Job<f64> for LongSum<'a, E> {
    type Source = &'a Vector<E>;
    type Target = &'a mut Sum<f64>;
    type Output = ();

    /// Adding up the lanes of a wider register pays only from this count on.
    const AVX512_FROM: usize = 64;

    #[inline(always)]
    unsafe fn scalar<S: Step<f64>>(_: &Vector<E>, _: &mut Sum<f64>, _: usize) {}

    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn simd<I: Isa<f64> + FmaIsa>(vector: &Vector<E>, sum: &mut Sum<f64>, _: usize) {
        long_sum::<E, I::Sum>(*vector, sum);
    }
}

#[cfg_attr(hypot_optimised, inline(always))]
fn long_sum<E: Summand, V: Summing>(mut vector: Vector<E>, result: &mut Sum<f64>) {
    let saved = V::Environment::save();
    let zero = V::constant(0.0);
    let (mut buffer, mut starts) = (Buffer::new(), Starts::<V>::new(vector.count()));
    let (mut total, mut non_finite) = (None::<Sum<V>>, None);
    while let Some(block) = Block::<E, V>::take_from(&mut vector, &mut buffer) {
        if non_finite.is_none() {
            let sum = if is_binary64::<E>() { starts.sum(block) } else { plain_sum(block) };
            if sum.high.lane(0).to_bits() < f64::infinity() {
                total = Some(match total {
                    Some(total) => total.plus(sum),
                    None => sum,
                });
                continue;
            }
        }
        let state = block.scan(NonFinite::<E>(PhantomData));
        non_finite = Some(NonFinite::<E>::merge(non_finite.unwrap_or([zero; 2]), state));
    }
    *result = first_lane(match (non_finite, total) {
        (Some(state), _) => Sum::unscaled(NonFinite::<E>::norms(state), zero),
        (None, Some(total)) => total,
        (None, None) => Sum::unscaled(zero, zero),
    });
    V::Environment::restore(saved, result);
}

#[cfg_attr(hypot_optimised, inline(always))]
fn plain_sum<E: Summand, V: Summing>(block: Block<E, V>) -> Sum<V> {
    Sum::unscaled(block.scan(PlainSum)[0], V::constant(0.0))
}

#[cfg_attr(hypot_optimised, inline(always))]
fn first_lane<V: Summing>(sum: Sum<V>) -> Sum<f64> {
    Sum { high: sum.high.lane(0), low: sum.low.lane(0), shift: sum.shift.lane(0) }
}

/// What the blocks of a binary64 vector have shown of their starts so far. All lanes are alike.
struct Starts<V> {
    /// The count of the whole vector.
    count: usize,
    /// `Some` if the next block must be sampled. It holds the least magnitude to guess from: zero
    /// at first, and then the greatest number of a block that has refuted its guess.
    sample_beside: Option<V>,
    /// The start of the last block, unless that was scaled.
    guess: Option<V>,
    /// The totals of the high parts and of the starts, over the blocks that were not scaled.
    totals: [V; 2],
}

impl<V: Summing> Starts<V> {
    #[cfg_attr(hypot_optimised, inline(always))]
    fn new(count: usize) -> Self {
        Self {
            count,
            sample_beside: Some(V::constant(0.0)),
            guess: None,
            totals: [V::constant(0.0); 2],
        }
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    fn guess_from(&mut self, greatest: V) {
        let start = squares::start_for(binade(greatest), self.count);
        self.guess = squares::needs_no_scaling(greatest).any().then_some(start);
    }

    /// The sum of the next block. Its `high` is not finite if the block has no sum.
    #[cfg_attr(hypot_optimised, inline(always))]
    fn sum<E: Summand>(&mut self, block: Block<E, V>) -> Sum<V> {
        if let Some(greatest) = self.sample_beside.take() {
            self.guess_from(greatest.larger_exponent(block.sample(Greatest)[0]));
        }
        // This is a loop so that the pass is compiled once. It turns at most twice.
        let mut is_sure = false;
        loop {
            if let Some(start) = self.guess {
                let [high, low] = block.scan(TwoPartSum::<V, false>::from(start));
                let high = high.abs();
                let totals = [self.totals[0].add(high), self.totals[1].add(start)];
                let is_good = squares::stayed_in_binade(high, start)
                    .and(squares::is_precise(totals[0], totals[1]));
                if is_good.any() || is_sure {
                    self.totals = totals;
                    return Sum::unscaled(high, low);
                }
            }
            let [greatest] = block.scan(Greatest);
            self.guess_from(greatest);
            if self.guess.is_none() {
                return scaled_sum(block, greatest);
            }
            (is_sure, self.sample_beside) = (true, Some(greatest));
        }
    }
}

/// The sum of a binary64 block whose greatest number needs scaling. Its `high` is not finite if
/// that number is not, or if the CPU would take a subnormal number that matters for zero.
#[cfg_attr(hypot_optimised, inline(always))]
fn scaled_sum<E: Summand, V: Summing>(block: Block<E, V>, greatest: V) -> Sum<V> {
    let scale = squares::scale_for(binade(greatest));
    if !(1..f64::infinity()).contains(&greatest.lane(0).to_bits()) {
        return Sum::scaled([greatest, V::constant(0.0)], scale);
    }
    // A product that underflows costs the CPU time, so the numbers are clamped where they can be.
    let (mut start, mut floor) = (squares::scaled_start(), squares::floor_for(binade(greatest)));
    if squares::is_tiny(greatest).any() {
        if V::Environment::flushes_operands() {
            return Sum::unscaled(V::splat(f64::INFINITY), scale);
        }
        // No scale takes a subnormal number as far as 2.
        start = squares::start_for(binade(greatest.mul(scale)), squares::BLOCK);
        floor = V::constant(0.0);
    }
    let pass = TwoPartSum::<V, true> { start, floor: Some(floor) };
    Sum::scaled(block.scan_scaled(pass, scale), scale)
}
