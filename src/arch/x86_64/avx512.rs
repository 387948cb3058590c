//! 512-bit registers. Only for use on a CPU with AVX-512F.
//!
//! Comparisons give a mask register. These widen it to the vector that the fast path expects, and
//! the compiler folds that back into masked instructions.

use super::mxcsr::Mxcsr;
use crate::arch::macros::cast;
use crate::array::simd::{self, Register};
use crate::fast::fused::{AVX512_TABLE_MARGIN, Estimated};
use crate::fast::lanes::Vector;
use core::arch::x86_64::*;

featured_functions!("avx512f", zmm_reg, __m512);

macro_rules! comparisons {
    ($widen:ident: $($name:ident => $intrinsic:path),*) => {$(
        #[cfg_attr(hypot_optimised, inline(always))]
        fn $name(self, other: Self) -> Self {
            // SAFETY: the CPU has AVX-512F, and any bits are valid.
            unsafe { cast($widen($intrinsic(cast(self), cast(other)), -1)) }
        }
    )*};
}

macro_rules! register {
    ($name:ident($raw:ty) of $float:ty: $add:ident $sub:ident $mul:ident $div:ident $sqrt:ident
        $max:ident $min:ident $fmadd:ident $fnmadd:ident $and:ident $andnot:ident $or:ident
        $cmp:ident $set1:ident $widen:ident $test:ident $sub_bits:ident $shift:ident $greater:ident
        $table:ident $permute:ident, $integer:ty) => {
        fused_lanes!($name($raw) of $float: $fmadd $fnmadd $andnot,
            $set1 $add $sub $mul $div $sqrt $max $min $and $or $sub_bits $shift {
            comparisons!($widen: equals => $cmp::<_CMP_EQ_OQ>);
        });

        impl Vector for $name {
            type Environment = Mxcsr;

            comparisons!($widen: exceeds => $greater, differs => $cmp::<_CMP_NEQ_UQ>);

            #[cfg_attr(hypot_optimised, inline(always))]
            fn meets(self, other: Self) -> bool {
                // SAFETY: the CPU has AVX-512F, and any bits are valid.
                unsafe { $test(cast(self), cast(other)) != 0 }
            }

            #[cfg_attr(hypot_optimised, inline(always))]
            fn slopes(self) -> (Self, Self) {
                // SAFETY: the CPU has AVX-512F.
                Estimated::slopes_from_table(Self(unsafe { $table(self.0) }), AVX512_TABLE_MARGIN)
            }
        }

        impl Register for $name {
            #[cfg_attr(hypot_optimised, inline(always))]
            unsafe fn load_halves(first: *const $float, second: *const $float) -> Self {
                // SAFETY: the CPU has AVX-512F, and the caller vouches for the pointers.
                unsafe {
                    let low = _mm512_castpd256_pd512(_mm256_loadu_pd(first.cast()));
                    cast(_mm512_insertf64x4::<1>(low, _mm256_loadu_pd(second.cast())))
                }
            }

            #[cfg_attr(hypot_optimised, inline(always))]
            unsafe fn store_halves(self, first: *mut $float, second: *mut $float) {
                // SAFETY: as in `load_halves`.
                unsafe {
                    _mm256_storeu_pd(first.cast(), _mm512_castpd512_pd256(cast(self)));
                    _mm256_storeu_pd(second.cast(), _mm512_extractf64x4_pd::<1>(cast(self)));
                }
            }

            #[cfg_attr(hypot_optimised, inline(always))]
            unsafe fn load_interleaved(first: *const $float, second: *const $float) -> (Self, Self) {
                let evens: [$integer; Self::LANES] = core::array::from_fn(|lane| 2 * lane as $integer);
                let odds = evens.map(|index| index + 1);
                // SAFETY: as in `load_halves`.
                unsafe {
                    let (front, back) = (Self::load(first).0, Self::load(second).0);
                    (Self($permute(front, cast(evens), back)), Self($permute(front, cast(odds), back)))
                }
            }

            #[cfg_attr(hypot_optimised, inline(always))]
            fn outlined_general(x: Self, y: Self) -> Self {
                // SAFETY: the CPU has AVX-512F.
                unsafe { general(x, y) }
            }
        }
    };
}

register!(F64x8(__m512d) of f64: _mm512_add_pd _mm512_sub_pd _mm512_mul_pd _mm512_div_pd _mm512_sqrt_pd
    _mm512_max_pd _mm512_min_pd _mm512_fmadd_pd _mm512_fnmadd_pd _mm512_and_epi64 _mm512_andnot_epi64 _mm512_or_epi64
    _mm512_cmp_pd_mask _mm512_set1_pd _mm512_maskz_set1_epi64 _mm512_test_epi64_mask _mm512_sub_epi64
    _mm512_srli_epi64 _mm512_cmpgt_epi64_mask _mm512_rsqrt14_pd _mm512_permutex2var_pd, u64);
register!(F32x16(__m512) of f32: _mm512_add_ps _mm512_sub_ps _mm512_mul_ps _mm512_div_ps _mm512_sqrt_ps
    _mm512_max_ps _mm512_min_ps _mm512_fmadd_ps _mm512_fnmadd_ps _mm512_and_epi32 _mm512_andnot_epi32 _mm512_or_epi32
    _mm512_cmp_ps_mask _mm512_set1_ps _mm512_maskz_set1_epi32 _mm512_test_epi32_mask _mm512_sub_epi32
    _mm512_srli_epi32 _mm512_cmpgt_epi32_mask _mm512_rsqrt14_ps _mm512_permutex2var_ps, u32);
