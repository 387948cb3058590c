//! What Rust demands of a library that stands alone.

// A debug build unwinds, which needs the standard library.
#[cfg(panic = "unwind")]
extern crate std;

/// No code can panic, so the linker drops this. A test checks that the archive holds no trace of
/// it.
#[cfg(panic = "abort")]
#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    loop {
        core::hint::spin_loop();
    }
}

// Only `hypotf16` takes a half-precision number, and C has its type only in IEEE's format. So
// firmware may use either.
#[cfg(target_arch = "arm")]
core::arch::global_asm!(".eabi_attribute Tag_ABI_FP_16bit_format, 0");
