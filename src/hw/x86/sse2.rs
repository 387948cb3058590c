//! The instructions that need SSE2 alone.
//!
//! None is written in assembly. This code is inlined into AVX functions, ours and a dependent's,
//! where a legacy SSE instruction would stall. Only the compiler knows which encoding the function
//! around it needs.

use super::Sse;
use super::arch::*;
use crate::hw::scalar::ScalarInstructions;
use crate::hw::soft::LacksFma;
use crate::hw::*;

impl LacksFma for Sse {}

impl ScalarInstructions for Scalar<f32, Sse> {
    barrier!(xmm_reg, "/* {} */");

    #[inline(always)]
    fn square_root(self) -> Self {
        let operand = Self::operand(self.0).0;
        // SAFETY: the target has SSE2.
        Self::operand(unsafe { _mm_cvtss_f32(_mm_sqrt_ss(_mm_set_ss(operand))) })
    }
}

impl ScalarInstructions for Scalar<f64, Sse> {
    barrier!(xmm_reg, "/* {} */");

    #[inline(always)]
    fn square_root(self) -> Self {
        let operand = Self::operand(self.0).0;
        // SAFETY: the target has SSE2.
        Self::operand(unsafe { _mm_cvtsd_f64(_mm_sqrt_sd(_mm_setzero_pd(), _mm_set_sd(operand))) })
    }
}

impl Widening for Scalar<f64, Sse> {
    /// A conversion waits for the old value of its destination. The first barrier makes a copy,
    /// which is then converted in place.
    #[inline(always)]
    fn widen(narrow: f32) -> Self {
        Self::operand(Scalar::<f32, Sse>::operand(narrow).0.into())
    }

    #[inline(always)]
    fn is_below(self, other: Self) -> bool {
        self.0 < other.0
    }

    #[inline(always)]
    fn word_barrier(mut word: u32) -> u32 {
        hide!(reg, "/* {:e} */", word);
        word
    }
}

impl Narrowing for Scalar<f64, Sse> {
    type Narrow = f32;

    #[inline(always)]
    fn narrow(self) -> f32 {
        Scalar::<f32, Sse>::operand(Self::operand(self.0).0 as f32).0
    }
}

register! {
    F64x2(__m128d) of f64, in Sse;

    barrier!(xmm_reg, "/* {} */");
    pairwise! {
        add => _mm_add_pd;
        sub => _mm_sub_pd;
        mul => _mm_mul_pd;
        div => _mm_div_pd;
        max => _mm_max_pd;
        min => _mm_min_pd;
        and => _mm_and_pd;
        or => _mm_or_pd;
        add_bits => _mm_add_epi64;
        sub_bits => _mm_sub_epi64;
    }
    intrinsics! {
        sqrt(self) => _mm_sqrt_pd[self];
        cmp_eq(self, other) -> Mask<Self> => _mm_cmpeq_pd[self, other];
        and_not(self, other) => _mm_andnot_pd[other, self];
        halve_bits(self) => _mm_srli_epi64::<1>[self];
        splat(value: f64) => _mm_set1_pd[value];
    }
    predicates!(all_equal(self, other) => _mm_movemask_pd[_mm_cmpneq_pd(self.0, other.0)] == 0;);
}

impl MulAdd for F64x2 {
    unfused!();
}

/// SSE2 has a maximum of 16-bit integers only.
impl Encodings for F64x2 {
    intrinsics! {
        xor(self, other) => _mm_xor_pd[self, other];
        larger_exponent(self, other) => _mm_add_epi16[_mm_subs_epu16(cast(self), cast(other)), other];
        at_least(self, floor) => _mm_max_epi16[self, floor.or(Self::from_bits(0x8000_8000_8000))];
    }
    predicates! {
        test_bits(self, other) => _mm_movemask_pd[Self::constant(0.0).sub_bits(self.and(other)).or(self.and(other))] != 0;
        any(mask: Mask<Self>) => _mm_movemask_pd[mask] != 0;
    }

    /// The sign of the difference tells, unless that has overflowed.
    #[cfg_attr(optimised, inline(always))]
    fn cmp_gt(self, other: Self) -> Mask<Self> {
        let difference = other.sub_bits(self);
        let sign = difference.xor(self.xor(other).and(difference.xor(other)));
        Mask::from_lanes(Self::constant(0.0).sub_bits(sign.shift_lanes(-63)))
    }
}

impl Simd for F64x2 {
    outlined!();
}

impl Summing for F64x2 {
    type Root = Scalar<f64, Sse>;
}
