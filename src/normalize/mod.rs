//! Every route from numbers to their unit vector.
//!
//! ```text
//! one vector                                                             `vector`
//!     1. two to four numbers:  a scalar bracket, or else on to 3                   `point`
//!     2. its sum from `reduce`, and then                                 `any_vector`, `rows`
//!          zeros are copied, and a sum that is not finite gives NaNs
//!          a quick kernel for each register, and a slow one for what that refuses
//!     3. the truncated sum, and very near a boundary the exact one       `exact`
//!          for each number that is undecided, or for all if `reduce` gives no sum
//!
//! a packed matrix                                                        `matrix`
//!     vectors of two to four:      a bracket with a vector in each lane  `points`
//!     others, and any it refuses:  a tile's sums, and then as in 2 and 3
//!     a vector that the lanes leave undecided, or that has no tile:  as one vector
//!
//! a piece of a longer vector, for Python:  as in 2 and 3, from the whole's exact sum     `piece`
//! ```
//!
//! `norm` takes the norms from the same sums, before any number is overwritten. The 16-bit formats
//! have no routes of their own for two to four numbers.

mod exact;
mod factors;
mod points;
mod rows;
mod slow;

use crate::dispatch::{self, Dispatch, EnvironmentOf, HAS_LANES};
use crate::exact::SquareSum;
use crate::hw::{self, Environment};
use crate::kernel::pair::window;
use crate::kernel::quotient::point::Normalizer;
use crate::kernel::sum::squares::{BoundedSum, FLUSHING_MATTERS_BELOW, State};
use crate::norm;
use crate::num::{Format, Word, is_16_bit, is_binary64};
use crate::overflow::{FlagOnly, OnOverflow, Report};
use crate::reduce::{self, Summand, Tile, retyped};
use crate::steps::{are_zeros, encoded};
use crate::view::{Results, Row, Rows, Vector};
use points::UnitPoints;
use rows::DivideRows;

/// Whether the caller wants the norm, and if so what reports its overflow. A norm that is not
/// wanted raises no overflow or underflow.
type Wanted = Option<Report>;

/// The unit vector and the norm of two to four numbers, if the CPU has a bracket that decides them.
#[inline(always)]
fn bracketed<F: Summand + Dispatch, const K: usize>(numbers: [F; K]) -> Option<([F; K], F)> {
    if !F::Normalizer::HAS_BRACKET {
        return None;
    }
    if window::contains(numbers.map(encoded), true, window::size::<F>()) || {
        core::hint::cold_path();
        HAS_LANES && F::Normalizer::also_admits(numbers)
    } {
        if are_zeros(numbers) {
            core::hint::cold_path();
            return Some((numbers, F::from_bits(Word::ZERO)));
        }
        if let Some(results) = F::Normalizer::attempt(numbers) {
            return Some(results);
        }
    }
    core::hint::cold_path();
    None
}

/// c, s and r of a Givens rotation.
#[inline(always)]
pub fn givens<F: Summand + Dispatch, O: OnOverflow>(x: F, y: F) -> ([F; 2], F) {
    if are_zeros([x, y]) {
        core::hint::cold_path();
        return ([1.0, 0.0].map(F::constant), F::constant(0.0));
    }
    bracketed([x, y]).unwrap_or_else(|| {
        let mut quotients = [x, y];
        // SAFETY: both arrays have two numbers, and lie apart.
        let norm = unsafe { exact::point(&[x, y], quotients.as_mut_ptr(), Some(O::REPORT)) };
        (quotients, norm)
    })
}

/// Writes a row's unit vector, and returns its norm if that is wanted.
#[inline(always)]
pub fn vector<E: Summand>(row: Row<E>, wanted: Wanted) -> E {
    if const { !is_16_bit::<E>() } {
        let (x, out) = (row.vector().numbers().first.cast(), row.results().first().cast());
        // SAFETY: each arm has its count of numbers, whose format is the native one.
        unsafe {
            match row.vector().count() {
                2 => return retyped(shared_point::<E::Native, 2>(x, out, wanted)),
                3 => return retyped(shared_point::<E::Native, 3>(x, out, wanted)),
                4 => return retyped(shared_point::<E::Native, 4>(x, out, wanted)),
                _ => {}
            }
        }
    }
    if HAS_LANES { any_vector(row, wanted) } else { exact::vector(row, wanted) }
}

/// # Safety
/// As for [`point`].
#[inline(never)]
unsafe fn shared_point<F: Summand + Dispatch, const K: usize>(
    x: *const F,
    out: *mut F,
    wanted: Wanted,
) -> F {
    // SAFETY: the arguments are unchanged.
    unsafe { point::<F, K>(x, out, wanted) }
}

/// # Safety
/// As for a [`Row`] of two to four numbers, whose addresses are passed in registers.
#[inline(always)]
pub unsafe fn point<F: Summand + Dispatch, const K: usize>(
    x: *const F,
    out: *mut F,
    wanted: Wanted,
) -> F {
    // The barrier keeps the loads apart. A wide one would stall on numbers that were just written.
    // SAFETY: both arrays have `K` numbers.
    unsafe {
        let numbers =
            core::array::from_fn(|index| hw::read(x.offset(hw::offset_barrier(index as isize))));
        let Some((quotients, norm)) = bracketed::<F, K>(numbers) else {
            let copy = numbers;
            return exact::point(&copy, out, wanted);
        };
        hw::write(out.cast(), quotients);
        norm
    }
}

#[inline(never)]
fn any_vector<E: Summand>(row: Row<E>, wanted: Wanted) -> E {
    let sum = reduce::sum(row.vector());
    if sum.state::<E>() == State::Unknown || is_flushed(row.vector(), sum.high) {
        return exact::vector(row, wanted);
    }
    let norm = wanted
        .map_or(E::from_encoding(Word::ZERO), |report| norm::of_sum(row.vector(), &sum, report));
    divide_one(row, sum, None).map_or_else(|| exact::vector(row, wanted), |()| norm)
}

/// Whether flush-to-zero has changed a sum with this high part. It drops the subnormal numbers of
/// binary32 and bfloat16, which matters only if the sum is tiny. Binary16's are normal once they are
/// loaded, and in binary64 `reduce` gives no sum where they matter.
#[inline(always)]
fn is_flushed<E: Summand>(vector: Vector<E>, sum: f64) -> bool {
    E::BIAS == f32::BIAS
        && sum.to_bits() < f64::power_of_two(FLUSHING_MATTERS_BELOW)
        && EnvironmentOf::<f32>::flushes()
        && vector.iter().any(|number| {
            (Word::ONE..E::min_normal_bits()).contains(&E::magnitude(number.encoding()))
        })
}

#[inline(always)]
fn divide_one<E: Summand>(
    row: Row<E>,
    sum: BoundedSum<f64>,
    exact_sum: Option<&SquareSum>,
) -> Option<()> {
    Tile::of_one(row.vector(), sum, |tile| {
        dispatch::run(DivideRows { rows: Rows::one(row), tile, exact_sum })
    })
}

/// Writes the rows' unit vectors, and their norms if those have places, which overlap no row.
#[inline(never)]
pub fn matrix<E: Summand>(mut rows: Rows<E>, mut norms: Results<E>) {
    while const { !is_16_bit::<E>() } && rows.matrix().count() > 1 {
        let Some(done) = (match rows.matrix().dimension() {
            2 => dispatch::run(UnitPoints::<E, 2>(rows, norms)),
            3 => dispatch::run(UnitPoints::<E, 3>(rows, norms)),
            4 => dispatch::run(UnitPoints::<E, 4>(rows, norms)),
            _ => None,
        }) else {
            break;
        };
        rows.front(done);
        norms.take(done);
        if rows.matrix().count() < 16 {
            return one_by_one(rows, norms);
        }
        tiles(rows.front(STRETCH), norms.take(STRETCH));
    }
    tiles(rows, norms);
}

/// The numbers or points that go to slower code once the quick code has refused a register. Tiny
/// numbers seldom come alone, and each refusal is a mispredicted branch.
const STRETCH: usize = 64;

#[inline(never)]
fn tiles<E: Summand>(mut rows: Rows<E>, mut norms: Results<E>) {
    reduce::for_each_tile(rows.matrix(), |part, tile| {
        let (rows, norms) = (rows.front(part.count()), norms.take(part.count()));
        let has_flushed = |tile: &Tile<E>| -> bool {
            EnvironmentOf::<f32>::flushes()
                && (0..part.count()).any(|index| {
                    tile.sums()
                        .one(index)
                        .is_some_and(|sum| is_flushed(part.vector(index), sum.high))
                })
        };
        let done = tile.filter(|tile| !has_flushed(tile)).and_then(|tile| {
            if norms.count() > 0 {
                norm::of_tile(tile, &norms)?;
            }
            dispatch::run(DivideRows { rows, tile, exact_sum: None })
        });
        if done.is_none() {
            one_by_one(rows, norms);
        }
    });
}

#[inline(never)]
fn one_by_one<E: Summand>(rows: Rows<E>, norms: Results<E>) {
    let wanted: Wanted = (norms.count() > 0).then_some(FlagOnly::REPORT);
    for (index, row) in rows.enumerate() {
        norms.set(index, vector(row, wanted));
    }
}

/// Divides a row by the root of an exact sum, which holds its squares and perhaps others of their
/// format. So it gives one piece of a longer unit vector.
#[inline(never)]
pub fn piece<E: Summand>(row: Row<E>, exact_sum: &SquareSum) {
    let done = exact_sum.truncated::<f64, u64>().ok().and_then(|sum| {
        let ([high, low], exponent) = sum.parts();
        let shift = f64::exponent_field(exponent);
        // A narrower format's sum is not scaled.
        let sum = if is_binary64::<E>() {
            BoundedSum { high, low, shift: f64::from_bits(shift) }
        } else {
            BoundedSum {
                high: f64::from_bits(high.to_bits().wrapping_add(shift << 1)),
                low: 0.0,
                shift: 0.0,
            }
        };
        divide_one(row, sum, Some(exact_sum))
    });
    if done.is_none() {
        exact::piece(row, exact_sum);
    }
}
