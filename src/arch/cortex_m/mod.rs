//! Armv7E-M with a floating-point unit.
//!
//! The divided slope takes the fewest instructions. To save flash, a pair that it declines goes
//! straight to the exact path. So does a zero, for which that returns at once: a branch costs these
//! cores less than a test that admits zeros.

#[cfg(hypot_cortex_m_fp64)]
mod double;
#[cfg(not(hypot_cortex_m_fp64))]
mod single;

use super::arm_fpu::{Fpu, Registers};
use crate::fast::{beyond_window, window_start};
use crate::format::Float;
use crate::word::Word;

impl Registers for Fpu {
    #[inline(always)]
    fn control() -> u32 {
        let value: u32;
        instructions!("vmrs {}, fpscr", out(reg) value);
        value
    }

    #[inline(always)]
    fn status() -> u32 {
        Self::control()
    }
}

/// Whether both operands are in the window. It looks at the high words alone.
#[inline(always)]
fn in_window<F: Float>(x: F, y: F) -> bool {
    let (start, beyond) = (window_start::<F>(), beyond_window::<F>());
    (x.to_bits().wrapping_sub(start) | y.to_bits().wrapping_sub(start)) & beyond == Word::ZERO
}
