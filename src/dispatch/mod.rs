//! Which code runs on which CPU. build.rs names the CPU.

use crate::array::Loop;
use crate::paper::{self, Constants};
use crate::scalar::{Operand, Step};

/// A format's row of the table.
pub trait Dispatch: Operand + Constants {
    type Call: Step<Self>;
    type Array: Loop<Self>;
    type Paper: paper::Runner<Self>;
}

/// `format: Call, Array, Paper;`
macro_rules! rows {
    ($($float:ty: $call:ty, $array:ty, $paper:ty;)*) => {$(
        impl crate::dispatch::Dispatch for $float {
            type Call = $call;
            type Array = $array;
            type Paper = $paper;
        }
    )*};
}

#[cfg(hypot_cpu = "x86_64")]
pub mod x86_64;

#[allow(unused_imports, reason = "each CPU takes those that suit it")]
use crate::{
    array::{OneByOne, simd::Simd},
    hw::{Scalar, soft::NoFpu},
    kernel::{fused::Corrected, slopes::*},
    scalar::{Direct, Exact, Sequence, Widened},
};

cfg_select! {
    hypot_cpu = "x86_64" => {}
    // NEON's table has only eight good bits.
    hypot_cpu = "aarch64" => {
        use crate::hw::aarch64::{F32x4, F64x2, Fpu};
        rows! {
            f32: Widened<Scalar<f64, Fpu>>, Simd<F32x4, ByNewton, Self::Call>, Scalar<f32, Fpu>;
            f64: Sequence<Scalar<f64, Fpu>, Corrected<ByNewton>, Corrected<ByDivision>>,
                Simd<F64x2, ByNewton, Self::Call>, Scalar<f64, Fpu>;
        }
    }
    // On a Cortex-M, division takes the fewest instructions. To save flash, there is no rescaled step.
    hypot_cortex_m_fp64 => {
        use crate::hw::cortex_m::Fpu;
        rows! {
            f32: Widened<Scalar<f64, Fpu>>, OneByOne<Self::Call>, Scalar<f32, Fpu>;
            f64: Direct<Scalar<f64, Fpu>, Corrected<ByDivision>, Exact<Fpu>>, OneByOne<Self::Call>, Scalar<f64, Fpu>;
        }
    }
    hypot_cpu = "cortex_m" => {
        use crate::{hw::cortex_m::Fpu, kernel::cortex_m4::InAssembly};
        rows! {
            f32: Direct<Scalar<f32, Fpu>, InAssembly, Exact<Fpu>>, OneByOne<Self::Call>, Scalar<f32, Fpu>;
            f64: Exact<NoFpu>, OneByOne<Self::Call>, Scalar<f64, NoFpu>;
        }
    }
    _ => {
        rows! {
            f32: Exact<NoFpu>, OneByOne<Self::Call>, Scalar<f32, NoFpu>;
            f64: Exact<NoFpu>, OneByOne<Self::Call>, Scalar<f64, NoFpu>;
        }
    }
}
