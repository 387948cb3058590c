//! What an entry point does on overflow besides raising the flag: a C function may set `errno`.

/// The choice as a type, for code that is compiled for each entry point.
pub trait OnOverflow {
    const REPORT: Report;
}

/// The choice as a value, so that all entry points share one copy of a job. A function pointer
/// would not do: its target has no landing pad, and AArch64's branch protection would stop the
/// call.
#[derive(Clone, Copy)]
pub struct Report {
    sets_errno: bool,
}

impl Report {
    /// Reports an overflow.
    #[inline(always)]
    pub fn overflow(self) {
        if self.sets_errno {
            set_errno();
        }
    }
}

/// Leaves `errno` alone.
pub struct FlagOnly;

impl OnOverflow for FlagOnly {
    const REPORT: Report = Report { sets_errno: false };
}

cfg_select! {
    all(
        any(feature = "capi", standalone),
        any(target_os = "linux", target_os = "freebsd", target_os = "macos", windows),
    ) => {
        // A library that stands alone has no standard library to name the C library for it.
        #[cfg_attr(all(standalone, panic = "abort", unix), link(name = "c"))]
        #[cfg_attr(all(standalone, target_env = "msvc", target_feature = "crt-static"), link(name = "libcmt"))]
        #[cfg_attr(all(standalone, target_env = "msvc", not(target_feature = "crt-static")), link(name = "msvcrt"))]
        unsafe extern "C" {
            #[cfg_attr(target_os = "linux", link_name = "__errno_location")]
            #[cfg_attr(any(target_os = "freebsd", target_os = "macos"), link_name = "__error")]
            #[cfg_attr(windows, link_name = "_errno")]
            fn errno_location() -> *mut core::ffi::c_int;
        }

        /// Sets `errno` to `ERANGE`.
        pub struct Errno;

        impl OnOverflow for Errno {
            const REPORT: Report = Report { sets_errno: true };
        }

        #[inline(always)]
        fn set_errno() {
            const ERANGE: core::ffi::c_int = 34;
            // SAFETY: the C library returns a valid pointer to this thread's `errno`.
            unsafe { *errno_location() = ERANGE };
        }
    }
    _ => {
        #[cfg(any(feature = "capi", standalone))]
        pub use FlagOnly as Errno;

        #[inline(always)]
        fn set_errno() {}
    }
}
