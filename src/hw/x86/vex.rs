//! One number on an x86 CPU with FMA, in VEX-encoded instructions.
//!
//! These are inline assembly because a `target_feature` function cannot be inlined behind the test
//! for its feature, and the jump to one costs a tenth of the call. The bit operations also touch
//! the junk in the register's other lanes, which no floating-point instruction reads.

use super::Sse;
use crate::hw::{Lanes, Mask, MulAdd, Narrowing, OneLane, Scalar};

#[derive(Clone, Copy)]
pub struct Vex<F>(F);

/// The two formats' mnemonics differ only in a suffix, for floats and for integers.
macro_rules! both_formats {
    ($($float:ty: $s:literal, $i:literal;)*) => {$(
        impl Lanes for Vex<$float> {
            type Float = $float;
            type Environment = Sse;

            assembly! { xmm_reg:
                add(self, other) => concat!("vadd", $s, " {}, {}, {}");
                sub(self, other) => concat!("vsub", $s, " {}, {}, {}");
                mul(self, other) => concat!("vmul", $s, " {}, {}, {}");
                div(self, other) => concat!("vdiv", $s, " {}, {}, {}");
                sqrt(self) => concat!("vsqrt", $s, " {0}, {1}, {1}");
                max(self, other) => concat!("vmax", $s, " {}, {}, {}");
                min(self, other) => concat!("vmin", $s, " {}, {}, {}");
                and(self, other) => "vandpd {}, {}, {}";
                and_not(self, other) => "vandnpd {0}, {2}, {1}";
                or(self, other) => "vorpd {}, {}, {}";
                add_bits(self, other) => concat!("vpadd", $i, " {}, {}, {}");
                sub_bits(self, other) => concat!("vpsub", $i, " {}, {}, {}");
                halve_bits(self) => concat!("vpsrl", $i, " {}, {}, 1");
            }

            #[inline(always)]
            fn cmp_eq(mut self, other: Self) -> Mask<Self> {
                instructions!(concat!("vcmpeq", $s, " {}, {}, {}"), lateout(xmm_reg) self.0, in(xmm_reg) self.0, in(xmm_reg) other.0);
                Mask::from_lanes(self)
            }

            #[inline(always)]
            fn splat(value: $float) -> Self {
                Self(value)
            }

            /// Every operation is a barrier already.
            #[inline(always)]
            fn barrier(self) -> Self {
                self
            }

            #[inline(always)]
            fn all_equal(self, other: Self) -> bool {
                Scalar::<$float, Sse>::splat(self.0).all_equal(Scalar::splat(other.0))
            }
        }

        impl MulAdd for Vex<$float> {
            assembly_in_place! { xmm_reg:
                madd(self, a, b) => concat!("vfmadd231", $s, " {}, {}, {}");
                msub(self, a, b) => concat!("vfnmadd231", $s, " {}, {}, {}");
                msub_in_place(self, b, c) => concat!("vfnmadd213", $s, " {}, {}, {}");
            }
        }

        impl OneLane for Vex<$float> {
            #[inline(always)]
            fn value(self) -> $float {
                self.0
            }
        }
    )*};
}

both_formats! {
    f32: "ss", "d";
    f64: "sd", "q";
}

impl Narrowing for Vex<f64> {
    type Narrow = f32;

    #[inline(always)]
    fn narrow(self) -> f32 {
        Scalar::<f64, Sse>::splat(self.0).narrow()
    }
}
