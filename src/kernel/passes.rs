//! What a pass over a block of one vector does with each register. `array::blocks` feeds it the registers.

use super::cascade::{Cascade, MOST_LEVELS};
use super::squares::{self, Running};
use crate::hw::Summing;
use core::marker::PhantomData;

/// The accumulators that work on one block. Each hides the latency of the others.
pub const ACCUMULATORS: usize = 4;

/// The state of one accumulator in a pass over a block.
pub trait Pass<V>: Copy {
    type Output;
    /// How many of the accumulators take numbers. The others stay as they started.
    const ACTIVE: usize = ACCUMULATORS;

    /// Takes in a register of numbers. A lane of zero must change nothing that matters, since the tail has such lanes.
    fn take(self, numbers: V) -> Self;
    /// Combines the accumulators, and then their lanes, so that every lane has the result.
    fn combine(accumulators: [Self; ACCUMULATORS]) -> Self::Output;
}

/// Combines four registers by a method, and then their lanes, in a balanced tree.
macro_rules! reduce {
    ($method:ident, $registers:expr) => {{
        let [a, b, c, d] = $registers;
        let mut all = a.$method(b).$method(c.$method(d));
        if V::LANES > 4 {
            all = all.$method(all.swap_lanes(4));
        }
        if V::LANES > 2 {
            all = all.$method(all.swap_lanes(2));
        }
        all.$method(all.swap_lanes(1))
    }};
}

/// The sum of squares that are exact in binary64.
#[derive(Clone, Copy)]
pub struct PlainSum<V>(pub V);

impl<V: Summing> Pass<V> for PlainSum<V> {
    type Output = Self;

    #[cfg_attr(hypot_optimised, inline(always))]
    fn take(self, numbers: V) -> Self {
        Self(self.0.fma(numbers, numbers))
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    fn combine([a, b, c, d]: [Self; ACCUMULATORS]) -> Self {
        Self(reduce!(add, [a.0, b.0, c.0, d.0]))
    }
}

/// A magnitude with the greatest exponent.
#[derive(Clone, Copy)]
pub struct Greatest<V, const LIFTED: bool>(pub V);

impl<V: Summing, const LIFTED: bool> Pass<V> for Greatest<V, LIFTED> {
    type Output = Self;

    #[cfg_attr(hypot_optimised, inline(always))]
    fn take(self, numbers: V) -> Self {
        Self(
            self.0
                .larger_exponent(squares::magnitudes::<V, LIFTED>(numbers)),
        )
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    fn combine([a, b, c, d]: [Self; ACCUMULATORS]) -> Self {
        Self(reduce!(larger_exponent, [a.0, b.0, c.0, d.0]))
    }
}

/// The sum of the squares of the magnitudes, with `shift` taken from each one's encoding.
#[derive(Clone, Copy)]
pub struct ScaledSum<V, const LIFTED: bool> {
    sum: Running<V>,
    shift: V,
}

impl<V: Summing, const LIFTED: bool> ScaledSum<V, LIFTED> {
    /// An empty sum, for a block whose greatest magnitude lies in the binade that starts at `binade`.
    #[cfg_attr(hypot_optimised, inline(always))]
    pub fn new(binade: V) -> Self {
        Self {
            sum: Running::new(),
            shift: binade.sub_bits(V::constant(1.0)),
        }
    }
}

impl<V: Summing, const LIFTED: bool> Pass<V> for ScaledSum<V, LIFTED> {
    /// The high part and the low part.
    type Output = [V; 2];

    #[cfg_attr(hypot_optimised, inline(always))]
    fn take(self, numbers: V) -> Self {
        let scaled = squares::scaled(squares::magnitudes::<V, LIFTED>(numbers), self.shift);
        Self {
            sum: self.sum.plus_square(scaled),
            ..self
        }
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    fn combine([a, b, c, d]: [Self; ACCUMULATORS]) -> [V; 2] {
        let [a, b, c, d] = [a.sum, b.sum, c.sum, d.sum];
        [
            reduce!(
                add,
                [a.high_part(), b.high_part(), c.high_part(), d.high_part()]
            ),
            reduce!(add, [a.low, b.low, c.low, d.low]),
        ]
    }
}

/// The exact sum of the squares of numbers of the format `F`, each multiplied by `scale` first.
#[derive(Clone, Copy)]
pub struct ExactSum<F, V> {
    levels: [V; MOST_LEVELS],
    scale: V,
    format: PhantomData<F>,
}

impl<F: Cascade, V: Summing> ExactSum<F, V> {
    #[cfg_attr(hypot_optimised, inline(always))]
    pub fn new(scale: V) -> Self {
        let mut levels = [V::constant(0.0); MOST_LEVELS];
        for (level, &start) in levels.iter_mut().zip(F::STARTS) {
            *level = V::constant(start);
        }
        Self {
            levels,
            scale,
            format: PhantomData,
        }
    }
}

impl<F: Cascade + Copy, V: Summing> Pass<V> for ExactSum<F, V> {
    /// The levels without their starts. These add up to the sum.
    type Output = [f64; MOST_LEVELS];
    /// Five levels hide their own latency, and four such accumulators would not fit AVX2's 16 registers.
    const ACTIVE: usize = if F::STARTS.len() > 2 { 1 } else { ACCUMULATORS };

    #[cfg_attr(hypot_optimised, inline(always))]
    fn take(self, numbers: V) -> Self {
        Self {
            levels: F::plus_square(self.levels, numbers.mul(self.scale)),
            ..self
        }
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    fn combine([a, b, c, d]: [Self; ACCUMULATORS]) -> [f64; MOST_LEVELS] {
        let mut terms = [0.0; MOST_LEVELS];
        for (index, &start) in F::STARTS.iter().enumerate() {
            let start = V::constant(start);
            let [a, b, c, d] = [
                a.levels[index],
                b.levels[index],
                c.levels[index],
                d.levels[index],
            ];
            terms[index] = reduce!(
                add,
                [a.sub(start), b.sub(start), c.sub(start), d.sub(start)]
            )
            .lane(0);
        }
        terms
    }
}
