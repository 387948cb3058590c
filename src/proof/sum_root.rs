//! The root of a sum, whose error `squares` bounds. Gappa proves the binary64 bracket, and each
//! guard and margin is probed by running the code with the sums that the bound allows.

use super::script::{Script, Term};
use super::squares::{Double, binary64_error, greatest_low, input, is_set, lane, narrow_error};
use super::trace::Tape;
use super::{Outcome, two_to};
use crate::exact::Status;
use crate::kernel::sum::root::{self, Roots};
use crate::kernel::sum::squares::BoundedSum;
use crate::num::{Bfloat16, Binary16, Format, Word};
use crate::reduce::Summand;

fn ends() -> Tape {
    Tape::of::<Double>(|input| root::ends(input('h'), input('l')))
}

/// A script in which the true sum is 1, and high + low is within `error` of it.
pub fn sum_is_one(tape: &Tape, error: f64) -> Outcome<Script<'_>> {
    let mut script = Script::new(tape);
    let low = script.assume("low", 0.0, [-greatest_low(), greatest_low()]);
    let high = script.assume("sum_error", 1.0, [-error, error]).minus(&low)?;
    script.terms.extend([(input(tape, 'h'), high), (input(tape, 'l'), low)]);
    Ok(script)
}

/// The first end is then above 1, and the second below.
fn ends_enclose(name: &str, tape: &Tape, error: f64) -> Outcome {
    tape.have_degree(&tape.results, 1)?;
    let mut script = sum_is_one(tape, error)?;
    for (index, range) in [[0.0, two_to(-66)], [-two_to(-66), 0.0]].into_iter().enumerate() {
        let overshoot = script.unrounded(tape.results[index])?.minus(&Term::constant(1.0))?;
        script.claim(&format!("overshoot{index}"), overshoot, range);
    }
    script.prove(name)
}

#[test]
#[ignore = "needs gappa"]
fn gappa_proves_the_root_of_a_sum() {
    ends_enclose("sum ends", &ends(), binary64_error()).unwrap();
}

#[test]
#[ignore = "needs gappa"]
fn control_a_greater_error_or_a_slip_fails() {
    let error = binary64_error();
    assert!(ends_enclose("control", &ends(), 2.0 * error).is_err());
    for slip in ends().slips() {
        assert!(ends_enclose("control", &slip, error).is_err());
    }
}

/// The encodings that each method decides on for (high + low)·4^exponent. The first two may raise
/// no flag but inexact.
struct Decided {
    of_one: Option<u64>,
    in_a_lane: Option<u64>,
    with_edges: Option<u64>,
    in_integers: Option<(u64, Status)>,
}

fn decided<F: Summand>(high: f64, low: f64, exponent: i32) -> Decided {
    let shift = f64::from_bits(f64::exponent_field(exponent));
    let (sum, lanes) = (
        BoundedSum { high, low, shift },
        BoundedSum { high: lane(high), low: lane(low), shift: lane(shift) },
    );
    let roots = Roots::new::<F>(lanes, Roots::first_stage::<F>(lanes));
    let (encoding, is_decided) = roots.with_edges::<F>(lanes);
    let in_a_lane = is_set(roots.are_normal::<F>()).then_some(roots.encodings.0.to_bits());
    Decided {
        of_one: match F::PRECISION {
            24.. => root::of_one::<F, Double>(sum).map(|bits| bits.to_u128() as u64),
            _ => in_a_lane,
        },
        in_a_lane,
        with_edges: is_set(is_decided).then_some(encoding.0.to_bits()),
        in_integers: crate::norm::bounded_root::<F>(sum)
            .map(|root| (root.bits.to_u128() as u64, root.status)),
    }
}

impl Decided {
    fn all(&self) -> [Option<u64>; 4] {
        [self.of_one, self.in_a_lane, self.with_edges, self.in_integers.map(|root| root.0)]
    }
}

/// A sum that is within its error of a midpoint's square may belong on either side of it. One that
/// is far off must be decided, or the probe would prove nothing.
#[test]
fn no_root_is_decided_within_the_error_of_a_midpoint() {
    fn probe<F: Summand>(error: f64, far: f64, parts: impl Fn(f64) -> [f64; 2]) {
        for side in [-1.0, 1.0] {
            let all = |error: f64| {
                let [high, low] = parts(side * error);
                decided::<F>(high, low, 0).all()
            };
            let right = F::power_of_two(0).to_u128() as u64 + u64::from(side > 0.0);
            assert_eq!((all(error), all(far)), ([None; 4], [Some(right); 4]));
        }
    }
    fn narrow<F: Summand>() {
        let square = (1.0 + F::EPSILON / 2.0).powi(2);
        probe::<F>(narrow_error(), two_to(-38), |error| [square * (1.0 + error), 0.0]);
    }
    probe::<f64>(binary64_error(), two_to(-65), |error| [1.0, f64::EPSILON + error]);
    narrow::<f32>();
    narrow::<Binary16>();
    narrow::<Bfloat16>();
}

/// In every binade and beyond, each method agrees with the one in integers or leaves the root.
/// Those that raise no flag must leave every root that overflows or underflows, and few others.
#[test]
fn every_binade_gets_its_root_and_its_flags() {
    fn sweep<F: Summand>() {
        for exponent in -F::BIAS - 8..=F::BIAS + 8 {
            for root in [1.0 + two_to(-30), 1.3, 2.0 - two_to(-30), 2.0_f64.next_down()] {
                let found = if F::PRECISION == f64::PRECISION {
                    let scaled = exponent.clamp(-f64::BIAS, f64::BIAS - 1);
                    decided::<F>(root * root * two_to(2 * (exponent - scaled)), two_to(-78), scaled)
                } else {
                    decided::<F>((root * two_to(exponent)).powi(2), 0.0, 0)
                };
                let Some((right, status)) = found.in_integers else {
                    assert!(exponent < 2 - F::BIAS, "{exponent}");
                    continue;
                };
                assert!(found.all().iter().flatten().all(|&bits| bits == right), "{exponent}");
                assert!(status == Status::Inexact || found.of_one.or(found.in_a_lane).is_none());
                assert!(
                    exponent.abs() > F::BIAS - 3 || found.all() == [Some(right); 4],
                    "{exponent}"
                );
                // No vector has a root so small that it rounds to zero.
                let may_be_left = right == 0 || right == F::min_normal_bits().to_u128() as u64;
                assert!(
                    F::PRECISION == f64::PRECISION || may_be_left || found.with_edges.is_some()
                );
            }
        }
    }
    sweep::<f64>();
    sweep::<f32>();
    sweep::<Binary16>();
    sweep::<Bfloat16>();
}
