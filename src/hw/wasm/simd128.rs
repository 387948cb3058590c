//! 128-bit registers, where the module is built with them.

use super::Fpu;
use crate::hw::{Encodings, Group, Lanes, Mask, MulAdd, Promoting, Scalar, Simd, Summing};
use core::arch::wasm32::*;

/// `Register of format: intrinsics for floats; for integers; other methods of Encodings`
macro_rules! registers {
    ($($name:ident of $float:ty: $add:ident $sub:ident $mul:ident $div:ident $sqrt:ident $max:ident $min:ident $eq:ident $splat:ident;
       $add_bits:ident $sub_bits:ident $shift:ident $gt:ident $all:ident; { $($more:tt)* })*) => {$(
        register! {
            $name(v128) of $float, in Fpu;

            pairwise! {
                add => $add;
                sub => $sub;
                mul => $mul;
                div => $div;
                max => $max;
                min => $min;
                and => v128_and;
                and_not => v128_andnot;
                or => v128_or;
                add_bits => $add_bits;
                sub_bits => $sub_bits;
            }
            intrinsics! {
                barrier(self) => core::convert::identity::<Self>[self];
                sqrt(self) => $sqrt[self];
                cmp_eq(self, other) -> Mask<Self> => $eq[self, other];
                halve_bits(self) => $shift[self, 1_u32];
                splat(value: $float) => $splat[value];
                all_equal(self, other) -> bool => $all[self.cmp_eq(other)];
            }
        }

        impl Encodings for $name {
            intrinsics! {
                xor(self, other) => v128_xor[self, other];
                cmp_gt(self, other) -> Mask<Self> => $gt[self, other];
                test_bits(self, other) -> bool => v128_any_true[self.and(other)];
                $($more)*
            }
        }

        impl MulAdd for $name {
            unfused!();
        }

        impl Simd for $name {
            outlined!();
        }
    )*};
}

registers! {
    F64x2 of f64: f64x2_add f64x2_sub f64x2_mul f64x2_div f64x2_sqrt f64x2_pmax f64x2_pmin f64x2_eq f64x2_splat;
    i64x2_add i64x2_sub u64x2_shr i64x2_gt i64x2_all_true; {
        larger_exponent(self, other) => u32x4_max[self, other];
    }
    F32x4 of f32: f32x4_add f32x4_sub f32x4_mul f32x4_div f32x4_sqrt f32x4_pmax f32x4_pmin f32x4_eq f32x4_splat;
    i32x4_add i32x4_sub u32x4_shr i32x4_gt i32x4_all_true; {
        larger(self, other) => i32x4_max[self, other];
        smaller(self, other) => i32x4_min[self, other];
    }
}

impl Summing for F64x2 {
    type Root = Scalar<f64, Fpu>;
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
