//! The bracket for CPUs with a fused multiply-add.
//!
//! With r = h² − x² − y², the result is h − r/(h + √(x² + y²)). The ends use a slope just below
//! that 1/(2h) and one just above. No absolute margin is needed: a residual too small to be known
//! to a few bits is also too small to move h, and in a directed mode it never has the wrong sign.
//!
//! Some registers run the operations as written, so their order is tuned. ε is 2^(1 − precision).

use super::Bracket;
use super::slopes::Slopes;
use crate::hw::Fused;
use core::marker::PhantomData;

/// The bracket with the slopes `S`.
pub struct Corrected<S>(PhantomData<S>);

impl<V: Fused, S: Slopes<V>> Bracket<V> for Corrected<S> {
    const ADMITS_ZEROS: bool = S::ADMITS_ZERO;

    #[cfg_attr(hypot_optimised, inline(always))]
    fn ends(x: V, y: V) -> (V, V) {
        Pending::new::<S>(x, y).ends()
    }
}

/// A bracket whose square root is under way. A loop can start others before it finishes this one.
#[derive(Clone, Copy)]
pub struct Pending<V> {
    /// x² + y², after two roundings.
    pub sum: V,
    /// h, the rounded root of `sum`.
    pub root: V,
    /// `sum` − x² − y²
    sum_excess: V,
    slopes: (V, V),
}

impl<V: Fused> Pending<V> {
    #[cfg_attr(hypot_optimised, inline(always))]
    pub fn new<S: Slopes<V>>(x: V, y: V) -> Self {
        let y_squared = y.mul(y);
        let sum = y_squared.plus_product(x, x);
        let root = sum.sqrt();
        let slopes = S::slopes(sum, root);
        // The second subtraction is exact, so the parts add up to `sum`, and each is within a few
        // ulps of `sum` from its square. That spares ordering the operands.
        let x_part = sum.sub(y_squared);
        let y_part = sum.sub(x_part);
        let sum_excess = x_part.minus_product(x, x).add(y_part.minus_product(y, y));
        Self {
            sum,
            root,
            sum_excess,
            slopes,
        }
    }

    /// h² − x² − y², within 16ε²·(x² + y²). With this sign, two zeros give +0 in every mode.
    #[cfg_attr(hypot_optimised, inline(always))]
    pub fn residual(self) -> V {
        self.sum_excess
            .sub(self.sum.minus_product(self.root, self.root))
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    pub fn ends(self) -> (V, V) {
        let residual = self.residual();
        (
            self.slopes.0.times_taken_from(residual, self.root),
            self.slopes.1.times_taken_from(residual, self.root),
        )
    }
}
