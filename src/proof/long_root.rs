//! The good bits of the root for x87's format and binary128. Its first step is tried on every input.
//! The others are in integers, and so are modelled here by hand. A test holds the code to the model's
//! bound.

use super::registers::Double;
use super::script::{Script, Term};
use super::trace::Tape;
use super::{Outcome, two_to};
use crate::exact::long_root::{GOOD_BITS, first_step, of_pair};
use crate::num::{Word, random::Random};

/// How far the first step falls short of 1/√m, as a share of it.
const SHORTFALL: [f64; 2] = [1.0 / 16.0 / 4_194_304.0, 1.7 / 4_194_304.0];

#[test]
fn every_first_step_falls_short_by_a_little() {
    let [least, most] = SHORTFALL.map(|share| (1.0 - share).powi(2) * two_to(90));
    for m in 1 << 26..1 << 28 {
        let square = (first_step(m) as f64).powi(2);
        assert!(square * m as f64 > most && square * (m as f64 + 1.01) < least, "{m:#x}");
    }
}

/// For the roots in a sixteenth of [1, 2] from `least` on, scaled so that the true one is 1.
fn prove(name: &str, least: f64, good_bits: i32) -> Outcome {
    let (tape, one) = (Tape::of::<Double>(|input| (input('m'), input('m'))), Term::constant(1.0));
    let (most, unit) = (least + 1.0 / 16.0, two_to(-62));
    let cut = |script: &mut Script, name: &str, term: Term, size: f64| -> Outcome<Term> {
        term.plus(&script.assume(name, 0.0, [-size, 0.0]))
    };
    // The errors of the second step, which the third assumes.
    let (root_error, reciprocal_error) =
        (1.54 * unit + 2.51 * unit / least, 1.54 * unit + most * unit / 4.0);

    let script = &mut Script::new(&tape);
    let m = cut(script, "m_cut", one.clone(), 1.001 * unit / least / least)?;
    let first = script.assume("first", 1.0, [-SHORTFALL[1], -SHORTFALL[0]]);
    let e = cut(script, "e_cut", one.minus(&m.times(&first.times(&first)?)?)?, unit)?;
    script.claim("e", e.clone(), [0.0, two_to(-20)]);
    let series = e.times(&Term::constant(0.5).plus(&e.times(&Term::constant(0.375))?)?)?;
    // The square is of an e that has lost 12 more bits.
    let series = one.plus(&cut(script, "series_cut", series, unit / 4.0 + two_to(-70))?)?;
    let root = cut(script, "product_cut", m.times(&first)?, unit / least)?.times(&series)?;
    let root = cut(script, "root_cut", root, unit / least)?;
    script.claim("root", root.minus(&one)?, [-root_error, 0.0]);
    let reciprocal = cut(script, "reciprocal_cut", first.times(&series)?, most * unit / 4.0)?;
    script.claim("reciprocal", reciprocal.minus(&one)?, [-reciprocal_error, unit]);
    script.prove(name)?;

    let script = &mut Script::new(&tape);
    // Each square loses less than 3 units, and the smaller operand's last bits one more.
    let m = cut(script, "squares_cut", one.clone(), two_to(-123) / least / least)?;
    let root = script.assume("root", 1.0, [-root_error, 0.0]);
    let reciprocal = script.assume("reciprocal", 1.0, [-reciprocal_error, unit]);
    let remainder = m.minus(&root.times(&root)?)?;
    script.claim("remainder", remainder.clone(), [-1.0, two_to(-57) / most / most]);
    let remainder = cut(script, "remainder_cut", remainder, two_to(-121) / least / least)?;
    let step = remainder.times(&reciprocal)?.times(&Term::constant(0.5))?;
    let step = cut(script, "step_cut", step, two_to(-122) / least)?;
    let bound = 0.999 * two_to(-good_bits) / most;
    script.claim("error", root.plus(&step)?.minus(&one)?, [-bound, bound]);
    script.prove(name)
}

#[test]
#[ignore = "needs gappa"]
fn gappa_proves_the_good_bits_and_control_no_more() {
    for sixteenths in 16..32 {
        prove("long_root", f64::from(sixteenths) / 16.0, GOOD_BITS as i32).unwrap();
    }
    assert!(prove("control", 1.0, GOOD_BITS as i32 + 1).is_err());
}

#[test]
fn the_code_keeps_to_the_models_bound() {
    let mut random = Random(1);
    let square = |x: u128, shift: u32| x.squared().shift_right(shift);
    for turn in 0..1_000_000 {
        let (a, b) = (random.radicand() | u128::TOP, random.radicand() >> (turn % 8 * (turn % 9)));
        let (a, b) = [(u128::TOP, b), (!0, b), (a, a), (a, b), (a, b)][turn as usize % 5];
        let (root, step, is_halved) = of_pair(a, b);
        let (root, error) =
            ((u128::from(root) << 64) + (u128::from(step) << 4), 1 << (126 - GOOD_BITS));
        let shift = 2 + 2 * u32::from(is_halved);
        let sum = square(a, shift) + square(b, shift);
        assert!(
            square(root - error, 0).overflowing_sub(sum).1
                && sum.overflowing_sub(square(root + error, 0)).1,
            "{a:#x} {b:#x}"
        );
    }
}
