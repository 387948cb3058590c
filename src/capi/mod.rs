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

/// `no_std` demands a handler. Nothing reaches it: the archive test finds no trace of it.
#[cfg(hypot_standalone)]
#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    loop {
        core::hint::spin_loop();
    }
}
