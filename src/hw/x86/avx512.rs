//! 512-bit registers. They need a CPU with AVX-512F.
//!
//! A comparison here gives one bit for each lane, in a `k` register. These methods widen that to
//! the [`Mask`] that the kernels expect, and the compiler folds it back into masked instructions.

use super::Sse;
use super::arch::*;
use crate::hw::{Encodings, Float16Lanes, Lanes, Mask, MulAdd, RootTable, Simd, Summing, cast};

barrier_function!("avx512f", zmm_reg, __m512);

register! {
    F64x8(__m512d) of f64, in Sse;

    pairwise! {
        add => _mm512_add_pd;
        sub => _mm512_sub_pd;
        mul => _mm512_mul_pd;
        div => _mm512_div_pd;
        max => _mm512_max_pd;
        min => _mm512_min_pd;
        and => _mm512_and_epi64;
        or => _mm512_or_epi64;
        add_bits => _mm512_add_epi64;
        sub_bits => _mm512_sub_epi64;
    }
    intrinsics! {
        barrier(self) => barrier[self];
        sqrt(self) => _mm512_sqrt_pd[self];
        cmp_eq(self, other) -> Mask<Self> => _mm512_maskz_set1_epi64[_mm512_cmp_pd_mask::<_CMP_EQ_OQ>(cast(self), cast(other)), -1_i64];
        and_not(self, other) => _mm512_andnot_epi64[other, self];
        halve_bits(self) => _mm512_srli_epi64::<1>[self];
        splat(value: f64) => _mm512_set1_pd[value];
    }
    predicates!(all_equal(self, other) => _mm512_cmp_pd_mask::<_CMP_NEQ_UQ>[self, other] == 0;);
}

impl MulAdd for F64x8 {
    intrinsics! {
        madd(self, a, b) => _mm512_fmadd_pd[a, b, self];
        msub(self, a, b) => _mm512_fnmadd_pd[a, b, self];
    }
}

impl Encodings for F64x8 {
    pairwise! {
        xor => _mm512_xor_epi64;
        larger => _mm512_max_epi64;
        smaller => _mm512_min_epi64;
    }
    intrinsics! {
        nonzero(self) -> Mask<Self> => _mm512_maskz_set1_epi64[_mm512_test_epi64_mask(cast(self), _mm512_set1_epi64(i64::MAX)), -1_i64];
        cmp_gt(self, other) -> Mask<Self> => _mm512_maskz_set1_epi64[_mm512_cmpgt_epi64_mask(cast(self), cast(other)), -1_i64];
    }
    predicates! {
        test_bits(self, other) => _mm512_test_epi32_mask[self, other] != 0;
        any(mask: Mask<Self>) => _mm512_cmplt_epi64_mask[mask, Self::constant(0.0)] != 0;
        is_full(mask: Mask<Self>) => _mm512_cmpge_epi64_mask[mask, Self::constant(0.0)] == 0;
    }
}

impl Simd for F64x8 {
    outlined!("avx512f");
}

impl RootTable for F64x8 {
    const TABLE_ERROR: f64 = 1.0 / 16384.0;
    intrinsics!(reciprocal_root(self) => _mm512_rsqrt14_pd[self];);
}

register! {
    F32x16(__m512) of f32, in Sse;

    pairwise! {
        add => _mm512_add_ps;
        sub => _mm512_sub_ps;
        mul => _mm512_mul_ps;
        div => _mm512_div_ps;
        max => _mm512_max_ps;
        min => _mm512_min_ps;
        and => _mm512_and_epi32;
        or => _mm512_or_epi32;
        add_bits => _mm512_add_epi32;
        sub_bits => _mm512_sub_epi32;
    }
    intrinsics! {
        barrier(self) => barrier[self];
        sqrt(self) => _mm512_sqrt_ps[self];
        cmp_eq(self, other) -> Mask<Self> => _mm512_maskz_set1_epi32[_mm512_cmp_ps_mask::<_CMP_EQ_OQ>(cast(self), cast(other)), -1_i32];
        and_not(self, other) => _mm512_andnot_epi32[other, self];
        halve_bits(self) => _mm512_srli_epi32::<1>[self];
        splat(value: f32) => _mm512_set1_ps[value];
    }
    predicates!(all_equal(self, other) => _mm512_cmp_ps_mask::<_CMP_NEQ_UQ>[self, other] == 0;);
}

impl MulAdd for F32x16 {
    intrinsics! {
        madd(self, a, b) => _mm512_fmadd_ps[a, b, self];
        msub(self, a, b) => _mm512_fnmadd_ps[a, b, self];
    }
}

impl Encodings for F32x16 {
    pairwise! {
        xor => _mm512_xor_epi32;
        larger => _mm512_max_epi32;
        smaller => _mm512_min_epi32;
    }
    intrinsics! {
        nonzero(self) -> Mask<Self> => _mm512_maskz_set1_epi32[_mm512_test_epi32_mask(cast(self), _mm512_set1_epi32(i32::MAX)), -1_i32];
        cmp_gt(self, other) -> Mask<Self> => _mm512_maskz_set1_epi32[_mm512_cmpgt_epi32_mask(cast(self), cast(other)), -1_i32];
    }
    predicates! {
        test_bits(self, other) => _mm512_test_epi32_mask[self, other] != 0;
    }
}

impl Simd for F32x16 {
    outlined!("avx512f");
}

impl RootTable for F32x16 {
    const TABLE_ERROR: f64 = 1.0 / 16384.0;
    intrinsics!(reciprocal_root(self) => _mm512_rsqrt14_ps[self];);
}

impl Summing for F64x8 {
    type Root = super::Vex<f64>;

    #[cfg_attr(optimised, inline(always))]
    unsafe fn load_binary16(source: *const u16) -> Option<Self> {
        // SAFETY: it reads `LANES` encodings, and the CPU has the instructions.
        Some(Self(unsafe { _mm512_cvtps_pd(_mm256_cvtph_ps(_mm_loadu_si128(source.cast()))) }))
    }
}

impl Float16Lanes for F32x16 {
    binary16_conversions!(
        __m256i,
        _mm512_cvtph_ps,
        _mm512_cvtps_ph::<_MM_FROUND_CUR_DIRECTION>,
        _mm512_cvtepi32_epi16
    );
}
