//! A fast, correctly rounded `hypot`: √(x² + y²) rounded once, so the same bits on every CPU.
//!
//! ```
//! assert_eq!(hypot::hypot(3e300, 4e300), 5e300);
//! assert_eq!(hypot::hypotf(66447676.0, 10747905.0), 67311304.0);
//! ```
//!
//! The crate is `no_std`, never allocates or panics, and exports no C symbol unless the `capi` or
//! `libm-names` feature asks for them.
//!
//! Rust assumes the default floating-point environment, so these functions promise rounding to
//! nearest. The C library, which is tested as built, also follows the other modes.

#![cfg_attr(not(test), no_std)]
#![cfg_attr(
    not(all(target_arch = "x86_64", target_feature = "sse2")),
    allow(dead_code, reason = "each CPU takes only the paths that suit it")
)]

mod api;
mod arch;
mod array;
#[cfg(feature = "capi")]
mod capi;
mod env;
mod exact;
mod fast;
mod format;
mod paper;
mod word;

pub use api::*;

#[cfg(all(test, feature = "header"))]
#[test]
fn the_committed_header_is_current() {
    let generated = include_str!(env!("HYPOT_HEADER"));
    assert!(
        generated == include_str!("../include/hypot.h"),
        "include/hypot.h is stale: run `make header`"
    );
}
