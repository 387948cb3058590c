//! WebAssembly, which rounds to nearest, has no flags, and has no fused multiply-add.

#[cfg(target_feature = "simd128")]
pub mod simd128;

use super::scalar::{PlainConversions, ScalarInstructions};
use super::soft::{LacksFma, WithoutEnvironment};
use super::{Lanes, Scalar};
use crate::num::Primitive;

#[derive(Clone, Copy)]
pub struct Fpu;

impl WithoutEnvironment for Fpu {}

impl LacksFma for Fpu {}

impl PlainConversions for Fpu {}

// Stable `core` has no name for these instructions. The optimiser knows C's names, and leaves no
// call if the operand has no sign. Unoptimised code finds them in Rust's own run-time library.
unsafe extern "C" {
    safe fn sqrt(x: f64) -> f64;
    safe fn sqrtf(x: f32) -> f32;
}

macro_rules! impl_float {
    ($float:ty, $root:ident) => {
        impl ScalarInstructions for Scalar<$float, Fpu> {
            #[inline(always)]
            fn barrier(self) -> Self {
                self
            }

            #[inline(always)]
            fn square_root(self) -> Self {
                Self::splat($root(Primitive::abs(self.0)))
            }
        }
    };
}

impl_float!(f32, sqrtf);
impl_float!(f64, sqrt);
