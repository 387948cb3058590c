//! How a pass reads a tile of vectors, when those are a matrix's rows or its columns.

use super::blocks::{InBinary64, whole_and_tail};
use crate::hw::{Mask, Summing};
use crate::kernel::passes::Pass;
use core::mem::MaybeUninit;
use core::ops::Range;

/// The most vectors in a tile. A row of that many columns is several cache lines, which the CPU fetches ahead.
pub const TILE: usize = Vectors::BITS as usize;

/// No register has more lanes. Every tile of a matrix but the last has a multiple of this many vectors.
pub const MOST_LANES: usize = 8;

/// A set of a tile's vectors, with a bit for each.
#[cfg(hypot_optimised)]
pub type Vectors = u128;
/// Unoptimised code keeps several copies of a tile's states on the stack, so its tiles are smaller.
#[cfg(not(hypot_optimised))]
pub type Vectors = u32;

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
    /// The indices of the registers that hold its vectors.
    #[cfg_attr(hypot_optimised, inline(always))]
    pub fn registers<V: Summing>(&self) -> Range<usize> {
        0..self.count.div_ceil(V::LANES)
    }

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
        Vectors::from(lanes as u8) << self.start_of::<V>(register)
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    fn at(&self, strides: usize, elements: usize) -> *const E {
        self.first
            .wrapping_offset((strides as isize).wrapping_mul(self.stride))
            .wrapping_add(elements)
    }
}

/// Room for `N` registers for each register of a tile. Its size is in numbers, so it is the same for every `V`.
#[repr(align(64))]
pub struct PerRegister<const N: usize>(MaybeUninit<[[f64; TILE]; N]>);

impl<const N: usize> PerRegister<N> {
    #[cfg_attr(hypot_optimised, inline(always))]
    pub fn new() -> Self {
        Self(MaybeUninit::uninit())
    }

    /// # Safety
    /// The register must be one of a tile's.
    #[cfg_attr(hypot_optimised, inline(always))]
    pub unsafe fn set<V: Summing>(&mut self, register: usize, value: [V; N]) {
        debug_assert!(register < TILE / V::LANES);
        // SAFETY: the room is large enough for a tile, and is aligned for any register.
        unsafe {
            self.0
                .as_mut_ptr()
                .cast::<[V; N]>()
                .add(register)
                .write(value)
        }
    }

    /// # Safety
    /// The register's value must have been set.
    #[cfg_attr(hypot_optimised, inline(always))]
    pub unsafe fn get<V: Summing>(&self, register: usize) -> [V; N] {
        // SAFETY: `set` has written this place.
        unsafe { self.0.as_ptr().cast::<[V; N]>().add(register).read() }
    }
}

/// The scale of each register in a pass, or `None` for a pass that does not scale.
pub type Scales<'a> = Option<&'a PerRegister<1>>;

/// # Safety
/// If there are scales, the register's must have been set.
#[cfg_attr(hypot_optimised, inline(always))]
unsafe fn scale_of<V: Summing>(scales: Scales, register: usize) -> V {
    match scales {
        // SAFETY: it has been set.
        Some(scales) => unsafe { scales.get(register)[0] },
        None => V::constant(0.0),
    }
}

pub trait Layout {
    /// AVX-512 takes a tile with at least this many numbers side by side in memory.
    const AVX512_FROM: usize;

    /// Whether the tile is large enough for the register `V`.
    fn fills<E, V: Summing>(tile: Tile<E>) -> bool;

    /// Runs the pass `P` over the vectors of these registers. It calls `deliver` with each register and its finished state,
    /// from within its loop, so that one register's root overlaps the next one's loads. That closure must be inlined, or
    /// it would lack the register's target features.
    ///
    /// # Safety
    /// The tile's numbers must exist, it must fill `V` and have a dimension of 1 or more, and the CPU must have `V`. The
    /// registers must be the tile's, and each must have its scale if there are scales.
    unsafe fn sweep<E: InBinary64, V: Summing, P: Pass<V, N>, const N: usize>(
        tile: Tile<E>,
        registers: impl Iterator<Item = usize> + Clone,
        scales: Scales,
        deliver: impl FnMut(usize, [V; N]),
    );
}

/// # Safety
/// There must be `V::LANES` numbers, and the CPU must have `V`.
#[cfg_attr(hypot_optimised, inline(always))]
unsafe fn load<E: InBinary64, V: Summing, P: Pass<V, N>, const N: usize>(numbers: *const E) -> V {
    // SAFETY: there are `LANES` numbers.
    unsafe {
        if P::TAKES_ENCODINGS {
            E::load_encodings(numbers)
        } else {
            E::load(numbers)
        }
    }
}

/// The vectors lie side by side, so a load has one number of several. The sweep goes across the tile in turns of a few
/// positions. That reads memory in order whatever the stride, and stores each state only once in a turn.
pub struct InColumns;

impl Layout for InColumns {
    const AVX512_FROM: usize = 16;

    #[cfg_attr(hypot_optimised, inline(always))]
    fn fills<E, V: Summing>(tile: Tile<E>) -> bool {
        tile.count >= V::LANES
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn sweep<E: InBinary64, V: Summing, P: Pass<V, N>, const N: usize>(
        tile: Tile<E>,
        registers: impl Iterator<Item = usize> + Clone,
        scales: Scales,
        mut deliver: impl FnMut(usize, [V; N]),
    ) {
        debug_assert!(Self::fills::<E, V>(tile));
        // A second pass goes backwards. If the tile outgrows a cache, the rows that the first pass read last are still there.
        let tile = if P::IS_SECOND {
            Tile {
                first: tile.at(tile.dimension - 1, 0),
                stride: tile.stride.wrapping_neg(),
                ..tile
            }
        } else {
            tile
        };
        let mut states = PerRegister::<N>::new();
        let last = (tile.dimension - 1) / POSITIONS * POSITIONS;
        // SAFETY: each turn's positions end by `dimension`, and each turn but the first finds the states of the one before.
        unsafe {
            for turn in 0..last / POSITIONS {
                for register in registers.clone() {
                    let state = down::<E, V, P, N>(
                        tile,
                        register,
                        turn * POSITIONS,
                        POSITIONS,
                        scales,
                        &states,
                    );
                    states.set(register, state);
                }
            }
            for register in registers {
                let state = down::<E, V, P, N>(
                    tile,
                    register,
                    last,
                    tile.dimension - last,
                    scales,
                    &states,
                );
                deliver(register, P::finish(state));
            }
        }
    }
}

/// The positions in one turn of a sweep over columns. At a stride that is a power of two their cache lines all fall in one
/// set of the first cache, which holds eight lines.
const POSITIONS: usize = 8;

/// The state of one register of columns after the positions from `first` on. Their `count` is from 1 to a whole turn.
///
/// # Safety
/// As for [`Layout::sweep`]. The positions must be in the tile, and unless they start at 0 the register must have a state.
#[cfg_attr(hypot_optimised, inline(always))]
unsafe fn down<E: InBinary64, V: Summing, P: Pass<V, N>, const N: usize>(
    tile: Tile<E>,
    register: usize,
    first: usize,
    count: usize,
    scales: Scales,
    states: &PerRegister<N>,
) -> [V; N] {
    // SAFETY: the register ends by the tile's last column, and its scale and state are there if they are read.
    unsafe {
        let (column, scale) = (tile.start_of::<V>(register), scale_of(scales, register));
        let mut state = if first == 0 {
            P::start()
        } else {
            states.get(register)
        };
        // The constant bound makes straight code of this loop.
        for index in 0..POSITIONS {
            state = P::take(
                state,
                load::<E, V, P, N>(tile.at(first + index, column)),
                scale,
            );
            if index + 1 == count {
                break;
            }
        }
        state
    }
}

/// Each vector is contiguous, so a load has several numbers of one. A register's worth of vectors go together, each with a
/// state of its own. Then the states are transposed and merged, which leaves a vector in each lane.
pub struct InRows;

impl Layout for InRows {
    const AVX512_FROM: usize = 32;

    #[cfg_attr(hypot_optimised, inline(always))]
    fn fills<E, V: Summing>(tile: Tile<E>) -> bool {
        tile.count >= V::LANES && tile.dimension >= V::LANES
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn sweep<E: InBinary64, V: Summing, P: Pass<V, N>, const N: usize>(
        tile: Tile<E>,
        registers: impl Iterator<Item = usize> + Clone,
        scales: Scales,
        mut deliver: impl FnMut(usize, [V; N]),
    ) {
        const { assert!(V::LANES <= MOST_LANES) };
        debug_assert!(Self::fills::<E, V>(tile));
        let (whole, tail) = whole_and_tail::<V>(tile.dimension);
        for register in registers {
            let first = tile.start_of::<V>(register);
            let (mut states, mut row_scales) =
                ([P::start(); MOST_LANES], [V::constant(0.0); MOST_LANES]);
            // SAFETY: the register has its scale. Its vectors are in the tile, and each load ends by their `dimension`.
            unsafe {
                for lane in 0..V::LANES {
                    row_scales[lane] = V::splat(scale_of::<V>(scales, register).lane(lane));
                    let last = load::<E, V, P, N>(tile.at(first + lane, tile.dimension - V::LANES));
                    states[lane] = P::take(states[lane], tail.keep(last), row_scales[lane]);
                }
                for index in 0..whole {
                    for lane in 0..V::LANES {
                        let numbers = load::<E, V, P, N>(tile.at(first + lane, index * V::LANES));
                        states[lane] = P::take(states[lane], numbers, row_scales[lane]);
                    }
                }
            }
            for state in &mut states[..V::LANES] {
                *state = P::finish(*state);
            }
            merge_lanes::<V, P, N, 1>(&mut states);
            merge_lanes::<V, P, N, 2>(&mut states);
            merge_lanes::<V, P, N, 4>(&mut states);
            deliver(register, states[0]);
        }
    }
}

/// One round of the transposition. It takes states `DISTANCE` apart, and merges the lanes that are as far apart
/// within each. The first's results stay in their lanes, and the second's take the lanes that became free.
#[cfg_attr(hypot_optimised, inline(always))]
fn merge_lanes<V: Summing, P: Pass<V, N>, const N: usize, const DISTANCE: usize>(
    states: &mut [[V; N]; MOST_LANES],
) {
    for pair in 0..V::LANES / (2 * DISTANCE) {
        let index = pair * 2 * DISTANCE;
        let (a, b) = (states[index], states[index + DISTANCE]);
        let (mut lower, mut upper) = (a, b);
        for part in 0..N {
            (lower[part], upper[part]) = a[part].transpose_lanes(b[part], DISTANCE);
        }
        states[index] = P::merge(lower, upper);
    }
}
