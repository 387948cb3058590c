//! Which code runs on which CPU.
//!
//! `tables` says which scalar steps and which SIMD instruction sets each CPU has, and `x86` does so for the one
//! architecture that must choose at run time. `shapes` and `matrices` pick the job for a shape of data. Every job reaches its loop
//! through [`Dispatch::run`], the one dispatcher for arrays.

#[macro_use]
mod macros;

pub mod matrices;
pub mod shapes;
pub mod tables;
#[cfg(hypot_cpu = "x86")]
pub mod x86;

use crate::array::Job;
use crate::array::norm::ShortSummand;
use crate::paper::{self, Constants};
use crate::steps::Step;

/// The scalar code of a format on this CPU.
pub trait Calls: ShortSummand + Constants {
    /// The steps of `hypot` and `hypot_3d`.
    type Call: Step<Self>;
    /// What runs the paper's algorithms.
    type Paper: paper::Runner<Self>;
}

/// A format with all its code for this CPU: `f32` or `f64`.
pub trait Dispatch: Calls {
    /// Runs a job with the best instruction set that the CPU has.
    ///
    /// # Safety
    /// The source and the target must be as [`Job`] needs them.
    unsafe fn run<J: Job<Self>>(source: J::Source, target: J::Target, count: usize) -> J::Output;
}

macro_rules! impl_dispatch {
    ($($float:ty),*) => {$(
        impl Dispatch for $float {
            #[inline(always)]
            unsafe fn run<J: Job<Self>>(source: J::Source, target: J::Target, count: usize) -> J::Output {
                // SAFETY: the arguments are unchanged. x86 tests for its instructions, and on the other CPUs the target
                // promises them.
                unsafe {
                    cfg_select! {
                        hypot_cpu = "x86" => x86::run::<Self, J>(source, target, count),
                        hypot_cpu = "aarch64" => J::simd_with_fma::<tables::Neon>(source, target, count),
                        all(hypot_cpu = "wasm", target_feature = "simd128") => J::simd::<tables::Simd128>(source, target, count),
                        _ => J::scalar::<Self::Call>(source, target, count),
                    }
                }
            }
        }
    )*};
}

impl_dispatch!(f32, f64);

/// Whether [`Dispatch::run`] can reach a job's `simd_with_fma`. Where it cannot, code that only serves that is left out.
const HAS_SIMD_NORMS: bool = cfg!(any(hypot_cpu = "x86", hypot_cpu = "aarch64"));

/// The 16-bit formats use the rounding mode and the flags of binary32's FPU.
pub type Float16Environment = <<f32 as Calls>::Call as Step<f32>>::Environment;

/// In the lists that the proof reads: the bracket `B` in the SIMD register `V`.
#[cfg(test)]
pub struct InLanes<V, B>(V, B);
