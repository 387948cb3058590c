//! How each format is read into binary64 lanes.

use crate::dispatch::{Dispatch, EnvironmentOf, FmaIsa, HAS_LANES};
use crate::exact::{IntegerRoot, Widest};
use crate::hw::{Environment, MulAdd, Simd, Summing, cast};
use crate::kernel::bits::from_binary16;
use crate::kernel::sum::cascade::Cascade;
use crate::kernel::sum::passes::Pass;
use crate::num::{Bfloat16, Binary16, Float, Format, Word};

/// Any of the four formats, whose squares are summed in binary64 lanes. A value of the type is a
/// number's encoding.
pub trait Summand: Format<Word: IntegerRoot> + Copy {
    /// The format whose instruction set, rounding mode and flags this one uses.
    type Native: Summand + Dispatch + Cascade;
    /// The register of the native format.
    type Register<I: FmaIsa>: Simd<Float = Self::Native> + MulAdd;
    /// The layout of its exact sum. With SIMD that is `hypot_sum`'s, so that one job serves both.
    type Widest: Widest;

    /// Reads the numbers' values.
    ///
    /// # Safety
    /// There must be `V::LANES` numbers.
    unsafe fn load<V: Summing>(source: *const Self) -> V;

    /// Reads the numbers' encodings, each as an integer in the low bits of its lane.
    ///
    /// # Safety
    /// There must be `V::LANES` numbers.
    #[cfg_attr(optimised, inline(always))]
    unsafe fn load_encodings<V: Simd>(source: *const Self) -> V {
        let mut encodings = V::constant(0.0);
        for lane in 0..V::LANES {
            // SAFETY: there are `LANES` numbers.
            let number = unsafe { source.add(lane).read_unaligned() };
            encodings
                .set_lane(lane, Float::from_bits(Word::from_u128(number.encoding().to_u128())));
        }
        encodings
    }

    /// The number's bits.
    #[inline]
    fn encoding(self) -> Self::Word {
        // SAFETY: a number is its encoding.
        unsafe { cast(self) }
    }

    /// The number with these bits.
    #[inline]
    fn from_encoding(bits: Self::Word) -> Self {
        // SAFETY: any encoding is a number.
        unsafe { cast(bits) }
    }
}

/// The word in which the format's truncated sums are taken.
pub type NativeWord<E> = <<E as Summand>::Native as Format>::Word;

/// Whether this CPU, as it is now set, can read the format into lanes.
#[inline(always)]
pub fn can_load<E: Summand>() -> bool {
    HAS_LANES && (E::PRECISION != Binary16::PRECISION || EnvironmentOf::<f32>::converts_binary16())
}

/// The same number as another type. Generic code needs this between a format and its native
/// one, where they are the same.
#[inline(always)]
pub fn retyped<A: Summand, B: Summand>(number: A) -> B {
    // A constant assertion would fail in the branches that only the 16-bit formats would take.
    assert!(A::PRECISION == B::PRECISION);
    B::from_encoding(Word::from_u128(number.encoding().to_u128()))
}

/// `format, in native register: |source| values;`
macro_rules! impl_formats {
    ($($format:ty, in $native:ty, $register:ident: |$source:ident| $values:expr;)*) => {$(
        impl Summand for $format {
            type Native = $native;
            type Register<I: FmaIsa> = I::$register;
            cfg_select! {
                any(cpu = "x86", cpu = "aarch64") => { type Widest = f64; }
                _ => { type Widest = $native; }
            }

            #[cfg_attr(optimised, inline(always))]
            unsafe fn load<V: Summing>($source: *const Self) -> V {
                // SAFETY: there are `LANES` numbers.
                unsafe { $values }
            }
        }
    )*};
}

impl_formats! {
    f64, in f64, Binary64: |source| V::load(source);
    f32, in f32, Binary32: |source| V::load_binary32(source);
    Binary16, in f32, Binary32: |source| V::load_binary16(source.cast()).unwrap_or_else(#[cfg_attr(optimised, inline(always))] || from_binary16(Self::load_encodings(source)));
    Bfloat16, in f32, Binary32: |source| V::load_bfloat16(source.cast());
}

/// Reads what the pass `P` takes: values or encodings.
///
/// # Safety
/// There must be `V::LANES` numbers.
#[cfg_attr(optimised, inline(always))]
pub unsafe fn load<E: Summand, V: Summing, P: Pass<V, N>, const N: usize>(numbers: *const E) -> V {
    // SAFETY: there are `LANES` numbers.
    unsafe { if P::TAKES_ENCODINGS { E::load_encodings(numbers) } else { E::load(numbers) } }
}
