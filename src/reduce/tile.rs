//! The sums of a matrix's vectors, a tile at a time.
//!
//! ```text
//! for each block of positions (only columns may have more than one):
//!     a narrower format:  one sweep sums the squares in binary64, where they are exact
//!     binary64:           one sweep sums the numbers as they are, all from one guessed start
//!         for the registers that refute it, or for all if there is no start that suits them:
//!             a sweep finds each vector's greatest number, and another scales by it and sums
//! for the registers with a sum that is not finite, a sweep over the encodings finds the norms
//! ```

use super::scan::across_lanes;
use super::summand::{Summand, can_load};
use super::sweep::{
    InColumns, InRows, Layout, MOST_LANES, PerRegister, RegisterSet, TILE, start_of,
};
use crate::dispatch::{Dispatch, FmaIsa, Isa, Job};
use crate::hw::{Saving, Summing};
use crate::kernel::passes::{Greatest, NonFinite, PlainSum, TwoPartSum, is_zero};
use crate::kernel::squares::{self, BLOCK, LONGEST, Sum, binade, is_binary64, is_not_finite};
use crate::steps::Step;
use crate::view::Matrix;
use core::marker::PhantomData;
use core::mem::MaybeUninit;

/// The most numbers of a tile that is contiguous in neither direction, and so is copied to columns.
const COPIED: usize = 8 * TILE;
/// The most numbers of a tile of rows, which then stays in the first cache if it needs more sweeps.
/// But a tile has at least `MOST_LANES` rows, however long they are.
const IN_ROWS: usize = 4096;
/// A start is guessed from so many numbers at each of a few places along a vector.
const SAMPLE: usize = 8;
const MOST_SAMPLES: usize = 5;

/// Cuts a matrix into tiles, and calls `take` with each in turn and its sums. A tile has no sums if
/// it is too small, or if each of its vectors is as quick by itself.
#[inline(always)]
pub fn for_each_tile<E: Summand>(
    matrix: Matrix<E>,
    mut take: impl FnMut(&Matrix<E>, Option<&TileSums>),
) {
    let (mut matrix, dimension) = (matrix.forwards(), matrix.dimension());
    if !can_load::<E>() || dimension == 0 || dimension as u64 > LONGEST {
        return take(&matrix.take(usize::MAX), None);
    }
    let is_in_rows = matrix.along().stride == 1 && dimension >= 4;
    let vector_stride = matrix.across(0).stride;
    let numbers = match vector_stride {
        _ if is_in_rows => IN_ROWS,
        1 | -1 => usize::MAX,
        _ => COPIED,
    };
    let size = (numbers / dimension).clamp(MOST_LANES, TILE) / MOST_LANES * MOST_LANES;
    let (mut sums, mut guess) = (TileSums::new(), None);
    while matrix.count() > 0 {
        let tile = matrix.take(size);
        let (target, count) = ((&mut sums, &mut guess), tile.count());
        // SAFETY: each tile has the strides of its job, and at most `TILE` vectors.
        let has_sums = unsafe {
            if is_in_rows {
                f64::run::<SumTile<E, InRows>>(&tile, target, count)
            } else {
                // Columns that lie from right to left are summed from left to right.
                let forwards = tile.transposed().forwards().transposed();
                let has_sums = f64::run::<SumTile<E, InColumns>>(&forwards, target, count);
                if has_sums && vector_stride == -1 {
                    sums.reverse(count);
                }
                has_sums
            }
        };
        take(&tile, has_sums.then_some(&sums));
    }
}

/// The sums of a tile's vectors, in their order. After the last come zeros, up to a multiple of
/// `MOST_LANES`, so any register can read them. A narrower format's shift is zero, and is not
/// stored.
#[repr(align(64))]
pub struct TileSums([[MaybeUninit<f64>; TILE]; 3]);

impl TileSums {
    #[cfg_attr(hypot_optimised, inline(always))]
    fn new() -> Self {
        Self([[MaybeUninit::uninit(); TILE]; 3])
    }

    /// Runs `take` on the sums of a tile that is one vector.
    #[inline(always)]
    pub fn of_one(sum: Sum<f64>, take: impl FnOnce(&Self)) {
        let mut sums = Self::new();
        sums.pad(1);
        for (part, value) in sums.0.iter_mut().zip([sum.high, sum.low, sum.shift]) {
            part[0].write(value);
        }
        take(&sums);
    }

    /// The sums from the vector at `start` on.
    ///
    /// # Safety
    /// The register must end by the last vector, or start at a multiple of `V::LANES` before that.
    #[cfg_attr(hypot_optimised, inline(always))]
    pub unsafe fn get<E: Summand, V: Summing>(&self, start: usize) -> Sum<V> {
        let [high, low, shift] = &self.0;
        // SAFETY: the job has written those sums and the zeros.
        unsafe {
            Sum {
                high: V::load(high.as_ptr().add(start).cast()),
                low: V::load(low.as_ptr().add(start).cast()),
                shift: if is_binary64::<E>() {
                    V::load(shift.as_ptr().add(start).cast())
                } else {
                    V::constant(0.0)
                },
            }
        }
    }

    /// # Safety
    /// The index must be that of a vector.
    #[inline(always)]
    pub unsafe fn high(&self, index: usize) -> f64 {
        // SAFETY: the job has written this vector's sum.
        unsafe { self.0[0].get_unchecked(index).assume_init() }
    }

    /// # Safety
    /// The register must end by [`TILE`].
    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn set<E: Summand, V: Summing>(&mut self, start: usize, sum: Sum<V>) {
        let [high, low, shift] = &mut self.0;
        // SAFETY: the register ends within each array.
        unsafe {
            sum.high.store(high.as_mut_ptr().add(start).cast());
            sum.low.store(low.as_mut_ptr().add(start).cast());
            if is_binary64::<E>() {
                sum.shift.store(shift.as_mut_ptr().add(start).cast());
            }
        }
    }

    /// Writes the zeros that follow `count` sums. It clears the last few sums too, so it must be
    /// called before those are written.
    #[cfg_attr(hypot_optimised, inline(always))]
    fn pad(&mut self, count: usize) {
        let start = (count - 1) % TILE / MOST_LANES * MOST_LANES;
        for part in &mut self.0 {
            part[start..start + MOST_LANES].fill(MaybeUninit::new(0.0));
        }
    }

    #[inline(never)]
    fn reverse(&mut self, count: usize) {
        for part in &mut self.0 {
            part[..count.min(TILE)].reverse();
        }
    }
}

/// The job, for the layout `L`. It returns whether it has written the sums. Its target also has the
/// start that the last tile suggests.
///
/// # Safety
/// The tile has at most [`TILE`] vectors, which are not empty. Rows must have a stride of 1.
struct SumTile<'a, E, L>(PhantomData<(&'a E, L)>);

impl<'a, E: Summand, L: Layout> Job<f64> for SumTile<'a, E, L> {
    type Source = &'a Matrix<E>;
    type Target = (&'a mut TileSums, &'a mut Option<f64>);
    type Output = bool;

    const AVX512_FROM: usize = if L::IS_IN_ROWS { MOST_LANES } else { 16 };

    /// Transposing eight states costs more than the wider loads save on short rows.
    #[inline(always)]
    fn suits_avx512(tile: &&Matrix<E>) -> bool {
        !L::IS_IN_ROWS || tile.dimension() >= 32
    }

    #[inline(always)]
    unsafe fn scalar<S: Step<f64>>(_: &Matrix<E>, _: Self::Target, _: usize) -> bool {
        false
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn simd<I: Isa<f64> + FmaIsa>(
        tile: &Matrix<E>,
        (sums, guess): Self::Target,
        _: usize,
    ) -> bool {
        let mut copy = MaybeUninit::uninit();
        let Some(tile) = fit::<E, L, I::Sum>(*tile, &mut copy) else {
            return false;
        };
        // SAFETY: `fit` has made the tile as a sweep needs it.
        unsafe { sum_tile::<E, L, I::Sum>(tile, sums, guess) };
        true
    }
}

/// Room for a tile's copy, and for the zeros that `gather` writes after it.
type RoomForCopy<E> = MaybeUninit<[E; COPIED + 32]>;

/// The tile as a sweep needs it, if that is worth while. It may be a copy, which borrows `copy`.
#[cfg_attr(hypot_optimised, inline(always))]
fn fit<E: Summand, L: Layout, V: Summing>(
    tile: Matrix<E>,
    copy: &mut RoomForCopy<E>,
) -> Option<Matrix<E>> {
    let (count, dimension) = (tile.count(), tile.dimension());
    if count < V::LANES {
        return None;
    }
    if L::IS_IN_ROWS {
        // The error bound holds for one block, and a longer row is as quick by itself.
        return (V::LANES..=BLOCK).contains(&dimension).then_some(tile);
    }
    if tile.across(0).stride == 1 {
        return Some(tile);
    }
    if dimension.saturating_mul(count) > COPIED {
        return None;
    }
    const { assert!(size_of::<V>() <= 32 * size_of::<E>()) };
    // SAFETY: the test has shown that the numbers fit, and the copy has a register to spare.
    Some(unsafe { tile.transposed().gather::<V>(copy.as_mut_ptr().cast()) }.transposed())
}

/// # Safety
/// The tile must be as [`Layout::sweep`] needs it, and rows must have at most [`BLOCK`] numbers.
#[cfg_attr(hypot_optimised, inline(always))]
unsafe fn sum_tile<E: Summand, L: Layout, V: Summing>(
    tile: Matrix<E>,
    sums: &mut TileSums,
    guess: &mut Option<f64>,
) {
    let is_one_block = L::IS_IN_ROWS || tile.dimension() <= BLOCK;
    // A block of narrower squares raises no false flag.
    let saved = (is_binary64::<E>() || !is_one_block).then(V::Environment::save);
    let (mut positions, mut more, mut are_finite) = (tile.transposed(), TileSums::new(), true);
    // SAFETY: each block has the tile's layout and vectors, and a row is one block. Only sums that
    // have been written are read.
    unsafe {
        loop {
            let is_first = L::IS_IN_ROWS || positions.count() == tile.dimension();
            let block = positions.take(BLOCK).transposed();
            let target = if is_first { &mut *sums } else { &mut more };
            are_finite &= sum_block::<E, L, V>(block, target, guess);
            if !is_first {
                for register in 0..tile.count().div_ceil(V::LANES) {
                    let start = register * V::LANES;
                    sums.set::<E, V>(start, sums.get::<E, V>(start).plus(more.get::<E, V>(start)));
                }
            }
            if L::IS_IN_ROWS || positions.count() == 0 {
                break;
            }
        }
        if let Some(saved) = saved {
            V::Environment::restore(saved, sums);
        }
        if !are_finite {
            settle_non_finite::<E, L, V>(tile, sums);
        }
    }
}

/// Gives each vector whose `high` is not finite its norm, or else `NO_SUM`.
///
/// # Safety
/// The tile must be as [`Layout::sweep`] needs it, and the sums must be its own.
#[cfg_attr(hypot_optimised, inline(always))]
unsafe fn settle_non_finite<E: Summand, L: Layout, V: Summing>(
    tile: Matrix<E>,
    sums: &mut TileSums,
) {
    let mut registers = RegisterSet::EMPTY;
    // SAFETY: the tile suits the sweep, and the registers are its own.
    unsafe {
        for register in 0..tile.count().div_ceil(V::LANES) {
            let sum = sums.get::<E, V>(start_of::<E, V>(&tile, register));
            registers.add_if(is_not_finite(sum.high).any(), register);
        }
        L::sweep(
            tile,
            registers,
            NonFinite::<E>(PhantomData),
            None,
            #[cfg_attr(hypot_optimised, inline(always))]
            |register, state: [V; 2]| {
                let start = start_of::<E, V>(&tile, register);
                let mut sum = sums.get::<E, V>(start);
                sum.high = is_not_finite(sum.high).select(NonFinite::<E>::norms(state), sum.high);
                sums.set::<E, V>(start, sum);
            },
        );
    }
}

/// Writes the sums of one block. A vector that has none gets a `high` that is not finite.
/// Returns whether all are finite.
///
/// # Safety
/// The block must be as [`Layout::sweep`] needs it.
#[cfg_attr(hypot_optimised, inline(always))]
unsafe fn sum_block<E: Summand, L: Layout, V: Summing>(
    block: Matrix<E>,
    sums: &mut TileSums,
    guess: &mut Option<f64>,
) -> bool {
    debug_assert!(block.dimension() <= BLOCK);
    sums.pad(block.count());
    // One addition for each register is the cheapest test. No sum is large enough to overflow it.
    let mut total = V::constant(0.0);
    let all = 0..block.count().div_ceil(V::LANES);
    // SAFETY: the block suits the sweeps, and the registers are its own. The sweep that takes
    // scales has the registers of the one that set them.
    unsafe {
        if !is_binary64::<E>() {
            L::sweep(
                block,
                all,
                PlainSum,
                None,
                #[cfg_attr(hypot_optimised, inline(always))]
                |register, [high]: [V; 1]| {
                    let sum = Sum::unscaled(high, V::constant(0.0));
                    total = total.add(high);
                    sums.set::<E, V>(start_of::<E, V>(&block, register), sum);
                },
            );
            return !is_not_finite(total).any();
        }
        if guess.is_none() {
            *guess = sampled_start::<E, L, V>(block);
        }
        let mut unsummed = RegisterSet::first::<V>(block.count());
        if let Some(start) = *guess {
            let start = V::splat(start);
            unsummed = RegisterSet::EMPTY;
            L::sweep(
                block,
                all,
                TwoPartSum::<V, false>::from(start),
                None,
                #[cfg_attr(hypot_optimised, inline(always))]
                |register, [high, low]: [V; 2]| {
                    // A zero or a NaN may have its sign set. It then fails the second check.
                    let is_good = squares::stayed_in_binade(high, start)
                        .and(squares::is_precise(high, start));
                    unsummed.add_if(!is_good.is_full(), register);
                    sums.set::<E, V>(start_of::<E, V>(&block, register), Sum::unscaled(high, low));
                },
            );
            if unsummed.is_empty() {
                return true;
            }
        }
        // The last register that is summed again suggests the next start.
        let (mut scales, mut last) = (PerRegister::new(), V::constant(0.0));
        L::sweep(
            block,
            unsummed.clone(),
            Greatest,
            None,
            #[cfg_attr(hypot_optimised, inline(always))]
            |register, [greatest]: [V; 1]| {
                last = greatest;
                // A scale that is a NaN leaves a tiny vector with no sum.
                let is_tiny = squares::is_tiny(greatest).and_not(is_zero(greatest));
                scales.set(register, [squares::scale_for(binade(greatest)).or(is_tiny.lanes())]);
            },
        );
        *guess = shared_start(last, block.dimension());
        // A clamp would spare the CPU's slow underflow where a vector spans over 500 binades. But
        // it takes two more operations, and vectors of unlike sizes come here far more often.
        L::sweep(
            block,
            unsummed,
            TwoPartSum::<V, true>::from(squares::scaled_start()),
            Some(&scales),
            #[cfg_attr(hypot_optimised, inline(always))]
            |register, [high, low]: [V; 2]| {
                let sum = Sum::scaled([high.abs(), low], scales.get(register)[0]);
                total = total.add(high);
                sums.set::<E, V>(start_of::<E, V>(&block, register), sum);
            },
        );
    }
    !is_not_finite(total).any()
}

/// A start for every vector, from samples of the first register's.
///
/// # Safety
/// The block must be as [`Layout::sweep`] needs it.
#[cfg_attr(hypot_optimised, inline(always))]
unsafe fn sampled_start<E: Summand, L: Layout, V: Summing>(block: Matrix<E>) -> Option<f64> {
    const { assert!(SAMPLE >= V::LANES) };
    let (mut positions, mut own) = (block.transposed(), V::constant(0.0));
    let gap = block.dimension().saturating_sub(MOST_SAMPLES * SAMPLE) / (MOST_SAMPLES - 1);
    for _ in 0..(block.dimension() / SAMPLE).clamp(1, MOST_SAMPLES) {
        // SAFETY: the sample has the block's layout and vectors. It has `SAMPLE` positions, or all.
        unsafe {
            L::sweep(
                positions.take(SAMPLE).transposed(),
                0..1,
                Greatest,
                None,
                #[cfg_attr(hypot_optimised, inline(always))]
                |_, [greatest]: [V; 1]| own = own.larger_exponent(greatest),
            );
        }
        positions.take(gap);
    }
    shared_start(own, block.dimension())
}

/// A start for vectors like those whose greatest numbers are in these lanes. There is none if those
/// differ much in size, as the sweep would then be wasted.
#[cfg_attr(hypot_optimised, inline(always))]
fn shared_start<V: Summing>(greatest: V, dimension: usize) -> Option<f64> {
    /// A vector this many binades below the greatest would likely find the start too high.
    const FAR: i32 = 5;
    let own = binade(greatest);
    let [greatest] = across_lanes::<V, Greatest, 1>([own]);
    let is_near = own.cmp_gt(greatest.mul(V::power_of_two(-FAR)));
    let suits = squares::needs_no_scaling(greatest).and(is_near);
    let start = squares::start_for(greatest, dimension);
    suits.is_full().then_some(start.lane(0))
}
