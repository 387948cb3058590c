//! Another Rust archive, with the standard library and its own panic machinery.
#![crate_type = "staticlib"]

#[unsafe(no_mangle)]
pub extern "C" fn other_crate_catches_a_panic() -> i32 {
    std::panic::set_hook(Box::new(|_| {}));
    std::panic::catch_unwind(|| panic!()).is_err().into()
}
