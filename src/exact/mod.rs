//! The exact path: norms and quotients in integers, for any format. It takes the rounding mode as
//! an argument and returns the exception, so it knows nothing of the CPU.
//!
//! A pair is here. Any other vector gets a `truncated` sum, which gives its norm and each
//! `quotient`. Only a result that lies very near a boundary needs the exact `sum`.
//!
//! With a pair's significands A and B of p bits whose exponents differ by g, the result counted in half
//! ulps of the larger operand is the root of 4A² + 4B²/4^g. The floor of that root is the root of
//! the sum's floor, and rounding needs only that floor and whether anything was left over.

mod fma;
#[allow(dead_code, reason = "only C has a use for it")]
pub mod long_root;
mod non_finite;
mod quotient;
mod root;
mod round;
mod sqrt;
mod sum;
#[cfg(test)]
pub mod tests;
mod truncated;
mod words;

pub use fma::fma;
pub use non_finite::NonFinite;
pub use quotient::Divisor;
pub use root::IntegerRoot;
pub use round::{Rounded, Rounding, Status, Tininess};
pub use sqrt::sqrt;
pub use sum::{SquareSum, Widest};
pub use truncated::{Exactly, TruncatedSum};
pub use words::WORDS;

use crate::num::{Format, Wide, Word};
use core::hint::select_unpredictable;
use round::Unrounded;

/// The correctly rounded `hypot` of two encodings. Reading the mode is slow, so a NaN does not ask
/// for it.
#[inline(always)]
pub fn hypot<F: Format<Word: IntegerRoot>>(
    x: F::Word,
    y: F::Word,
    rounding: impl FnOnce() -> Rounding,
    tininess: Tininess,
) -> Rounded<F::Word> {
    ordered::<F>(
        x,
        y,
        #[inline(always)]
        |larger, smaller| {
            let rounding = rounding();
            unrounded::<F>(larger, smaller, |sum, _| root::estimate_for(sum, F::PRECISION))
                .round::<F>(rounding, tininess)
        },
    )
}

/// Hands on finite, nonzero magnitudes in order.
#[inline(always)]
fn ordered<F: Format>(
    x: F::Word,
    y: F::Word,
    next: impl FnOnce(F::Word, F::Word) -> Rounded<F::Word>,
) -> Rounded<F::Word> {
    let (x, y) = (F::magnitude(x), F::magnitude(y));
    let (larger, smaller) = select_unpredictable(x < y, (y, x), (x, y));
    if larger >= F::infinity_bits() {
        return non_finite::<F>(larger, smaller);
    }
    if smaller == F::Word::ZERO {
        return Rounded::exact(larger);
    }
    next(larger, smaller)
}

/// `estimate` gets the sum, and whether that has been quartered.
#[inline(always)]
fn unrounded<F: Format>(
    larger: F::Word,
    smaller: F::Word,
    estimate: impl FnOnce(Wide<F::Word>, bool) -> F::Word,
) -> Unrounded<F::Word> {
    let (a, exponent) = F::unpack(larger);
    let (b, smaller_exponent) = F::unpack(smaller);
    let (a, b) = (a << 1, b << 1);
    let gap = (exponent - smaller_exponent) as u32;
    if gap > F::PRECISION / 2 {
        // The result exceeds a by less than b²/2a, which is below half an ulp.
        return Unrounded { half_ulps: a, sticky: true, exponent };
    }
    let sum = a.full_mul(a) + b.full_mul(b).shift_right(2 * gap);
    // b² loses bits to that shift just if b would to half of it.
    let lost_aligning = b.low_bits(gap) != F::Word::ZERO;
    // Whether the root falls in the next binade.
    let carry = sum.high >> (2 * F::PRECISION + 2 - F::Word::BITS) != F::Word::ZERO;
    let lost_carrying = carry & (sum.low.low_bits(2) != F::Word::ZERO);
    let sum = select_unpredictable(carry, sum.shift_right(2), sum);
    let (half_ulps, remainder) = root::corrected_root(estimate(sum, carry), sum.low, F::PRECISION);
    Unrounded {
        half_ulps,
        sticky: (remainder != F::Word::ZERO) | lost_aligning | lost_carrying,
        exponent: exponent + i32::from(carry),
    }
}

/// The result for ordered magnitudes of which the larger is not finite. A NaN result is positive
/// and has the larger payload, so that it too is the same everywhere.
#[inline(always)]
pub fn non_finite<F: Format>(larger: F::Word, smaller: F::Word) -> Rounded<F::Word> {
    let quiet = F::min_normal_bits() >> 1;
    let signals =
        |bits: F::Word| -> bool { bits > F::infinity_bits() && bits & quiet == F::Word::ZERO };
    if signals(larger) || signals(smaller) {
        Rounded { bits: larger | quiet, status: Status::Invalid }
    } else if smaller == F::infinity_bits() {
        Rounded::exact(smaller)
    } else {
        Rounded::exact(larger)
    }
}

/// The norm of any vector, from its truncated sum. Reading the mode is slow, so only a positive,
/// finite sum asks for it.
#[inline(always)]
pub fn norm<F: Format, W: IntegerRoot>(
    sum: Result<TruncatedSum<W>, NonFinite>,
    exactly: impl Exactly<W>,
    rounding: impl FnOnce() -> Rounding,
    tininess: Tininess,
) -> Rounded<F::Word> {
    match sum {
        Ok(sum) => sum.norm::<F>(sum.root(), exactly).round::<F>(rounding(), tininess),
        Err(special) => special.norm::<F>(),
    }
}
