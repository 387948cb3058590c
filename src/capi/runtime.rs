//! What Rust demands of a library that stands alone.

// A debug build unwinds, which needs the standard library.
#[cfg(panic = "unwind")]
extern crate std;

/// Nothing reaches it: the archive test finds no trace of it.
#[cfg(panic = "abort")]
#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    loop {
        core::hint::spin_loop();
    }
}
