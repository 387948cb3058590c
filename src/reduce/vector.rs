//! The sum of one vector.
//!
//! ```text
//! short:  a narrower format takes one pass
//!         in binary64 one pass finds the greatest number, and a second scales, clamps and sums
//! long:   in a saved environment, `anchor` sums each block
//!         from the first block that is not finite on, one pass over the encodings finds the norm
//! ```

use super::anchor::Anchors;
use super::scan::{Block, Buffer};
use super::summand::{Summand, can_load};
use crate::dispatch::{self, Job};
use crate::hw::{Saving, Summing};
use crate::kernel::sum::passes::{Greatest, NonFinite, Pass, PlainSum, TwoPartSum};
use crate::kernel::sum::squares::{self, BoundedSum, LONGEST, binade};
use crate::num::is_binary64;
use crate::view::Vector;
use core::marker::PhantomData;

/// The most registers of binary64 numbers for which two passes are quicker than saving the
/// environment, which keeps the CPU from overlapping one call with the next.
const SHORT: usize = 56;

/// The sum of a vector that is short but fills the register `V`, and otherwise `None`.
///
/// It leaves special numbers to [`sum`]. In binary64 it returns `None` if the greatest number is
/// tiny or not finite. In a narrower format `high` may be infinite or a NaN, but is then not yet
/// the norm.
#[cfg_attr(optimised, inline(always))]
pub fn short_sum<E: Summand, V: Summing>(vector: Vector<E>) -> Option<BoundedSum<f64>> {
    if is_binary64::<E>() && vector.count() > SHORT * V::LANES {
        return None;
    }
    let mut buffer = Buffer::new();
    let block = Block::<E, V>::whole(vector, &mut buffer)?;
    if !is_binary64::<E>() {
        return Some(first_lane(BoundedSum::unscaled(block.scan(PlainSum)[0], V::constant(0.0))));
    }
    let [greatest] = block.scan(Greatest);
    let binade = binade(greatest);
    if !squares::CLAMPABLE.contains(&binade.lane(0).to_bits()) {
        core::hint::cold_path();
        return (greatest.lane(0).to_bits() == 0)
            .then_some(first_lane(BoundedSum::unscaled(greatest, greatest)));
    }
    // The barrier keeps the arithmetic behind the test.
    let binade = binade.barrier();
    let (scale, floor) = (squares::scale_for(binade), Some(squares::floor_for(binade)));
    let pass = TwoPartSum::<V, true> { anchor: squares::scaled_anchor(), scale, floor };
    Some(first_lane(BoundedSum::scaled(block.scan(pass), scale)))
}

/// The sum of any vector. It is unknown for a signalling NaN, for tiny binary64 numbers under
/// flush-to-zero, beyond [`LONGEST`] numbers, and without lanes.
#[inline(always)]
pub fn sum<E: Summand>(vector: Vector<E>) -> BoundedSum<f64> {
    let mut sum = BoundedSum::UNKNOWN;
    if can_load::<E>() && vector.count() as u64 <= LONGEST {
        dispatch::run(LongSum(&vector.forwards(), &mut sum));
    }
    sum
}

struct LongSum<'a, E>(&'a Vector<E>, &'a mut BoundedSum<f64>);

impl<E: Summand> Job for LongSum<'_, E> {
    type Output = ();

    /// Adding up the lanes of a wider register pays only from this count on.
    fn suits_avx512(&self) -> bool {
        self.0.count() >= 64
    }

    #[cfg_attr(optimised, inline(always))]
    fn work<V: Summing>(self) -> Option<()> {
        long_sum::<E, V>(*self.0, self.1);
        Some(())
    }
}

#[cfg_attr(optimised, inline(always))]
fn long_sum<E: Summand, V: Summing>(mut vector: Vector<E>, result: &mut BoundedSum<f64>) {
    let saved = V::Environment::save();
    let zero = V::constant(0.0);
    let (mut buffer, mut anchors) = (Buffer::new(), Anchors::new(vector.count()));
    let (mut total, mut non_finite) = (None::<BoundedSum<V>>, None);
    let mut sum = BoundedSum::unscaled(zero, zero);
    while let Some(block) = Block::<E, V>::take_from(&mut vector, &mut buffer) {
        if non_finite.is_none() && anchors.sum::<E, V, _>(block, |_, own| sum = own) {
            total = Some(if let Some(total) = total { total.plus(sum) } else { sum });
        } else {
            let state = block.scan(NonFinite::<E>(PhantomData));
            non_finite = Some(NonFinite::<E>::merge(non_finite.unwrap_or([zero; 2]), state));
        }
    }
    *result = first_lane(match non_finite {
        Some(state) => BoundedSum::unscaled(NonFinite::<E>::norms(state), zero),
        None => total.unwrap_or(BoundedSum::unscaled(zero, zero)),
    });
    V::Environment::restore(saved, result);
}

#[cfg_attr(optimised, inline(always))]
fn first_lane<V: Summing>(sum: BoundedSum<V>) -> BoundedSum<f64> {
    BoundedSum { high: sum.high.lane(0), low: sum.low.lane(0), shift: sum.shift.lane(0) }
}
