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

/// `Name: Register, RootAndSlopes;` defines a [`crate::array::simd::Plan`].
#[allow(unused_macros, reason = "not every CPU has vectors")]
macro_rules! plans {
    ($($name:ident: $register:ty, $roots:ty;)*) => {$(
        pub struct $name;

        impl crate::array::simd::Plan for $name {
            type Register = $register;
            type Bracket = Corrected<$roots>;
            type Scalar = <<$register as crate::hw::Lanes>::Float as Dispatch>::Call;
        }
    )*};
}

#[cfg(hypot_cpu = "x86_64")]
pub mod x86_64;

#[allow(unused_imports, reason = "each CPU takes those that suit it")]
use crate::{
    array::{OneByOne, simd::Simd},
    hw::{Scalar, soft::NoFpu},
    kernel::{fused::Corrected, roots::*},
    scalar::{BeyondWindow, Direct, Exact, Outlined, Widened},
};

cfg_select! {
    hypot_cpu = "x86_64" => {}
    // NEON's table has only eight good bits.
    hypot_cpu = "aarch64" => {
        use crate::hw::aarch64::{F32x4, F64x2, Fpu};
        type Double = Scalar<f64, Fpu>;
        type Bracket = Corrected<ByNewton>;
        plans! {
            Floats: F32x4, ByNewton;
            Doubles: F64x2, ByNewton;
        }
        rows! {
            f32: Widened<Double>, Simd<Floats, 4, Bracket>, Scalar<f32, Fpu>;
            f64: Direct<Double, Bracket, Outlined<BeyondWindow<Double, Bracket>>>, Simd<Doubles, 4, Bracket>, Double;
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
