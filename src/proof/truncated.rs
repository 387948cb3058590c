//! The error bound of the truncated sum, on every short vector of a toy format and on hard longer
//! ones, and that of its reciprocal.

use crate::exact::tests::{MODES, Toy, radicands, search, values};
use crate::exact::{
    Divisor, IntegerRoot, Rounded, SquareSum, Status, Tininess, TruncatedSum, norm,
};
use crate::num::{Format, Wide, random::Random};
use core::cmp::Ordering;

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

/// Half the triples follow four zeros, so that each number meets a sum that knows only those before it.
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

/// Asserts that a divisor's reciprocal is too great by under two units, for any loss that leaves m below 4.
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

#[test]
fn reciprocals_are_near() {
    for m in radicands() {
        check_reciprocal(Wide::<u16>::from_u128(m >> 96));
        check_reciprocal(Wide::<u32>::from_u128(m >> 64));
        check_reciprocal(Wide::<u64>::from_u128(m));
    }
}
