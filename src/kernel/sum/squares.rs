//! The sum of a block's squares, to many more bits than their format has.
//!
//! Narrower squares are exact in binary64, and need only its plain additions. A binary64 sum runs
//! in two parts, from an *anchor*, which is a power of two:
//!
//! ```text
//! high′ = high + x²                      from high = anchor
//! low′  = low + (x² + (high − high′))    from low = 0
//! ```
//!
//! If `high` stays below twice the anchor, its differences are exact, and `low` gathers what each
//! step rounded off. The error is then a tiny share of the anchor. So the anchor may be guessed: the
//! sum shows afterwards whether it was too low ([`stayed_in_binade`]) or too high ([`is_precise`]).
//! docs/error-bound.md adds up the errors.

use crate::hw::{Encodings, Lanes, Mask, MulAdd};
use crate::kernel::bits::between;
use crate::kernel::products::head;
use crate::num::{Format, Word, extra_bits, is_binary64};
use core::ops::Range;

/// The most numbers in a block.
pub const BLOCK: usize = 1024;

/// The same for the register `V`. Without FMA `low` also gathers the squares' tails, so each of
/// its roundings is larger.
pub const fn block<V: MulAdd>() -> usize {
    if V::IS_FUSED { BLOCK } else { BLOCK / 4 }
}
/// The most numbers in a sum. Each block adds an error, and the bound allows for this many.
pub const LONGEST: u64 = 1 << 36;
/// From this power of two on, the squares of that many subnormal binary32 numbers are below an ulp
/// of the sum. The error bound allows for dropping them.
pub const FLUSHING_MATTERS_BELOW: i32 =
    2 * (1 - f32::BIAS) + LONGEST.ilog2() as i32 + f64::PRECISION as i32;
/// A sum may lie this many binades below its anchor.
const DEPTH: i32 = 16;
/// The clamp raises a number to this many binades below the greatest.
const FLOOR: i32 = 48;

/// The relative error of a sum of this format's squares is below 2 to the minus this.
pub const fn good_bits<F: Format>() -> u32 {
    if is_binary64::<F>() { 67 } else { 41 }
}

/// A sum of squares in each lane, which is about (high + low)·4^e. `shift` has e in the place of an
/// exponent field, so adding it to the encoding of a root undoes the scaling.
///
/// `high` is never negative, and is zero only if all the numbers are. If it is infinite or a NaN,
/// it is the norm, with a narrower format's payload in the fraction's high bits. It may also be
/// [`NO_SUM`]. In those two cases the other fields mean nothing.
#[derive(Clone, Copy)]
pub struct BoundedSum<V> {
    pub high: V,
    pub low: V,
    pub shift: V,
}

/// The `high` of an [unknown](State::Unknown) sum.
pub const NO_SUM: f64 = -1.0;

/// What a sum's `high` says of the norm, whose encoding is a `W`.
#[derive(PartialEq)]
pub enum State<W> {
    /// The sum is positive and finite.
    Positive,
    /// The norm is zero, infinite or a NaN.
    Settled(W),
    /// Only a sum in integers will do.
    Unknown,
}

impl BoundedSum<f64> {
    pub const UNKNOWN: Self = Self { high: NO_SUM, low: 0.0, shift: 0.0 };

    #[inline(always)]
    pub fn state<F: Format>(&self) -> State<F::Word> {
        match self.high.to_bits() {
            bits if (1..f64::infinity_bits()).contains(&bits) => State::Positive,
            _ if self.high.is_sign_negative() => State::Unknown,
            bits => {
                State::Settled(F::magnitude(Word::from_u128((bits >> extra_bits::<F>()).into())))
            }
        }
    }
}

impl<V: Encodings<Float = f64>> BoundedSum<V> {
    #[cfg_attr(optimised, inline(always))]
    pub fn unscaled(high: V, low: V) -> Self {
        Self { high, low, shift: V::constant(0.0) }
    }

    /// The sum of numbers that were multiplied by `scale`.
    #[cfg_attr(optimised, inline(always))]
    pub fn scaled([high, low]: [V; 2], scale: V) -> Self {
        Self { high, low, shift: V::constant(1.0).sub_bits(scale) }
    }

    /// Adds the sum of another block. It may underflow, by too little to matter. A lane that is not
    /// finite stays so.
    #[cfg_attr(optimised, inline(always))]
    pub fn plus(self, other: Self) -> Self {
        let shift = self.shift.larger(other.shift);
        let ([a, a_low], [b, b_low]) = (self.parts_at(shift), other.parts_at(shift));
        let [high, low] = add_in_two_parts(a.larger(b), a.smaller(b), a_low.add(b_low));
        Self { high: high.abs(), low, shift }
    }

    /// The two parts at a shift that is no less.
    #[cfg_attr(optimised, inline(always))]
    fn parts_at(self, shift: V) -> [V; 2] {
        let least = shift.sub_bits(V::from_bits(f64::exponent_field(f64::BIAS - 1)));
        let scale = V::constant(1.0).add_bits(self.shift.larger(least).sub_bits(shift));
        [self.high.mul(scale).mul(scale), self.low.mul(scale).mul(scale)]
    }
}

/// Adds two ordered numbers and a small term, by Dekker's Fast2Sum. A second one leaves a low part
/// below an ulp of the high one, so that its roundings do not pile up over many blocks.
#[cfg_attr(optimised, inline(always))]
pub fn add_in_two_parts<V: Lanes>(larger: V, smaller: V, term: V) -> [V; 2] {
    let sum = larger.add(smaller);
    let rest = smaller.sub(sum.sub(larger)).add(term);
    let high = sum.add(rest);
    [high, rest.sub(high.sub(sum))]
}

/// The lanes that are infinite or a NaN.
#[cfg_attr(optimised, inline(always))]
pub fn is_not_finite<V: Encodings<Float = f64>>(high: V) -> Mask<V> {
    high.abs().cmp_gt(V::splat(f64::MAX))
}

/// One step of a binary64 sum.
#[cfg_attr(optimised, inline(always))]
pub fn plus_square<V: MulAdd>([high, low]: [V; 2], number: V) -> [V; 2] {
    let head = head(number);
    let next = high.madd(head, head);
    let rest = high.sub(next).madd(head, head);
    [next, low.add(if V::IS_FUSED { rest } else { rest.madd(number.sub(head), number.add(head)) })]
}

/// The lanes in which the sum's high part, less its anchor, shows that every difference was exact.
#[cfg_attr(optimised, inline(always))]
pub fn stayed_in_binade<V: Encodings>(high: V, anchor: V) -> Mask<V> {
    anchor.cmp_gt(high)
}

/// The lanes in which the error is within [`good_bits`]. For several blocks it takes the totals of
/// their high parts and of their anchors, so a block that is small beside the others passes too.
#[cfg_attr(optimised, inline(always))]
pub fn is_precise<V: Encodings<Float = f64>>(high: V, anchor: V) -> Mask<V> {
    high.cmp_gt(anchor.sub_bits(V::from_bits(f64::exponent_field(DEPTH))))
}

/// The power of two at or below a magnitude. It is zero for a subnormal one.
#[cfg_attr(optimised, inline(always))]
pub fn binade<V: Lanes<Float = f64>>(magnitude: V) -> V {
    magnitude.and(V::from_bits(f64::infinity_bits()))
}

/// An anchor for up to `count` numbers. It passes both checks if their greatest is in this binade,
/// and likely does if a sample's is. The binade must [need no scaling](needs_no_scaling).
#[cfg_attr(optimised, inline(always))]
pub fn anchor_for<V: Lanes<Float = f64>>(binade: V, count: usize) -> V {
    const HEADROOM: i32 = 5;
    let exponent = HEADROOM + count.min(BLOCK).next_power_of_two().trailing_zeros() as i32;
    binade.add_bits(binade.sub_bits(V::power_of_two(-exponent)))
}

/// The lanes whose anchor is far enough from both ends of the range: what underflows is then far
/// below the error bound, and neither a total nor its bracket can overflow or underflow.
#[cfg_attr(optimised, inline(always))]
pub fn needs_no_scaling<V: Encodings<Float = f64>>(binade: V) -> Mask<V> {
    between(binade, f64::power_of_two(-442), f64::power_of_two(470))
}

/// The power of two that takes a normal binade to 2. A subnormal one gets the greatest that there
/// is, and an infinite one zero.
#[cfg_attr(optimised, inline(always))]
pub fn scale_for<V: Encodings<Float = f64>>(binade: V) -> V {
    binade
        .larger_exponent(V::from_bits(f64::min_normal_bits()))
        .xor(V::from_bits(f64::infinity_bits()))
}

/// The anchor for numbers that have been multiplied by the [scale](scale_for) of their greatest.
#[cfg_attr(optimised, inline(always))]
pub fn scaled_anchor<V: Lanes<Float = f64>>() -> V {
    anchor_for(V::constant(2.0), BLOCK)
}

/// A magnitude to which smaller ones may be raised, so that no square underflows once it is scaled.
/// The binade must be [`CLAMPABLE`].
#[cfg_attr(optimised, inline(always))]
pub fn floor_for<V: Lanes<Float = f64>>(binade: V) -> V {
    binade.sub_bits(V::from_bits(f64::exponent_field(FLOOR)))
}

/// The encodings of the magnitudes that are finite and not [tiny](is_tiny).
pub const CLAMPABLE: Range<u64> = (FLOOR as u64 + 1) << 52..f64::INFINITY.to_bits();

/// The lanes whose greatest magnitude is so small that a subnormal number beside it would matter.
#[cfg_attr(optimised, inline(always))]
pub fn is_tiny<V: Encodings<Float = f64>>(greatest: V) -> Mask<V> {
    V::from_bits(CLAMPABLE.start).cmp_gt(greatest)
}
