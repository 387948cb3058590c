//! The 80-bit `long double`, which stores its leading bit and has its own rounding control.

use super::mxcsr::{Mxcsr, rounding_control};
use crate::env::{self, Barrier, Environment, OnOverflow};
use crate::exact::{self, Estimator, Rounding};
use crate::fast::plain::HardwareRoot;
use crate::format::Format;
use core::arch::asm;
use core::mem::MaybeUninit;

/// The same numbers with the leading bit implicit, as the exact path wants them.
struct Implicit;

impl Format for Implicit {
    type Word = u128;
    const PRECISION: u32 = 64;
    const EXPONENT_BITS: u32 = 15;
}

const LEADING_BIT: u64 = 1 << Implicit::FRACTION_BITS;

/// As it lies in memory.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Extended {
    significand: u64,
    sign_and_exponent: u16,
}

impl Extended {
    #[inline(always)]
    fn magnitude(self) -> u128 {
        let exponent = i32::from(self.sign_and_exponent) & Implicit::SPECIAL_EXPONENT;
        if exponent == 0 {
            // A pseudo-denormal's leading bit lands in the exponent, which gives its value.
            self.significand.into()
        } else if self.significand < LEADING_BIT {
            // The CPU takes an unnormal, a pseudo-infinity or a pseudo-NaN for a signalling NaN.
            core::hint::cold_path();
            Implicit::infinity() + 1
        } else {
            Implicit::exponent_field(exponent) | u128::from(self.significand - LEADING_BIT)
        }
    }

    #[inline(always)]
    fn from_magnitude(bits: u128) -> Self {
        let exponent = (bits >> Implicit::FRACTION_BITS) as u16;
        let leading_bit = if exponent == 0 { 0 } else { LEADING_BIT };
        Self {
            significand: bits as u64 | leading_bit,
            sign_and_exponent: exponent,
        }
    }
}

#[inline(always)]
fn rounding() -> Rounding {
    let mut control = MaybeUninit::<u16>::uninit();
    // SAFETY: `fnstcw` writes the two bytes of `control` and nothing else.
    let control = unsafe {
        asm!("fnstcw [{}]", in(reg) control.as_mut_ptr(), options(nostack, preserves_flags));
        control.assume_init()
    };
    rounding_control(u32::from(control) >> 10)
}

/// Binary64's root and one Newton step. It saves a fifth of the call over the estimate in integers,
/// and may raise inexact.
struct FromBinary64;

impl Estimator<u128> for FromBinary64 {
    /// In any mode the root is within 2⁻⁵¹ of itself and the slope within 2⁻⁴⁹, which leaves under 2⁻⁹⁸.
    const GOOD_BITS: u32 = 90;

    /// A name's suffix is its number of fraction bits.
    #[inline(always)]
    fn root(m_126: u128) -> u128 {
        let m_60 = (m_126 >> 66) as i64 as f64;
        let root_30 = m_60.hardware_root();
        let inverse_31 = f64::from_bits(f64::power_of_two(91)) / m_60.barrier();
        // The root is in [1, 2], where encodings count its ulps.
        let root_52 = root_30.to_bits() - f64::power_of_two(29);
        // SAFETY: m is in [1, 4], so the product is positive and about 2⁶¹ at most.
        let slope_62: i64 = unsafe { (root_30 * inverse_31).to_int_unchecked() };
        // It is below 2⁻⁴⁸, so the low word has all of it.
        let remainder_104 =
            ((m_126 >> 22) as u64).wrapping_sub(root_52.wrapping_mul(root_52)) as i64;
        let step_102 = (i128::from(remainder_104) * i128::from(slope_62)) >> 64;
        (u128::from(root_52) << 74).wrapping_add_signed(step_102 << 24)
    }
}

/// The result comes back in rax and dx. Flags go to the SSE unit, as `<fenv.h>` treats the two units
/// as one.
pub extern "C" fn hypot<O: OnOverflow>([x, y]: &[Extended; 2]) -> Extended {
    let (x, y) = (x.magnitude(), y.magnitude());
    let result = exact::hypot::<Implicit, FromBinary64>(x, y, rounding(), Mxcsr::TININESS);
    Extended::from_magnitude(env::deliver::<_, Mxcsr, O>(result))
}

#[test]
fn the_estimate_keeps_its_promise() {
    let mut random = crate::random::Random(1);
    let anywhere = core::iter::repeat_with(|| random.radicand()).take(500_000);
    for m in [1 << 126, (1 << 127) - 1, u128::MAX]
        .into_iter()
        .chain(anywhere)
    {
        let error = FromBinary64::root(m).abs_diff(exact::InIntegers::root(m));
        assert!(error < 1 << (126 - 98), "{m:#x}");
    }
}
