//! The FPU of 32-bit Arm: of single precision as in a Cortex-M4F, or of double too.

use super::Scalar;
use super::arm::Fpu;
use super::scalar::ScalarInstructions;

impl Fpu {
    #[inline(always)]
    pub fn control() -> u32 {
        control!("vmrs {}, fpscr", reg: u32)
    }

    #[inline(always)]
    pub fn status() -> u32 {
        Self::control()
    }
}

cfg_select! {
    not(cpu = "cortex_m_single") => {
        impl super::scalar::PlainConversions for Fpu {}

        saving!(u32, 0x9f00, "vmrs {}, fpscr", "vmsr fpscr, {}");

        // Every Cortex-M's FPU has FMA, but Linux asks only for VFPv3.
        #[cfg(cpu = "vfp")]
        impl super::soft::LacksFma for Fpu {}

        macro_rules! impl_float {
            ($float:ty, $class:ident, $suffix:literal) => {
                impl ScalarInstructions for Scalar<$float, Fpu> {
                    barrier!($class, "/* {} */");
                    assembly!($class: square_root(self) => concat!("vsqrt.", $suffix, " {}, {}"););
                }

                #[cfg(cpu = "cortex_m_double")]
                impl super::MulAdd for Scalar<$float, Fpu> {
                    assembly_in_place! { $class:
                        madd(self, a, b) => concat!("vfma.", $suffix, " {}, {}, {}");
                        msub(self, a, b) => concat!("vfms.", $suffix, " {}, {}, {}");
                    }
                }
            };
        }

        impl_float!(f32, sreg, "f32");
        impl_float!(f64, dreg_low16, "f64");
    }
    // Here Rust's `asm!` refuses floating-point operands, as it asks for a feature that implies
    // double precision. So numbers reach each block in core registers.
    _ => {
        impl ScalarInstructions for Scalar<f32, Fpu> {
            barrier!(reg, "/* {} */");

            #[inline(always)]
            fn square_root(mut self) -> Self {
                instructions!("vmov s2, {0}", "vsqrt.f32 s2, s2", "vmov {0}, s2", inout(reg) self.0, out("s2") _);
                self
            }
        }

        impl super::MulAdd for Scalar<f32, Fpu> {
            #[inline(always)]
            fn madd(mut self, a: Self, b: Self) -> Self {
                instructions!(
                    "vmov s2, s3, {0}, {1}", "vmov s4, {2}", "vfma.f32 s4, s2, s3", "vmov {2}, s4",
                    in(reg) a.0, in(reg) b.0, inout(reg) self.0, out("s2") _, out("s3") _, out("s4") _
                );
                self
            }

            msub_by_negation!();
        }
    }
}
