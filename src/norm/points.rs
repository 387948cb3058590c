//! The job for an array of *points*, which are vectors of three or four numbers. Each lane takes
//! one point, with the brackets that pairs have, so no sum is stored.

use super::{tile::tiles, vector::vector};
use crate::dispatch::{FmaIsa, Isa, TailJob};
use crate::hw::{Simd, offset_barrier};
use crate::kernel::pair::Bracket;
use crate::kernel::pair::scaled::ScaledPoint;
use crate::kernel::pair::tiers::{Attempt, Started, Tier};
use crate::map::Source;
use crate::map::walk::{self, Elementwise};
use crate::num::{Float, Format};
use crate::overflow::FlagOnly;
use crate::reduce::{Summand, retyped};
use crate::steps::{Operand, Step, encoded};
use crate::view::{Matrix, Results, Strided, Vector};
use core::marker::PhantomData;

/// The job, for points of `K` numbers. Its arguments must be as [`walk::scalar`] needs them.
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
        // SAFETY: a job's arrays are as the loop needs them, and the CPU has `I`.
        unsafe {
            walk::simd::<PointNorm<F, I>, K>(source, out, count, |at, count| {
                source.packed().is_some_and(|first| {
                    hand_on::<F, K>(
                        Matrix::packed(first.add(K * at), K, count),
                        Results::new(out.add(at), count),
                    )
                })
            });
        }
    }
}

/// Has the tiles take these points, if one of the first is finite and cannot be scaled.
#[inline(never)]
pub fn hand_on<E: Summand, const K: usize>(points: Matrix<E>, out: Results<E>) -> bool {
    // The barrier prevents unrolling.
    let is_refused = (0..offset_barrier(points.count().min(4) as isize) as usize).any(|index| {
        let number = |k| points.vector(index).get(k).map_or(Float::constant(0.0), retyped);
        let point =
            ScaledPoint::<_, K>::new(core::array::from_fn(number).map(encoded::<E::Native>));
        point.is_unscalable.any() && point.greatest.0.to_bits() < E::Native::infinity_bits()
    });
    if is_refused {
        tiles(points, out);
    }
    is_refused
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

    /// The scalar steps cannot scale every four operands.
    #[cfg_attr(optimised, inline(always))]
    fn fallback(point: [F; K]) -> F {
        if const { K == 3 } {
            return I::Fallback::point::<FlagOnly, K>(point);
        }
        // SAFETY: the point outlives the vector.
        vector::<F, FlagOnly>(unsafe { Vector::new(Strided::new(point.as_ptr(), 1), K) })
    }
}
