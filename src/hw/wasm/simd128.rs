//! 128-bit registers, where the module is built with them.

use super::Fpu;
use crate::hw::{Encodings, Group, Lanes, Mask, Promoting, Simd};
use core::arch::wasm32::*;

/// Defines the methods that both formats share.
macro_rules! bitwise {
    () => {
        intrinsics! {
            barrier(self) => core::convert::identity::<Self>[self];
            and(self, other) => v128_and[self, other];
            and_not(self, other) => v128_andnot[self, other];
            or(self, other) => v128_or[self, other];
        }
    };
}

macro_rules! test_bits {
    () => {
        #[cfg_attr(optimised, inline(always))]
        fn test_bits(self, other: Self) -> bool {
            v128_any_true(self.and(other).0)
        }
    };
}

#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct F64x2(v128);

impl Lanes for F64x2 {
    type Float = f64;
    type Environment = Fpu;

    bitwise!();
    intrinsics! {
        add(self, other) => f64x2_add[self, other];
        sub(self, other) => f64x2_sub[self, other];
        mul(self, other) => f64x2_mul[self, other];
        div(self, other) => f64x2_div[self, other];
        sqrt(self) => f64x2_sqrt[self];
        max(self, other) => f64x2_pmax[self, other];
        min(self, other) => f64x2_pmin[self, other];
        cmp_eq(self, other) -> Mask<Self> => f64x2_eq[self, other];
        add_bits(self, other) => i64x2_add[self, other];
        sub_bits(self, other) => i64x2_sub[self, other];
        halve_bits(self) => u64x2_shr[self, 1_u32];
    }
    predicates!(all_equal(self, other) => i64x2_bitmask[f64x2_ne(self.0, other.0)] == 0;);

    #[cfg_attr(optimised, inline(always))]
    fn splat(value: f64) -> Self {
        Self(f64x2_splat(value))
    }
}

impl Encodings for F64x2 {
    intrinsics! {
        xor(self, other) => v128_xor[self, other];
        cmp_gt(self, other) -> Mask<Self> => i64x2_gt[self, other];
    }
    test_bits!();
}

impl Simd for F64x2 {
    intrinsics!(nonzero(self) -> Mask<Self> => f64x2_ne[self, Self::constant(0.0)];);
    simd_of_128_bits!(i64x2_shuffle::<0, 2>, i64x2_shuffle::<1, 3>);
}

#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct F32x4(v128);

impl Lanes for F32x4 {
    type Float = f32;
    type Environment = Fpu;

    bitwise!();
    intrinsics! {
        add(self, other) => f32x4_add[self, other];
        sub(self, other) => f32x4_sub[self, other];
        mul(self, other) => f32x4_mul[self, other];
        div(self, other) => f32x4_div[self, other];
        sqrt(self) => f32x4_sqrt[self];
        max(self, other) => f32x4_pmax[self, other];
        min(self, other) => f32x4_pmin[self, other];
        cmp_eq(self, other) -> Mask<Self> => f32x4_eq[self, other];
        add_bits(self, other) => i32x4_add[self, other];
        sub_bits(self, other) => i32x4_sub[self, other];
        halve_bits(self) => u32x4_shr[self, 1_u32];
    }
    predicates!(all_equal(self, other) => i32x4_bitmask[f32x4_ne(self.0, other.0)] == 0;);

    #[cfg_attr(optimised, inline(always))]
    fn splat(value: f32) -> Self {
        Self(f32x4_splat(value))
    }
}

impl Encodings for F32x4 {
    intrinsics! {
        xor(self, other) => v128_xor[self, other];
        cmp_gt(self, other) -> Mask<Self> => i32x4_gt[self, other];
        larger(self, other) => i32x4_max[self, other];
        smaller(self, other) => i32x4_min[self, other];
    }
    test_bits!();
}

impl Simd for F32x4 {
    intrinsics!(nonzero(self) -> Mask<Self> => f32x4_ne[self, Self::constant(0.0)];);
    simd_of_128_bits!(i32x4_shuffle::<0, 2, 4, 6>, i32x4_shuffle::<1, 3, 5, 7>);
}

impl Promoting for F32x4 {
    type Wide = Group<F64x2, 2>;

    #[cfg_attr(optimised, inline(always))]
    fn promote(self) -> Self::Wide {
        Group(
            [self.0, i64x2_shuffle::<1, 1>(self.0, self.0)]
                .map(|half| F64x2(f64x2_promote_low_f32x4(half))),
        )
    }

    #[cfg_attr(optimised, inline(always))]
    fn demote(wide: Self::Wide) -> Self {
        let [low, high] = wide.0.map(|half| f32x4_demote_f64x2_zero(half.0));
        Self(i64x2_shuffle::<0, 2>(low, high))
    }
}
