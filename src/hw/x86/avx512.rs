//! 512-bit registers. They need a CPU with AVX-512F.
//!
//! A comparison here gives one bit for each lane, in a `k` register. These methods widen that to
//! the [`Mask`] that the kernels expect, and the compiler folds it back into masked instructions.

use super::Sse;
use super::arch::*;
use crate::hw::{Encodings, Float16Lanes, Fma, Lanes, Mask, RootTable, Simd, Summing, cast};
use crate::num::Word;

barrier_function!("avx512f", zmm_reg, __m512);

/// Defines the methods that both formats share.
macro_rules! avx512_simd {
    ($permute:ident, $index:ty) => {
        #[cfg_attr(optimised, inline(always))]
        unsafe fn load_halves(low: *const Self::Float, high: *const Self::Float) -> Self {
            // SAFETY: the CPU has AVX-512F, and each pointer has half a register.
            unsafe {
                let front = _mm512_castpd256_pd512(_mm256_loadu_pd(low.cast()));
                cast(_mm512_insertf64x4::<1>(front, _mm256_loadu_pd(high.cast())))
            }
        }

        #[cfg_attr(optimised, inline(always))]
        unsafe fn store_halves(self, low: *mut Self::Float, high: *mut Self::Float) {
            // SAFETY: the CPU has the instructions, and each pointer has room for half a register.
            unsafe {
                _mm256_storeu_pd(low.cast(), _mm512_castpd512_pd256(cast(self)));
                _mm256_storeu_pd(high.cast(), _mm512_extractf64x4_pd::<1>(cast(self)));
            }
        }

        #[cfg_attr(optimised, inline(always))]
        unsafe fn load_interleaved(
            low: *const Self::Float,
            high: *const Self::Float,
        ) -> (Self, Self) {
            let evens: [$index; Self::LANES] = core::array::from_fn(|lane| 2 * lane as $index);
            let odds = evens.map(|index| index + 1);
            // SAFETY: the CPU has the instructions, and each pointer has a whole register.
            unsafe {
                let (front, back) = (Self::load(low).0, Self::load(high).0);
                (Self($permute(front, cast(evens), back)), Self($permute(front, cast(odds), back)))
            }
        }

        outlined!("avx512f");
    };
}

#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct F64x8(__m512d);

impl Lanes for F64x8 {
    type Float = f64;
    type Environment = Sse;

    intrinsics! {
        barrier(self) => barrier[self];
        add(self, other) => _mm512_add_pd[self, other];
        sub(self, other) => _mm512_sub_pd[self, other];
        mul(self, other) => _mm512_mul_pd[self, other];
        div(self, other) => _mm512_div_pd[self, other];
        sqrt(self) => _mm512_sqrt_pd[self];
        max(self, other) => _mm512_max_pd[self, other];
        min(self, other) => _mm512_min_pd[self, other];
        cmp_eq(self, other) -> Mask<Self> => _mm512_maskz_set1_epi64[_mm512_cmp_pd_mask::<_CMP_EQ_OQ>(cast(self), cast(other)), -1_i64];
        and(self, other) => _mm512_and_epi64[self, other];
        and_not(self, other) => _mm512_andnot_epi64[other, self];
        or(self, other) => _mm512_or_epi64[self, other];
        add_bits(self, other) => _mm512_add_epi64[self, other];
        sub_bits(self, other) => _mm512_sub_epi64[self, other];
        halve_bits(self) => _mm512_srli_epi64::<1>[self];
        splat(value: f64) => _mm512_set1_pd[value];
    }
    predicates!(all_equal(self, other) => _mm512_cmp_pd_mask::<_CMP_NEQ_UQ>[self, other] == 0;);
}

impl Fma for F64x8 {
    intrinsics! {
        fma(self, a, b) => _mm512_fmadd_pd[a, b, self];
        fnma(self, a, b) => _mm512_fnmadd_pd[a, b, self];
    }
}

impl Encodings for F64x8 {
    intrinsics! {
        xor(self, other) => _mm512_xor_epi64[self, other];
        cmp_gt(self, other) -> Mask<Self> => _mm512_maskz_set1_epi64[_mm512_cmpgt_epi64_mask(cast(self), cast(other)), -1_i64];
        larger(self, other) => _mm512_max_epi64[self, other];
        smaller(self, other) => _mm512_min_epi64[self, other];
    }
    predicates! {
        test_bits(self, other) => _mm512_test_epi32_mask[self, other] != 0;
        any(mask: Mask<Self>) => _mm512_cmplt_epi64_mask[mask, Self::constant(0.0)] != 0;
        is_full(mask: Mask<Self>) => _mm512_cmpge_epi64_mask[mask, Self::constant(0.0)] == 0;
    }
}

impl Simd for F64x8 {
    intrinsics!(nonzero(self) -> Mask<Self> => _mm512_maskz_set1_epi64[_mm512_test_epi64_mask(cast(self), _mm512_set1_epi64(i64::MAX)), -1_i64];);
    avx512_simd!(_mm512_permutex2var_pd, u64);
}

impl RootTable for F64x8 {
    const TABLE_ERROR: f64 = 1.0 / 16384.0;
    intrinsics!(reciprocal_root(self) => _mm512_rsqrt14_pd[self];);
}

#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct F32x16(__m512);

impl Lanes for F32x16 {
    type Float = f32;
    type Environment = Sse;

    intrinsics! {
        barrier(self) => barrier[self];
        add(self, other) => _mm512_add_ps[self, other];
        sub(self, other) => _mm512_sub_ps[self, other];
        mul(self, other) => _mm512_mul_ps[self, other];
        div(self, other) => _mm512_div_ps[self, other];
        sqrt(self) => _mm512_sqrt_ps[self];
        max(self, other) => _mm512_max_ps[self, other];
        min(self, other) => _mm512_min_ps[self, other];
        cmp_eq(self, other) -> Mask<Self> => _mm512_maskz_set1_epi32[_mm512_cmp_ps_mask::<_CMP_EQ_OQ>(cast(self), cast(other)), -1_i32];
        and(self, other) => _mm512_and_epi32[self, other];
        and_not(self, other) => _mm512_andnot_epi32[other, self];
        or(self, other) => _mm512_or_epi32[self, other];
        add_bits(self, other) => _mm512_add_epi32[self, other];
        sub_bits(self, other) => _mm512_sub_epi32[self, other];
        halve_bits(self) => _mm512_srli_epi32::<1>[self];
        splat(value: f32) => _mm512_set1_ps[value];
    }
    predicates!(all_equal(self, other) => _mm512_cmp_ps_mask::<_CMP_NEQ_UQ>[self, other] == 0;);
}

impl Fma for F32x16 {
    intrinsics! {
        fma(self, a, b) => _mm512_fmadd_ps[a, b, self];
        fnma(self, a, b) => _mm512_fnmadd_ps[a, b, self];
    }
}

impl Encodings for F32x16 {
    intrinsics! {
        xor(self, other) => _mm512_xor_epi32[self, other];
        cmp_gt(self, other) -> Mask<Self> => _mm512_maskz_set1_epi32[_mm512_cmpgt_epi32_mask(cast(self), cast(other)), -1_i32];
        larger(self, other) => _mm512_max_epi32[self, other];
        smaller(self, other) => _mm512_min_epi32[self, other];
    }
    predicates! {
        test_bits(self, other) => _mm512_test_epi32_mask[self, other] != 0;
    }
}

impl Simd for F32x16 {
    intrinsics!(nonzero(self) -> Mask<Self> => _mm512_maskz_set1_epi32[_mm512_test_epi32_mask(cast(self), _mm512_set1_epi32(i32::MAX)), -1_i32];);
    avx512_simd!(_mm512_permutex2var_ps, u32);
}

impl RootTable for F32x16 {
    const TABLE_ERROR: f64 = 1.0 / 16384.0;
    intrinsics!(reciprocal_root(self) => _mm512_rsqrt14_ps[self];);
}

impl Summing for F64x8 {
    #[cfg_attr(optimised, inline(always))]
    fn prefetch(address: *const u8) {
        // SAFETY: the CPU has the instruction, which never faults.
        unsafe { _mm_prefetch::<_MM_HINT_T0>(address.cast()) }
    }

    load_binary32!(__m256, _mm512_cvtps_pd);

    #[cfg_attr(optimised, inline(always))]
    unsafe fn store_words<W: Word>(self, target: *mut W) {
        // SAFETY: each arm writes `LANES` words, and the CPU has the instructions.
        unsafe {
            match W::BITS {
                16 => _mm_storeu_si128(target.cast(), _mm512_cvtepi64_epi16(cast(self))),
                32 => _mm256_storeu_si256(target.cast(), _mm512_cvtepi64_epi32(cast(self))),
                _ => self.store(target.cast()),
            }
        }
    }

    #[cfg_attr(optimised, inline(always))]
    unsafe fn load_binary16(source: *const u16) -> Self {
        // SAFETY: the pointer has `LANES` encodings, which is all that this reads, and the CPU has
        // the conversions.
        Self(unsafe { _mm512_cvtps_pd(_mm256_cvtph_ps(_mm_loadu_si128(source.cast()))) })
    }

    #[cfg_attr(optimised, inline(always))]
    fn transpose_lanes(self, other: Self, distance: usize) -> (Self, Self) {
        let (a, b) = (self.0, other.0);
        // SAFETY: the CPU has the instructions.
        let (even, odd) = unsafe {
            match distance {
                4 => (
                    _mm512_shuffle_f64x2::<0b01_00_01_00>(a, b),
                    _mm512_shuffle_f64x2::<0b11_10_11_10>(a, b),
                ),
                2 => (
                    _mm512_permutex2var_pd(a, _mm512_setr_epi64(0, 1, 8, 9, 4, 5, 12, 13), b),
                    _mm512_permutex2var_pd(a, _mm512_setr_epi64(2, 3, 10, 11, 6, 7, 14, 15), b),
                ),
                _ => (_mm512_unpacklo_pd(a, b), _mm512_unpackhi_pd(a, b)),
            }
        };
        (Self(even), Self(odd))
    }

    #[cfg_attr(optimised, inline(always))]
    fn swap_lanes(self, distance: usize) -> Self {
        // SAFETY: the CPU has the instructions.
        Self(unsafe {
            match distance {
                4 => _mm512_shuffle_f64x2::<0b01_00_11_10>(self.0, self.0),
                2 => _mm512_permutex_pd::<0b01_00_11_10>(self.0),
                _ => _mm512_permute_pd::<0b0101_0101>(self.0),
            }
        })
    }
}

impl Float16Lanes for F32x16 {
    binary16_conversions!(__m256i, _mm512_cvtph_ps, _mm512_cvtps_ph::<_MM_FROUND_CUR_DIRECTION>);
}
