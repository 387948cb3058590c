//! Brings operands of any size into the window, without a branch.
//!
//! It works on the encodings, in integers. So it raises no flag whatever it is given, and no CPU
//! slows down for a subnormal number.

use crate::hw::{Bits, Encodings};
use crate::num::{Format, Word};

/// The magnitudes, the larger first.
#[cfg_attr(hypot_optimised, inline(always))]
pub fn ordered<V: Encodings>(x: V, y: V) -> (V, V) {
    let (x, y) = (x.abs(), y.abs());
    (x.larger(y), x.smaller(y))
}

/// An operand this many binades below the other adds less than an eighth of an ulp.
pub const fn negligible<F: Format>() -> i32 {
    F::PRECISION as i32 / 2 + 2
}

/// The least larger operand that can be scaled. Beside it, every subnormal number is negligible.
#[inline(always)]
pub fn least<F: Format>() -> F::Word {
    F::exponent_field(negligible::<F>())
}

/// The start of the last binade. From there the result may overflow.
#[inline(always)]
pub fn last_binade<F: Format>() -> F::Word {
    F::power_of_two(F::BIAS)
}

/// `value`, but at least 2^`floor` unless `original` is zero. That prevents underflow, and changes no
/// result if the floor is negligible.
#[cfg_attr(hypot_optimised, inline(always))]
pub fn clamped<V: Encodings>(value: V, original: V, floor: i32) -> V {
    value
        .at_least(V::power_of_two(floor))
        .zero_if_zero(original)
}

pub struct ScaledPair<V> {
    /// In [1, 2).
    pub larger: V,
    /// Raised if it was negligible.
    pub smaller: V,
    /// What was taken from the encodings.
    pub shift: V,
}

impl<V: Encodings> ScaledPair<V> {
    /// For [`ordered`] magnitudes. Unless the larger reaches [`least`] or both are normal, and unless they
    /// are finite, this gives harmless nonsense.
    #[cfg_attr(hypot_optimised, inline(always))]
    pub fn new(larger: V, smaller: V) -> Self {
        let fraction: Bits<V> = V::Float::min_normal() - Word::ONE;
        let scaled = larger.and(V::from_bits(fraction)).or(V::constant(1.0));
        let shift = larger.sub_bits(scaled);
        let smaller = clamped(smaller.sub_bits(shift), smaller, -negligible::<V::Float>());
        Self {
            larger: scaled,
            smaller,
            shift,
        }
    }

    /// For a larger operand below the [`last_binade`].
    #[cfg_attr(hypot_optimised, inline(always))]
    pub fn scale_back(&self, result: V) -> V {
        result.add_bits(self.shift)
    }
}

/// Three operands of any size, brought into the window.
///
/// A small operand may break a tie between the others, so it is negligible only much further down. If those two miss a
/// boundary's square at all, it is by the square of an ulp of one that is not [`negligible`].
pub struct ScaledTriple<V> {
    pub operands: [V; 3],
    pub shift: V,
    /// The greatest magnitude, unscaled. Where it is zero, so are the operands.
    pub greatest: V,
    /// The mask of the lanes that hold harmless nonsense.
    pub is_unfit: V,
}

impl<V: Encodings> ScaledTriple<V> {
    /// The exponent that the greatest gets.
    pub const TOP: i32 = 2 * V::Float::PRECISION as i32 / 3;
    /// The binades from there to the floor.
    pub const DEPTH: i32 = negligible::<V::Float>() + V::Float::PRECISION as i32 + 1;

    #[cfg_attr(hypot_optimised, inline(always))]
    pub fn new([x, y, z]: [V; 3]) -> Self {
        let magnitudes = [x.abs(), y.abs(), z.abs()];
        let greatest = magnitudes[0].larger(magnitudes[1]).larger(magnitudes[2]);
        let shift = greatest
            .and(V::from_bits(V::Float::infinity()))
            .sub_bits(V::power_of_two(Self::TOP));
        let mut operands = magnitudes;
        for operand in &mut operands {
            *operand = clamped(operand.sub_bits(shift), *operand, Self::TOP - Self::DEPTH);
        }
        let mut is_unfit = greatest.cmp_gt(V::from_bits(last_binade::<V::Float>() - Word::ONE));
        // A subnormal number is misread, which does no harm only below the floor.
        let is_low = V::from_bits(V::Float::exponent_field(Self::DEPTH + 1)).cmp_gt(greatest);
        if is_low.any() {
            for magnitude in magnitudes {
                is_unfit = is_unfit.or(V::from_bits(V::Float::min_normal())
                    .cmp_gt(magnitude)
                    .and(is_low)
                    .zero_if_zero(magnitude));
            }
        }
        Self {
            operands,
            shift,
            greatest,
            is_unfit,
        }
    }
}
