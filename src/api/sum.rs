//! The exact running sum.

use super::number::{Number, inward, outward};
use super::{Hypot, TooShort, slices};
use crate::exact::{SquareSum, WORDS};
use crate::num::{Bfloat16, Binary16};
use crate::overflow::{FlagOnly, OnOverflow};
use core::fmt;
use core::iter::Sum;
use core::ops::{Add, AddAssign};

/// An exact sum of squares, for a vector that arrives in pieces or is shared among threads or
/// machines.
///
/// Its [`root`](Self::root) is [`hypot_nd`](crate::hypot_nd) of all the numbers that were added,
/// however they were cut and merged. It takes both `f32` and `f64`. Adding a number adds its
/// square, and adding another sum merges the two.
///
/// ```
/// use hypot::HypotSum;
///
/// let front: HypotSum = [1.0, 1.0].iter().collect();
/// let mut back = HypotSum::new() + 1.0_f32;
/// back.add_slice(&[3.0]);
/// assert_eq!((front + back).root::<f64>(), hypot::hypot_nd(&[1.0, 1.0, 1.0, 3.0]));
/// ```
///
/// With `rayon`, the result does not depend on the number of threads:
///
/// ```text
/// let sum = x.par_chunks(4096).map(HypotSum::from_slice).reduce(HypotSum::new, |a, b| a + b);
/// ```
#[derive(Clone)]
pub struct HypotSum(pub(super) SquareSum);

impl HypotSum {
    /// The number of [words](Self::to_words), which is C's `HYPOT_SUM_WORDS`.
    pub const WORDS: usize = WORDS;

    /// The empty sum, whose root is zero.
    #[must_use]
    pub const fn new() -> Self {
        Self(SquareSum::ZERO)
    }

    /// The sum of the squares of a slice.
    #[must_use]
    pub fn from_slice<F: Hypot>(x: &[F]) -> Self {
        let mut sum = Self::new();
        sum.add_slice(x);
        sum
    }

    /// Adds the squares of a slice, with SIMD where the CPU has it. This is the fastest way to add.
    pub fn add_slice<F: Hypot>(&mut self, x: &[F]) {
        // A slice always reaches its own last element, so there is no error.
        let _ = self.add_strided(x, x.len(), 1);
    }

    /// Adds the squares of `n` elements that lie a stride apart, as
    /// [`hypot_nd_strided`](crate::hypot_nd_strided) takes them.
    ///
    /// # Errors
    /// If the slice does not reach the last element. Nothing is added then.
    ///
    /// ```
    /// let mut sum = hypot::HypotSum::new();
    /// sum.add_strided(&[3.0, 9.0, 4.0], 2, 2)?;
    /// assert!(sum.add_strided(&[3.0, 9.0], 2, 2).is_err());
    /// assert_eq!(sum.root::<f32>(), 5.0);
    /// # Ok::<(), hypot::TooShort>(())
    /// ```
    pub fn add_strided<F: Hypot>(
        &mut self,
        x: &[F],
        n: usize,
        stride: isize,
    ) -> Result<(), TooShort> {
        self.add_any(x, n, stride)
    }

    /// Adds the squares of these encodings of IEEE binary16.
    ///
    /// ```
    /// let mut sum = hypot::HypotSum::new();
    /// sum.add_f16_slice(&[0x7b53; 4]); // four times 60,000
    /// sum.add_bf16_slice(&[0x4780, 0]); // 65,536 and 0
    /// assert_eq!(sum.root::<f32>(), hypot::hypotf(120_000.0, 65_536.0));
    /// ```
    #[cfg_attr(on_demand, inline)]
    pub fn add_f16_slice(&mut self, x: &[u16]) {
        let _ = self.add_f16_strided(x, x.len(), 1);
    }

    /// Adds the squares of these encodings of bfloat16.
    #[cfg_attr(on_demand, inline)]
    pub fn add_bf16_slice(&mut self, x: &[u16]) {
        let _ = self.add_bf16_strided(x, x.len(), 1);
    }

    /// [`add_strided`](Self::add_strided) for the encodings of IEEE binary16.
    ///
    /// # Errors
    /// If the slice does not reach the last element.
    ///
    /// ```
    /// let mut sum = hypot::HypotSum::new();
    /// sum.add_f16_strided(&[0x4200, 0x7c00, 0x4400], 2, -2)?; // 4 and 3
    /// assert!(sum.add_bf16_strided(&[0x4040], 2, 1).is_err());
    /// assert_eq!(sum.root::<f64>(), 5.0);
    /// # Ok::<(), hypot::TooShort>(())
    /// ```
    #[cfg_attr(on_demand, inline)]
    pub fn add_f16_strided(&mut self, x: &[u16], n: usize, stride: isize) -> Result<(), TooShort> {
        self.add_any(Binary16::slice(x), n, stride)
    }

    /// [`add_strided`](Self::add_strided) for the encodings of bfloat16.
    ///
    /// # Errors
    /// If the slice does not reach the last element.
    #[cfg_attr(on_demand, inline)]
    pub fn add_bf16_strided(&mut self, x: &[u16], n: usize, stride: isize) -> Result<(), TooShort> {
        self.add_any(Bfloat16::slice(x), n, stride)
    }

    #[inline]
    fn add_any<F: Number>(&mut self, x: &[F], n: usize, stride: isize) -> Result<(), TooShort> {
        crate::reduce::add_squares(&mut self.0, slices::view(inward(x), stride, n)?);
        Ok(())
    }

    /// The root of the sum, rounded once to `f32` or `f64`.
    #[must_use]
    pub fn root<F: Hypot>(&self) -> F {
        outward(crate::norm::of_exact_sum(&self.0, FlagOnly::REPORT))
    }

    /// The words of C's `hypot_sum`, to store or send. They mean the same on every CPU and in every
    /// later release. Adding the words of up to 2³¹ sums, one by one, merges them.
    ///
    /// ```
    /// use hypot::HypotSum;
    ///
    /// let [a, b] = [3.0, 4.0].map(|x: f64| (HypotSum::new() + x).to_words());
    /// let merged = HypotSum::from_words(&core::array::from_fn(|i| a[i] + b[i]));
    /// assert_eq!(merged, HypotSum::from_slice(&[5.0]));
    /// ```
    #[must_use]
    pub fn to_words(&self) -> [u64; Self::WORDS] {
        let mut words = [0; WORDS];
        self.0.write_words(&mut words);
        words
    }

    /// Reads [words](Self::to_words), or a word-by-word sum of them. Any other words give an
    /// unspecified sum.
    #[must_use]
    pub fn from_words(words: &[u64; Self::WORDS]) -> Self {
        Self(SquareSum::from_words(words))
    }
}

impl Default for HypotSum {
    fn default() -> Self {
        Self::new()
    }
}

/// Two sums are equal if their words are. So a sum that has met a NaN is equal to itself.
impl PartialEq for HypotSum {
    fn eq(&self, other: &Self) -> bool {
        self.to_words() == other.to_words()
    }
}

impl Eq for HypotSum {}

impl fmt::Debug for HypotSum {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("HypotSum")
            .field("root", &self.root::<f64>())
            .finish_non_exhaustive()
    }
}

impl AddAssign<&Self> for HypotSum {
    fn add_assign(&mut self, other: &Self) {
        self.0.merge(&other.0);
    }
}

impl AddAssign for HypotSum {
    fn add_assign(&mut self, other: Self) {
        *self += &other;
    }
}

impl<T> Add<T> for HypotSum
where
    Self: AddAssign<T>,
{
    type Output = Self;

    fn add(mut self, other: T) -> Self {
        self += other;
        self
    }
}

impl<T> FromIterator<T> for HypotSum
where
    Self: Extend<T>,
{
    fn from_iter<I: IntoIterator<Item = T>>(numbers: I) -> Self {
        let mut sum = Self::new();
        sum.extend(numbers);
        sum
    }
}

impl<T> Sum<T> for HypotSum
where
    Self: AddAssign<T>,
{
    fn sum<I: Iterator<Item = T>>(terms: I) -> Self {
        let mut sum = Self::new();
        terms.for_each(|term| sum += term);
        sum
    }
}

/// What generic code needs of `f32` and `f64`. It is not exported, so it also seals [`Hypot`].
pub trait NativeFloat: Sized {
    fn hypot_rotation(x: Self, y: Self) -> ([Self; 2], Self);
}

macro_rules! impl_float {
    ($($float:ty),*) => {$(
        impl NativeFloat for $float {
            #[inline]
            fn hypot_rotation(x: Self, y: Self) -> ([Self; 2], Self) {
                crate::normalize::givens::<_, FlagOnly>(x, y)
            }
        }

        impl AddAssign<$float> for HypotSum {
            #[inline]
            fn add_assign(&mut self, number: $float) {
                self.0.add::<$float>(number.to_bits());
            }
        }

        impl AddAssign<&$float> for HypotSum {
            #[inline]
            fn add_assign(&mut self, number: &$float) {
                *self += *number;
            }
        }

        /// The numbers go through a buffer, so that they are added in SIMD.
        impl Extend<$float> for HypotSum {
            fn extend<I: IntoIterator<Item = $float>>(&mut self, numbers: I) {
                let (mut buffer, mut filled) = ([0.0; crate::reduce::BUFFER], 0);
                for number in numbers {
                    buffer[filled] = number;
                    filled += 1;
                    if filled == buffer.len() {
                        self.add_slice(&buffer);
                        filled = 0;
                    }
                }
                self.add_slice(&buffer[..filled]);
            }
        }

        impl<'a> Extend<&'a $float> for HypotSum {
            fn extend<I: IntoIterator<Item = &'a $float>>(&mut self, numbers: I) {
                self.extend(numbers.into_iter().copied());
            }
        }
    )*};
}

impl_float!(f32, f64);
