//! The tiers: how a SIMD register of operands gets to a [`Bracket`].
//!
//! A bracket needs operands in the [`window`]. Each tier is one method of bringing them there, and
//! the later tiers accept more kinds of operands at a higher cost. A tier tests all its lanes at
//! once. If one does not suit it, it *refuses* the register before any arithmetic, so no false flag
//! is raised. Otherwise it hands the bracket operands in the window, and adds an *offset* to the
//! encodings of the ends, which undoes what it has done.
//!
//! SIMD code has no closures: one that is not inlined would lack its caller's target features.

use super::scaled::{self, ScaledPair, ScaledPoint};
use super::{Bracket, window};
use crate::hw::{Encodings, Lanes, Mask};
use crate::kernel::bits::{between, least_quiet_nan, outside, rank, read_rank};
use crate::num::{Format, Word};

/// The tiers, from the cheapest to the most general. The three before the last take pairs only, and
/// refuse anything else.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Tier {
    /// Every operand is in the window.
    Window,
    /// Every operand is in the window or is zero.
    WindowOrZero,
    /// Every operand is in the window, zero, or a quiet NaN.
    WindowOrNan,
    /// The larger operand is in the window and well above its start, and the smaller is any size
    /// below it.
    NegligibleSmaller,
    /// The operands are finite, and the result is neither subnormal nor near overflow.
    Scaled,
    /// As `Scaled`, but a lane may also hold two zeros or a quiet NaN.
    ScaledOrNan,
    /// Refuses nothing. The lanes that it cannot compute come back undecided.
    Any,
}

impl Tier {
    /// The next more general tier. The loop reaches a tier only through this.
    #[inline(always)]
    pub fn next(self) -> Self {
        use Tier::*;
        match self {
            Window => WindowOrZero,
            WindowOrZero => WindowOrNan,
            WindowOrNan => NegligibleSmaller,
            NegligibleSmaller => Scaled,
            Scaled => ScaledOrNan,
            ScaledOrNan | Any => Any,
        }
    }

    /// Computes the norm of the `K` operands in each lane with the bracket `B`, or returns `None`
    /// to refuse them.
    #[cfg_attr(optimised, inline(always))]
    pub fn attempt<V: Encodings, B: Bracket<V>, const K: usize>(
        self,
        operands: [V; K],
    ) -> Option<Attempt<V>> {
        match (self, &operands[..]) {
            (Self::Any, &[x, y]) => Some(any_pair::<V, B>(x, y)),
            (Self::Any, _) => Some(any_point::<V, B, K>(operands)),
            _ => Some(self.start::<V, B, K>(operands)?.finish::<B>()),
        }
    }

    /// The first stage of [`attempt`](Self::attempt). `Any` has no stages, and refuses.
    #[cfg_attr(optimised, inline(always))]
    pub fn start<V: Encodings, B: Bracket<V>, const K: usize>(
        self,
        mut operands: [V; K],
    ) -> Option<Started<V, B::Halfway>> {
        const { assert!(B::ADMITS_ZEROS, "every tier but the first may pass zeros") };
        let fixup = match (self, &mut operands[..]) {
            (Self::Window, _) => in_window(operands, false),
            (Self::WindowOrZero, _) => in_window(operands, true),
            (Self::WindowOrNan, _) => window_or_nan(&mut operands),
            (Self::NegligibleSmaller, [x, y]) => negligible_smaller(x, y),
            (Self::Scaled, [x, y]) => scaled(x, y),
            (Self::ScaledOrNan, [x, y]) => scaled_or_nan(x, y),
            _ => None,
        }?;
        Some(Started::new::<B, K>(operands, fixup))
    }
}

/// How the bracket's ends become the results.
#[derive(Clone, Copy)]
struct Fixup<V> {
    /// This is added to the encodings of the ends, to undo a scaling or to put a NaN back.
    offset: V,
    /// Whether no lane needs the bracket, so that the offset is the result. The bracket must then
    /// not run, since it may raise inexact even on zeros, and NaNs alone must raise nothing.
    all_lanes_skip: bool,
}

impl<V: Lanes> Fixup<V> {
    #[inline]
    fn by(offset: V) -> Self {
        Self { offset, all_lanes_skip: false }
    }

    #[cfg_attr(optimised, inline(always))]
    fn none() -> Self {
        Self::by(V::constant(0.0))
    }
}

/// An attempt between the two stages of its bracket.
#[derive(Clone, Copy)]
pub struct Started<V, Halfway> {
    /// This is `None` if all lanes skip the bracket.
    halfway: Option<Halfway>,
    offset: V,
}

impl<V: Lanes, Halfway> Started<V, Halfway> {
    /// The barriers keep the compiler from moving the bracket's arithmetic ahead of the tier's
    /// test.
    #[cfg_attr(optimised, inline(always))]
    fn new<B: Bracket<V, Halfway = Halfway>, const K: usize>(
        mut operands: [V; K],
        fixup: Fixup<V>,
    ) -> Self {
        let offset = fixup.offset;
        if fixup.all_lanes_skip {
            core::hint::cold_path();
            return Self { halfway: None, offset };
        }
        for operand in &mut operands {
            *operand = operand.barrier();
        }
        Self { halfway: Some(B::first_stage(operands)), offset }
    }

    #[cfg_attr(optimised, inline(always))]
    pub fn finish<B: Bracket<V, Halfway = Halfway>>(self) -> Attempt<V> {
        let offset = self.offset;
        let Some(halfway) = self.halfway else {
            core::hint::cold_path();
            return Attempt::decided_as(offset);
        };
        let (one_end, other_end) = B::second_stage(halfway);
        Attempt {
            ends: [one_end.add_bits(offset), other_end.add_bits(offset)],
            undecided: Mask::all().and_not(one_end.cmp_eq(other_end)),
            is_decided: B::agree(one_end, other_end),
        }
    }
}

/// What a tier makes of the operands that it accepts. `M` differs from `V` only for the 16-bit
/// formats.
#[derive(Clone, Copy)]
pub struct Attempt<V, M = V> {
    /// The ends of the bracket, at the operands' own scale. In a decided lane the first is the
    /// result. In a lane that `Tier::Any` could not scale, they are no bracket.
    pub ends: [V; 2],
    /// The lanes that still lack a result: their ends differ, or the tier could not compute them.
    pub undecided: Mask<M>,
    /// The same as `!undecided.any()`. Where that is cheaper it comes straight from the ends, and
    /// the compiler then leaves the mask out of a loop that reads only this.
    pub is_decided: bool,
}

impl<V: Lanes> Attempt<V> {
    #[cfg_attr(optimised, inline(always))]
    fn decided_as(results: V) -> Self {
        Self { ends: [results; 2], undecided: Mask::none(), is_decided: true }
    }
}

impl<V: Encodings> Attempt<V> {
    #[cfg_attr(optimised, inline(always))]
    pub fn new(ends: [V; 2], undecided: Mask<V>) -> Self {
        Self { ends, undecided, is_decided: !undecided.any() }
    }

    /// The same with other results in some lanes, and with more lanes undecided.
    #[cfg_attr(optimised, inline(always))]
    fn with_results(self, lanes: Mask<V>, results: V, undecided: Mask<V>) -> Self {
        Self::new(
            [lanes.select(results, self.results()), self.ends[1]],
            self.undecided.or(undecided),
        )
    }
}

impl<V: Copy, M> Attempt<V, M> {
    /// The results of the decided lanes.
    #[inline]
    pub fn results(&self) -> V {
        self.ends[0]
    }

    /// The results, if every lane is decided.
    #[inline]
    pub fn decided(&self) -> Option<V> {
        if self.is_decided { Some(self.results()) } else { None }
    }
}

/// Runs the bracket on operands in the window.
#[cfg_attr(optimised, inline(always))]
fn bracket<V: Lanes, B: Bracket<V>, const K: usize>(operands: [V; K]) -> Attempt<V> {
    Started::new::<B, K>(operands, Fixup::none()).finish::<B>()
}

// Each of the next five functions refuses the operands, or else brings them into the window.

#[cfg_attr(optimised, inline(always))]
fn in_window<V: Encodings, const K: usize>(
    operands: [V; K],
    admits_zeros: bool,
) -> Option<Fixup<V>> {
    if window::contains(operands, admits_zeros, window::size::<V::Float>()) {
        Some(Fixup::none())
    } else {
        None
    }
}

/// A lane with a NaN computes on zeros. Its offset is the greatest NaN, which is its result.
#[cfg_attr(optimised, inline(always))]
fn window_or_nan<V: Encodings, const K: usize>(operands: &mut [V; K]) -> Option<Fixup<V>> {
    let quiet_nan = least_quiet_nan::<V::Float>();
    let start = V::power_of_two(window::exponents::<V::Float>()[0]);
    let (mut distances, mut greatest) = (V::constant(0.0), operands[0].abs());
    for (index, operand) in operands.iter().enumerate() {
        let magnitude = operand.abs();
        distances = distances
            .or(between(magnitude, Word::ONE, quiet_nan)
                .keep(magnitude.distance_above(start, false)));
        if index > 0 {
            greatest = greatest.larger(magnitude);
        }
    }
    if !distances.all_below(window::size::<V::Float>(), false) {
        return None;
    }
    let has_nan = greatest.cmp_gt(V::from_bits(V::Float::infinity_bits()));
    for operand in operands {
        *operand = has_nan.clear(*operand);
    }
    Some(Fixup {
        offset: has_nan.keep(greatest),
        all_lanes_skip: !Mask::all().and_not(has_nan).any(),
    })
}

/// The larger operand needs no scaling. A smaller one below the window is clamped up to the
/// window's start, which is so far below the larger that it changes neither the result nor the
/// flags.
#[cfg_attr(optimised, inline(always))]
fn negligible_smaller<V: Encodings>(x: &mut V, y: &mut V) -> Option<Fixup<V>> {
    let [start, end] = window::exponents::<V::Float>();
    let (larger, smaller) = scaled::ordered(*x, *y);
    let least = V::Float::power_of_two(start + scaled::negligible::<V::Float>());
    if outside(larger, least, V::Float::power_of_two(end)).any() {
        return None;
    }
    (*x, *y) = (larger, scaled::clamped(smaller, smaller, start));
    Some(Fixup::none())
}

#[cfg_attr(optimised, inline(always))]
fn scaled<V: Encodings>(x: &mut V, y: &mut V) -> Option<Fixup<V>> {
    let (larger, smaller) = scaled::ordered(*x, *y);
    let (least, last_binade) = (scaled::least::<V::Float>(), scaled::last_binade::<V::Float>());
    let is_extreme = outside(larger, least, last_binade);
    if is_extreme.any() {
        core::hint::cold_path();
        // Two normal operands can be scaled even if the larger is below `least`.
        let is_too_small = is_extreme.and(outside(smaller, V::Float::min_normal_bits(), least));
        if is_too_small.or(larger.cmp_gt(V::from_bits(last_binade - Word::ONE))).any() {
            return None;
        }
    }
    let pair = ScaledPair::new(larger, smaller);
    (*x, *y) = (pair.larger, pair.smaller);
    Some(Fixup::by(pair.shift))
}

/// Where the larger magnitude is zero or a quiet NaN it is the result, unless the other is an
/// infinity or signals. Such a lane computes on zeros, and has that result as its offset.
#[cfg_attr(optimised, inline(always))]
fn scaled_or_nan<V: Encodings>(x: &mut V, y: &mut V) -> Option<Fixup<V>> {
    let (larger, smaller) = scaled::ordered(*x, *y);
    let quiet_nan = least_quiet_nan::<V::Float>();
    let is_scalable =
        between(larger, scaled::least::<V::Float>(), scaled::last_binade::<V::Float>());
    let needs_arithmetic = between(larger, Word::ONE, quiet_nan);
    let smaller_is_special = between(smaller, V::Float::infinity_bits(), quiet_nan);
    if needs_arithmetic.and_not(is_scalable).or(smaller_is_special).any() {
        return None;
    }
    let pair = ScaledPair::new(larger, smaller);
    (*x, *y) = (is_scalable.keep(pair.larger), is_scalable.keep(pair.smaller));
    Some(Fixup { offset: larger.sub_bits(*x), all_lanes_skip: !is_scalable.any() })
}

/// Scales the ordered magnitudes of the `active` lanes, runs the bracket, and settles the ties. The
/// other lanes are decided, with the larger operand as their result.
///
/// Inactive lanes still run the arithmetic, and may raise inexact. That is allowed, since an active
/// lane may too.
#[cfg_attr(optimised, inline(always))]
fn attempt_in_lanes<V: Encodings, B: Bracket<V>>(
    active: Mask<V>,
    larger: V,
    smaller: V,
) -> Attempt<V> {
    if !active.any() {
        return Attempt::decided_as(larger);
    }
    let pair = ScaledPair::new(larger, smaller);
    let Attempt { ends, undecided, .. } = bracket::<V, B, 2>([pair.larger, pair.smaller]);
    let mut attempt = Attempt::new(ends, undecided.and(active));
    if !attempt.is_decided {
        core::hint::cold_path();
        let (rounded, is_tie) = B::ties(pair.larger, pair.smaller, ends[0].min(ends[1]));
        attempt = Attempt::new(
            [is_tie.select(rounded, ends[0]), ends[1]],
            attempt.undecided.and_not(is_tie),
        );
    }
    for end in &mut attempt.ends {
        *end = active.select(pair.scale_back(*end), larger);
    }
    attempt
}

/// Scales the lanes that it can, and then replaces the results of the tiny and the huge ones.
#[cfg_attr(optimised, inline(always))]
fn any_pair<V: Encodings, B: Bracket<V>>(x: V, y: V) -> Attempt<V> {
    let (least, last_binade) = (scaled::least::<V::Float>(), scaled::last_binade::<V::Float>());
    let (infinity, quiet_nan) = (V::Float::infinity_bits(), least_quiet_nan::<V::Float>());
    let (larger, smaller) = scaled::ordered(x, y);
    let mut attempt = attempt_in_lanes::<V, B>(between(larger, least, infinity), larger, smaller);

    let is_tiny = between(larger, Word::ONE, least);
    if is_tiny.any() {
        let (results, decided) = B::tiny_hypot(is_tiny.keep(larger), is_tiny.keep(smaller));
        attempt = attempt.with_results(is_tiny, results, is_tiny.and_not(decided));
    }
    if larger.cmp_gt(V::from_bits(last_binade - Word::ONE)).any() {
        // Scaling back may have overflowed the exponent. Half the result cannot, and doubling that
        // overflows just as the true result does, with the right flags.
        let is_huge = between(larger, last_binade, infinity).and_not(attempt.undecided);
        let half = is_huge
            .keep(attempt.results().sub_bits(V::from_bits(V::Float::min_normal_bits())))
            .barrier();
        // A NaN is not the result if either operand signals, or if the other is an infinity.
        let is_nan = larger.cmp_gt(V::from_bits(infinity));
        let needs_fallback =
            between(smaller, infinity, quiet_nan).or(V::from_bits(quiet_nan).cmp_gt(larger));
        attempt = attempt.with_results(is_huge, half.add(half), is_nan.and(needs_fallback));
    }
    attempt
}

/// Scales three or four operands, and then replaces the results of the lanes that are not finite.
#[cfg_attr(optimised, inline(always))]
fn any_point<V: Encodings, B: Bracket<V>, const K: usize>(operands: [V; K]) -> Attempt<V> {
    let point = ScaledPoint::new(operands);
    let Attempt { ends, undecided, .. } = bracket::<V, B, K>(point.operands);
    let ends = [point.scale_back(ends[0]), point.scale_back(ends[1])];
    let attempt = Attempt::new(ends, undecided.or(point.is_unscalable));
    if attempt.is_decided {
        return attempt;
    }
    let mut greatest_rank = V::constant(0.0);
    for operand in operands {
        greatest_rank = greatest_rank.larger(rank::<V::Float, V>(operand.abs()));
    }
    let (is_settled, has_infinity) = read_rank::<V::Float, V>(greatest_rank);
    let norms = has_infinity.select(V::from_bits(V::Float::infinity_bits()), point.greatest);
    Attempt::new(
        [is_settled.select(norms, ends[0]), ends[1]],
        attempt.undecided.and_not(is_settled),
    )
}
