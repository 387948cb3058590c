//! Arrays, a register at a time.

use super::register::{self, AnyOperands, in_window};
use super::{Loop, OneByOne, Operands};
use crate::hw::{Operation, Vector};
use crate::kernel::fused::{Corrected, Pending};
use crate::kernel::slopes::Slopes;
use crate::scalar::{Operand, Step};
use core::marker::PhantomData;

/// The loops for the register `V` with the slopes `S`. `Short` takes what cannot fill half of one.
pub struct Simd<V, S, Short>(PhantomData<(V, S, Short)>);

impl<V: Vector<Float: Operand>, S: Slopes<V>, Short> Operation<V> for Simd<V, S, Short> {
    #[cfg_attr(hypot_optimised, inline(always))]
    fn apply(x: V, y: V) -> V {
        register::hypot::<V, S>(x, y)
    }
}

impl<F: Operand, V: Vector<Float = F>, S: Slopes<V>, Short: Step<F>> Loop<F> for Simd<V, S, Short> {
    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn run(operands: impl Operands<F>, out: *mut F, count: usize) {
        // SAFETY: each access ends by `count`. Where two overlap, both are read before either is
        // written; otherwise a result overwrites only what has been read.
        unsafe {
            let half = V::LANES / 2;
            if count < half {
                return OneByOne::<Short>::run(operands, out, count);
            }
            if count <= V::LANES {
                let (x, y) = operands.halves::<V>(0, count - half);
                return Self::apply(x, y).store_halves(out, out.add(count - half));
            }
            let last_index = count - V::LANES;
            let (x, y) = operands.whole::<V>(last_index);
            let last = Self::apply(x, y);
            let mut index = 0;
            // Each loop runs until it meets a register that needs the next, so the data chooses the
            // cheapest and the branches stay predictable.
            while index < last_index {
                index = pipeline::<V, S, false>(operands, out, index, last_index);
                index = pipeline::<V, S, true>(operands, out, index, last_index);
                index = while_outside_window::<V, S>(operands, out, index, last_index);
            }
            last.store(out.add(last_index));
        }
    }
}

#[cfg_attr(hypot_optimised, inline(always))]
fn start<V: Vector, S: Slopes<V>>(x: V, y: V) -> Pending<V> {
    Pending::new::<S>(x.barrier(), y.barrier())
}

/// Declines unless every lane is decided.
#[cfg_attr(hypot_optimised, inline(always))]
fn finish<V: Vector>(pending: Pending<V>) -> Option<V> {
    let (one_end, other_end) = pending.ends();
    one_end.all_equal(other_end).then_some(one_end)
}

/// Computes the registers that start before `end`, for as long as they are in the window and
/// decided. Returns where it stopped. Each square root has two rounds in which to finish.
///
/// # Safety
/// As for [`Loop::run`], with a count of `end + V::LANES`.
#[cfg_attr(hypot_optimised, inline(always))]
unsafe fn pipeline<V: Vector, S: Slopes<V>, const ZEROS: bool>(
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
        let mut oldest = start::<V, S>(x, y);
        if let Some((x, y)) = admit::<V, ZEROS>(operands, index + V::LANES, end) {
            let mut newest = start::<V, S>(x, y);
            loop {
                let next = admit::<V, ZEROS>(operands, index + 2 * V::LANES, end);
                let Some(result) = finish(oldest) else {
                    return index;
                };
                result.store(out.add(index));
                (index, oldest) = (index + V::LANES, newest);
                let Some((x, y)) = next else { break };
                newest = start::<V, S>(x, y);
            }
        }
        let Some(result) = finish(oldest) else {
            return index;
        };
        result.store(out.add(index));
        index + V::LANES
    }
}

/// The register at `index`, if that is before `end` and in the window. Safety is as for [`pipeline`].
#[cfg_attr(hypot_optimised, inline(always))]
unsafe fn admit<V: Vector, const ZEROS: bool>(
    operands: impl Operands<V::Float>,
    index: usize,
    end: usize,
) -> Option<(V, V)> {
    if index >= end {
        return None;
    }
    // SAFETY: it starts before `end`.
    let (x, y) = unsafe { operands.whole::<V>(index) };
    in_window(x, y, ZEROS).then_some((x, y))
}

/// As [`pipeline`], for the first register whatever it holds, and on until a test finds one in the window.
#[cfg_attr(hypot_optimised, inline(always))]
unsafe fn while_outside_window<V: Vector<Float: Operand>, S: Slopes<V>>(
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
            if (index - first) / V::LANES % BETWEEN_TESTS == 1 && in_window(x, y, true) {
                break;
            }
            match register::rescaled::<V, Corrected<S>>(x, y) {
                Some(result) => result.store(out.add(index)),
                None => x.outlined::<AnyOperands>(y).store(out.add(index)),
            }
        }
        index += V::LANES;
    }
    index
}
