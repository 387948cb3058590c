//! A unit of single and double precision, as in the Cortex-M7.

use crate::arch::arm_fpu::{Fpu, widened_hypot};
use crate::arch::{Native, exact};
use crate::env::OnOverflow;
use crate::fast::fused::Divided;
use crate::fast::plain::Plain;
use crate::fast::scalar::direct;
use crate::paper::{self, Variant};

barriers!(sreg, "/* {} */": f32);
barriers!(dreg_low16, "/* {} */": f64);
fpu_instructions!(f32, sreg: "vsqrt.f32 {}, {}", "vfma.f32 {}, {}, {}", "vfms.f32 {}, {}, {}");
fpu_instructions!(f64, dreg_low16: "vsqrt.f64 {}, {}", "vfma.f64 {}, {}, {}", "vfms.f64 {}, {}, {}");

impl Native for f64 {
    type Environment = Fpu;

    #[inline(always)]
    fn correct_hypot<O: OnOverflow>(x: f64, y: f64) -> f64 {
        if super::in_window(x, y)
            && let Some(result) = direct::<Plain<f64>, Divided>(x, y)
        {
            return result;
        }
        exact::<f64, O>(x, y)
    }

    #[inline(always)]
    fn variant<V: Variant>(x: f64, y: f64) -> f64 {
        paper::hypot::<V, f64, Fpu, Fpu>(x, y)
    }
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
}
