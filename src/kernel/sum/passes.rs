//! The passes: what one reading of a vector's numbers gathers, lane by lane.
//!
//! A pass does not know what its lanes hold. `reduce::scan` gives it several numbers of one vector,
//! and merges the lanes at the end. `reduce::sweep` leaves it with a vector in each lane.

use super::cascade::{Cascade, MOST_LEVELS};
use super::squares::{self, NO_SUM};
use crate::hw::Summing;
use crate::kernel::bits::{between, rank, read_rank, splat};
use crate::num::{Format, Word, extra_bits};
use core::marker::PhantomData;

/// A pass whose state is `N` registers. A loop calls `initial`, then `take` for each register of
/// numbers, and then `finish`. If it has kept several states, it joins the finished ones with
/// `merge`.
pub trait Pass<V: Summing, const N: usize>: Copy {
    /// Whether it takes the numbers' encodings, as integers, in place of their values.
    const TAKES_ENCODINGS: bool = false;
    /// Whether a loop over one vector should keep several states, so that each hides the latency of
    /// the others.
    const IS_UNROLLED: bool = V::IS_FUSED;
    /// Whether it always follows another pass, and so finds its numbers in the cache. A loop may
    /// then fetch the next numbers ahead, or read these backwards.
    const IS_SECOND: bool = false;

    /// The same pass, with `change` applied to each parameter that may differ by lane.
    #[cfg_attr(optimised, inline(always))]
    fn map(self, _change: impl Fn(V) -> V) -> Self {
        self
    }

    #[cfg_attr(optimised, inline(always))]
    fn initial(self) -> [V; N] {
        [V::constant(0.0); N]
    }

    /// Takes one more number in each lane. A zero must change nothing that matters, since a tail
    /// has such lanes.
    fn take(self, state: [V; N], numbers: V) -> [V; N];

    /// Subtracts what `initial` put in.
    #[cfg_attr(optimised, inline(always))]
    fn finish(self, state: [V; N]) -> [V; N] {
        state
    }

    #[cfg_attr(optimised, inline(always))]
    fn merge(mut a: [V; N], b: [V; N]) -> [V; N] {
        for part in 0..N {
            a[part] = a[part].add(b[part]);
        }
        a
    }
}

/// The sum of squares that are exact in binary64.
#[derive(Clone, Copy)]
pub struct PlainSum;

impl<V: Summing> Pass<V, 1> for PlainSum {
    const IS_UNROLLED: bool = true;

    #[cfg_attr(optimised, inline(always))]
    fn take(self, [sum]: [V; 1], numbers: V) -> [V; 1] {
        [sum.madd(numbers, numbers)]
    }
}

/// A binary64 magnitude in the binade of the greatest. It raises no flag.
#[derive(Clone, Copy)]
pub struct Greatest;

impl<V: Summing> Pass<V, 1> for Greatest {
    #[cfg_attr(optimised, inline(always))]
    fn take(self, greatest: [V; 1], numbers: V) -> [V; 1] {
        Self::merge(greatest, [numbers.abs()])
    }

    #[cfg_attr(optimised, inline(always))]
    fn merge([a]: [V; 1], [b]: [V; 1]) -> [V; 1] {
        [a.larger_exponent(b)]
    }
}

/// The sum of binary64 squares, as a high part and a low part. A high part that is zero or a NaN
/// may have either sign.
#[derive(Clone, Copy)]
pub struct TwoPartSum<V, const IS_SCALED: bool> {
    pub anchor: V,
    pub scale: V,
    /// It is the same in all lanes. Without one, a sum may raise false flags.
    pub floor: Option<V>,
}

impl<V: Summing> TwoPartSum<V, false> {
    /// The anchor must be the same in every lane.
    #[cfg_attr(optimised, inline(always))]
    pub fn unscaled(anchor: V) -> Self {
        Self { anchor, scale: V::constant(1.0), floor: None }
    }
}

impl<V: Summing, const IS_SCALED: bool> Pass<V, 2> for TwoPartSum<V, IS_SCALED> {
    const IS_SECOND: bool = IS_SCALED;

    #[cfg_attr(optimised, inline(always))]
    fn map(self, change: impl Fn(V) -> V) -> Self {
        if IS_SCALED {
            Self { anchor: change(self.anchor), scale: change(self.scale), ..self }
        } else {
            self
        }
    }

    #[cfg_attr(optimised, inline(always))]
    fn initial(self) -> [V; 2] {
        [self.anchor, V::constant(0.0)]
    }

    #[cfg_attr(optimised, inline(always))]
    fn take(self, state: [V; 2], mut numbers: V) -> [V; 2] {
        if let Some(floor) = self.floor {
            numbers = numbers.abs().at_least(floor);
        }
        if IS_SCALED {
            numbers = numbers.mul(self.scale);
        }
        squares::plus_square(state, numbers)
    }

    /// This is exact if the sum stayed in its binade, and so is the merging of the high parts.
    #[cfg_attr(optimised, inline(always))]
    fn finish(self, [high, low]: [V; 2]) -> [V; 2] {
        [high.sub(self.anchor), low]
    }
}

/// The exact sum of the squares of the format `F`, as the levels of its cascade.
#[derive(Clone, Copy)]
pub struct ExactSum<F, V, const IS_BANDED: bool> {
    pub scale: V,
    /// If banded, it takes only the magnitudes from the first of these encodings up to the second.
    pub band: [u64; 2],
    pub format: PhantomData<F>,
}

impl<F: Cascade + Copy, V: Summing, const IS_BANDED: bool> Pass<V, MOST_LEVELS>
    for ExactSum<F, V, IS_BANDED>
{
    /// Five levels hide their own latency, and four such states would not fit AVX2's 16 registers.
    const IS_UNROLLED: bool = F::ANCHORS.len() <= 2 && !IS_BANDED;
    const IS_SECOND: bool = true;

    #[cfg_attr(optimised, inline(always))]
    fn initial(self) -> [V; MOST_LEVELS] {
        let mut levels = [V::constant(0.0); MOST_LEVELS];
        for (level, &anchor) in levels.iter_mut().zip(F::ANCHORS) {
            *level = V::constant(anchor);
        }
        levels
    }

    #[cfg_attr(optimised, inline(always))]
    fn take(self, levels: [V; MOST_LEVELS], mut numbers: V) -> [V; MOST_LEVELS] {
        if IS_BANDED {
            // The barrier keeps the other numbers from the arithmetic.
            numbers = between(numbers.abs(), self.band[0], self.band[1]).keep(numbers).barrier();
        }
        F::plus_square(levels, numbers.mul(self.scale))
    }

    #[cfg_attr(optimised, inline(always))]
    fn finish(self, mut levels: [V; MOST_LEVELS]) -> [V; MOST_LEVELS] {
        for (level, &anchor) in levels.iter_mut().zip(F::ANCHORS) {
            *level = level.sub(V::constant(anchor));
        }
        levels
    }
}

/// Finds the norm of a vector of the format `F` that has an infinity or a NaN. It raises no flag.
///
/// The state is the greatest magnitude and the greatest [`rank`].
#[derive(Clone, Copy)]
pub struct NonFinite<F>(pub PhantomData<F>);

impl<F: Format> NonFinite<F> {
    /// The norms, as the `high` of a [`squares::BoundedSum`]. A lane gets [`NO_SUM`] if its numbers are
    /// finite, or if one signals.
    #[cfg_attr(optimised, inline(always))]
    pub fn norms<V: Summing>([greatest, rank]: [V; 2]) -> V {
        let (is_settled, has_infinity) = read_rank::<F, V>(rank);
        let payload = has_infinity.clear(greatest.shift_lanes(extra_bits::<F>()));
        is_settled.select(payload.or(V::splat(f64::INFINITY)), V::constant(NO_SUM))
    }
}

impl<F: Format + Copy, V: Summing> Pass<V, 2> for NonFinite<F> {
    const TAKES_ENCODINGS: bool = true;
    const IS_UNROLLED: bool = false;

    #[cfg_attr(optimised, inline(always))]
    fn take(self, state: [V; 2], encodings: V) -> [V; 2] {
        let magnitudes = encodings.and(splat(F::sign_bit() - Word::ONE));
        Self::merge(state, [magnitudes, rank::<F, V>(magnitudes)])
    }

    #[cfg_attr(optimised, inline(always))]
    fn merge(a: [V; 2], b: [V; 2]) -> [V; 2] {
        [a[0].larger(b[0]), a[1].larger(b[1])]
    }
}
