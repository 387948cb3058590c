//! The roots of a tile, whose sums `squares` bounds. Each guard and margin is probed by running the code in one lane.

use super::squares::{Double, binary32_error, binary64_error};
use super::two_to;
use crate::hw::{Lanes, Mask};
use crate::kernel::lanewise::{Sums, coarse_norms};
use crate::kernel::passes::{CoarseSum, Greatest, Pass, ScaledSum, binade, shift_from};
use crate::kernel::squares::{self, BLOCK, Running};
use crate::num::{Bfloat16, Binary16, Format};

fn lane(value: f64) -> Double {
    Double::splat(value)
}

/// The value of a padded norm in the format `F`, if its lane is decided. It must be zero or normal.
fn decided<F: Format>((norm, mask): (Double, Mask<Double>)) -> Option<f64> {
    (mask.lanes().0.to_bits() != 0).then(|| {
        let field = (norm.0.to_bits() >> f64::FRACTION_BITS) as i32;
        assert!(norm.0.to_bits() == 0 || (1..F::SPECIAL_EXPONENT).contains(&field));
        norm.0 * two_to(f64::BIAS - F::BIAS)
    })
}

fn run<P: Pass<Double, N>, const N: usize>(numbers: &[f64], scale: Double) -> [Double; N] {
    P::finish(numbers.iter().fold(P::start(), |state, &number| {
        P::take(state, lane(number), scale)
    }))
}

fn shift(numbers: &[f64]) -> Double {
    shift_from(binade(run::<Greatest, 1>(numbers, lane(0.0))))
}

fn root_of(sums: Sums<Double>) -> Option<f64> {
    decided::<f64>(sums.binary64_norms(squares::root_and_quotient(sums.high, sums.low)))
}

fn binary64_norm(numbers: &[f64]) -> Option<f64> {
    let shift = shift(numbers);
    root_of(Sums::scaled(run::<ScaledSum, 2>(numbers, shift), shift))
}

fn coarse_sum(numbers: &[f64]) -> [Double; 2] {
    run::<CoarseSum, 2>(numbers, shift(numbers))
}

fn coarse_norm<F: Format>(numbers: &[f64]) -> Option<f64> {
    decided::<F>(coarse_norms::<F, _>(coarse_sum(numbers), shift(numbers)))
}

fn narrow_norm<F: Format>(sum: f64) -> Option<f64> {
    decided::<F>(Sums::plain([lane(sum)]).narrow_norms::<F>(lane(sum).sqrt()))
}

/// The pass is the step that Gappa bounds, from the same start, on the same scaled operand.
#[test]
fn a_lane_takes_the_proved_step() {
    let shift = shift(&[12.0]);
    let [high, low] = run::<ScaledSum, 2>(&[-0.1], shift);
    let proved = Running::new().plus_square(squares::scaled(lane(0.1), shift));
    assert_eq!([high.0, low.0], [proved.high_part().0, proved.low.0]);
    assert_eq!(squares::scaled(lane(12.0), shift).0, 1.5);
}

#[test]
fn no_lane_is_decided_within_the_error_of_a_midpoint() {
    fn narrow<F: Format>(side: f64) {
        let ulp = two_to(-(F::FRACTION_BITS as i32));
        let square = (1.0 + ulp / 2.0).powi(2);
        assert_eq!(
            narrow_norm::<F>(square * (1.0 + side * binary32_error())),
            None
        );
        assert_eq!(
            narrow_norm::<F>(square * (1.0 + side * two_to(-38))),
            Some(1.0 + ulp * side.max(0.0))
        );
    }
    for side in [-1.0, 1.0] {
        let binary64 = |error: f64| {
            let sums = Sums {
                high: lane(1.0),
                low: lane(f64::EPSILON + side * error),
                shift: lane(0.0),
                is_valid: Mask::all(),
            };
            root_of(sums)
        };
        assert_eq!(binary64(binary64_error()), None);
        assert_eq!(
            binary64(two_to(-66)),
            Some(1.0 + f64::EPSILON * side.max(0.0))
        );
        narrow::<f32>(side);
        narrow::<Binary16>(side);
        narrow::<Bfloat16>(side);
    }
}

/// A lane raises no flag but inexact, so it must leave every norm that overflows or is subnormal; `decided` asserts that.
/// It must also leave a vector whose subnormal numbers scaling would misread.
#[test]
fn a_lane_keeps_to_the_normal_range() {
    fn sweep<F: Format>() {
        for exponent in (1 - F::BIAS - 8).max(1 - f64::BIAS)..=F::BIAS {
            let is_inside = (51 - F::BIAS).min(0) <= exponent && exponent < F::BIAS - 7;
            let right_or_left = |norm: Option<f64>, right: f64| {
                assert!(norm.map_or(!is_inside, |norm| norm == right), "{exponent}")
            };
            let size = 1.75 * two_to(exponent);
            right_or_left(coarse_norm::<F>(&[size]), size);
            right_or_left(coarse_norm::<F>(&[size; BLOCK]), 32.0 * size);
            if F::PRECISION == f64::PRECISION {
                right_or_left(binary64_norm(&[size; BLOCK]), 32.0 * size);
                let is_lifted = size.to_bits() < squares::least_unlifted();
                assert!(
                    !is_lifted
                        || binary64_norm(&[size])
                            .or(coarse_norm::<F>(&[size]))
                            .is_none()
                );
            } else {
                right_or_left(narrow_norm::<F>(size * size), size);
                right_or_left(
                    narrow_norm::<F>(4.0 * two_to(2 * exponent) * (1.0 - two_to(-30))),
                    2.0 * two_to(exponent),
                );
            }
        }
    }
    sweep::<f64>();
    sweep::<f32>();
    sweep::<Binary16>();
    sweep::<Bfloat16>();
}

/// The grid is measured. If the greatest sum on it has at most 53 bits, every sum on it is exact.
#[test]
fn a_coarse_sum_is_exact_and_only_an_exact_root_is_decided() {
    let is_on_grid = |bits: &i32| coarse_sum(&[1.0, two_to(-bits)])[1].0 == 0.0;
    let bits = (0..1000).filter(is_on_grid).max().unwrap();
    assert!((0..=bits).all(|bits| is_on_grid(&bits)) && bits >= 16);
    assert!(4.0 * BLOCK as f64 * two_to(2 * bits) <= two_to(53));
    assert_eq!(coarse_norm::<f64>(&[3.0, 0.0, -4.0]), Some(5.0));
    assert_eq!(coarse_norm::<f64>(&[3.0, f64::from_bits(1), -4.0]), None);
    assert_eq!(coarse_norm::<f32>(&[3.0, two_to(2 - bits), -4.0]), None);
}
