//! IBM Z.

use super::environment::{decode, raise_by_squaring};
use super::scalar::{PlainConversions, ScalarInstructions};
use super::{Environment, Fused, Scalar};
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

macro_rules! format {
    ($float:ty, $letter:literal) => {
        impl ScalarInstructions for Scalar<$float, Fpu> {
            barrier!(freg, "/* {} */");
            assembly!(freg: square_root(self) => concat!("sq", $letter, "br {}, {}"););
        }

        impl Fused for Scalar<$float, Fpu> {
            assembly_in_place!(freg: plus_product(self, a, b) => concat!("ma", $letter, "br {}, {}, {}"););
            minus_product_by_negation!();
        }
    };
}

format!(f32, "e");
format!(f64, "d");
