//! The exact path of a unit vector, and its special cases.

use super::Wanted;
use crate::dispatch::EnvironmentOf;
use crate::exact::{Divisor, NonFinite, Rounded, SquareSum, Status, Widest};
use crate::hw::Environment;
use crate::kernel::tiers::least_quiet_nan;
use crate::norm;
use crate::num::Word;
use crate::reduce::{HostWord, IntegerSums, Summand};
use crate::view::{self, Strided, Vector};

/// Writes the unit vector, and returns the norm if it is wanted.
///
/// # Safety
/// The arrays must have `count` numbers, and may overlap only by being the same.
#[inline(never)]
pub unsafe fn vector<E: Summand>(x: *const E, out: *mut E, count: usize, wanted: Wanted) -> E {
    // SAFETY: the numbers are contiguous, and `out` is unchanged.
    unsafe {
        let vector = Vector::new(Strided::new(x, 1), count);
        divide(vector, out, &mut IntegerSums::<E, E::Widest>::new(vector, None), wanted)
    }
}

/// The same for two to four numbers. They are aligned and never overwritten, so this needs less
/// code, and no dry run.
///
/// # Safety
/// `out` must have room for them, and must not overlap them.
#[inline(never)]
pub unsafe fn point<E: Summand>(numbers: &[E], out: *mut E, wanted: Wanted) -> E {
    // SAFETY: the slice is a vector, and the hint follows from the conditions. With a tighter
    // bound, the compiler would unroll the loops.
    unsafe {
        core::hint::assert_unchecked(numbers.as_ptr() != out && (2..64).contains(&numbers.len()));
        let vector = Vector::new(Strided::new(numbers.as_ptr(), 1), numbers.len());
        divide(vector, out, &mut IntegerSums::<E, E::Widest>::new(vector, None), wanted)
    }
}

/// Divides a piece of a longer vector, given the exact sum of the whole. With no sum it is a vector.
///
/// # Safety
/// As for [`divide`].
#[inline(never)]
pub unsafe fn piece<E: Summand>(piece: Vector<E>, out: *mut E, exact_sum: Option<&SquareSum>) {
    // SAFETY: the arguments are unchanged.
    unsafe {
        match exact_sum {
            None => vector(piece.numbers().first, out, piece.count(), None),
            Some(_) => divide(piece, out, &mut IntegerSums::new(piece, exact_sum), None),
        }
    };
}

/// # Safety
/// The numbers must be contiguous. `out` must have room for them, and may overlap them only by
/// being the same.
#[inline(always)]
unsafe fn divide<E: Summand>(
    vector: Vector<E>,
    out: *mut E,
    sum: &mut IntegerSums<E, impl Widest>,
    wanted: Wanted,
) -> E {
    let truncated = match sum.truncated() {
        Ok(truncated) => truncated,
        Err(special) => {
            let (is_finite, is_invalid) =
                (special == NonFinite::NONE, special.makes_division_invalid());
            // SAFETY: `out` is unchanged.
            unsafe { without_divisor(vector, out, is_finite, is_invalid) };
            return E::from_encoding(special.norm::<E>().bits);
        }
    };
    let root = truncated.root();
    let rounding = EnvironmentOf::<E::Host>::rounding();
    // Once is enough for the norm and for all the quotients.
    EnvironmentOf::<E::Host>::raise(Status::Inexact);
    let mut norm = Word::ZERO;
    if let Some(report) = wanted {
        let unrounded = truncated.norm::<E>(root, sum.exactly());
        let rounded = unrounded.round::<E>(rounding, EnvironmentOf::<E::Host>::TININESS);
        if matches!(rounded.status, Status::Underflow | Status::Overflow) {
            norm::deliver::<E>(rounded, report);
        }
        norm = rounded.bits;
    }
    let divisor = Divisor::new::<E>(truncated, root);
    let (kept, increments) = (divisor, rounding.increments());
    let encodings = vector.iter().map(E::encoding);
    // In place, a dry run has the exact sum taken if it is needed, before any number is lost.
    if vector.numbers().first == out && !divisor.sum.is_exact() {
        for bits in encodings.clone() {
            if divisor.may_be_near::<E>(bits) {
                any_quotient(&kept, bits, sum);
            }
        }
    }
    for (index, bits) in encodings.enumerate() {
        let quotient = quotient(&divisor, &kept, bits, increments, sum);
        // SAFETY: `out` has a place for each number, which has been read.
        unsafe { view::write(out.add(index).cast(), quotient) };
    }
    E::from_encoding(norm)
}

/// Copies a vector of zeros, or writes NaNs for one that is not finite.
///
/// # Safety
/// As for [`divide`].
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
    let (kept, nan) =
        if is_finite { (E::sign_bit(), Word::ZERO) } else { (Word::ZERO, least_quiet_nan::<E>()) };
    let numbers = vector.numbers().first;
    for index in 0..vector.count() {
        // SAFETY: the numbers are contiguous, and `out` has a place for each.
        unsafe {
            let bits = view::read(numbers.add(index)).encoding();
            view::write(out.add(index), E::from_encoding(bits & kept | nan));
        }
    }
}

/// The caller raises inexact. `kept` is the divisor too: only the cold path takes its address, so
/// the first can stay in registers.
#[inline(always)]
pub fn quotient<E: Summand>(
    divisor: &Divisor<HostWord<E>>,
    kept: &Divisor<HostWord<E>>,
    bits: E::Word,
    increments: [u8; 2],
    sum: &mut IntegerSums<E, impl Widest>,
) -> E::Word {
    match divisor.quick_quotient::<E>(bits, increments) {
        Some(quick) => deliver::<E>(quick),
        None => any_quotient(kept, bits, sum),
    }
}

#[cold]
#[inline(never)]
fn any_quotient<E: Summand>(
    divisor: &Divisor<HostWord<E>>,
    bits: E::Word,
    sum: &mut IntegerSums<E, impl Widest>,
) -> E::Word {
    let result = divisor.quotient::<E>(
        bits,
        sum.exactly(),
        EnvironmentOf::<E::Host>::rounding(),
        EnvironmentOf::<E::Host>::TININESS,
    );
    deliver::<E>(result)
}

#[inline(always)]
fn deliver<E: Summand>(result: Rounded<E::Word>) -> E::Word {
    if result.status == Status::Underflow {
        EnvironmentOf::<E::Host>::raise(Status::Underflow);
    }
    result.bits
}
