//! RISC-V with the F extension, and with D too where `dispatch` asks for binary64.

use super::environment::{decode, raise_by_squaring};
use super::scalar::{PlainConversions, ScalarInstructions};
use super::{Environment, Fma, Scalar};
use crate::exact::{Rounding, Rounding::*, Status, Tininess};

#[derive(Clone, Copy)]
pub struct Fpu;

impl Environment for Fpu {
    const TININESS: Tininess = Tininess::AfterRounding;

    /// C has no name for the fifth mode, ties away from zero.
    #[inline(always)]
    fn rounding() -> Rounding {
        let mode: usize;
        instructions!("frrm {}", out(reg) mode);
        decode(mode as u32, [TowardZero, Downward, Upward])
    }

    #[inline(always)]
    fn raise(status: Status) {
        raise_by_squaring::<Scalar<f32, Self>>(status);
    }

    /// RISC-V has no traps, so only the flag matters.
    #[inline(always)]
    fn inexact_is_harmless() -> bool {
        let flags: usize;
        instructions!("frflags {}", out(reg) flags);
        flags & 1 != 0
    }
}

impl PlainConversions for Fpu {
    const COMPARES_QUIETLY: bool = false;
}

macro_rules! impl_float {
    ($float:ty, $suffix:literal) => {
        impl ScalarInstructions for Scalar<$float, Fpu> {
            barrier!(freg, "/* {} */");
            assembly!(freg: square_root(self) => concat!("fsqrt.", $suffix, " {}, {}"););
        }

        impl Fma for Scalar<$float, Fpu> {
            assembly! { freg:
                fma(self, a, b) => concat!("fmadd.", $suffix, " {0}, {2}, {3}, {1}");
                fnma(self, a, b) => concat!("fnmsub.", $suffix, " {0}, {2}, {3}, {1}");
            }
        }
    };
}

impl_float!(f32, "s");
#[cfg(cpu = "riscv")]
impl_float!(f64, "d");
