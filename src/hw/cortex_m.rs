//! Cortex-M with a floating-point unit: of single precision as in the M4F, or of double too.

pub use super::arm::Fpu;

use super::scalar::ScalarInstructions;
use super::{Fused, Scalar};

impl Fpu {
    #[inline(always)]
    pub fn control() -> u32 {
        let value: u32;
        instructions!("vmrs {}, fpscr", out(reg) value);
        value
    }

    #[inline(always)]
    pub fn status() -> u32 {
        Self::control()
    }
}

cfg_select! {
    hypot_cortex_m_fp64 => {
        impl super::scalar::PlainConversions for Fpu {}

        impl ScalarInstructions for Scalar<f32, Fpu> {
            barrier!(sreg, "/* {} */");
            assembly!(sreg: square_root(self) => "vsqrt.f32 {}, {}";);
        }

        impl Fused for Scalar<f32, Fpu> {
            assembly_in_place! { sreg:
                plus_product(self, a, b) => "vfma.f32 {}, {}, {}";
                minus_product(self, a, b) => "vfms.f32 {}, {}, {}";
            }
        }

        impl ScalarInstructions for Scalar<f64, Fpu> {
            barrier!(dreg_low16, "/* {} */");
            assembly!(dreg_low16: square_root(self) => "vsqrt.f64 {}, {}";);
        }

        impl Fused for Scalar<f64, Fpu> {
            assembly_in_place! { dreg_low16:
                plus_product(self, a, b) => "vfma.f64 {}, {}, {}";
                minus_product(self, a, b) => "vfms.f64 {}, {}, {}";
            }
        }
    }
    // Here Rust's `asm!` refuses floating-point operands, as it asks for a feature that implies double
    // precision. So numbers reach each block in core registers.
    _ => {
        impl ScalarInstructions for Scalar<f32, Fpu> {
            barrier!(reg, "/* {} */");

            #[inline(always)]
            fn square_root(mut self) -> Self {
                instructions!("vmov s2, {0}", "vsqrt.f32 s2, s2", "vmov {0}, s2", inout(reg) self.0, out("s2") _);
                self
            }
        }

        impl Fused for Scalar<f32, Fpu> {
            #[inline(always)]
            fn plus_product(mut self, a: Self, b: Self) -> Self {
                instructions!(
                    "vmov s2, s3, {0}, {1}", "vmov s4, {2}", "vfma.f32 s4, s2, s3", "vmov {2}, s4",
                    in(reg) a.0, in(reg) b.0, inout(reg) self.0, out("s2") _, out("s3") _, out("s4") _
                );
                self
            }

            #[inline(always)]
            fn minus_product(self, mut a: Self, b: Self) -> Self {
                a.0 = -a.0;
                self.plus_product(a, b)
            }
        }
    }
}
