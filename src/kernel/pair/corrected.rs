//! The bracket for CPUs with FMA.
//!
//! Take h ≈ √(x² + y²) and the *residual* r = h² − x² − y². The true result is h − r/(h + √(x² +
//! y²)), which is about h − r/(2h). The ends are h − r·w for two *slopes* w, one just below 1/(2h)
//! and one just above. No absolute margin is needed: a residual too small to be known to a few bits
//! is also too small to move h, and in a directed mode it never has the wrong sign.
//!
//! For a register whose operations are assembly, the compiler keeps them in the order written here,
//! which is tuned.

use super::roots::RootAndSlopes;
use super::{Bracket, tie, tiny};
use crate::hw::{Mask, MulAdd};
use crate::kernel::products::minus_square;
use core::marker::PhantomData;

/// The bracket with the root and the slopes of `R`.
pub struct Corrected<R>(PhantomData<R>);

impl<V: MulAdd, R: RootAndSlopes<V>> Bracket<V> for Corrected<R> {
    one_stage!(V);

    const ADMITS_ZEROS: bool = R::ADMITS_ZERO;

    #[cfg_attr(optimised, inline(always))]
    fn ends_of<const K: usize>(operands: [V; K]) -> (V, V) {
        let (root, slopes, residual) = Self::parts(operands);
        ends(root, slopes, residual)
    }

    #[cfg_attr(optimised, inline(always))]
    fn tiny_hypot(larger: V, smaller: V) -> (V, Mask<V>) {
        tiny::hypot::<V, Self>(larger, smaller)
    }

    #[cfg_attr(optimised, inline(always))]
    fn ties(larger: V, smaller: V, end: V) -> (V, Mask<V>) {
        tie::in_lanes(larger, smaller, end)
    }
}

impl<R> Corrected<R> {
    /// Returns h, the two slopes, and r.
    #[cfg_attr(optimised, inline(always))]
    pub fn parts<V: MulAdd, const K: usize>(operands: [V; K]) -> (V, [V; 2], V)
    where
        R: RootAndSlopes<V>,
    {
        const { assert!(V::IS_FUSED) };
        let (sum, excess) = sum_and_excess(operands);
        let (root, slopes) = R::root_and_slopes(sum);
        (root, slopes, residual(sum, excess, root))
    }
}

/// [`Corrected`] in two stages, of which the first ends with the square root. The two stages are
/// the same operations as the whole, which `proof::chosen` checks. It serves only as a group's
/// bracket, so it settles no ties and no tiny operands.
pub struct Pipelined<R>(PhantomData<R>);

#[derive(Clone, Copy)]
pub struct AfterRoot<V> {
    sum: V,
    excess: V,
    root: V,
}

impl<V: MulAdd, R: RootAndSlopes<V>> Bracket<V> for Pipelined<R> {
    type Halfway = AfterRoot<V>;

    const ADMITS_ZEROS: bool = R::ADMITS_ZERO;
    const IS_PIPELINED: bool = true;

    #[cfg_attr(optimised, inline(always))]
    fn ends_of<const K: usize>(operands: [V; K]) -> (V, V) {
        Self::second_stage(Self::first_stage(operands))
    }

    #[cfg_attr(optimised, inline(always))]
    fn first_stage<const K: usize>(operands: [V; K]) -> AfterRoot<V> {
        let (sum, excess) = sum_and_excess(operands);
        // The barriers keep the compiler from moving this work down to the second stage.
        AfterRoot { sum, excess: excess.barrier(), root: R::root_and_slopes(sum).0.barrier() }
    }

    /// Each stage uses one half of `root_and_slopes`, and the compiler drops the other.
    #[cfg_attr(optimised, inline(always))]
    fn second_stage(AfterRoot { sum, excess, root }: AfterRoot<V>) -> (V, V) {
        // All the arithmetic below waits for this barrier, so none runs ahead of a caller's test.
        let sum = sum.barrier();
        ends(root, R::root_and_slopes(sum).1, residual(sum, excess, root))
    }
}

/// The rounded sum of the squares, and its *excess*: that sum less the true one.
#[cfg_attr(optimised, inline(always))]
pub fn sum_and_excess<V: MulAdd, const K: usize>(operands: [V; K]) -> (V, V) {
    let (x, y) = (operands[0], operands[1]);
    let y_squared = y.mul(y);
    let mut sum = y_squared.madd(x, x);
    // Split `sum` into a part near x² and a part near y². The second subtraction is exact, so the
    // parts add up to `sum`, and `minus_square` gives each part's small excess over its square. This works
    // in either order of the operands.
    let x_part = sum.sub(y_squared);
    let y_part = sum.sub(x_part);
    let mut excess = minus_square(x_part, x).add(minus_square(y_part, y));
    for &z in &operands[2..] {
        (sum, excess) = with_operand(z, sum, excess);
    }
    (sum, excess)
}

/// The residual. It is r and not −r, since two zeros then give +0 in every mode.
#[cfg_attr(optimised, inline(always))]
pub fn residual<V: MulAdd>(sum: V, excess: V, root: V) -> V {
    excess.sub(minus_square(sum, root))
}

#[cfg_attr(optimised, inline(always))]
fn ends<V: MulAdd>(root: V, [below, above]: [V; 2], residual: V) -> (V, V) {
    (below.msub_in_place(residual, root), above.msub_in_place(residual, root))
}

/// Adds one more square to the sum, and updates the sum's excess over the true one. It splits the
/// sum as `sum_and_excess` does, with z as x and the sum so far as y².
#[cfg_attr(optimised, inline(always))]
fn with_operand<V: MulAdd>(z: V, so_far: V, excess: V) -> (V, V) {
    let sum = so_far.madd(z, z);
    let z_part = sum.sub(so_far);
    let other_part = sum.sub(z_part);
    (sum, excess.add(minus_square(z_part, z).add(other_part.sub(so_far))))
}
