//! The scalar instructions that need SSE2 alone.
//!
//! None is written in assembly. This code is inlined into AVX functions, ours and a dependent's,
//! where a legacy SSE instruction would stall. Only the compiler knows which encoding the function
//! around it needs.

use super::Sse;
use super::arch::*;
use crate::hw::scalar::ScalarInstructions;
use crate::hw::soft::LacksFma;
use crate::hw::{Lanes, Narrowing, OneLane, Scalar, Widening};

impl LacksFma for Sse {}

impl ScalarInstructions for Scalar<f32, Sse> {
    barrier!(xmm_reg, "/* {} */");

    #[inline(always)]
    fn square_root(self) -> Self {
        let operand = Self::load(self.0).0;
        // SAFETY: the target has SSE2.
        Self::load(unsafe { _mm_cvtss_f32(_mm_sqrt_ss(_mm_set_ss(operand))) })
    }
}

impl ScalarInstructions for Scalar<f64, Sse> {
    barrier!(xmm_reg, "/* {} */");

    #[inline(always)]
    fn square_root(self) -> Self {
        let operand = Self::load(self.0).0;
        // SAFETY: the target has SSE2.
        Self::load(unsafe { _mm_cvtsd_f64(_mm_sqrt_sd(_mm_setzero_pd(), _mm_set_sd(operand))) })
    }
}

impl Widening for Scalar<f64, Sse> {
    /// A conversion waits for the old value of its destination. The first barrier makes a copy,
    /// which is then converted in place.
    #[inline(always)]
    fn widen(narrow: f32) -> Self {
        Self::load(Scalar::<f32, Sse>::load(narrow).0.into())
    }

    #[inline(always)]
    fn plus_square(self, a: Self) -> Self {
        self.add(a.mul(a))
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
        Scalar::<f32, Sse>::load(Self::load(self.0).0 as f32).0
    }
}
