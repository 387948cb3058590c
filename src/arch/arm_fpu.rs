//! What the floating-point units of AArch64 and Cortex-M share: FMA, and the control bits.

use crate::env::{self, Environment};
use crate::exact::{Rounding, Status, Tininess};
use crate::fast::plain::HardwareFma;
use crate::paper::unit::Unit;

/// Implements the square root and the fused multiply-adds from each instruction's template.
#[cfg(any(target_arch = "aarch64", hypot_cortex_m_fp64))]
macro_rules! fpu_instructions {
    ($float:ty, $class:ident: $sqrt:literal, $add_product:literal, $subtract_product:literal) => {
        impl crate::fast::plain::HardwareRoot for $float {
            #[inline(always)]
            fn hardware_root(self) -> Self {
                let root: Self;
                instructions!($sqrt, lateout($class) root, in($class) self);
                root
            }
        }

        impl crate::fast::plain::HardwareFma for $float {
            #[inline(always)]
            fn plus_product(mut self, a: Self, b: Self) -> Self {
                instructions!($add_product, inout($class) self, in($class) a, in($class) b);
                self
            }

            #[inline(always)]
            fn minus_product(mut self, a: Self, b: Self) -> Self {
                instructions!($subtract_product, inout($class) self, in($class) a, in($class) b);
                self
            }
        }
    };
}

/// AArch64 has a register for each, and Cortex-M one for both. The bits are in the same places.
pub trait Registers {
    fn control() -> u32;
    fn status() -> u32;
}

/// The per-CPU module implements [`Registers`] for it.
pub struct Fpu;

impl Environment for Fpu {
    const TININESS: Tininess = Tininess::BeforeRounding;

    #[inline(always)]
    fn rounding() -> Rounding {
        match Self::control() >> 22 & 3 {
            0 => Rounding::Nearest,
            1 => Rounding::Upward,
            2 => Rounding::Downward,
            _ => Rounding::TowardZero,
        }
    }

    #[inline(always)]
    fn raise(status: Status) {
        env::raise_by_squaring(status);
    }

    #[inline(always)]
    fn inexact_is_harmless() -> bool {
        const RAISED: u32 = 1 << 4;
        const TRAPS: u32 = 1 << 12;
        Self::status() & RAISED != 0 && Self::control() & TRAPS == 0
    }
}

impl<F: HardwareFma> Unit<F> for Fpu {
    #[inline(always)]
    fn sqrt(x: F) -> F {
        x.hardware_root()
    }

    #[inline(always)]
    fn fma(a: F, b: F, c: F) -> F {
        c.plus_product(a, b)
    }
}

/// Binary32 on a unit that has binary64 too.
#[cfg(any(target_arch = "aarch64", hypot_cortex_m_fp64))]
#[inline(always)]
pub fn widened_hypot<O: env::OnOverflow>(x: f32, y: f32) -> f32 {
    use crate::env::Barrier;
    use crate::fast::widened;
    let (x, y) = (x.barrier(), y.barrier());
    match widened::root::<f64>(x.into(), y.into(), widened::LIMIT) {
        Some(root) => root.barrier() as f32,
        None => super::exact::<f32, O>(x, y),
    }
}
