//! The binary64 bracket for CPUs without FMA.
//!
//! The residual is that of [`super::corrected`], with each square taken in two pieces. Its sign is
//! not certain, so the ends differ by an absolute margin.

use super::Bracket;
use super::corrected::{residual, sum_and_excess};
use crate::hw::MulAdd;

/// The margin on the residual, relative to x² + y², is 2 to this power. Each further operand
/// doubles it.
const MARGIN_EXPONENT: i32 = -72;

pub struct Split<const ADMITS_ZEROS: bool = true>;

impl<V: MulAdd<Float = f64>, const ADMITS_ZEROS: bool> Bracket<V> for Split<ADMITS_ZEROS> {
    one_stage!(V);

    const ADMITS_ZEROS: bool = ADMITS_ZEROS;

    #[inline(always)]
    fn ends_of<const K: usize>(operands: [V; K]) -> (V, V) {
        const { assert!(!V::IS_FUSED, "the proof takes the products to be split") };
        let (sum, excess) = sum_and_excess(operands);
        let root = sum.sqrt();
        let excess = residual(sum, excess, root);
        let floor = V::from_bits(f64::MIN_POSITIVE.to_bits());
        let slope = V::constant(0.5).div(if ADMITS_ZEROS { root.max(floor) } else { root });
        let margin = sum.mul(V::power_of_two(MARGIN_EXPONENT + K as i32 - 2));
        (root.sub(excess.sub(margin).mul(slope)), root.sub(excess.add(margin).mul(slope)))
    }
}
