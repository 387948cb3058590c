//! AArch64, which always has FMA and NEON.

use super::arm::Fpu;
use super::scalar::{PlainConversions, ScalarInstructions};
use super::{Encodings, Float16Lanes, Fma, Lanes, Mask, Saving, Scalar, Simd, Summing};
use core::arch::aarch64::*;
use core::arch::asm;

impl Fpu {
    #[inline(always)]
    pub fn control() -> u32 {
        let value: u64;
        instructions!("mrs {}, fpcr", out(reg) value);
        value as u32
    }

    #[inline(always)]
    pub fn status() -> u32 {
        let value: u64;
        instructions!("mrs {}, fpsr", out(reg) value);
        value as u32
    }
}

/// The bits of FPCR that enable traps. Few CPUs have them, and writing FPCR is slow.
const TRAPS: u64 = 0x9f << 8;

impl Saving for Fpu {
    /// FPCR and FPSR.
    type Saved = [u64; 2];

    #[inline(always)]
    fn save() -> [u64; 2] {
        let (control, status): (u64, u64);
        // SAFETY: these read two registers, and write back one with fewer traps.
        unsafe {
            asm!("mrs {}, fpcr", "mrs {}, fpsr", out(reg) control, out(reg) status, options(nostack));
            if control & TRAPS != 0 {
                core::hint::cold_path();
                asm!("msr fpcr, {}", in(reg) control & !TRAPS, options(nostack));
            }
        }
        [control, status]
    }

    #[inline(always)]
    fn restore<T>([control, status]: [u64; 2], results: &mut T) {
        // SAFETY: each register gets a value that it had.
        unsafe {
            asm!("msr fpsr, {} /* {} */", in(reg) status, in(reg) results, options(nostack));
            if control & TRAPS != 0 {
                core::hint::cold_path();
                asm!("msr fpcr, {}", in(reg) control, options(nostack));
            }
        }
    }
}

impl PlainConversions for Fpu {}

impl ScalarInstructions for Scalar<f32, Fpu> {
    barrier!(vreg, "/* {:v} */");
    assembly!(vreg: square_root(self) => "fsqrt {:s}, {:s}";);
}

impl Fma for Scalar<f32, Fpu> {
    assembly_in_place! { vreg:
        fma(self, a, b) => "fmadd {0:s}, {1:s}, {2:s}, {0:s}";
        fnma(self, a, b) => "fmsub {0:s}, {1:s}, {2:s}, {0:s}";
    }
}

impl ScalarInstructions for Scalar<f64, Fpu> {
    barrier!(vreg, "/* {:v} */");
    assembly!(vreg: square_root(self) => "fsqrt {:d}, {:d}";);
}

impl Fma for Scalar<f64, Fpu> {
    assembly_in_place! { vreg:
        fma(self, a, b) => "fmadd {0:d}, {1:d}, {2:d}, {0:d}";
        fnma(self, a, b) => "fmsub {0:d}, {1:d}, {2:d}, {0:d}";
    }
}

#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct F64x2(float64x2_t);

impl Lanes for F64x2 {
    type Float = f64;
    type Environment = Fpu;

    barrier!(vreg, "/* {:v} */");
    intrinsics! {
        add(self, other) => vaddq_f64[self, other];
        sub(self, other) => vsubq_f64[self, other];
        mul(self, other) => vmulq_f64[self, other];
        div(self, other) => vdivq_f64[self, other];
        sqrt(self) => vsqrtq_f64[self];
        max(self, other) => vmaxq_f64[self, other];
        min(self, other) => vminq_f64[self, other];
        cmp_eq(self, other) -> Mask<Self> => vceqq_f64[self, other];
        and(self, other) => vandq_u32[self, other];
        and_not(self, other) => vbicq_u32[self, other];
        or(self, other) => vorrq_u32[self, other];
        add_bits(self, other) => vaddq_u64[self, other];
        sub_bits(self, other) => vsubq_u64[self, other];
        halve_bits(self) => vshrq_n_u64::<1>[self];
        splat(value: f64) => vdupq_n_f64[value];
    }
    predicates!(all_equal(self, other) => vminvq_u32[self.cmp_eq(other)] != 0;);
}

impl Fma for F64x2 {
    intrinsics! {
        fma(self, a, b) => vfmaq_f64[self, a, b];
        fnma(self, a, b) => vfmsq_f64[self, a, b];
    }
}

impl Encodings for F64x2 {
    intrinsics! {
        xor(self, other) => veorq_u32[self, other];
        cmp_gt(self, other) -> Mask<Self> => vcgtq_s64[self, other];
        larger_exponent(self, other) => vmaxq_u32[self, other];
        select(mask: Mask<Self>, chosen, otherwise) => vbslq_u32[mask, chosen, otherwise];
    }
    predicates! {
        test_bits(self, other) => vmaxvq_u32[self.and(other)] != 0;
    }
}

impl Simd for F64x2 {
    intrinsics!(nonzero(self) -> Mask<Self> => vtstq_u64[self, Self::from_bits(u64::MAX >> 1)];);
    simd_of_128_bits!(vuzp1q_f64, vuzp2q_f64);
}

#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct F32x4(float32x4_t);

impl Lanes for F32x4 {
    type Float = f32;
    type Environment = Fpu;

    barrier!(vreg, "/* {:v} */");
    intrinsics! {
        add(self, other) => vaddq_f32[self, other];
        sub(self, other) => vsubq_f32[self, other];
        mul(self, other) => vmulq_f32[self, other];
        div(self, other) => vdivq_f32[self, other];
        sqrt(self) => vsqrtq_f32[self];
        max(self, other) => vmaxq_f32[self, other];
        min(self, other) => vminq_f32[self, other];
        cmp_eq(self, other) -> Mask<Self> => vceqq_f32[self, other];
        and(self, other) => vandq_u32[self, other];
        and_not(self, other) => vbicq_u32[self, other];
        or(self, other) => vorrq_u32[self, other];
        add_bits(self, other) => vaddq_u32[self, other];
        sub_bits(self, other) => vsubq_u32[self, other];
        halve_bits(self) => vshrq_n_u32::<1>[self];
        splat(value: f32) => vdupq_n_f32[value];
    }
    predicates!(all_equal(self, other) => vminvq_u32[self.cmp_eq(other)] != 0;);
}

impl Fma for F32x4 {
    intrinsics! {
        fma(self, a, b) => vfmaq_f32[self, a, b];
        fnma(self, a, b) => vfmsq_f32[self, a, b];
    }
}

impl Encodings for F32x4 {
    intrinsics! {
        xor(self, other) => veorq_u32[self, other];
        cmp_gt(self, other) -> Mask<Self> => vcgtq_s32[self, other];
        select(mask: Mask<Self>, chosen, otherwise) => vbslq_u32[mask, chosen, otherwise];
        larger(self, other) => vmaxq_s32[self, other];
        smaller(self, other) => vminq_s32[self, other];
    }
    predicates! {
        test_bits(self, other) => vmaxvq_u32[self.and(other)] != 0;
    }
}

impl Simd for F32x4 {
    intrinsics!(nonzero(self) -> Mask<Self> => vtstq_u32[self, Self::from_bits(u32::MAX >> 1)];);
    simd_of_128_bits!(vuzp1q_f32, vuzp2q_f32);
}

impl Summing for F64x2 {
    load_binary32!(float32x2_t, vcvt_f64_f32);

    #[cfg_attr(optimised, inline(always))]
    unsafe fn load_binary16(source: *const u16) -> Self {
        // SAFETY: the pointer has `LANES` encodings, which is all that this reads, and the CPU has
        // the conversions.
        Self(unsafe {
            vcvt_f64_f32(vget_low_f32(from_binary16(vcreate_u16(
                source.cast::<u32>().read_unaligned().into(),
            ))))
        })
    }

    #[cfg_attr(optimised, inline(always))]
    fn transpose_lanes(self, other: Self, _: usize) -> (Self, Self) {
        let (a, b) = (self.0, other.0);
        // SAFETY: the CPU has the instructions.
        let (even, odd) = unsafe { (vzip1q_f64(a, b), vzip2q_f64(a, b)) };
        (Self(even), Self(odd))
    }

    #[cfg_attr(optimised, inline(always))]
    fn swap_lanes(self, _: usize) -> Self {
        // SAFETY: the CPU has the instructions.
        Self(unsafe { vextq_f64::<1>(self.0, self.0) })
    }
}

impl Float16Lanes for F32x4 {
    binary16_conversions!(uint16x4_t, from_binary16, to_binary16);
}

// Stable Rust has no intrinsics for the conversions of binary16.

#[inline(always)]
fn from_binary16(narrow: uint16x4_t) -> float32x4_t {
    let wide: float32x4_t;
    instructions!("fcvtl {:v}.4s, {:v}.4h", lateout(vreg) wide, in(vreg) narrow);
    wide
}

#[inline(always)]
fn to_binary16(wide: float32x4_t) -> uint16x4_t {
    let narrow: uint16x4_t;
    instructions!("fcvtn {:v}.4h, {:v}.4s", lateout(vreg) narrow, in(vreg) wide);
    narrow
}
