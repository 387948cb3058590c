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
//!          the ends of its error bound, rounded in integers, which is right at any size
//!     4. the truncated sum, and very near a boundary the exact one    `exact`
//!
//! a matrix                                                            `matrix`
//!     1. vectors of 1 or 2:    the job for pairs, which ends in the scalar steps
//!        packed ones of 3 or 4, and columns of 3:  the job for points, likewise   `points`
//!     2. a tile:               its sums, and in each lane             `tiles`
//!          a bracket, which in a narrower format covers subnormal norms and overflow
//!          a sum that is zero, infinite or a NaN is its own norm
//!     3. a vector that those leave undecided, or that has no tile: as one vector
//! ```
//!
//! The sums come from `reduce`, and the brackets are in `kernel::sum_root`. In 16 bits a matrix
//! starts at 2, and one vector at 3, with no bracket. A CPU without SIMD has only the scalar steps
//! and 4.

mod points;

use crate::dispatch::{Dispatch, EnvironmentOf, FmaIsa, HAS_SIMD, Isa, Job};
use crate::exact::{self, Exactly, NonFinite, Rounded, SquareSum, Status, TruncatedSum};
use crate::hw::{Environment, Mask, Rooting, Summing, offset_barrier};
use crate::kernel::squares::{Sum, extra_bits, good_bits, is_binary64};
use crate::kernel::sum_root::{self, Roots};
use crate::kernel::window;
use crate::map::{self, Packed, Separate, StridedMut};
use crate::num::{Float, Format, Word};
use crate::overflow::{FlagOnly, OnOverflow, Report};
use crate::reduce::{self, HostWord, IntegerSums, Summand, TileSums, is_own_host, retyped};
use crate::steps::{self, Step};
use crate::view::{Matrix, Strided, Vector};
use core::cmp::Ordering;
use core::marker::PhantomData;
use core::mem::MaybeUninit;
use points::Points;

/// The norm of one vector.
#[cfg_attr(hypot_optimised, inline(always))]
pub fn vector<E: Summand, O: OnOverflow>(vector: Vector<E>) -> E {
    let (numbers, count) = (vector.numbers(), vector.count());
    // SAFETY: each of these gets the vector's numbers and count.
    unsafe {
        if const { !is_own_host::<E>() } {
            long(numbers, O::REPORT, count)
        } else if count <= 4 {
            few::<E, O>(numbers, count)
        } else {
            from_short(numbers, O::REPORT, count)
        }
    }
}

/// The routes from [`Short`] on.
///
/// # Safety
/// The numbers and the count must be those of a [`Vector`].
#[cfg_attr(hypot_optimised, inline(always))]
unsafe fn from_short<E: Summand>(numbers: Strided<E>, report: Report, count: usize) -> E {
    // SAFETY: the arguments are a vector's, and the job for contiguous numbers gets those only.
    unsafe {
        if HAS_SIMD && numbers.stride == 1 {
            E::Host::run::<Short<E, true>>(numbers, report, count)
        } else if HAS_SIMD && numbers.stride == -1 {
            core::hint::cold_path();
            let forwards = Vector::new(numbers, count).forwards().numbers();
            E::Host::run::<Short<E, true>>(forwards, report, count)
        } else {
            E::Host::run::<Short<E, false>>(numbers, report, count)
        }
    }
}

/// # Safety
/// The numbers and the count must be those of a [`Vector`], and the format binary32 or binary64.
#[inline(never)]
unsafe fn few<E: Summand, O: OnOverflow>(numbers: Strided<E>, count: usize) -> E {
    // SAFETY: the arguments are a vector's.
    let vector = unsafe { Vector::new(numbers, count) };
    let number = |index: usize| -> E::Host {
        vector.get(index).map_or(Float::from_bits(Word::ZERO), retyped)
    };
    if count <= 2 {
        return retyped(of_array::<_, O, 2>([0, 1].map(number)));
    }
    if count == 3 {
        return retyped(of_array::<_, O, 3>([0, 1, 2].map(number)));
    }
    // The scalar steps cannot scale four numbers of which one is far below the rest.
    let four = [0, 1, 2, 3].map(number);
    if const { HAS_SIMD && is_binary64::<E>() }
        && !window::contains(four.map(steps::in_integers), true, window::size::<E::Host>())
    {
        core::hint::cold_path();
        // SAFETY: the arguments are a vector's.
        return unsafe { from_short::<E>(numbers, O::REPORT, count) };
    }
    retyped(of_array::<_, O, 4>(four))
}

/// The norm of two to four numbers, by the scalar steps.
#[inline(always)]
pub fn of_array<F: Dispatch, O: OnOverflow, const K: usize>(numbers: [F; K]) -> F {
    if const { K == 2 } {
        F::Call::hypot::<O>(numbers[0], numbers[1])
    } else {
        F::Call::point::<O, K>(numbers)
    }
}

/// The job for a short vector. It calls [`long`] last, so that it keeps nothing across that call.
/// It is compiled apart for contiguous numbers, which then need no stack frame.
///
/// # Safety
/// The source and the count must be those of a [`Vector`], which as one value would be passed
/// through memory. `IS_CONTIGUOUS` must say whether the stride is 1, if there is SIMD.
struct Short<E, const IS_CONTIGUOUS: bool>(PhantomData<E>);

impl<E: Summand, const IS_CONTIGUOUS: bool> Job<E::Host> for Short<E, IS_CONTIGUOUS> {
    type Source = Strided<E>;
    type Target = Report;
    type Output = E;

    /// Adding up the lanes of a wider register pays only from this count on.
    const AVX512_FROM: usize = 64;
    const IS_TAIL_CALLED: bool = true;

    #[inline(always)]
    unsafe fn scalar<S: Step<E::Host>>(numbers: Strided<E>, report: Report, count: usize) -> E {
        // SAFETY: the arguments are a vector's.
        exact(unsafe { Vector::new(numbers, count) }, report)
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn simd<I: Isa<E::Host> + FmaIsa>(
        numbers: Strided<E>,
        report: Report,
        count: usize,
    ) -> E {
        // SAFETY: the arguments are a vector's, and its stride is 1 just if the job says so. Told
        // that, the compiler drops the code for the other kind.
        unsafe {
            core::hint::assert_unchecked((numbers.stride == 1) == IS_CONTIGUOUS);
            let Some(sum) = reduce::short_sum::<E, I::Sum>(Vector::new(numbers, count)) else {
                return long(numbers, report, count);
            };
            match sum_root::of_one::<E, I::Root>(sum) {
                Some(norm) => E::from_encoding(norm),
                None => undecided(numbers, report, count, sum.high, sum.low, sum.shift),
            }
        }
    }
}

/// Goes on from a short sum whose bracket has not decided. Its parts stay in registers.
///
/// # Safety
/// The numbers and the count must be those of a [`Vector`].
#[inline(never)]
unsafe fn undecided<E: Summand>(
    numbers: Strided<E>,
    report: Report,
    count: usize,
    high: f64,
    low: f64,
    shift: f64,
) -> E {
    // SAFETY: the arguments are a vector's.
    unsafe {
        if high.to_bits() >= f64::infinity() {
            return long(numbers, report, count);
        }
        of_finite_sum(Vector::new(numbers, count), Sum { high, low, shift }, report)
    }
}

/// The work of [`Short`], with the sum in the register `V` and its root in `R`.
#[cfg_attr(hypot_optimised, inline(always))]
fn short<E: Summand, V: Summing, R: Rooting>(vector: Vector<E>) -> Option<E> {
    let sum = reduce::short_sum::<E, V>(vector)?;
    Some(E::from_encoding(sum_root::of_one::<E, R>(sum)?))
}

/// # Safety
/// The numbers and the count must be those of a [`Vector`].
#[inline(never)]
unsafe fn long<E: Summand>(numbers: Strided<E>, report: Report, count: usize) -> E {
    // SAFETY: the arguments are a vector's.
    let vector = unsafe { Vector::new(numbers, count) };
    of_sum(vector, reduce::sum(vector), report)
}

/// The norm of a vector whose sum has been taken.
#[inline(never)]
pub fn of_sum<E: Summand>(vector: Vector<E>, sum: Option<Sum<f64>>, report: Report) -> E {
    let Some(sum) = sum else {
        return exact(vector, report);
    };
    // A sum that is zero, infinite or a NaN is the norm, once its encoding is narrowed.
    if !(1..f64::infinity()).contains(&sum.high.to_bits()) {
        let own_norm = Word::from_u128((sum.high.to_bits() >> extra_bits::<E>()).into());
        return E::from_encoding(E::magnitude(own_norm));
    }
    if const { is_own_host::<E>() }
        // SAFETY: this job needs nothing of its arguments.
        && let Some(norm) = unsafe { E::Host::run::<Bracket<E>>(&sum, (), 0) }
    {
        return norm;
    }
    of_finite_sum(vector, sum, report)
}

#[inline(never)]
fn of_finite_sum<E: Summand>(vector: Vector<E>, sum: Sum<f64>, report: Report) -> E {
    match in_integers::<E>(sum) {
        Some(norm) => deliver(norm, report),
        None => exact(vector, report),
    }
}

/// The bracket of one sum. It is a job because it needs FMA.
struct Bracket<'a, E>(PhantomData<&'a E>);

impl<'a, E: Summand> Job<E::Host> for Bracket<'a, E> {
    type Source = &'a Sum<f64>;
    type Target = ();
    type Output = Option<E>;

    const AVX512_FROM: usize = usize::MAX;

    #[inline(always)]
    unsafe fn scalar<S: Step<E::Host>>(_: &Sum<f64>, (): (), _: usize) -> Option<E> {
        None
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn simd<I: Isa<E::Host> + FmaIsa>(sum: &Sum<f64>, (): (), _: usize) -> Option<E> {
        Some(E::from_encoding(sum_root::of_one::<E, I::Root>(*sum)?))
    }
}

/// The root of a sum that is positive and finite, unless its error could change that.
#[inline(always)]
pub fn in_integers<E: Summand>(sum: Sum<f64>) -> Option<Rounded<E::Word>> {
    exact::bounded_root::<E>(
        [sum.high, sum.low],
        2 * (sum.shift.to_bits() as i64 >> f64::FRACTION_BITS) as i32,
        good_bits::<E>(),
        EnvironmentOf::<E::Host>::rounding(),
        EnvironmentOf::<E::Host>::TININESS,
    )
}

/// The norm in integers.
#[inline(never)]
fn exact<E: Summand>(vector: Vector<E>, report: Report) -> E {
    let mut sums = IntegerSums::<E, E::Widest>::new(vector, None);
    of_truncated(sums.truncated(), sums.exactly(), report)
}

/// The root of an exact sum, which may hold the squares of a wider format.
#[inline(never)]
pub fn of_exact_sum<E: Summand>(sum: &SquareSum, report: Report) -> E {
    // Its leading bits always decide.
    of_truncated(sum.truncated::<E, _>(), |_, _, _| Ordering::Equal, report)
}

#[inline(always)]
fn of_truncated<E: Summand>(
    sum: Result<TruncatedSum<HostWord<E>>, NonFinite>,
    exactly: impl Exactly<HostWord<E>>,
    report: Report,
) -> E {
    let (rounding, tininess) =
        (EnvironmentOf::<E::Host>::rounding, EnvironmentOf::<E::Host>::TININESS);
    deliver(exact::norm::<E, _>(sum, exactly, rounding, tininess), report)
}

/// Signals the exception of a result that was rounded in integers.
#[inline(always)]
pub fn deliver<E: Summand>(Rounded { bits, status }: Rounded<E::Word>, report: Report) -> E {
    if status == Status::Overflow {
        report.overflow();
    }
    // Under flush-to-zero Arm raises underflow without inexact. That matters here, where normal
    // numbers can have a tiny quotient, or a tiny root in a narrower format.
    if status == Status::Underflow {
        EnvironmentOf::<E::Host>::raise(Status::Inexact);
    }
    EnvironmentOf::<E::Host>::raise(status);
    E::from_encoding(bits)
}

/// `out[i] = hypot_3d(x[i], y[i], z[i])`
///
/// # Safety
/// As for [`map::pairs()`].
#[cfg_attr(hypot_optimised, inline(always))]
pub unsafe fn triples<F: Summand + Dispatch>(arrays: [*const F; 3], out: *mut F, count: usize) {
    // SAFETY: the arrays are as the job needs them.
    unsafe { F::run::<Points<_, 3>>(Separate(arrays), out, count) }
}

/// The norms of a matrix's vectors.
///
/// # Safety
/// `out` must have room for a norm of each vector. It may overlap the numbers only if both start at
/// the same address and the matrix is packed.
#[cfg_attr(hypot_optimised, inline(always))]
pub unsafe fn matrix<E: Summand>(matrix: Matrix<E>, out: *mut E) {
    if const { !is_own_host::<E>() } {
        // SAFETY: the arguments are unchanged.
        return unsafe { tiles(matrix, out) };
    }
    let (count, places, zero) = (matrix.count(), out.cast(), E::Host::from_bits(Word::ZERO));
    let [x, y, z] = [0, 1, 2].map(|position| {
        let numbers = matrix.across(position);
        Strided::new(numbers.first.cast::<E::Host>(), numbers.stride)
    });
    // SAFETY: each job gets the caller's numbers and places, whose type is the host's. If those
    // overlap, each result overwrites only vectors that have been read.
    unsafe {
        match matrix.dimension() {
            2 if matrix.is_packed() => map::packed_pairs(x.first, places, count),
            3 if matrix.is_packed() => E::Host::run::<Points<_, 3>>(Packed(x.first), places, count),
            4 if matrix.is_packed() => E::Host::run::<Points<_, 4>>(Packed(x.first), places, count),
            3 if HAS_SIMD && x.stride == 1 => triples([x.first, y.first, z.first], places, count),
            dimension @ (1 | 2) => {
                let y = if dimension == 2 { y } else { Strided::new(&zero, 0) };
                // Told that the stride is 1, the compiler would make a second copy of the job.
                map::strided_pairs([x, y], StridedMut::new(places, offset_barrier(1)), count);
            }
            _ => tiles(matrix, out),
        }
    }
}

/// # Safety
/// As for [`matrix`].
#[inline(never)]
unsafe fn tiles<E: Summand>(matrix: Matrix<E>, mut out: *mut E) {
    // SAFETY: `out` has room for each tile in turn. If it overlaps the matrix, a norm overwrites
    // only a number of its own vector or of one before it, which is not read again.
    reduce::for_each_tile(matrix, |tile, sums| unsafe {
        of_tile(tile, sums, out);
        out = out.add(tile.count());
    });
}

/// The norms of a tile, with the sums that `reduce` has given for it.
///
/// # Safety
/// As for [`matrix`].
#[inline(always)]
pub unsafe fn of_tile<E: Summand>(tile: &Matrix<E>, sums: Option<&TileSums>, out: *mut E) {
    // SAFETY: the sums are the tile's, and `out` is unchanged.
    unsafe {
        match sums {
            Some(sums) => f64::run::<TileRoots<E>>((tile, sums), out, tile.count()),
            None => one_by_one(tile, out),
        }
    }
}

/// The norm of one vector of a tile. It is out of line, so that its callers keep their registers.
#[inline(never)]
fn in_tile<E: Summand>(tile: &Matrix<E>, index: usize) -> E {
    vector::<E, FlagOnly>(tile.vector(index))
}

/// # Safety
/// As for [`matrix`].
#[inline(always)]
unsafe fn one_by_one<E: Summand>(tile: &Matrix<E>, out: *mut E) {
    for index in 0..tile.count() {
        let norm = in_tile(tile, index);
        // SAFETY: `out` has room for this vector's norm.
        unsafe { out.add(index).write_unaligned(norm) };
    }
}

/// The job that takes the roots of a tile's sums.
///
/// # Safety
/// The sums must be the tile's, and the target as [`matrix`] needs it.
struct TileRoots<'a, E>(PhantomData<&'a E>);

impl<'a, E: Summand> Job<f64> for TileRoots<'a, E> {
    type Source = (&'a Matrix<E>, &'a TileSums);
    type Target = *mut E;
    type Output = ();

    const AVX512_FROM: usize = 32;

    #[inline(always)]
    unsafe fn scalar<S: Step<f64>>((tile, _): Self::Source, out: *mut E, _: usize) {
        // SAFETY: the target is unchanged.
        unsafe { one_by_one(tile, out) }
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn simd<I: Isa<f64> + FmaIsa>((tile, sums): Self::Source, out: *mut E, _: usize) {
        // SAFETY: the arguments are unchanged.
        unsafe { tile_roots::<E, I::Sum>(tile, sums, out) }
    }
}

/// Writes the norms of one register's vectors, given the encodings of those that are decided.
///
/// # Safety
/// As for [`TileRoots`].
#[cfg_attr(hypot_optimised, inline(always))]
unsafe fn lane_by_lane<E: Summand, V: Summing>(
    tile: &Matrix<E>,
    first: usize,
    (encodings, decided): (V, Mask<V>),
    out: *mut E,
) {
    for lane in 0..tile.count().saturating_sub(first).min(V::LANES) {
        let norm = match decided.lanes().lane(lane).to_bits() {
            0 => in_tile(tile, first + lane),
            _ => E::from_encoding(Word::from_u128(encodings.lane(lane).to_bits().into())),
        };
        // SAFETY: `out` has room for this vector's norm.
        unsafe { out.add(first + lane).write_unaligned(norm) };
    }
}

/// # Safety
/// As for [`TileRoots`].
#[cfg_attr(hypot_optimised, inline(always))]
unsafe fn tile_roots<E: Summand, V: Summing>(tile: &Matrix<E>, sums: &TileSums, out: *mut E) {
    /// Square roots start this many registers ahead. A bracket that waited for its own would fill
    /// the CPU's scheduler, and short vectors would take half as long again.
    const AHEAD: usize = 4;
    let (count, registers) = (tile.count(), tile.count().div_ceil(V::LANES));
    let mut started = [MaybeUninit::<[V; 3]>::uninit(); AHEAD];
    // SAFETY: each register starts at a multiple of `LANES` before the last vector, and is started
    // before it is finished. Only the places of vectors are written, in rising order.
    unsafe {
        for (register, place) in started.iter_mut().enumerate().take(registers) {
            place.write(Roots::start::<E>(sums.get::<E, V>(register * V::LANES)));
        }
        for register in 0..registers {
            let (first, place) = (register * V::LANES, &mut started[register % AHEAD]);
            let sum = sums.get::<E, V>(first);
            let started = place.assume_init();
            let roots = Roots::new::<E>(sum, started);
            if register + AHEAD < registers {
                place.write(Roots::start::<E>(sums.get::<E, V>(first + AHEAD * V::LANES)));
            }
            let (mut encodings, mut decided) = (roots.encodings, roots.are_normal::<E>());
            // In a narrower format a sum of zero has its root already, and sparse data has many.
            if !is_binary64::<E>() {
                decided = decided.or(sum.high.cmp_eq(V::constant(0.0)));
            }
            let is_whole = first + V::LANES <= count;
            if !(is_whole && decided.is_full()) {
                core::hint::cold_path();
                (encodings, decided) = roots.with_edges::<E>(sum);
                if !(is_whole && decided.is_full()) {
                    lane_by_lane(tile, first, (encodings, decided), out);
                    continue;
                }
            }
            encodings.store_words(out.add(first).cast::<E::Word>());
        }
    }
}
