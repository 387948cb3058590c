//! The paper's algorithms, as the Rust API has them.

use crate::dispatch::Dispatch;
use crate::paper::{CorrectedFused, CorrectedUnfused, NaiveFused, NaiveUnfused, Runner, Textbook};

macro_rules! variants {
    ($($(#[$summary:meta])* $double:ident, $single:ident = $variant:ty;)*) => {$(
        $(#[$summary])*
        ///
        /// Gives the bits of Borges's paper. Infinities and NaNs are as for
        /// [`hypot`](crate::hypot()).
        #[inline]
        #[must_use]
        pub fn $double(x: f64, y: f64) -> f64 {
            <f64 as Dispatch>::Paper::variant::<$variant>(x, y)
        }

        #[doc = concat!("[`", stringify!($double), "`] for `f32`.")]
        #[inline]
        #[must_use]
        pub fn $single(x: f32, y: f32) -> f32 {
            <f32 as Dispatch>::Paper::variant::<$variant>(x, y)
        }
    )*};
}

variants! {
    /// a·√(1 + (b/a)²), as in Julia 1.1. Up to two ulps off.
    hypot_textbook, hypotf_textbook = Textbook;
    /// Naive (Unfused): √(a² + b²). Up to one ulp off.
    hypot_naive_unfused, hypotf_naive_unfused = NaiveUnfused;
    /// Naive (Fused): √fma(a, a, b²). Up to one ulp off.
    hypot_naive_fused, hypotf_naive_fused = NaiveFused;
    /// Corrected (Unfused). Up to one ulp off.
    hypot_corrected_unfused, hypotf_corrected_unfused = CorrectedUnfused;
    /// Corrected (Fused). Seldom wrong, but not correctly rounded: up to one ulp off.
    hypot_corrected_fused, hypotf_corrected_fused = CorrectedFused;
}
