//! The job for an array of *points*, which are vectors of three or four numbers. Each lane takes
//! one point, with the brackets that pairs have, so no sum is stored.

use crate::dispatch::{FmaIsa, Isa, TailJob};
use crate::hw::Simd;
use crate::kernel::pair::Bracket;
use crate::kernel::pair::tiers::{Attempt, Started, Tier};
use crate::kernel::sum::root;
use crate::map::Source;
use crate::map::walk::{self, Elementwise};
use crate::num::is_binary64;
use crate::overflow::FlagOnly;
use crate::reduce::{self, Summand};
use crate::steps::{Operand, Step};
use crate::view::{Strided, Vector};
use core::marker::PhantomData;

/// The job, for points of `K` numbers that lie as the source `S` says. Its arguments must be as
/// [`walk::scalar`] needs them.
pub struct Points<S, const K: usize>(PhantomData<S>);

impl<F: Summand + Operand, S: Source<F, K>, const K: usize> TailJob<F> for Points<S, K> {
    type Source = S;
    type Target = *mut F;
    type Output = ();

    const SIMD_FROM: usize = 2;
    const AVX512_FROM: usize = 64;

    #[inline(always)]
    unsafe fn scalar<Steps: Step<F>>(source: S, out: *mut F, count: usize) {
        // SAFETY: a job's arrays have `count` elements, and overlap only from the same start.
        unsafe { walk::scalar(source, out, count, Steps::point::<FlagOnly, K>) }
    }

    #[cfg_attr(optimised, inline(always))]
    unsafe fn simd<I: Isa<F> + FmaIsa>(source: S, out: *mut F, count: usize) {
        // SAFETY: a job's arrays have `count` elements and overlap only from the same start, and
        // the CPU has `I`.
        unsafe { walk::simd::<PointNorm<F, I>, K>(source, out, count) }
    }
}

/// The norm of a point, in the registers of the instruction set `I`.
struct PointNorm<F, I>(PhantomData<(F, I)>);

impl<F: Summand + Operand, I: Isa<F> + FmaIsa, const K: usize> Elementwise<K> for PointNorm<F, I> {
    type Number = F;
    type Register = I::Register;
    type Group = I::PointGroup;
    type Started = Started<I::PointGroup, <I::GroupBracket as Bracket<I::PointGroup>>::Halfway>;

    /// Loading a group of points is costly, so a failed try of `Window` is too, and the runs are
    /// longer.
    const RUN: usize = 128 * I::Register::LANES;

    /// Four operands would gain too little for the code.
    const IS_PIPELINED: bool = K < 4 && <I::GroupBracket as Bracket<I::PointGroup>>::IS_PIPELINED;

    #[cfg_attr(optimised, inline(always))]
    fn start(tier: Tier, operands: [I::PointGroup; K]) -> Option<Self::Started> {
        tier.start::<_, I::GroupBracket, K>(operands)
    }

    #[cfg_attr(optimised, inline(always))]
    fn decide(started: Self::Started) -> Option<I::PointGroup> {
        started.finish::<I::GroupBracket>().decided()
    }

    #[cfg_attr(optimised, inline(always))]
    fn attempt(tier: Tier, operands: [I::Register; K]) -> Option<Attempt<I::Register, impl Copy>> {
        tier.attempt::<_, I::Bracket, K>(operands)
    }

    /// The scalar steps cannot scale four operands of which one is far below the rest, so such a
    /// binary64 point is first tried as one short vector.
    #[cfg_attr(optimised, inline(always))]
    fn fallback(point: [F; K]) -> F {
        // SAFETY: the point outlives the vector.
        let vector = unsafe { Vector::new(Strided::new(point.as_ptr(), 1), K) };
        if const { K > 3 && is_binary64::<F>() }
            && let Some(sum) = reduce::short_sum::<F, I::FourLanes>(vector)
            && let Some(norm) = root::of_one::<F, I::Root>(sum)
        {
            return F::from_encoding(norm);
        }
        I::Fallback::point::<FlagOnly, K>(point)
    }
}
