//! 64-bit PowerPC.

use super::scalar::{PlainConversions, ScalarInstructions};
use super::{MulAdd, Scalar};

// Bit 25 is the flag, and bit 3 enables its trap.
fpu! {
    tiny BeforeRounding,
    control!("mffs {}", freg: f64).to_bits() as u32 => [TowardZero, Upward, Downward],
    inexact is harmless if control!("mffs {}", freg: f64).to_bits() & (1 << 25 | 1 << 3) == 1 << 25;
}

saving!(u64, 0xf8, "mffs 0; mffprd {}, 0", "mtfprd 0, {}; mtfsf 255, 0", "f0");

impl PlainConversions for Fpu {}

macro_rules! impl_float {
    ($float:ty, $suffix:literal) => {
        impl ScalarInstructions for Scalar<$float, Fpu> {
            barrier!(freg, "/* {} */");
            assembly!(freg: square_root(self) => concat!("fsqrt", $suffix, " {}, {}"););
        }

        /// `fnmsub` rounds before it negates, and so rounds the wrong way in a directed mode.
        impl MulAdd for Scalar<$float, Fpu> {
            assembly!(freg: madd(self, a, b) => concat!("fmadd", $suffix, " {0}, {2}, {3}, {1}"););
            msub_by_negation!();
        }
    };
}

impl_float!(f32, "s");
impl_float!(f64, "");
