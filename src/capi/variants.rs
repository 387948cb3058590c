//! The paper's algorithms.

/// Borges's textbook method: a*sqrt(1 + (b/a)^2), as in Julia 1.1. Up to two ulps off.
#[unsafe(no_mangle)]
pub extern "C" fn hypot_textbook(x: f64, y: f64) -> f64 {
    crate::api::hypot_textbook(x, y)
}

/// hypot_textbook for float.
#[unsafe(no_mangle)]
pub extern "C" fn hypotf_textbook(x: f32, y: f32) -> f32 {
    crate::api::hypotf_textbook(x, y)
}

/// Borges's Naive (Unfused): sqrt(a*a + b*b). Up to one ulp off.
#[unsafe(no_mangle)]
pub extern "C" fn hypot_naive_unfused(x: f64, y: f64) -> f64 {
    crate::api::hypot_naive_unfused(x, y)
}

/// hypot_naive_unfused for float.
#[unsafe(no_mangle)]
pub extern "C" fn hypotf_naive_unfused(x: f32, y: f32) -> f32 {
    crate::api::hypotf_naive_unfused(x, y)
}

/// Borges's Naive (Fused): sqrt(fma(a, a, b*b)). Up to one ulp off.
#[unsafe(no_mangle)]
pub extern "C" fn hypot_naive_fused(x: f64, y: f64) -> f64 {
    crate::api::hypot_naive_fused(x, y)
}

/// hypot_naive_fused for float.
#[unsafe(no_mangle)]
pub extern "C" fn hypotf_naive_fused(x: f32, y: f32) -> f32 {
    crate::api::hypotf_naive_fused(x, y)
}

/// Borges's Corrected (Unfused). Up to one ulp off.
#[unsafe(no_mangle)]
pub extern "C" fn hypot_corrected_unfused(x: f64, y: f64) -> f64 {
    crate::api::hypot_corrected_unfused(x, y)
}

/// hypot_corrected_unfused for float.
#[unsafe(no_mangle)]
pub extern "C" fn hypotf_corrected_unfused(x: f32, y: f32) -> f32 {
    crate::api::hypotf_corrected_unfused(x, y)
}

/// Borges's Corrected (Fused). Seldom wrong, but not correctly rounded: up to one ulp off.
#[unsafe(no_mangle)]
pub extern "C" fn hypot_corrected_fused(x: f64, y: f64) -> f64 {
    crate::api::hypot_corrected_fused(x, y)
}

/// hypot_corrected_fused for float.
#[unsafe(no_mangle)]
pub extern "C" fn hypotf_corrected_fused(x: f32, y: f32) -> f32 {
    crate::api::hypotf_corrected_fused(x, y)
}
