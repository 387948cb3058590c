//! IBM Z.

use super::environment::{decode, raise_by_squaring};
use super::scalar::{PlainConversions, ScalarInstructions};
use super::{Environment, Fma, Scalar};
use crate::exact::{Rounding, Rounding::*, Status, Tininess};

#[derive(Clone, Copy)]
pub struct Fpu;

#[inline(always)]
fn control() -> u32 {
    let value: u32;
    instructions!("efpc {}", out(reg) value);
    value
}

impl Environment for Fpu {
    const TININESS: Tininess = Tininess::BeforeRounding;

    #[inline(always)]
    fn rounding() -> Rounding {
        decode(control(), [TowardZero, Upward, Downward])
    }

    #[inline(always)]
    fn raise(status: Status) {
        raise_by_squaring::<Scalar<f32, Self>>(status);
    }

    #[inline(always)]
    fn inexact_is_harmless() -> bool {
        const RAISED: u32 = 1 << 19;
        const TRAPS: u32 = 1 << 27;
        control() & (RAISED | TRAPS) == RAISED
    }
}

impl PlainConversions for Fpu {}

macro_rules! impl_float {
    ($float:ty, $letter:literal) => {
        impl ScalarInstructions for Scalar<$float, Fpu> {
            barrier!(freg, "/* {} */");
            assembly!(freg: square_root(self) => concat!("sq", $letter, "br {}, {}"););
        }

        impl Fma for Scalar<$float, Fpu> {
            assembly_in_place!(freg: fma(self, a, b) => concat!("ma", $letter, "br {}, {}, {}"););
            fnma_by_negation!();
        }
    };
}

impl_float!(f32, "e");
impl_float!(f64, "d");
