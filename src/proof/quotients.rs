//! The quotients of a vector of any length, from a sum whose error `squares` bounds.

use super::reciprocal::{Reciprocal, any_operand, encloses, rounded_sum_is_one};
use super::script::{Range, Script, Term};
use super::squares::{Double, binary64_error, input, is_set, lane, narrow_error, sums};
use super::sum_root::sum_is_one;
use super::trace::{Op, Tape};
use super::{Outcome, two_to};
use crate::hw::Lanes;
use crate::hw::Scalar;
use crate::hw::soft::NoFpu;
use crate::kernel::quotient::point;
use crate::kernel::quotient::vector::{self, Factor, narrow_bounds, split_for_binary32};
use crate::kernel::sum::squares::{BoundedSum, good_bits};
use crate::num::extra_bits;
use crate::num::{Bfloat16, Binary16, Format, Word};

/// A lemma, with a sum's error and the tape.
type Lemma = fn(&str, &Tape, f64) -> Outcome;

fn binary64() -> Tape {
    Tape::of::<Double>(|input| point::Reciprocal::of_sum(input('h'), input('l')).times(input('x')))
}

/// Where T = 1, the rounded sum and the residual are hardly worse than the two parts, but for the
/// residual's margin. That is what `Reciprocal` needs.
fn binary64_is_enclosed(name: &str, tape: &Tape, error: f64) -> Outcome {
    let (epsilon, one) = (tape.epsilon(), Term::constant(1.0));
    let (root, sum_error) = (tape.root()?, 1.01 * epsilon);
    let (residual, margin) = (tape.residual(root)?, two_to(-(good_bits::<f64>() as i32)));
    let residual_error = [-margin - 1.01 * error, -margin + 1.01 * error];
    let mut script = sum_is_one(tape, error)?;
    let sum = script.value(tape.sum()?)?;
    script.claim("rounded_error", sum.minus(&one)?, [-sum_error, sum_error]);
    let root = script.value(root)?;
    let excess = script.value(residual)?.minus(&root.times(&root)?.minus(&one)?)?;
    script.claim("residual_error", excess, residual_error);
    script.prove(&format!("{name} residual"))?;
    // `in_own_format` takes each number's exponent off.
    let [least, most] = sums().map(f64::log2);
    Reciprocal {
        tape,
        ends: &tape.results,
        operands: &[input(tape, 'x')],
        residual: Some((residual, residual_error)),
        sum_error,
        overshoot: [0.0, two_to(-67)],
    }
    .stays_normal_and_encloses(name, [least.floor() as i32, most.ceil() as i32], [0, 1])
}

/// The products of `in_binary64`. The probe below holds that function to them.
fn sixteen_bits() -> Tape {
    Tape::of::<Double>(|input| {
        let (above, below) = narrow_bounds(input('m'));
        (input('x').mul(above), input('x').mul(below))
    })
}

fn sixteen_bits_are_enclosed(name: &str, tape: &Tape, error: f64) -> Outcome {
    Reciprocal {
        tape,
        ends: &tape.results,
        operands: &[input(tape, 'x')],
        residual: None,
        sum_error: error,
        overshoot: [0.0, two_to(-41)],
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
    Tape::of::<Scalar<f32, NoFpu>>(|input| {
        let [high, above, below] = ['r', 'a', 'b'].map(input);
        point::Reciprocal { high, above, below }.times(input('x'))
    })
}

/// Where t = 1: with this much room, the ends enclose the quotient although the low parts have been
/// rounded to binary32. That conversion is in a loop of `unit`, so it is written here by hand.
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

/// Each lemma with its tape, what it is given, and a worse value for that.
fn lemmas() -> [(&'static str, Lemma, Tape, [f64; 2]); 4] {
    let [wide, narrow] = [binary64_error(), narrow_error()].map(|error| [error, 2.0 * error]);
    let room = [SPLIT_OVERSHOOT[0], SPLIT_OVERSHOOT[0] / 2.0];
    [
        ("binary64", binary64_is_enclosed, binary64(), wide),
        ("16 bits", sixteen_bits_are_enclosed, sixteen_bits(), narrow),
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

/// A quotient that is within the sum's error of a midpoint may belong on either side of it. One
/// that is far off must be decided, or the probe would prove nothing.
#[test]
fn no_16_bit_quotient_is_decided_within_the_error_of_a_midpoint() {
    fn probe<F: Format>() {
        let square = (0.5 + F::EPSILON / 4.0).powi(-2);
        for (sign, side) in [(1.0, 1.0), (1.0, -1.0), (-1.0, 1.0), (-1.0, -1.0)] {
            let decided = |error: f64| -> Option<u64> {
                let sum = BoundedSum::unscaled(lane(square * (1.0 + side * error)), lane(0.0));
                let (encoding, is_left) =
                    vector::in_binary64::<F, _>(lane(sign), Factor::new::<F>(sum));
                (!is_set(is_left)).then_some(encoding.0.to_bits())
            };
            let half = F::power_of_two(-1).to_u128() as u64 | u64::from(sign < 0.0) << 15;
            assert_eq!(decided(narrow_error()), None);
            assert_eq!(decided(two_to(-38)), Some(half + u64::from(side < 0.0)));
        }
    }
    probe::<Binary16>();
    probe::<Bfloat16>();
}
