//! The caller's floating-point environment: rounding mode in, exception flags out.

use super::OneLane;
use crate::exact::{Rounding, Status, Tininess};

/// The rounding mode and the exception flags of the FPU that a register belongs to.
pub trait Environment {
    const TININESS: Tininess;
    const HAS_FLAGS: bool = true;
    fn rounding() -> Rounding;
    fn raise(status: Status);
    /// Whether raising inexact now would change nothing that the caller can see.
    fn inexact_is_harmless() -> bool;

    /// Whether arithmetic takes a subnormal operand or result for zero.
    #[inline(always)]
    fn flushes() -> bool {
        false
    }

    /// Whether the conversions of binary16 know its infinities and NaNs.
    #[inline(always)]
    fn converts_binary16() -> bool {
        true
    }
}

/// An environment in which arithmetic can be hidden from the caller.
pub trait Saving: Environment {
    type Saved;

    /// Masks every trap. The rounding mode and flush-to-zero stay the caller's, since the sums are
    /// right in any, and changing them can take 55 ns on a Zen 5, where this and `restore` take 5.
    ///
    /// The compiler moves no load from memory ahead of this, and so no arithmetic on what is
    /// loaded.
    fn save() -> Self::Saved;

    /// Puts back the traps and the flags that `save` found. The compiler takes this to read and
    /// write `results`, so it finishes all the arithmetic that they depend on first.
    fn restore<T>(saved: Self::Saved, results: &mut T);
}

/// Raises flags by arithmetic, so that an enabled trap fires too.
#[inline(always)]
pub fn raise_by_squaring<V: OneLane<Float = f32>>(status: Status) {
    const SIGNALLING_NAN: f32 = f32::from_bits(f32::INFINITY.to_bits() + 1);
    let operand = V::operand(match status {
        Status::Exact => return,
        Status::Inexact => 1.0 + f32::EPSILON,
        Status::Underflow => f32::MIN_POSITIVE,
        Status::Overflow => f32::MAX,
        Status::Invalid => SIGNALLING_NAN,
    });
    operand.mul(operand);
}

/// Decodes the rounding mode from the low two bits of a control field. Zero means to nearest on
/// every CPU.
#[inline(always)]
pub fn decode(field: u32, [one, two, three]: [Rounding; 3]) -> Rounding {
    match field & 3 {
        0 => Rounding::Nearest,
        1 => one,
        2 => two,
        _ => three,
    }
}
