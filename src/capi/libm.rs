//! The names that the C library owns.

use super::pair::with_errno;

/// As cr_hypot, but faster: it may raise inexact for an exact result.
#[unsafe(no_mangle)]
pub extern "C" fn hypot(x: f64, y: f64) -> f64 {
    with_errno(x, y)
}

/// hypot for float.
#[unsafe(no_mangle)]
pub extern "C" fn hypotf(x: f32, y: f32) -> f32 {
    with_errno(x, y)
}
