//! The correctly rounded functions of one pair.

use crate::dispatch::Dispatch;
use crate::overflow::FlagOnly;
use crate::steps::Step;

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
    <f64 as Dispatch>::Call::hypot::<FlagOnly>(x, y)
}

/// [`hypot()`] for `f32`.
#[inline]
#[must_use]
pub fn hypotf(x: f32, y: f32) -> f32 {
    <f32 as Dispatch>::Call::hypot::<FlagOnly>(x, y)
}

/// [`hypot()`], raising the CPU's inexact flag only if the result is inexact. The value is the
/// same.
#[inline]
#[must_use]
pub fn cr_hypot(x: f64, y: f64) -> f64 {
    <f64 as Dispatch>::Call::strict_hypot::<FlagOnly>(x, y)
}

/// [`cr_hypot`] for `f32`.
#[inline]
#[must_use]
pub fn cr_hypotf(x: f32, y: f32) -> f32 {
    <f32 as Dispatch>::Call::strict_hypot::<FlagOnly>(x, y)
}
