//! The norms of a matrix, a tile at a time. A norm that overwrites the matrix lands on its own
//! vector or on one before it, which is not read again.

use super::vector::{exact, vector};
use crate::dispatch::{self, Job};
use crate::hw::{Mask, Summing};
use crate::kernel::sum::root::Roots;
use crate::num::{Word, is_16_bit, is_binary64};
use crate::overflow::{FlagOnly, OnOverflow};
use crate::reduce::{self, Summand, Tile};
use crate::view::{Matrix, Results};
use core::mem::MaybeUninit;

#[inline(never)]
pub fn tiles<E: Summand>(matrix: Matrix<E>, mut out: Results<E>) {
    reduce::for_each_tile(matrix, |part, tile| {
        let out = out.take(part.count());
        if tile.and_then(|tile| of_tile(tile, &out)).is_none() {
            for index in 0..part.count() {
                out.set(index, vector::<E, FlagOnly>(part.vector(index)));
            }
        }
    });
}

/// Writes the norms of a tile, unless it returns `None`.
#[inline(always)]
pub fn of_tile<E: Summand>(tile: &Tile<E>, out: &Results<E>) -> Option<()> {
    dispatch::run(TileRoots(tile, out))
}

struct TileRoots<'a, E>(&'a Tile<E>, &'a Results<E>);

impl<E: Summand> Job for TileRoots<'_, E> {
    type Output = ();

    fn suits_avx512(&self) -> bool {
        self.1.count() >= 32 && !is_16_bit::<E>()
    }

    #[cfg_attr(optimised, inline(always))]
    fn work<V: Summing>(self) -> Option<()> {
        roots::<E, V>(self.0, *self.1);
        Some(())
    }
}

#[cfg_attr(optimised, inline(always))]
fn roots<E: Summand, V: Summing>(tile: &Tile<E>, out: Results<E>) {
    /// Square roots start this many registers ahead. A bracket that waited for its own would fill
    /// the CPU's scheduler, and short vectors would take half as long again.
    const AHEAD: usize = 4;
    let (sums, mut started) = (tile.sums(), [MaybeUninit::<[V; 3]>::uninit(); AHEAD]);
    for (register, place) in started.iter_mut().enumerate() {
        let Some(sum) = sums.register(register) else { break };
        place.write(Roots::first_stage::<E>(sum));
    }
    for register in 0.. {
        let Some(sum) = sums.register::<V>(register) else { break };
        let (first, place) = (register * V::LANES, &mut started[register % AHEAD]);
        // SAFETY: each register is started before it is finished.
        let roots = Roots::new::<E>(sum, unsafe { place.assume_init() });
        if let Some(ahead) = sums.register(register + AHEAD) {
            place.write(Roots::first_stage::<E>(ahead));
        }
        let (mut encodings, mut decided) = (roots.encodings, roots.are_normal::<E>());
        // In a narrower format a sum of zero has its root already, and sparse data has many.
        if !is_binary64::<E>() {
            decided = decided.or(sum.high.cmp_eq(V::constant(0.0)));
        }
        let is_whole = register < out.count() / V::LANES;
        if !(is_whole && decided.is_full()) {
            core::hint::cold_path();
            (encodings, decided) = roots.with_edges::<E>(sum);
            if !(is_whole && decided.is_full()) {
                lane_by_lane(tile, first, (encodings, decided), out);
                continue;
            }
        }
        // SAFETY: there is a place for each lane.
        unsafe { encodings.store_words(out.first().add(first).cast::<E::Word>()) };
    }
}

/// Writes the norms of one register's vectors, given the encodings of those that are decided.
#[cfg_attr(optimised, inline(always))]
fn lane_by_lane<E: Summand, V: Summing>(
    tile: &Tile<E>,
    first: usize,
    (encodings, decided): (V, Mask<V>),
    out: Results<E>,
) {
    for lane in 0..out.count().saturating_sub(first).min(V::LANES) {
        let norm = match decided.lanes().lane(lane).to_bits() {
            0 => exact(tile.matrix().vector(first + lane), FlagOnly::REPORT),
            _ => E::from_encoding(Word::from_u128(encodings.lane(lane).to_bits().into())),
        };
        out.set(first + lane, norm);
    }
}
