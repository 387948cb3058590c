//! AArch64, which always has FMA and NEON.

use super::arm::Fpu;
use super::scalar::{PlainConversions, ScalarInstructions};
use super::{Encodings, Float16Lanes, Lanes, Mask, MulAdd, Saving, Scalar, Simd, Summing};
use core::arch::aarch64::*;
use core::arch::asm;

impl Fpu {
    #[inline(always)]
    pub fn control() -> u32 {
        control!("mrs {}, fpcr", reg: u64) as u32
    }

    #[inline(always)]
    pub fn status() -> u32 {
        control!("mrs {}, fpsr", reg: u64) as u32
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

impl MulAdd for Scalar<f32, Fpu> {
    assembly! { vreg:
        madd(self, a, b) => "fmadd {0:s}, {2:s}, {3:s}, {1:s}";
        msub(self, a, b) => "fmsub {0:s}, {2:s}, {3:s}, {1:s}";
    }
}

impl ScalarInstructions for Scalar<f64, Fpu> {
    barrier!(vreg, "/* {:v} */");
    assembly!(vreg: square_root(self) => "fsqrt {:d}, {:d}";);
}

impl MulAdd for Scalar<f64, Fpu> {
    assembly! { vreg:
        madd(self, a, b) => "fmadd {0:d}, {2:d}, {3:d}, {1:d}";
        msub(self, a, b) => "fmsub {0:d}, {2:d}, {3:d}, {1:d}";
    }

    #[inline(always)]
    fn two_constants(values: [f64; 2]) -> [Self; 2] {
        // SAFETY: both types are 128 bits of any pattern.
        unsafe { super::cast(super::cast::<_, F64x2>(values).barrier()) }
    }
}

register! {
    F64x2(float64x2_t) of f64, in Fpu;

    barrier!(vreg, "/* {:v} */");
    pairwise! {
        add => vaddq_f64;
        sub => vsubq_f64;
        mul => vmulq_f64;
        div => vdivq_f64;
        max => vmaxq_f64;
        min => vminq_f64;
        and => vandq_u32;
        and_not => vbicq_u32;
        or => vorrq_u32;
        add_bits => vaddq_u64;
        sub_bits => vsubq_u64;
    }
    intrinsics! {
        sqrt(self) => vsqrtq_f64[self];
        cmp_eq(self, other) -> Mask<Self> => vceqq_f64[self, other];
        halve_bits(self) => vshrq_n_u64::<1>[self];
        splat(value: f64) => vdupq_n_f64[value];
    }
    predicates!(all_equal(self, other) => vminvq_u32[self.cmp_eq(other)] != 0;);
}

impl MulAdd for F64x2 {
    intrinsics! {
        madd(self, a, b) => vfmaq_f64[self, a, b];
        msub(self, a, b) => vfmsq_f64[self, a, b];
    }
}

impl Encodings for F64x2 {
    pairwise! {
        xor => veorq_u32;
        larger_exponent => vmaxq_u32;
    }
    intrinsics! {
        cmp_gt(self, other) -> Mask<Self> => vcgtq_s64[self, other];
        nonzero(self) -> Mask<Self> => vtstq_u64[self, Self::from_bits(u64::MAX >> 1)];
        select(mask: Mask<Self>, chosen, otherwise) => vbslq_u32[mask, chosen, otherwise];
    }
    predicates! {
        test_bits(self, other) => vmaxvq_u32[self.and(other)] != 0;
    }
}

impl Simd for F64x2 {
    outlined!();
}

register! {
    F32x4(float32x4_t) of f32, in Fpu;

    barrier!(vreg, "/* {:v} */");
    pairwise! {
        add => vaddq_f32;
        sub => vsubq_f32;
        mul => vmulq_f32;
        div => vdivq_f32;
        max => vmaxq_f32;
        min => vminq_f32;
        and => vandq_u32;
        and_not => vbicq_u32;
        or => vorrq_u32;
        add_bits => vaddq_u32;
        sub_bits => vsubq_u32;
    }
    intrinsics! {
        sqrt(self) => vsqrtq_f32[self];
        cmp_eq(self, other) -> Mask<Self> => vceqq_f32[self, other];
        halve_bits(self) => vshrq_n_u32::<1>[self];
        splat(value: f32) => vdupq_n_f32[value];
    }
    predicates!(all_equal(self, other) => vminvq_u32[self.cmp_eq(other)] != 0;);
}

impl MulAdd for F32x4 {
    intrinsics! {
        madd(self, a, b) => vfmaq_f32[self, a, b];
        msub(self, a, b) => vfmsq_f32[self, a, b];
    }
}

impl Encodings for F32x4 {
    pairwise! {
        xor => veorq_u32;
        larger => vmaxq_s32;
        smaller => vminq_s32;
    }
    intrinsics! {
        cmp_gt(self, other) -> Mask<Self> => vcgtq_s32[self, other];
        select(mask: Mask<Self>, chosen, otherwise) => vbslq_u32[mask, chosen, otherwise];
        nonzero(self) -> Mask<Self> => vtstq_u32[self, Self::from_bits(u32::MAX >> 1)];
    }
    predicates! {
        test_bits(self, other) => vmaxvq_u32[self.and(other)] != 0;
    }
}

impl Simd for F32x4 {
    outlined!();
}

impl Summing for F64x2 {
    type Root = Scalar<f64, Fpu>;

    #[cfg_attr(optimised, inline(always))]
    unsafe fn load_binary16(source: *const u16) -> Option<Self> {
        // SAFETY: it reads `LANES` encodings, and the CPU has the instructions.
        Some(Self(unsafe {
            vcvt_f64_f32(vget_low_f32(from_binary16(vcreate_u16(
                source.cast::<u32>().read_unaligned().into(),
            ))))
        }))
    }
}

impl Float16Lanes for F32x4 {
    binary16_conversions!(uint16x4_t, from_binary16, to_binary16, vmovn_u32);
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
