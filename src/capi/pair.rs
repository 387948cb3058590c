//! The functions of one pair, under names that are this library's own.

use crate::dispatch::Dispatch;
use crate::overflow::Errno;
use crate::steps::Step;

#[inline(always)]
pub(super) fn with_errno<F: Dispatch>(x: F, y: F) -> F {
    F::Call::hypot::<Errno>(x, y)
}

/// hypot, under a name that no libm has, so that the call cannot miss this
/// library. It may raise inexact for an exact result.
#[unsafe(no_mangle)]
pub extern "C" fn hypot_2d(x: f64, y: f64) -> f64 {
    with_errno(x, y)
}

/// hypot_2d for float.
#[unsafe(no_mangle)]
pub extern "C" fn hypotf_2d(x: f32, y: f32) -> f32 {
    with_errno(x, y)
}

/// sqrt(x*x + y*y), correctly rounded in the current rounding mode. Raises
/// inexact only if the result is inexact. Sets errno to ERANGE on overflow.
#[unsafe(no_mangle)]
pub extern "C" fn cr_hypot(x: f64, y: f64) -> f64 {
    <f64 as Dispatch>::Call::strict_hypot::<Errno>(x, y)
}

/// cr_hypot for float.
#[unsafe(no_mangle)]
pub extern "C" fn cr_hypotf(x: f32, y: f32) -> f32 {
    <f32 as Dispatch>::Call::strict_hypot::<Errno>(x, y)
}
