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

/// Off by up to a unit either way, so that the correcting loop runs too.
struct Shaky;

impl FirstGuess<u16> for Shaky {
    fn root(m: u16) -> u16 {
        m.estimate().root + m % 129 - 64
    }
}

pub const MODES: [Rounding; 4] =
    [Rounding::Nearest, Rounding::Upward, Rounding::Downward, Rounding::TowardZero];

/// Every magnitude in order, in quarters of the least subnormal, as if the exponent had no top.
fn values<F: Format>() -> Vec<u128> {
    let binade = 1_u128 << F::FRACTION_BITS;
    let value = |bits: u128| match bits / binade {
        0 => 4 * bits,
        field => (4 * (binade + bits % binade)) << (field - 1),
    };
    (0..(F::SPECIAL_EXPONENT as u128 + 5) * binade).map(value).collect()
}

/// Rounds a root by searching the list of values. `order` compares a square with that of the root.
fn search<F: Format<Word = u16>>(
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
                        hypot::<F, Shaky>(y, negative_x, || rounding, tininess),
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
            let got = hypot::<F, Shaky>(x, y, || Rounding::Nearest, Tininess::AfterRounding);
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

/// Holds a vector's truncated sum to its error bound, and its norm and quotients to the search.
/// Returns how many of those have needed the exact sum.
fn check_vector<F: Format<Word = u16>>(values: &[u128], numbers: &[u16], turn: usize) -> usize {
    let (rounding, tininess) =
        (MODES[turn % 4], [Tininess::BeforeRounding, Tininess::AfterRounding][turn / 4 % 2]);
    let square = |bits: u16| values[usize::from(F::magnitude(bits))].pow(2);
    let total: u128 = numbers.iter().map(|&bits| square(bits)).sum();
    let Ok(sum) = TruncatedSum::<u16>::new::<F>(numbers.iter().copied()) else {
        assert_eq!(total, 0);
        return 0;
    };
    let unit = 2 * (sum.exponent + F::PRECISION as i32 - 15);
    let (scaled, unit) = (total << (-unit).max(0), unit.max(0));
    let leading = u128::from(sum.leading.high) << 16 | u128::from(sum.leading.low);
    let error = scaled.checked_sub(leading << unit).unwrap();
    assert!(leading >> 30 != 0 && usize::from(sum.lost) <= 8 * numbers.len(), "{numbers:?}");
    assert!(
        if sum.is_exact() { error == 0 } else { 0 < error && error < u128::from(sum.lost) << unit },
        "{numbers:?}"
    );

    let (mut exact_sum, needs) = (SquareSum::<f32>::ZERO, core::cell::Cell::new(0));
    numbers.iter().for_each(|&bits| exact_sum.add::<F>(bits));
    let exactly = |exponent, dividend, guess| {
        needs.set(needs.get() + 1);
        exact_sum.compare(exponent, dividend, guess)
    };
    let right = search::<F>(values, |other| other.cmp(&total), rounding, tininess);
    assert_eq!(
        norm::<F, u16>(Ok(sum), exactly, || rounding, tininess),
        right,
        "{numbers:?} {rounding:?}"
    );
    assert_eq!(
        norm::<F, u16>(exact_sum.truncated::<F, _>(), |_, _, _| panic!(), || rounding, tininess),
        right
    );

    let (divisor, one) = (Divisor::new::<F>(sum, sum.root()), square(F::power_of_two(0)));
    for &bits in numbers {
        let (sign, before) = (bits & F::sign_bit(), needs.get());
        let mirrored = [MODES[0], MODES[2], MODES[1], MODES[3]][turn % 4];
        let order = |other: u128| {
            if other > 4 * one {
                Ordering::Greater
            } else {
                (other * total).cmp(&(square(bits) * one))
            }
        };
        let mut right =
            search::<F>(values, order, if sign == 0 { rounding } else { mirrored }, tininess);
        right.bits |= sign;
        assert_eq!(
            divisor.quotient::<F>(bits, exactly, rounding, tininess),
            right,
            "{bits} {numbers:?} {rounding:?}"
        );
        assert!(needs.get() == before || divisor.may_be_near::<F>(bits), "{bits} {numbers:?}");
        // This may call an exact quotient inexact.
        if let Some(quick) = divisor.quick_quotient::<F>(bits, rounding.increments()) {
            let underflows =
                |result: Rounded<u16>| (result.bits, result.status == Status::Underflow);
            assert_eq!(underflows(quick), underflows(right), "{bits} {numbers:?} {rounding:?}");
        }
    }
    needs.get()
}

/// After four zeros, each number meets a sum that knows only those before it.
#[test]
fn every_pair_and_triple_of_a_toy_format() {
    type F = Toy<3, 5>;
    let (values, all) = (values::<F>(), 0..F::infinity_bits());
    for (x, y) in all.clone().flat_map(|x| all.clone().map(move |y| (x, y))) {
        for z in all.clone() {
            let numbers = [0, 0, 0, 0, x, y | F::sign_bit(), z];
            check_vector::<F>(
                &values,
                &numbers[usize::from(x & 1) * 4..],
                usize::from(x / 2 + y + 3 * z),
            );
        }
        for turn in 0..8 {
            check_vector::<F>(&values, &[x, y | F::sign_bit()], turn);
        }
    }
}

/// Up to four more numbers take each sum toward the square of a boundary, or just past it.
#[test]
fn random_and_hard_vectors_of_toy_formats() {
    fn check<F: Format<Word = u16>>() {
        let (values, mut random, mut needs) = (values::<F>(), Random(1), 0);
        for turn in 0..60_000 {
            let top = 1 + random.below(F::infinity_bits().into());
            let (spread, count) =
                (1 + random.below(top), 1 + random.below(if turn % 7 == 0 { 60 } else { 5 }));
            let mut numbers: Vec<u16> =
                (0..count).map(|_| (top - 1 - random.below(spread)) as u16).collect();
            let total: u128 = numbers.iter().map(|&bits| values[usize::from(bits)].pow(2)).sum();
            let above = values.partition_point(|value| value * value <= total);
            let boundaries = [
                values[above],
                (values[above] + values[above + 1]) / 2,
                values[above].next_power_of_two(),
            ];
            let mut rest = boundaries[turn % 3].pow(2) - total;
            for more in (0..random.below(5)).rev() {
                let next = values[..usize::from(F::infinity_bits() - 1)]
                    .partition_point(|value| value * value <= rest)
                    - 1;
                rest -= values[next].pow(2);
                numbers.push(next as u16 + u16::from(more == 0 && turn % 5 == 0));
            }
            numbers.iter_mut().for_each(|bits| *bits |= random.word() as u16 & F::sign_bit());
            needs += check_vector::<F>(&values, &numbers, turn);
        }
        assert!(needs > 1000, "{needs}");
    }
    check::<Toy<11, 4>>();
    check::<Toy<7, 5>>();
}

/// Asserts that a divisor's reciprocal is too great by under two units, whatever the sum has lost.
fn check_reciprocal<W: IntegerRoot + core::fmt::Debug>(leading: Wide<W>) {
    let (lost, one) = (W::TOP >> 3, (W::TOP >> 1, W::ZERO));
    let sum = TruncatedSum { leading, lost, exponent: 0 };
    let reciprocal = Divisor::new::<f64>(sum, sum.root()).reciprocal;
    let times = |factor: W, m: Wide<W>| {
        let product = factor.squared().full_mul(m).0;
        (product.high, product.low)
    };
    assert!(reciprocal == !W::ZERO || times(reciprocal, leading) >= one, "{:?}", leading.high);
    let most = if leading.high == !W::ZERO {
        Wide { high: !W::ZERO, low: !W::ZERO }
    } else {
        leading + Wide::from_low(lost)
    };
    assert!(times(reciprocal - (W::ONE << 1), most) < one, "{:?}", leading.high);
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

#[test]
fn root_estimates_and_reciprocals_are_near() {
    let mut random = Random(1);
    // The seed is at its worst at the ends of each of its intervals.
    let ends = (16..=64_u128).flat_map(|i| [(i << 122).wrapping_sub(1), i << 122]);
    let anywhere = core::iter::repeat_with(|| random.radicand()).take(2_000_000);
    for m in ends.filter(|m| m >> 126 != 0).chain(anywhere) {
        check_estimate((m >> 96) as u32, 26);
        check_estimate((m >> 64) as u64, 53);
        check_estimate(m, 107);
        check_reciprocal(Wide::<u16>::from_u128(m >> 96));
        check_reciprocal(Wide::<u32>::from_u128(m >> 64));
        check_reciprocal(Wide::<u64>::from_u128(m));
    }
}

/// The low part is below a unit, so what is left of the sum is 9, on the boundary.
#[test]
fn a_bounded_root_allows_for_the_low_part_that_it_truncates() {
    for low in [-1e-40, 1e-40] {
        let root = |mode| bounded_root::<f64>([9.0, low], 0, 127, mode, Tininess::AfterRounding);
        assert_eq!(root(Rounding::Nearest).unwrap().bits, 3_f64.to_bits());
        assert!(root(Rounding::Downward).is_none());
    }
}
