//! AArch64, which always has FMA and NEON.

mod neon;
#[cfg(all(feature = "libm-names", target_os = "linux"))]
mod vector_abi;

use super::arm_fpu::{Fpu, Registers, widened_hypot};
use super::{Native, exact};
use crate::array::{Operands, simd};
use crate::env::OnOverflow;
use crate::fast::fused::{Divided, Estimated};
use crate::fast::plain::Plain;
use crate::fast::scalar::{direct, in_window, rescaled, window_size};
use crate::paper::{self, Variant};

barriers!(vreg, "/* {:v} */": f32, f64);
fpu_instructions!(f32, vreg: "fsqrt {:s}, {:s}", "fmadd {0:s}, {1:s}, {2:s}, {0:s}", "fmsub {0:s}, {1:s}, {2:s}, {0:s}");
fpu_instructions!(f64, vreg: "fsqrt {:d}, {:d}", "fmadd {0:d}, {1:d}, {2:d}, {0:d}", "fmsub {0:d}, {1:d}, {2:d}, {0:d}");

impl Registers for Fpu {
    #[inline(always)]
    fn control() -> u32 {
        let value: u64;
        instructions!("mrs {}, fpcr", out(reg) value);
        value as u32
    }

    #[inline(always)]
    fn status() -> u32 {
        let value: u64;
        instructions!("mrs {}, fpsr", out(reg) value);
        value as u32
    }
}

impl Native for f64 {
    type Environment = Fpu;

    #[inline(always)]
    fn correct_hypot<O: OnOverflow>(x: f64, y: f64) -> f64 {
        if in_window(x, y, window_size::<f64>())
            && let Some(result) = direct::<Plain<f64>, Estimated>(x, y)
        {
            return result;
        }
        core::hint::cold_path();
        second_try::<O>(x, y)
    }

    #[inline(always)]
    fn variant<V: Variant>(x: f64, y: f64) -> f64 {
        paper::hypot::<V, f64, Fpu, Fpu>(x, y)
    }

    #[inline(always)]
    unsafe fn array(operands: impl Operands<f64>, out: *mut f64, count: usize) {
        // SAFETY: the requirements are the same.
        unsafe { simd::run::<neon::F64x2>(operands, out, count) }
    }
}

#[inline(never)]
fn second_try<O: OnOverflow>(x: f64, y: f64) -> f64 {
    rescaled::<Plain<f64>, Divided>(x, y).unwrap_or_else(|| exact::<f64, O>(x, y))
}

impl Native for f32 {
    type Environment = Fpu;
    const OVERSTATES_INEXACT: bool = false;

    #[inline(always)]
    fn correct_hypot<O: OnOverflow>(x: f32, y: f32) -> f32 {
        widened_hypot::<O>(x, y)
    }

    #[inline(always)]
    fn variant<V: Variant>(x: f32, y: f32) -> f32 {
        paper::hypot::<V, f32, Fpu, Fpu>(x, y)
    }

    #[inline(always)]
    unsafe fn array(operands: impl Operands<f32>, out: *mut f32, count: usize) {
        // SAFETY: the requirements are the same.
        unsafe { simd::run::<neon::F32x4>(operands, out, count) }
    }
}
