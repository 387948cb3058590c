//! The passes: what one reading of a vector's numbers gathers, lane by lane.
//!
//! A pass does not know what its lanes hold. `array::blocks` gives it several numbers of one vector, and merges the lanes at
//! the end. `array::layout` leaves it with a vector in each lane.

use super::cascade::{Cascade, MOST_LEVELS};
use super::squares::{self, Running};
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

/// A pass whose state is `N` registers. A loop calls `start`, then `take` for each register of numbers, and then `finish`.
/// If it has kept several states, it joins the finished ones with `merge`.
pub trait Pass<V: Binary64Lanes, const N: usize> {
    /// Whether it takes the numbers' encodings, as integers, in place of their values.
    const TAKES_ENCODINGS: bool = false;
    /// Whether a loop over one vector should keep several states, so that each hides the latency of the others.
    const IS_UNROLLED: bool = true;
    /// Whether it is the second of the two passes that usual data takes, and so finds its numbers in the cache. A loop may then
    /// fetch the next numbers ahead, or read these backwards.
    const IS_SECOND: bool = false;

    #[cfg_attr(hypot_optimised, inline(always))]
    fn start() -> [V; N] {
        [V::constant(0.0); N]
    }

    /// Takes one more number in each lane. A zero must change nothing that matters, since a tail has such lanes. A pass that
    /// scales its numbers says what `scale` is, and the others ignore it.
    fn take(state: [V; N], numbers: V, scale: V) -> [V; N];

    /// Subtracts what `start` put in.
    #[cfg_attr(hypot_optimised, inline(always))]
    fn finish(state: [V; N]) -> [V; N] {
        state
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    fn merge(mut a: [V; N], b: [V; N]) -> [V; N] {
        for part in 0..N {
            a[part] = a[part].add(b[part]);
        }
        a
    }
}

/// The sum of squares that are exact in binary64.
pub struct PlainSum;

impl<V: Binary64Lanes> Pass<V, 1> for PlainSum {
    #[cfg_attr(hypot_optimised, inline(always))]
    fn take([sum]: [V; 1], numbers: V, _: V) -> [V; 1] {
        [sum.fma(numbers, numbers)]
    }
}

/// A binary64 magnitude with the greatest exponent, after lifting if `LIFTED`.
pub struct Greatest<const LIFTED: bool = false>;

impl<V: Binary64Lanes, const LIFTED: bool> Pass<V, 1> for Greatest<LIFTED> {
    #[cfg_attr(hypot_optimised, inline(always))]
    fn take(greatest: [V; 1], numbers: V, _: V) -> [V; 1] {
        Self::merge(greatest, [squares::magnitudes::<V, LIFTED>(numbers)])
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    fn merge([a]: [V; 1], [b]: [V; 1]) -> [V; 1] {
        [a.larger_exponent(b)]
    }
}

/// The power of two at or below the result of [`Greatest`].
#[cfg_attr(hypot_optimised, inline(always))]
pub fn binade<V: Binary64Lanes>([greatest]: [V; 1]) -> V {
    greatest.and(V::from_bits(f64::infinity()))
}

/// The shift that takes this power of two to 1.
#[cfg_attr(hypot_optimised, inline(always))]
pub fn shift_from<V: Binary64Lanes>(binade: V) -> V {
    binade.sub_bits(V::constant(1.0))
}

/// The sum of binary64 squares, as a high part and a low part. Its scale is the shift from the greatest number's binade.
pub struct ScaledSum<const LIFTED: bool = false>;

impl<V: Binary64Lanes, const LIFTED: bool> Pass<V, 2> for ScaledSum<LIFTED> {
    const IS_SECOND: bool = true;

    #[cfg_attr(hypot_optimised, inline(always))]
    fn start() -> [V; 2] {
        let Running { high, low } = Running::new();
        [high, low]
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    fn take([high, low]: [V; 2], numbers: V, shift: V) -> [V; 2] {
        let scaled = squares::scaled(squares::magnitudes::<V, LIFTED>(numbers), shift);
        let Running { high, low } = Running { high, low }.plus_square(scaled);
        [high, low]
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    fn finish([high, low]: [V; 2]) -> [V; 2] {
        [Running { high, low }.high_part(), low]
    }
}

/// The exact sum of the squares of the format `F`, as the levels of its cascade. Its scale is a factor for each number.
pub struct ExactSum<F>(PhantomData<F>);

impl<F: Cascade, V: Binary64Lanes> Pass<V, MOST_LEVELS> for ExactSum<F> {
    /// Five levels hide their own latency, and four such states would not fit AVX2's 16 registers.
    const IS_UNROLLED: bool = F::STARTS.len() <= 2;
    const IS_SECOND: bool = true;

    #[cfg_attr(hypot_optimised, inline(always))]
    fn start() -> [V; MOST_LEVELS] {
        let mut levels = [V::constant(0.0); MOST_LEVELS];
        for (level, &start) in levels.iter_mut().zip(F::STARTS) {
            *level = V::constant(start);
        }
        levels
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    fn take(levels: [V; MOST_LEVELS], numbers: V, factor: V) -> [V; MOST_LEVELS] {
        F::plus_square(levels, numbers.mul(factor))
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    fn finish(mut levels: [V; MOST_LEVELS]) -> [V; MOST_LEVELS] {
        for (level, &start) in levels.iter_mut().zip(F::STARTS) {
            *level = level.sub(V::constant(start));
        }
        levels
    }
}

/// The exact sum of the squares of *coarse* vectors: those whose scaled numbers are all multiples of 2^[`GRID`], as small
/// integers are. These often have an exact norm, which no bracket can decide in a directed mode.
///
/// The state is the sum, and some bits that are set if a number was off the grid. Its scale is that of [`ScaledSum`].
pub struct CoarseSum;

/// Each square is below 4 and a multiple of 2^(2·GRID), so the sum of a block's fits binary64.
const GRID: i32 = -20;

impl<V: Binary64Lanes> Pass<V, 2> for CoarseSum {
    #[cfg_attr(hypot_optimised, inline(always))]
    fn take([sum, off_grid]: [V; 2], numbers: V, shift: V) -> [V; 2] {
        // Scaling clamps a zero up to the floor, which is off the grid.
        let scaled = is_zero(numbers.abs()).clear(squares::scaled(numbers.abs(), shift));
        let large = V::power_of_two(GRID + f64::FRACTION_BITS as i32);
        let on_grid = scaled.add(large).sub(large);
        [sum.fma(scaled, scaled), off_grid.or(on_grid.xor(scaled))]
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    fn merge([sum, off_grid]: [V; 2], b: [V; 2]) -> [V; 2] {
        [sum.add(b[0]), off_grid.or(b[1])]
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

impl<F: Format, V: Binary64Lanes> Pass<V, 2> for ZeroOrNan<F> {
    const TAKES_ENCODINGS: bool = true;

    #[cfg_attr(hypot_optimised, inline(always))]
    fn take(state: [V; 2], encodings: V, _: V) -> [V; 2] {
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
