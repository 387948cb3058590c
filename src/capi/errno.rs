//! `errno`, where there is one.

#[cfg(not(target_os = "linux"))]
pub use crate::scalar::FlagOnly as Errno;

#[cfg(target_os = "linux")]
pub struct Errno;

#[cfg(target_os = "linux")]
impl crate::scalar::OnOverflow for Errno {
    #[inline(always)]
    fn report() {
        const ERANGE: core::ffi::c_int = 34;
        #[cfg_attr(all(hypot_standalone, panic = "abort"), link(name = "c"))]
        unsafe extern "C" {
            fn __errno_location() -> *mut core::ffi::c_int;
        }
        // SAFETY: the C library returns a valid pointer to this thread's `errno`.
        unsafe { *__errno_location() = ERANGE };
    }
}
