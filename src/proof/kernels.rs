//! The bounds that are claimed of each bracket, the test that proves them, and the controls that
//! must fail.

use super::brackets::{Bracket, Claims, Lemma};
use super::chosen::brackets;
use super::script::SEED;
use super::trace::{Tape, Traced};
use super::two_to;
use crate::hw::{Lanes, MulAdd, RootTable};
use crate::kernel;
use crate::kernel::pair::corrected::{residual, sum_and_excess};
use crate::kernel::pair::window;

/// Records the bracket `B` for two, three and four operands. The claims start as those of
/// `Corrected` with a square root instruction. `change` makes them this bracket's, given ε and the
/// number of operands beyond two.
pub fn bracket<V: Lanes, B: kernel::pair::Bracket<Traced<V>>>(
    name: &str,
    change: impl Fn(&mut Claims, f64, f64),
) -> Vec<Bracket> {
    let tapes = [
        Tape::of::<V>(|input| B::ends(input('x'), input('y'))),
        Tape::of::<V>(|input| B::ends_of(['x', 'y', 'z'].map(input))),
        Tape::of::<V>(|input| B::ends_of(['x', 'y', 'z', 'w'].map(input))),
    ];
    with_claims::<V>(name, tapes, change)
}

/// Records `point_ends`, whose root and residual must be those of a pair's bracket. Its norm has an
/// absolute margin, as that of `Split` has.
pub fn in_own_format<V: MulAdd>() -> Vec<Bracket> {
    fn record<V: MulAdd, const K: usize>(names: [char; K]) -> Tape {
        let tape = Tape::of_pairs::<V>(|input| point_ends(names.map(input)));
        let of_a_pair = Tape::of::<V>(|input| {
            point_ends(names.map(input));
            let (sum, excess) = sum_and_excess(names.map(input));
            (sum.sqrt(), residual(sum, excess, sum.sqrt()))
        });
        let root = tape.root().unwrap();
        assert_eq!(of_a_pair.results, [root, tape.residual(root).unwrap()]);
        tape
    }
    let tapes = [
        record::<V, 2>(['x', 'y']),
        record::<V, 3>(['x', 'y', 'z']),
        record::<V, 4>(['x', 'y', 'z', 'w']),
    ];
    let name = if V::IS_FUSED { "Fused point" } else { "Split point" };
    with_claims::<V>(name, tapes, |claims, epsilon, more| {
        if !V::IS_FUSED {
            split(claims, epsilon, more);
        }
        claims.reach = 256.0 * epsilon * if V::IS_FUSED { epsilon } else { two_to(-25) };
        claims.quotient_reach = 2.0 * claims.reach;
    })
}

/// The ends of the norm, and then those of each quotient.
pub fn point_ends<V: MulAdd, const K: usize>(operands: [V; K]) -> Vec<(V, V)> {
    let (quotients, norm) = kernel::quotient::point::point_ends(operands);
    [norm].into_iter().chain(quotients).collect()
}

fn with_claims<V: Lanes>(
    name: &str,
    tapes: [Tape; 3],
    change: impl Fn(&mut Claims, f64, f64),
) -> Vec<Bracket> {
    let mut more = -1.0;
    tapes
        .map(|tape| {
            more += 1.0;
            let epsilon = tape.epsilon();
            let either_way = |bound: f64| -> [f64; 2] { [-bound, bound] };
            let mut claims = Claims {
                sum: either_way((2.01 + more) * epsilon),
                root: either_way(epsilon),
                correction: either_way((17.0 / 8.0 + more / 2.0) * epsilon),
                residual: either_way((16.0 + 9.0 * more) * epsilon * epsilon),
                slopes: None,
                reach: 0.0,
                quotient_reach: 0.0,
                window: window::exponents::<V::Float>(),
            };
            change(&mut claims, epsilon, more);
            let name = format!("{name} binary{} of {}", 8 * size_of::<V::Float>(), 2.0 + more);
            Bracket { name, tape, claims }
        })
        .into()
}

/// Each slope is off by a relative 80ε or more, on its own side, and by `spread` at most.
pub fn slopes(spread: f64) -> impl Fn(&mut Claims, f64, f64) {
    move |claims, epsilon, more| {
        let margin = (40.0 + 19.0 * more) * epsilon;
        claims.slopes = Some([[-spread / 2.0, -margin], [margin, spread / 2.0]]);
        claims.reach =
            (2.25 + more / 2.0) * epsilon * spread + (10.0 + 8.0 * more) * epsilon * epsilon;
    }
}

/// Its reach is below 1024ε², and so below 2048ε ulp.
pub fn divided(claims: &mut Claims, epsilon: f64, more: f64) {
    slopes(262.0 * epsilon)(claims, epsilon, more);
    assert!(claims.reach <= 1024.0 * epsilon * epsilon);
}

/// The root is always too low, so the residual is never near zero.
pub fn series<V: RootTable>(claims: &mut Claims, epsilon: f64, more: f64) {
    let (deficit, table) = (kernel::pair::roots::BySeries::deficit::<V>(), V::TABLE_ERROR);
    let (error, second_term) = (2.6 * table.powi(3) + 2.1 * epsilon, 1.52 * table.powi(2));
    claims.root = [-deficit - error, -deficit + error];
    claims.correction = [
        claims.root[0] - (1.1 + more / 2.0) * epsilon,
        claims.root[1] + (1.1 + more / 2.0) * epsilon,
    ];
    let greatest = -claims.correction[0];
    claims.residual =
        [-1.0, 1.0].map(|sign| sign * (4.1 * greatest + (12.0 + 9.0 * more) * epsilon) * epsilon);
    let above = [deficit, second_term / 2.0 + 2.0 * deficit];
    claims.slopes = Some([[-second_term / 2.0 - deficit, claims.root[1] / 2.0], above]);
    claims.reach = greatest * (2.0 * above[1] + greatest) + claims.residual[1];
}

pub fn split(claims: &mut Claims, epsilon: f64, more: f64) {
    let either_way = |bound: f64| -> [f64; 2] { [-bound, bound] };
    claims.sum = either_way((3.01 + 2.0 * more) * epsilon);
    claims.correction = either_way((2.51 + more) * epsilon);
    claims.residual = either_way((0.76 + 0.26 * more) * two_to(-72));
    claims.reach = two_to(-72) * more.exp2();
}

/// Each kernel for a pair, and one for three operands. The rest repeat those operations.
fn controlled() -> impl Iterator<Item = Bracket> {
    brackets()
        .into_iter()
        .filter(|bracket| bracket.name.ends_with('2') || bracket.name == "ByNewton binary64 of 3")
}

#[test]
#[ignore = "needs gappa"]
fn gappa_proves_every_bracket() {
    let failures: Vec<String> =
        brackets().iter().filter_map(|bracket| bracket.prove().err()).collect();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
#[ignore = "needs gappa"]
fn control_a_slip_in_any_operation_fails() {
    for Bracket { name, tape, claims } in controlled() {
        for slip in tape.slips() {
            let changed = slip.ops.iter().zip(&tape.ops).find(|(a, b)| a != b).unwrap().1;
            let broken =
                Bracket { name: "control".into(), tape: slip.clone(), claims: claims.clone() };
            assert!(broken.prove().is_err(), "{name} is proved with a slip in {changed:?}");
        }
    }
}

#[test]
#[ignore = "needs gappa"]
fn control_a_tighter_claim_fails() {
    fn shrink(range: &mut [f64; 2]) {
        let (middle, radius) = ((range[0] + range[1]) / 2.0, (range[1] - range[0]) / 8.0);
        *range = [middle - radius, middle + radius];
    }
    type Change = fn(&mut Claims);
    let controls: [(&str, Lemma, Change); 9] = [
        ("sum", Bracket::residual, |claims| shrink(&mut claims.sum)),
        ("correction", Bracket::residual, |claims| shrink(&mut claims.correction)),
        ("residual", Bracket::residual, |claims| shrink(&mut claims.residual)),
        ("root", Bracket::root_and_slopes, |claims| shrink(&mut claims.root)),
        ("slopes", Bracket::root_and_slopes, |claims| match &mut claims.slopes {
            Some(slopes) => shrink(&mut slopes[1]),
            None => shrink(&mut claims.root),
        }),
        ("reach", Bracket::decision, |claims| claims.reach /= 4.0),
        // The ends may then fall on one side of t.
        ("margin", Bracket::decision, |claims| match &mut claims.slopes {
            Some(slopes) => slopes[1][0] = 0.0,
            None => claims.residual = [-2.0 * claims.reach, 2.0 * claims.reach],
        }),
        ("window's start", Bracket::window, |claims| claims.window[0] *= 2),
        ("window's end", Bracket::window, |claims| claims.window[1] *= 4),
    ];
    let of_quotients: [(&str, Change); 4] = [
        ("half the reach", |claims| claims.quotient_reach /= 2.0),
        ("room for any residual", |claims| claims.residual = [-claims.reach, claims.reach]),
        // A low part may then be negative.
        ("room for any sum", |claims| claims.sum[1] *= 3.0),
        ("room for a wider window", |claims| claims.window[0] *= 3),
    ];
    for Bracket { name, tape, claims } in controlled() {
        let control = |claims: Claims| -> Bracket {
            Bracket { name: "control".into(), tape: tape.clone(), claims }
        };
        for (what, lemma, change) in controls {
            let mut tighter = claims.clone();
            change(&mut tighter);
            assert!(lemma(&control(tighter)).is_err(), "{name}: a tighter {what} is proved");
        }
        if name.contains("point") {
            for (what, change) in of_quotients {
                let mut other = claims.clone();
                change(&mut other);
                let outcome = control(other).quotients();
                assert!(outcome.is_err(), "{name}: a quotient has {what}");
            }
        }
        if name.starts_with("ByNewton") {
            assert!(control(claims).seed_is_in([SEED[0] + 0.001, SEED[1]]).is_err());
        }
    }
}
