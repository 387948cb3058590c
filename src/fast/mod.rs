//! The fast paths: floating-point arithmetic that either proves its result or declines.
//!
//! Each takes h = √(x² + y²), corrects it as Borges does, and rounds two corrections that lie on
//! either side of the true one. Rounding is monotonic, so if both give the same number, the true
//! result rounds to it. The CPU's last rounding applies the caller's mode; no control register is
//! read. docs/error-bound.md has the proof.

pub mod fused;
pub mod lanes;
pub mod plain;
#[cfg(test)]
mod proof;
pub mod scalar;
pub mod scaled;
mod subnormal;
#[cfg(test)]
mod tests;
pub mod unfused;
pub mod vector;
pub mod widened;

use crate::format::Format;

/// A way to round both ends of an interval around √(x² + y²).
pub trait Bracket<V> {
    /// The ends come in either order. The operands are in the window, or [`scaled::Scaled`].
    fn ends(x: V, y: V) -> (V, V);
}

/// Operands that are zero or in [2^-w, 2^w) need no scaling: nothing computed from them overflows
/// or is subnormal, so no false flag is raised and flush-to-zero changes nothing.
///
/// Binary64 could go further than 128, but data beyond that tends to range so widely that the
/// branch would mispredict. A power of two lets vectors test the window with one mask.
#[inline(always)]
pub const fn window<F: Format>() -> i32 {
    if F::EXPONENT_BITS > 8 { 128 } else { 32 }
}

/// The encoding of the window's least number.
#[inline(always)]
pub fn window_start<F: Format>() -> F::Word {
    F::power_of_two(-window::<F>())
}

/// An encoding less [`window_start`] has one of these bits just if it is outside the window.
#[inline(always)]
pub fn beyond_window<F: Format>() -> F::Word {
    F::sign_bit() - F::exponent_field(2 * window::<F>())
}
