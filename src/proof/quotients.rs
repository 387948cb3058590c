//! The quotients of a vector of any length, from a sum whose error `squares` bounds.

use super::reciprocal::{Reciprocal, any_operand, encloses, rounded_sum_is_one};
use super::registers::{Binary64, Double, Single, Unfused, is_set, lane};
use super::script::{Range, Script, Term};
use super::squares::{binary64_error, input, narrow_error, sums};
use super::sum_root::sum_is_one;
use super::trace::{Op, Tape};
use super::{Outcome, two_to};
use crate::hw::{Encodings, Lanes, MulAdd, OneLane};
use crate::kernel::quotient::point;
use crate::kernel::quotient::vector::{
    self, ERROR_IN_BINARY32, ERROR_IN_BINARY64, Factor, narrow_bounds, split_for_binary32,
};
use crate::kernel::sum::narrow;
use crate::kernel::sum::squares::{BoundedSum, LONGEST, good_bits};
use crate::num::extra_bits;
use crate::num::{Bfloat16, Binary16, Float, Format, Word};

/// A lemma, with a sum's error and the tape.
type Lemma = fn(&str, &Tape, f64) -> Outcome;

/// How far an end may be from its quotient, over the quotient: in binary64, and in a narrower format.
pub const OVERSHOOT: f64 = 1.0 / (1_u128 << 67) as f64;
const NARROW_OVERSHOOT: f64 = 1.0 / (1_u64 << 41) as f64;

fn binary64<V: Binary64>() -> Tape {
    Tape::of::<V>(|input| point::Reciprocal::of_sum(input('h'), input('l')).times(input('x')))
}

/// Where T = 1, the rounded sum and the residual are hardly worse than the two parts, but for the
/// residual's margin. That is what `Reciprocal` needs.
fn binary64_is_enclosed(name: &str, tape: &Tape, error: f64) -> Outcome {
    let (epsilon, one) = (tape.epsilon(), Term::constant(1.0));
    let (root, sum_error) = (tape.root()?, 1.01 * epsilon);
    let (residual, margin) = (tape.residual(root)?, two_to(-(good_bits::<f64>() as i32)));
    // Without FMA it then gets a bias.
    let residual = if let Op::Add(unbiased, _) = tape.ops[residual] { unbiased } else { residual };
    let residual_error = [-margin - 1.04 * error, -margin + 1.04 * error];
    let mut script = sum_is_one(tape, error)?;
    let sum = script.value(tape.sum()?)?;
    script.claim("rounded_error", sum.minus(&one)?, [-sum_error, sum_error]);
    let root = script.value(root)?;
    let excess = script.value(residual)?.minus(&root.times(&root)?.minus(&one)?)?;
    script.claim("residual_error", excess, residual_error);
    script.prove(&format!("{name} residual"))?;
    // This is for a number near 1. A probe below takes it to the sizes that the kernels meet.
    let [least, most] = sums().map(f64::log2);
    Reciprocal {
        tape,
        ends: &tape.results,
        operands: &[input(tape, 'x')],
        residual: Some((residual, residual_error)),
        sum_error,
        overshoot: [0.0, OVERSHOOT],
    }
    .stays_normal_and_encloses(name, [least.floor() as i32, most.ceil() as i32], [0, 1])
}

/// The products of `of_any_size` for a narrower format. The probe below holds that function to them.
fn narrower() -> Tape {
    Tape::of::<Double>(|input| {
        let (above, below) = narrow_bounds(input('m'));
        (input('x').mul(above), input('x').mul(below))
    })
}

fn narrower_is_enclosed(name: &str, tape: &Tape, error: f64) -> Outcome {
    Reciprocal {
        tape,
        ends: &tape.results,
        operands: &[input(tape, 'x')],
        residual: None,
        sum_error: error,
        overshoot: [0.0, NARROW_OVERSHOOT],
    }
    .encloses(name)
}

/// How far the two parts of a binary32 reciprocal are from 1/t, over 1/t, while they are binary64.
const SPLIT_OVERSHOOT: Range = [1.0 / (1_u64 << 44) as f64, 1.0 / (1_u64 << 41) as f64];
/// A bound on a low part, over 1/t.
const GREATEST_LOW: f64 = 1.01 * f32::EPSILON as f64;

fn split() -> Tape {
    Tape::of_pairs::<Double>(|input| {
        let parts = split_for_binary32(narrow_bounds(input('m')));
        vec![(parts.high, parts.above), (parts.high, parts.below)]
    })
}

/// The high part fits binary32, and with each low part it is well to one side of 1/t.
fn split_has_room(name: &str, tape: &Tape, error: f64) -> Outcome {
    tape.have_degree(&tape.results, -1)?;
    let (mut script, true_root) = rounded_sum_is_one(tape, error)?;
    match tape.ops[tape.results[0]] {
        Op::And(_, mask) if script.cleared_bits(mask)? >= extra_bits::<f32>() => {}
        _ => return Err("the high part may not fit binary32".into()),
    }
    let high = script.value(tape.results[0])?.times(&true_root)?;
    let mut with_low = |index: usize| -> Outcome<Term> {
        let low = script.value(tape.results[index])?.times(&true_root)?;
        script.claim(&format!("low{index}"), low.clone(), [-GREATEST_LOW, GREATEST_LOW]);
        high.plus(&low)
    };
    let ends = [with_low(1)?, with_low(3)?];
    encloses(&mut script, ends, &Term::constant(1.0), SPLIT_OVERSHOOT)?;
    script.prove(name)
}

fn binary32() -> Tape {
    Tape::of::<Single>(|input| {
        let [high, above, below] = ['r', 'a', 'b'].map(input);
        point::Reciprocal { high, above, below }.times(input('x'))
    })
}

/// Where t = 1: with this much room, the ends enclose the quotient although the low parts have been
/// rounded to binary32. That conversion is in a loop of `normalize`, so it is written here by hand.
fn binary32_is_enclosed(name: &str, tape: &Tape, room: f64) -> Outcome {
    tape.have_degree(&tape.results, 2)?;
    let (mut script, epsilon, far) = (Script::new(tape), tape.epsilon(), SPLIT_OVERSHOOT[1]);
    let operand = any_operand(&mut script, input(tape, 'x'));
    let most = GREATEST_LOW + far;
    let high = script.assume("high", 1.0, [-most, most]);
    for (part, range) in [('a', [room, far]), ('b', [-far, -room])] {
        let low = script.assume(&format!("bound_{part}"), 1.0, range).minus(&high)?;
        let rounding = script.assume(&format!("rounding_{part}"), 1.0, [-epsilon, epsilon]);
        script.terms.insert(input(tape, part), low.times(&rounding)?);
    }
    script.terms.insert(input(tape, 'r'), high);
    let ends = [script.unrounded(tape.results[0])?, script.unrounded(tape.results[1])?];
    encloses(&mut script, ends, &operand, [0.0, two_to(-40)])?;
    script.prove(name)
}

fn subnormal<V: Binary64>() -> Tape {
    Tape::of::<V>(|input| {
        let [high, below] = ['r', 'b'].map(input);
        narrow::ends_beside(input('g'), input('x'), [high, below])
    })
}

/// Where t and the least normal number are both 1: the ends enclose that number plus a subnormal
/// quotient, if the two parts of the factor are off by at most `error`. A subnormal
/// norm is the same, with the operand 1.
fn subnormal_is_enclosed(name: &str, tape: &Tape, error: f64) -> Outcome {
    let (mut script, one) = (Script::new(tape), Term::constant(1.0));
    let operand = script.assume("operand", 0.0, [0.0, 1.001]);
    let high = script.assume("high", 1.0, [-two_to(-24), two_to(-50)]);
    let below = script.assume("error", 1.0, [-error, error]).minus(&high)?;
    let inputs = [('g', one.clone()), ('x', operand.clone()), ('r', high), ('b', below)];
    script.terms.extend(inputs.map(|(name, term)| (input(tape, name), term)));
    for (id, &op) in tape.ops.iter().enumerate() {
        match op {
            // The rounded sum is within a factor of two of the large term.
            Op::Sub(_, large) if large == input(tape, 'g') => script.take_as_exact(id)?,
            // Without FMA the high part is a head.
            Op::Mul(high, head)
                if high == input(tape, 'r') && matches!(tape.ops[head], Op::And(..)) =>
            {
                script.take_as_exact(id)?
            }
            _ => {}
        }
    }
    let ends = [script.unrounded(tape.results[0])?, script.unrounded(tape.results[1])?];
    encloses(&mut script, ends, &one.plus(&operand)?, [0.0, two_to(-65)])?;
    script.prove(name)
}

/// Each lemma with its tape, what it is given, and a worse value for that.
fn lemmas() -> [(&'static str, Lemma, Tape, [f64; 2]); 7] {
    let errors =
        [binary64_error::<Double>(), binary64_error::<Unfused>(), narrow_error(), OVERSHOOT];
    let [fused, unfused, narrow, shortfall] = errors.map(|error| [error, 2.0 * error]);
    let room = [SPLIT_OVERSHOOT[0], SPLIT_OVERSHOOT[0] / 2.0];
    [
        ("binary64", binary64_is_enclosed, binary64::<Double>(), fused),
        ("binary64 unfused", binary64_is_enclosed, binary64::<Unfused>(), unfused),
        ("subnormal", subnormal_is_enclosed, subnormal::<Double>(), shortfall),
        ("subnormal unfused", subnormal_is_enclosed, subnormal::<Unfused>(), shortfall),
        ("narrower", narrower_is_enclosed, narrower(), narrow),
        ("split", split_has_room, split(), narrow),
        ("binary32", binary32_is_enclosed, binary32(), room),
    ]
}

#[test]
#[ignore = "needs gappa"]
fn gappa_proves_the_quotients_of_a_sum() {
    for (name, lemma, tape, [given, _]) in lemmas() {
        lemma(&format!("vector {name}"), &tape, given).unwrap();
    }
}

#[test]
#[ignore = "needs gappa"]
fn control_a_greater_error_or_a_slip_fails() {
    for (name, lemma, tape, [given, worse]) in lemmas() {
        assert!(lemma("control", &tape, worse).is_err(), "{name}");
        for slip in tape.slips() {
            assert!(lemma("control", &slip, given).is_err(), "{name}: {:?}", slip.ops);
        }
    }
}

/// The factor for binary32 lanes, as `normalize` converts it.
fn in_binary32(Factor { reciprocal, shift }: Factor<Double>) -> Factor<Single> {
    let parts = [reciprocal.high, reciprocal.above, reciprocal.below];
    let [high, above, below] = parts.map(|part| Single::splat(part.0 as f32));
    let shift = Single::from_bits((shift.0.to_bits() >> extra_bits::<f32>()) as u32);
    Factor { reciprocal: point::Reciprocal { high, above, below }, shift }
}

/// A quotient that is within the sum's error of a midpoint may belong on either side of it. One
/// that is far off must be decided, or the probe would prove nothing.
#[test]
fn no_narrower_quotient_is_decided_within_the_error_of_a_midpoint() {
    fn probe<F: Format>() {
        for step in 0..100 {
            let (number, midpoint) =
                (1.0 + f64::from(step) / 128.0, 0.5 + f64::from(2 * step + 1) * F::EPSILON / 4.0);
            for (sign, side) in [(1.0, 1.0), (1.0, -1.0), (-1.0, 1.0), (-1.0, -1.0)] {
                let factors = |error: f64| {
                    let sum = (number / midpoint).powi(2) * (1.0 + side * error);
                    Factor::new::<F>(BoundedSum::unscaled(lane(sum), lane(0.0)))
                };
                let slow = |error: f64| -> Option<u64> {
                    let (encoding, is_left) = vector::of_any_size::<F, _>(
                        lane(sign * number),
                        factors(error)[0],
                        &mut false,
                    );
                    (!is_set(is_left)).then_some(encoding.0.to_bits())
                };
                let is_quick = |error: f64| match F::PRECISION {
                    24 => factors(error)[0].in_binary64(lane(sign * number)).is_some(),
                    _ => in_binary32(factors(error)[1])
                        .in_binary32::<F>(Single::constant(sign * number))
                        .is_some(),
                };
                let sign_bit = if sign < 0.0 { F::sign_bit() } else { Word::ZERO };
                let below = (F::power_of_two(-1) | sign_bit).to_u128() as u64 + step as u64;
                assert_eq!((slow(narrow_error()), is_quick(narrow_error())), (None, false));
                assert_eq!(slow(two_to(-38)), Some(below + u64::from(side < 0.0)));
                assert!(is_quick(F::EPSILON / 64.0));
            }
        }
    }
    probe::<f32>();
    probe::<Binary16>();
    probe::<Bfloat16>();
}

/// A relative error is at most twice as many ulps as it is epsilons. The product in binary32 lanes
/// is that of the high part alone, and is rounded once.
#[test]
fn one_product_is_within_the_error_that_its_test_allows() {
    let ulps = |error: f64, epsilon: f64| 2.001 * error / epsilon;
    let of_high_part = GREATEST_LOW + SPLIT_OVERSHOOT[1];
    assert!(ulps(of_high_part, f32::EPSILON.into()) + 1.0 < two_to(ERROR_IN_BINARY32 as i32));
    assert!(ulps(NARROW_OVERSHOOT, f64::EPSILON) < two_to(ERROR_IN_BINARY64 as i32));
}

/// For every size of norm and of number, the scaling is exact, and keeps a product with the least
/// low part normal. It refuses just the numbers and the quotients that may be subnormal.
#[test]
fn the_quick_kernels_stay_in_the_normal_range() {
    fn sweep<V: Encodings + MulAdd + OneLane>() {
        let (bias, one) = (V::Float::BIAS, V::constant(1.0));
        let exponent =
            |value: V| (value.value().to_bits() >> V::Float::FRACTION_BITS).to_u128() as i32 - bias;
        for norm in -bias - V::Float::PRECISION as i32..bias + LONGEST.ilog2() as i32 / 2 + 2 {
            let shift = V::from_bits(V::Float::exponent_field(-norm));
            let factor = Factor {
                reciprocal: point::Reciprocal { high: one, above: one, below: one },
                shift,
            };
            for number in -bias..=bias.min(norm + 1) {
                let lifted =
                    factor.lifted(V::from_bits(V::Float::power_of_two(number) | Word::ONE));
                assert_eq!(lifted.is_some(), number > -bias && number - norm > 1 - bias);
                let Some((lifted, scale)) = lifted else { continue };
                assert_eq!(exponent(lifted) + exponent(scale), number - norm);
                assert!(
                    (-bias + 60..bias - 2).contains(&exponent(lifted))
                        && exponent(scale).abs() < bias
                );
            }
        }
    }
    sweep::<Single>();
    sweep::<Double>();
}

/// Each binary64 number over 2^k times three has the quotient that one division gives, at every size.
#[test]
fn the_slow_kernel_rounds_a_binary64_quotient_of_any_size() {
    fn sweep<V: Binary64>() {
        for norm in (-1020..1022).step_by(7) {
            let sum = BoundedSum::scaled([9.0, 0.0].map(V::splat), V::splat(two_to(-norm)));
            let [factor, _] = Factor::new::<f64>(sum);
            let numbers =
                std::iter::successors(Some(-2.9 * two_to(norm)), |number| Some(number * -0.37));
            for number in numbers.take_while(|number| number.abs() > 0.0).chain([0.0, -0.0]) {
                let (encoding, is_left) =
                    vector::of_any_size::<f64, V>(V::splat(number), factor, &mut true);
                let right = number / (3.0 * two_to(norm));
                // Only a subnormal quotient by three can be a tie.
                assert!(
                    if is_set(is_left) {
                        !right.is_normal() && norm > 0
                    } else {
                        encoding.value().to_bits() == right.to_bits()
                    },
                    "{number:e} {norm}"
                );
            }
        }
    }
    sweep::<Double>();
    sweep::<Unfused>();
}
