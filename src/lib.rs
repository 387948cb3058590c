//! A fast, correctly rounded `hypot`: √(x² + y²) rounded once, so the same bits on every CPU.
//!
//! ```
//! assert_eq!(hypot::hypot(3e300, 4e300), 5e300);
//! assert_eq!(hypot::hypotf(66447676.0, 10747905.0), 67311304.0);
//! ```
//!
//! The crate is `no_std`, never allocates or panics, and exports no C symbol unless the `capi` or
//! `libm-names` feature asks for them.

#![cfg_attr(not(test), no_std)]

mod arch;
#[cfg(feature = "capi")]
mod capi;
mod env;
mod exact;
mod fast;
mod format;
mod word;

use arch::Native;
use env::FlagOnly;

/// √(x² + y²), correctly rounded, without overflow or underflow on the way.
///
/// An infinite operand gives +∞, even beside a quiet NaN. Any other NaN operand gives a NaN.
///
/// ```
/// assert_eq!(hypot::hypot(8813411088201631.0, 3697711914319569.0), 9557682167290162.0);
/// assert_eq!(hypot::hypot(f64::NAN, f64::NEG_INFINITY), f64::INFINITY);
/// ```
#[inline]
#[must_use]
pub fn hypot(x: f64, y: f64) -> f64 {
    f64::correct_hypot::<FlagOnly>(x, y)
}

/// [`hypot()`] for `f32`.
#[inline]
#[must_use]
pub fn hypotf(x: f32, y: f32) -> f32 {
    f32::correct_hypot::<FlagOnly>(x, y)
}

/// [`hypot()`], raising the CPU's inexact flag only if the result is inexact. The value is the same.
#[inline]
#[must_use]
pub fn cr_hypot(x: f64, y: f64) -> f64 {
    f64::strict_hypot::<FlagOnly>(x, y)
}

/// [`cr_hypot`] for `f32`.
#[inline]
#[must_use]
pub fn cr_hypotf(x: f32, y: f32) -> f32 {
    f32::strict_hypot::<FlagOnly>(x, y)
}

#[cfg(all(test, feature = "header"))]
#[test]
fn the_committed_header_is_current() {
    let generated = include_str!(env!("HYPOT_HEADER"));
    assert!(
        generated == include_str!("../include/hypot.h"),
        "include/hypot.h is stale: run `make header`"
    );
}
