//! The job of `hypot_3d_array` and of `hypot_nd_array` for rows of three or four numbers. Each lane takes one row.

use super::map::{self, Elementwise};
use super::norm::{self, ShortSummand};
use super::{FmaIsa, Isa, Job, Source};
use crate::hw::Simd;
use crate::kernel::Bracket;
use crate::kernel::tiers::{Attempt, Started, Tier};
use crate::steps::{FlagOnly, Operand, Step, exact_norm};
use core::marker::PhantomData;

/// The job, for rows of `K` numbers that lie as the source `S` says.
pub struct Rows<S, const K: usize>(PhantomData<S>);

impl<F: ShortSummand, S: Source<F, K>, const K: usize> Job<F> for Rows<S, K> {
    type Source = S;
    type Target = *mut F;
    type Output = ();

    /// Without SIMD a row of four has only the exact path, so even one row is worth the prologue.
    const SIMD_FROM: usize = if K == 3 { 2 } else { 0 };
    const AVX512_FROM: usize = 64;

    #[inline(always)]
    unsafe fn scalar<Steps: Step<F>>(source: S, out: *mut F, count: usize) {
        // SAFETY: a job's arrays have `count` elements, and overlap only from the same start.
        unsafe { map::scalar(source, out, count, scalar_norm::<F, Steps, K>) }
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn simd_with_fma<I: Isa<F> + FmaIsa>(source: S, out: *mut F, count: usize) {
        // SAFETY: a job's arrays have `count` elements and overlap only from the same start, and the CPU has `I`.
        unsafe { map::simd::<RowNorm<F, I>, K>(source, out, count) }
    }
}

#[inline(always)]
fn scalar_norm<F: Operand, Steps: Step<F>, const K: usize>(row: [F; K]) -> F {
    match row[..] {
        [x, y, z] => Steps::hypot3::<FlagOnly>(x, y, z),
        _ => F::from_bits(exact_norm::<F, Steps::Environment, FlagOnly>(
            row.map(F::to_bits).into_iter(),
        )),
    }
}

/// The norm of a row, in the registers of the instruction set `I`.
struct RowNorm<F, I>(PhantomData<(F, I)>);

impl<F: ShortSummand, I: Isa<F> + FmaIsa, const K: usize> Elementwise<K> for RowNorm<F, I> {
    type Number = F;
    type Register = I::Register;
    type Group = I::RowGroup;
    type Started = Started<I::RowGroup>;

    /// Loading a group of rows is costly, so a failed try of `Window` is too, and the runs are longer.
    const RUN: usize = 128 * I::Register::LANES;

    const IS_PIPELINED: bool = <I::GroupBracket as Bracket<I::RowGroup>>::IS_PIPELINED;

    #[cfg_attr(hypot_optimised, inline(always))]
    fn start(tier: Tier, operands: [I::RowGroup; K]) -> Option<Self::Started> {
        tier.start::<_, I::GroupBracket, K>(operands)
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    fn finish(started: Self::Started) -> Option<I::RowGroup> {
        started.finish::<I::GroupBracket>().decided()
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    fn attempt(tier: Tier, operands: [I::Register; K]) -> Option<Attempt<I::Register, impl Copy>> {
        tier.attempt::<_, I::Bracket, K>(operands)
    }

    /// No tier scales four operands, so such a row is first tried as one short vector.
    #[cfg_attr(hypot_optimised, inline(always))]
    fn fallback(row: [F; K]) -> F {
        if K > 3
            // SAFETY: the row has `K` numbers, and this type is used only on a CPU that has `I`.
            && let Some(norm) = unsafe { norm::one_block::<F, I::ShortSum, I::Root>(row.as_ptr(), K) }
        {
            return norm;
        }
        scalar_norm::<F, I::Fallback, K>(row)
    }
}
