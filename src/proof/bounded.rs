//! The root of a sum that is known only to within an error bound, in integers. The brackets are
//! compared with it.

use crate::exact::{IntegerRoot, Rounded, Rounding, Status, Tininess, TruncatedSum};
use crate::num::{Format, Word};
use core::cmp::Ordering;

/// The rounded root of (`high` + `low`)·2^`scale`, if it is the same for every sum within a
/// relative 2^−`good_bits` of that. `high` must be positive and finite, and `low` below half of it
/// in size. `good_bits` must exceed `W::BITS` + 1, so that the error fits a word.
pub fn bounded_root<F: Format, W: IntegerRoot>(
    [high, low]: [f64; 2],
    scale: i32,
    good_bits: u32,
    rounding: Rounding,
    tininess: Tininess,
) -> Option<Rounded<F::Word>> {
    const SPARE_BITS: i32 = 64;
    let (significand, exponent) = f64::unpack(high.to_bits());
    let mut value = u128::from(significand) << SPARE_BITS;
    if let magnitude @ 1.. = f64::magnitude(low.to_bits()) {
        let (significand, low_exponent) = f64::unpack(magnitude);
        let part = u128::from(significand) << SPARE_BITS >> (exponent - low_exponent).min(127);
        value = if low.is_sign_negative() { value - part } else { value + part };
    }
    let scale = exponent - f64::BIAS - f64::FRACTION_BITS as i32 - SPARE_BITS + scale;
    // Each of the two shifts has cut off less than a unit.
    let least = (value - (value >> good_bits) - 2) << (scale & 1);
    let limbs = [(least >> 64) as u64, least as u64, 0];
    let mut sum = TruncatedSum::<W>::from_limbs::<F, _>(limbs, (scale & !1) - 64, true);
    // The other end lies twice the error higher. Each of those units is now under 2¹³ of the last
    // of 128 bits.
    let (leading, bits) = (sum.leading.high.to_u128(), W::BITS);
    let width = ((leading + 1) << (bits - 1) >> (good_bits - 2)) + (4 << 13 >> (128 - 2 * bits));
    sum.lost = Word::from_u128(width + 3);
    let root = sum.root();
    let [below, above] =
        [Ordering::Greater, Ordering::Less].map(|side| sum.norm::<F>(root, |_, _, _| side));
    let result = below.round::<F>(rounding, tininess);
    // The contract lets an exact result raise inexact, but not underflow.
    let may_be_exact = below.half_ulps != above.half_ulps;
    (result == above.round::<F>(rounding, tininess)
        && !(may_be_exact && result.status == Status::Underflow))
        .then_some(result)
}

/// The low part is below a unit, so what is left of the sum is 9, on the boundary.
#[test]
fn a_bounded_root_allows_for_the_low_part_that_it_truncates() {
    for low in [-1e-40, 1e-40] {
        let root =
            |mode| bounded_root::<f64, u64>([9.0, low], 0, 127, mode, Tininess::AfterRounding);
        assert_eq!(root(Rounding::Nearest).unwrap().bits, 3_f64.to_bits());
        assert!(root(Rounding::Downward).is_none());
    }
}
