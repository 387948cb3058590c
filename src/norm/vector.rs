//! The routes of one vector.

use crate::dispatch::{Baseline, Dispatch, EnvironmentOf, FmaIsa, HAS_LANES, Isa, TailJob};
use crate::exact::{self, Exactly, NonFinite, Rounded, SquareSum, Status, TruncatedSum};
use crate::hw::{Environment, Lanes, Simd, Summing};
use crate::kernel::pair::window;
use crate::kernel::sum::root::{self, Roots};
use crate::kernel::sum::squares::{BoundedSum, State};
use crate::num::{Float, Word, is_16_bit, is_binary64};
use crate::overflow::{OnOverflow, Report};
use crate::reduce::{self, IntegerSums, NativeWord, Summand, retyped};
use crate::steps::{self, Step};
use crate::view::{Strided, Vector};
use core::cmp::Ordering;
use core::marker::PhantomData;

/// The norm of one vector.
#[cfg_attr(optimised, inline(always))]
pub fn vector<E: Summand, O: OnOverflow>(vector: Vector<E>) -> E {
    let (numbers, count) = (vector.numbers(), vector.count());
    // SAFETY: these are the vector's.
    unsafe {
        if const { is_16_bit::<E>() } {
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
#[cfg_attr(optimised, inline(always))]
unsafe fn from_short<E: Summand>(numbers: Strided<E>, report: Report, count: usize) -> E {
    // SAFETY: the arguments are a vector's, and each job gets its kind.
    unsafe {
        if HAS_LANES && numbers.stride == 1 {
            E::Native::run::<Short<E, true>>(numbers, report, count)
        } else if HAS_LANES && numbers.stride == -1 {
            core::hint::cold_path();
            let forwards = Vector::new(numbers, count).forwards().numbers();
            E::Native::run::<Short<E, true>>(forwards, report, count)
        } else {
            E::Native::run::<Short<E, false>>(numbers, report, count)
        }
    }
}

/// # Safety
/// The numbers and the count must be those of a [`Vector`], and the format binary32 or binary64.
#[inline(never)]
unsafe fn few<E: Summand, O: OnOverflow>(numbers: Strided<E>, count: usize) -> E {
    // SAFETY: the arguments are a vector's.
    let vector = unsafe { Vector::new(numbers, count) };
    let number = |index: usize| -> E::Native {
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
    if const { HAS_LANES && is_binary64::<E>() }
        && !window::contains(four.map(steps::encoded), true, window::size::<E::Native>())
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
/// through memory. `IS_CONTIGUOUS` must say whether the stride is 1, if there are lanes.
struct Short<E, const IS_CONTIGUOUS: bool>(PhantomData<E>);

impl<E: Summand, const IS_CONTIGUOUS: bool> TailJob<E::Native> for Short<E, IS_CONTIGUOUS> {
    type Source = Strided<E>;
    type Target = Report;
    type Output = E;

    /// Adding up the lanes of a wider register pays only from this count on, and never beside the
    /// time that gathering takes.
    const AVX512_FROM: usize = if IS_CONTIGUOUS { 64 } else { usize::MAX };

    /// On x86 a first call passes through this one's caller, whose frame must not hold a buffer.
    #[cfg_attr(cpu = "x86", inline(never))]
    #[cfg_attr(not(cpu = "x86"), inline(always))]
    unsafe fn scalar<S: Step<E::Native>>(numbers: Strided<E>, report: Report, count: usize) -> E {
        // SAFETY: the arguments are a vector's.
        unsafe {
            if HAS_LANES {
                Self::in_lanes::<Baseline>(numbers, report, count)
            } else {
                exact(Vector::new(numbers, count), report)
            }
        }
    }

    #[cfg_attr(optimised, inline(always))]
    unsafe fn simd<I: Isa<E::Native> + FmaIsa>(
        numbers: Strided<E>,
        report: Report,
        count: usize,
    ) -> E {
        // SAFETY: the arguments are unchanged.
        unsafe { Self::in_lanes::<I::Binary64>(numbers, report, count) }
    }
}

impl<E: Summand, const IS_CONTIGUOUS: bool> Short<E, IS_CONTIGUOUS> {
    #[cfg_attr(optimised, inline(always))]
    unsafe fn in_lanes<V: Summing>(numbers: Strided<E>, report: Report, count: usize) -> E {
        // SAFETY: the arguments are a vector's, and its stride is 1 just if the job says so. Told
        // that, the compiler drops the code for the other kind.
        unsafe {
            core::hint::assert_unchecked((numbers.stride == 1) == IS_CONTIGUOUS);
            if let Some(sum) = reduce::short_sum::<E, V>(Vector::new(numbers, count))
                && let Some(norm) = root::of_one::<E, V::Root>(sum)
            {
                return E::from_encoding(norm);
            }
            long(numbers, report, count)
        }
    }
}

/// # Safety
/// The numbers and the count must be those of a [`Vector`].
#[inline(never)]
unsafe fn long<E: Summand>(numbers: Strided<E>, report: Report, count: usize) -> E {
    // SAFETY: the arguments are a vector's.
    let vector = unsafe { Vector::new(numbers, count) };
    of_sum(vector, &reduce::sum(vector), report)
}

/// The norm of a vector whose sum has been taken.
#[inline(never)]
pub fn of_sum<E: Summand>(vector: Vector<E>, sum: &BoundedSum<f64>, report: Report) -> E {
    match sum.state::<E>() {
        State::Unknown => exact(vector, report),
        State::Settled(norm) => E::from_encoding(norm),
        State::Positive => {
            if const { HAS_LANES && !is_16_bit::<E>() }
                && let Some(norm) = root::of_one::<E, <Baseline as Summing>::Root>(*sum)
            {
                return E::from_encoding(norm);
            }
            of_positive_sum(vector, *sum, report)
        }
    }
}

/// Takes any root, as a tile does.
#[inline(always)]
fn of_positive_sum<E: Summand>(vector: Vector<E>, sum: BoundedSum<f64>, report: Report) -> E {
    if const { HAS_LANES } {
        let [high, low, shift] = [sum.high, sum.low, sum.shift].map(Baseline::splat);
        let sum = BoundedSum { high, low, shift };
        let roots = Roots::new::<E>(sum, Roots::first_stage::<E>(sum));
        let (encodings, decided) = roots.with_edges::<E>(sum);
        if decided.is_full() {
            if roots.overflow::<E>(sum).any() {
                report.overflow();
            }
            return E::from_encoding(Word::from_u128(encodings.lane(0).to_bits().into()));
        }
    }
    exact(vector, report)
}

/// The norm in integers.
#[inline(never)]
pub fn exact<E: Summand>(vector: Vector<E>, report: Report) -> E {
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
    sum: Result<TruncatedSum<NativeWord<E>>, NonFinite>,
    exactly: impl Exactly<NativeWord<E>>,
    report: Report,
) -> E {
    let (rounding, tininess) =
        (EnvironmentOf::<E::Native>::rounding, EnvironmentOf::<E::Native>::TININESS);
    deliver(exact::norm::<E, _>(sum, exactly, rounding, tininess), report)
}

/// Signals the exception of a result that was rounded in integers.
#[inline(always)]
pub fn deliver<E: Summand>(result: Rounded<E::Word>, report: Report) -> E {
    // Under flush-to-zero Arm raises underflow without inexact. That matters here, where normal
    // numbers can have a tiny root in a narrower format.
    if result.status == Status::Underflow {
        EnvironmentOf::<E::Native>::raise(Status::Inexact);
    }
    E::from_encoding(steps::deliver::<_, EnvironmentOf<E::Native>>(result, report))
}
