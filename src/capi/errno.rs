//! `errno`, where there is one.

#[cfg(not(target_os = "linux"))]
pub use crate::env::FlagOnly as Errno;

#[cfg(target_os = "linux")]
pub struct Errno;

#[cfg(target_os = "linux")]
impl crate::env::OnOverflow for Errno {
    #[inline(always)]
    fn report() {
        // SAFETY: the C library returns a valid pointer to this thread's `errno`.
        unsafe { *libc::__errno_location() = libc::ERANGE };
    }
}
