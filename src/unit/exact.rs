//! The exact path of a unit vector, and its special cases.

use super::Wanted;
use crate::dispatch::{EnvironmentOf, HAS_SIMD};
use crate::exact::{Divisor, SquareSum, Status};
use crate::hw::Environment;
use crate::kernel::tiers::least_quiet_nan;
use crate::norm;
use crate::num::{Format, Word};
use crate::overflow::{FlagOnly, OnOverflow};
use crate::reduce::{self, Summand};
use crate::view::{Strided, Vector};

/// Writes the unit vector, and returns the norm if it is wanted.
///
/// # Safety
/// As for [`divide_all`].
#[inline(always)]
pub unsafe fn vector<E: Summand>(vector: Vector<E>, out: *mut E, wanted: Wanted) -> E {
    // SAFETY: `out` is unchanged.
    unsafe {
        // A sum for the format alone takes less of a microcontroller's stack and time.
        if !HAS_SIMD {
            return reduce::with_own_sum(vector, |sum| with_sum(sum, vector, out, wanted));
        }
        let mut sum = SquareSum::ZERO;
        reduce::add_squares(&mut sum, vector);
        with_sum(&sum, vector, out, wanted)
    }
}

/// # Safety
/// As for [`divide_all`].
#[inline(always)]
unsafe fn with_sum<E: Summand>(
    sum: &SquareSum<impl Format>,
    vector: Vector<E>,
    out: *mut E,
    wanted: Wanted,
) -> E {
    // SAFETY: `out` is unchanged.
    unsafe { divide_all(sum, vector, out) };
    wanted.map_or(E::from_encoding(Word::ZERO), |report| {
        norm::of_exact_sum(sum, report)
    })
}

/// Divides each number by the sum's root.
///
/// # Safety
/// They must be contiguous. `out` must have room for them, and may overlap them only by being the
/// same.
#[inline(never)]
pub unsafe fn divide_all<E: Summand, L: Format>(
    sum: &SquareSum<L>,
    vector: Vector<E>,
    out: *mut E,
) {
    // SAFETY: `out` has a place for each number, which is read first.
    unsafe {
        let Some(divisor) = Divisor::new(sum) else {
            return without_divisor(vector, out, sum.is_finite(), sum.makes_division_invalid());
        };
        for (index, number) in vector.iter().enumerate() {
            out.add(index).write_unaligned(quotient(&divisor, number));
        }
    }
}

/// Copies a vector of zeros, or writes NaNs for one that is not finite.
///
/// # Safety
/// As for [`divide_all`].
#[inline(never)]
pub unsafe fn without_divisor<E: Summand>(
    vector: Vector<E>,
    out: *mut E,
    is_finite: bool,
    is_invalid: bool,
) {
    if is_invalid {
        EnvironmentOf::<E::Host>::raise(Status::Invalid);
    }
    let (kept, nan) = if is_finite {
        (E::sign_bit(), Word::ZERO)
    } else {
        (Word::ZERO, least_quiet_nan::<E>())
    };
    let numbers = vector.numbers().first;
    for index in 0..vector.count() {
        // SAFETY: the numbers are contiguous, and `out` has a place for each.
        unsafe {
            let bits = numbers.add(index).read_unaligned().encoding();
            out.add(index)
                .write_unaligned(E::from_encoding(bits & kept | nan));
        }
    }
}

#[inline(always)]
pub fn quotient<E: Summand>(divisor: &Divisor, number: E) -> E {
    let (rounding, tininess) = (
        EnvironmentOf::<E::Host>::rounding(),
        EnvironmentOf::<E::Host>::TININESS,
    );
    norm::deliver(
        divisor.quotient::<E>(number.encoding(), rounding, tininess),
        FlagOnly::REPORT,
    )
}

/// The exact sum of a vector, which is taken when an undecided number first needs it.
pub struct LazySum<'a, E> {
    vector: Vector<E>,
    given: Option<&'a SquareSum>,
    taken: Option<SquareSum>,
}

impl<'a, E: Summand> LazySum<'a, E> {
    #[inline(always)]
    pub fn new(vector: Vector<E>, given: Option<&'a SquareSum>) -> Self {
        Self {
            vector,
            given,
            taken: None,
        }
    }

    /// Goes on to another vector of the same length.
    ///
    /// # Safety
    /// It must be contiguous, and keep its numbers until its sum is taken.
    #[inline(always)]
    pub unsafe fn move_to(&mut self, first: *const E) {
        // SAFETY: the numbers are as many as the last vector's.
        self.vector = unsafe { Vector::new(Strided::new(first, 1), self.vector.count()) };
        self.taken = None;
    }

    #[inline(never)]
    pub fn get(&mut self) -> &SquareSum {
        match (self.given, &mut self.taken) {
            (Some(sum), _) => sum,
            (None, Some(sum)) => sum,
            (None, taken) => {
                let sum = taken.insert(SquareSum::ZERO);
                reduce::add_squares(sum, self.vector);
                sum
            }
        }
    }
}
