//! The fast path for one pair. `None` leaves the pair to the next, slower step.

use super::lanes::Single;
use super::scaled::Scaled;
use super::{Bracket, window, window_start};
use crate::format::{Float, Format};
use crate::word::Word;
use core::hint::select_unpredictable;

/// The size of the window, as [`in_window`] measures it.
#[inline(always)]
pub fn window_size<F: Format>() -> F::Word {
    F::exponent_field(2 * window::<F>()) << 1
}

/// Whether both operands are zero or in the window. A `size` of zero admits nothing.
#[inline(always)]
pub fn in_window<F: Float>(x: F, y: F, size: F::Word) -> bool {
    let start = window_start::<F>() << 1;
    let offset = |operand: F| -> F::Word {
        // Doubling drops the sign. Zeros are common, and a branch of their own would mispredict.
        let doubled = operand.to_bits() << 1;
        select_unpredictable(
            doubled == F::Word::ZERO,
            doubled,
            doubled.wrapping_sub(start),
        )
    };
    offset(x) | offset(y) < size
}

/// For operands in the window.
#[inline(always)]
pub fn direct<V: Single, B: Bracket<V>>(x: V::Float, y: V::Float) -> Option<V::Float> {
    let (one_end, other_end) = B::ends(V::load(x), V::load(y));
    one_end.all_equal(other_end).then_some(one_end.value())
}

/// For any operands. Declines those that are not finite or whose result may not be normal.
#[inline(always)]
pub fn rescaled<V: Single, B: Bracket<V>>(x: V::Float, y: V::Float) -> Option<V::Float> {
    let larger = V::Float::magnitude(x.to_bits()).max(V::Float::magnitude(y.to_bits()));
    if larger < V::Float::min_normal() || larger >= V::Float::power_of_two(V::Float::BIAS) {
        return None;
    }
    Scaled::new(V::load(x), V::load(y))
        .hypot::<B>()
        .map(V::value)
}
