//! A square root, for the paper's algorithms on CPUs that lack one.

use super::root::{IntegerRoot, corrected_root, estimate_for};
use super::round::{Rounding, Tininess, Unrounded};
use crate::num::{Format, Word};

/// The root of an encoding without a sign, rounded to nearest.
#[inline(always)]
pub fn sqrt<F: Format<Word: IntegerRoot>>(x: F::Word) -> F::Word {
    if x == F::Word::ZERO || x >= F::infinity_bits() {
        return x;
    }
    let (significand, biased) = F::unpack(x);
    let exponent = biased - F::BIAS;
    let scale = F::Word::ONE << (F::PRECISION + 1) << (exponent & 1) as u32;
    let square = significand.full_mul(scale);
    let (half_ulps, remainder) =
        corrected_root(estimate_for(square, F::PRECISION), square.low, F::PRECISION);
    let root = Unrounded {
        half_ulps,
        sticky: remainder != F::Word::ZERO,
        exponent: (exponent >> 1) + F::BIAS,
    };
    root.round::<F>(Rounding::Nearest, Tininess::BeforeRounding).bits
}

#[test]
fn agrees_with_the_standard_library() {
    let mut random = crate::num::random::Random(1);
    macro_rules! check {
        ($float:ident, $word:ident) => {
            let infinity = $float::INFINITY.to_bits();
            for _ in 0..300_000 {
                let any = (random.word() as $word % infinity)
                    >> (random.below(2) * random.below($word::BITS));
                let square = $float::from_bits(any).powi(2).to_bits();
                for bits in [any, square.saturating_sub(1), square, infinity.min(square + 1)] {
                    assert_eq!(sqrt::<$float>(bits), $float::from_bits(bits).sqrt().to_bits());
                }
            }
        };
    }
    check!(f32, u32);
    check!(f64, u64);
}
