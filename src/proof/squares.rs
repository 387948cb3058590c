//! The error of a sum of squares. Gappa bounds one step and one addition of blocks, and this adds
//! them up.
//!
//! No constant of the kernel is read by its name, since a fault may lie where it is used. What the
//! checks of the anchor let through is measured by running them, and that is all that Gappa assumes.

use super::registers::{Binary64, Double, Unfused, is_set, lane};
use super::script::{Script, Term};
use super::trace::{Id, Op, Tape};
use super::{Outcome, two_to};
use crate::kernel::sum::passes::{Greatest, Pass, TwoPartSum};
use crate::kernel::sum::squares::{self, BLOCK, BoundedSum, LONGEST, binade, block};
use crate::num::Format;

const EPSILON: f64 = f64::EPSILON;
/// The steps of all the lanes together, which for a column are all in one. This counts the zeros in
/// the lanes that the tail does not use. `scan` and `tile` assert that they keep to a `block`.
pub const fn steps<V: Binary64>() -> f64 {
    (block::<V>() + 8) as f64
}
/// The most in any register.
const STEPS: f64 = steps::<Double>();
/// The most additions between a lane and the block's sum.
const LEVELS: f64 = 5.0;
/// The most blocks in a sum. None but the last has fewer than 32 numbers.
const BLOCKS: f64 = (LONGEST / 32 + 1) as f64;
/// The most that one step adds to the low part, as a share of the anchor.
const GROWTH: f64 = 2.01 * EPSILON;
/// Without FMA a step also adds up to this share of its square. Gappa shows that on a ladder of
/// squares, and the factor covers those between two rungs.
const TAIL: f64 = 1.001 / (1 << 24) as f64 * RUNG;
const RUNG: f64 = 1.25;
/// Each eighth of the steps gets a bound of its own, since the low part is still small in the
/// first.
const PARTS: u32 = 8;

/// Every power of two, and the numbers next to it.
fn probes() -> impl Iterator<Item = f64> + Clone {
    let powers =
        (0..=f64::SPECIAL_EXPONENT).map(|field| f64::from_bits(f64::exponent_field(field)));
    powers.flat_map(|power| [power.next_down().abs(), power, power.next_up()])
}

/// The anchors that a sum which is not scaled may have.
fn unscaled_anchors() -> [f64; 2] {
    let admitted = probes().filter(|&size| is_set(squares::needs_no_scaling(lane(size))));
    let anchors = admitted.flat_map(|size| {
        [1, usize::MAX].map(|count| squares::anchor_for(binade(lane(size)), count).0)
    });
    anchors.fold([f64::INFINITY, 0.0], |[least, most], anchor| {
        assert!(anchor.is_normal() && anchor == binade(lane(anchor)).0);
        [least.min(anchor), most.max(anchor)]
    })
}

fn passes(high: f64, anchor: f64) -> bool {
    let (high, anchor) = (lane(high), lane(anchor));
    is_set(squares::stayed_in_binade(high, anchor).and(squares::is_precise(high, anchor)))
}

/// The least and the greatest high part that the checks let through, as shares of the anchor.
fn admitted() -> [f64; 2] {
    let [least, most] = unscaled_anchors();
    let highs = probes().chain([f64::NAN]).flat_map(|high| [high, -high]);
    let shares = [least, 1.0, most].into_iter().flat_map(|anchor| {
        let passing = highs.clone().filter(move |&high| passes(high, anchor));
        passing.map(move |high| high / anchor)
    });
    shares.fold([f64::INFINITY, 0.0], |[least, most], share| {
        assert!(share > 0.0 && share.is_finite());
        [least.min(share), most.max(share)]
    })
}

/// The most that the anchors can be, over the true sum. The extra thousandth allows for the low
/// parts, and for the roundings in the totals that a long vector checks.
fn anchor_over_sum() -> f64 {
    assert!(STEPS * GROWTH / admitted()[0] + 2.0 * BLOCKS * EPSILON < 0.0005);
    1.001 / admitted()[0]
}

/// The least and the greatest binary64 sum. One that is scaled lies far inside.
pub fn sums() -> [f64; 2] {
    let [least, most] = unscaled_anchors();
    [least / anchor_over_sum(), most * BLOCKS]
}

/// The most that a low part can be, over the true sum.
pub fn greatest_low<V: Binary64>() -> f64 {
    steps::<V>() * GROWTH * anchor_over_sum() + if V::IS_FUSED { 0.0 } else { TAIL }
}

/// The error of a step without FMA, but for its last addition, as a share of what it may add to the
/// low part.
const SPLIT_ERROR: f64 = 5.0 * EPSILON;

/// The error of a step with FMA that follows at most this many, as a share of the anchor.
fn step_error(steps: f64) -> f64 {
    (steps + 2.1) * GROWTH * EPSILON
}

fn steps_by_part() -> impl Iterator<Item = f64> {
    (1..=PARTS).map(|part| STEPS * f64::from(part) / f64::from(PARTS))
}

/// The error of adding a block, as a share of the new total, if the low parts are up to `term` of
/// it.
fn addition_error(term: f64) -> f64 {
    1.01 * EPSILON * (term + 4.0 * EPSILON)
}

/// Bounds on that term, each four times the one before.
fn terms() -> impl Iterator<Item = f64> {
    let terms = std::iter::successors(Some(EPSILON), |term| Some(4.0 * term));
    terms.take_while(|&term| term < 8.0 * greatest_low::<Unfused>())
}

/// Runs a pass in one lane.
fn run<P: Pass<Double, N>, const N: usize>(pass: P, numbers: &[f64]) -> [f64; N] {
    let take = |state, &number| pass.take(state, lane(number));
    pass.finish(numbers.iter().fold(pass.initial(), take)).map(|part| part.0)
}

/// A bound on a clamped number's square, over the greatest. A clamped lane may get any low bits, so
/// this doubles the floor. No square may underflow, and every subnormal number must be clamped.
fn clamp_error() -> f64 {
    let binades = probes().map(|size| binade(lane(size)));
    let errors =
        binades.filter(|binade| squares::CLAMPABLE.contains(&binade.0.to_bits())).map(|binade| {
            let (floor, scale) = (squares::floor_for(binade).0, squares::scale_for(binade).0);
            assert!(floor.is_normal() && scale.is_normal() && binade.0 * scale == 2.0);
            assert!((floor * scale * EPSILON).powi(2).is_normal());
            (2.0 * floor / binade.0).powi(2)
        });
    errors.reduce(f64::max).unwrap()
}

/// The relative error of a sum of binary64 squares.
pub fn binary64_error<V: Binary64>() -> f64 {
    let of_steps = if V::IS_FUSED {
        steps_by_part().map(step_error).sum::<f64>() * STEPS / f64::from(PARTS) * anchor_over_sum()
    } else {
        (SPLIT_ERROR + steps::<V>() * EPSILON) * greatest_low::<V>()
    };
    let lanes = LEVELS * EPSILON * greatest_low::<V>();
    // Even under flush-to-zero, an operation that underflows is off by less than this. A number
    // that is subnormal before or after scaling has a square below what the clamp would give it.
    let underflow = 4.0 * STEPS * f64::MIN_POSITIVE / unscaled_anchors()[0];
    of_steps + lanes + underflow * anchor_over_sum() + STEPS * clamp_error() + additions_error()
}

/// The blocks' low parts add up to `greatest_low`, and each meets one of the total's, which is
/// about an ulp. Their sum is rounded, and then lies below a bound that is up to four times too
/// high.
fn additions_error() -> f64 {
    BLOCKS * addition_error(5.1 * EPSILON) + 5.1 * EPSILON * greatest_low::<Unfused>()
}

/// The same for a narrower format, whose squares are exact and have no sign. This includes the low
/// part, which its root ignores, three roundings in its ends, and what flush-to-zero drops from the
/// sum of a unit vector.
pub fn narrow_error() -> f64 {
    let flushed = LONGEST as f64 * f64::from(f32::MIN_POSITIVE).powi(2);
    (STEPS + LEVELS + 7.0) * EPSILON * 1.01
        + additions_error()
        + flushed / 2_f64.powi(squares::FLUSHING_MATTERS_BELOW)
}

pub fn input(tape: &Tape, name: char) -> Id {
    let place = tape.ops.iter().position(|&op| op == Op::Input(name));
    place.unwrap()
}

/// Takes the difference of two values to be exact, if the tape has it. They must be within a factor
/// of two, so that Sterbenz's lemma applies.
fn subtract_exactly(script: &mut Script, tape: &Tape, a: Id, b: Id) -> Outcome {
    if let Some(id) = tape.ops.iter().position(|&op| op == Op::Sub(a, b)) {
        script.take_as_exact(id)?;
    }
    Ok(())
}

fn step<V: Binary64>() -> Tape {
    Tape::of::<V>(|input| squares::plus_square([input('h'), input('l')], input('v')).into())
}

/// Bounds for one step, as shares of the anchor.
#[derive(Clone, Copy)]
struct Step {
    square: f64,
    low: f64,
    growth: f64,
    error: f64,
}

fn fused_step(steps: f64) -> Step {
    Step { square: 1.0, low: steps * GROWTH, growth: GROWTH, error: step_error(steps) }
}

/// These start from a low part of zero, so `binary64_error` adds the rounding of the last addition.
fn unfused_steps() -> impl Iterator<Item = Step> {
    let squares = std::iter::successors(Some(1.001), |square| Some(square / RUNG));
    let ladder = squares
        .take_while(|&square| square > two_to(-40))
        .map(|square| (square, TAIL * square / RUNG));
    ladder.chain([(RUNG * two_to(-40), 0.0)]).map(|(square, tail)| Step {
        square,
        low: 0.0,
        growth: GROWTH + tail,
        error: SPLIT_ERROR * (GROWTH + tail),
    })
}

/// From an anchor of 1, one more step adds the square to high + low, but for this error. The high
/// part never falls, so it has always been at most what the check lets through at the end.
fn step_is_within(name: &str, tape: &Tape, bounds: Step) -> Outcome {
    let (most, low_part) = (admitted()[1], input(tape, 'l'));
    if most >= 1.0 || [tape.degree(tape.results[0])?, tape.degree(tape.results[1])?] != [2, 2] {
        return Err("the high part may leave its binade, or does not scale as a square".into());
    }
    if !matches!(tape.ops[tape.results[1]], Op::Add(a, b) if a == low_part && !tape.depends(b, a)) {
        return Err("the low part is not just added to".into());
    }
    let mut script = Script::new(tape);
    let square = script.assume("square", 0.0, [0.0, bounds.square]);
    let high = script.assume("sum_after", 1.0, [0.0, 1.001]).minus(&square)?;
    let low = script.assume("low", 0.0, [-bounds.low, bounds.low]);
    script.terms.extend([
        (input(tape, 'h'), high.clone()),
        (low_part, low.clone()),
        (input(tape, 'v'), Term::constant(1.0).times_root_of(&square)),
    ]);
    subtract_exactly(&mut script, tape, input(tape, 'h'), tape.results[0])?;
    let (next_high, next_low) = (script.value(tape.results[0])?, script.value(tape.results[1])?);
    script.claim("growth", next_low.minus(&low)?, [-bounds.growth, bounds.growth]);
    let gain = next_high.plus(&next_low)?.minus(&high)?.minus(&low)?;
    script.claim("error", gain.minus(&square)?, [-bounds.error, bounds.error]);
    script.prove(name)
}

fn addition() -> Tape {
    Tape::of::<Double>(|input| squares::add_in_two_parts(input('h'), input('m'), input('l')).into())
}

/// Two ordered high parts add up to 1, and their low parts to at most `term`.
fn addition_is_within(name: &str, tape: &Tape, term: f64, error: f64) -> Outcome {
    let (mut script, larger, smaller) = (Script::new(tape), input(tape, 'h'), input(tape, 'm'));
    let share = script.assume("smaller", 0.0, [0.0, 0.5]);
    let low = script.assume("low", 0.0, [-term, term]);
    script.terms.extend([
        (larger, Term::constant(1.0).minus(&share)?),
        (smaller, share),
        (input(tape, 'l'), low.clone()),
    ]);
    let sum = tape.ops.iter().position(|&op| op == Op::Add(larger, smaller));
    let sum = sum.ok_or("the high parts are not added")?;
    subtract_exactly(&mut script, tape, sum, larger)?;
    subtract_exactly(&mut script, tape, tape.results[0], sum)?;
    let (high, next_low) = (script.value(tape.results[0])?, script.value(tape.results[1])?);
    script.claim("next_low", next_low.clone(), [-1.01 * EPSILON, 1.01 * EPSILON]);
    let excess = high.plus(&next_low)?.minus(&Term::constant(1.0))?.minus(&low)?;
    script.claim("error", excess, [-error, error]);
    script.prove(name)
}

#[test]
#[ignore = "needs gappa"]
fn gappa_proves_the_sum() {
    for steps in steps_by_part() {
        step_is_within(&format!("step {steps}"), &step::<Double>(), fused_step(steps)).unwrap();
    }
    for (rung, bounds) in unfused_steps().enumerate() {
        step_is_within(&format!("unfused step {rung}"), &step::<Unfused>(), bounds).unwrap();
    }
    for (index, term) in terms().enumerate() {
        let name = format!("addition {index}");
        addition_is_within(&name, &addition(), term, addition_error(term)).unwrap();
    }
}

#[test]
#[ignore = "needs gappa"]
fn control_a_tighter_sum_or_a_slip_fails() {
    let unfused = unfused_steps().next().unwrap();
    for (tape, bounds) in [(step::<Double>(), fused_step(STEPS)), (step::<Unfused>(), unfused)] {
        assert!(
            step_is_within("control", &tape, Step { error: bounds.error / 2.0, ..bounds }).is_err()
        );
        assert!(
            step_is_within("control", &tape, Step { growth: bounds.growth / 1.1, ..bounds })
                .is_err()
        );
        for slip in tape.slips() {
            assert!(step_is_within("control", &slip, bounds).is_err());
        }
    }
    let (term, error) = (greatest_low::<Double>(), addition_error(greatest_low::<Double>()));
    assert!(addition_is_within("control", &addition(), term, error / 2.0).is_err());
    for slip in addition().slips() {
        assert!(addition_is_within("control", &slip, term, error).is_err());
    }
}

#[test]
fn the_errors_add_up_to_less_than_the_good_bits() {
    assert!(admitted()[1] < 1.0);
    for error in [binary64_error::<Double>(), binary64_error::<Unfused>()] {
        assert!(error < two_to(-(squares::good_bits::<f64>() as i32)));
    }
    assert!(narrow_error() < two_to(-(squares::good_bits::<f32>() as i32)));
}

/// An anchor from the true greatest number is not checked, so the checks must pass the least and the
/// greatest sum that such a block can have, with every step rounded the wrong way.
#[test]
fn an_anchor_from_the_greatest_number_passes_the_checks() {
    let is_sure = |anchor: f64, binade: f64, count: usize| {
        let (square, drift) = (binade * binade, STEPS * GROWTH * anchor);
        passes(square - drift, anchor) && passes(4.0 * square * count as f64 + drift, anchor)
    };
    for count in 1..=2 * BLOCK {
        for size in [two_to(-400), 1.0, two_to(400)] {
            assert!(is_sure(squares::anchor_for(lane(size), count).0, size, count.min(BLOCK)));
        }
    }
    assert!(is_sure(squares::scaled_anchor::<Double>().0, 2.0, BLOCK));
}

/// A bracket runs in the caller's environment. The least value that it meets is the last bit of its
/// margin or the square of the root's, and the greatest is the total.
#[test]
fn a_sum_that_is_not_scaled_is_far_from_both_ends_of_the_range() {
    let [least, most] = sums();
    let margin = two_to(-(squares::good_bits::<f64>() as i32));
    assert!((least * margin * EPSILON / 4.0).is_normal());
    assert!((0.25 / most).is_normal());
}

/// Each form of the pass is the step that Gappa bounds, on the number that the bound assumes.
#[test]
fn each_pass_takes_the_proved_step() {
    let proved = |number: f64| {
        let [high, low] = squares::plus_square([lane(64.0), lane(0.0)], lane(number));
        [high.0 - 64.0, low.0]
    };
    let scaled = TwoPartSum::<_, true> { anchor: lane(64.0), scale: lane(4.0), floor: None };
    let clamped = TwoPartSum { floor: Some(lane(0.01)), ..scaled };
    assert_eq!(run(TwoPartSum::unscaled(lane(64.0)), &[-0.1]), proved(0.1));
    assert_eq!(run(scaled, &[-0.1]), proved(0.4));
    assert_eq!(run(clamped, &[-0.1]), proved(0.4));
    assert_eq!(run(clamped, &[-0.001]), proved(0.04));
    assert_eq!(run(Greatest, &[3.0, -12.0, 0.0]), [12.0]);
}

/// The sums are 9·4^a and 16·4^b, each with a low part.
#[test]
fn sums_at_any_two_shifts_are_aligned() {
    let sum = |high: f64, exponent: i32| {
        BoundedSum::scaled([high, high * two_to(-60)].map(lane), lane(two_to(-exponent)))
    };
    for a in [-1022, -500, 0, 1, 1022] {
        for b in -1022..=1022 {
            let total = sum(9.0, a).plus(sum(16.0, b));
            let at_shift = |exponent: i32| two_to(2 * (exponent - a.max(b)).max(-100));
            let (nine, sixteen) = (9.0 * at_shift(a), 16.0 * at_shift(b));
            let excess = total.high.0 - nine.max(sixteen) - nine.min(sixteen) + total.low.0;
            assert_eq!(total.shift.0.to_bits(), sum(1.0, a.max(b)).shift.0.to_bits());
            assert!((excess / (nine + sixteen) - two_to(-60)).abs() < two_to(-100), "{a} {b}");
        }
    }
}

/// Tests run with debug assertions, so this holds every block that a vector or a matrix is cut into
/// to the bounds that `scan` and `tile` assert.
#[test]
fn every_count_is_cut_into_blocks_that_the_bound_covers() {
    let ones = vec![1.0; 8 * (2 * BLOCK + 10)];
    for count in 0..2 * BLOCK + 10 {
        let (right, mut norms) = ((count as f64).sqrt(), [0.0; 8]);
        assert_eq!(crate::hypot_nd(&ones[..count]), right);
        assert_eq!(crate::hypot_nd_strided(&ones, count, 2), Ok(right));
        for [stride, vector_stride] in [[1, count as isize], [8, 1]] {
            crate::hypot_nd_array_strided(&ones, count, stride, vector_stride, &mut norms).unwrap();
            assert_eq!(norms, [right; 8]);
        }
    }
}
