//! The control registers of the SSE and x87 FPUs.

use crate::exact::{Rounding, Status, Tininess};
use crate::hw::environment::{decode, raise_by_squaring};
use crate::hw::{Environment, Lanes, Narrowing, Saving, Scalar};
use core::arch::asm;
use core::mem::MaybeUninit;

#[derive(Clone, Copy)]
pub struct Sse;

#[inline(always)]
fn mxcsr() -> u32 {
    let mut value = MaybeUninit::<u32>::uninit();
    // SAFETY: `stmxcsr` writes the four bytes of `value` and nothing else.
    unsafe {
        asm!("stmxcsr [{}]", in(reg) value.as_mut_ptr(), options(nostack, preserves_flags));
        value.assume_init()
    }
}

const MODES: [Rounding; 3] = [Rounding::Downward, Rounding::Upward, Rounding::TowardZero];

impl Environment for Sse {
    const TININESS: Tininess = Tininess::AfterRounding;

    #[inline(always)]
    fn rounding() -> Rounding {
        decode(mxcsr() >> 13, MODES)
    }

    /// This raises underflow by a conversion, since a product that underflows stalls Zen 4 for 60
    /// cycles.
    #[inline(always)]
    fn raise(status: Status) {
        if status == Status::Underflow {
            Scalar::<f64, Self>::splat(f64::MIN_POSITIVE).narrow();
        } else {
            raise_by_squaring::<Scalar<f32, Self>>(status);
        }
    }

    #[inline(always)]
    fn inexact_is_harmless() -> bool {
        const RAISED_AND_MASKED: u32 = 1 << 5 | 1 << 12;
        mxcsr() & RAISED_AND_MASKED == RAISED_AND_MASKED
    }

    #[inline(always)]
    fn flushes() -> bool {
        mxcsr() & (1 << 6 | 1 << 15) != 0
    }
}

impl Saving for Sse {
    type Saved = u32;

    #[inline(always)]
    fn save() -> u32 {
        const MASKS: u32 = 0x3f << 7;
        let saved = mxcsr();
        if saved & MASKS != MASKS {
            core::hint::cold_path();
            Self::restore(saved | MASKS, &mut ());
        }
        saved
    }

    #[inline(always)]
    fn restore<T>(saved: u32, results: &mut T) {
        // SAFETY: `ldmxcsr` reads four bytes. They came from the register, so no reserved bit is
        // set.
        unsafe { asm!("ldmxcsr [{}] /* {} */", in(reg) &saved, in(reg) results, options(nostack)) };
    }
}

/// `long double` has a rounding control of its own. Its flags can go to the SSE FPU, as `<fenv.h>`
/// treats the two FPUs as one.
#[cfg(x87)]
#[inline(always)]
pub fn x87_rounding() -> Rounding {
    let mut control = MaybeUninit::<u16>::uninit();
    // SAFETY: `fnstcw` writes the two bytes of `control` and nothing else.
    let control = unsafe {
        asm!("fnstcw [{}]", in(reg) control.as_mut_ptr(), options(nostack, preserves_flags));
        control.assume_init()
    };
    decode(u32::from(control) >> 10, MODES)
}
