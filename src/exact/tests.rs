use super::*;
use crate::num::{Wide, random::Random};
use core::cmp::Ordering;

/// Small enough to try every pair, and wide enough in its word to need both halves of a product.
pub struct Toy<const PRECISION: u32, const EXPONENT_BITS: u32>;

impl<const P: u32, const E: u32> Format for Toy<P, E> {
    type Word = u16;
    const PRECISION: u32 = P;
    const EXPONENT_BITS: u32 = E;
}

#[test]
fn a_root_is_corrected_from_any_estimate_whose_remainder_fits() {
    for square in 1 << 16..1_u32 << 18 {
        let floor = square.isqrt();
        for error in -3..=3 {
            let estimate = (floor as u16).wrapping_add_signed(error) << 6;
            let right = (floor as u16, (square - floor * floor) as u16);
            assert_eq!(root::corrected_root(estimate, square as u16, 8), right);
        }
    }
}

pub const MODES: [Rounding; 4] =
    [Rounding::Nearest, Rounding::Upward, Rounding::Downward, Rounding::TowardZero];

/// Every magnitude in order, in quarters of the least subnormal, as if the exponent had no top.
pub fn values<F: Format>() -> Vec<u128> {
    let binade = 1_u128 << F::FRACTION_BITS;
    let value = |bits: u128| match bits / binade {
        0 => 4 * bits,
        field => (4 * (binade + bits % binade)) << (field - 1),
    };
    (0..(F::SPECIAL_EXPONENT as u128 + 5) * binade).map(value).collect()
}

/// Rounds a root by searching the list of values. `order` compares a square with that of the root.
pub fn search<F: Format<Word = u16>>(
    values: &[u128],
    order: impl Fn(u128) -> Ordering,
    rounding: Rounding,
    tininess: Tininess,
) -> Rounded<u16> {
    let side = |value: u128| order(value * value);
    let below = values.partition_point(|&value| side(value).is_le()) - 1;
    let exact = side(values[below]).is_eq();
    let midpoint = side((values[below] + values[below + 1]) / 2);
    let up = match rounding {
        Rounding::Nearest => midpoint.is_lt() || midpoint.is_eq() && below % 2 == 1,
        Rounding::Upward => !exact,
        _ => false,
    };
    let bits = below as u16 + u16::from(up);
    if bits >= F::infinity_bits() {
        let to_infinity = matches!(rounding, Rounding::Nearest | Rounding::Upward);
        return Rounded {
            bits: F::infinity_bits() - u16::from(!to_infinity),
            status: Status::Overflow,
        };
    }
    // With an unbounded exponent, the number below the least normal is two quarters below it.
    let normal = values[usize::from(F::min_normal_bits())];
    let tiny = match (tininess, rounding) {
        (Tininess::AfterRounding, Rounding::Nearest) => side(normal - 1).is_gt(),
        (Tininess::AfterRounding, Rounding::Upward) => side(normal - 2).is_ge(),
        _ => side(normal).is_gt(),
    };
    let status = match (exact, tiny) {
        (true, _) => Status::Exact,
        (false, true) => Status::Underflow,
        (false, false) => Status::Inexact,
    };
    Rounded { bits, status }
}

fn check_every_pair<F: Format<Word = u16>>() {
    let values = values::<F>();
    for x in 0..F::infinity_bits() {
        for y in 0..=x {
            let square = values[usize::from(x)].pow(2) + values[usize::from(y)].pow(2);
            for rounding in MODES {
                for tininess in [Tininess::BeforeRounding, Tininess::AfterRounding] {
                    let right =
                        search::<F>(&values, |other| other.cmp(&square), rounding, tininess);
                    let negative_x = x | F::sign_bit();
                    assert_eq!(
                        hypot::<F>(y, negative_x, || rounding, tininess),
                        right,
                        "{x} {y} {rounding:?}"
                    );
                }
            }
        }
    }
}

#[test]
fn every_pair_of_a_toy_format_with_even_precision() {
    check_every_pair::<Toy<8, 4>>();
}

#[test]
fn every_pair_of_a_toy_format_with_odd_precision() {
    check_every_pair::<Toy<7, 5>>();
}

#[test]
fn every_pair_of_a_toy_format_with_a_non_finite_operand() {
    type F = Toy<8, 4>;
    let (infinity, quiet) = (0x780, 0x7c0);
    for x in infinity..F::sign_bit() {
        for y in 0..F::sign_bit() {
            let got = hypot::<F>(x, y, || Rounding::Nearest, Tininess::AfterRounding);
            let signalling = [x, y].iter().any(|bits| (infinity + 1..quiet).contains(bits));
            assert_eq!(got.status, if signalling { Status::Invalid } else { Status::Exact });
            if !signalling && (x == infinity || y == infinity) {
                assert_eq!(got.bits, infinity);
            } else {
                assert!((quiet..F::sign_bit()).contains(&got.bits));
            }
        }
    }
}

/// Asserts that the estimate for `m` is within 2^-`good_bits` of its root.
fn check_estimate<W: IntegerRoot + core::fmt::Debug>(m: W, good_bits: u32) {
    let (root, error) = (m.estimate().root, W::ONE << (W::BITS - 2 - good_bits));
    let square = |word: W| {
        let Wide { high, low } = word.full_mul(word);
        (high, low)
    };
    let target = (m >> 2, m << (W::BITS - 2));
    assert!(square(root - error) < target && target < square(root + error), "{m:?}");
}

#[test]
#[ignore = "takes half a minute; `make test-exhaustive` runs it"]
fn every_32_bit_root_estimate_is_near() {
    (1 << 30..=u32::MAX).for_each(|m| check_estimate(m, 26));
}

pub fn radicands() -> impl Iterator<Item = u128> {
    let mut random = Random(1);
    // The seed is at its worst at the ends of each of its intervals.
    let ends = (16..=64_u128).flat_map(|i| [(i << 122).wrapping_sub(1), i << 122]);
    let anywhere = core::iter::repeat_with(move || random.radicand()).take(2_000_000);
    ends.filter(|m| m >> 126 != 0).chain(anywhere)
}

#[test]
fn root_estimates_are_near() {
    for m in radicands() {
        check_estimate((m >> 96) as u32, 26);
        check_estimate((m >> 64) as u64, 53);
    }
}
