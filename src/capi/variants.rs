//! The paper's algorithms.

use crate::dispatch::Dispatch;
use crate::paper::*;

exports! {
    /// Borges's textbook method: a*sqrt(1 + (b/a)^2), as in Julia 1.1. Up to two ulps off.
    hypot_textbook f64, hypotf_textbook f32:
    fn(x: F, y: F) -> F {
        <F as Dispatch>::Paper::variant::<Textbook>(x, y)
    }

    /// Borges's Naive (Unfused): sqrt(a*a + b*b). Up to one ulp off.
    hypot_naive_unfused f64, hypotf_naive_unfused f32:
    fn(x: F, y: F) -> F {
        <F as Dispatch>::Paper::variant::<NaiveUnfused>(x, y)
    }

    /// Borges's Naive (Fused): sqrt(fma(a, a, b*b)). Up to one ulp off.
    hypot_naive_fused f64, hypotf_naive_fused f32:
    fn(x: F, y: F) -> F {
        <F as Dispatch>::Paper::variant::<NaiveFused>(x, y)
    }

    /// Borges's Corrected (Unfused). Up to one ulp off.
    hypot_corrected_unfused f64, hypotf_corrected_unfused f32:
    fn(x: F, y: F) -> F {
        <F as Dispatch>::Paper::variant::<CorrectedUnfused>(x, y)
    }

    /// Borges's Corrected (Fused). Seldom wrong, but not correctly rounded: up to one ulp off.
    hypot_corrected_fused f64, hypotf_corrected_fused f32:
    fn(x: F, y: F) -> F {
        <F as Dispatch>::Paper::variant::<CorrectedFused>(x, y)
    }
}
