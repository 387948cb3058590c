//! The sums of a matrix's vectors, a tile at a time.
//!
//! ```text
//! `anchor` sums each block of positions (only columns may have more than one)
//! for the registers with a sum that is not finite, a sweep over the encodings finds the norms
//! ```

use super::anchor::{Anchors, Reader};
use super::summand::{Summand, can_load};
use super::sweep::{MOST_LANES, RegisterSet, Sweep, TILE};
use crate::dispatch::{self, Job};
use crate::hw::{Saving, Summing};
use crate::kernel::sum::passes::NonFinite;
use crate::kernel::sum::squares::{BoundedSum, LONGEST, block, is_not_finite};
use crate::num::{is_16_bit, is_binary64};
use crate::view::{Matrix, Vector};
use core::marker::PhantomData;
use core::mem::MaybeUninit;

/// The most numbers of a tile that is contiguous in neither direction, and so is copied to columns.
const COPIED: usize = 8 * TILE;
/// The most numbers of a tile of rows, which then stays in the first cache if it needs more sweeps.
/// But a tile has at least `MOST_LANES` rows, however long they are.
const IN_ROWS: usize = 4096;

/// Cuts a matrix into parts, and calls `take` with each in turn and its tile. A part has none if it
/// is too small, or if each of its vectors is as quick by itself.
#[inline(always)]
pub fn for_each_tile<E: Summand>(
    matrix: Matrix<E>,
    mut take: impl FnMut(&Matrix<E>, Option<&Tile<E>>),
) {
    let (mut matrix, dimension) = (matrix.forwards(), matrix.dimension());
    let has_tiles = can_load::<E>() && (1..=LONGEST).contains(&(dimension as u64));
    let is_in_rows = matrix.along().stride == 1;
    let numbers = match matrix.across(0).stride {
        _ if is_in_rows => IN_ROWS,
        1 | -1 => usize::MAX,
        _ => COPIED,
    };
    let size = if has_tiles {
        (numbers / dimension).clamp(MOST_LANES, TILE) / MOST_LANES * MOST_LANES
    } else {
        usize::MAX
    };
    let mut tile = Tile::new(matrix);
    let mut anchors = Anchors::new(dimension);
    while matrix.count() > 0 {
        tile.matrix = matrix.take(size);
        let is_summed = has_tiles && sum_tile(&mut tile, &mut anchors).is_some();
        take(&tile.matrix, is_summed.then_some(&tile));
    }
}

#[inline(never)]
fn sum_tile<E: Summand>(tile: &mut Tile<E>, anchors: &mut Anchors) -> Option<()> {
    dispatch::run(SumTile::<E, true>(tile, anchors))
        .or_else(|| dispatch::run(SumTile::<E, false>(tile, anchors)))
}

/// From one to [`TILE`] vectors, with the three parts of their sums. After the last sum come zeros,
/// up to a multiple of `MOST_LANES`. A narrower format's shift is zero, and is not stored. No other
/// module sees a tile before its sums are written.
#[repr(C, align(64))]
pub struct Tile<E> {
    sums: [[MaybeUninit<f64>; TILE]; 3],
    matrix: Matrix<E>,
}

impl<E: Summand> Tile<E> {
    #[cfg_attr(optimised, inline(always))]
    fn new(matrix: Matrix<E>) -> Self {
        Self { sums: [[MaybeUninit::uninit(); TILE]; 3], matrix }
    }

    /// Runs `take` on the tile of one vector.
    #[inline(always)]
    pub fn of_one<T>(vector: Vector<E>, sum: BoundedSum<f64>, take: impl FnOnce(&Self) -> T) -> T {
        let mut tile = Self::new(vector.as_matrix());
        tile.pad();
        for (part, value) in tile.sums.iter_mut().zip([sum.high, sum.low, sum.shift]) {
            part[0].write(value);
        }
        take(&tile)
    }

    #[inline]
    pub fn matrix(&self) -> &Matrix<E> {
        &self.matrix
    }

    #[inline]
    pub fn sums(&self) -> Sums<'_, E> {
        Sums { tile: self, count: self.matrix.count() }
    }

    /// # Safety
    /// The register must end by [`TILE`].
    #[cfg_attr(optimised, inline(always))]
    unsafe fn set<V: Summing>(&mut self, first: usize, sum: BoundedSum<V>) {
        let [high, low, shift] = &mut self.sums;
        // SAFETY: the register ends within each array.
        unsafe {
            sum.high.store(high.as_mut_ptr().add(first).cast());
            sum.low.store(low.as_mut_ptr().add(first).cast());
            if is_binary64::<E>() {
                sum.shift.store(shift.as_mut_ptr().add(first).cast());
            }
        }
    }

    /// # Safety
    /// The register must have only sums and zeros.
    #[cfg_attr(optimised, inline(always))]
    unsafe fn get<V: Summing>(&self, first: usize) -> BoundedSum<V> {
        let [high, low, shift] = &self.sums;
        // SAFETY: those have been written.
        unsafe {
            let shift = if is_binary64::<E>() {
                V::load(shift.as_ptr().add(first).cast())
            } else {
                V::constant(0.0)
            };
            BoundedSum {
                high: V::load(high.as_ptr().add(first).cast()),
                low: V::load(low.as_ptr().add(first).cast()),
                shift,
            }
        }
    }

    /// Writes the zeros. It clears the last few sums too, so it must come before those.
    #[cfg_attr(optimised, inline(always))]
    fn pad(&mut self) {
        let first = (self.matrix.count() - 1) % TILE / MOST_LANES * MOST_LANES;
        for part in &mut self.sums {
            part[first..first + MOST_LANES].fill(MaybeUninit::new(0.0));
        }
    }

    #[inline(never)]
    fn reverse_sums(&mut self) {
        for part in &mut self.sums {
            part[..self.matrix.count().min(TILE)].reverse();
        }
    }

    /// Writes the sums of `sweep`, which has the same vectors.
    #[cfg_attr(optimised, inline(always))]
    fn fill<V: Summing, const IS_IN_ROWS: bool>(
        &mut self,
        sweep: Sweep<E, V, IS_IN_ROWS>,
        anchors: &mut Anchors,
    ) {
        let blocks = if IS_IN_ROWS { 1 } else { self.matrix.dimension().div_ceil(block::<V>()) };
        // A block of narrower squares raises no false flag.
        let saved = (is_binary64::<E>() || blocks > 1).then(V::Environment::save);
        let mut more = Self::new(self.matrix);
        let mut are_finite = true;
        // SAFETY: the sweep's registers are the tile's, and each is written before it is read.
        unsafe {
            for index in 0..blocks {
                let block = if IS_IN_ROWS {
                    sweep
                } else {
                    sweep.part(index * block::<V>(), block::<V>()).unwrap_or(sweep)
                };
                let target = if index == 0 { &mut *self } else { &mut more };
                target.pad();
                are_finite &= anchors.sum::<E, V, _>(
                    block,
                    #[cfg_attr(optimised, inline(always))]
                    |register, sum| target.set(sweep.first_vector(register), sum),
                );
                for register in 0..if index == 0 { 0 } else { sweep.registers() } {
                    let first = register * V::LANES;
                    self.set(first, self.get::<V>(first).plus(more.get(first)));
                }
            }
            if let Some(saved) = saved {
                V::Environment::restore(saved, self);
            }
            if are_finite {
                return;
            }
            let mut registers = RegisterSet::EMPTY;
            for register in 0..sweep.registers() {
                registers.add_if(
                    is_not_finite(self.get::<V>(sweep.first_vector(register)).high).any(),
                    register,
                );
            }
            sweep.read(
                registers,
                |_| NonFinite::<E>(PhantomData),
                #[cfg_attr(optimised, inline(always))]
                |register, state: [V; 2]| {
                    let mut sum = self.get::<V>(sweep.first_vector(register));
                    sum.high =
                        is_not_finite(sum.high).select(NonFinite::<E>::norms(state), sum.high);
                    self.set(sweep.first_vector(register), sum);
                },
            );
        }
    }
}

/// A checked view of a tile's sums. With the count in a register, a loop's own test is the check.
#[derive(Clone, Copy)]
pub struct Sums<'a, E> {
    tile: &'a Tile<E>,
    count: usize,
}

impl<E: Summand> Sums<'_, E> {
    #[inline(always)]
    pub fn one(self, index: usize) -> Option<BoundedSum<f64>> {
        // SAFETY: each vector's sum is written.
        let part = |part: usize| unsafe { self.tile.sums[part].get_unchecked(index).assume_init() };
        (index < self.count).then(|| BoundedSum {
            high: part(0),
            low: part(1),
            shift: if is_binary64::<E>() { part(2) } else { 0.0 },
        })
    }

    #[cfg_attr(optimised, inline(always))]
    pub fn register<V: Summing>(self, register: usize) -> Option<BoundedSum<V>> {
        if register < self.count.div_ceil(V::LANES) {
            // SAFETY: zeros fill up the last register.
            Some(unsafe { self.tile.get(register * V::LANES) })
        } else {
            None
        }
    }
}

/// The job that writes a tile's sums, unless it returns `None`.
struct SumTile<'a, E, const IS_IN_ROWS: bool>(&'a mut Tile<E>, &'a mut Anchors);

impl<E: Summand, const IS_IN_ROWS: bool> Job for SumTile<'_, E, IS_IN_ROWS> {
    type Output = ();

    /// Transposing eight states costs more than the wider loads save on short rows. Columns of
    /// 16 bits are too rare for the code.
    fn suits_avx512(&self) -> bool {
        let (count, dimension) = (self.0.matrix.count(), self.0.matrix.dimension());
        if IS_IN_ROWS {
            count >= MOST_LANES && dimension >= 32
        } else {
            count >= 16 && !is_16_bit::<E>()
        }
    }

    #[cfg_attr(optimised, inline(always))]
    fn work<V: Summing>(self) -> Option<()> {
        let (Self(tile, anchors), mut copy) = (self, MaybeUninit::<[E; COPIED + 32]>::uninit());
        let (mut matrix, mut is_reversed) = (tile.matrix, false);
        if !IS_IN_ROWS {
            // SSE2's columns would not fit the library's size, and go one by one.
            if const { cfg!(cpu = "x86") && !V::IS_FUSED } {
                return None;
            }
            // Columns that lie from right to left are summed from left to right.
            is_reversed = matrix.across(0).stride == -1;
            matrix = matrix.transposed().forwards().transposed();
            if matrix.across(0).stride != 1 {
                if matrix.count() < V::LANES
                    || matrix.dimension().saturating_mul(matrix.count()) > COPIED
                {
                    return None;
                }
                const { assert!(size_of::<V>() <= 32 * size_of::<E>()) };
                // SAFETY: the numbers fit, with a register to spare, and the copy outlives the sweep.
                matrix = unsafe { matrix.transposed().gather::<V>(copy.as_mut_ptr().cast()) }
                    .transposed();
            }
        }
        tile.fill(Sweep::<E, V, IS_IN_ROWS>::new(matrix)?, anchors);
        if is_reversed {
            tile.reverse_sums();
        }
        Some(())
    }
}
