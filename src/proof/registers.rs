//! Registers of one lane that stand in for any CPU's, with FMA and without.

use crate::hw::soft::{NoFpu, WithoutEnvironment};
use crate::hw::{
    Lanes, Mask, MulAdd, OneLane, PlainConversions, Scalar, ScalarInstructions, Summing,
};

/// An FPU with FMA, which rounds to nearest.
#[derive(Clone, Copy)]
pub struct Fusing;

impl WithoutEnvironment for Fusing {}

impl PlainConversions for Fusing {}

macro_rules! fused {
    ($($float:ty),*) => {$(
        impl ScalarInstructions for Scalar<$float, Fusing> {
            fn barrier(self) -> Self {
                self
            }

            fn square_root(self) -> Self {
                Self::splat(self.0.sqrt())
            }
        }

        impl MulAdd for Scalar<$float, Fusing> {
            fn madd(self, a: Self, b: Self) -> Self {
                Self::splat(a.0.mul_add(b.0, self.0))
            }

            fn msub(self, a: Self, b: Self) -> Self {
                Self::splat((-a.0).mul_add(b.0, self.0))
            }
        }
    )*};
}

fused!(f32, f64);

pub type Single = Scalar<f32, Fusing>;
pub type Double = Scalar<f64, Fusing>;
/// Binary64 without FMA.
pub type Unfused = Scalar<f64, NoFpu>;

/// `Double` or `Unfused`. The loops for vectors may run in either kind, so each is proved.
pub trait Binary64: Summing + OneLane {
    const NAME: &str = if Self::IS_FUSED { "fused" } else { "unfused" };
}

impl<V: Summing + OneLane> Binary64 for V {}

pub fn lane(value: f64) -> Double {
    Double::splat(value)
}

pub fn is_set(mask: Mask<impl Binary64>) -> bool {
    mask.lanes().value().to_bits() != 0
}
