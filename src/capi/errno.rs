//! `errno`, where there is one.

cfg_select! {
    any(target_os = "linux", target_os = "freebsd", target_os = "macos", windows) => {
        // A library that stands alone has no standard library to name the C library for it.
        #[cfg_attr(all(hypot_standalone, panic = "abort", unix), link(name = "c"))]
        #[cfg_attr(all(hypot_standalone, target_env = "msvc", target_feature = "crt-static"), link(name = "libcmt"))]
        #[cfg_attr(all(hypot_standalone, target_env = "msvc", not(target_feature = "crt-static")), link(name = "msvcrt"))]
        unsafe extern "C" {
            #[cfg_attr(target_os = "linux", link_name = "__errno_location")]
            #[cfg_attr(any(target_os = "freebsd", target_os = "macos"), link_name = "__error")]
            #[cfg_attr(windows, link_name = "_errno")]
            fn errno_location() -> *mut core::ffi::c_int;
        }

        pub struct Errno;

        impl crate::steps::OnOverflow for Errno {
            #[inline(always)]
            fn report() {
                const ERANGE: core::ffi::c_int = 34;
                // SAFETY: the C library returns a valid pointer to this thread's `errno`.
                unsafe { *errno_location() = ERANGE };
            }
        }
    }
    _ => {
        pub use crate::steps::FlagOnly as Errno;
    }
}
