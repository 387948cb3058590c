//! The binary64 bracket for CPUs without FMA.
//!
//! The residual is that of [`super::corrected`], with each square taken in two pieces. Its sign is
//! not certain, so the ends differ by an absolute margin.

use super::Bracket;
use crate::hw::Lanes;

/// Clearing this many low bits of an operand leaves a head of 26 bits, whose square is exact.
const LOW_BITS: u32 = 27;
/// The margin on the residual, relative to x² + y², is 2 to this power. Each further operand
/// doubles it.
const MARGIN_EXPONENT: i32 = -72;

/// Returns `near − x²`. The two must nearly cancel: they may differ by a few ulps of the sum of
/// squares.
#[inline(always)]
fn minus_square<V: Lanes<Float = f64>>(near: V, x: V) -> V {
    let head = x.and(V::from_bits(!0 << LOW_BITS));
    near.sub(head.mul(head)).sub(x.sub(head).mul(x.add(head)))
}

pub struct Split;

impl<V: Lanes<Float = f64>> Bracket<V> for Split {
    one_stage!(V);

    #[inline(always)]
    fn ends_of<const K: usize>(operands: [V; K]) -> (V, V) {
        let (x, y) = (operands[0], operands[1]);
        let y_squared = y.mul(y);
        let mut sum = x.mul(x).add(y_squared);
        let x_part = sum.sub(y_squared);
        let y_part = sum.sub(x_part);
        let mut sum_excess = minus_square(x_part, x).add(minus_square(y_part, y));
        for &z in &operands[2..] {
            let so_far = sum;
            sum = z.mul(z).add(so_far);
            let z_part = sum.sub(so_far);
            let other_part = sum.sub(z_part);
            sum_excess = sum_excess.add(minus_square(z_part, z).add(other_part.sub(so_far)));
        }
        let root = sum.sqrt();
        let excess = sum_excess.sub(minus_square(sum, root));
        // The floor matters only for two zeros.
        let slope = V::constant(0.5).div(root.max(V::from_bits(f64::MIN_POSITIVE.to_bits())));
        let margin = sum.mul(V::power_of_two(MARGIN_EXPONENT + K as i32 - 2));
        (root.sub(excess.sub(margin).mul(slope)), root.sub(excess.add(margin).mul(slope)))
    }
}
