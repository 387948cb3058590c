//! The sum of a block of squares, and its root. Gappa bounds one step and the last bracket, and this adds up the steps.

use super::script::{Script, Term};
use super::trace::{Op, Tape};
use super::{Outcome, two_to};
use crate::hw::Scalar;
use crate::hw::soft::NoFpu;
use crate::kernel::squares::{self, BLOCK, FEWEST_LANES, FLOOR, GOOD_BITS, Running, START};

type Double = Scalar<f64, NoFpu>;
const EPSILON: f64 = f64::EPSILON;
/// A register may take the three whole registers that are left over, and a part of one.
const STEPS_IN_A_LANE: f64 = (BLOCK / FEWEST_LANES + 4) as f64;
/// With the zeros in the lanes that a last register does not use.
const STEPS: f64 = (BLOCK + 8) as f64;
/// The most additions between a lane and the block's sum.
const LEVELS: f64 = 5.0;

/// The most that one step adds to the low part. The high one is below twice its start.
fn growth() -> f64 {
    2.01 * EPSILON * two_to(START)
}

fn input(tape: &Tape, name: char) -> usize {
    tape.ops
        .iter()
        .position(|&op| op == Op::Input(name))
        .unwrap()
}

fn step() -> Tape {
    Tape::of::<Double>(|input| {
        let next = Running {
            high: input('h'),
            low: input('l'),
        }
        .plus_square(input('v'));
        (next.high, next.low)
    })
}

/// One step adds the square to high + low, but for this error.
fn step_is_within(name: &str, tape: &Tape, error: f64) -> Outcome {
    let (mut script, start) = (Script::new(tape), two_to(START));
    let high = script.assume("sum_so_far", start, [0.0, start - 4.0]);
    let low = script.assume(
        "low",
        0.0,
        [-1.0, 1.0].map(|sign| sign * STEPS_IN_A_LANE * growth()),
    );
    let square = script.assume("square", 0.0, [0.0, 4.0]);
    let operand = Term::constant(1.0).times_root_of(&square);
    script.terms.extend([
        (input(tape, 'h'), high.clone()),
        (input(tape, 'l'), low.clone()),
        (input(tape, 'v'), operand),
    ]);
    // Two high parts lie in one binade, so their difference is exact.
    if let Some(id) = tape
        .ops
        .iter()
        .position(|&op| op == Op::Sub(input(tape, 'h'), tape.results[0]))
    {
        let exact = script.unrounded(id)?;
        script.terms.insert(id, exact);
    }
    let (next_high, next_low) = (
        script.value(tape.results[0])?,
        script.value(tape.results[1])?,
    );
    script.claim("growth", next_low.minus(&low)?, [-growth(), growth()]);
    script.claim(
        "error",
        next_high
            .plus(&next_low)?
            .minus(&high)?
            .minus(&low)?
            .minus(&square)?,
        [-error, error],
    );
    script.prove(name)
}

fn step_error() -> f64 {
    (STEPS_IN_A_LANE + 2.1) * growth() * EPSILON
}

fn ends() -> Tape {
    Tape::of::<Double>(|input| squares::ends(input('h'), input('l')))
}

/// Where the true sum is 1, and high + low is within `error` of it: the first end is above 1, and the second below.
fn ends_enclose(name: &str, tape: &Tape, error: f64) -> Outcome {
    if [tape.degree(tape.results[0])?, tape.degree(tape.results[1])?] != [1, 1] {
        return Err("the ends do not scale as the root does".into());
    }
    let mut script = Script::new(tape);
    let low = script.assume("low", 0.0, [-1.0, 1.0].map(|sign| sign * STEPS * growth()));
    let high = script
        .assume("sum_error", 1.0, [-error, error])
        .minus(&low)?;
    script
        .terms
        .extend([(input(tape, 'h'), high), (input(tape, 'l'), low)]);
    for (index, range) in [[0.0, 4.0 * error], [-4.0 * error, 0.0]]
        .into_iter()
        .enumerate()
    {
        let overshoot = script
            .unrounded(tape.results[index])?
            .minus(&Term::constant(1.0))?;
        script.claim(&format!("overshoot{index}"), overshoot, range);
    }
    script.prove(name)
}

#[test]
#[ignore = "needs gappa"]
fn gappa_proves_the_sum_of_a_block() {
    assert!(
        4.0 * STEPS + STEPS * growth() < two_to(START) - 4.0,
        "the high part leaves its binade"
    );
    step_is_within("block step", &step(), step_error()).unwrap();
    // The greatest square is at least 1, so this absolute error is a relative one too. A lane's low part is added to
    // others' five times over, and a square that is raised to the floor stays below four times the floor's.
    let error = STEPS * (step_error() + LEVELS * growth() * EPSILON + 4.0 * two_to(2 * FLOOR));
    assert!(error < two_to(-(GOOD_BITS[0] as i32)), "{}", error.log2());
    ends_enclose("block ends", &ends(), two_to(-(GOOD_BITS[0] as i32))).unwrap();
    // Binary32's squares are exact and have no sign. Its ends take three more roundings.
    assert!((STEPS_IN_A_LANE + LEVELS + 6.0) * EPSILON * 1.01 < two_to(-(GOOD_BITS[1] as i32)));
}

#[test]
#[ignore = "needs gappa"]
fn control_a_tighter_sum_or_a_slip_fails() {
    let error = two_to(-(GOOD_BITS[0] as i32));
    assert!(step_is_within("control", &step(), step_error() / 2.0).is_err());
    assert!(ends_enclose("control", &ends(), 4.0 * error).is_err());
    assert!(
        step()
            .slips()
            .iter()
            .all(|slip| step_is_within("control", slip, step_error()).is_err())
    );
    assert!(
        ends()
            .slips()
            .iter()
            .all(|slip| ends_enclose("control", slip, error).is_err())
    );
}
