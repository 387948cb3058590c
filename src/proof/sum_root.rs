//! The root of a sum, whose error `squares` bounds. Gappa proves the binary64 bracket, and each
//! guard and margin is probed by running the code with the sums that the bound allows.

use super::bounded::bounded_root;
use super::quotients::OVERSHOOT;
use super::registers::{Binary64, Double, Unfused, is_set};
use super::script::{Script, Term};
use super::squares::{binary64_error, greatest_low, input, narrow_error};
use super::trace::Tape;
use super::{Outcome, two_to};
use crate::exact::{Rounding, Status, Tininess};
use crate::kernel::sum::root::{self, Roots};
use crate::kernel::sum::squares::{BoundedSum, good_bits};
use crate::num::{Bfloat16, Binary16, Format, Word};
use crate::reduce::{NativeWord, Summand};

fn ends<V: Binary64>() -> Tape {
    Tape::of::<V>(|input| root::ends(input('h'), input('l')))
}

/// With FMA and without: a name, the tape, and the sum's error.
fn both_kinds() -> [(&'static str, Tape, f64); 2] {
    [
        (Double::NAME, ends::<Double>(), binary64_error::<Double>()),
        (Unfused::NAME, ends::<Unfused>(), binary64_error::<Unfused>()),
    ]
}

/// A script in which the true sum is 1, and high + low is within `error` of it.
pub fn sum_is_one(tape: &Tape, error: f64) -> Outcome<Script<'_>> {
    let mut script = Script::new(tape);
    let most = greatest_low::<Double>().max(greatest_low::<Unfused>());
    let low = script.assume("low", 0.0, [-most, most]);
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
    for (name, tape, error) in both_kinds() {
        ends_enclose(&format!("sum ends {name}"), &tape, error).unwrap();
    }
    parts_are_near::<Double>(OVERSHOOT).unwrap();
    parts_are_near::<Unfused>(OVERSHOOT).unwrap();
    assert!(parts_are_near::<Unfused>(OVERSHOOT / 8.0).is_err());
}

/// The two parts of a subnormal root are as near as `ends_beside` needs.
fn parts_are_near<V: Binary64>(bound: f64) -> Outcome {
    let tape = Tape::of::<V>(|input| {
        let [high, low] = ['h', 'l'].map(input);
        root::in_two_parts(high, low, root::slow_part(high, low)).into()
    });
    let mut script = sum_is_one(&tape, binary64_error::<V>())?;
    let root = script.value(tape.results[0])?.plus(&script.value(tape.results[1])?)?;
    script.claim("error", root.minus(&Term::constant(1.0))?, [-bound, bound]);
    script.prove(&format!("sum parts {}", V::NAME))
}

#[test]
#[ignore = "needs gappa"]
fn control_a_greater_error_or_a_slip_fails() {
    for (_, tape, error) in both_kinds() {
        assert!(ends_enclose("control", &tape, 2.0 * error).is_err());
        for slip in tape.slips() {
            assert!(ends_enclose("control", &slip, error).is_err());
        }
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

fn decided<F: Summand, V: Binary64>(high: f64, low: f64, exponent: i32) -> Decided {
    let shift = f64::from_bits(f64::exponent_field(exponent));
    let (sum, lanes) = (
        BoundedSum { high, low, shift },
        BoundedSum { high: V::splat(high), low: V::splat(low), shift: V::splat(shift) },
    );
    let roots = Roots::new::<F>(lanes, Roots::first_stage::<F>(lanes));
    let (encoding, is_decided) = roots.with_edges::<F>(lanes);
    let in_a_lane = is_set(roots.are_normal::<F>()).then_some(roots.encodings.value().to_bits());
    Decided {
        of_one: match F::PRECISION {
            24.. => root::of_one::<F, V::Root>(sum).map(|bits| bits.to_u128() as u64),
            _ => in_a_lane,
        },
        in_a_lane,
        with_edges: is_set(is_decided).then_some(encoding.value().to_bits()),
        in_integers: bounded_root::<F, NativeWord<F>>(
            [high, low],
            2 * exponent,
            good_bits::<F>(),
            Rounding::Nearest,
            Tininess::AfterRounding,
        )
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
    fn probe<F: Summand, V: Binary64>(error: f64, far: f64, parts: impl Fn(f64) -> [f64; 2]) {
        for side in [-1.0, 1.0] {
            let all = |error: f64| {
                let [high, low] = parts(side * error);
                decided::<F, V>(high, low, 0).all()
            };
            let right = F::power_of_two(0).to_u128() as u64 + u64::from(side > 0.0);
            assert_eq!((all(error), all(far)), ([None; 4], [Some(right); 4]));
        }
    }
    fn narrow<F: Summand>() {
        let square = (1.0 + F::EPSILON / 2.0).powi(2);
        probe::<F, Double>(narrow_error(), two_to(-38), |error| [square * (1.0 + error), 0.0]);
    }
    let parts = |error: f64| [1.0, f64::EPSILON + error];
    probe::<f64, Double>(binary64_error::<Double>(), two_to(-65), parts);
    probe::<f64, Unfused>(binary64_error::<Unfused>(), two_to(-65), parts);
    narrow::<f32>();
    narrow::<Binary16>();
    narrow::<Bfloat16>();
}

/// In every binade and beyond, each method agrees with the one in integers or leaves the root.
/// Those that raise no flag must leave every root that overflows or underflows, and few others.
#[test]
fn every_binade_gets_its_root_and_its_flags() {
    fn sweep<F: Summand, V: Binary64>() {
        for exponent in -F::BIAS - 8..=F::BIAS + 8 {
            for root in [1.0 + two_to(-30), 1.3, 2.0 - two_to(-30), 2.0_f64.next_down()] {
                let found = if F::PRECISION == f64::PRECISION {
                    let scaled = exponent.clamp(-f64::BIAS, f64::BIAS - 1);
                    decided::<F, V>(
                        root * root * two_to(2 * (exponent - scaled)),
                        two_to(-78),
                        scaled,
                    )
                } else {
                    decided::<F, V>((root * two_to(exponent)).powi(2), 0.0, 0)
                };
                let Some((right, status)) = found.in_integers else {
                    assert!(exponent < 2 - F::BIAS, "{exponent}");
                    continue;
                };
                assert!(found.all().iter().flatten().all(|&bits| bits == right), "{exponent}");
                assert!(status == Status::Inexact || found.in_a_lane.is_none());
                // Narrowing a tiny binary32 root raises its flag.
                assert!(
                    status == Status::Inexact
                        || found.of_one.is_none()
                        || F::PRECISION == f32::PRECISION && exponent < 0
                );
                assert!(
                    exponent.abs() > F::BIAS - 3 || found.all() == [Some(right); 4],
                    "{exponent}"
                );
                // No vector has a root so small that it rounds to zero.
                let may_be_left = right == 0 || right == F::min_normal_bits().to_u128() as u64;
                // In binary64 it leaves those that may be exact.
                let is_left = F::PRECISION == f64::PRECISION
                    && exponent < 0
                    && (root != 1.3 || exponent == -f64::BIAS);
                assert!(is_left || may_be_left || found.with_edges.is_some(), "{exponent}");
            }
        }
    }
    sweep::<f64, Unfused>();
    sweep::<f64, Double>();
    sweep::<f32, Double>();
    sweep::<Binary16, Double>();
    sweep::<Bfloat16, Double>();
}
