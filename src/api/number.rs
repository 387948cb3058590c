//! The four formats, as generic functions take them.

pub use crate::num::{Bfloat16, Binary16};

/// `f64`, `f32`, [`Binary16`] or [`Bfloat16`]. The last two wrap an encoding:
///
/// ```
/// use hypot::{Bfloat16, Binary16};
///
/// let mut gradient = [0x4000_u16; 4]; // 2.0 in both formats
/// assert_eq!(hypot::norm(Bfloat16::slice(&gradient)), Bfloat16(0x4080));
/// hypot::normalize(Binary16::slice_mut(&mut gradient));
/// assert_eq!(gradient, [0x3800; 4]); // 0.5
/// ```
pub trait Number: Copy + sealed::Sealed {}

mod sealed {
    /// `Itself` is the type again. As a supertrait, its bound would bring its methods into the
    /// scope of a caller's generic code.
    pub trait Sealed {
        #[doc(hidden)]
        type Itself: crate::reduce::Summand;
    }
}

macro_rules! impl_number {
    ($($type:ty),*) => {$(
        impl Number for $type {}

        impl sealed::Sealed for $type {
            type Itself = Self;
        }
    )*};
}

impl_number!(f64, f32, Binary16, Bfloat16);

macro_rules! impl_views {
    ($($type:ty),*) => {$(
        impl $type {
            /// Views encodings, such as [`HypotSum`](super::HypotSum) takes, as numbers.
            #[inline]
            #[must_use]
            pub fn slice(encodings: &[u16]) -> &[Self] {
                // SAFETY: the type is a transparent `u16`.
                unsafe { core::slice::from_raw_parts(encodings.as_ptr().cast(), encodings.len()) }
            }

            /// As [`slice`](Self::slice), for [`normalize`](super::normalize()) to overwrite.
            #[inline]
            #[must_use]
            pub fn slice_mut(encodings: &mut [u16]) -> &mut [Self] {
                // SAFETY: the type is a transparent `u16`, and the borrow is exclusive.
                unsafe { core::slice::from_raw_parts_mut(encodings.as_mut_ptr().cast(), encodings.len()) }
            }
        }
    )*};
}

impl_views!(Binary16, Bfloat16);

/// The numbers as the type that the layers below take.
#[inline(always)]
pub(super) fn inward<F: Number>(x: &[F]) -> &[F::Itself] {
    // SAFETY: the two types are one.
    unsafe { core::slice::from_raw_parts(x.as_ptr().cast(), x.len()) }
}

/// The number as the type that it is.
#[inline(always)]
pub(super) fn outward<F: Number>(number: F::Itself) -> F {
    // SAFETY: the two types are one.
    unsafe { crate::hw::cast(number) }
}
