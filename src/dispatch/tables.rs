//! The code of each CPU but x86, which has a file of its own. build.rs sets `cpu`.
#![allow(unused_imports, reason = "each CPU takes those that suit it")]

use super::FmaIsa;
use crate::hw::{soft::NoFpu, *};
use crate::kernel::pair::corrected::Corrected;
use crate::kernel::pair::roots::{ByDivision, ByNewton};
use crate::kernel::pair::split::Split;
use crate::kernel::pair::widened::Promoted;
use crate::kernel::quotient::point::{InOwnFormat, Undecided, ViaBinary64};
use crate::steps::{Exact, Unscaled, Widened, WithFma, WithoutFma};

#[cfg(cpu = "aarch64")]
use crate::hw::aarch64::{F32x4, F64x2};
#[cfg(all(cpu = "wasm", target_feature = "simd128"))]
use crate::hw::wasm::simd128::{F32x4, F64x2};
#[cfg(cpu = "x86")]
use crate::hw::x86::F64x2;
#[cfg(cpu = "cortex_m_single")]
use crate::kernel::cortex_m4::InAssembly;

// The register in which the loops for vectors run where there is no `FmaIsa`. A microcontroller has
// no stack for them, and sums in integers.
cfg_select! {
    any(cpu = "x86", cpu = "aarch64", all(cpu = "wasm", target_feature = "simd128")) => {
        pub type Baseline = F64x2;
    }
    scalar_lanes => {
        pub type Baseline = Scalar<f64, Fpu>;
    }
    _ => {
        pub type Baseline = Scalar<f64, NoFpu>;
    }
}

/// Whether the CPU has such a register. If not, no job runs.
pub const HAS_LANES: bool = super::HAS_SIMD || cfg!(scalar_lanes);

calls! {
    f32, listed as Binary32Calls<Fpu, InAssembly>;

    // To save flash, a microcontroller goes from the window straight to the exact path.
    cfg(cpu = "cortex_m_single") {
        call: Unscaled<Scalar<f32, Fpu>, InAssembly, Exact<Fpu>>,
        normalizer: InAssembly,
        paper: Scalar<f32, Fpu>,
    }
    cfg(cpu = "riscv_single") {
        call: Unscaled<Scalar<f32, Fpu>, Corrected<ByNewton>, Exact<Fpu>>,
        normalizer: InOwnFormat<Scalar<f32, Fpu>>,
        paper: Scalar<f32, Fpu>,
    }
    cfg(any(cpu = "aarch64", cpu = "cortex_m_double", scalar_lanes)) {
        call: Widened<Scalar<f64, Fpu>>,
        normalizer: ViaBinary64<Scalar<f64, Fpu>>,
        paper: Scalar<f32, Fpu>,
    }
    // Any other CPU computes in integers.
    cfg(not(cpu = "x86")) { call: Exact<NoFpu>, normalizer: Undecided, paper: Scalar<f32, NoFpu> }
}

calls! {
    f64, listed as Binary64Calls<Fpu>;

    cfg(any(cpu = "aarch64", cpu = "riscv")) {
        call: WithFma<Scalar<f64, Fpu>, Corrected<ByNewton>>,
        normalizer: InOwnFormat<Scalar<f64, Fpu>>,
        paper: Scalar<f64, Fpu>,
    }
    // These two divide quickly, and would spend several instructions on each constant of a Newton
    // step.
    cfg(any(cpu = "powerpc", cpu = "s390x")) {
        call: WithFma<Scalar<f64, Fpu>, Corrected<ByDivision>>,
        normalizer: InOwnFormat<Scalar<f64, Fpu>>,
        paper: Scalar<f64, Fpu>,
    }
    // WebAssembly tests the sum in place of the operands, and so turns two zeros away.
    cfg(any(cpu = "vfp", cpu = "wasm")) {
        call: WithoutFma<Scalar<f64, Fpu>, Split<{ cfg!(cpu = "vfp") }>>,
        normalizer: InOwnFormat<Scalar<f64, Fpu>>,
        paper: Scalar<f64, Fpu>,
    }
    // Division takes the fewest instructions.
    cfg(cpu = "cortex_m_double") {
        call: Unscaled<Scalar<f64, Fpu>, Corrected<ByDivision>, Exact<Fpu>>,
        normalizer: InOwnFormat<Scalar<f64, Fpu>>,
        paper: Scalar<f64, Fpu>,
    }
    cfg(not(cpu = "x86")) { call: Exact<NoFpu>, normalizer: Undecided, paper: Scalar<f64, NoFpu> }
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
    // WebAssembly has no FMA, so points do not run in SIMD there, and `point_group` is not used.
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
    type Binary32 = F32x4;
}
