//! IBM Z.

use super::scalar::{PlainConversions, ScalarInstructions};
use super::{MulAdd, Scalar};

// Bit 19 is the flag, and bit 27 enables its trap.
fpu! {
    tiny BeforeRounding,
    control!("efpc {}", reg: u32) => [TowardZero, Upward, Downward],
    inexact is harmless if control!("efpc {}", reg: u32) & (1 << 19 | 1 << 27) == 1 << 19;
}

saving!(u32, 0xfc00_0000, "efpc {}", "sfpc {}");

impl PlainConversions for Fpu {}

macro_rules! impl_float {
    ($float:ty, $letter:literal) => {
        impl ScalarInstructions for Scalar<$float, Fpu> {
            barrier!(freg, "/* {} */");
            assembly!(freg: square_root(self) => concat!("sq", $letter, "br {}, {}"););
        }

        impl MulAdd for Scalar<$float, Fpu> {
            assembly_in_place!(freg: madd(self, a, b) => concat!("ma", $letter, "br {}, {}, {}"););
            msub_by_negation!();
        }
    };
}

impl_float!(f32, "e");
impl_float!(f64, "d");
