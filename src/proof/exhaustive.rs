//! What Gappa cannot express, tried with the kernels' own code on every pair of toy floats, in
//! every mode.

use super::toy::{FLAGS, INEXACT, MODE, MODES, Narrow, Toy};
use crate::exact::Rounding;
use crate::hw::{Encodings, Group, Lanes, Mask, MulAdd, Widening};
use crate::hw::{Scalar, soft::NoFpu};
use crate::kernel::pair::corrected::Corrected;
use crate::kernel::pair::roots::RootAndSlopes;
use crate::kernel::pair::scaled::{self, ScaledPair, ScaledPoint};
use crate::kernel::pair::tiers::Tier;
use crate::kernel::pair::{Bracket, tie, tiny, widened, window};
use crate::num::Format;

/// The residual does not depend on the slopes.
struct RootAlone;

impl<V: Lanes> RootAndSlopes<V> for RootAlone {
    fn root_and_slopes(sum: V) -> (V, [V; 2]) {
        (sum.sqrt(), [sum; 2])
    }
}

/// Whether the sign lemma holds, and the subtraction that `script` takes as exact is. Only the
/// ratio of the operands matters, and beyond the gaps here the smaller is below every rounding.
fn signs_hold<const P: u32>(residual: impl Fn(Toy<P, 8>, Toy<P, 8>) -> Toy<P, 8>) -> bool {
    let binades = |first: i32, last: i32| {
        (<Toy<P, 8> as Format>::power_of_two(first)..<Toy<P, 8> as Format>::power_of_two(last + 1))
            .map(Toy)
    };
    let gap = P as i32 + 4;
    MODES.into_iter().all(|mode| {
        MODE.set(mode);
        binades(0, 0).all(|x| {
            binades(-gap, gap).all(|y| {
                let (square, sign) = (y.mul(y), residual(x, y).number());
                let is_exact = |sum: Toy<P, 8>| -> bool {
                    let part = sum.sub(square);
                    sum.sub(part).number() == sum.number() - part.number()
                };
                is_exact(square.madd(x, x))
                    && is_exact(square.add(x.mul(x)))
                    && match mode {
                        Rounding::Nearest => true,
                        Rounding::Upward => sign >= 0.0,
                        _ => sign <= 0.0,
                    }
            })
        })
    })
}

fn residual<V: MulAdd>(x: V, y: V) -> V {
    Corrected::<RootAlone>::parts([x, y]).2
}

#[test]
fn a_directed_residual_keeps_its_sign() {
    assert!(signs_hold::<5>(residual) && signs_hold::<6>(residual) && signs_hold::<8>(residual));
}

#[test]
fn control_another_residual_loses_its_sign() {
    assert!(!signs_hold::<5>(|x, y| {
        let root = Corrected::<RootAlone>::parts([x, y]).0;
        root.mul(root).sub(x.mul(x)).msub(y, y).sub(x.mul(x).msub(x, x))
    }));
}

/// Decides every pair, as a toy has too few bits for real slopes to. It does the real arithmetic
/// too, so that a false flag shows. It checks that each operand is zero or in the window; or, if
/// `SCALED`, within about 2^±P, which is in the window of both real formats.
struct Ideal<const SCALED: bool>;

impl<const P: u32, const E: u32, const N: usize, const SCALED: bool> Bracket<Group<Toy<P, E>, N>>
    for Ideal<SCALED>
{
    crate::kernel::pair::one_stage!(Group<Toy<P, E>, N>);

    fn ends_of<const K: usize>(
        operands: [Group<Toy<P, E>, N>; K],
    ) -> (Group<Toy<P, E>, N>, Group<Toy<P, E>, N>) {
        let reach = if K == 2 { P } else { 2 * P } as i32;
        let [start, end] = if SCALED { [-reach, reach] } else { window::exponents::<Toy<P, E>>() }
            .map(super::two_to);
        for size in operands.iter().flat_map(|group| group.0).map(|operand| operand.number().abs())
        {
            assert!(size == 0.0 || (start..end).contains(&size), "{size}");
        }
        Corrected::<RootAlone>::parts(operands);
        let right =
            Group(std::array::from_fn(|lane| Toy::true_norm(&operands.map(|group| group.0[lane]))));
        (right, right)
    }

    fn tiny_hypot(
        larger: Group<Toy<P, E>, N>,
        smaller: Group<Toy<P, E>, N>,
    ) -> (Group<Toy<P, E>, N>, Mask<Group<Toy<P, E>, N>>) {
        tiny::hypot::<_, Self>(larger, smaller)
    }
}

/// The share of pairs that `function` answers, or `None` if it ever has a wrong value or flag. It
/// may raise inexact beside the results that `may_overstate` names. A pair that it declines must
/// leave no flag that is false.
fn share_answered<const P: u32, const E: u32>(
    may_overstate: fn(Toy<P, E>) -> bool,
    function: impl Fn(Toy<P, E>, Toy<P, E>) -> Option<Toy<P, E>>,
) -> Option<f64> {
    let (mut pairs, mut answered) = (0, 0);
    for mode in MODES {
        MODE.set(mode);
        for (x, y) in
            Toy::all().flat_map(|x| Toy::all().take(x.0 as usize + 1).map(move |y| (x, y)))
        {
            let (x, y) =
                if pairs % 2 == 0 { (x, y) } else { (Toy(y.0 | Toy::<P, E>::sign_bit()), x) };
            FLAGS.set(0);
            let (right, right_flags) = (x.true_hypot(y), FLAGS.take());
            let (result, flags) = (function(x, y), FLAGS.take());
            let allowed = right_flags | if may_overstate(right) { INEXACT } else { 0 };
            if flags & !allowed != 0
                || result.is_some_and(|result| result != right || right_flags & !flags != 0)
            {
                eprintln!(
                    "{x:?} {y:?} {mode:?}: {result:?} with flags {flags}, not {right:?} with {right_flags}"
                );
                return None;
            }
            (pairs, answered) = (pairs + 1, answered + u32::from(result.is_some()));
        }
    }
    Some(f64::from(answered) / f64::from(pairs))
}

fn is_finite<const P: u32, const E: u32>(number: Toy<P, E>) -> bool {
    number.number().is_finite()
}

/// The results of a tier, if it accepts the operands and decides every lane.
fn decided<V: Encodings, B: Bracket<V>, const K: usize>(tier: Tier, operands: [V; K]) -> Option<V> {
    let attempt = tier.attempt::<V, B, K>(operands)?;
    assert_eq!(attempt.is_decided, !attempt.undecided.any());
    attempt.is_decided.then_some(attempt.results())
}

/// The share of pairs that a tier answers. It tries each alone, and again beside a lane that keeps
/// the arithmetic running.
fn share_of_tier<const P: u32, const E: u32, const SCALED: bool>(tier: Tier) -> f64 {
    let neighbour = <Toy<P, E> as Lanes>::constant(1.5);
    let alone = share_answered::<P, E>(is_finite, |x, y| {
        decided::<_, Ideal<SCALED>, 2>(tier, [Group([x]), Group([y])]).map(|results| results.0[0])
    });
    let beside = share_answered::<P, E>(
        |_| true,
        |x, y| {
            decided::<_, Ideal<SCALED>, 2>(tier, [Group([x, neighbour]), Group([y, neighbour])])
                .map(|results| results.0[0])
        },
    );
    assert_eq!(alone, beside);
    alone.expect("a wrong value or flag")
}

// Each tier must answer the share of the pairs that it is meant for, or it would be right but
// useless.

#[test]
#[ignore = "takes some seconds"]
fn the_window_and_the_floor_for_negligible_operands_are_right() {
    assert!(share_of_tier::<3, 8, false>(Tier::Window) > 0.062);
    assert!(share_of_tier::<3, 8, false>(Tier::WindowOrZero) > 0.0626);
    assert!(share_of_tier::<4, 8, false>(Tier::WindowOrNan) > 0.0634);
    assert!(share_of_tier::<4, 8, false>(Tier::NegligibleSmaller) > 0.23);
}

#[test]
#[ignore = "takes some seconds"]
fn scaling_is_right() {
    assert!(share_of_tier::<5, 6, true>(Tier::Scaled) > 0.935);
    assert!(share_of_tier::<6, 6, true>(Tier::Scaled) > 0.935);
    assert!(share_of_tier::<5, 6, true>(Tier::ScaledOrNan) > 0.945);
}

#[test]
#[ignore = "takes some seconds"]
fn overflow_and_subnormal_rounding_are_right() {
    assert!(share_of_tier::<5, 6, true>(Tier::Any) > 0.985);
    assert!(share_of_tier::<6, 6, true>(Tier::Any) > 0.984);
}

/// Its ends are neighbours, as a real bracket's are at a tie.
struct NeverDecides;

impl<V: Lanes> Bracket<V> for NeverDecides {
    crate::kernel::pair::one_stage!(V);

    fn ends_of<const K: usize>(operands: [V; K]) -> (V, V) {
        (operands[0], operands[0].add_bits(V::from_bits(crate::num::Word::ONE)))
    }
}

#[test]
fn every_tier_keeps_the_ends_of_an_undecided_lane() {
    let [x, y] = [12.0, 5.0].map(<Toy<6, 8> as Lanes>::constant);
    let mut tier = Tier::Window;
    loop {
        let attempt = tier.attempt::<_, NeverDecides, 2>([x, y]).unwrap();
        assert!(!attempt.is_decided && attempt.undecided.any(), "{tier:?}");
        assert_eq!(attempt.ends, [x, Toy(x.0 + 1)], "{tier:?}");
        if tier == Tier::Any {
            break;
        }
        tier = tier.next();
    }
}

#[test]
fn control_unscaled_or_twice_rounded_results_are_wrong() {
    type V = Toy<5, 6>;
    let unscaled = |x: V, y: V| -> Option<V> {
        (is_finite(x) && is_finite(y)).then(|| (residual(x, y), x.true_hypot(y)).1)
    };
    assert!(share_answered(is_finite, unscaled).is_none());
    let (up, down) = (<V as Lanes>::power_of_two(8), <V as Lanes>::power_of_two(-8));
    let twice = |x: V, y: V| -> Option<V> {
        (x.number().abs() < 1.0 && y.number().abs() < 1.0)
            .then(|| x.mul(up).true_hypot(y.mul(up)).mul(down))
    };
    assert!(share_answered(is_finite, twice).is_none());
}

/// Whether `finder` takes just the ties, given ends that are up to an ulp too low or too high, and
/// rounds them right.
fn finds_the_ties<const P: u32>(
    finder: impl Fn(Toy<P, 6>, Toy<P, 6>, (Toy<P, 6>, Toy<P, 6>)) -> Option<Toy<P, 6>>,
) -> bool {
    let below_two = (0..<Toy<P, 6> as Format>::power_of_two(1)).map(Toy::<P, 6>);
    let pairs = below_two
        .clone()
        .filter(|x| x.number() >= 1.0)
        .flat_map(|x| below_two.clone().map(move |y| (x, y)));
    let mut ties = 0;
    let all_right = pairs.into_iter().all(|(x, y)| {
        MODE.set(Rounding::Downward);
        let below = x.true_hypot(y).0;
        let midpoint = (Toy::<P, 6>(below).number() + Toy::<P, 6>(below + 1).number()) / 2.0;
        let is_tie = midpoint.powi(2) - x.number().powi(2) == y.number().powi(2);
        ties += u32::from(is_tie);
        MODES.into_iter().all(|mode| {
            MODE.set(mode);
            let right = is_tie.then(|| x.true_hypot(y));
            let from = |end: u32| -> Option<Toy<P, 6>> { finder(x, y, (Toy(end + 1), Toy(end))) };
            from(below) == right && from(below - 1).is_none() && from(below + 1).is_none()
        })
    });
    all_right && ties > 10
}

#[test]
fn ties_are_found_and_nothing_else() {
    assert!(
        finds_the_ties::<8>(tie::hypot::<Toy<8, 6>>)
            && finds_the_ties::<9>(tie::hypot::<Toy<9, 6>>)
    );
}

/// `tie::in_lanes` as a tier calls it: on ordered magnitudes, with a negligible one clamped.
fn tie_in_a_lane<const P: u32>(
    x: Toy<P, 6>,
    y: Toy<P, 6>,
    ends: (Toy<P, 6>, Toy<P, 6>),
) -> Option<Toy<P, 6>> {
    let (larger, smaller) = scaled::ordered(x, y);
    let pair = ScaledPair::new(larger, smaller);
    let (rounded, is_tie) = tie::in_lanes(pair.larger, pair.smaller, ends.0.min(ends.1));
    is_tie.any().then_some(rounded)
}

#[test]
#[ignore = "takes some seconds"]
fn ties_are_found_in_lanes_and_nothing_else() {
    assert!(
        finds_the_ties::<7>(tie_in_a_lane)
            && finds_the_ties::<8>(tie_in_a_lane)
            && finds_the_ties::<9>(tie_in_a_lane)
    );
}

#[test]
fn control_a_tie_of_a_truncated_operand_is_none() {
    assert!(!finds_the_ties::<8>(|x, y, ends| tie::hypot::<Toy<8, 6>>(x, Toy(y.0 & !1), ends)));
    assert!(!finds_the_ties::<8>(|x, y, ends| tie_in_a_lane(x, Toy(y.0 & !1), ends)));
}

fn widened<V: Widening<Narrow = Narrow>>(x: Narrow, y: Narrow) -> Option<Narrow> {
    let root: V =
        widened::root(Some(x).filter(|&x| is_finite(x))?, Some(y).filter(|&y| is_finite(y))?)?;
    (!widened::is_midpoint(root) || widened::is_tie(x, y, root)).then(|| root.narrow())
}

#[test]
fn the_widened_path_is_right() {
    assert!(share_answered::<6, 5>(|_| false, widened::<Toy<17, 8>>).unwrap() > 0.87);
    let promoted = |x: Narrow, y: Narrow| -> Option<Narrow> {
        let is_moderate = |operand: Narrow| -> bool {
            operand.number() == 0.0 || (0.001..1000.0).contains(&operand.number().abs())
        };
        let (one_end, other_end) =
            (is_moderate(x) && is_moderate(y)).then(|| widened::Promoted::ends(x, y))?;
        (one_end == other_end).then_some(one_end)
    };
    assert!(share_answered(is_finite, promoted).unwrap() > 0.2);
}

#[test]
fn control_too_narrow_a_wide_format_is_wrong() {
    assert!(share_answered::<6, 5>(|_| false, widened::<Toy<9, 8>>).is_none());
}

/// Each further operand repeats the step that the sign lemma is about, so the residual of three
/// keeps its sign too.
#[test]
fn a_directed_residual_of_three_keeps_its_sign() {
    type V = Toy<5, 8>;
    let binades = |first: i32, last: i32| {
        (<V as Format>::power_of_two(first)..<V as Format>::power_of_two(last + 1)).map(Toy)
    };
    for mode in [Rounding::Upward, Rounding::Downward, Rounding::TowardZero] {
        MODE.set(mode);
        for (x, y) in binades(0, 0).flat_map(|x| binades(-7, 7).map(move |y| (x, y))) {
            for z in binades(-7, 12) {
                let residual = Corrected::<RootAlone>::parts::<V, 3>([x, y, z]).2.number();
                assert!(
                    if mode == Rounding::Upward { residual >= 0.0 } else { residual <= 0.0 },
                    "{x:?} {y:?} {z:?}"
                );
            }
        }
    }
}

/// Whether `scale` leaves every result and flag as it was, for each greatest operand of some
/// binades and all below it.
fn three_are_scaled_right(scale: impl Fn([Toy<4, 6>; 3]) -> Option<Toy<4, 6>>) -> bool {
    let (mut triples, mut answered) = (0, 0);
    let greatest =
        Toy::<4, 6>::all().filter(|x| [0, 1, 2, 9, 10, 11, 31, 61, 62].contains(&(x.0 >> 3)));
    let all_right = greatest.flat_map(|x| (0..=x.0).map(move |y| (x, Toy(y)))).all(|(x, y)| {
        (0..=y.0).map(Toy).filter(|z| z.0 < 16 || z.0 + 200 > y.0).all(|z| {
            MODES.into_iter().all(|mode| {
                MODE.set(mode);
                FLAGS.set(0);
                let (right, right_flags) = (Toy::true_norm(&[x, y, z]), FLAGS.take());
                let (result, flags) = (scale([y, z, x]), FLAGS.take());
                (triples, answered) = (triples + 1, answered + u32::from(result.is_some()));
                flags & !(right_flags | INEXACT) == 0
                    && result.is_none_or(|result| result == right && right_flags & !flags == 0)
            })
        })
    });
    all_right && 2 * answered > triples
}

#[test]
#[ignore = "takes some seconds"]
fn scaling_three_is_right() {
    const {
        assert!(
            ScaledPoint::<Scalar<f32, NoFpu>, 3>::TOP - ScaledPoint::<Scalar<f32, NoFpu>, 3>::DEPTH
                >= window::exponents::<f32>()[0]
        )
    };
    assert!(three_are_scaled_right(|operands| {
        decided::<_, Ideal<true>, 3>(Tier::Any, operands.map(|operand| Group([operand])))
            .map(|results| results.0[0])
    }));
}

#[test]
fn control_the_floor_of_a_pair_is_too_high_for_three() {
    assert!(!three_are_scaled_right(|operands| {
        let floor = operands[2].0.saturating_sub(<Toy<4, 6> as Format>::exponent_field(4)) & !7;
        Some(Toy::true_norm(
            &operands.map(|operand| Toy(if operand.0 == 0 { 0 } else { operand.0.max(floor) })),
        ))
    }));
}
