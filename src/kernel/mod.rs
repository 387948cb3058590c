//! Floating-point arithmetic that either proves its result or declines, for any register.
//!
//! Each bracket takes h = √(x² + y²), corrects it as Borges does, and rounds two corrections that
//! lie on either side of the true one. Rounding is monotonic, so if both give the same number, the
//! true result rounds to it. The CPU's last rounding applies the caller's mode; no control register
//! is read. docs/error-bound.md has the proof, which docs/proof makes from this code.

pub mod corrected;
#[cfg(hypot_cpu = "cortex_m_single")]
pub mod cortex_m4;
pub mod float16;
#[cfg(any(test, all(hypot_x87, feature = "libm-names", target_arch = "x86_64")))]
pub mod long_root;
pub mod roots;
pub mod scaled;
pub mod split;
pub mod squares;
pub mod tie;
pub mod tiny;
pub mod widened;
pub mod window;

use crate::hw::Lanes;

/// A way to round both ends of an interval around √(x² + y²).
pub trait Bracket<V: Lanes> {
    /// Whether both operands may be zero.
    const ADMITS_ZEROS: bool = true;

    /// The ends come in either order. There are two to four operands, in the [`window`] or [`scaled`].
    fn ends_of<const K: usize>(operands: [V; K]) -> (V, V);

    #[cfg_attr(hypot_optimised, inline(always))]
    fn ends(x: V, y: V) -> (V, V) {
        Self::ends_of([x, y])
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    fn agree(one_end: V, other_end: V) -> bool {
        one_end.all_equal(other_end)
    }

    /// For ordered magnitudes that are too small to be [`scaled`]: the results, and the mask of those decided.
    #[cfg_attr(hypot_optimised, inline(always))]
    fn tiny_hypot(larger: V, _: V) -> (V, V) {
        (larger, V::constant(0.0))
    }
}
