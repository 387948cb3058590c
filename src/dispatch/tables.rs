//! The code of each CPU but x86, which has a file of its own. build.rs sets `cpu`.
#![allow(unused_imports, reason = "each CPU takes those that suit it")]

use super::FmaIsa;
use crate::hw::{soft::NoFpu, *};
use crate::kernel::pair::corrected::Corrected;
use crate::kernel::pair::roots::{ByDivision, ByNewton};
use crate::kernel::pair::split::Split;
use crate::kernel::pair::widened::Promoted;
use crate::kernel::quotient::point::{Fused, Undecided, ViaBinary64};
use crate::steps::{Exact, Unscaled, Widened, WithFma, WithoutFma};

#[cfg(cpu = "aarch64")]
use crate::hw::aarch64::{F32x4, F64x2};
#[cfg(all(cpu = "wasm", target_feature = "simd128"))]
use crate::hw::wasm::simd128::{F32x4, F64x2};
#[cfg(cpu = "cortex_m_single")]
use crate::kernel::cortex_m4::InAssembly;

calls! {
    listed as EveryCall<Fpu, InAssembly>;

    cfg(any(cpu = "aarch64", cpu = "riscv")) {
        f32 {
            call: Widened<Scalar<f64, Fpu>>,
            normalizer: ViaBinary64<Scalar<f64, Fpu>>,
            paper: Scalar<f32, Fpu>,
        }
        f64 {
            call: WithFma<Scalar<f64, Fpu>, Corrected<ByNewton>>,
            normalizer: Fused<Scalar<f64, Fpu>>,
            paper: Scalar<f64, Fpu>,
        }
    }
    // These two divide quickly, and would spend several instructions on each constant of a Newton
    // step.
    cfg(any(cpu = "powerpc", cpu = "s390x")) {
        f32 {
            call: Widened<Scalar<f64, Fpu>>,
            normalizer: ViaBinary64<Scalar<f64, Fpu>>,
            paper: Scalar<f32, Fpu>,
        }
        f64 {
            call: WithFma<Scalar<f64, Fpu>, Corrected<ByDivision>>,
            normalizer: Fused<Scalar<f64, Fpu>>,
            paper: Scalar<f64, Fpu>,
        }
    }
    cfg(any(cpu = "vfp", cpu = "wasm")) {
        f32 {
            call: Widened<Scalar<f64, Fpu>>,
            normalizer: ViaBinary64<Scalar<f64, Fpu>>,
            paper: Scalar<f32, Fpu>,
        }
        f64 { call: WithoutFma<Scalar<f64, Fpu>>, normalizer: Undecided, paper: Scalar<f64, Fpu> }
    }
    // To save flash, a microcontroller goes from the window straight to the exact path. Division
    // takes the fewest instructions.
    cfg(cpu = "cortex_m_double") {
        f32 {
            call: Widened<Scalar<f64, Fpu>>,
            normalizer: ViaBinary64<Scalar<f64, Fpu>>,
            paper: Scalar<f32, Fpu>,
        }
        f64 {
            call: Unscaled<Scalar<f64, Fpu>, Corrected<ByDivision>, Exact<Fpu>>,
            normalizer: Fused<Scalar<f64, Fpu>>,
            paper: Scalar<f64, Fpu>,
        }
    }
    cfg(cpu = "cortex_m_single") {
        f32 {
            call: Unscaled<Scalar<f32, Fpu>, InAssembly, Exact<Fpu>>,
            normalizer: InAssembly,
            paper: Scalar<f32, Fpu>,
        }
        f64 { call: Exact<NoFpu>, normalizer: Undecided, paper: Scalar<f64, NoFpu> }
    }
    cfg(cpu = "riscv_single") {
        f32 {
            call: Unscaled<Scalar<f32, Fpu>, Corrected<ByNewton>, Exact<Fpu>>,
            normalizer: Fused<Scalar<f32, Fpu>>,
            paper: Scalar<f32, Fpu>,
        }
        f64 { call: Exact<NoFpu>, normalizer: Undecided, paper: Scalar<f64, NoFpu> }
    }
    // Any other CPU computes in integers.
    cfg(not(cpu = "x86")) {
        f32 { call: Exact<NoFpu>, normalizer: Undecided, paper: Scalar<f32, NoFpu> }
        f64 { call: Exact<NoFpu>, normalizer: Undecided, paper: Scalar<f64, NoFpu> }
    }
}

isas! {
    listed as EveryIsa<Fpu, F32x4, F64x2>;

    // NEON's table of 1/√x has only eight good bits, too few for `FromTable`. Its loop has not been
    // timed, and llvm-mca does not see what pipelining gains, so it is not pipelined.
    cfg(cpu = "aarch64") Neon {
        f32 {
            register: F32x4,
            bracket: Corrected<ByNewton>,
            pair_group: 4,
            point_group: 2,
            group_bracket: Corrected<ByNewton>,
            fallback: Widened<Scalar<f64, Fpu>>,
        }
        f64 {
            register: F64x2,
            bracket: Corrected<ByNewton>,
            pair_group: 4,
            point_group: 2,
            group_bracket: Corrected<ByNewton>,
            fallback: WithFma<Scalar<f64, Fpu>, Corrected<ByNewton>>,
        }
    }
    // WebAssembly has no FMA, so only pairs run in SIMD there, and `point_group` is not used.
    cfg(cpu = "wasm", target_feature = "simd128") Simd128 {
        f32 {
            register: F32x4,
            bracket: Promoted,
            pair_group: 2,
            point_group: 1,
            group_bracket: Promoted,
            fallback: Widened<Scalar<f64, Fpu>>,
        }
        f64 {
            register: F64x2,
            bracket: Split,
            pair_group: 2,
            point_group: 1,
            group_bracket: Split,
            fallback: WithoutFma<Scalar<f64, Fpu>>,
        }
    }
}

#[cfg(cpu = "aarch64")]
impl FmaIsa for Neon {
    type Binary64 = F64x2;
    type FourLanes = F64x2;
    type Root = Scalar<f64, Fpu>;
    type Binary32 = F32x4;
}
