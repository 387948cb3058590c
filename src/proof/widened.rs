//! The brackets of a binary32 point in binary64: its norm alone, and its unit vector.
//!
//! The squares are exact, so a register without FMA gets the same values. Each runs whole on the
//! recorder. Its results are what it narrows, in that order.

use super::Outcome;
use super::reciprocal::{Reciprocal, encloses, rounded_sum_is_one};
use super::registers::Double;
use super::script::{Script, Term};
use super::trace::{Op, Tape, Traced, record};
use crate::hw::{Narrowing, OneLane, Widening};
use crate::kernel::pair::widened;
use crate::kernel::quotient::point::{Normalizer, ViaBinary64};
use std::cell::RefCell;

type Register = Traced<Double>;

thread_local!(static NARROWED: RefCell<Vec<Register>> = const { RefCell::new(Vec::new()) });

impl OneLane for Register {
    /// Only the test of a sum's range reads it, and this passes that test.
    fn value(self) -> f64 {
        1.0
    }
}

impl Narrowing for Register {
    type Narrow = f32;

    fn narrow(self) -> f32 {
        NARROWED.with_borrow_mut(|narrowed| narrowed.push(self));
        0.0
    }
}

impl Widening for Register {
    /// The encoding is the input's name.
    fn widen(narrow: f32) -> Self {
        record(Op::Input(char::from(narrow.to_bits() as u8)))
    }

    fn is_below(self, _: Self) -> bool {
        panic!("the proof has no model of `is_below`")
    }
}

fn tapes<const K: usize>() -> [(String, Tape); 2] {
    let operands: [f32; K] = std::array::from_fn(|index| f32::from_bits(b"xyzw"[index].into()));
    let of = |is_decided: fn([f32; K]) -> bool| -> Tape {
        Tape::of_pairs(|_| {
            assert!(is_decided(operands));
            let ends = NARROWED.take();
            ends.chunks(2).map(|ends| (ends[0], ends[1])).collect()
        })
    };
    [
        (
            format!("Widened of {K}"),
            of(|operands| widened::point::<Register, K>(operands).is_some()),
        ),
        (
            format!("ViaBinary64 of {K}"),
            of(|operands| ViaBinary64::<Register>::attempt(operands).is_some()),
        ),
    ]
}

/// Where T = 1, and the squares are exact.
fn sum_is_within(name: &str, tape: &Tape, error: f64) -> Outcome {
    let mut script = Script::new(tape);
    script.squares_add_up_to_one()?;
    for (id, &op) in tape.ops.iter().enumerate() {
        if matches!(op, Op::Mul(a, b) if a == b && tape.inputs().contains(&a)) {
            script.take_as_exact(id)?;
        }
    }
    let excess = script.value(tape.sum()?)?.minus(&Term::constant(1.0))?;
    script.claim("sum_error", excess, [-error, error]);
    script.prove(&format!("{name} sum"))
}

/// Each addition may be off by an ulp.
fn sum_error(tape: &Tape) -> f64 {
    (tape.inputs().len() as f64 - 0.99) * tape.epsilon()
}

/// The rounded ends enclose the norm, and each quotient if there are any.
fn ends_enclose(name: &str, tape: &Tape, sum_error: f64) -> Outcome {
    let (quotients, norm) = tape.results.split_at(tape.results.len() - 2);
    let reach = 16.0 * tape.epsilon();
    tape.have_degree(norm, 1)?;
    let (mut script, true_root) = rounded_sum_is_one(tape, sum_error)?;
    let ends = [script.value(norm[0])?, script.value(norm[1])?];
    encloses(&mut script, ends, &true_root, [0.0, reach])?;
    script.prove(&format!("{name} norm"))?;
    Reciprocal {
        tape,
        ends: quotients,
        operands: &tape.inputs(),
        residual: None,
        sum_error,
        overshoot: [0.0, reach],
    }
    .encloses(name)
}

fn prove(name: &str, tape: &Tape) -> Outcome {
    sum_is_within(name, tape, sum_error(tape))?;
    ends_enclose(name, tape, sum_error(tape))
}

#[test]
#[ignore = "needs gappa"]
fn gappa_proves_a_point_in_binary64() {
    for (name, tape) in [tapes::<2>(), tapes::<3>(), tapes::<4>()].concat() {
        prove(&name, &tape).unwrap();
    }
}

#[test]
#[ignore = "needs gappa"]
fn control_a_tighter_sum_a_greater_error_or_a_slip_fails() {
    for ((name, tape), times) in tapes::<4>().into_iter().zip([1.5, 2.5]) {
        let error = sum_error(&tape);
        assert!(sum_is_within("control", &tape, error / 2.0).is_err(), "{name}");
        assert!(ends_enclose("control", &tape, times * error).is_err(), "{name}");
        for slip in tape.slips() {
            assert!(prove("control", &slip).is_err(), "{name}: {:?}", slip.ops);
        }
    }
}
