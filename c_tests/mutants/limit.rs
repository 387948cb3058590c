/// Appended to the mutants' copy of cpuid.rs, where it stands in for a `hypot_limit`.
fn limit() -> Level {
    use core::ffi::{CStr, c_char};
    unsafe extern "C" {
        fn getenv(name: *const c_char) -> *const c_char;
    }
    // SAFETY: `getenv` gives a string or null, and no test sets a variable.
    let value = unsafe {
        let value = getenv(c"HYPOT_LIMIT".as_ptr());
        (!value.is_null()).then(|| CStr::from_ptr(value).to_bytes())
    };
    match value {
        Some(b"baseline") => Level::Baseline,
        Some(b"avx2") => Level::Avx2AndFma,
        _ => HIGHEST,
    }
}
