//! The *window*: the range of magnitudes that need no scaling.
//!
//! If every operand is zero or in the window, nothing that a bracket computes overflows or is
//! subnormal. So no false flag is raised, and flush-to-zero changes nothing.

use crate::hw::{Bits, Encodings};
use crate::num::{Format, Primitive};

/// The exponents at which the window starts and ends. Its width is a power of two, so that one test
/// serves all the operands, and these are the widest that are safe. Binary64's lies mostly below 1,
/// since tiny numbers are commoner than huge ones.
#[inline(always)]
pub const fn exponents<F: Format>() -> [i32; 2] {
    if F::EXPONENT_BITS > 8 { [-384, 128] } else { [-32, 32] }
}

/// The number of encodings in the window.
#[inline(always)]
pub fn size<F: Format>() -> F::Word {
    let [start, end] = exponents::<F>();
    F::exponent_field(end - start)
}

/// Whether every operand is in the window. With `admits_zeros` it may also be zero, which makes a
/// loop 10% slower.
///
/// `size` is normally [`size()`]. x86's scalar code passes zero, which admits nothing, until it has
/// detected FMA.
#[cfg_attr(optimised, inline(always))]
pub fn contains<V: Encodings, const K: usize>(
    operands: [V; K],
    admits_zeros: bool,
    size: Bits<V>,
) -> bool {
    let start = V::power_of_two(exponents::<V::Float>()[0]);
    let mut distances = operands[0].distance_above(start, admits_zeros);
    for operand in &operands[1..] {
        distances = distances.or(operand.distance_above(start, admits_zeros));
    }
    distances.all_below(size, admits_zeros)
}

/// The cheaper test for an FPU without flags. A smaller operand may then underflow, by far less
/// than the margin of `Split`.
#[inline(always)]
pub fn has_root_of<F: Primitive>(sum: F) -> bool {
    let [start, end] = exponents::<F>().map(|exponent| F::from_bits(F::power_of_two(2 * exponent)));
    start <= sum && sum < end
}
