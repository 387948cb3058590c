//! What `dispatch` and the loops know of each other: it hands an instruction set to a job.

use crate::hw::{Float16Lanes, Registers, Simd, Summing};
use crate::kernel::pair::Bracket;
use crate::steps::{Operand, Step};

/// All that is tuned for one SIMD instruction set and the format `F`.
pub trait Isa<F: Operand> {
    type Register: Simd<Float = F>;
    /// The bracket for a single register.
    type Bracket: Bracket<Self::Register>;
    /// The registers that the loop takes at once, for pairs.
    type PairGroup: Registers<Self::Register>;
    /// The same for three or four operands, which need more registers each.
    type PointGroup: Registers<Self::Register>;
    /// The bracket for either group.
    type GroupBracket: Bracket<Self::PairGroup> + Bracket<Self::PointGroup>;
    /// The scalar steps for an undecided lane.
    type Fallback: Step<F>;
}

/// What a SIMD instruction set with FMA has besides.
pub trait FmaIsa {
    /// The register in which a vector's squares are summed.
    type Binary64: Summing;
    /// The register for binary32 quotients, and for pairs of the 16-bit formats.
    type Binary32: Float16Lanes;
}

/// Work on registers, as a value that holds its arguments. It may start other jobs. It returns
/// `None` if it has left the work to its caller.
pub trait Job: Sized {
    type Output;

    /// Whether AVX-512 is faster than AVX2 on these arguments.
    fn suits_avx512(&self) -> bool;

    /// Does the job in any binary64 register.
    #[inline(always)]
    fn work<V: Summing>(self) -> Option<Self::Output> {
        None
    }

    /// Does the job with more than that, where it can use more.
    #[cfg_attr(optimised, inline(always))]
    fn work_with_fma<I: FmaIsa>(self) -> Option<Self::Output> {
        self.work::<I::Binary64>()
    }
}

/// A job that a short call ends by jumping to, and so with no stack frame. It is a type with no
/// value: its arguments are passed one by one, so that they stay in registers.
///
/// # Safety
/// Each job says what its arguments must be. The CPU must have the instructions of `S` or `I`.
pub trait TailJob<F: Operand> {
    /// Where the operands lie.
    type Source;
    /// Where the results go, if they are not returned.
    type Target;
    type Output;

    /// Below this count, entering the SIMD code on x86 costs more than it saves.
    const SIMD_FROM: usize = 0;
    /// Below this count, AVX2 is faster than AVX-512.
    const AVX512_FROM: usize;

    /// Does the job with the scalar steps `S`.
    unsafe fn scalar<S: Step<F>>(
        source: Self::Source,
        target: Self::Target,
        count: usize,
    ) -> Self::Output;

    /// Does the job with the instruction set `I`.
    unsafe fn simd<I: Isa<F> + FmaIsa>(
        source: Self::Source,
        target: Self::Target,
        count: usize,
    ) -> Self::Output;

    /// The same on WebAssembly, where points gain nothing by SIMD.
    #[inline(always)]
    #[allow(dead_code, reason = "every other instruction set has FMA")]
    unsafe fn simd_without_fma<I: Isa<F>>(
        source: Self::Source,
        target: Self::Target,
        count: usize,
    ) -> Self::Output {
        // SAFETY: the arguments are unchanged, and a CPU that has `I` has its fallback's
        // instructions.
        unsafe { Self::scalar::<I::Fallback>(source, target, count) }
    }
}
