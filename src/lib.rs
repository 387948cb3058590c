//! Fast, correctly rounded `hypot`, norms and unit vectors. Each result is the true one, rounded
//! once. So it has the same bits on every CPU, and nothing overflows on the way.
//!
//! ```
//! assert_eq!(hypot::hypot(3e300, 4e300), 5e300);
//! assert_eq!(hypot::norm(&[1.0_f32, 2.0, 2.0, 4.0]), 5.0);
//! assert_eq!(hypot::normalized([3e-320, 4e-320]), [0.6, 0.8]);
//!
//! let mut embeddings = vec![0.25_f32; 10 * 64];
//! hypot::normalize_rows(&mut embeddings, 64, None)?;
//! assert_eq!(embeddings[0], 0.125);
//!
//! let mut sum = hypot::HypotSum::new();
//! for batch in [[3.0, 4.0], [12.0, 0.0]] {
//!     sum.add_slice(&batch);
//! }
//! assert_eq!(sum.root::<f64>(), 13.0);
//! # Ok::<(), hypot::ShapeError>(())
//! ```
//!
//! | For | Call |
//! |---|---|
//! | a pair | [`hypot()`], [`hypotf`]; [`cr_hypot`] for an exact inexact flag |
//! | many pairs, or complex numbers | [`hypot_array`], [`hypot_strided`], [`cabs_array`] |
//! | the norm of a vector, or of four operands | [`norm()`] |
//! | the norms of a matrix's rows or columns | [`hypot_nd_array`], [`hypot_nd_array_strided`] |
//! | a norm in pieces, or in a wider format | [`HypotSum`] |
//! | a unit vector | [`normalize`], [`normalized`], [`normalize_into`] |
//! | many unit vectors | [`normalize_rows`], [`normalize_rows_into`] |
//! | a plane rotation | [`givens`] |
//!
//! [`norm()`] and the unit vectors take any [`Number`], the 16-bit formats included. The functions
//! that have C's names also have a twin for `f32`, and are methods of [`Hypot`] for generic code.
//!
//! The crate is `no_std`, never allocates or panics, and exports no C symbol unless the `capi` or
//! `libm-names` feature asks for them. Rust links a crate only if the program names it, so a
//! program that wants just those symbols must say `use hypot as _;`.
//!
//! Rust assumes the default floating-point environment, so these functions promise rounding to
//! nearest. The C library, which is tested as built, also follows the other modes.

#![cfg_attr(not(test), no_std)]
#![cfg_attr(
    not(cpu = "x86"),
    allow(dead_code, reason = "each CPU takes what suits it, and x86 nearly all")
)]

// The layers. Each names only those above it in this list. docs/how-it-works.md defines their
// words.

mod num;

mod exact;

mod hw;

mod kernel;

mod overflow;

mod steps;

mod paper;

mod dispatch;

#[allow(missing_docs, reason = "only the hidden module `raw` exports it")]
mod view;

mod map;

mod reduce;

mod norm;

mod normalize;

mod api;

#[cfg(any(feature = "capi", standalone))]
mod capi;

#[cfg(test)]
mod proof;

pub use api::*;
