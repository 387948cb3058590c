//! The scalar instructions that need SSE2 alone.

use super::Sse;
use crate::hw::scalar::ScalarInstructions;
use crate::hw::soft::LacksFma;
use crate::hw::{Lanes, Scalar, Widening};

impl LacksFma for Sse {}

impl ScalarInstructions for Scalar<f32, Sse> {
    barrier!(xmm_reg, "/* {} */");
    assembly_in_place!(xmm_reg: square_root(self) => "sqrtss {0}, {0}";);
}

impl ScalarInstructions for Scalar<f64, Sse> {
    barrier!(xmm_reg, "/* {} */");
    assembly_in_place!(xmm_reg: square_root(self) => "sqrtsd {0}, {0}";);
}

/// With these, `hypotf` fits one cache line, which saves a tenth of the call.
impl Widening for Scalar<f64, Sse> {
    type Narrow = f32;

    /// A conversion waits for its destination register, so this converts a copy in place.
    #[inline(always)]
    fn widen(narrow: f32) -> Self {
        let wide: f64;
        instructions!("movaps {0}, {1}", "cvtss2sd {0}, {0}", lateout(xmm_reg) wide, in(xmm_reg) narrow);
        Self::splat(wide)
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
    fn narrow(self, mut spent: f32) -> f32 {
        instructions!("cvtsd2ss {}, {}", inout(xmm_reg) spent, in(xmm_reg) self.0);
        spent
    }

    #[inline(always)]
    fn as_written(mut word: u32) -> u32 {
        hide!(reg, "/* {:e} */", word);
        word
    }
}
