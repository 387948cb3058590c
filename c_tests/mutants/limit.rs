/// Appended to the mutants' copy of cpuid.rs, in place of `cfg!(hypot_limit = ..)`.
fn has_limit(limit: &core::ffi::CStr) -> bool {
    use core::ffi::{CStr, c_char};
    unsafe extern "C" {
        fn getenv(name: *const c_char) -> *const c_char;
    }
    // SAFETY: `getenv` gives a string or null, and no test sets a variable.
    unsafe {
        let value = getenv(c"HYPOT_LIMIT".as_ptr());
        !value.is_null() && CStr::from_ptr(value) == limit
    }
}
