//! The exact path of a unit vector, and its special cases.

use super::Wanted;
use crate::dispatch::EnvironmentOf;
use crate::exact::{Divisor, NonFinite, Rounded, SquareSum, Status, Widest};
use crate::hw::Environment;
use crate::kernel::bits::least_quiet_nan;
use crate::norm;
use crate::num::Word;
use crate::reduce::{IntegerSums, NativeWord, Summand};
use crate::view::Row;

/// Writes the unit vector, and returns the norm if it is wanted.
#[inline(never)]
pub fn vector<E: Summand>(row: Row<E>, wanted: Wanted) -> E {
    divide(row, &mut IntegerSums::<E, E::Widest>::new(row.vector(), None), wanted)
}

/// The same for a point. Its numbers are aligned and never overwritten, so firmware gets a
/// copy with less code, and no dry run.
///
/// # Safety
/// There must be two to four. `out` must have room for them, and not overlap them.
#[inline(never)]
pub unsafe fn point<E: Summand>(numbers: &[E], out: *mut E, wanted: Wanted) -> E {
    // SAFETY: the two make a row, and the hint follows from the conditions. With a tighter
    // bound, the compiler would unroll the loops.
    unsafe {
        core::hint::assert_unchecked(numbers.as_ptr() != out && (2..64).contains(&numbers.len()));
        let row = Row::new(numbers.as_ptr(), out, numbers.len());
        if cfg!(not(target_os = "none")) {
            return vector(row, wanted);
        }
        divide(row, &mut IntegerSums::<E, E::Widest>::new(row.vector(), None), wanted)
    }
}

/// Divides a piece of a longer vector, given the exact sum of the whole.
#[inline(never)]
pub fn piece<E: Summand>(row: Row<E>, exact_sum: &SquareSum) {
    divide(row, &mut IntegerSums::new(row.vector(), Some(exact_sum)), None);
}

#[inline(always)]
fn divide<E: Summand>(row: Row<E>, sum: &mut IntegerSums<E, impl Widest>, wanted: Wanted) -> E {
    let truncated = match sum.truncated() {
        Ok(truncated) => truncated,
        Err(special) => {
            let (is_finite, is_invalid) =
                (special == NonFinite::NONE, special.makes_division_invalid());
            without_divisor(row, is_finite, is_invalid);
            return E::from_encoding(special.norm::<E>().bits);
        }
    };
    let root = truncated.root();
    let rounding = EnvironmentOf::<E::Native>::rounding();
    // Once is enough for the norm and for all the quotients.
    EnvironmentOf::<E::Native>::raise(Status::Inexact);
    let mut norm = Word::ZERO;
    if let Some(report) = wanted {
        let unrounded = truncated.norm::<E>(root, sum.exactly());
        let rounded = unrounded.round::<E>(rounding, EnvironmentOf::<E::Native>::TININESS);
        if matches!(rounded.status, Status::Underflow | Status::Overflow) {
            norm::deliver::<E>(rounded, report);
        }
        norm = rounded.bits;
    }
    let divisor = Divisor::new::<E>(truncated, root);
    let (kept, increments) = (divisor, rounding.increments());
    let encodings = row.vector().iter().map(E::encoding);
    // In place, a dry run has the exact sum taken if it is needed, before any is overwritten.
    if row.is_in_place() && !divisor.sum.is_exact() {
        for bits in encodings.clone() {
            if divisor.may_be_near::<E>(bits) {
                any_quotient(&kept, bits, sum);
            }
        }
    }
    for (index, bits) in encodings.enumerate() {
        row.results()
            .set(index, E::from_encoding(quotient(&divisor, &kept, bits, increments, sum).bits));
    }
    E::from_encoding(norm)
}

/// Copies a vector of zeros, or writes NaNs for one that is not finite.
#[inline(never)]
pub fn without_divisor<E: Summand>(row: Row<E>, is_finite: bool, is_invalid: bool) {
    if is_invalid {
        EnvironmentOf::<E::Native>::raise(Status::Invalid);
    }
    let (kept, nan) =
        if is_finite { (E::sign_bit(), Word::ZERO) } else { (Word::ZERO, least_quiet_nan::<E>()) };
    for (index, number) in row.vector().iter().enumerate() {
        row.results().set(index, E::from_encoding(number.encoding() & kept | nan));
    }
}

/// The caller raises inexact. `kept` is the divisor too: only the cold path takes its address, so
/// the first can stay in registers.
#[cfg_attr(optimised, inline(always))]
pub fn quotient<E: Summand>(
    divisor: &Divisor<NativeWord<E>>,
    kept: &Divisor<NativeWord<E>>,
    bits: E::Word,
    increments: [u8; 2],
    sum: &mut IntegerSums<E, impl Widest>,
) -> Rounded<E::Word> {
    match divisor.quick_quotient::<E>(bits, increments) {
        Some(quick) => deliver::<E>(quick),
        None => any_quotient(kept, bits, sum),
    }
}

#[cold]
#[inline(never)]
fn any_quotient<E: Summand>(
    divisor: &Divisor<NativeWord<E>>,
    bits: E::Word,
    sum: &mut IntegerSums<E, impl Widest>,
) -> Rounded<E::Word> {
    let result = divisor.quotient::<E>(
        bits,
        sum.exactly(),
        EnvironmentOf::<E::Native>::rounding(),
        EnvironmentOf::<E::Native>::TININESS,
    );
    deliver::<E>(result)
}

#[inline(always)]
fn deliver<E: Summand>(result: Rounded<E::Word>) -> Rounded<E::Word> {
    if result.status == Status::Underflow {
        EnvironmentOf::<E::Native>::raise(Status::Underflow);
    }
    result
}
