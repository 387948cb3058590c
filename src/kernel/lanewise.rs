//! The norms of several vectors at once, one in each lane: the passes over their numbers, and the roots.
//!
//! The arithmetic is that of one block in `squares`, with the same error bound. But nothing is added across the lanes, so
//! one root and one bracket serve a whole register of vectors.
//!
//! A norm in a narrower format leaves here *padded*: its encoding is shifted up until its fraction is as long as binary64's.

use super::squares::{self, GOOD_BITS, Running};
use super::tiers::between;
use crate::hw::{Encodings, Fma, Mask};
use crate::num::{Format, Word};
use core::marker::PhantomData;

/// Any register of binary64 numbers. The proof runs this code in one lane.
pub trait Binary64Lanes: Encodings<Float = f64> + Fma {}

impl<V: Encodings<Float = f64> + Fma> Binary64Lanes for V {}

/// The lanes in which a magnitude is zero. The test is in integers, so flush-to-zero does not change it.
#[cfg_attr(hypot_optimised, inline(always))]
pub fn is_zero<V: Binary64Lanes>(magnitudes: V) -> Mask<V> {
    V::from_bits(1).cmp_gt(magnitudes)
}

/// A pass whose state is `N` registers, with a lane for each vector.
pub trait LanePass<V, const N: usize> {
    /// Whether it takes the numbers' encodings, as integers, in place of their values.
    const TAKES_ENCODINGS: bool = false;

    /// Takes one more number of each vector. A zero must change nothing that matters, since a tail has such lanes.
    fn take(state: [V; N], numbers: V) -> [V; N];
    /// Joins two states that began alike, and have taken different numbers of the same vectors.
    fn merge(a: [V; N], b: [V; N]) -> [V; N];
}

/// The sum of squares that are exact in binary64.
pub struct PlainSum;

impl<V: Binary64Lanes> LanePass<V, 1> for PlainSum {
    #[cfg_attr(hypot_optimised, inline(always))]
    fn take([sum]: [V; 1], numbers: V) -> [V; 1] {
        [sum.fma(numbers, numbers)]
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    fn merge([a]: [V; 1], [b]: [V; 1]) -> [V; 1] {
        [a.add(b)]
    }
}

/// A binary64 magnitude with the greatest exponent.
pub struct Greatest;

impl<V: Binary64Lanes> LanePass<V, 1> for Greatest {
    #[cfg_attr(hypot_optimised, inline(always))]
    fn take([greatest]: [V; 1], numbers: V) -> [V; 1] {
        [greatest.larger_exponent(numbers.abs())]
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    fn merge([a]: [V; 1], [b]: [V; 1]) -> [V; 1] {
        [a.larger_exponent(b)]
    }
}

/// The sum of scaled binary64 squares. The state is its high part, its low part, and the shift that scales the numbers.
pub struct ScaledSum;

impl ScaledSum {
    /// The empty sum that follows the pass [`Greatest`].
    #[cfg_attr(hypot_optimised, inline(always))]
    pub fn start<V: Binary64Lanes>([greatest]: [V; 1]) -> [V; 3] {
        let Running { high, low } = Running::<V>::new();
        [
            high,
            low,
            greatest
                .and(V::from_bits(f64::infinity()))
                .sub_bits(V::constant(1.0)),
        ]
    }
}

impl<V: Binary64Lanes> LanePass<V, 3> for ScaledSum {
    #[cfg_attr(hypot_optimised, inline(always))]
    fn take([high, low, shift]: [V; 3], numbers: V) -> [V; 3] {
        let Running { high, low } =
            Running { high, low }.plus_square(squares::scaled(numbers.abs(), shift));
        [high, low, shift]
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    fn merge([high, low, shift]: [V; 3], b: [V; 3]) -> [V; 3] {
        [
            high.add(
                Running {
                    high: b[0],
                    low: b[1],
                }
                .high_part(),
            ),
            low.add(b[1]),
            shift,
        ]
    }
}

/// The exact sum of the squares of *coarse* vectors: those whose scaled numbers are all multiples of 2^[`GRID`], as small
/// integers are. These often have an exact norm, which no bracket can decide in a directed mode.
///
/// The state is the sum, some bits that are set if a number was off the grid, and the shift of [`ScaledSum`].
pub struct CoarseSum;

/// Each square is below 4 and a multiple of 2^(2·GRID), so the sum of a block's fits binary64.
const GRID: i32 = -20;

impl CoarseSum {
    /// The empty sum that follows the pass [`Greatest`].
    #[cfg_attr(hypot_optimised, inline(always))]
    pub fn start<V: Binary64Lanes>(greatest: [V; 1]) -> [V; 3] {
        [
            V::constant(0.0),
            V::constant(0.0),
            ScaledSum::start(greatest)[2],
        ]
    }

    /// The padded norms in the format `F`, and the lanes in which the sum and its binary64 root are both exact.
    #[cfg_attr(hypot_optimised, inline(always))]
    pub fn norms<F: Format, V: Binary64Lanes>([sum, off_grid, shift]: [V; 3]) -> (V, Mask<V>) {
        let root = sum.sqrt();
        let is_exact = is_zero(off_grid.or(sum.fnma(root, root)).abs());
        // From `least` on the norm is normal, and scaling misreads no subnormal number. The root is below 2⁶, so the
        // upper limit rules out overflow.
        let least = squares::least_unlifted().max(f64::power_of_two(1 - F::BIAS));
        let is_safe = between(
            shift.add_bits(V::constant(1.0)),
            least,
            f64::power_of_two(F::BIAS - 6),
        );
        let norms = is_safe
            .select(root.add_bits(shift), V::constant(1.0))
            .barrier();
        let encodings = if F::PRECISION < f64::PRECISION {
            narrowed::<F, V>(norms, norms).0
        } else {
            norms
        };
        (encodings, is_exact.and(is_safe))
    }
}

impl<V: Binary64Lanes> LanePass<V, 3> for CoarseSum {
    #[cfg_attr(hypot_optimised, inline(always))]
    fn take([sum, off_grid, shift]: [V; 3], numbers: V) -> [V; 3] {
        // Scaling clamps a zero up to the floor, which is off the grid.
        let scaled = is_zero(numbers.abs()).clear(squares::scaled(numbers.abs(), shift));
        let large = V::power_of_two(GRID + f64::FRACTION_BITS as i32);
        let on_grid = scaled.add(large).sub(large);
        [
            sum.fma(scaled, scaled),
            off_grid.or(on_grid.xor(scaled)),
            shift,
        ]
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    fn merge([sum, off_grid, shift]: [V; 3], b: [V; 3]) -> [V; 3] {
        [sum.add(b[0]), off_grid.or(b[1]), shift]
    }
}

/// Finds the vectors of the format `F` whose norm is their greatest magnitude, with no flag: those that are all zeros, and
/// those with a quiet NaN but no infinity or signalling NaN.
///
/// The state is the greatest magnitude, and the greatest with the quiet bit flipped. The flip puts the infinities and
/// the signalling NaNs above everything else.
pub struct ZeroOrNan<F>(PhantomData<F>);

impl<F: Format> ZeroOrNan<F> {
    #[cfg_attr(hypot_optimised, inline(always))]
    fn splat<V: Binary64Lanes>(bits: F::Word) -> V {
        V::from_bits(bits.to_u128() as u64)
    }

    /// The encodings of the greatest magnitudes, and the lanes in which those are the norm.
    #[cfg_attr(hypot_optimised, inline(always))]
    pub fn norms<V: Binary64Lanes>([greatest, flipped]: [V; 2]) -> (V, Mask<V>) {
        let is_nan = greatest.cmp_gt(Self::splat(F::infinity()));
        let is_quiet = Self::splat::<V>(F::infinity() | F::min_normal() >> 1).cmp_gt(flipped);
        (greatest, is_zero(greatest).or(is_nan.and(is_quiet)))
    }
}

impl<F: Format, V: Binary64Lanes> LanePass<V, 2> for ZeroOrNan<F> {
    const TAKES_ENCODINGS: bool = true;

    #[cfg_attr(hypot_optimised, inline(always))]
    fn take(state: [V; 2], encodings: V) -> [V; 2] {
        let magnitudes = encodings.and(Self::splat(F::sign_bit() - Word::ONE));
        Self::merge(
            state,
            [
                magnitudes,
                magnitudes.xor(Self::splat(F::min_normal() >> 1)),
            ],
        )
    }

    /// `larger_exponent` is exact for a narrower format's encodings. In binary64 only its high 32 bits are right, but those
    /// include the quiet bit.
    #[cfg_attr(hypot_optimised, inline(always))]
    fn merge(a: [V; 2], b: [V; 2]) -> [V; 2] {
        let greatest = if F::Word::BITS > 32 {
            a[0].larger(b[0])
        } else {
            a[0].larger_exponent(b[0])
        };
        [greatest, a[1].larger_exponent(b[1])]
    }
}

/// The sums of a register of vectors. Each is about (high + low)·4^e, where `shift` is e in the place of an exponent field.
#[derive(Clone, Copy)]
pub struct Sums<V> {
    pub high: V,
    pub low: V,
    pub shift: V,
    /// The lanes that hold a sum. The others have an infinity or a NaN, or in binary64 only zeros and tiny numbers.
    pub is_valid: Mask<V>,
}

impl<V: Binary64Lanes> Sums<V> {
    /// From the state of [`PlainSum`].
    #[cfg_attr(hypot_optimised, inline(always))]
    pub fn plain([sum]: [V; 1]) -> Self {
        let zero = V::constant(0.0);
        let is_valid = V::from_bits(f64::infinity()).cmp_gt(sum.abs());
        Self {
            high: sum,
            low: zero,
            shift: zero,
            is_valid,
        }
    }

    /// From the state of [`ScaledSum`].
    #[cfg_attr(hypot_optimised, inline(always))]
    pub fn scaled([high, low, shift]: [V; 3]) -> Self {
        let is_valid = between(
            shift.add_bits(V::constant(1.0)),
            squares::least_unlifted(),
            f64::infinity(),
        );
        Self {
            high: Running { high, low }.high_part(),
            low,
            shift,
            is_valid,
        }
    }

    /// The encodings of the binary64 norms, and the lanes that are decided.
    #[cfg_attr(hypot_optimised, inline(always))]
    pub fn binary64_norms(self) -> (V, Mask<V>) {
        let (one_end, other_end) = squares::ends(self.high, self.low);
        let is_safe =
            V::from_bits(f64::exponent_field(squares::LEAST_OVERFLOWING)).cmp_gt(self.shift);
        (
            one_end.add_bits(self.shift),
            one_end.cmp_eq(other_end).and(self.is_valid).and(is_safe),
        )
    }

    /// The same, padded, for a narrower format. Only a norm that is zero, or well above the subnormals and below the last binade, is decided.
    #[cfg_attr(hypot_optimised, inline(always))]
    pub fn narrow_norms<F: Format>(self) -> (V, Mask<V>) {
        let sum = self.high.abs();
        let is_normal = between(
            sum,
            f64::power_of_two(3 - 2 * F::BIAS),
            f64::power_of_two(2 * F::BIAS),
        );
        // The other lanes compute on 1, so that they raise no flag but inexact.
        let (above, below) = squares::wide_ends(
            is_normal.select(sum, V::constant(1.0)).barrier(),
            GOOD_BITS.narrow,
        );
        let (encodings, ends_agree) = narrowed::<F, V>(above, below);
        (
            is_zero(sum).clear(encodings),
            ends_agree.and(is_normal).or(is_zero(sum)),
        )
    }
}

/// Rounds the ends of a bracket in the normal range of `F` to that format. Returns it padded, and where the ends agree.
#[cfg_attr(hypot_optimised, inline(always))]
fn narrowed<F: Format, V: Binary64Lanes>(above: V, below: V) -> (V, Mask<V>) {
    // Beside `large`, binary64's ulp is that of `F`. So adding it rounds to `F` in the caller's mode.
    let extra_bits = f64::PRECISION - F::PRECISION;
    let large = below
        .and(V::from_bits(f64::infinity()))
        .add_bits(V::from_bits(f64::exponent_field(extra_bits as i32)));
    let (above, below) = (above.add(large), below.add(large));
    let rebias = V::from_bits(f64::exponent_field(f64::BIAS - F::BIAS));
    (below.sub(large).sub_bits(rebias), above.cmp_eq(below))
}
