//! The functions of one pair, under names that are this library's own.

use crate::dispatch::Dispatch;
use crate::overflow::Errno;
use crate::steps::Step;

#[inline(always)]
pub(super) fn with_errno<F: Dispatch>(x: F, y: F) -> F {
    F::Call::hypot::<Errno>(x, y)
}

exports! {
    /// hypot, under a name that no libm has, so that the call cannot miss this
    /// library. It may raise inexact for an exact result.
    hypot_2d f64, hypotf_2d f32:
    fn(x: F, y: F) -> F {
        with_errno(x, y)
    }

    /// sqrt(x*x + y*y), correctly rounded in the current rounding mode. Raises
    /// inexact only if the result is inexact. Sets errno to ERANGE on overflow.
    cr_hypot f64, cr_hypotf f32:
    fn(x: F, y: F) -> F {
        <F as Dispatch>::Call::strict_hypot::<Errno>(x, y)
    }
}
