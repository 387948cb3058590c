//! The bracket for CPUs with a fused multiply-add.
//!
//! With r = h² − x² − y², the result is h − r/(h + √(x² + y²)). The ends use a slope just below
//! that 1/(2h) and one just above. No absolute margin is needed: a residual too small to be known
//! to a few bits is also too small to move h, and in a directed mode it never has the wrong sign.
//!
//! Some registers run the operations as written, so their order is tuned. ε is 2^(1 − precision).

use super::roots::RootAndSlopes;
use super::{Bracket, tiny};
use crate::hw::Fma;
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
    fn tiny_hypot(larger: V, smaller: V) -> (V, V) {
        tiny::hypot::<V, Self>(larger, smaller)
    }
}

impl<R> Corrected<R> {
    /// h, the slopes, and r.
    #[cfg_attr(hypot_optimised, inline(always))]
    pub fn parts<V: Fma, const K: usize>(operands: [V; K]) -> (V, [V; 2], V)
    where
        R: RootAndSlopes<V>,
    {
        let (x, y) = (operands[0], operands[1]);
        let y_squared = y.mul(y);
        let mut sum = y_squared.fma(x, x);
        // The second subtraction is exact, so the parts add up to `sum`, and each is within a few
        // ulps of `sum` from its square. That spares ordering the operands.
        let x_part = sum.sub(y_squared);
        let y_part = sum.sub(x_part);
        let mut sum_excess = x_part.fnma(x, x).add(y_part.fnma(y, y));
        for &z in &operands[2..] {
            (sum, sum_excess) = with_further(z, sum, sum_excess);
        }
        let (root, slopes) = R::root_and_slopes(sum);
        // With this sign, two zeros give +0 in every mode.
        (root, slopes, sum_excess.sub(sum.fnma(root, root)))
    }
}

/// The sum and its excess with one more operand. That takes the place of x, and the sum so far that of y².
#[cfg_attr(hypot_optimised, inline(always))]
fn with_further<V: Fma>(z: V, so_far: V, excess: V) -> (V, V) {
    let sum = so_far.fma(z, z);
    let z_part = sum.sub(so_far);
    let other_part = sum.sub(z_part);
    (
        sum,
        excess.add(z_part.fnma(z, z).add(other_part.sub(so_far))),
    )
}
