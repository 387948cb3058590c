//! The operands that need no scaling.
//!
//! They are zero or in [2^-w, 2^w). Nothing computed from them overflows or is subnormal, so no false
//! flag is raised and flush-to-zero changes nothing.

use crate::hw::{Bits, Magnitudes};
use crate::num::Format;

/// That w. Binary64 could go further than 128, but data beyond that tends to range so widely that
/// the branch would mispredict. A power of two lets one test serve both operands.
#[inline(always)]
pub const fn reach<F: Format>() -> i32 {
    if F::EXPONENT_BITS > 8 { 128 } else { 32 }
}

/// The number of encodings in the window.
#[inline(always)]
pub fn size<F: Format>() -> F::Word {
    F::exponent_field(2 * reach::<F>())
}

/// Whether every operand is in the window, or is zero if `zeros` allows, which costs a tenth more.
/// `size` is that of [`size`]; for one lane it may be zero, which admits nothing.
#[cfg_attr(hypot_optimised, inline(always))]
pub fn contains<V: Magnitudes>(x: V, y: V, zeros: bool, size: Bits<V>) -> bool {
    let start = V::power_of_two(-reach::<V::Float>());
    x.distance_above(start, zeros)
        .or(y.distance_above(start, zeros))
        .all_below(size, zeros)
}
