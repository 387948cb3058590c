//! 256-bit registers. Only for use after `cpu` has found AVX2 and FMA.

use super::mxcsr::Mxcsr;
use crate::arch::macros::cast;
use crate::array::simd::{self, Register};
use crate::fast::fused::{AVX_TABLE_MARGIN, Estimated};
use crate::fast::lanes::Vector;
use core::arch::x86_64::*;

featured_functions!("avx2,fma", ymm_reg, __m256);

/// Half the instructions of a Newton step. AVX2 has the table for binary32 alone.
#[inline(always)]
fn tabled_slopes(sum: F32x8) -> (F32x8, F32x8) {
    // SAFETY: the CPU has AVX2.
    Estimated::slopes_from_table(F32x8(unsafe { _mm256_rsqrt_ps(sum.0) }), AVX_TABLE_MARGIN)
}

macro_rules! register {
    ($name:ident($raw:ty) of $float:ty: $add:ident $sub:ident $mul:ident $div:ident $sqrt:ident
        $max:ident $min:ident $fmadd:ident $fnmadd:ident $and:ident $andnot:ident $or:ident
        $cmp:ident $set1:ident $movemask:ident $sub_bits:ident $shift:ident $greater:ident
        $evens:path, $odds:path, $slopes:path) => {
        fused_lanes!($name($raw) of $float: $fmadd $fnmadd $andnot,
            $set1 $add $sub $mul $div $sqrt $max $min $and $or $sub_bits $shift {
            methods!(equals(self, other) => $cmp::<_CMP_EQ_OQ>[self, other];);
        });

        impl Vector for $name {
            type Environment = Mxcsr;

            methods! {
                exceeds(self, other) => $greater[self, other];
                differs(self, other) => $cmp::<_CMP_NEQ_UQ>[self, other];
            }

            #[inline(always)]
            fn meets(self, other: Self) -> bool {
                // SAFETY: the CPU has AVX2, and any bits are valid.
                unsafe { _mm256_testz_si256(cast(self), cast(other)) == 0 }
            }

            #[inline(always)]
            fn any(self) -> bool {
                // SAFETY: the CPU has AVX2.
                unsafe { $movemask(self.0) != 0 }
            }

            #[inline(always)]
            fn slopes(self) -> (Self, Self) {
                $slopes(self)
            }
        }

        impl Register for $name {
            #[inline(always)]
            unsafe fn load_halves(first: *const $float, second: *const $float) -> Self {
                // SAFETY: the CPU has AVX2, and the caller vouches for the pointers.
                unsafe { cast(_mm256_loadu2_m128(second.cast(), first.cast())) }
            }

            #[inline(always)]
            unsafe fn store_halves(self, first: *mut $float, second: *mut $float) {
                // SAFETY: as in `load_halves`.
                unsafe { _mm256_storeu2_m128(second.cast(), first.cast(), cast(self)) }
            }

            /// The shuffles stay within each half, so the loads bring the halves to their places.
            #[inline(always)]
            unsafe fn load_interleaved(first: *const $float, second: *const $float) -> (Self, Self) {
                // SAFETY: as in `load_halves`.
                unsafe {
                    let front = Self::load_halves(first, second).0;
                    let back = Self::load_halves(first.add(Self::LANES / 2), second.add(Self::LANES / 2)).0;
                    (Self($evens(front, back)), Self($odds(front, back)))
                }
            }

            #[inline(always)]
            fn outlined_general(x: Self, y: Self) -> Self {
                // SAFETY: the CPU has AVX2 and FMA.
                unsafe { general(x, y) }
            }
        }
    };
}

register!(F64x4(__m256d) of f64: _mm256_add_pd _mm256_sub_pd _mm256_mul_pd _mm256_div_pd _mm256_sqrt_pd
    _mm256_max_pd _mm256_min_pd _mm256_fmadd_pd _mm256_fnmadd_pd _mm256_and_pd _mm256_andnot_pd _mm256_or_pd
    _mm256_cmp_pd _mm256_set1_pd _mm256_movemask_pd _mm256_sub_epi64 _mm256_srli_epi64 _mm256_cmpgt_epi64
    _mm256_unpacklo_pd, _mm256_unpackhi_pd, Estimated::slopes);
register!(F32x8(__m256) of f32: _mm256_add_ps _mm256_sub_ps _mm256_mul_ps _mm256_div_ps _mm256_sqrt_ps
    _mm256_max_ps _mm256_min_ps _mm256_fmadd_ps _mm256_fnmadd_ps _mm256_and_ps _mm256_andnot_ps _mm256_or_ps
    _mm256_cmp_ps _mm256_set1_ps _mm256_movemask_ps _mm256_sub_epi32 _mm256_srli_epi32 _mm256_cmpgt_epi32
    _mm256_shuffle_ps::<0b10_00_10_00>, _mm256_shuffle_ps::<0b11_01_11_01>, tabled_slopes);
