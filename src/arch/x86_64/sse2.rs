//! The scalar instructions that every x86-64 CPU has.

use crate::env::Barrier;
use crate::fast::plain::HardwareRoot;

barriers!(xmm_reg, "/* {} */": f32, f64);
barriers!(reg, "/* {:e} */": u32);

impl HardwareRoot for f32 {
    #[inline(always)]
    fn hardware_root(mut self) -> f32 {
        instructions!("sqrtss {0}, {0}", inout(xmm_reg) self);
        self
    }
}

impl HardwareRoot for f64 {
    #[inline(always)]
    fn hardware_root(mut self) -> f64 {
        instructions!("sqrtsd {0}, {0}", inout(xmm_reg) self);
        self
    }

    #[inline(always)]
    fn hide(word: u32) -> u32 {
        word.barrier()
    }
}

/// A conversion waits for its destination register, so this converts a copy in place.
#[inline(always)]
pub fn widen(narrow: f32) -> f64 {
    let wide: f64;
    instructions!("movaps {0}, {1}", "cvtss2sd {0}, {0}", lateout(xmm_reg) wide, in(xmm_reg) narrow);
    wide
}

/// Converts into the register of `spent`, which the conversion need not wait for.
#[inline(always)]
pub fn narrow(wide: f64, mut spent: f32) -> f32 {
    instructions!("cvtsd2ss {}, {}", inout(xmm_reg) spent, in(xmm_reg) wide);
    spent
}
