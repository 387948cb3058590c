//! 128-bit registers.

use crate::arch::arm_fpu::Fpu;
use crate::arch::macros::cast;
use crate::array::simd::{self, Register};
use crate::fast::fused::Estimated;
use crate::fast::lanes::{Fused, Lanes, Vector};
use core::arch::aarch64::*;

barriers!(vreg, "/* {:v} */": uint32x4_t);

#[inline(never)]
extern "C" fn general<V: Register>(x: V, y: V) -> V {
    simd::general(x, y)
}

macro_rules! register {
    ($name:ident($raw:ty) of $float:ty: $add:ident $sub:ident $mul:ident $div:ident $sqrt:ident
        $max:ident $min:ident $fma:ident $fms:ident $equal:ident $dup:ident $sub_bits:ident
        $shift:ident $greater:ident $evens:ident $odds:ident) => {
        lanes!($name($raw) of $float, uint32x4_t::barrier:
            $dup $add $sub $mul $div $sqrt $max $min vandq_u32 vorrq_u32 $sub_bits $shift {
            methods! {
                equals(self, other) => $equal[self, other];
                clear_in(self, other) => vbicq_u32[other, self];
            }

            #[inline(always)]
            fn all_equal(self, other: Self) -> bool {
                // SAFETY: the CPU has NEON, and any bits are valid.
                unsafe { vminvq_u32(cast(self.equals(other))) != 0 }
            }
        });

        impl Fused for $name {
            methods! {
                plus_product(self, a, b) => $fma[self, a, b];
                minus_product(self, a, b) => $fms[self, a, b];
            }
        }

        impl Vector for $name {
            type Environment = Fpu;

            methods!(exceeds(self, other) => $greater[self, other];);

            #[inline(always)]
            fn differs(self, other: Self) -> Self {
                self.equals(other).clear_in(Self::from_bits(!0))
            }

            #[inline(always)]
            fn meets(self, other: Self) -> bool {
                // SAFETY: the CPU has NEON, and any bits are valid.
                unsafe { vmaxvq_u32(cast(self.and(other))) != 0 }
            }

            /// NEON's table has only eight good bits.
            #[inline(always)]
            fn slopes(self) -> (Self, Self) {
                Estimated::slopes(self)
            }
        }

        impl Register for $name {
            #[inline(always)]
            unsafe fn load_halves(first: *const $float, second: *const $float) -> Self {
                // SAFETY: the caller vouches for the pointers, and any bits are valid.
                unsafe { cast([first.cast::<u64>().read_unaligned(), second.cast::<u64>().read_unaligned()]) }
            }

            #[inline(always)]
            unsafe fn store_halves(self, first: *mut $float, second: *mut $float) {
                // SAFETY: as in `load_halves`.
                unsafe {
                    let [low, high]: [u64; 2] = cast(self);
                    first.cast::<u64>().write_unaligned(low);
                    second.cast::<u64>().write_unaligned(high);
                }
            }

            #[inline(always)]
            unsafe fn load_interleaved(first: *const $float, second: *const $float) -> (Self, Self) {
                // SAFETY: the CPU has NEON, and the caller vouches for the pointers.
                unsafe {
                    let (front, back) = (Self::load(first).0, Self::load(second).0);
                    (Self($evens(front, back)), Self($odds(front, back)))
                }
            }

            #[inline(always)]
            fn outlined_general(x: Self, y: Self) -> Self {
                general(x, y)
            }
        }
    };
}

register!(F64x2(float64x2_t) of f64: vaddq_f64 vsubq_f64 vmulq_f64 vdivq_f64 vsqrtq_f64 vmaxq_f64 vminq_f64
    vfmaq_f64 vfmsq_f64 vceqq_f64 vdupq_n_f64 vsubq_u64 vshrq_n_u64 vcgtq_s64 vuzp1q_f64 vuzp2q_f64);
register!(F32x4(float32x4_t) of f32: vaddq_f32 vsubq_f32 vmulq_f32 vdivq_f32 vsqrtq_f32 vmaxq_f32 vminq_f32
    vfmaq_f32 vfmsq_f32 vceqq_f32 vdupq_n_f32 vsubq_u32 vshrq_n_u32 vcgtq_s32 vuzp1q_f32 vuzp2q_f32);
