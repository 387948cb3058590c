//! Floating-point arithmetic on any register, which either proves its result or leaves it *undecided*. No kernel
//! touches memory.
//!
//! A [`Bracket`] takes h = √(x² + y²), and applies Borges's correction twice: once a little too small and once a little
//! too large. Those two *ends* enclose the true result. Rounding is monotonic, so if both ends round to the same number,
//! the true result does too. The last operation rounds in the caller's mode, so no control register is read.
//!
//! docs/error-bound.md explains the proof, which `proof` makes from this code.

pub mod cascade;
pub mod corrected;
#[cfg(hypot_cpu = "cortex_m_single")]
pub mod cortex_m4;
pub mod float16;
pub mod lanewise;
#[cfg(any(test, all(hypot_x87, feature = "libm-names", target_arch = "x86_64")))]
pub mod long_root;
pub mod passes;
pub mod roots;
pub mod scaled;
pub mod split;
pub mod squares;
pub mod tie;
pub mod tiers;
pub mod tiny;
pub mod widened;
pub mod window;

use crate::hw::{Lanes, Mask};

/// A method of computing both ends of an interval around the norm, each rounded in the caller's mode.
pub trait Bracket<V: Lanes> {
    /// Whether the operands may all be zero.
    const ADMITS_ZEROS: bool = true;

    /// Whether the work of [`ends_of`](Self::ends_of) is shared between [`start`](Self::start) and
    /// [`finish`](Self::finish), so that a loop gains by starting the next operands before it finishes these.
    const IS_PIPELINED: bool = false;

    /// Returns the ends, in either order, for two to four operands. Each must be zero or in the [`window`], and
    /// unless `ADMITS_ZEROS` they must not all be zero.
    fn ends_of<const K: usize>(operands: [V; K]) -> (V, V);

    #[cfg_attr(hypot_optimised, inline(always))]
    fn ends(x: V, y: V) -> (V, V) {
        Self::ends_of([x, y])
    }

    /// The first stage of [`ends_of`](Self::ends_of). It hands three registers to the second, whose meaning is the
    /// bracket's own. By default it does all the work, and they are the two ends and a spare.
    #[cfg_attr(hypot_optimised, inline(always))]
    fn start<const K: usize>(operands: [V; K]) -> [V; 3] {
        let (one_end, other_end) = Self::ends_of(operands);
        [one_end, other_end, other_end]
    }

    /// The second stage, which takes what the first has returned. Each of its operations must depend on the first register.
    #[cfg_attr(hypot_optimised, inline(always))]
    fn finish([one_end, other_end, _]: [V; 3]) -> (V, V) {
        (one_end, other_end)
    }

    /// Whether every lane is decided.
    #[cfg_attr(hypot_optimised, inline(always))]
    fn agree(one_end: V, other_end: V) -> bool {
        one_end.all_equal(other_end)
    }

    /// Takes ordered magnitudes that are too small to be [`scaled`], and returns the results and the lanes that are
    /// decided. Only a bracket with FMA decides any.
    #[cfg_attr(hypot_optimised, inline(always))]
    fn tiny_hypot(larger: V, _: V) -> (V, Mask<V>) {
        (larger, Mask::none())
    }

    /// Takes ordered magnitudes that have been [`scaled`], and the lower of their ends. Returns the results of the lanes
    /// that are ties, and those lanes. Only a bracket with FMA finds any.
    #[cfg_attr(hypot_optimised, inline(always))]
    fn ties(_: V, _: V, end: V) -> (V, Mask<V>) {
        (end, Mask::none())
    }
}
