//! A group: several registers that act as one. Their instructions interleave, so each hides the
//! others' latency, and one branch tests them all.

use super::{Bits, Encodings, Lanes, Mask, MulAdd, Promoting, RootTable};

#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Group<V, const N: usize>(pub [V; N]);

/// A [`Group`] of one to four of the register `V`.
pub trait Registers<V: Lanes>: Encodings<Float = V::Float> {
    const COUNT: usize;
    fn registers(&mut self) -> &mut [V];
}

impl<V: Encodings, const N: usize> Registers<V> for Group<V, N> {
    const COUNT: usize = N;

    #[cfg_attr(optimised, inline(always))]
    fn registers(&mut self) -> &mut [V] {
        &mut self.0
    }
}

/// Runs the statement for each index of a group, in an `impl` that calls its size `N`.
///
/// A closure that is not inlined would lack its caller's target features. A loop gives the same
/// code in the end, but a job would then have thousands of loops to unroll, and the crate would
/// take a third longer to compile.
macro_rules! for_each {
    ($index:ident => $statement:expr) => {
        const { assert!(N <= 4, "add an index to the list below") };
        for_each!($index in 0, 1, 2, 3 => $statement)
    };
    ($index:ident in $($value:literal),* => $statement:expr) => {$(
        if const { $value < N } {
            let $index = $value;
            $statement;
        }
    )*};
}

/// Defines methods that apply the register's own to each register.
macro_rules! in_each {
    ($($name:ident($this:ident $(, $other:ident)* $(; $plain:ident: $type:ty)?);)*) => {$(
        #[cfg_attr(optimised, inline(always))]
        fn $name(mut $this $(, $other: Self)* $(, $plain: $type)?) -> Self {
            for_each!(index => $this.0[index] = $this.0[index].$name($($other.0[index],)* $($plain)?));
            $this
        }
    )*};
}

/// As `in_each!`, for a comparison.
macro_rules! compare_in_each {
    ($name:ident) => {
        #[cfg_attr(optimised, inline(always))]
        fn $name(mut self, other: Self) -> Mask<Self> {
            for_each!(index => self.0[index] = self.0[index].$name(other.0[index]).lanes());
            Mask::from_lanes(self)
        }
    };
}

impl<V: Lanes, const N: usize> Group<V, N> {
    /// The bitwise OR of the registers.
    #[cfg_attr(optimised, inline(always))]
    fn union(self) -> V {
        let mut union = self.0[0];
        for_each!(index => if index > 0 { union = union.or(self.0[index]) });
        union
    }
}

impl<V: Encodings, const N: usize> Lanes for Group<V, N> {
    type Float = V::Float;
    type Environment = V::Environment;

    in_each! {
        barrier(self); add(self, other); sub(self, other); mul(self, other); div(self, other); sqrt(self);
        max(self, other); min(self, other);
        and(self, other); and_not(self, other); or(self, other);
        add_bits(self, other); sub_bits(self, other); halve_bits(self);
    }
    compare_in_each!(cmp_eq);

    #[cfg_attr(optimised, inline(always))]
    fn splat(value: V::Float) -> Self {
        Self([V::splat(value); N])
    }

    /// This compares the encodings, which takes fewer instructions. It would tell +0 from −0, but
    /// no bracket's ends are those.
    #[cfg_attr(optimised, inline(always))]
    fn all_equal(self, other: Self) -> bool {
        let difference = self.xor(other).union();
        !difference.test_bits(difference)
    }
}

impl<V: Encodings + MulAdd, const N: usize> MulAdd for Group<V, N> {
    const IS_FUSED: bool = V::IS_FUSED;

    in_each!(madd(self, a, b); msub(self, a, b););
}

impl<V: Encodings, const N: usize> Encodings for Group<V, N> {
    in_each! {
        xor(self, other); larger(self, other); smaller(self, other);
        at_least(self, floor); zero_if_zero(self, other);
        distance_above(self, start; admits_zeros: bool);
    }
    compare_in_each!(cmp_gt);

    #[cfg_attr(optimised, inline(always))]
    fn select(mask: Mask<Self>, mut chosen: Self, otherwise: Self) -> Self {
        for_each!(index => chosen.0[index] =
                Mask::from_lanes(mask.lanes().0[index]).select(chosen.0[index], otherwise.0[index]));
        chosen
    }

    #[cfg_attr(optimised, inline(always))]
    fn test_bits(self, other: Self) -> bool {
        let shared = self.and(other).union();
        shared.test_bits(shared)
    }

    #[cfg_attr(optimised, inline(always))]
    fn any(mask: Mask<Self>) -> bool {
        Mask::from_lanes(mask.lanes().union()).any()
    }

    #[cfg_attr(optimised, inline(always))]
    fn all_below(self, bound: Bits<V>, admits_zeros: bool) -> bool {
        self.union().all_below(bound, admits_zeros)
    }
}

impl<V: Encodings + Promoting<Wide: Encodings>, const N: usize> Promoting for Group<V, N> {
    type Wide = Group<V::Wide, N>;

    #[cfg_attr(optimised, inline(always))]
    fn promote(self) -> Self::Wide {
        Group(self.0.map(V::promote))
    }

    #[cfg_attr(optimised, inline(always))]
    fn demote(wide: Self::Wide) -> Self {
        Self(wide.0.map(V::demote))
    }
}

impl<V: Encodings + RootTable, const N: usize> RootTable for Group<V, N> {
    const TABLE_ERROR: f64 = V::TABLE_ERROR;
    in_each!(reciprocal_root(self););
}
