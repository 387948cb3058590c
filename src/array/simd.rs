//! Arrays, a register at a time.

use super::{Operands, one_by_one};
use crate::arch::{Native, exact};
use crate::env::FlagOnly;
use crate::fast::lanes::Vector;
use crate::fast::vector;
use crate::format::Float;
use crate::word::Word;

const MOST_LANES: usize = 16;
type Spilled<F> = [F; MOST_LANES];

/// A vector and its ways to and from memory. Pointers need no alignment.
pub trait Register: Vector<Float: Native> {
    const LANES: usize = size_of::<Self>() / size_of::<Self::Float>();

    unsafe fn load_halves(first: *const Self::Float, second: *const Self::Float) -> Self;
    unsafe fn store_halves(self, first: *mut Self::Float, second: *mut Self::Float);
    /// Reads `LANES` numbers at each pointer, and returns the even ones and the odd ones.
    unsafe fn load_interleaved(
        first: *const Self::Float,
        second: *const Self::Float,
    ) -> (Self, Self);
    /// Calls [`general`] out of line, so that its callers need no stack frame.
    fn outlined_general(x: Self, y: Self) -> Self;

    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn load(source: *const Self::Float) -> Self {
        // SAFETY: the caller vouches for `LANES` numbers, and any bits make a register.
        unsafe { source.cast::<Self>().read_unaligned() }
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn store(self, target: *mut Self::Float) {
        // SAFETY: the caller vouches for `LANES` numbers.
        unsafe { target.cast::<Self>().write_unaligned(self) }
    }
}

/// The scalar function in each lane.
#[cfg_attr(hypot_optimised, inline(always))]
pub fn hypot<V: Register>(x: V, y: V) -> V {
    if vector::in_window::<V, true>(x, y)
        && let Some(result) = vector::finish(vector::start(x, y))
    {
        return result;
    }
    core::hint::cold_path();
    V::outlined_general(x, y)
}

/// As [`hypot`], at the same speed for operands of any size.
#[cfg_attr(hypot_optimised, inline(always))]
pub fn general<V: Register>(x: V, y: V) -> V {
    match vector::general(x, y) {
        (result, None) => result,
        (result, Some(undecided)) => {
            let mut result = lanes(result);
            settle(&lanes(x), &lanes(y), &lanes(undecided), &mut result);
            // SAFETY: the array has at least `LANES` numbers.
            unsafe { V::load(result.as_ptr()) }
        }
    }
}

/// Padded with zeros.
#[cfg_attr(hypot_optimised, inline(always))]
fn lanes<V: Register>(register: V) -> Spilled<V::Float> {
    const { assert!(V::LANES <= MOST_LANES) };
    let mut lanes = [V::Float::constant(0.0); MOST_LANES];
    // SAFETY: the array has room for `LANES` numbers.
    unsafe { register.store(lanes.as_mut_ptr()) };
    lanes
}

#[cold]
#[inline(never)]
fn settle<F: Native>(
    x: &Spilled<F>,
    y: &Spilled<F>,
    undecided: &Spilled<F>,
    result: &mut Spilled<F>,
) {
    for lane in 0..MOST_LANES {
        if undecided[lane].to_bits() != Word::ZERO {
            result[lane] = exact::<F, FlagOnly>(x[lane], y[lane]);
        }
    }
}

/// # Safety
/// As for [`one_by_one`].
#[cfg_attr(hypot_optimised, inline(always))]
pub unsafe fn run<V: Register>(
    operands: impl Operands<V::Float>,
    out: *mut V::Float,
    count: usize,
) {
    // SAFETY: each access ends by `count`. Where two overlap, both are read before either is
    // written; otherwise a result overwrites only what has been read.
    unsafe {
        let half = V::LANES / 2;
        if count < half {
            return one_by_one(operands, out, count);
        }
        if count <= V::LANES {
            let (x, y) = operands.halves::<V>(0, count - half);
            return hypot(x, y).store_halves(out, out.add(count - half));
        }
        let last_index = count - V::LANES;
        let (x, y) = operands.whole::<V>(last_index);
        let last = hypot(x, y);
        let mut index = 0;
        // Each loop runs until it meets a register that needs the next, so the data chooses the
        // cheapest and the branches stay predictable.
        while index < last_index {
            index = pipeline::<V, false>(operands, out, index, last_index);
            index = pipeline::<V, true>(operands, out, index, last_index);
            index = while_outside_window::<V>(operands, out, index, last_index);
        }
        last.store(out.add(last_index));
    }
}

/// Computes the registers that start before `end`, for as long as they are in the window and
/// decided. Returns where it stopped. Each square root has two rounds in which to finish.
///
/// # Safety
/// As for [`one_by_one`], with a count of `end + V::LANES`.
#[cfg_attr(hypot_optimised, inline(always))]
unsafe fn pipeline<V: Register, const ZEROS: bool>(
    operands: impl Operands<V::Float>,
    out: *mut V::Float,
    mut index: usize,
    end: usize,
) -> usize {
    // SAFETY: every register starts before `end`. A store reaches only operands that are done with.
    unsafe {
        let Some((x, y)) = admit::<V, ZEROS>(operands, index, end) else {
            return index;
        };
        let mut oldest = vector::start(x, y);
        if let Some((x, y)) = admit::<V, ZEROS>(operands, index + V::LANES, end) {
            let mut newest = vector::start(x, y);
            loop {
                let next = admit::<V, ZEROS>(operands, index + 2 * V::LANES, end);
                let Some(result) = vector::finish(oldest) else {
                    return index;
                };
                result.store(out.add(index));
                (index, oldest) = (index + V::LANES, newest);
                let Some((x, y)) = next else { break };
                newest = vector::start(x, y);
            }
        }
        let Some(result) = vector::finish(oldest) else {
            return index;
        };
        result.store(out.add(index));
        index + V::LANES
    }
}

/// The register at `index`, if that is before `end` and in the window. Safety is as for [`pipeline`].
#[cfg_attr(hypot_optimised, inline(always))]
unsafe fn admit<V: Register, const ZEROS: bool>(
    operands: impl Operands<V::Float>,
    index: usize,
    end: usize,
) -> Option<(V, V)> {
    if index >= end {
        return None;
    }
    // SAFETY: it starts before `end`.
    let (x, y) = unsafe { operands.whole::<V>(index) };
    vector::in_window::<V, ZEROS>(x, y).then_some((x, y))
}

/// As [`pipeline`], for the first register whatever it holds, and on until a test finds one in the window.
#[cfg_attr(hypot_optimised, inline(always))]
unsafe fn while_outside_window<V: Register>(
    operands: impl Operands<V::Float>,
    out: *mut V::Float,
    mut index: usize,
    end: usize,
) -> usize {
    /// Data that has left the window tends to stay out, so most registers go untested.
    const BETWEEN_TESTS: usize = 8;
    let first = index;
    while index < end {
        // SAFETY: as in `pipeline`.
        unsafe {
            let (x, y) = operands.whole::<V>(index);
            if (index - first) / V::LANES % BETWEEN_TESTS == 1 && vector::in_window::<V, true>(x, y)
            {
                break;
            }
            match vector::rescaled(x, y) {
                Some(result) => result.store(out.add(index)),
                None => V::outlined_general(x, y).store(out.add(index)),
            }
        }
        index += V::LANES;
    }
    index
}
