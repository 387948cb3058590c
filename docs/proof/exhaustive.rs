//! What Gappa cannot express, tried with the kernels' own code on every pair of toy floats, in every mode.

use super::toy::{FLAGS, INEXACT, MODE, MODES, Toy};
use crate::array::register;
use crate::exact::Rounding;
use crate::hw::{Fused, Lanes};
use crate::kernel::fused::Pending;
use crate::kernel::slopes::Slopes;
use crate::kernel::{Bracket, widened};
use crate::num::Format;
use crate::scalar::Rescaled;

/// The residual does not depend on the slopes.
struct NoSlopes;

impl<V: Copy> Slopes<V> for NoSlopes {
    fn slopes(sum: V, _: V) -> (V, V) {
        (sum, sum)
    }
}

/// Whether the sign lemma holds, and the subtraction that `script` takes as exact is. Only the ratio of
/// the operands matters, and beyond the gaps here the smaller is below every rounding.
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
                is_exact(square.plus_product(x, x))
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

fn residual<V: Fused>(x: V, y: V) -> V {
    Pending::new::<NoSlopes>(x, y).residual()
}

#[test]
fn a_directed_residual_keeps_its_sign() {
    assert!(signs_hold::<5>(residual) && signs_hold::<6>(residual) && signs_hold::<8>(residual));
}

#[test]
fn control_another_residual_loses_its_sign() {
    assert!(!signs_hold::<5>(|x, y| {
        let root = Pending::new::<NoSlopes>(x, y).root;
        root.mul(root)
            .sub(x.mul(x))
            .minus_product(y, y)
            .sub(x.mul(x).minus_product(x, x))
    }));
}

/// Decides every pair, as a toy has too few bits for real slopes to. It does the real arithmetic too,
/// so that a false flag shows, and checks that the operands are scaled into any format's window.
struct Ideal;

impl<const P: u32, const E: u32> Bracket<Toy<P, E>> for Ideal {
    fn ends(x: Toy<P, E>, y: Toy<P, E>) -> (Toy<P, E>, Toy<P, E>) {
        let (epsilon, [larger, smaller]) = (Toy::<P, E>::epsilon(), [x, y].map(Toy::number));
        assert!(
            (2.0 * epsilon..4.0).contains(&larger) && smaller <= larger,
            "{x:?} {y:?}"
        );
        assert_eq!((smaller / epsilon / epsilon).fract(), 0.0, "{x:?} {y:?}");
        residual(x, y);
        (x.true_hypot(y), x.true_hypot(y))
    }
}

/// The share of pairs that `function` answers, or `None` if it ever has a wrong value or flag. If it is
/// `strict`, inexact must be right too. A pair that it declines must leave no flag that is false.
fn share_answered<const P: u32, const E: u32>(
    strict: bool,
    function: impl Fn(Toy<P, E>, Toy<P, E>) -> Option<Toy<P, E>>,
) -> Option<f64> {
    let (mut pairs, mut answered) = (0, 0);
    for mode in MODES {
        MODE.set(mode);
        for (x, y) in
            Toy::all().flat_map(|x| Toy::all().take(x.0 as usize + 1).map(move |y| (x, y)))
        {
            let (x, y) = if pairs % 2 == 0 {
                (x, y)
            } else {
                (Toy(y.0 | Toy::<P, E>::sign_bit()), x)
            };
            FLAGS.set(0);
            let (right, right_flags) = (x.true_hypot(y), FLAGS.take());
            let (result, flags) = (function(x, y), FLAGS.take());
            let allowed = right_flags | if strict { 0 } else { INEXACT };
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

fn scaling_is_right<const P: u32, const E: u32>() {
    assert!(share_answered::<P, E>(false, Rescaled::<Toy<P, E>, Ideal>::attempt).unwrap() > 0.9);
    assert!(share_answered::<P, E>(false, register::rescaled::<_, Ideal>).unwrap() > 0.99);
    assert!(share_answered::<P, E>(false, any_operands::<P, E, Ideal>).unwrap() > 0.999);
}

fn any_operands<const P: u32, const E: u32, B: Bracket<Toy<P, E>>>(
    x: Toy<P, E>,
    y: Toy<P, E>,
) -> Option<Toy<P, E>> {
    let (result, undecided) = register::all_but_undecided::<_, B>(x, y);
    undecided.is_none().then_some(result)
}

#[test]
#[ignore = "takes some seconds"]
fn scaling_and_subnormal_rounding_are_right() {
    scaling_is_right::<5, 6>();
    scaling_is_right::<6, 6>();
}

#[test]
fn control_unscaled_or_twice_rounded_results_are_wrong() {
    type V = Toy<5, 6>;
    assert!(
        share_answered(false, |x: V, y: V| Some(
            (residual(x, y), x.true_hypot(y)).1
        ))
        .is_none()
    );
    let (up, down) = (
        <V as Lanes>::power_of_two(8),
        <V as Lanes>::power_of_two(-8),
    );
    let twice = |x: V, y: V| -> Option<V> {
        (x.number().abs().max(y.number()) < 1.0).then(|| x.mul(up).true_hypot(y.mul(up)).mul(down))
    };
    assert!(share_answered(false, twice).is_none());
}

#[test]
fn the_widened_path_is_right() {
    assert!(share_answered::<6, 5>(true, widened::hypot::<Toy<17, 8>>).unwrap() > 0.9);
}

#[test]
fn control_too_narrow_a_wide_format_is_wrong() {
    assert!(share_answered::<6, 5>(true, widened::hypot::<Toy<9, 8>>).is_none());
}
