//! Brings finite operands of any size to where they can be squared, without a branch.

use super::Bracket;
use crate::hw::Lanes;
use crate::num::Format;

pub struct Scaled<V> {
    /// The larger magnitude: in [2, 4), or lower if it was subnormal. Never zero.
    pub larger: V,
    /// The smaller magnitude, raised if it was negligible.
    pub smaller: V,
    /// The mask of the lanes whose smaller operand is zero.
    pub trivial: V,
    /// The larger magnitude as it came, which is the result of those lanes.
    pub unscaled: V,
    /// Twice the factor that undoes the scaling. Half of it could be subnormal.
    binade: V,
}

impl<V: Lanes> Scaled<V> {
    #[cfg_attr(hypot_optimised, inline(always))]
    pub fn new(x: V, y: V) -> Self {
        let (x, y) = (x.abs(), y.abs());
        let (larger, smaller) = (x.max(y), x.min(y));
        let exponent_mask = V::from_bits(V::Float::infinity());
        let binade = larger
            .and(exponent_mask)
            .max(V::from_bits(V::Float::min_normal()));
        let scale = exponent_mask.and_not(binade);

        // Any operand up to `floor` adds less than half an ulp, so all of them round alike. Raising
        // it prevents underflow, and keeps the result clear of the boundary at the larger operand.
        let gap = V::from_bits(V::Float::exponent_field(V::Float::PRECISION as i32 / 2 + 1));
        let floor = binade.max(gap).sub_bits(gap);
        let least_subnormal = V::power_of_two(1 - V::Float::FRACTION_BITS as i32);
        Self {
            larger: larger.mul(scale).max(least_subnormal),
            smaller: smaller.max(floor).mul(scale),
            trivial: smaller.equals(V::constant(0.0)),
            unscaled: larger,
            binade,
        }
    }

    /// Exact for a normal result; overflows just as the true result does.
    #[cfg_attr(hypot_optimised, inline(always))]
    pub fn unscale(&self, result: V) -> V {
        let result = result.and_not(self.trivial).barrier();
        let result = result.mul(V::constant(0.5)).mul(self.binade);
        result.or(self.trivial.and(self.unscaled))
    }

    /// The result, if every lane is decided. No larger operand may be subnormal.
    #[cfg_attr(hypot_optimised, inline(always))]
    pub fn hypot<B: Bracket<V>>(&self) -> Option<V> {
        let (one_end, other_end) = B::ends(self.larger, self.smaller);
        if one_end
            .and_not(self.trivial)
            .all_equal(other_end.and_not(self.trivial))
        {
            Some(self.unscale(one_end))
        } else {
            None
        }
    }
}
