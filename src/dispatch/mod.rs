//! Which code runs on which CPU. build.rs names the CPU.

use crate::array::{Loop, lengths::Lengths};
use crate::paper::{self, Constants};
use crate::steps::{Operand, Step};

/// A format's row of the table.
pub trait Dispatch: Operand + Constants {
    type Call: Step<Self>;
    type Array: Loop<Self>;
    type Paper: paper::Runner<Self>;
    type Lengths: Lengths<Self>;
}

/// `format: Call, Array, Paper, Lengths;` The last is for a CPU that has vector code for it.
macro_rules! rows {
    (@first $first:ty $(, $other:ty)?) => { $first };
    ($($float:ty: $call:ty, $array:ty, $paper:ty $(, $lengths:ty)?;)*) => {$(
        impl crate::dispatch::Dispatch for $float {
            type Call = $call;
            type Array = $array;
            type Paper = $paper;
            type Lengths = rows!(@first $($lengths,)? OneByOne<$call>);
        }
    )*};
}

/// The 16-bit formats follow binary32's unit.
pub type Float16Environment = <<f32 as Dispatch>::Call as Step<f32>>::Environment;

#[cfg(hypot_cpu = "x86")]
pub type NarrowArrays = x86::ByLevel;
#[cfg(hypot_cpu = "aarch64")]
pub type NarrowArrays = crate::array::narrow::Packed<F32x4>;
#[cfg(not(any(hypot_cpu = "x86", hypot_cpu = "aarch64")))]
pub type NarrowArrays = OneByOne<<f32 as Dispatch>::Call>;

/// `Name: Register, Bracket;` defines a [`crate::array::simd::Plan`].
#[allow(unused_macros, reason = "not every CPU has vectors")]
macro_rules! plans {
    ($($name:ident: $register:ty, $bracket:ty;)*) => {$(
        pub struct $name;

        impl crate::array::simd::Plan for $name {
            type Register = $register;
            type Bracket = $bracket;
            type Scalar = <<$register as crate::hw::Lanes>::Float as Dispatch>::Call;
        }
    )*};
}

#[cfg(hypot_cpu = "x86")]
pub mod x86;

#[allow(unused_imports, reason = "each CPU takes those that suit it")]
use crate::{
    array::{OneByOne, simd::SimdLoop},
    hw::{Scalar, soft::NoFpu},
    kernel::{corrected::Corrected, roots::*, split::Split, widened::Promoted},
    steps::{BeyondWindow, Exact, Outlined, Unscaled, Widened, WithoutFma},
};

/// The steps of a call on a host with FMA. The window's bracket is `B`.
#[allow(dead_code, reason = "not every CPU is one")]
type WithFma<V, B = Corrected<ByNewton>> =
    Unscaled<V, B, Outlined<BeyondWindow<V, Corrected<ByNewton>>>>;

cfg_select! {
    hypot_cpu = "x86" => {}
    // NEON's table has only eight good bits.
    hypot_cpu = "aarch64" => {
        use crate::hw::{Fpu, aarch64::{F32x4, F64x2}};
        type InNeon<P> = crate::array::lengths::SimdLengths<P, 2, Corrected<ByNewton>, F64x2, Scalar<f64, Fpu>, Scalar<f64, Fpu>>;
        plans! {
            Floats: F32x4, Corrected<ByNewton>;
            Doubles: F64x2, Corrected<ByNewton>;
        }
        rows! {
            f32: Widened<Scalar<f64, Fpu>>, SimdLoop<Floats, 4, Corrected<ByNewton>>, Scalar<f32, Fpu>, InNeon<Floats>;
            f64: WithFma<Scalar<f64, Fpu>>, SimdLoop<Doubles, 4, Corrected<ByNewton>>, Scalar<f64, Fpu>, InNeon<Doubles>;
        }
    }
    any(hypot_cpu = "riscv", hypot_cpu = "powerpc", hypot_cpu = "s390x") => {
        use crate::hw::Fpu;
        #[cfg(hypot_cpu = "riscv")]
        type Roots = ByNewton;
        /// These two have quick dividers, and spend several instructions on each constant.
        #[cfg(not(hypot_cpu = "riscv"))]
        type Roots = ByDivision;
        rows! {
            f32: Widened<Scalar<f64, Fpu>>, OneByOne<Self::Call>, Scalar<f32, Fpu>;
            f64: WithFma<Scalar<f64, Fpu>, Corrected<Roots>>, OneByOne<Self::Call>, Scalar<f64, Fpu>;
        }
    }
    all(hypot_cpu = "wasm", target_feature = "simd128") => {
        use crate::hw::{Fpu, wasm::simd128::{F32x4, F64x2}};
        plans! {
            Floats: F32x4, Promoted;
            Doubles: F64x2, Split;
        }
        rows! {
            f32: Widened<Scalar<f64, Fpu>>, SimdLoop<Floats, 2, Promoted>, Scalar<f32, Fpu>;
            f64: WithoutFma<Scalar<f64, Fpu>>, SimdLoop<Doubles, 2, Split>, Scalar<f64, Fpu>;
        }
    }
    any(hypot_cpu = "vfp", hypot_cpu = "wasm") => {
        use crate::hw::Fpu;
        rows! {
            f32: Widened<Scalar<f64, Fpu>>, OneByOne<Self::Call>, Scalar<f32, Fpu>;
            f64: WithoutFma<Scalar<f64, Fpu>>, OneByOne<Self::Call>, Scalar<f64, Fpu>;
        }
    }
    // To save flash, a microcontroller has no rescaled step. Division takes the fewest instructions.
    hypot_cpu = "cortex_m_double" => {
        use crate::hw::Fpu;
        rows! {
            f32: Widened<Scalar<f64, Fpu>>, OneByOne<Self::Call>, Scalar<f32, Fpu>;
            f64: Unscaled<Scalar<f64, Fpu>, Corrected<ByDivision>, Exact<Fpu>>, OneByOne<Self::Call>, Scalar<f64, Fpu>;
        }
    }
    hypot_cpu = "cortex_m_single" => {
        use crate::{hw::Fpu, kernel::cortex_m4::InAssembly};
        rows! {
            f32: Unscaled<Scalar<f32, Fpu>, InAssembly, Exact<Fpu>>, OneByOne<Self::Call>, Scalar<f32, Fpu>;
            f64: Exact<NoFpu>, OneByOne<Self::Call>, Scalar<f64, NoFpu>;
        }
    }
    hypot_cpu = "riscv_single" => {
        use crate::hw::Fpu;
        rows! {
            f32: Unscaled<Scalar<f32, Fpu>, Corrected<ByNewton>, Exact<Fpu>>, OneByOne<Self::Call>, Scalar<f32, Fpu>;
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
