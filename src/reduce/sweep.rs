//! How a pass reads a *tile*: up to [`TILE`] vectors of a matrix, with one vector in each lane.
//!
//! If the vectors do not fill the last register, that register overlaps the one before it.

use super::anchor::Reader;
use super::scan::whole_and_tail;
use super::summand::{Summand, load};
use crate::dispatch::Baseline;
use crate::hw::{Simd, Summing, offset_barrier, shuffled};
use crate::kernel::sum::passes::{Greatest, Pass};
use crate::kernel::sum::squares::block;
use crate::view::{Matrix, Strided};
use core::marker::PhantomData;
use core::mem::MaybeUninit;

/// The most vectors in a tile. A row of that many columns is several cache lines, which the CPU
/// fetches ahead. Unoptimised code keeps several copies of a tile's states on the stack, so its
/// tiles are smaller.
pub const TILE: usize = if cfg!(optimised) { 64 * Baseline::LANES } else { 32 };

/// No register has more lanes. Every tile of a matrix but the last has a multiple of this many
/// vectors.
pub const MOST_LANES: usize = 8;

/// Some of a tile's registers, with a bit for each.
#[derive(Clone)]
pub struct RegisterSet(u64);

impl RegisterSet {
    pub const EMPTY: Self = Self(0);

    /// The count must be from 1 to 64.
    #[inline]
    pub fn first(count: usize) -> Self {
        const { assert!(TILE / Baseline::LANES <= u64::BITS as usize) };
        Self(u64::MAX >> (u64::BITS as usize - count))
    }

    #[inline]
    pub fn add_if(&mut self, condition: bool, register: usize) {
        self.0 |= u64::from(condition) << register;
    }

    #[inline]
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

/// Room for `N` registers for each register of a tile. Its size is in numbers, so it is the same
/// for every `V`.
#[repr(align(64))]
pub struct PerRegister<const N: usize>(MaybeUninit<[[f64; TILE]; N]>);

impl<const N: usize> PerRegister<N> {
    #[cfg_attr(optimised, inline(always))]
    pub fn new() -> Self {
        Self(MaybeUninit::uninit())
    }

    #[cfg_attr(optimised, inline(always))]
    pub fn set<V: Summing>(&mut self, register: usize, value: [V; N]) {
        // SAFETY: the room holds that many values, and is aligned for any register.
        unsafe {
            self.0.as_mut_ptr().cast::<[V; N]>().add(register % (TILE / V::LANES)).write(value)
        }
    }

    /// # Safety
    /// The register's value must have been set.
    #[cfg_attr(optimised, inline(always))]
    pub unsafe fn get<V: Summing>(&self, register: usize) -> [V; N] {
        // SAFETY: `set` has written this place.
        unsafe { self.0.as_ptr().cast::<[V; N]>().add(register % (TILE / V::LANES)).read() }
    }
}

/// Some positions of a tile of at least `V::LANES` vectors. Each of its rows is
/// contiguous and has from `V::LANES` to a [`block`] of numbers, or else it is columns that lie side by
/// side and are not empty.
#[derive(Clone, Copy)]
pub struct Sweep<E, V, const IS_IN_ROWS: bool>(Matrix<E>, PhantomData<V>);

/// The positions in one turn over columns. At a stride that is a power of two their cache lines all
/// fall in one set of the first cache, which holds eight lines.
const POSITIONS: usize = 8;

impl<E: Summand, V: Summing, const IS_IN_ROWS: bool> Sweep<E, V, IS_IN_ROWS> {
    #[cfg_attr(optimised, inline(always))]
    pub fn new(tile: Matrix<E>) -> Option<Self> {
        let fits = if IS_IN_ROWS {
            tile.along().stride == 1 && (V::LANES..=block::<V>()).contains(&tile.dimension())
        } else {
            tile.across(0).stride == 1 && tile.dimension() > 0
        };
        (fits && (V::LANES..=TILE).contains(&tile.count())).then_some(Self(tile, PhantomData))
    }

    /// Up to `count` positions from `first` on, if a pass can read them.
    #[cfg_attr(optimised, inline(always))]
    pub fn part(self, first: usize, count: usize) -> Option<Self> {
        let mut positions = self.0.transposed();
        positions.take(first);
        Self::new(positions.take(count).transposed())
    }

    /// The vector in a register's first lane. The last register ends with the last vector.
    #[inline]
    pub fn first_vector(self, register: usize) -> usize {
        register.wrapping_mul(V::LANES).min(self.0.count() - V::LANES)
    }

    /// A load has several numbers of one vector. A register's worth of vectors go together, each with
    /// a state of its own. Then the states are transposed and merged, which leaves a vector in each
    /// lane.
    #[cfg_attr(optimised, inline(always))]
    fn in_rows<P: Pass<V, N>, const N: usize>(self, register: usize, pass: P) -> [V; N] {
        const { assert!(V::LANES <= MOST_LANES) };
        let (mut rows, dimension) = (self.0.across(0), self.0.dimension());
        rows.first = rows.at(self.first_vector(register));
        let (whole_registers, tail) = whole_and_tail::<V>(dimension);
        let (mut passes, mut states) = ([pass; MOST_LANES], [pass.initial(); MOST_LANES]);
        // SAFETY: the register's vectors are in the tile, and each load ends by their dimension.
        unsafe {
            for lane in 0..V::LANES {
                passes[lane] = pass.map(
                    #[cfg_attr(optimised, inline(always))]
                    |each| V::splat(each.lane(lane)),
                );
                let last = load::<E, V, P, N>(rows.at(lane).add(dimension - V::LANES));
                states[lane] = passes[lane].take(passes[lane].initial(), tail.keep(last));
            }
            for index in 0..whole_registers {
                for lane in 0..V::LANES {
                    let numbers = load::<E, V, P, N>(rows.at(lane).add(index * V::LANES));
                    states[lane] = passes[lane].take(states[lane], numbers);
                }
            }
        }
        for lane in 0..V::LANES {
            states[lane] = passes[lane].finish(states[lane]);
        }
        merge_lanes::<V, P, N, 1>(&mut states);
        merge_lanes::<V, P, N, 2>(&mut states);
        merge_lanes::<V, P, N, 4>(&mut states);
        states[0]
    }
}

impl<E: Summand, V: Summing, const IS_IN_ROWS: bool> Reader<V> for Sweep<E, V, IS_IN_ROWS> {
    const IS_ONE_VECTOR: bool = false;

    #[inline]
    fn registers(self) -> usize {
        self.0.count().div_ceil(V::LANES)
    }

    /// It takes a few positions at each of a few places.
    #[cfg_attr(optimised, inline(always))]
    fn sample(self) -> V {
        const PLACES: usize = 5;
        let step = POSITIONS + self.0.dimension().saturating_sub(PLACES * POSITIONS) / (PLACES - 1);
        let mut all = V::constant(0.0);
        for place in 0..(self.0.dimension() / POSITIONS).clamp(1, PLACES) {
            let Some(part) = self.part(place * step, POSITIONS) else { break };
            let [greatest] = if IS_IN_ROWS {
                part.in_rows(0, Greatest)
            } else {
                // SAFETY: the part has at most a turn of positions, and a register of columns.
                unsafe {
                    turn::<E, V, _, 1>(Greatest, [all], part.0.along(), 0, part.0.dimension())
                }
            };
            all = all.larger_exponent(greatest);
        }
        all
    }

    /// In columns a load has one number of each of several vectors. The sweep goes across the tile in turns of a
    /// few positions. That reads memory in order whatever the stride, and stores each state only
    /// once in a turn.
    #[cfg_attr(optimised, inline(always))]
    fn read<P: Pass<V, N>, const N: usize>(
        self,
        registers: impl Iterator<Item = usize> + Clone,
        pass_for: impl Fn(usize) -> P,
        mut deliver: impl FnMut(usize, [V; N]),
    ) {
        if IS_IN_ROWS {
            for register in registers {
                deliver(register, self.in_rows(register, pass_for(register)));
            }
            return;
        }
        // A second pass goes backwards. If the tile outgrows a cache, those that the first pass
        // read last are still there.
        let (mut along, mut rest) = (self.0.along(), self.0.dimension());
        if P::IS_SECOND {
            along = Strided::new(along.at(rest - 1), along.stride.wrapping_neg());
        }
        let (mut states, mut is_first_turn) = (PerRegister::<N>::new(), true);
        // SAFETY: each turn's positions end by the dimension, each register ends by the last
        // column, and each turn but the first finds the states of the one before.
        unsafe {
            while rest > POSITIONS {
                for register in registers.clone() {
                    let pass = pass_for(register);
                    let state = if is_first_turn { pass.initial() } else { states.get(register) };
                    let column = self.first_vector(register);
                    states.set(register, turn(pass, state, along, column, POSITIONS));
                }
                (along.first, rest, is_first_turn) = (along.at(POSITIONS), rest - POSITIONS, false);
            }
            for register in registers {
                let (pass, column) = (pass_for(register), self.first_vector(register));
                let state = if is_first_turn { pass.initial() } else { states.get(register) };
                deliver(register, pass.finish(turn(pass, state, along, column, rest)));
            }
        }
    }
}

/// The state of the register from `column` on after `count` more positions, from 1 to a whole turn.
///
/// # Safety
/// Those positions must have that register.
#[cfg_attr(optimised, inline(always))]
unsafe fn turn<E: Summand, V: Summing, P: Pass<V, N>, const N: usize>(
    pass: P,
    mut state: [V; N],
    mut along: Strided<E>,
    column: usize,
    count: usize,
) -> [V; N] {
    along.first = along.first.wrapping_add(column);
    // A constant bound makes straight code of this loop.
    for position in
        0..if P::IS_UNROLLED { POSITIONS } else { offset_barrier(count as isize) as usize }
    {
        // SAFETY: the position is below `count`.
        state = pass.take(state, unsafe { load::<E, V, P, N>(along.at(position)) });
        if position + 1 == count {
            break;
        }
    }
    state
}

/// One round of the transposition. It takes states `DISTANCE` apart, and merges the lanes that are
/// as far apart within each. The first's results stay in their lanes, and the second's take the
/// lanes that became free.
#[cfg_attr(optimised, inline(always))]
fn merge_lanes<V: Summing, P: Pass<V, N>, const N: usize, const DISTANCE: usize>(
    states: &mut [[V; N]; MOST_LANES],
) {
    for pair in 0..V::LANES / (2 * DISTANCE) {
        let index = pair * 2 * DISTANCE;
        let (a, b) = (states[index], states[index + DISTANCE]);
        let (mut lower, mut upper) = (a, b);
        for part in 0..N {
            [lower[part], upper[part]] = shuffled([a[part], b[part]], |register, lane| {
                (lane / DISTANCE, lane & !DISTANCE | (register * DISTANCE))
            });
        }
        states[index] = P::merge(lower, upper);
    }
}
