//! The loop that computes a result for each element of an array.
//!
//! ```text
//! if the array is under half a register:  compute each element with the scalar fallback
//! if it is at most a register:            one_register of its two halves, which may overlap
//! otherwise:
//!     the tail, if the whole registers leave some over: one_register of the last LANES elements
//!     until the whole registers are done:
//!         groups:        while the tier that `policy` picks decides a whole group, store it
//!         one_register:  for each register of the group that stopped that, or of a short rest
//!     store the tail, which overlaps the results before it
//!
//! one_register:  try Tier::WindowOrZero; unless it decides every lane, try Tier::Any, which
//!                settles ties, and then redo_lanes
//! redo_lanes:    compute each undecided lane with the scalar fallback
//! ```
//!
//! The tail is computed first because the results may overwrite the operands. An element that is
//! computed twice gets the same result and raises the same flags both times.

use super::policy::{Policy, Stop};
use super::source::{Places, Separate, Source};
use crate::hw::{Lanes, Operation, Registers, Simd};
use crate::kernel::pair::tiers::{Attempt, Tier};
use core::marker::PhantomData;

/// A function of `K` operands, in the three sizes that the loop needs: a group, a register and one
/// element.
pub trait Elementwise<const K: usize> {
    /// The type of an operand and of a result. An element of the array is `K` operands and their
    /// result.
    type Number: Copy;
    type Register: Simd;
    type Group: Registers<Self::Register>;
    /// A group between its two stages.
    type Started: Copy;

    /// The elements in a register.
    const LANES: usize = size_of::<Self::Register>() / size_of::<Self::Number>();
    /// The elements in a group.
    const GROUP: usize = Self::Group::COUNT * Self::LANES;
    /// The most elements in a run of any tier but `Window`, which goes on for as long as it accepts
    /// the data. Longer runs suit scattered NaNs, and shorter ones rare outliers.
    const RUN: usize = 32 * Self::LANES;

    /// Whether the loop starts the next group before it finishes the present one.
    const IS_PIPELINED: bool = false;

    /// The first stage of a group, or `None` if the tier refuses it.
    fn start(tier: Tier, operands: [Self::Group; K]) -> Option<Self::Started>;
    /// The group's results, or `None` if a lane is undecided.
    fn decide(started: Self::Started) -> Option<Self::Group>;
    /// The mask of undecided lanes must have a lane for each element.
    fn attempt(
        tier: Tier,
        operands: [Self::Register; K],
    ) -> Option<Attempt<Self::Register, impl Copy>>;
    /// The result for any operands, by scalar code.
    fn fallback(operands: [Self::Number; K]) -> Self::Number;
}

/// Sets each `out[i]` to `function` of element `i`.
///
/// # Safety
/// `source` must have `count` elements, and `out` room for `count` results. If `out` overlaps an
/// array of the source, both must start at the same address, and if they are strided have the same
/// stride.
#[inline(always)]
pub unsafe fn scalar<E, const K: usize>(
    source: impl Source<E, K>,
    out: impl Places<E>,
    count: usize,
    function: impl Fn([E; K]) -> E,
) {
    for index in 0..count {
        // SAFETY: the index is below `count`, and a result overwrites only operands that have been
        // read.
        unsafe { out.set(index, function(source.get(index))) };
    }
}

/// As [`scalar`], for the function `M` in SIMD. `hand_on` gets the start and the count of each run
/// of `Tier::Any`, and returns whether it has computed that.
///
/// # Safety
/// The arrays must be as [`scalar`] needs them, and the CPU must have the instructions of `M`.
#[cfg_attr(optimised, inline(always))]
pub unsafe fn simd<M: Elementwise<K>, const K: usize>(
    source: impl Source<M::Number, K>,
    out: impl Places<M::Number>,
    count: usize,
    hand_on: impl Fn(usize, usize) -> bool,
) {
    let half = M::LANES / 2;
    if count < half {
        // SAFETY: the arrays are unchanged.
        return unsafe {
            scalar(
                source,
                out,
                count,
                #[inline(always)]
                |element| M::fallback(element),
            )
        };
    }
    if count <= M::LANES {
        // SAFETY: `half <= count`, so both halves lie in the arrays. Both are read before either is
        // written.
        return unsafe {
            let results = one_register::<M, K>(source.load_halves(0, count - half));
            out.store_halves(0, count - half, source.in_order(results));
        };
    }
    let (whole, tail_start) = (count - count % M::LANES, count - M::LANES);
    // SAFETY: the whole registers end by `whole`, and the tail at `count`. The stores go in rising
    // order, so each overwrites only operands that have been read, or those of the tail, which was
    // read first.
    unsafe {
        let tail_results =
            if whole < count { Some(one_register::<M, K>(source.load(tail_start))) } else { None };
        let mut index = 0;
        while index < whole {
            // A pipeline gains nothing on a single group.
            if whole - index >= if M::IS_PIPELINED { 2 * M::GROUP } else { M::GROUP } {
                index = groups::<M, K>(source, out, index, whole - M::GROUP, &hand_on);
            }
            let end = whole.min(index + M::GROUP);
            while index < end {
                out.store(index, source.in_order(one_register::<M, K>(source.load(index))));
                index += M::LANES;
            }
        }
        if let Some(results) = tail_results {
            out.store(tail_start, source.in_order(results));
        }
    }
}

/// Computes the groups that start from `index` up to `last`, in runs. Stops early at a group with
/// an undecided lane. Returns the index of the first element that it has not computed.
///
/// # Safety
/// As for [`simd`], with at least `last + M::GROUP` elements.
#[cfg_attr(optimised, inline(always))]
unsafe fn groups<M: Elementwise<K>, const K: usize>(
    source: impl Source<M::Number, K>,
    out: impl Places<M::Number>,
    mut index: usize,
    last: usize,
    hand_on: &impl Fn(usize, usize) -> bool,
) -> usize {
    debug_assert!(index <= last);
    let mut policy = Policy::START;
    while index <= last {
        let run_last = last.min(index + M::RUN - M::GROUP);
        let at = &mut index;
        // Each arm names its tier as a constant, so that it is compiled as a loop of its own.
        // SAFETY: no group starts beyond `last`, and no register ends beyond that group.
        let stop = unsafe {
            match policy.tier {
                Tier::Window => run_in_tier::<M, _, K>(Tier::Window, source, out, at, last),
                Tier::WindowOrZero => {
                    run_in_tier::<M, _, K>(Tier::WindowOrZero, source, out, at, run_last)
                }
                Tier::WindowOrNan => {
                    run_in_tier::<M, _, K>(Tier::WindowOrNan, source, out, at, run_last)
                }
                Tier::NegligibleSmaller => {
                    run_in_tier::<M, _, K>(Tier::NegligibleSmaller, source, out, at, run_last)
                }
                Tier::Scaled => run_in_tier::<M, _, K>(Tier::Scaled, source, out, at, run_last),
                Tier::ScaledOrNan => {
                    run_in_tier::<M, _, K>(Tier::ScaledOrNan, source, out, at, run_last)
                }
                // This tier is too large to inline for a group, so it goes a register at a time.
                // For pairs it is far slower than the tier before it, so their run is short.
                Tier::Any => {
                    let count = (if K == 2 { 4 } else { 32 } * M::LANES).min(last + M::GROUP - *at);
                    let end = *at + count;
                    if hand_on(*at, count) {
                        *at = end;
                    }
                    while *at < end {
                        out.store(*at, source.in_order(any_operands::<M, K>(source.load(*at))));
                        *at += M::LANES;
                    }
                    Some(Stop::Finished)
                }
            }
        };
        let Some(stop) = stop else { break };
        policy = policy.after(stop);
    }
    index
}

/// The hot loop. Computes the groups that start from `*index` up to `last` in one tier, and moves
/// `*index` past them. Returns why it stopped, or `None` at a group with an undecided lane.
///
/// The pipelined form starts the next group before it finishes this one. Its square roots are then
/// under way while this one's last operations, which had to wait for theirs, are done.
///
/// # Safety
/// As for [`groups`], and `*index` must be at most `last`.
#[cfg_attr(optimised, inline(always))]
unsafe fn run_in_tier<M: Elementwise<K>, S: Source<M::Number, K>, const K: usize>(
    tier: Tier,
    source: S,
    out: impl Places<M::Number>,
    index: &mut usize,
    last: usize,
) -> Option<Stop> {
    if !S::has_loop_for(tier) {
        return Some(Stop::RefusedAtOnce);
    }
    let first = *index;
    // SAFETY: no group starts beyond `last`, and each is read before any result is written over it.
    unsafe {
        if !M::IS_PIPELINED {
            while *index <= last {
                let Some(started) = M::start(tier, load_group::<M, K>(source, *index)) else {
                    return Some(if *index == first {
                        Stop::RefusedAtOnce
                    } else {
                        Stop::RefusedLater
                    });
                };
                store_group::<M, K>(source, out, index, M::decide(started)?);
            }
            return Some(Stop::Finished);
        }
        let Some(mut started) = M::start(tier, load_group::<M, K>(source, first)) else {
            return Some(Stop::RefusedAtOnce);
        };
        let stop = loop {
            let next = *index + M::GROUP;
            if next > last {
                break Stop::Finished;
            }
            let Some(following) = M::start(tier, load_group::<M, K>(source, next)) else {
                break Stop::RefusedLater;
            };
            store_group::<M, K>(source, out, index, M::decide(started)?);
            started = following;
        };
        store_group::<M, K>(source, out, index, M::decide(started)?);
        Some(stop)
    }
}

/// # Safety
/// The group from `index` on must exist, and the CPU must have the instructions of `M`.
#[cfg_attr(optimised, inline(always))]
unsafe fn load_group<M: Elementwise<K>, const K: usize>(
    source: impl Source<M::Number, K>,
    index: usize,
) -> [M::Group; K] {
    let mut operands = [M::Group::constant(0.0); K];
    for register in 0..M::Group::COUNT {
        // SAFETY: the register is in the group.
        let loaded = unsafe { source.load(index + register * M::LANES) };
        for (group, operand) in operands.iter_mut().zip(loaded) {
            group.registers()[register] = operand;
        }
    }
    operands
}

/// Stores a group's results, and moves `*index` past them.
///
/// # Safety
/// `out` must have room for them.
#[cfg_attr(optimised, inline(always))]
unsafe fn store_group<M: Elementwise<K>, const K: usize>(
    source: impl Source<M::Number, K>,
    out: impl Places<M::Number>,
    index: &mut usize,
    mut results: M::Group,
) {
    for &mut register in results.registers() {
        // SAFETY: the register is in the group.
        unsafe { out.store(*index, source.in_order(register)) };
        *index += M::LANES;
    }
}

/// The results for one register of any operands. This is also the whole of a call through the
/// vector ABI.
#[cfg_attr(optimised, inline(always))]
pub fn one_register<M: Elementwise<K>, const K: usize>(operands: [M::Register; K]) -> M::Register {
    struct Whole<M>(PhantomData<M>);
    impl<M: Elementwise<K>, const K: usize> Operation<M::Register, K> for Whole<M> {
        #[cfg_attr(optimised, inline(always))]
        fn apply(operands: [M::Register; K]) -> M::Register {
            or_slow_path::<M, K>(operands, M::attempt(Tier::WindowOrZero, operands))
        }
    }
    // Beside the work on a point a call costs little, and its code is long.
    if K > 2 { M::Register::outlined::<Whole<M>, K>(operands) } else { Whole::<M>::apply(operands) }
}

/// The results of `attempt` if it has them all, and otherwise those of the slow path.
#[cfg_attr(optimised, inline(always))]
pub fn or_slow_path<M: Elementwise<K>, const K: usize>(
    operands: [M::Register; K],
    attempt: Option<Attempt<M::Register, impl Copy>>,
) -> M::Register {
    if let Some(attempt) = attempt
        && attempt.is_decided
    {
        return attempt.results();
    }
    core::hint::cold_path();
    any_operands::<M, K>(operands)
}

/// The slow path: `Tier::Any`, and then the fallback. `Simd::outlined` keeps its body out of line,
/// so that all its callers share one copy.
#[cfg_attr(optimised, inline(always))]
fn any_operands<M: Elementwise<K>, const K: usize>(operands: [M::Register; K]) -> M::Register {
    struct SlowPath<M>(PhantomData<M>);

    impl<M: Elementwise<K>, const K: usize> Operation<M::Register, K> for SlowPath<M> {
        #[cfg_attr(optimised, inline(always))]
        fn apply(operands: [M::Register; K]) -> M::Register {
            match M::attempt(Tier::Any, operands) {
                Some(attempt) if attempt.is_decided => attempt.results(),
                Some(attempt) => redo_lanes::<M, K>(operands, attempt),
                None => unreachable!("`Tier::Any` refuses nothing"),
            }
        }
    }

    M::Register::outlined::<SlowPath<M>, K>(operands)
}

/// The results of `attempt`, with those of its undecided lanes computed by the fallback.
#[cfg_attr(optimised, inline(always))]
fn redo_lanes<M: Elementwise<K>, const K: usize>(
    operands: [M::Register; K],
    attempt: Attempt<M::Register, impl Copy>,
) -> M::Register {
    core::hint::cold_path();
    let (mut results, undecided) = (attempt.results(), attempt.undecided);
    assert!(size_of_val(&undecided) == size_of::<M::Register>());
    let source =
        Separate(operands.each_ref().map(|register| (&raw const *register).cast::<M::Number>()));
    for lane in 0..M::LANES {
        // SAFETY: each of these registers is `LANES` elements in memory. Every byte of a mask's
        // lane is the same.
        unsafe {
            if *(&raw const undecided).cast::<u8>().add(lane * size_of::<M::Number>()) != 0 {
                *(&raw mut results).cast::<M::Number>().add(lane) = M::fallback(source.get(lane));
            }
        }
    }
    results
}
