//! The bracket for CPUs with FMA.
//!
//! Take h ≈ √(x² + y²) and the *residual* r = h² − x² − y². The true result is h − r/(h + √(x² + y²)), which is about
//! h − r/(2h). The ends are h − r·w for two *slopes* w, one just below 1/(2h) and one just above. No absolute margin is
//! needed: a residual too small to be known to a few bits is also too small to move h, and in a directed mode it never
//! has the wrong sign.
//!
//! For a register whose operations are assembly, the compiler keeps them in the order written here, which is tuned.

use super::roots::RootAndSlopes;
use super::{Bracket, tiny};
use crate::hw::{Fma, Mask};
use core::marker::PhantomData;

/// The bracket with the root and the slopes of `R`.
pub struct Corrected<R>(PhantomData<R>);

impl<V: Fma, R: RootAndSlopes<V>> Bracket<V> for Corrected<R> {
    const ADMITS_ZEROS: bool = R::ADMITS_ZERO;

    #[cfg_attr(hypot_optimised, inline(always))]
    fn ends_of<const K: usize>(operands: [V; K]) -> (V, V) {
        let (root, [below, above], residual) = Self::parts(operands);
        (
            below.fnma_in_place(residual, root),
            above.fnma_in_place(residual, root),
        )
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    fn tiny_hypot(larger: V, smaller: V) -> (V, Mask<V>) {
        tiny::hypot::<V, Self>(larger, smaller)
    }
}

impl<R> Corrected<R> {
    /// Returns h, the two slopes, and r.
    #[cfg_attr(hypot_optimised, inline(always))]
    pub fn parts<V: Fma, const K: usize>(operands: [V; K]) -> (V, [V; 2], V)
    where
        R: RootAndSlopes<V>,
    {
        let (x, y) = (operands[0], operands[1]);
        let y_squared = y.mul(y);
        let mut sum = y_squared.fma(x, x);
        // Split `sum` into a part near x² and a part near y². The second subtraction is exact, so the parts add up to
        // `sum`, and an FMA gives each part's small excess over its square. This works in either order of the operands.
        let x_part = sum.sub(y_squared);
        let y_part = sum.sub(x_part);
        let mut sum_excess = x_part.fnma(x, x).add(y_part.fnma(y, y));
        for &z in &operands[2..] {
            (sum, sum_excess) = with_operand(z, sum, sum_excess);
        }
        let (root, slopes) = R::root_and_slopes(sum);
        // With this sign, two zeros give +0 in every mode.
        (root, slopes, sum_excess.sub(sum.fnma(root, root)))
    }
}

/// Adds one more square to the sum, and updates the sum's excess over the true one. It is the step above, with z as x and
/// the sum so far as y².
#[cfg_attr(hypot_optimised, inline(always))]
fn with_operand<V: Fma>(z: V, so_far: V, excess: V) -> (V, V) {
    let sum = so_far.fma(z, z);
    let z_part = sum.sub(so_far);
    let other_part = sum.sub(z_part);
    (
        sum,
        excess.add(z_part.fnma(z, z).add(other_part.sub(so_far))),
    )
}
