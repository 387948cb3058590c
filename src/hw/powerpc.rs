//! 64-bit PowerPC.

use super::environment::{decode, raise_by_squaring};
use super::scalar::{PlainConversions, ScalarInstructions};
use super::{Environment, Fma, Scalar};
use crate::exact::{Rounding, Rounding::*, Status, Tininess};

#[derive(Clone, Copy)]
pub struct Fpu;

#[inline(always)]
fn fpscr() -> u32 {
    let value: f64;
    instructions!("mffs {}", out(freg) value);
    value.to_bits() as u32
}

impl Environment for Fpu {
    const TININESS: Tininess = Tininess::BeforeRounding;

    #[inline(always)]
    fn rounding() -> Rounding {
        decode(fpscr(), [TowardZero, Upward, Downward])
    }

    #[inline(always)]
    fn raise(status: Status) {
        raise_by_squaring::<Scalar<f32, Self>>(status);
    }

    #[inline(always)]
    fn inexact_is_harmless() -> bool {
        const RAISED: u32 = 1 << 25;
        const TRAPS: u32 = 1 << 3;
        fpscr() & (RAISED | TRAPS) == RAISED
    }
}

impl PlainConversions for Fpu {}

macro_rules! impl_float {
    ($float:ty, $suffix:literal) => {
        impl ScalarInstructions for Scalar<$float, Fpu> {
            barrier!(freg, "/* {} */");
            assembly!(freg: square_root(self) => concat!("fsqrt", $suffix, " {}, {}"););
        }

        /// `fnmsub` rounds before it negates, and so rounds the wrong way in a directed mode.
        impl Fma for Scalar<$float, Fpu> {
            assembly!(freg: fma(self, a, b) => concat!("fmadd", $suffix, " {0}, {2}, {3}, {1}"););
            fnma_by_negation!();
        }
    };
}

impl_float!(f32, "s");
impl_float!(f64, "");
