//! 256-bit registers. They need a CPU with AVX2, FMA and F16C.

use super::Sse;
use super::arch::*;
use crate::hw::{Encodings, Float16Lanes, Lanes, Mask, MulAdd, RootTable, Simd, Summing};

barrier_function!("avx2,fma,f16c", ymm_reg, __m256);

/// Defines the methods that both formats share.
macro_rules! avx2_simd {
    ($evens:path, $odds:path) => {
        /// These shuffles cannot cross the middle of a register, so the loads put each 128-bit half
        /// on its own side.
        #[cfg_attr(optimised, inline(always))]
        unsafe fn load_interleaved(low: *const Self::Float, high: *const Self::Float) -> [Self; 2] {
            // SAFETY: the CPU has the instructions, and each pointer has a whole register.
            unsafe {
                let front = Self::load_halves(low, high).0;
                let back = Self::load_halves(low.add(Self::LANES / 2), high.add(Self::LANES / 2)).0;
                [Self($evens(front, back)), Self($odds(front, back))]
            }
        }

        outlined!("avx2,fma,f16c");
    };
}

register! {
    F64x4(__m256d) of f64, in Sse;

    pairwise! {
        add => _mm256_add_pd;
        sub => _mm256_sub_pd;
        mul => _mm256_mul_pd;
        div => _mm256_div_pd;
        max => _mm256_max_pd;
        min => _mm256_min_pd;
        and => _mm256_and_pd;
        or => _mm256_or_pd;
        add_bits => _mm256_add_epi64;
        sub_bits => _mm256_sub_epi64;
    }
    intrinsics! {
        barrier(self) => barrier[self];
        sqrt(self) => _mm256_sqrt_pd[self];
        cmp_eq(self, other) -> Mask<Self> => _mm256_cmp_pd::<_CMP_EQ_OQ>[self, other];
        and_not(self, other) => _mm256_andnot_pd[other, self];
        halve_bits(self) => _mm256_srli_epi64::<1>[self];
        splat(value: f64) => _mm256_set1_pd[value];
    }
    predicates!(all_equal(self, other) => _mm256_movemask_pd[_mm256_cmp_pd::<_CMP_NEQ_UQ>(self.0, other.0)] == 0;);
}

impl MulAdd for F64x4 {
    intrinsics! {
        madd(self, a, b) => _mm256_fmadd_pd[a, b, self];
        msub(self, a, b) => _mm256_fnmadd_pd[a, b, self];
    }
}

impl Encodings for F64x4 {
    pairwise! {
        xor => _mm256_xor_si256;
        larger_exponent => _mm256_max_epu32;
    }
    intrinsics! {
        nonzero(self) -> Mask<Self> => _mm256_cmp_pd::<_CMP_NEQ_UQ>[self, Self::constant(0.0)];
        cmp_gt(self, other) -> Mask<Self> => _mm256_cmpgt_epi64[self, other];
        select(mask: Mask<Self>, chosen, otherwise) => _mm256_blendv_pd[otherwise, chosen, mask];
        // AVX2 has no 64-bit maximum. The floor's low half is made the least `i32`, so the low half
        // of `self` always stays.
        at_least(self, floor) => _mm256_max_epi32[self, floor.or(Self::from_bits(1 << 31))];
    }
    predicates! {
        test_bits(self, other) => _mm256_testz_si256[self, other] == 0;
        any(mask: Mask<Self>) => _mm256_movemask_pd[mask] != 0;
    }
}

impl Simd for F64x4 {
    avx2_simd!(_mm256_unpacklo_pd, _mm256_unpackhi_pd);
}

register! {
    F32x8(__m256) of f32, in Sse;

    pairwise! {
        add => _mm256_add_ps;
        sub => _mm256_sub_ps;
        mul => _mm256_mul_ps;
        div => _mm256_div_ps;
        max => _mm256_max_ps;
        min => _mm256_min_ps;
        and => _mm256_and_ps;
        or => _mm256_or_ps;
        add_bits => _mm256_add_epi32;
        sub_bits => _mm256_sub_epi32;
    }
    intrinsics! {
        barrier(self) => barrier[self];
        sqrt(self) => _mm256_sqrt_ps[self];
        cmp_eq(self, other) -> Mask<Self> => _mm256_cmp_ps::<_CMP_EQ_OQ>[self, other];
        and_not(self, other) => _mm256_andnot_ps[other, self];
        halve_bits(self) => _mm256_srli_epi32::<1>[self];
        splat(value: f32) => _mm256_set1_ps[value];
    }
    predicates!(all_equal(self, other) => _mm256_movemask_ps[_mm256_cmp_ps::<_CMP_NEQ_UQ>(self.0, other.0)] == 0;);
}

impl MulAdd for F32x8 {
    intrinsics! {
        madd(self, a, b) => _mm256_fmadd_ps[a, b, self];
        msub(self, a, b) => _mm256_fnmadd_ps[a, b, self];
    }
}

impl Encodings for F32x8 {
    pairwise! {
        xor => _mm256_xor_si256;
        larger => _mm256_max_epi32;
        smaller => _mm256_min_epi32;
        zero_if_zero => _mm256_sign_epi32;
    }
    intrinsics! {
        nonzero(self) -> Mask<Self> => _mm256_cmp_ps::<_CMP_NEQ_UQ>[self, Self::constant(0.0)];
        cmp_gt(self, other) -> Mask<Self> => _mm256_cmpgt_epi32[self, other];
        select(mask: Mask<Self>, chosen, otherwise) => _mm256_blendv_ps[otherwise, chosen, mask];
    }
    predicates! {
        test_bits(self, other) => _mm256_testz_si256[self, other] == 0;
        any(mask: Mask<Self>) => _mm256_movemask_ps[mask] != 0;
    }
}

impl Simd for F32x8 {
    avx2_simd!(_mm256_shuffle_ps::<0b10_00_10_00>, _mm256_shuffle_ps::<0b11_01_11_01>);
}

impl RootTable for F32x8 {
    const TABLE_ERROR: f64 = 1.5 / 4096.0;
    intrinsics!(reciprocal_root(self) => _mm256_rsqrt_ps[self];);
}

impl Summing for F64x4 {
    type Root = super::Vex<f64>;

    #[cfg_attr(optimised, inline(always))]
    unsafe fn load_binary16(source: *const u16) -> Option<Self> {
        // SAFETY: it reads `LANES` encodings, and the CPU has the instructions.
        Some(Self(unsafe { _mm256_cvtps_pd(_mm_cvtph_ps(_mm_loadu_si64(source.cast()))) }))
    }

    /// One unpack takes the place of an extension and a shift.
    #[cfg_attr(optimised, inline(always))]
    unsafe fn load_bfloat16(source: *const u16) -> Self {
        // SAFETY: it reads `LANES` encodings, and the CPU has the instructions.
        Self(unsafe {
            _mm256_cvtps_pd(_mm_castsi128_ps(_mm_unpacklo_epi16(
                _mm_setzero_si128(),
                _mm_loadu_si64(source.cast()),
            )))
        })
    }
}

impl Float16Lanes for F32x8 {
    binary16_conversions!(
        __m128i,
        _mm256_cvtph_ps,
        _mm256_cvtps_ph::<_MM_FROUND_CUR_DIRECTION>,
        |[a, b]: [_; 2]| _mm_packus_epi32(a, b)
    );
}
