//! How a pass reads a *tile*: up to [`TILE`] vectors of a matrix, with one vector in each lane.
//!
//! If the vectors do not fill the last register, that register overlaps the one before it.

use super::scan::whole_and_tail;
use super::summand::{Summand, load};
use crate::hw::Summing;
use crate::kernel::passes::Pass;
use crate::view::{Matrix, Strided};
use core::mem::MaybeUninit;

/// The most vectors in a tile. A row of that many columns is several cache lines, which the CPU
/// fetches ahead. Unoptimised code keeps several copies of a tile's states on the stack, so its
/// tiles are smaller.
pub const TILE: usize = if cfg!(hypot_optimised) { 128 } else { 32 };

/// No register has more lanes. Every tile of a matrix but the last has a multiple of this many
/// vectors.
pub const MOST_LANES: usize = 8;

/// Some of a tile's registers, with a bit for each.
#[derive(Clone)]
pub struct RegisterSet(u64);

impl RegisterSet {
    pub const EMPTY: Self = Self(0);

    /// The registers that hold the first `count` vectors, which are from 1 to [`TILE`].
    #[cfg_attr(hypot_optimised, inline(always))]
    pub fn first<V: Summing>(count: usize) -> Self {
        const { assert!(TILE / V::LANES <= u64::BITS as usize) };
        Self(u64::MAX >> (u64::BITS as usize - count.div_ceil(V::LANES)))
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    pub fn add_if(&mut self, condition: bool, register: usize) {
        self.0 |= u64::from(condition) << register;
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    pub fn is_empty(&self) -> bool {
        self.0 == 0
    }
}

impl Iterator for RegisterSet {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        let lowest = (self.0 != 0).then_some(self.0.trailing_zeros() as usize);
        self.0 &= self.0.wrapping_sub(1);
        lowest
    }
}

/// The vector in a register's first lane. The last register ends with the last vector.
#[cfg_attr(hypot_optimised, inline(always))]
pub fn start_of<E: Copy, V: Summing>(tile: &Matrix<E>, register: usize) -> usize {
    (register * V::LANES).min(tile.count() - V::LANES)
}

/// Room for `N` registers for each register of a tile. Its size is in numbers, so it is the same
/// for every `V`.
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
        unsafe { self.0.as_mut_ptr().cast::<[V; N]>().add(register).write(value) }
    }

    /// # Safety
    /// The register's value must have been set.
    #[cfg_attr(hypot_optimised, inline(always))]
    pub unsafe fn get<V: Summing>(&self, register: usize) -> [V; N] {
        // SAFETY: `set` has written this place.
        unsafe { self.0.as_ptr().cast::<[V; N]>().add(register).read() }
    }
}

/// The scales of each register in a pass, or `None` for a pass that does not scale.
pub type Scales<'a> = Option<&'a PerRegister<1>>;

/// # Safety
/// If there are scales, the register's must have been set.
#[cfg_attr(hypot_optimised, inline(always))]
unsafe fn scale_of<V: Summing>(scales: Scales, register: usize) -> V {
    match scales {
        // SAFETY: it has been set.
        Some(scales) => unsafe { scales.get(register)[0] },
        None => V::constant(1.0),
    }
}

/// Which direction of a tile is contiguous.
pub trait Layout {
    const IS_IN_ROWS: bool;

    /// Runs the pass over the vectors of these registers, and calls `deliver` with each register
    /// and its finished state. That closure must be inlined, or it would lack the register's target
    /// features.
    ///
    /// # Safety
    /// The tile must have this layout, and from `V::LANES` to [`TILE`] vectors. Its dimension must
    /// be at least 1, and in rows at least `V::LANES`. The registers must be the tile's, and each
    /// must have its scales if there are any.
    unsafe fn sweep<E: Summand, V: Summing, P: Pass<V, N>, const N: usize>(
        tile: Matrix<E>,
        registers: impl Iterator<Item = usize> + Clone,
        pass: P,
        scales: Scales,
        deliver: impl FnMut(usize, [V; N]),
    );
}

/// The vectors lie side by side, so a load has one number of each of several. The sweep goes across
/// the tile in turns of a few positions. That reads memory in order whatever the stride, and stores
/// each state only once in a turn. With prefetching or narrower tiles, a matrix in the second cache
/// takes up to 1.3 times as long.
pub struct InColumns;

/// The positions in one turn of a sweep over columns. At a stride that is a power of two their
/// cache lines all fall in one set of the first cache, which holds eight lines.
const POSITIONS: usize = 8;

impl Layout for InColumns {
    const IS_IN_ROWS: bool = false;

    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn sweep<E: Summand, V: Summing, P: Pass<V, N>, const N: usize>(
        tile: Matrix<E>,
        registers: impl Iterator<Item = usize> + Clone,
        pass: P,
        scales: Scales,
        mut deliver: impl FnMut(usize, [V; N]),
    ) {
        debug_assert!(tile.count() >= V::LANES && tile.across(0).stride == 1);
        // A second pass goes backwards. If the tile outgrows a cache, the rows that the first pass
        // read last are still there.
        let (mut rows, mut rest) = (tile.along(), tile.dimension());
        if P::IS_SECOND {
            rows = Strided::new(rows.at(rest - 1), rows.stride.wrapping_neg());
        }
        let (mut states, mut is_first_turn) = (PerRegister::<N>::new(), true);
        // SAFETY: each turn's positions end by the dimension, each register ends by the last
        // column, and each turn but the first finds the states of the one before.
        unsafe {
            while rest > POSITIONS {
                for register in registers.clone() {
                    let state = if is_first_turn { pass.start() } else { states.get(register) };
                    let columns = Strided::new(
                        rows.first.add(start_of::<E, V>(&tile, register)),
                        rows.stride,
                    );
                    let scale = scale_of(scales, register);
                    states.set(register, turn(pass, state, columns, POSITIONS, scale));
                }
                (rows.first, rest, is_first_turn) = (rows.at(POSITIONS), rest - POSITIONS, false);
            }
            for register in registers {
                let state = if is_first_turn { pass.start() } else { states.get(register) };
                let columns =
                    Strided::new(rows.first.add(start_of::<E, V>(&tile, register)), rows.stride);
                let scale = scale_of(scales, register);
                deliver(register, pass.finish(turn(pass, state, columns, rest, scale)));
            }
        }
    }
}

/// The state of one register of columns after `count` more positions, from 1 to a whole turn.
///
/// # Safety
/// Each of the first `count` addresses must have `V::LANES` numbers.
#[cfg_attr(hypot_optimised, inline(always))]
unsafe fn turn<E: Summand, V: Summing, P: Pass<V, N>, const N: usize>(
    pass: P,
    mut state: [V; N],
    columns: Strided<E>,
    count: usize,
    scale: V,
) -> [V; N] {
    // The constant bound makes straight code of this loop.
    for position in 0..POSITIONS {
        // SAFETY: the position is below `count`.
        let numbers = unsafe { load::<E, V, P, N>(columns.at(position)) };
        state = pass.take(state, numbers, scale);
        if position + 1 == count {
            break;
        }
    }
    state
}

/// Each vector is contiguous, so a load has several numbers of one. A register's worth of vectors
/// go together, each with a state of its own. Then the states are transposed and merged, which
/// leaves a vector in each lane.
pub struct InRows;

impl Layout for InRows {
    const IS_IN_ROWS: bool = true;

    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn sweep<E: Summand, V: Summing, P: Pass<V, N>, const N: usize>(
        tile: Matrix<E>,
        registers: impl Iterator<Item = usize> + Clone,
        pass: P,
        scales: Scales,
        mut deliver: impl FnMut(usize, [V; N]),
    ) {
        const { assert!(V::LANES <= MOST_LANES) };
        debug_assert!(tile.count().min(tile.dimension()) >= V::LANES && tile.along().stride == 1);
        let (whole_registers, tail) = whole_and_tail::<V>(tile.dimension());
        for register in registers {
            let mut rows = tile.across(0);
            rows.first = rows.at(start_of::<E, V>(&tile, register));
            let mut states = [pass.start(); MOST_LANES];
            let mut row_scales = [V::constant(0.0); MOST_LANES];
            // SAFETY: the register has its scales. Its vectors are in the tile, and each load ends
            // by their dimension.
            unsafe {
                for lane in 0..V::LANES {
                    row_scales[lane] = V::splat(scale_of::<V>(scales, register).lane(lane));
                    let last = load::<E, V, P, N>(rows.at(lane).add(tile.dimension() - V::LANES));
                    states[lane] = pass.take(states[lane], tail.keep(last), row_scales[lane]);
                }
                for index in 0..whole_registers {
                    for lane in 0..V::LANES {
                        let numbers = load::<E, V, P, N>(rows.at(lane).add(index * V::LANES));
                        states[lane] = pass.take(states[lane], numbers, row_scales[lane]);
                    }
                }
            }
            for state in &mut states[..V::LANES] {
                *state = pass.finish(*state);
            }
            merge_lanes::<V, P, N, 1>(&mut states);
            merge_lanes::<V, P, N, 2>(&mut states);
            merge_lanes::<V, P, N, 4>(&mut states);
            deliver(register, states[0]);
        }
    }
}

/// One round of the transposition. It takes states `DISTANCE` apart, and merges the lanes that are
/// as far apart within each. The first's results stay in their lanes, and the second's take the
/// lanes that became free.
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
