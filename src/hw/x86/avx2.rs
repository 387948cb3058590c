//! 256-bit registers. They need a CPU with AVX2, FMA and F16C.

use super::Sse;
use super::arch::*;
use crate::hw::{Encodings, Float16Lanes, Fma, Lanes, Mask, RootTable, Simd, Summing, cast};

barrier_function!("avx2,fma,f16c", ymm_reg, __m256);

/// Defines the methods that both formats share.
macro_rules! avx2_simd {
    ($evens:path, $odds:path) => {
        #[cfg_attr(optimised, inline(always))]
        unsafe fn load_halves(low: *const Self::Float, high: *const Self::Float) -> Self {
            // SAFETY: the CPU has AVX2, and each pointer has half a register.
            unsafe { cast(_mm256_loadu2_m128(high.cast(), low.cast())) }
        }

        #[cfg_attr(optimised, inline(always))]
        unsafe fn store_halves(self, low: *mut Self::Float, high: *mut Self::Float) {
            // SAFETY: the CPU has the instructions, and each pointer has room for half a register.
            unsafe { _mm256_storeu2_m128(high.cast(), low.cast(), cast(self)) }
        }

        /// These shuffles cannot cross the middle of a register, so the loads put each 128-bit half
        /// on its own side.
        #[cfg_attr(optimised, inline(always))]
        unsafe fn load_interleaved(
            low: *const Self::Float,
            high: *const Self::Float,
        ) -> (Self, Self) {
            // SAFETY: the CPU has the instructions, and each pointer has a whole register.
            unsafe {
                let front = Self::load_halves(low, high).0;
                let back = Self::load_halves(low.add(Self::LANES / 2), high.add(Self::LANES / 2)).0;
                (Self($evens(front, back)), Self($odds(front, back)))
            }
        }

        outlined!("avx2,fma,f16c");
    };
}

#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct F64x4(__m256d);

impl Lanes for F64x4 {
    type Float = f64;
    type Environment = Sse;

    intrinsics! {
        barrier(self) => barrier[self];
        add(self, other) => _mm256_add_pd[self, other];
        sub(self, other) => _mm256_sub_pd[self, other];
        mul(self, other) => _mm256_mul_pd[self, other];
        div(self, other) => _mm256_div_pd[self, other];
        sqrt(self) => _mm256_sqrt_pd[self];
        max(self, other) => _mm256_max_pd[self, other];
        min(self, other) => _mm256_min_pd[self, other];
        cmp_eq(self, other) -> Mask<Self> => _mm256_cmp_pd::<_CMP_EQ_OQ>[self, other];
        and(self, other) => _mm256_and_pd[self, other];
        and_not(self, other) => _mm256_andnot_pd[other, self];
        or(self, other) => _mm256_or_pd[self, other];
        add_bits(self, other) => _mm256_add_epi64[self, other];
        sub_bits(self, other) => _mm256_sub_epi64[self, other];
        halve_bits(self) => _mm256_srli_epi64::<1>[self];
        splat(value: f64) => _mm256_set1_pd[value];
    }
    predicates!(all_equal(self, other) => _mm256_movemask_pd[_mm256_cmp_pd::<_CMP_NEQ_UQ>(self.0, other.0)] == 0;);
}

impl Fma for F64x4 {
    intrinsics! {
        fma(self, a, b) => _mm256_fmadd_pd[a, b, self];
        fnma(self, a, b) => _mm256_fnmadd_pd[a, b, self];
    }
}

impl Encodings for F64x4 {
    intrinsics! {
        xor(self, other) => _mm256_xor_si256[self, other];
        cmp_gt(self, other) -> Mask<Self> => _mm256_cmpgt_epi64[self, other];
        select(mask: Mask<Self>, chosen, otherwise) => _mm256_blendv_pd[otherwise, chosen, mask];
        larger_exponent(self, other) => _mm256_max_epu32[self, other];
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
    intrinsics!(nonzero(self) -> Mask<Self> => _mm256_cmp_pd::<_CMP_NEQ_UQ>[self, Self::constant(0.0)];);
    avx2_simd!(_mm256_unpacklo_pd, _mm256_unpackhi_pd);
}

#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct F32x8(__m256);

impl Lanes for F32x8 {
    type Float = f32;
    type Environment = Sse;

    intrinsics! {
        barrier(self) => barrier[self];
        add(self, other) => _mm256_add_ps[self, other];
        sub(self, other) => _mm256_sub_ps[self, other];
        mul(self, other) => _mm256_mul_ps[self, other];
        div(self, other) => _mm256_div_ps[self, other];
        sqrt(self) => _mm256_sqrt_ps[self];
        max(self, other) => _mm256_max_ps[self, other];
        min(self, other) => _mm256_min_ps[self, other];
        cmp_eq(self, other) -> Mask<Self> => _mm256_cmp_ps::<_CMP_EQ_OQ>[self, other];
        and(self, other) => _mm256_and_ps[self, other];
        and_not(self, other) => _mm256_andnot_ps[other, self];
        or(self, other) => _mm256_or_ps[self, other];
        add_bits(self, other) => _mm256_add_epi32[self, other];
        sub_bits(self, other) => _mm256_sub_epi32[self, other];
        halve_bits(self) => _mm256_srli_epi32::<1>[self];
        splat(value: f32) => _mm256_set1_ps[value];
    }
    predicates!(all_equal(self, other) => _mm256_movemask_ps[_mm256_cmp_ps::<_CMP_NEQ_UQ>(self.0, other.0)] == 0;);
}

impl Fma for F32x8 {
    intrinsics! {
        fma(self, a, b) => _mm256_fmadd_ps[a, b, self];
        fnma(self, a, b) => _mm256_fnmadd_ps[a, b, self];
    }
}

impl Encodings for F32x8 {
    intrinsics! {
        xor(self, other) => _mm256_xor_si256[self, other];
        cmp_gt(self, other) -> Mask<Self> => _mm256_cmpgt_epi32[self, other];
        select(mask: Mask<Self>, chosen, otherwise) => _mm256_blendv_ps[otherwise, chosen, mask];
        larger(self, other) => _mm256_max_epi32[self, other];
        smaller(self, other) => _mm256_min_epi32[self, other];
        zero_if_zero(self, other) => _mm256_sign_epi32[self, other];
    }
    predicates! {
        test_bits(self, other) => _mm256_testz_si256[self, other] == 0;
        any(mask: Mask<Self>) => _mm256_movemask_ps[mask] != 0;
    }
}

impl Simd for F32x8 {
    intrinsics!(nonzero(self) -> Mask<Self> => _mm256_cmp_ps::<_CMP_NEQ_UQ>[self, Self::constant(0.0)];);
    avx2_simd!(_mm256_shuffle_ps::<0b10_00_10_00>, _mm256_shuffle_ps::<0b11_01_11_01>);
}

impl RootTable for F32x8 {
    const TABLE_ERROR: f64 = 1.5 / 4096.0;
    intrinsics!(reciprocal_root(self) => _mm256_rsqrt_ps[self];);
}

impl Summing for F64x4 {
    #[cfg_attr(optimised, inline(always))]
    fn prefetch(address: *const u8) {
        // SAFETY: the CPU has the instruction, which never faults.
        unsafe { _mm_prefetch::<_MM_HINT_T0>(address.cast()) }
    }

    load_binary32!(__m128, _mm256_cvtps_pd);

    #[cfg_attr(optimised, inline(always))]
    unsafe fn load_binary16(source: *const u16) -> Self {
        // SAFETY: the pointer has `LANES` encodings, which is all that this reads, and the CPU has
        // the conversions.
        Self(unsafe { _mm256_cvtps_pd(_mm_cvtph_ps(_mm_loadu_si64(source.cast()))) })
    }

    /// One unpack takes the place of an extension and a shift.
    #[cfg_attr(optimised, inline(always))]
    unsafe fn load_bfloat16(source: *const u16) -> Self {
        // SAFETY: the pointer has `LANES` encodings, which is all that this reads, and the CPU has
        // the instructions.
        Self(unsafe {
            _mm256_cvtps_pd(_mm_castsi128_ps(_mm_unpacklo_epi16(
                _mm_setzero_si128(),
                _mm_loadu_si64(source.cast()),
            )))
        })
    }

    #[cfg_attr(optimised, inline(always))]
    fn transpose_lanes(self, other: Self, distance: usize) -> (Self, Self) {
        let (a, b) = (self.0, other.0);
        // SAFETY: the CPU has the instructions.
        let (even, odd) = unsafe {
            if distance == 2 {
                (_mm256_permute2f128_pd::<0x20>(a, b), _mm256_permute2f128_pd::<0x31>(a, b))
            } else {
                (_mm256_unpacklo_pd(a, b), _mm256_unpackhi_pd(a, b))
            }
        };
        (Self(even), Self(odd))
    }

    #[cfg_attr(optimised, inline(always))]
    fn swap_lanes(self, distance: usize) -> Self {
        // SAFETY: the CPU has the instructions.
        Self(unsafe {
            if distance == 2 {
                _mm256_permute2f128_pd::<1>(self.0, self.0)
            } else {
                _mm256_permute_pd::<0b0101>(self.0)
            }
        })
    }
}

impl Float16Lanes for F32x8 {
    binary16_conversions!(__m128i, _mm256_cvtph_ps, _mm256_cvtps_ph::<_MM_FROUND_CUR_DIRECTION>);
}
