//! Armv7E-M with a floating-point unit.
//!
//! To save flash, a pair that the first try declines goes straight to the exact path. So does a
//! zero, which that returns at once: a branch costs these cores less than a test that admits zeros.

#[cfg(hypot_cortex_m_fp64)]
mod double;
#[cfg(not(hypot_cortex_m_fp64))]
mod single;

use super::arm_fpu::{Fpu, Registers};
use super::{Native, exact};
use crate::env::OnOverflow;
use crate::fast::Bracket;
use crate::fast::plain::{HardwareRoot, Plain};
use crate::fast::scalar::{direct, in_window, window_size};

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

#[inline(always)]
fn hypot<F: Native + HardwareRoot, B: Bracket<Plain<F>>, O: OnOverflow>(x: F, y: F) -> F {
    if in_window::<F, false>(x, y, window_size::<F>())
        && let Some(result) = direct::<Plain<F>, B>(x, y)
    {
        return result;
    }
    exact::<F, O>(x, y)
}
