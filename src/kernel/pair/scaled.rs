//! Brings operands of any size into the window, without a branch.
//!
//! It works on the encodings, in integers. So it raises no flag whatever it is given, and no CPU
//! slows down for a subnormal number.

use crate::hw::{Bits, Encodings, Mask};
use crate::num::{Format, Word};

/// Returns the magnitudes, the larger first.
#[cfg_attr(optimised, inline(always))]
pub fn ordered<V: Encodings>(x: V, y: V) -> (V, V) {
    let (x, y) = (x.abs(), y.abs());
    (x.larger(y), x.smaller(y))
}

/// An operand this many binades below the other adds less than an eighth of an ulp.
pub const fn negligible<F: Format>() -> i32 {
    F::PRECISION as i32 / 2 + 2
}

/// A pair can be scaled if its larger operand is at least this. Scaling misreads a subnormal
/// number, but beside such an operand every subnormal is negligible.
#[inline(always)]
pub fn least<F: Format>() -> F::Word {
    F::exponent_field(negligible::<F>())
}

/// The start of the last binade. From there the result may overflow.
#[inline(always)]
pub fn last_binade<F: Format>() -> F::Word {
    F::power_of_two(F::BIAS)
}

/// Clamps `value` up to 2^`floor`, but returns zero where `original` is zero. That keeps its square
/// from underflowing, and changes no result if the floor is negligible.
#[cfg_attr(optimised, inline(always))]
pub fn clamped<V: Encodings>(value: V, original: V, floor: i32) -> V {
    value.at_least(V::power_of_two(floor)).zero_if_zero(original)
}

/// Two magnitudes, times the same power of two.
pub struct ScaledPair<V> {
    /// This lies in [1, 2).
    pub larger: V,
    /// This has been clamped if it was negligible.
    pub smaller: V,
    /// What was subtracted from the encodings.
    pub shift: V,
}

impl<V: Encodings> ScaledPair<V> {
    /// Takes [`ordered`] magnitudes. They must be finite, and either both are normal or the larger
    /// is at least [`least`]. Any other lane gets meaningless numbers, but still ones in the
    /// window, so its arithmetic raises only inexact.
    #[cfg_attr(optimised, inline(always))]
    pub fn new(larger: V, smaller: V) -> Self {
        let fraction: Bits<V> = V::Float::min_normal_bits() - Word::ONE;
        let scaled = larger.and(V::from_bits(fraction)).or(V::constant(1.0));
        let shift = larger.sub_bits(scaled);
        let smaller = clamped(smaller.sub_bits(shift), smaller, -negligible::<V::Float>());
        Self { larger: scaled, smaller, shift }
    }

    /// Undoes the scaling. It is exact if the larger operand was below the [`last_binade`].
    #[cfg_attr(optimised, inline(always))]
    pub fn scale_back(&self, result: V) -> V {
        result.add_bits(self.shift)
    }
}

/// Three or four operands of any size, brought into the window.
///
/// A small third operand may break a tie between the other two, so its floor is far lower than a
/// pair's. If two operands miss the square of a rounding boundary at all, they miss it by at least
/// the squared ulp of an operand that is not [`negligible`]. The floor lies below that ulp. Three
/// operands may miss it by any amount, so four of which one lies below the floor cannot be scaled.
pub struct ScaledPoint<V, const K: usize> {
    pub operands: [V; K],
    pub shift: V,
    /// The greatest magnitude, unscaled. Where it is zero, so are the operands.
    pub greatest: V,
    /// The lanes that are too large or too small. Their operands are meaningless, but in the
    /// window.
    pub is_unscalable: Mask<V>,
}

impl<V: Encodings, const K: usize> ScaledPoint<V, K> {
    /// The exponent that the greatest operand is scaled to.
    pub const TOP: i32 = 2 * V::Float::PRECISION as i32 / 3;
    /// The floor lies this many binades lower.
    pub const DEPTH: i32 = negligible::<V::Float>() + V::Float::PRECISION as i32 + 1;

    #[cfg_attr(optimised, inline(always))]
    pub fn new(mut magnitudes: [V; K]) -> Self {
        let mut greatest = magnitudes[0].abs();
        for (index, magnitude) in magnitudes.iter_mut().enumerate() {
            *magnitude = magnitude.abs();
            if index > 0 {
                greatest = greatest.larger(*magnitude);
            }
        }
        let shift = greatest
            .and(V::from_bits(V::Float::infinity_bits()))
            .sub_bits(V::power_of_two(Self::TOP));
        let (mut operands, floor) = (magnitudes, Self::TOP - Self::DEPTH);
        let mut is_unscalable =
            greatest.cmp_gt(V::from_bits(last_binade::<V::Float>() - Word::ONE));
        for operand in &mut operands {
            let scaled = operand.sub_bits(shift);
            *operand = clamped(scaled, *operand, floor);
            if K > 3 {
                let is_clamped =
                    V::power_of_two(floor).cmp_gt(scaled).and(operand.cmp_gt(V::constant(0.0)));
                is_unscalable = is_unscalable.or(is_clamped);
            }
        }
        // Scaling misreads a subnormal operand. That is harmless only if the operand falls below
        // the floor anyway.
        let is_low = V::from_bits(V::Float::exponent_field(Self::DEPTH + 1)).cmp_gt(greatest);
        if is_low.any() {
            for magnitude in magnitudes {
                let is_subnormal = V::from_bits(V::Float::min_normal_bits())
                    .cmp_gt(magnitude)
                    .and(magnitude.cmp_gt(V::constant(0.0)));
                is_unscalable = is_unscalable.or(is_subnormal.and(is_low));
            }
        }
        Self { operands, shift, greatest, is_unscalable }
    }

    /// Undoes the scaling, and gives zero for zeros.
    #[cfg_attr(optimised, inline(always))]
    pub fn scale_back(&self, result: V) -> V {
        result.add_bits(self.shift).zero_if_zero(self.greatest)
    }
}
