//! Every route from numbers to their unit vector.
//!
//! ```text
//! one vector                                                             `vector`
//!     1. two to four numbers in the window:  a scalar bracket, or else on to 3     `point`
//!     2. its sum from `reduce`, and then                                 `any_vector`, `rows`
//!          zeros are copied, and a sum that is not finite gives NaNs
//!          a bracket for each number, a register of them at a time
//!     3. the truncated sum, and very near a boundary the exact one       `exact`
//!          for each number that is undecided, or for all if `reduce` gives no sum
//!
//! a packed matrix                                                        `matrix`
//!     vectors of two to four:  a bracket with a vector in each lane      `points`
//!     any others:              a tile's sums, and then as in 2 and 3
//!     a vector that the lanes leave undecided, or that has no tile:  as one vector
//!
//! a piece of a longer vector, for Python:  as in 2 and 3, from the whole's exact sum     `piece`
//! ```
//!
//! `norm` takes the norms from the same sums, before any number is overwritten. The 16-bit formats
//! have no routes of their own for two to four numbers.

mod exact;
mod points;
mod rows;
mod transpose;

use crate::dispatch::{Dispatch, EnvironmentOf, HAS_SIMD};
use crate::exact::SquareSum;
use crate::hw::Environment;
use crate::kernel::squares::{FLUSHING_MATTERS_BELOW, Sum, is_binary64};
use crate::kernel::unit::Normalizer;
use crate::kernel::window;
use crate::norm;
use crate::num::{Format, Word};
use crate::overflow::{FlagOnly, OnOverflow, Report};
use crate::reduce::{self, Summand, TileSums, is_own_host, retyped};
use crate::steps::{are_zeros, in_integers};
use crate::view::{self, Matrix, Strided, Vector};
use points::UnitPoints;
use rows::{Destination, DivideRows};

/// Whether the caller wants the norm, and if so what reports its overflow. A norm that is not
/// wanted raises no overflow or underflow.
type Wanted = Option<Report>;

/// The unit vector and the norm of two to four numbers.
#[inline(always)]
pub fn point<F: Summand + Dispatch, const K: usize>(
    numbers: [F; K],
    wanted: Wanted,
) -> ([F; K], F) {
    bracketed(numbers).unwrap_or_else(|| {
        let (copy, mut units) = (numbers, numbers);
        // SAFETY: both arrays have `K` numbers, and lie apart.
        let norm = unsafe { exact::point(&copy, units.as_mut_ptr(), wanted) };
        (units, norm)
    })
}

/// The same, if the CPU has a bracket that decides them.
#[inline(always)]
fn bracketed<F: Summand + Dispatch, const K: usize>(numbers: [F; K]) -> Option<([F; K], F)> {
    if !F::Unit::HAS_BRACKET {
        return None;
    }
    if window::contains(numbers.map(in_integers), true, window::size::<F>()) {
        if are_zeros(numbers) {
            core::hint::cold_path();
            return Some((numbers, F::from_bits(Word::ZERO)));
        }
        if let Some(results) = F::Unit::attempt(numbers) {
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
    point([x, y], Some(O::REPORT))
}

/// Writes the unit vector of `count` contiguous numbers to `out`. Returns their norm if it is
/// wanted.
///
/// # Safety
/// Both arrays must have `count` numbers, and may overlap only by being the same.
#[inline(always)]
pub unsafe fn vector<E: Summand>(x: *const E, out: *mut E, count: usize, wanted: Wanted) -> E {
    // SAFETY: each arm has its count of numbers.
    unsafe {
        if const { is_own_host::<E>() } {
            match count {
                2 => return retyped(shared_point::<E::Host, 2>(x.cast(), out.cast(), wanted)),
                3 => return retyped(shared_point::<E::Host, 3>(x.cast(), out.cast(), wanted)),
                4 => return retyped(shared_point::<E::Host, 4>(x.cast(), out.cast(), wanted)),
                _ => {}
            }
        }
        any_vector(x, out, count, wanted)
    }
}

/// # Safety
/// As for [`point_in_memory`].
#[inline(never)]
unsafe fn shared_point<F: Summand + Dispatch, const K: usize>(
    x: *const F,
    out: *mut F,
    wanted: Wanted,
) -> F {
    // SAFETY: the arguments are unchanged.
    unsafe { point_in_memory::<F, K>(x, out, wanted) }
}

/// # Safety
/// As for [`vector`], with `K` numbers.
#[inline(always)]
pub unsafe fn point_in_memory<F: Summand + Dispatch, const K: usize>(
    x: *const F,
    out: *mut F,
    wanted: Wanted,
) -> F {
    // The barrier keeps the loads apart. A wide one would stall on numbers that were just written.
    // SAFETY: both arrays have `K` numbers.
    unsafe {
        let numbers = core::array::from_fn(|index| {
            view::read(x.offset(crate::hw::offset_barrier(index as isize)))
        });
        let Some((units, norm)) = bracketed::<F, K>(numbers) else {
            let copy = numbers;
            return exact::point(&copy, out, wanted);
        };
        view::write(out.cast(), units);
        norm
    }
}

/// # Safety
/// As for [`vector`].
#[inline(never)]
unsafe fn any_vector<E: Summand>(x: *const E, out: *mut E, count: usize, wanted: Wanted) -> E {
    // SAFETY: there are `count` numbers and places. The norm is taken before any is overwritten.
    unsafe {
        let vector = Vector::new(Strided::new(x, 1), count);
        let Some(sum) = reduce::sum(vector).filter(|sum| !is_flushed(vector, sum.high)) else {
            return exact::vector(x, out, count, wanted);
        };
        let norm = wanted
            .map_or(E::from_encoding(Word::ZERO), |report| norm::of_sum(vector, Some(sum), report));
        divide_one(vector, sum, Destination { out, exact_sum: None });
        norm
    }
}

/// Whether flush-to-zero would change a result of the lanes, given the high part of the sum.
///
/// A binary32 sum then drops its subnormal numbers, which matters only if it is tiny. The quotients
/// of bfloat16 drop them too. Binary16's are normal once they are loaded, and in binary64 `reduce`
/// gives no sum where they matter.
#[inline(always)]
fn is_flushed<E: Summand>(vector: Vector<E>, sum: f64) -> bool {
    let is_subnormal = |number: E| -> bool {
        E::magnitude(number.encoding()).wrapping_sub(Word::ONE) < E::min_normal() - Word::ONE
    };
    E::BIAS == f32::BIAS
        && (!is_own_host::<E>() || sum.to_bits() < f64::power_of_two(FLUSHING_MATTERS_BELOW))
        && EnvironmentOf::<f32>::flushes_operands()
        && vector.iter().fold(false, |any, number| any | is_subnormal(number))
}

/// # Safety
/// The vector must be contiguous, and the rest as [`DivideRows`] needs it.
#[inline(always)]
unsafe fn divide_one<E: Summand>(vector: Vector<E>, sum: Sum<f64>, destination: Destination<E>) {
    // SAFETY: the matrix is the one vector, which has this sum, and the destination is unchanged.
    TileSums::of_one(sum, |sums| unsafe {
        f64::run::<DivideRows<E>>((&vector.as_matrix(), sums), destination, vector.count());
    });
}

/// Writes the unit vectors of a packed matrix to `out`, and their norms to `norms` unless it is
/// null.
///
/// # Safety
/// The matrix must be packed. `out` must have room for its numbers, and may overlap them only by
/// being the same. `norms` must be null, or have room for each vector's and overlap neither.
#[inline(never)]
pub unsafe fn matrix<E: Summand>(matrix: Matrix<E>, mut out: *mut E, mut norms: *mut E) {
    let (first, dimension, count) = (matrix.along().first, matrix.dimension(), matrix.count());
    // SAFETY: each job gets the caller's numbers and places, a tile at a time. A tile's norms are
    // taken before its numbers are overwritten.
    unsafe {
        if const { is_own_host::<E>() && HAS_SIMD } {
            let (first, target) = (first.cast(), (out.cast(), norms.cast()));
            match dimension {
                2 => return f64::run::<UnitPoints<E::Host, 2>>(first, target, count),
                3 => return f64::run::<UnitPoints<E::Host, 3>>(first, target, count),
                4 => return f64::run::<UnitPoints<E::Host, 4>>(first, target, count),
                _ => {}
            }
        }
        reduce::for_each_tile(matrix, |tile, sums| {
            let has_flushed = |sums: &TileSums| -> bool {
                EnvironmentOf::<f32>::flushes_operands()
                    && (0..tile.count())
                        .any(|index| is_flushed(tile.vector(index), sums.high(index)))
            };
            match sums.filter(|sums| !has_flushed(sums)) {
                Some(sums) => {
                    if !norms.is_null() {
                        norm::of_tile(tile, Some(sums), norms);
                    }
                    f64::run::<DivideRows<E>>(
                        (tile, sums),
                        Destination { out, exact_sum: None },
                        dimension,
                    );
                }
                None => one_by_one(tile.along().first, dimension, (out, norms), 0..tile.count()),
            }
            out = out.wrapping_add(tile.count() * dimension);
            if !norms.is_null() {
                norms = norms.add(tile.count());
            }
        });
    }
}

/// Takes some packed vectors, each by itself.
///
/// # Safety
/// The arrays must have these vectors, and be as [`matrix`] needs them.
#[inline(never)]
unsafe fn one_by_one<E: Summand>(
    first: *const E,
    dimension: usize,
    (out, norms): (*mut E, *mut E),
    vectors: core::ops::Range<usize>,
) {
    let wanted: Wanted = (!norms.is_null()).then_some(FlagOnly::REPORT);
    for index in vectors {
        // SAFETY: each array has this vector's places.
        unsafe {
            let norm = vector(
                first.wrapping_add(index * dimension),
                out.wrapping_add(index * dimension),
                dimension,
                wanted,
            );
            if !norms.is_null() {
                norms.add(index).write_unaligned(norm);
            }
        }
    }
}

/// Divides `count` contiguous numbers by the root of an exact sum, which holds their squares and
/// perhaps others of their format. So it gives one piece of a longer unit vector.
///
/// # Safety
/// As for [`vector`].
#[inline(never)]
pub unsafe fn piece<E: Summand>(exact_sum: &SquareSum, x: *const E, out: *mut E, count: usize) {
    // SAFETY: there are `count` numbers and places, and the job gets no empty vector.
    unsafe {
        let vector = Vector::new(Strided::new(x, 1), count);
        // This sum has dropped nothing, so it counts as large.
        let Some(([high, low], exponent)) = exact_sum
            .truncated::<f64, u64>()
            .ok()
            .filter(|_| HAS_SIMD && count > 0 && !is_flushed(vector, f64::MAX))
            .map(|sum| sum.parts())
        else {
            return exact::piece(vector, out, Some(exact_sum));
        };
        let shift = f64::from_bits(f64::exponent_field(exponent));
        // A narrower format's sum is not scaled.
        let sum = if is_binary64::<E>() {
            Sum { high, low, shift }
        } else {
            Sum {
                high: f64::from_bits(high.to_bits().wrapping_add(shift.to_bits().wrapping_mul(2))),
                low: 0.0,
                shift: 0.0,
            }
        };
        divide_one(vector, sum, Destination { out, exact_sum: Some(exact_sum) });
    }
}
