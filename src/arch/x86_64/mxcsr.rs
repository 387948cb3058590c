//! The SSE environment.

use crate::env::{self, Environment};
use crate::exact::{Rounding, Status, Tininess};
use core::arch::asm;
use core::mem::MaybeUninit;

pub struct Mxcsr;

#[inline(always)]
fn read() -> u32 {
    let mut value = MaybeUninit::<u32>::uninit();
    // SAFETY: `stmxcsr` writes the four bytes of `value` and nothing else.
    unsafe {
        asm!("stmxcsr [{}]", in(reg) value.as_mut_ptr(), options(nostack, preserves_flags));
        value.assume_init()
    }
}

/// Decodes the low two bits as a rounding-control field.
#[inline(always)]
pub fn rounding_control(field: u32) -> Rounding {
    match field & 3 {
        0 => Rounding::Nearest,
        1 => Rounding::Downward,
        2 => Rounding::Upward,
        _ => Rounding::TowardZero,
    }
}

impl Environment for Mxcsr {
    const TININESS: Tininess = Tininess::AfterRounding;

    #[inline(always)]
    fn rounding() -> Rounding {
        rounding_control(read() >> 13)
    }

    #[inline(always)]
    fn raise(status: Status) {
        env::raise_by_squaring(status);
    }

    #[inline(always)]
    fn inexact_is_harmless() -> bool {
        const RAISED_AND_MASKED: u32 = 1 << 5 | 1 << 12;
        read() & RAISED_AND_MASKED == RAISED_AND_MASKED
    }
}
