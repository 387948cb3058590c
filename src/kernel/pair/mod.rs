//! The norm of a pair, or of a point.
//!
//! A [`Bracket`] takes h = √(x² + y²), and applies Borges's correction twice: once a little too
//! small and once a little too large. Those two *ends* enclose the true result. Rounding is
//! monotonic, so if both ends round to the same number, the true result does too. The last
//! operation rounds in the caller's mode, so no control register is read.

/// Defines the stages of a [`Bracket`] that is not pipelined: the first does all the work.
macro_rules! one_stage {
    ($register:ty) => {
        type Halfway = ($register, $register);

        #[cfg_attr(optimised, inline(always))]
        fn first_stage<const K: usize>(operands: [$register; K]) -> Self::Halfway {
            Self::ends_of(operands)
        }

        #[cfg_attr(optimised, inline(always))]
        fn second_stage(ends: Self::Halfway) -> ($register, $register) {
            ends
        }
    };
}
#[cfg(test)]
pub(crate) use one_stage;

pub mod corrected;
pub mod float16;
pub mod roots;
pub mod scaled;
pub mod split;
pub mod tie;
pub mod tiers;
pub mod tiny;
pub mod widened;
pub mod window;

use crate::hw::{Lanes, Mask};

/// A method of computing both ends of an interval around the norm, each rounded in the caller's
/// mode.
pub trait Bracket<V: Lanes> {
    /// Whether the operands may all be zero.
    const ADMITS_ZEROS: bool = true;

    /// What the first stage hands to the second.
    type Halfway: Copy;
    /// Whether both stages do work, so that a loop gains by starting the next operands between
    /// them.
    const IS_PIPELINED: bool = false;

    /// Returns the ends, in either order, for two to four operands. Each must be zero or in the
    /// [`window`], and unless `ADMITS_ZEROS` they must not all be zero.
    fn ends_of<const K: usize>(operands: [V; K]) -> (V, V);

    #[cfg_attr(optimised, inline(always))]
    fn ends(x: V, y: V) -> (V, V) {
        Self::ends_of([x, y])
    }

    /// The two stages together are [`ends_of`](Self::ends_of).
    fn first_stage<const K: usize>(operands: [V; K]) -> Self::Halfway;
    fn second_stage(halfway: Self::Halfway) -> (V, V);

    /// Whether every lane is decided.
    #[cfg_attr(optimised, inline(always))]
    fn agree(one_end: V, other_end: V) -> bool {
        one_end.all_equal(other_end)
    }

    /// Takes ordered magnitudes that are too small to be [`scaled`], and returns the results and
    /// the lanes that are decided. Only a bracket with FMA decides any.
    #[cfg_attr(optimised, inline(always))]
    fn tiny_hypot(larger: V, _: V) -> (V, Mask<V>) {
        (larger, Mask::none())
    }

    /// Takes ordered magnitudes that have been [`scaled`], and the lower of their ends. Returns the
    /// results of the lanes that are ties, and those lanes. Only a bracket with FMA finds any.
    #[cfg_attr(optimised, inline(always))]
    fn ties(_: V, _: V, end: V) -> (V, Mask<V>) {
        (end, Mask::none())
    }
}
