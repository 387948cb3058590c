//! A fused multiply-add for binary32 and binary64, for CPUs that lack one.

use super::round::{Rounded, Rounding, Tininess, Unrounded};
use crate::num::{Format, Word};

/// Where a term's leading bit goes, leaving room for a carry and a sign.
const POINT: u32 = 125;

/// Shifts right, leaving the lowest bit set if anything is lost. Bits are lost only from a term far
/// below the other, so that bit stays far below the rounding.
#[inline(always)]
fn shift_right_sticky(term: u128, count: i32) -> u128 {
    let count = count.unsigned_abs().min(POINT + 1);
    term >> count | u128::from(term.shifted_out(count) != 0)
}

/// `a·b + c` for finite encodings, with `a` and `b` not zero.
#[inline(always)]
pub fn fma<F: Format>(
    a: F::Word,
    b: F::Word,
    c: F::Word,
    rounding: Rounding,
    tininess: Tininess,
) -> Rounded<F::Word> {
    let (a_significand, a_exponent) = F::unpack(F::magnitude(a));
    let (b_significand, b_exponent) = F::unpack(F::magnitude(b));
    let product = a_significand.full_mul(b_significand);
    let product = product.high.to_u128() << F::Word::BITS | product.low.to_u128();
    let product = product << (POINT + 1 - 2 * F::PRECISION);
    let product_exponent = a_exponent + b_exponent + 1 - F::BIAS;
    let (addend, addend_exponent) = match F::magnitude(c) {
        zero if zero == F::Word::ZERO => (zero, product_exponent),
        magnitude => F::unpack(magnitude),
    };
    let addend = addend.to_u128() << (POINT - F::FRACTION_BITS);

    let exponent = product_exponent.max(addend_exponent);
    let is_negative = |bits: F::Word| -> bool { bits >= F::sign_bit() };
    let aligned = |term: u128, own_exponent: i32, negative: bool| -> i128 {
        let term = shift_right_sticky(term, exponent - own_exponent) as i128;
        if negative { -term } else { term }
    };
    let sum = aligned(product, product_exponent, is_negative(a) != is_negative(b))
        + aligned(addend, addend_exponent, is_negative(c));

    let negative = sum < 0 || sum == 0 && rounding == Rounding::Downward;
    let sign = if negative { F::sign_bit() } else { F::Word::ZERO };
    let Some(leading) = sum.unsigned_abs().checked_ilog2() else {
        return Rounded::exact(sign);
    };
    let normalised = sum.unsigned_abs() << (u128::BITS - 1 - leading);
    let unrounded = Unrounded {
        half_ulps: F::Word::from_u128(normalised >> (u128::BITS - 1 - F::PRECISION)),
        sticky: normalised << (F::PRECISION + 1) != 0,
        exponent: (exponent + leading as i32 - POINT as i32).min(F::SPECIAL_EXPONENT),
    };
    let mut result = unrounded.round::<F>(rounding.for_sign(negative), tininess);
    result.bits = result.bits | sign;
    result
}

#[test]
fn agrees_with_the_standard_library() {
    let mut random = crate::num::random::Random(1);
    macro_rules! check {
        ($float:ident, $word:ident) => {
            for round in 0..1_000_000 {
                // Short significands make ties, and exact cancellation.
                let mut draw = || {
                    let cleared = random.below($float::MANTISSA_DIGITS);
                    $float::from_bits(random.word() as $word >> cleared << cleared)
                };
                let (a, b, anything) = (draw(), draw(), draw());
                let ulps = random.word() as $word >> (2 + random.below($word::BITS - 2));
                let c = match round % 4 {
                    0 => anything,
                    1 => $float::from_bits((-a * b).to_bits().wrapping_add(ulps)),
                    2 => $float::from_bits((a * b).to_bits().wrapping_sub(ulps)),
                    _ => [0.0, -a * b][random.below(2) as usize],
                };
                if [a, b, c].iter().all(|value| value.is_finite()) && a != 0.0 && b != 0.0 {
                    let (rounding, tininess) = (Rounding::Nearest, Tininess::AfterRounding);
                    let got =
                        fma::<$float>(a.to_bits(), b.to_bits(), c.to_bits(), rounding, tininess);
                    assert_eq!(got.bits, a.mul_add(b, c).to_bits(), "{a:e} {b:e} {c:e}");
                }
            }
        };
    }
    check!(f32, u32);
    check!(f64, u64);
}
