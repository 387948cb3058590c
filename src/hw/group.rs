//! Several registers that act as one. Their operations interleave, so each hides the others'
//! latency, and one test serves them all.

use super::{Bits, Encodings, Fma, Lanes, Magnitudes, Promoting, RootTable};

#[derive(Clone, Copy)]
pub struct Group<V, const N: usize>(pub [V; N]);

/// A loop, not a closure: one that is not inlined lacks its caller's target features.
macro_rules! in_each {
    ($($name:ident($this:ident $(, $other:ident)* $(; $plain:ident: $type:ty)?);)*) => {$(
        #[cfg_attr(hypot_optimised, inline(always))]
        fn $name(mut $this $(, $other: Self)* $(, $plain: $type)?) -> Self {
            for index in 0..N {
                $this.0[index] = $this.0[index].$name($($other.0[index],)* $($plain)?);
            }
            $this
        }
    )*};
}

impl<V: Lanes, const N: usize> Group<V, N> {
    #[cfg_attr(hypot_optimised, inline(always))]
    fn union(self) -> V {
        let mut union = self.0[0];
        for index in 1..N {
            union = union.or(self.0[index]);
        }
        union
    }
}

impl<V: Encodings, const N: usize> Lanes for Group<V, N> {
    type Float = V::Float;
    type Environment = V::Environment;

    in_each! {
        barrier(self); add(self, other); sub(self, other); mul(self, other); div(self, other); sqrt(self);
        max(self, other); min(self, other); cmp_eq(self, other);
        and(self, other); and_not(self, other); or(self, other);
        add_bits(self, other); sub_bits(self, other); halve_bits(self);
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    fn splat(value: V::Float) -> Self {
        Self([V::splat(value); N])
    }

    /// No kernel's ends are zeros of two signs.
    #[cfg_attr(hypot_optimised, inline(always))]
    fn all_equal(self, other: Self) -> bool {
        let difference = self.xor(other).union();
        !difference.test_bits(difference)
    }
}

impl<V: Encodings + Fma, const N: usize> Fma for Group<V, N> {
    in_each!(fma(self, a, b); fnma(self, a, b););
}

impl<V: Encodings, const N: usize> Encodings for Group<V, N> {
    in_each! {
        xor(self, other); cmp_gt(self, other); larger(self, other); smaller(self, other);
        at_least(self, floor); zero_if_zero(self, other); select(self, chosen, otherwise);
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    fn test_bits(self, other: Self) -> bool {
        let shared = self.and(other).union();
        shared.test_bits(shared)
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    fn any(self) -> bool {
        self.union().any()
    }
}

impl<V: Encodings + Magnitudes, const N: usize> Magnitudes for Group<V, N> {
    in_each!(distance_above(self, start; zeros: bool););

    #[cfg_attr(hypot_optimised, inline(always))]
    fn all_below(self, bound: Bits<V>, zeros: bool) -> bool {
        self.union().all_below(bound, zeros)
    }
}

impl<V: Encodings + Promoting<Wide: Encodings>, const N: usize> Promoting for Group<V, N> {
    type Wide = Group<V::Wide, N>;

    #[cfg_attr(hypot_optimised, inline(always))]
    fn promote(self) -> Self::Wide {
        Group(self.0.map(V::promote))
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    fn demote(wide: Self::Wide) -> Self {
        Self(wide.0.map(V::demote))
    }
}

impl<V: Encodings + RootTable, const N: usize> RootTable for Group<V, N> {
    const TABLE_ERROR: f64 = V::TABLE_ERROR;
    in_each!(reciprocal_root(self););
}
