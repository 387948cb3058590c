//! A unit of single precision alone, as in the Cortex-M4F.
//!
//! Here Rust's `asm!` refuses floating-point operands, as it asks for a feature that implies double
//! precision. So numbers reach each block in core registers.

use crate::arch::arm_fpu::Fpu;
use crate::arch::{Native, exact};
use crate::env::OnOverflow;
use crate::fast::fused::DIVIDED_MARGIN;
use crate::paper::unit::Unit;
use crate::paper::{self, Variant};

barriers!(reg, "/* {} */": f32);

struct SingleUnit;

impl Unit<f32> for SingleUnit {
    #[inline(always)]
    fn sqrt(mut x: f32) -> f32 {
        instructions!("vmov s2, {0}", "vsqrt.f32 s2, s2", "vmov {0}, s2", inout(reg) x, out("s2") _);
        x
    }

    #[inline(always)]
    fn fma(a: f32, b: f32, mut c: f32) -> f32 {
        instructions!(
            "vmov s2, s3, {0}, {1}", "vmov s4, {2}", "vfma.f32 s4, s2, s3", "vmov {2}, s4",
            in(reg) a, in(reg) b, inout(reg) c, out("s2") _, out("s3") _, out("s4") _
        );
        c
    }
}

/// [`crate::fast::fused::Divided`], operation for operation, in one block. A block for each would
/// spend more instructions on moves than on arithmetic.
#[inline(always)]
fn divided_ends(x: f32, y: f32) -> (u32, u32) {
    const MARGIN: f32 = DIVIDED_MARGIN as f32 * f32::EPSILON;
    static FACTORS: [f32; 2] = [1.0 - MARGIN, 1.0 + MARGIN];
    let (one_end, other_end): (u32, u32);
    // SAFETY: the target has this unit. It reads `FACTORS`, and writes only declared registers.
    unsafe {
        core::arch::asm!(
            "vmov s2, s3, {x}, {y}",
            "vldmia {factors}, {{s8, s9}}",
            "vmul.f32 s4, s3, s3",  // y_squared
            "vmov.f32 s5, s4",
            "vfma.f32 s5, s2, s2",  // sum
            "vsqrt.f32 s6, s5",     // root
            "vmov.f32 s7, #0.5",
            "vdiv.f32 s7, s7, s5",
            "vmul.f32 s7, s6, s7",  // slope
            "vmul.f32 s8, s7, s8",
            "vmul.f32 s9, s7, s9",  // slopes
            "vsub.f32 s4, s5, s4",  // x_part
            "vsub.f32 s7, s5, s4",  // y_part
            "vfms.f32 s4, s2, s2",
            "vfms.f32 s7, s3, s3",
            "vadd.f32 s4, s4, s7",  // sum_excess
            "vfms.f32 s5, s6, s6",
            "vsub.f32 s4, s4, s5",  // residual
            "vmov.f32 s7, s6",
            "vfms.f32 s6, s8, s4",
            "vfms.f32 s7, s9, s4",
            "vmov {x}, {y}, s6, s7",
            x = inout(reg) x.to_bits() => one_end, y = inout(reg) y.to_bits() => other_end,
            factors = in(reg) &FACTORS,
            out("s2") _, out("s3") _, out("s4") _, out("s5") _,
            out("s6") _, out("s7") _, out("s8") _, out("s9") _,
            options(readonly, nostack),
        );
    }
    (one_end, other_end)
}

impl Native for f32 {
    type Environment = Fpu;

    #[inline(always)]
    fn correct_hypot<O: OnOverflow>(x: f32, y: f32) -> f32 {
        if super::in_window(x, y) {
            let (one_end, other_end) = divided_ends(x, y);
            if one_end == other_end {
                return f32::from_bits(one_end);
            }
        }
        exact::<f32, O>(x, y)
    }

    #[inline(always)]
    fn variant<V: Variant>(x: f32, y: f32) -> f32 {
        paper::hypot::<V, f32, SingleUnit, Fpu>(x, y)
    }
}
