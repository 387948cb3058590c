//! The control bits that the FPUs of AArch64 and 32-bit Arm share.

use super::environment::{decode, raise_by_squaring};
use super::{Environment, Scalar};
use crate::exact::{Rounding, Rounding::*, Status, Tininess};

/// aarch64.rs and vfp.rs each define its `control` and `status`, which read the CPU's registers.
#[derive(Clone, Copy)]
pub struct Fpu;

impl Environment for Fpu {
    const TININESS: Tininess = Tininess::BeforeRounding;

    #[inline(always)]
    fn rounding() -> Rounding {
        decode(Self::control() >> 22, [Upward, Downward, TowardZero])
    }

    #[inline(always)]
    fn raise(status: Status) {
        raise_by_squaring::<Scalar<f32, Self>>(status);
    }

    #[inline(always)]
    fn inexact_is_harmless() -> bool {
        const RAISED: u32 = 1 << 4;
        const TRAPS: u32 = 1 << 12;
        Self::status() & RAISED != 0 && Self::control() & TRAPS == 0
    }

    /// These are FZ, and FIZ, which only AArch64 has.
    #[inline(always)]
    fn flushes_operands() -> bool {
        Self::control() & (1 << 24 | u32::from(cfg!(target_arch = "aarch64"))) != 0
    }

    /// AHP selects Arm's alternative format, whose last binade is finite.
    #[inline(always)]
    fn converts_binary16() -> bool {
        Self::control() & 1 << 26 == 0
    }
}
