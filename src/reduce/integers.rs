//! The sums of one vector in integers: the truncated one, and the exact one when that is needed.

use super::exact::add_squares;
use super::summand::{NativeWord, Summand};
use crate::dispatch::HAS_SIMD;
use crate::exact::{Exactly, NonFinite, SquareSum, TruncatedSum, Widest};
use crate::view::Vector;

/// From this count on, the exact sum in SIMD is quicker than a truncated one.
const LONG: u64 = 64;

/// The sums of a vector. The exact one is taken when it is first needed.
pub struct IntegerSums<E, L: Widest = f64> {
    /// It must keep its numbers until then.
    vector: Vector<E>,
    exact: Option<SquareSum<L>>,
}

impl<E: Summand, L: Widest> IntegerSums<E, L> {
    /// A piece of a longer vector is given the exact sum of the whole.
    #[cfg_attr(optimised, inline(always))]
    pub fn new(vector: Vector<E>, given: Option<&SquareSum<L>>) -> Self {
        Self { vector, exact: given.cloned() }
    }

    /// If the sum is zero or not finite, the error says which. A microcontroller has no stack for
    /// another frame.
    #[cfg_attr(target_os = "none", inline(always))]
    #[cfg_attr(not(target_os = "none"), inline(never))]
    pub fn truncated(&mut self) -> Result<TruncatedSum<NativeWord<E>>, NonFinite> {
        let long = if HAS_SIMD { LONG } else { TruncatedSum::<NativeWord<E>>::TOO_MANY };
        if self.exact.is_some() || self.vector.count() as u64 >= long {
            return self.exact().truncated::<E, _>();
        }
        TruncatedSum::new::<E>(self.vector.iter().map(E::encoding))
    }

    #[inline(always)]
    pub fn exactly(&mut self) -> impl Exactly<NativeWord<E>> {
        |exponent, dividend, guess| self.exact().compare(exponent, dividend, guess)
    }

    #[cold]
    #[inline(never)]
    pub fn exact(&mut self) -> &SquareSum<L> {
        match &mut self.exact {
            Some(sum) => sum,
            none => {
                let sum = none.insert(SquareSum::ZERO);
                add_squares(sum, self.vector);
                sum
            }
        }
    }
}
