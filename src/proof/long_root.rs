//! The good bits of x87's first guess. Its floating-point half is recorded. Its Newton step is in
//! integers, so that is modelled here by hand, and a test holds the code to the model's bound.

use super::script::{Script, Term};
use super::trace::{Op, Tape};
use super::{Outcome, two_to};
use crate::exact::{FirstGuess, InIntegers};
use crate::hw::Scalar;
use crate::hw::soft::NoFpu;
use crate::kernel::pair::long_root::{FromBinary64, GOOD_BITS, root_30_and_slope_62};
use crate::num::random::Random;

type Double = Scalar<f64, NoFpu>;
const PROVED_BITS: i32 = 98;

fn tape() -> Tape {
    Tape::of::<Double>(|input| root_30_and_slope_62(input('m')))
}

/// Scaled so that the true root is 1. It is below 2, so an error counts twice.
fn prove(name: &str, tape: &Tape, good_bits: i32) -> Outcome {
    if [tape.degree(tape.results[0])?, tape.degree(tape.results[1])?] != [1, -1] {
        return Err("the root or the slope is at the wrong scale".into());
    }
    let (mut script, one) = (Script::new(tape), Term::constant(1.0));
    // Cut to 60 bits, and rounded to 53.
    let m = script.assume("conversion", 1.0, [-two_to(-52) - two_to(-59), two_to(-52)]);
    script.terms.insert(tape.ops.iter().position(|&op| op == Op::Input('m')).unwrap(), m);
    // With m at 2^60, the constant 2^91 makes the slope 2^62/(2√m). Here m is at 1.
    if let Some(id) = tape.ops.iter().position(|&op| op == Op::Constant(two_to(91).to_bits())) {
        script.terms.insert(id, Term::constant(0.5));
    }
    let root = script.value(tape.results[0])?;
    let slope = script.value(tape.results[1])?.plus(&script.assume(
        "slope_cut",
        0.0,
        [-two_to(-61), 0.0],
    ))?;
    let remainder = one.minus(&root.times(&root)?)?.plus(&script.assume(
        "remainder_cut",
        0.0,
        [-two_to(-104), 0.0],
    ))?;
    script.claim("remainder", remainder.clone(), [-two_to(-50), two_to(-50)]);
    let step =
        remainder.times(&slope)?.plus(&script.assume("step_cut", 0.0, [-two_to(-102), 0.0]))?;
    let bound = two_to(-good_bits - 1);
    script.claim("error", root.plus(&step)?.minus(&one)?, [-bound, bound]);
    script.prove(name)
}

#[test]
#[ignore = "needs gappa"]
fn gappa_proves_the_good_bits() {
    const { assert!(GOOD_BITS as i32 <= PROVED_BITS) };
    prove("x87", &tape(), PROVED_BITS).unwrap();
}

#[test]
#[ignore = "needs gappa"]
fn control_more_bits_or_a_slip_fails() {
    assert!(prove("control", &tape(), 103).is_err());
    assert!(tape().slips().iter().all(|slip| prove("control", slip, GOOD_BITS as i32).is_err()));
}

#[test]
fn the_code_keeps_to_the_models_bound() {
    let mut random = Random(1);
    let anywhere = core::iter::repeat_with(|| random.radicand()).take(500_000);
    for m in [1 << 126, (1 << 127) - 1, u128::MAX].into_iter().chain(anywhere) {
        let error = FromBinary64::<Double>::root(m).abs_diff(InIntegers::root(m));
        assert!(error < 1 << (126 - PROVED_BITS), "{m:#x}");
    }
}
