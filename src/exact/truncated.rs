//! The *truncated sum*: the leading two words of a sum of squares, with a count of what was cut
//! off. It decides nearly every norm and quotient, so the exact sum serves only those that lie
//! very near a boundary. docs/error-bound.md has the bound.

use super::non_finite::NonFinite;
use super::root::{IntegerRoot, corrected_root};
use super::round::Unrounded;
use crate::num::{Format, Wide, Word};
use core::cmp::Ordering;
use core::hint::cold_path;

/// A positive sum of squares, which is about m·4^(`exponent` − bias), with m in [1, 4).
#[derive(Clone, Copy)]
pub struct TruncatedSum<W> {
    /// m, with two bits before the point.
    pub leading: Wide<W>,
    /// If this is zero, m is exact. Otherwise the true sum is greater, by fewer than so many units
    /// of m's last bit.
    pub lost: W,
    /// That of the root, with the bias of the format to which results are rounded.
    pub exponent: i32,
}

/// The floor of m's root, to one bit more than the word's precision.
#[derive(Clone, Copy)]
pub struct Root<W> {
    pub floor: W,
    pub remainder: W,
    /// An estimate of 1/√m, with one bit before the point.
    pub reciprocal: W,
}

/// What decides a result that the truncated sum cannot: [`compare`](super::SquareSum::compare) on the
/// exact sum of the same numbers.
pub trait Exactly<W>: FnOnce(i32, W, W) -> Ordering {}

impl<W, C: FnOnce(i32, W, W) -> Ordering> Exactly<W> for C {}

/// The exponent field of an encoding.
#[inline(always)]
pub fn field<F: Format>(bits: F::Word) -> i32 {
    (F::magnitude(bits) >> F::FRACTION_BITS).to_u128() as i32
}

/// The significand of a normal number, at the top of a word.
#[inline(always)]
pub fn at_top<F: Format, W: Word>(bits: F::Word) -> W {
    W::from_u128(bits.to_u128()) << (W::BITS - F::PRECISION) | W::TOP
}

impl<W: IntegerRoot> TruncatedSum<W> {
    /// [`new`](Self::new) takes fewer numbers than this. Each loses under two units, which the last
    /// shift may make eight, and a `Divisor` allows for that many.
    pub const TOO_MANY: u64 = 1 << (W::BITS - 7);

    /// Sums the squares of these encodings. If that is zero or not finite, the error says which.
    #[inline(always)]
    pub fn new<F: Format>(
        numbers: impl Iterator<Item = F::Word> + Clone,
    ) -> Result<Self, NonFinite> {
        // A number in so many binades, from the exponent field `top` down, loses nothing if it is
        // aligned and then squared. Its square is below a quarter of the two words.
        let binades = W::BITS - W::PRECISION;
        // Raising `top` is slow, so it starts from the first few numbers. Its least value keeps
        // the subnormal ones out of those binades, but leaves room for all of their squares.
        let mut top = numbers.clone().take(4).map(field::<F>).fold(binades as i32, i32::max);
        let (mut sum, mut lost) = (Wide::<W>::ZERO, W::ZERO);
        for bits in numbers.clone() {
            let (significand, mut depth) = (at_top::<F, W>(bits), top - field::<F>(bits));
            if (depth as u32) < binades {
                sum = sum + (significand >> 1 >> depth as u32).squared();
            } else if depth >= W::BITS as i32 {
                cold_path();
                lost = lost + W::from(F::magnitude(bits) != Word::ZERO);
            } else {
                cold_path();
                // A subnormal number has no leading bit, and the exponent of the next field.
                let mut term = (significand << u32::from(depth == top) >> 1).squared();
                if depth < 0 {
                    (sum, term, top, depth) = (term, sum, top - depth, -depth);
                }
                let (term, has_lost) = term.truncated(2 * depth as u32);
                (sum, lost) = (sum + term, lost + W::from(has_lost));
            }
            if sum.high >= W::TOP {
                cold_path();
                lost = lost + W::from(sum.low.low_bits(2) != W::ZERO);
                (sum, top) = (sum.shift_right(2), top + 1);
            }
        }
        // So far an infinity or a NaN has passed for a number in one more binade.
        if top >= F::SPECIAL_EXPONENT {
            cold_path();
            let mut non_finite = NonFinite::NONE;
            for bits in numbers {
                non_finite.take::<F>(bits);
            }
            if non_finite != NonFinite::NONE {
                return Err(non_finite);
            }
        }
        // This turns more than once only at the least `top`, where nothing is lost.
        let mut exponent = top + 1;
        while sum.high < W::TOP >> 1 {
            if sum == Wide::ZERO {
                cold_path();
                return Err(NonFinite::NONE);
            }
            // Counting zeros would cost a microcontroller flash.
            let pairs =
                if cfg!(target_os = "none") { 1 } else { (sum.high | W::ONE).leading_zeros() / 2 };
            (sum, lost, exponent) =
                (sum.shift_left(2 * pairs), lost << (2 * pairs), exponent - pairs as i32);
        }
        Ok(Self { leading: sum, lost, exponent })
    }

    /// The sum `limbs`·2^`scale`, for results in the format `F`. The first limb is the greatest, and
    /// is not zero. The scale is even, and `sticky` says that a fraction follows.
    #[inline(always)]
    pub fn from_limbs<F: Format, L: Word>(
        [high, low, next]: [L; 3],
        scale: i32,
        sticky: bool,
    ) -> Self {
        let shift = high.leading_zeros() & (L::BITS - 2);
        let below = Wide { high: low, low: next }.shift_left(shift);
        let high = Wide { high, low }.shift_left(shift).high;
        let (leading, dropped) =
            (high.to_u128() << L::BITS | below.high.to_u128(), 2 * (L::BITS - W::BITS));
        let kept = leading >> dropped;
        Self {
            leading: Wide::from_u128(kept),
            lost: W::from(sticky | (below.low != L::ZERO) | (kept << dropped != leading)),
            exponent: (scale + (3 * L::BITS - 2 - shift) as i32) / 2 + F::BIAS,
        }
    }

    /// An exact sum decides every result.
    #[inline(always)]
    pub fn is_exact(&self) -> bool {
        self.lost == W::ZERO
    }

    #[cfg_attr(target_os = "none", inline(always))]
    pub fn root(&self) -> Root<W> {
        let estimate = self.leading.high.estimate();
        let square = self.leading.shift_right(2 * (W::BITS - 1 - W::PRECISION));
        let (floor, remainder) = corrected_root(estimate.root, square.low, W::PRECISION);
        Root { floor, remainder, reciprocal: estimate.reciprocal }
    }

    /// The norm in the format `F`, from the sum's own root. It asks `exactly` only if what was lost
    /// could raise it to the next half ulp.
    #[inline(always)]
    pub fn norm<F: Format>(&self, root: Root<W>, exactly: impl Exactly<W>) -> Unrounded<F::Word> {
        let (dropped, extra) = (2 * (W::BITS - 1 - W::PRECISION), W::PRECISION - F::PRECISION);
        let rest = self.leading.low.low_bits(dropped) + self.lost;
        let (mut floor, mut sticky, mut exponent) =
            (root.floor, rest | root.remainder != W::ZERO, self.exponent);
        if rest > W::ONE << dropped && root.remainder + ((rest - W::ONE) >> dropped) > floor << 1 {
            cold_path();
            let side = exactly(exponent - F::BIAS, floor + W::ONE, W::ONE << W::PRECISION);
            (floor, sticky) = (floor + W::from(side.is_le()), side.is_ne());
            if floor >> (W::PRECISION + 1) != W::ZERO {
                (floor, exponent) = (floor >> 1, exponent + 1);
            }
        }
        Unrounded {
            half_ulps: Word::from_u128((floor >> extra).to_u128()),
            sticky: sticky | (floor.shifted_out(extra) != W::ZERO),
            exponent: exponent.min(F::SPECIAL_EXPONENT),
        }
    }
}

impl TruncatedSum<u64> {
    /// m in two parts, good to 104 bits, and the root's exponent without its bias.
    #[inline(always)]
    pub fn parts(&self) -> ([f64; 2], i32) {
        let leading = u128::from(self.leading.high) << 64 | u128::from(self.leading.low);
        // Each conversion and product is exact, so none raises a flag.
        let part = |dropped: u32| -> f64 {
            let bits = (leading >> dropped) as i64 & ((1 << 53) - 1);
            bits as f64 * f64::from_bits(f64::power_of_two(dropped as i32 - 126))
        };
        ([part(75), part(22)], self.exponent - f64::BIAS)
    }
}
