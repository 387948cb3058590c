//! RISC-V with the F extension, and with D too where `dispatch` asks for binary64.

use super::scalar::{PlainConversions, ScalarInstructions};
use super::{MulAdd, Scalar};

// C has no name for the fifth mode, ties away from zero. There are no traps.
fpu! {
    tiny AfterRounding,
    control!("frrm {}", reg: usize) as u32 => [TowardZero, Downward, Upward],
    inexact is harmless if control!("frflags {}", reg: usize) & 1 != 0;
}

saving!(usize, 0, "frflags {}", "fsflags {}");

impl PlainConversions for Fpu {
    const COMPARES_QUIETLY: bool = false;
}

macro_rules! impl_float {
    ($float:ty, $suffix:literal) => {
        impl ScalarInstructions for Scalar<$float, Fpu> {
            barrier!(freg, "/* {} */");
            assembly!(freg: square_root(self) => concat!("fsqrt.", $suffix, " {}, {}"););
        }

        impl MulAdd for Scalar<$float, Fpu> {
            assembly! { freg:
                madd(self, a, b) => concat!("fmadd.", $suffix, " {0}, {2}, {3}, {1}");
                msub(self, a, b) => concat!("fnmsub.", $suffix, " {0}, {2}, {3}, {1}");
            }
        }
    };
}

impl_float!(f32, "s");
#[cfg(cpu = "riscv")]
impl_float!(f64, "d");
