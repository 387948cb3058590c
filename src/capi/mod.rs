//! The C symbols. cbindgen turns these declarations and their comments into include/hypot.h.

mod arrays;
mod errno;
/// cbindgen:ignore
#[cfg(feature = "libm-names")]
mod family;
#[cfg(feature = "libm-names")]
mod libm;
mod variants;

use crate::arch::Native;
use errno::Errno;

/// hypot, under a name that no libm has, so that the call cannot miss this
/// library. It may raise inexact for an exact result.
#[unsafe(no_mangle)]
pub extern "C" fn hypot_2d(x: f64, y: f64) -> f64 {
    f64::correct_hypot::<Errno>(x, y)
}

/// hypot_2d for float.
#[unsafe(no_mangle)]
pub extern "C" fn hypotf_2d(x: f32, y: f32) -> f32 {
    f32::correct_hypot::<Errno>(x, y)
}

/// sqrt(x*x + y*y), correctly rounded in the current rounding mode. Raises
/// inexact only if the result is inexact. Sets errno to ERANGE on overflow.
#[unsafe(no_mangle)]
pub extern "C" fn cr_hypot(x: f64, y: f64) -> f64 {
    f64::strict_hypot::<Errno>(x, y)
}

/// cr_hypot for float.
#[unsafe(no_mangle)]
pub extern "C" fn cr_hypotf(x: f32, y: f32) -> f32 {
    f32::strict_hypot::<Errno>(x, y)
}

// A debug build of the C libraries unwinds, which needs the standard library.
#[cfg(all(hypot_standalone, panic = "unwind"))]
extern crate std;

/// `no_std` demands a handler. Nothing reaches it: the archive test finds no trace of it.
#[cfg(all(hypot_standalone, panic = "abort"))]
#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    loop {
        core::hint::spin_loop();
    }
}
