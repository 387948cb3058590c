//! Runs the paper's algorithms with the CPU's FMA if it has one.

use super::cpu::{self, Level};
use super::fma::FmaUnit;
use super::mxcsr::Mxcsr;
use crate::fast::plain::HardwareRoot;
use crate::paper::unit::{Unit, software_fma};
use crate::paper::{self, Constants, Variant};

struct Sse2Unit;

impl<F: HardwareRoot> Unit<F> for Sse2Unit {
    #[inline(always)]
    fn sqrt(x: F) -> F {
        x.hardware_root()
    }

    #[inline(always)]
    fn fma(a: F, b: F, c: F) -> F {
        software_fma::<F, Mxcsr>(a, b, c)
    }
}

#[inline(always)]
pub fn hypot<V: Variant, F: Constants + HardwareRoot>(x: F, y: F) -> F
where
    FmaUnit: Unit<F>,
{
    if !V::FUSED {
        paper::hypot::<V, F, Sse2Unit, Mxcsr>(x, y)
    } else if cpu::has_shown(Level::Fma) {
        paper::hypot::<V, F, FmaUnit, Mxcsr>(x, y)
    } else {
        first_call_or_without_fma::<V, F>(x, y)
    }
}

#[cold]
#[inline(never)]
fn first_call_or_without_fma<V: Variant, F: Constants + HardwareRoot>(x: F, y: F) -> F {
    // Both give the same bits, so the first call need not turn back.
    cpu::level();
    paper::hypot::<V, F, Sse2Unit, Mxcsr>(x, y)
}
