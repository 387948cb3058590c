//! Which instructions this CPU has. No algorithm is here.
//!
//! `tables` says which scalar steps and which SIMD instruction sets each CPU has, and `x86` does so
//! for the one architecture that must choose at run time. The layers above reach SIMD code only by
//! handing a [`Job`] to [`run`], or a [`TailJob`] to [`Dispatch::run`].

#[macro_use]
mod macros;

mod job;
pub mod tables;
#[cfg(cpu = "x86")]
pub mod x86;

pub use job::{FmaIsa, Isa, Job, TailJob};
pub use tables::{Baseline, HAS_LANES};

use crate::kernel::quotient::point::Normalizer;
use crate::paper::{self, Constants};
use crate::steps::{Operand, Step};

/// A format with all its code for this CPU: `f32` or `f64`.
pub trait Dispatch: Operand + Constants {
    /// The steps of `hypot`, `hypot_3d` and `hypot_4d`.
    type Call: Step<Self>;
    /// The bracket of one short unit vector.
    type Normalizer: Normalizer<Self>;
    /// What runs the paper's algorithms.
    type Paper: paper::Runner<Self>;

    /// Runs a job with the best instruction set that the CPU has.
    ///
    /// # Safety
    /// The arguments must be as the job needs them.
    unsafe fn run<J: TailJob<Self>>(
        source: J::Source,
        target: J::Target,
        count: usize,
    ) -> J::Output;
}

/// Runs a job with the best instruction set that the CPU has.
#[inline(always)]
pub fn run<J: Job>(job: J) -> Option<J::Output> {
    cfg_select! {
        cpu = "x86" => x86::run(job),
        cpu = "aarch64" => job.work_with_fma::<tables::Neon>(),
        _ => if HAS_LANES { job.work::<Baseline>() } else { None },
    }
}

/// Whether this architecture may have an [`FmaIsa`]. If not, code that only serves one is left out.
pub const HAS_SIMD: bool = cfg!(any(cpu = "x86", cpu = "aarch64"));

/// The rounding mode and the flags that the format `F` follows.
pub type EnvironmentOf<F> = <<F as Dispatch>::Call as Step<F>>::Environment;

/// In the lists that the proof reads: the bracket `B` in the SIMD register `V`.
#[cfg(test)]
pub struct InLanes<V, B>(V, B);
