//! How a pass of `kernel::lanewise` reads a tile of vectors, when those are a matrix's rows or its columns.

use super::blocks::{InBinary64, last_lanes};
use crate::hw::{Mask, Summing};
use crate::kernel::lanewise::LanePass;

/// The most vectors in a tile. A row of that many columns is several cache lines, which the CPU fetches ahead.
pub const TILE: usize = Vectors::BITS as usize;

/// No register has more lanes. Every tile of a matrix but the last has a multiple of this many vectors.
pub const MOST_LANES: usize = 8;

/// A set of a tile's vectors, with a bit for each.
pub type Vectors = u128;

/// `count` vectors of `dimension` numbers. The layout says which of the two directions is contiguous, and `stride` is the
/// distance between neighbours in the other.
#[derive(Clone, Copy)]
pub struct Tile<E> {
    pub first: *const E,
    pub stride: isize,
    pub dimension: usize,
    pub count: usize,
}

impl<E> Tile<E> {
    /// The vector in a register's first lane. The last register ends with the last vector.
    #[cfg_attr(hypot_optimised, inline(always))]
    pub fn start_of<V: Summing>(&self, register: usize) -> usize {
        (register * V::LANES).min(self.count - V::LANES)
    }

    /// The vectors in these lanes of a register.
    #[cfg_attr(hypot_optimised, inline(always))]
    pub fn vectors_in<V: Summing>(&self, register: usize, mask: Mask<V>) -> Vectors {
        let mut lanes = 0;
        for lane in 0..V::LANES {
            lanes |= mask.lanes().lane(lane).to_bits() & 1 << lane;
        }
        Vectors::from(lanes) << self.start_of::<V>(register)
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    fn at(&self, strides: usize, elements: usize) -> *const E {
        self.first
            .wrapping_offset((strides as isize).wrapping_mul(self.stride))
            .wrapping_add(elements)
    }
}

pub trait Layout {
    /// AVX-512 takes a tile with at least this many numbers side by side in memory.
    const AVX512_FROM: usize;

    /// Whether the tile is large enough for the register `V`.
    fn fills<E, V: Summing>(tile: Tile<E>) -> bool;

    /// Runs the pass `P` over every number of the tile. Each state must be an empty one, since a sweep may
    /// copy it to several accumulators and merge those.
    ///
    /// # Safety
    /// The tile's numbers must exist, it must fill `V`, and the CPU must have `V`. There must be one state for each
    /// register.
    unsafe fn sweep<E: InBinary64, V: Summing, P: LanePass<V, N>, const N: usize>(
        tile: Tile<E>,
        states: &mut [[V; N]],
    );
}

/// # Safety
/// There must be `V::LANES` numbers, and the CPU must have `V`.
#[cfg_attr(hypot_optimised, inline(always))]
unsafe fn load<E: InBinary64, V: Summing, P: LanePass<V, N>, const N: usize>(
    numbers: *const E,
) -> V {
    // SAFETY: there are `LANES` numbers.
    unsafe {
        if P::TAKES_ENCODINGS {
            E::load_encodings(numbers)
        } else {
            E::load(numbers)
        }
    }
}

/// The vectors lie side by side, so a load has one number of several. The sweep goes across the tile at four positions of
/// the vectors at a time. That reads memory in order whatever the stride, and stores each state once for four numbers.
pub struct InColumns;

impl Layout for InColumns {
    const AVX512_FROM: usize = 16;

    #[cfg_attr(hypot_optimised, inline(always))]
    fn fills<E, V: Summing>(tile: Tile<E>) -> bool {
        tile.count >= V::LANES
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn sweep<E: InBinary64, V: Summing, P: LanePass<V, N>, const N: usize>(
        tile: Tile<E>,
        states: &mut [[V; N]],
    ) {
        debug_assert!(Self::fills::<E, V>(tile) && states.len() == tile.count.div_ceil(V::LANES));
        let mut position = 0;
        // SAFETY: each call's positions end by `dimension`.
        unsafe {
            while tile.dimension - position >= 4 {
                across::<E, V, P, N, 4>(tile, position, states);
                position += 4;
            }
            while position < tile.dimension {
                across::<E, V, P, N, 1>(tile, position, states);
                position += 1;
            }
        }
    }
}

/// # Safety
/// As for [`Layout::sweep`], and the `POSITIONS` positions from `position` on must be in the tile.
#[cfg_attr(hypot_optimised, inline(always))]
unsafe fn across<
    E: InBinary64,
    V: Summing,
    P: LanePass<V, N>,
    const N: usize,
    const POSITIONS: usize,
>(
    tile: Tile<E>,
    position: usize,
    states: &mut [[V; N]],
) {
    for (register, state) in states.iter_mut().enumerate() {
        let (column, mut sum) = (tile.start_of::<V>(register), *state);
        for position in position..position + POSITIONS {
            // SAFETY: the register ends by the tile's last column.
            sum = P::take(sum, unsafe {
                load::<E, V, P, N>(tile.at(position, column))
            });
        }
        *state = sum;
    }
}

/// Each vector is contiguous, so a load has several numbers of one. A register's worth of vectors go together, each in an
/// accumulator of its own. Then the accumulators are transposed and merged, which leaves a vector in each lane.
pub struct InRows;

impl Layout for InRows {
    const AVX512_FROM: usize = 32;

    #[cfg_attr(hypot_optimised, inline(always))]
    fn fills<E, V: Summing>(tile: Tile<E>) -> bool {
        tile.count >= V::LANES && tile.dimension >= V::LANES
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn sweep<E: InBinary64, V: Summing, P: LanePass<V, N>, const N: usize>(
        tile: Tile<E>,
        states: &mut [[V; N]],
    ) {
        const { assert!(V::LANES <= MOST_LANES) };
        debug_assert!(Self::fills::<E, V>(tile) && states.len() == tile.count.div_ceil(V::LANES));
        let (whole, unread) = (
            tile.dimension / V::LANES,
            last_lanes::<V>(tile.dimension % V::LANES),
        );
        for (register, state) in states.iter_mut().enumerate() {
            let first = tile.start_of::<V>(register);
            let mut accumulators = [*state; MOST_LANES];
            for (lane, accumulator) in accumulators[..V::LANES].iter_mut().enumerate() {
                for part in accumulator {
                    *part = V::splat(part.lane(lane));
                }
            }
            for index in 0..whole {
                for (lane, accumulator) in accumulators[..V::LANES].iter_mut().enumerate() {
                    // SAFETY: this vector is in the tile, and the load ends by its `dimension`.
                    *accumulator = P::take(*accumulator, unsafe {
                        load::<E, V, P, N>(tile.at(first + lane, index * V::LANES))
                    });
                }
            }
            if whole * V::LANES < tile.dimension {
                for (lane, accumulator) in accumulators[..V::LANES].iter_mut().enumerate() {
                    // SAFETY: these are the vector's last `LANES` numbers.
                    let tail = unsafe {
                        load::<E, V, P, N>(tile.at(first + lane, tile.dimension - V::LANES))
                    };
                    *accumulator = P::take(*accumulator, unread.keep(tail));
                }
            }
            merge_lanes::<V, P, N, 1>(&mut accumulators);
            merge_lanes::<V, P, N, 2>(&mut accumulators);
            merge_lanes::<V, P, N, 4>(&mut accumulators);
            *state = accumulators[0];
        }
    }
}

/// One round of the transposition. It takes accumulators `DISTANCE` apart, and merges the lanes that are as far apart
/// within each. The first's results stay in their lanes, and the second's take the lanes that became free.
#[cfg_attr(hypot_optimised, inline(always))]
fn merge_lanes<V: Summing, P: LanePass<V, N>, const N: usize, const DISTANCE: usize>(
    accumulators: &mut [[V; N]; MOST_LANES],
) {
    for pair in 0..V::LANES / (2 * DISTANCE) {
        let index = pair * 2 * DISTANCE;
        let (a, b) = (accumulators[index], accumulators[index + DISTANCE]);
        let (mut lower, mut upper) = (a, b);
        for part in 0..N {
            (lower[part], upper[part]) = a[part].transpose_lanes(b[part], DISTANCE);
        }
        accumulators[index] = P::merge(lower, upper);
    }
}
