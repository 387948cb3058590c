//! The exact sum of one vector, for `hypot_sum_add` and for the hard cases of a norm.
//!
//! A *band* is the numbers within a few binades of each other, whose squares `kernel::sum::cascade` sums
//! with no error.
//!
//! ```text
//! for each block, `exponents` finds the greatest exponent, and the least of a number not zero:
//!     if those are in one band:  one pass runs the cascade, whose few levels join the sum
//!     otherwise:                 it runs on each band in turn that has many numbers
//!                                the squares of the rest join the sum one by one, in integers
//! ```
//!
//! The cascade raises at most inexact, and nothing else here raises a flag.

use super::exponents;
use super::scan::{Block, Buffer};
use super::summand::Summand;
use crate::dispatch::{self, FmaIsa, Job};
use crate::exact::{SquareSum, Widest};
use crate::hw::{Simd, Summing};
use crate::kernel::sum::cascade::Cascade;
use crate::kernel::sum::passes::ExactSum;
use crate::num::{Format, Word, is_16_bit};
use crate::view::Vector;
use core::marker::PhantomData;
use core::ops::Range;

/// Below this count, adding the levels to the sum costs more than the SIMD passes save.
const FEWEST: usize = 16;

/// Adds the squares of a vector to an exact sum.
#[inline(always)]
pub fn add_squares<E: Summand, L: Widest>(sum: &mut SquareSum<L>, vector: Vector<E>) {
    if vector.count() < FEWEST || dispatch::run(AddSquares(&vector.forwards(), sum)).is_none() {
        add_one_by_one(sum, vector);
    }
}

struct AddSquares<'a, E, L: Widest>(&'a Vector<E>, &'a mut SquareSum<L>);

impl<E: Summand, L: Widest> Job for AddSquares<'_, E, L> {
    type Output = ();

    fn suits_avx512(&self) -> bool {
        self.0.count() >= 64 && !is_16_bit::<E>()
    }

    #[cfg_attr(optimised, inline(always))]
    fn work_with_fma<I: FmaIsa>(self) -> Option<()> {
        let (Self(&(mut vector), sum), mut buffer) = (self, Buffer::new());
        while let Some(block) = Block::<E, I::Binary64>::take_from(&mut vector, &mut buffer) {
            if block.numbers().count() < exponents::per_register::<E, E::Register<I>>() {
                add_one_by_one(sum, block.numbers());
                continue;
            }
            let range = exponents::range::<E, E::Register<I>>(block.numbers());
            let Some((least, greatest)) = range else {
                continue;
            };
            if greatest == E::SPECIAL_EXPONENT {
                // Beside an infinity or a NaN, the finite numbers no longer matter, so their fields
                // count as added.
                add_the_rest::<E, E::Register<I>>(sum, block.numbers(), 0..greatest);
            } else if !sum.is_finite() {
                continue;
            } else if is_band::<E>(least, greatest) {
                add_band::<_, _, false>(sum, block, least, greatest);
            } else {
                add_by_bands::<E, _, E::Register<I>>(sum, block, least, greatest);
            }
        }
        Some(())
    }
}

/// Whether the magnitudes between these two exponent fields can be scaled into the cascade's range.
/// They must be normal in the native format, which flush-to-zero leaves alone, and so must the
/// power of two that scales them.
#[inline(always)]
pub fn is_band<E: Summand>(least: i32, greatest: i32) -> bool {
    let is_normal = least > 0 || E::BIAS < E::Native::BIAS;
    is_normal && greatest - least.max(1) <= depth::<E>() && greatest - E::BIAS < f64::BIAS
}

/// The binades of a band below its first. Numbers with fewer bits may lie deeper.
const fn depth<E: Summand>() -> i32 {
    E::Native::DEPTH + (E::Native::PRECISION - E::PRECISION) as i32
}

/// Adds the band between these exponent fields. Unless `IS_BANDED`, that is the whole block.
#[cfg_attr(optimised, inline(always))]
fn add_band<E: Summand, V: Summing, const IS_BANDED: bool>(
    sum: &mut SquareSum<impl Widest>,
    block: Block<E, V>,
    bottom: i32,
    top: i32,
) {
    let exponent = top - E::BIAS;
    let pass = ExactSum::<E::Native, V, IS_BANDED> {
        scale: V::power_of_two(-exponent).barrier(),
        band: [bottom - E::BIAS, exponent + 1].map(f64::power_of_two),
        format: PhantomData,
    };
    let levels = block.scan(pass);
    // The first term is far larger than the others, so the sum never turns negative.
    for level in &levels[..E::Native::ANCHORS.len()] {
        add_term(sum, level.lane(0), 2 * exponent);
    }
}

#[inline(never)]
fn add_term(sum: &mut SquareSum<impl Widest>, term: f64, exponent: i32) {
    sum.add_term(term, exponent);
}

/// Adds a block whose exponent fields lie between these two, and are not one band. It goes down
/// past a few outliers, takes bands for as long as each repays its passes, and then takes the rest.
#[cfg_attr(optimised, inline(always))]
fn add_by_bands<E: Summand, V: Summing, R: Simd>(
    sum: &mut SquareSum<impl Widest>,
    block: Block<E, V>,
    least: i32,
    mut top: i32,
) {
    /// A band pays only if it takes one in this many of the block's numbers.
    const SPARSE: usize = 64;
    /// If this many bands remain, the rest will be added singly anyway. A band must then also take
    /// one in `DENSE` of the numbers that remain.
    const MANY_BANDS: i32 = 5;
    const DENSE: usize = 5;
    const MOST_SKIPPED: usize = 3;

    let count = exponents::counted::<E, R>(block.numbers());
    // These are the exponent fields that have been added, and the count of the other numbers.
    let (mut added, mut left_out) = (0..0, count);
    // These count the bands that were passed over, and the numbers from `top` down.
    let (mut skipped, mut rest) = (0, count);
    while top > 0 && skipped < MOST_SKIPPED {
        let bottom = (top - depth::<E>()).max(1);
        let (mut next_top, mut below) = (0, 0);
        if least < bottom {
            (next_top, below) = exponents::below::<E, R>(block.numbers(), bottom);
        }
        let taken = rest - below;
        let few_bands_remain = top - least < MANY_BANDS * depth::<E>();
        if is_band::<E>(bottom, top)
            && taken * SPARSE >= count
            && (few_bands_remain || taken * DENSE >= rest)
        {
            add_band::<_, _, true>(sum, block, bottom, top);
            (added, left_out) = (bottom..added.end.max(top + 1), left_out - taken);
        } else if added.is_empty() {
            skipped += 1;
        } else {
            break;
        }
        (top, rest) = (next_top, below);
    }
    if added.is_empty() {
        add_one_by_one(sum, block.numbers());
    } else if left_out > 0 {
        add_the_rest::<E, R>(sum, block.numbers(), added);
    }
}

/// As [`add_those_left_out`], where those are few. It skips the registers that have none.
#[cfg_attr(optimised, inline(always))]
fn add_the_rest<E: Summand, R: Simd>(
    sum: &mut SquareSum<impl Widest>,
    mut rest: Vector<E>,
    added: Range<i32>,
) {
    while rest.count() > 0 {
        rest.take(exponents::leading_within::<E, R>(rest, &added));
        add_those_left_out(sum, rest.take(exponents::per_register::<E, R>()), &added);
    }
}

/// Adds the numbers whose exponent field is not among those that have been added.
#[inline(never)]
fn add_those_left_out<E: Summand>(
    sum: &mut SquareSum<impl Widest>,
    vector: Vector<E>,
    added: &Range<i32>,
) {
    for bits in vector.iter().map(E::encoding) {
        if !added.contains(&((E::magnitude(bits) >> E::FRACTION_BITS).to_u128() as i32)) {
            sum.add::<E>(bits);
        }
    }
}

/// On a microcontroller, a frame of its own would add to the worst stack.
#[cfg_attr(target_os = "none", inline(always))]
#[cfg_attr(not(target_os = "none"), inline(never))]
fn add_one_by_one<E: Summand>(sum: &mut SquareSum<impl Widest>, vector: Vector<E>) {
    for number in vector.iter() {
        sum.add::<E>(number.encoding());
    }
}
