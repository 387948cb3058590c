//! A fast, correctly rounded `hypot`: √(x² + y²) rounded once, so the same bits on every CPU.
//!
//! ```
//! assert_eq!(hypot::hypot(3e300, 4e300), 5e300);
//! assert_eq!(hypot::hypotf(66447676.0, 10747905.0), 67311304.0);
//! ```
//!
//! The crate is `no_std`, never allocates or panics, and exports no C symbol unless the `capi` or
//! `libm-names` feature asks for them. Rust links a crate only if the program names it, so a program
//! that wants just those symbols must say `use hypot as _;`.
//!
//! Rust assumes the default floating-point environment, so these functions promise rounding to
//! nearest. The C library, which is tested as built, also follows the other modes.

#![cfg_attr(not(test), no_std)]

// The layers. Each names only those above it in this list. docs/how-it-works.md defines their words.
//
// Unoptimised code keeps a stack slot for every value of every function that it inlines, so SIMD code
// forces inlining only if `hypot_optimised` is set.
//
// With `hypot_on_demand`, the functions of slices are `#[inline]`, so a job is compiled only in a
// crate that calls it. build.rs leaves that out of a debug build that optimises this crate, since
// the caller's unoptimised crate would then compile the jobs.

mod num;

mod exact;

mod hw;

#[cfg_attr(
    not(hypot_cpu = "x86"),
    allow(dead_code, reason = "a CPU takes the kernels that suit it")
)]
mod kernel;

mod steps;

mod paper;

#[cfg_attr(
    not(hypot_cpu = "x86"),
    allow(dead_code, reason = "not every CPU has SIMD")
)]
mod dispatch;

#[allow(missing_docs, reason = "only the hidden module `raw` exports it")]
mod view;

mod map;

mod reduce;

mod norm;

mod api;

#[cfg(any(feature = "capi", hypot_standalone))]
mod capi;

#[cfg(test)]
mod proof;

pub use api::*;
