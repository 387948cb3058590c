//! The job of `hypot_array`, `hypot_strided` and `cabs_array`: a result for each pair of binary32
//! or binary64 numbers.

use super::source::{Places, Source};
use super::walk::{self, Elementwise};
use crate::dispatch::{FmaIsa, Isa, TailJob};
use crate::kernel::pair::Bracket;
use crate::kernel::pair::tiers::{Attempt, Started, Tier};
use crate::overflow::FlagOnly;
use crate::steps::{Operand, Step};
use core::marker::PhantomData;

/// The job, for pairs that lie as the source `S` says, and results that go to the places `T`.
/// Its arguments must be as [`walk::scalar`] needs them.
pub struct Pairs<S, T>(PhantomData<(S, T)>);

impl<F: Operand, S: Source<F, 2>, T: Places<F>> TailJob<F> for Pairs<S, T> {
    type Source = S;
    type Target = T;
    type Output = ();

    /// For one pair, the prologue of the SIMD code would add a third to the call.
    const SIMD_FROM: usize = 2;
    /// Fewer pairs fit one AVX2 register of 32 bytes.
    const AVX512_FROM: usize = 32 / size_of::<F>() + 1;

    #[inline(always)]
    unsafe fn scalar<Steps: Step<F>>(source: S, out: T, count: usize) {
        // SAFETY: a job's arrays have `count` elements, and overlap only as it allows.
        unsafe {
            walk::scalar(
                source,
                out,
                count,
                #[inline(always)]
                |[x, y]| Steps::hypot::<FlagOnly>(x, y),
            )
        }
    }

    #[cfg_attr(optimised, inline(always))]
    unsafe fn simd<I: Isa<F> + FmaIsa>(source: S, out: T, count: usize) {
        // SAFETY: the arguments are unchanged. The bracket that `I` names decides on FMA.
        unsafe { Self::simd_without_fma::<I>(source, out, count) }
    }

    #[cfg_attr(optimised, inline(always))]
    unsafe fn simd_without_fma<I: Isa<F>>(source: S, out: T, count: usize) {
        // SAFETY: a job's arrays have `count` elements and overlap only as it allows, and the CPU
        // has `I`.
        unsafe { walk::simd::<Hypot<F, I>, 2>(source, out, count, |_, _| false) }
    }
}

/// `hypot` in the registers of the instruction set `I`.
pub struct Hypot<F, I>(PhantomData<(F, I)>);

impl<F: Operand, I: Isa<F>> Elementwise<2> for Hypot<F, I> {
    type Number = F;
    type Register = I::Register;
    type Group = I::PairGroup;
    type Started = Started<I::PairGroup, <I::GroupBracket as Bracket<I::PairGroup>>::Halfway>;

    const IS_PIPELINED: bool = <I::GroupBracket as Bracket<I::PairGroup>>::IS_PIPELINED;

    #[cfg_attr(optimised, inline(always))]
    fn start(tier: Tier, operands: [I::PairGroup; 2]) -> Option<Self::Started> {
        tier.start::<_, I::GroupBracket, 2>(operands)
    }

    #[cfg_attr(optimised, inline(always))]
    fn decide(started: Self::Started) -> Option<I::PairGroup> {
        started.finish::<I::GroupBracket>().decided()
    }

    #[cfg_attr(optimised, inline(always))]
    fn attempt(tier: Tier, operands: [I::Register; 2]) -> Option<Attempt<I::Register, impl Copy>> {
        tier.attempt::<_, I::Bracket, 2>(operands)
    }

    #[inline(always)]
    fn fallback([x, y]: [F; 2]) -> F {
        I::Fallback::hypot::<FlagOnly>(x, y)
    }
}
