//! The constants of appendix A, each rounded as its Julia expression is.

use crate::num::Primitive;

pub trait Constants: Primitive {
    const SQRT_HALF_EPS: Self;
    const SQRT_HALF_MAX: Self;
    const SQRT_MIN: Self;
    /// The ulp of `SQRT_MIN`.
    const SCALE: Self;
    /// Multiplying by it is the paper's division by `SCALE`, exactly.
    const INVERSE_SCALE: Self;
}

impl Constants for f32 {
    const SQRT_HALF_EPS: f32 = 1.0 / 4096.0;
    const SQRT_HALF_MAX: f32 = 1.304_381_8e19;
    const SQRT_MIN: f32 = 1.084_202_2e-19;
    const SCALE: f32 = Self::SQRT_MIN * f32::EPSILON;
    const INVERSE_SCALE: f32 = 1.0 / Self::SCALE;
}

impl Constants for f64 {
    const SQRT_HALF_EPS: f64 = 1.053_671_212_772_350_9e-8;
    const SQRT_HALF_MAX: f64 = 9.480_751_908_109_176e153;
    const SQRT_MIN: f64 = 1.491_668_146_240_041_3e-154;
    const SCALE: f64 = Self::SQRT_MIN * f64::EPSILON;
    const INVERSE_SCALE: f64 = 1.0 / Self::SCALE;
}

#[test]
fn the_constants_are_the_papers_expressions() {
    macro_rules! check {
        ($($float:ty),*) => {$(
            let sqrt_min = <$float>::MIN_POSITIVE.sqrt();
            assert_eq!(<$float>::SQRT_HALF_EPS, (<$float>::EPSILON / 2.0).sqrt());
            assert_eq!(<$float>::SQRT_HALF_MAX, (<$float>::MAX / 2.0).sqrt());
            assert_eq!(<$float>::SQRT_MIN, sqrt_min);
            assert_eq!(<$float>::SCALE, sqrt_min.next_up() - sqrt_min);
        )*};
    }
    check!(f32, f64);
}
