//! The operands that need no scaling.
//!
//! They are zero or in the window. Nothing computed from them overflows or is subnormal, so no false
//! flag is raised and flush-to-zero changes nothing.

use crate::hw::{Bits, Magnitudes};
use crate::num::Format;

/// The exponents at which it starts and ends. A width that is a power of two lets one test serve all the
/// operands, and these are the widest that are safe. Binary64's lies low, since noise and tails are
/// commoner than huge numbers.
#[inline(always)]
pub const fn exponents<F: Format>() -> [i32; 2] {
    if F::EXPONENT_BITS > 8 {
        [-384, 128]
    } else {
        [-32, 32]
    }
}

/// The number of encodings in the window.
#[inline(always)]
pub fn size<F: Format>() -> F::Word {
    let [start, end] = exponents::<F>();
    F::exponent_field(end - start)
}

/// Whether every operand is in the window, or is zero if `zeros` allows, which costs a tenth more.
/// `size` is that of [`size`]; for one lane it may be zero, which admits nothing.
#[cfg_attr(hypot_optimised, inline(always))]
pub fn contains<V: Magnitudes, const K: usize>(
    operands: [V; K],
    zeros: bool,
    size: Bits<V>,
) -> bool {
    let start = V::power_of_two(exponents::<V::Float>()[0]);
    let mut distances = operands[0].distance_above(start, zeros);
    for operand in &operands[1..] {
        distances = distances.or(operand.distance_above(start, zeros));
    }
    distances.all_below(size, zeros)
}
