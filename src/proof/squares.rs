//! The sum of a block of squares, and its root. Gappa bounds one step and the last bracket, and this adds up the steps.
//!
//! No constant of the kernel is read by its name, since a fault may lie where it is used. The start and the floor are
//! measured by running the code, and each guard and margin is probed with the sums that the error bound allows.

use super::script::{Script, Term};
use super::trace::{Op, Tape};
use super::{Outcome, two_to};
use crate::array::norm::{ShortSummand, add_block, total_root};
use crate::exact::Total;
use crate::hw::soft::NoFpu;
use crate::hw::{Lanes, Narrowing, Scalar};
use crate::kernel::squares::{self, BLOCK, BlockSum, Running};
use crate::num::Format;
use crate::steps::FlagOnly;

pub type Double = Scalar<f64, NoFpu>;

impl Narrowing for Double {
    type Narrow = f32;

    fn narrow(self) -> f32 {
        self.0 as f32
    }
}

const EPSILON: f64 = f64::EPSILON;
// `blocks::scan` asserts that it keeps to `BLOCK`, and `tiles` tests it.
/// The steps of all the lanes together, which for a column are all in one. This counts the zeros in the lanes that the
/// tail does not use.
pub const STEPS: f64 = (BLOCK + 8) as f64;
/// The most additions between a lane and the block's sum.
const LEVELS: f64 = 5.0;

/// The value from which a running sum starts.
fn start() -> f64 {
    let empty = Running::<Double>::new();
    assert_eq!([empty.high_part().0, empty.low.0], [0.0; 2]);
    empty.high.0
}

/// A bound on a scaled operand that the code gets wrong, both as it is and as it is read: a zero, which is clamped, and
/// the greatest subnormal in the lowest block that is not lifted. A clamped lane may get any low bits, so this doubles it.
fn floor() -> f64 {
    let least = f64::from_bits(squares::least_unlifted());
    let scaled = |magnitude: f64| -> f64 {
        squares::scaled(
            Double::splat(magnitude),
            Double::splat(least).sub_bits(Double::splat(1.0)),
        )
        .0
    };
    let subnormal = f64::MIN_POSITIVE.next_down();
    assert!(scaled(least) == 1.0 && (scaled(0.0) * EPSILON).powi(2).is_normal());
    2.0 * scaled(0.0).max(scaled(subnormal)).max(subnormal / least)
}

/// The most that one step adds to the low part. The high one is below twice its start.
fn growth() -> f64 {
    2.01 * EPSILON * start()
}

/// The relative error of a block of binary64 squares. The greatest square is at least 1, so an absolute error is a
/// relative one too. A lane's low part is added to others `LEVELS` times.
pub fn binary64_error() -> f64 {
    STEPS * (step_error() + LEVELS * growth() * EPSILON + floor().powi(2))
}

/// The same for binary32, whose squares are exact and have no sign. This includes three roundings in its ends.
pub fn binary32_error() -> f64 {
    (STEPS + LEVELS + 6.0) * EPSILON * 1.01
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
    let (mut script, start) = (Script::new(tape), start());
    let high = script.assume("sum_so_far", start, [0.0, start - 4.0]);
    let low = script.assume("low", 0.0, [-1.0, 1.0].map(|sign| sign * STEPS * growth()));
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
    (STEPS + 2.1) * growth() * EPSILON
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
    for (index, range) in [[0.0, two_to(-66)], [-two_to(-66), 0.0]]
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
        4.0 * STEPS + STEPS * growth() < start() - 4.0,
        "the high part leaves its binade"
    );
    step_is_within("block step", &step(), step_error()).unwrap();
    ends_enclose("block ends", &ends(), binary64_error()).unwrap();
}

/// What the short path and the long one make of a block.
fn roots<F: ShortSummand>(block: BlockSum) -> [Option<F>; 2] {
    let mut total = Total::ZERO;
    add_block(&mut total, block);
    [
        F::block_root::<Double>(block),
        total_root::<F, NoFpu, FlagOnly>(&total),
    ]
}

/// A sum that is within its error of a midpoint's square may belong on either side of it. One that is far off must be
/// decided, or the probe would prove nothing.
#[test]
fn no_root_is_decided_within_the_error_of_a_midpoint() {
    for side in [-1.0, 1.0] {
        let binary64 = |error: f64| {
            roots::<f64>(BlockSum {
                high: 1.0,
                low: EPSILON + side * error,
                exponent: 0,
            })
        };
        assert_eq!(binary64(binary64_error()), [None; 2]);
        assert_eq!(
            binary64(two_to(-66)),
            [Some(if side < 0.0 { 1.0 } else { 1.0 + EPSILON }); 2]
        );

        let square = (1.0 + two_to(-24)).powi(2);
        let binary32 = |error: f64| {
            roots::<f32>(BlockSum {
                high: square * (1.0 + side * error),
                ..BlockSum::ZERO
            })
        };
        assert_eq!(binary32(binary32_error()), [None; 2]);
        assert_eq!(
            binary32(two_to(-38)),
            [Some(if side < 0.0 { 1.0 } else { 1.0 + f32::EPSILON }); 2]
        );
    }
}

/// Tests run with debug assertions, so this holds every block that a vector is cut into to the bounds that `scan` asserts.
#[test]
fn every_count_is_cut_into_blocks_that_the_bound_covers() {
    let ones = [1.0; 4 * BLOCK + 20];
    for count in 0..ones.len() / 2 {
        let right = (count as f64).sqrt();
        assert_eq!(crate::hypot_nd(&ones[..count]), right);
        assert_eq!(crate::hypot_nd_strided(&ones, count, 2), Ok(right));
    }
}

/// The short path raises no flag but inexact, so it must leave every result that overflows or is subnormal.
#[test]
fn the_short_path_keeps_to_the_normal_range() {
    let greatest_sum = 4.0 * BLOCK as f64;
    for exponent in f64::BIAS - 10..=f64::BIAS {
        let root = f64::block_root::<Double>(BlockSum {
            high: greatest_sum,
            low: -two_to(-60),
            exponent,
        });
        let right = greatest_sum.sqrt() * two_to(exponent);
        assert!(
            root.map_or(exponent > f64::BIAS - 8, |root| root == right
                && right.is_finite()),
            "{exponent}"
        );
    }
    for exponent in -150..130 {
        for significand in [1.0, 2.0 - two_to(-30)] {
            let size = significand * two_to(exponent);
            let root = f32::block_root::<Double>(BlockSum {
                high: size * size,
                ..BlockSum::ZERO
            });
            let is_normal = (f64::from(f32::MIN_POSITIVE)..f64::from(f32::MAX)).contains(&size);
            assert!(
                root.map_or(exponent.abs() > 120, |root| is_normal
                    && root == size as f32),
                "{size}"
            );
        }
    }
}

#[test]
#[ignore = "needs gappa"]
fn control_a_tighter_sum_or_a_slip_fails() {
    let error = binary64_error();
    assert!(step_is_within("control", &step(), step_error() / 2.0).is_err());
    assert!(ends_enclose("control", &ends(), 8.0 * error).is_err());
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
