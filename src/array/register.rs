//! A register of pairs, or a group of them. Each way here takes more kinds of operands than the one
//! before, and costs more.
//!
//! Closures are avoided: one that is not inlined lacks its caller's target features.

use crate::hw::{Bits, Encodings, Lanes, Magnitudes};
use crate::kernel::scaled::{self, ScaledPair};
use crate::kernel::{Bracket, window};
use crate::num::{Format, Word};

pub enum Outcome<V> {
    Results(V),
    /// Some lane needs a later way.
    Refused,
    /// Some lane is too near a rounding boundary for the bracket.
    Undecided,
}

pub trait Way {
    fn attempt<V: Encodings + Magnitudes, B: Bracket<V>>(x: V, y: V) -> Outcome<V>;
}

/// Operands in the window, and zeros if `ZEROS`.
pub struct InWindow<const ZEROS: bool>;

impl<const ZEROS: bool> Way for InWindow<ZEROS> {
    #[cfg_attr(hypot_optimised, inline(always))]
    fn attempt<V: Encodings + Magnitudes, B: Bracket<V>>(x: V, y: V) -> Outcome<V> {
        Self::attempt_of::<V, B, 2>([x, y])
    }
}

impl<const ZEROS: bool> InWindow<ZEROS> {
    #[cfg_attr(hypot_optimised, inline(always))]
    pub fn attempt_of<V: Magnitudes, B: Bracket<V>, const K: usize>(
        operands: [V; K],
    ) -> Outcome<V> {
        if !window::contains(operands, ZEROS, window::size::<V::Float>()) {
            return Outcome::Refused;
        }
        decide::<V, B, K>(operands)
    }
}

/// The bracket's ends, which no compiler may compute before the tests that admit the operands.
#[cfg_attr(hypot_optimised, inline(always))]
pub fn ends<V: Lanes, B: Bracket<V>, const K: usize>(mut operands: [V; K]) -> (V, V) {
    for operand in &mut operands {
        *operand = operand.barrier();
    }
    B::ends_of(operands)
}

#[cfg_attr(hypot_optimised, inline(always))]
fn decide<V: Lanes, B: Bracket<V>, const K: usize>(operands: [V; K]) -> Outcome<V> {
    let (one_end, other_end) = ends::<V, B, K>(operands);
    if B::agree(one_end, other_end) {
        Outcome::Results(one_end)
    } else {
        Outcome::Undecided
    }
}

/// The mask of the lanes whose magnitude is in [start, end). The sum turns negative from `end` on.
#[cfg_attr(hypot_optimised, inline(always))]
fn between<V: Encodings>(magnitude: V, start: Bits<V>, end: Bits<V>) -> V {
    let offset = V::Float::sign_bit() - end;
    magnitude
        .add_bits(V::from_bits(offset))
        .cmp_gt(V::from_bits(start + offset - Word::ONE))
}

/// Its complement.
#[cfg_attr(hypot_optimised, inline(always))]
fn outside<V: Encodings>(magnitude: V, start: Bits<V>, end: Bits<V>) -> V {
    let offset = V::Float::sign_bit() - end;
    V::from_bits(start + offset).cmp_gt(magnitude.add_bits(V::from_bits(offset)))
}

/// The larger operand is in the window, and the smaller may be noise of any size below it.
pub struct BesideNoise;

impl Way for BesideNoise {
    #[cfg_attr(hypot_optimised, inline(always))]
    fn attempt<V: Encodings + Magnitudes, B: Bracket<V>>(x: V, y: V) -> Outcome<V> {
        let [start, end] = window::exponents::<V::Float>();
        let (larger, smaller) = scaled::ordered(x, y);
        let least = V::Float::power_of_two(start + scaled::negligible::<V::Float>());
        if outside(larger, least, V::Float::power_of_two(end)).any() {
            return Outcome::Refused;
        }
        decide::<V, B, 2>([larger, scaled::clamped(smaller, smaller, start)])
    }
}

/// Finite operands, unless the larger is near either end of the range.
pub struct Rescaled;

impl Way for Rescaled {
    #[cfg_attr(hypot_optimised, inline(always))]
    fn attempt<V: Encodings + Magnitudes, B: Bracket<V>>(x: V, y: V) -> Outcome<V> {
        let (larger, smaller) = scaled::ordered(x, y);
        let (least, last_binade) = (
            scaled::least::<V::Float>(),
            scaled::last_binade::<V::Float>(),
        );
        let is_near_an_end = outside(larger, least, last_binade);
        if is_near_an_end.any() {
            core::hint::cold_path();
            // Only a subnormal operand needs the larger one to reach `least`.
            if is_near_an_end
                .and(outside(smaller, V::Float::min_normal(), least))
                .or(larger.cmp_gt(V::from_bits(last_binade - Word::ONE)))
                .any()
            {
                return Outcome::Refused;
            }
        }
        let scaled = ScaledPair::new(larger, smaller);
        match decide::<V, B, 2>([scaled.larger, scaled.smaller]) {
            Outcome::Results(results) => Outcome::Results(scaled.scale_back(results)),
            other => other,
        }
    }
}

#[cfg_attr(hypot_optimised, inline(always))]
fn quiet_nan<F: Format>() -> F::Word {
    F::infinity() | F::min_normal() >> 1
}

/// The results in the lanes of the mask, and a register that is not zero where one is undecided. The other
/// lanes give the larger operand. They compute nonsense too, and so raise inexact, but only beside a lane that may.
#[cfg_attr(hypot_optimised, inline(always))]
fn rescaled_where<V: Encodings, B: Bracket<V>>(mask: V, larger: V, smaller: V) -> (V, V) {
    if !mask.any() {
        return (larger, mask);
    }
    let scaled = ScaledPair::new(larger, smaller);
    let (one_end, other_end) = ends::<V, B, 2>([scaled.larger, scaled.smaller]);
    (
        mask.select(scaled.scale_back(one_end), larger),
        one_end.xor(other_end).and(mask),
    )
}

/// As `Rescaled`, with holes: two zeros, or a quiet NaN that is the result.
pub struct WithHoles;

impl Way for WithHoles {
    #[cfg_attr(hypot_optimised, inline(always))]
    fn attempt<V: Encodings + Magnitudes, B: Bracket<V>>(x: V, y: V) -> Outcome<V> {
        let (larger, smaller) = scaled::ordered(x, y);
        let is_scalable = between(
            larger,
            scaled::least::<V::Float>(),
            scaled::last_binade::<V::Float>(),
        );
        let is_no_hole = between(larger, Word::ONE, quiet_nan::<V::Float>());
        if is_no_hole
            .and_not(is_scalable)
            .or(between(
                smaller,
                V::Float::infinity(),
                quiet_nan::<V::Float>(),
            ))
            .any()
        {
            return Outcome::Refused;
        }
        let (results, undecided) = rescaled_where::<V, B>(is_scalable, larger, smaller);
        if undecided.test_bits(undecided) {
            Outcome::Undecided
        } else {
            Outcome::Results(results)
        }
    }
}

/// For any operands: the results, and a register that is not zero in the lanes that are left for a scalar call.
#[cfg_attr(hypot_optimised, inline(always))]
pub fn all_but_some<V: Encodings, B: Bracket<V>>(x: V, y: V) -> (V, V) {
    let (least, last_binade, infinity) = (
        scaled::least::<V::Float>(),
        scaled::last_binade::<V::Float>(),
        V::Float::infinity(),
    );
    let (larger, smaller) = scaled::ordered(x, y);
    let (mut results, mut left_over) =
        rescaled_where::<V, B>(between(larger, least, infinity), larger, smaller);

    let is_tiny = between(larger, Word::ONE, least);
    if is_tiny.any() {
        let (tiny_results, decided) = B::tiny_hypot(larger.and(is_tiny), smaller.and(is_tiny));
        results = is_tiny.select(tiny_results, results);
        left_over = left_over.or(is_tiny.and_not(decided));
    }
    if larger.cmp_gt(V::from_bits(last_binade - Word::ONE)).any() {
        // Doubling half the result overflows just as the true result does.
        let is_huge = between(larger, last_binade, infinity)
            .and_not(left_over.abs().cmp_gt(V::constant(0.0)));
        let half = results
            .sub_bits(V::from_bits(V::Float::min_normal()))
            .and(is_huge)
            .barrier();
        results = is_huge.select(half.add(half), results);
        // A signalling NaN, or an infinity that outranks a NaN.
        let quiet_nan = quiet_nan::<V::Float>();
        let is_odd =
            between(smaller, infinity, quiet_nan).or(V::from_bits(quiet_nan).cmp_gt(larger));
        left_over = left_over.or(is_odd.and(larger.cmp_gt(V::from_bits(infinity))));
    }
    (results, left_over)
}
