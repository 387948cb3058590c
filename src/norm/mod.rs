//! Every route from numbers to their norm. A route that leaves its result undecided hands on to the
//! next, unless it says that it ends.
//!
//! ```text
//! one vector                                                          `vector`
//!     1. up to four numbers:   the scalar steps, which end in an exact path of their own   `few`
//!          four binary64 numbers outside the window go to 2 instead
//!     2. a short vector:       its sum and a bracket, in one job      `Short`
//!     3. any vector:           its sum, if it has one, and then       `long`, `of_sum`
//!          a sum that is zero, infinite or a NaN is its own norm
//!          a bracket
//!          the roots of a tile, which also cover subnormal norms and overflow
//!     4. the truncated sum, and very near a boundary the exact one    `exact`
//!
//! a matrix                                                            `matrix`
//!     1. vectors of 1 or 2:    the job for pairs, which ends in the scalar steps
//!        packed ones of 3 or 4, and columns of 3:  the job for points, likewise   `points`
//!          those that the lanes cannot scale go to 2
//!     2. a tile:               its sums, and in each lane             `tile`
//!          a bracket, which covers subnormal norms and overflow
//!          a sum that is zero, infinite or a NaN is its own norm
//!     3. an undecided lane goes to 4, and a vector with no tile is taken by itself
//! ```
//!
//! The sums come from `reduce`, and the brackets are in `kernel::sum::root`. In 16 bits a matrix
//! starts at 2, and one vector at 3. A microcontroller has only the scalar steps and 4.

mod points;
mod tile;
mod vector;

pub use tile::of_tile;
pub use vector::*;

use crate::dispatch::{Dispatch, HAS_SIMD};
use crate::hw::offset_barrier;
use crate::map::{self, Packed, Separate, StridedMut};
use crate::num::{Float, Word, is_16_bit};
use crate::reduce::Summand;
use crate::view::{Matrix, Results, Strided};
use points::{Points, hand_on};

/// `out[i] = hypot_3d(x[i], y[i], z[i])`
///
/// # Safety
/// As for [`map::pairs()`].
#[cfg_attr(optimised, inline(always))]
pub unsafe fn triples<F: Summand + Dispatch>(arrays: [*const F; 3], out: *mut F, count: usize) {
    // SAFETY: the arrays are as the job needs them.
    unsafe { F::run::<Points<_, 3>>(Separate(arrays), out, count) }
}

/// The norms of a matrix's vectors. They may overwrite a packed matrix from its start.
#[cfg_attr(optimised, inline(always))]
pub fn matrix<E: Summand>(matrix: Matrix<E>, out: Results<E>) {
    if const { is_16_bit::<E>() } {
        return tile::tiles(matrix, out);
    }
    let count = matrix.count().min(out.count());
    let (places, zero) = (out.first().cast(), E::Native::from_bits(Word::ZERO));
    let [x, y, z] = [0, 1, 2].map(|position| {
        let numbers = matrix.across(position);
        Strided::new(numbers.first.cast::<E::Native>(), numbers.stride)
    });
    // SAFETY: each job gets the views' numbers and places, whose format is the native one.
    unsafe {
        match matrix.dimension() {
            2 if matrix.is_packed() => map::packed_pairs(x.first, places, count),
            3 if matrix.is_packed() => {
                E::Native::run::<Points<_, 3>>(Packed(x.first), places, count)
            }
            4 if matrix.is_packed() => {
                E::Native::run::<Points<_, 4>>(Packed(x.first), places, count)
            }
            3 if HAS_SIMD && count >= 32 && hand_on::<E, 3>(matrix, out) => {}
            3 if HAS_SIMD && x.stride == 1 => triples([x.first, y.first, z.first], places, count),
            dimension @ (1 | 2) => {
                let y = if dimension == 2 { y } else { Strided::new(&zero, 0) };
                // Told that the stride is 1, the compiler would make a second copy of the job.
                map::strided_pairs([x, y], StridedMut::new(places, offset_barrier(1)), count);
            }
            _ => tile::tiles(matrix, out),
        }
    }
}
