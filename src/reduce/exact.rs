//! The exact sum of one vector, for `hypot_sum_add` and for the hard cases of a norm.
//!
//! A *band* is the numbers within a few binades of each other, whose squares `kernel::cascade` sums
//! with no error.
//!
//! ```text
//! for each block, a first pass finds the greatest exponent, and the least of a number not zero:
//!     if those are in one band:  a second pass runs the cascade, whose few levels join the sum
//!     otherwise:                 it runs on each band in turn that has many numbers
//!                                the squares of the rest join the sum one by one, in integers
//! ```
//!
//! The cascade raises at most inexact, and nothing else here raises a flag.

use super::scan::{Block, Buffer};
use super::summand::Summand;
use crate::dispatch::{Dispatch, FmaIsa, Isa, Job};
use crate::exact::SquareSum;
use crate::hw::{Simd, Summing};
use crate::kernel::cascade::Cascade;
use crate::kernel::passes::{Below, ExactSum, is_zero, splat};
use crate::kernel::tiers::between;
use crate::num::{Float, Format, Word};
use crate::steps::Step;
use crate::view::Vector;
use core::marker::PhantomData;
use core::ops::Range;

/// Below this count, adding the levels to the sum costs more than the SIMD passes save.
const FEWEST: usize = 16;

/// Adds the squares of a vector to an exact sum.
#[inline(always)]
pub fn add_squares<E: Summand>(sum: &mut SquareSum, vector: Vector<E>) {
    if vector.count() < FEWEST {
        return add_one_by_one(sum, vector);
    }
    // SAFETY: this job needs nothing of its arguments.
    unsafe { E::Host::run::<AddSquares<E>>(&vector.forwards(), sum, vector.count()) }
}

/// Lends out the exact sum of a vector, taken a number at a time. It takes only this format, and so
/// has fewer digits to clear and to search. If it were returned, it would be copied.
#[inline(always)]
pub fn with_own_sum<E: Summand, R>(vector: Vector<E>, then: impl FnOnce(&SquareSum<E>) -> R) -> R {
    let mut sum = SquareSum::ZERO;
    add_one_by_one(&mut sum, vector);
    then(&sum)
}

/// The job of [`add_squares`].
struct AddSquares<'a, E>(PhantomData<&'a E>);

impl<'a, E: Summand> Job<E::Host> for AddSquares<'a, E> {
    type Source = &'a Vector<E>;
    type Target = &'a mut SquareSum;
    type Output = ();

    const AVX512_FROM: usize = 64;

    #[inline(always)]
    unsafe fn scalar<S: Step<E::Host>>(vector: &Vector<E>, sum: &mut SquareSum, _: usize) {
        add_one_by_one(sum, *vector);
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn simd<I: Isa<E::Host> + FmaIsa>(vector: &Vector<E>, sum: &mut SquareSum, _: usize) {
        let (mut vector, mut buffer) = (*vector, Buffer::new());
        while let Some(block) = Block::<E, I::Sum>::take_from(&mut vector, &mut buffer) {
            if block.numbers().count() * size_of::<E>() < size_of::<I::Register>() {
                add_one_by_one(sum, block.numbers());
                continue;
            }
            // SAFETY: a block is contiguous, and this one fills the register.
            let range = unsafe { exponent_range::<E, I::Register>(block.numbers()) };
            let Some((least, greatest)) = range else {
                continue;
            };
            if greatest == E::SPECIAL_EXPONENT {
                // Beside an infinity or a NaN, the finite numbers no longer matter.
                add_the_rest(sum, block, 0..greatest);
            } else if !sum.is_finite() {
                continue;
            } else if is_band::<E>(least, greatest) {
                add_band(sum, block, greatest, None);
            } else {
                add_by_bands(sum, block, least, greatest);
            }
        }
    }
}

/// Whether the magnitudes between these two exponent fields can be scaled into the cascade's range.
/// They must be normal in the host's format, which flush-to-zero leaves alone, and so must the
/// power of two that scales them.
#[inline(always)]
pub fn is_band<E: Summand>(least: i32, greatest: i32) -> bool {
    let is_normal = least > 0 || E::BIAS < E::Host::BIAS;
    is_normal && greatest - least.max(1) <= depth::<E>() && greatest - E::BIAS < f64::BIAS
}

/// The binades of a band below its first. Numbers with fewer bits may lie deeper.
const fn depth<E: Summand>() -> i32 {
    E::Host::DEPTH + (E::Host::PRECISION - E::PRECISION) as i32
}

/// Adds the band whose greatest exponent field is `top`. With no `bottom` that is the whole block.
#[cfg_attr(hypot_optimised, inline(always))]
fn add_band<E: Summand, V: Summing>(
    sum: &mut SquareSum,
    block: Block<E, V>,
    top: i32,
    bottom: Option<i32>,
) {
    let exponent = top - E::BIAS;
    let pass = ExactSum::<E::Host> {
        band: bottom.map(|bottom| [bottom - E::BIAS, exponent + 1].map(f64::power_of_two)),
        format: PhantomData,
    };
    let levels = block.scan_scaled(pass, V::power_of_two(-exponent).barrier());
    // The first term is far larger than the others, so the sum never turns negative.
    for level in &levels[..E::Host::STARTS.len()] {
        add_term(sum, level.lane(0), 2 * exponent);
    }
}

#[inline(never)]
fn add_term(sum: &mut SquareSum, term: f64, exponent: i32) {
    sum.add_term(term, exponent);
}

/// Adds a block whose exponent fields lie between these two, and are not one band. It goes down
/// past a few outliers, takes bands for as long as each repays its passes, and then takes the rest.
#[cfg_attr(hypot_optimised, inline(always))]
fn add_by_bands<E: Summand, V: Summing>(
    sum: &mut SquareSum,
    block: Block<E, V>,
    least: i32,
    mut top: i32,
) {
    /// A band pays only if it takes one in this many of the block's numbers.
    const SPARSE: usize = 64;
    /// If many bands lie below it, the rest will be added singly anyway. It must then also take one
    /// in this many of those that remain.
    const DENSE: usize = 5;
    const MOST_SKIPPED: usize = 3;

    let count = block.numbers().count();
    let (mut added, mut left_out, mut skipped, mut rest) = (0..0, count, 0, count);
    while top > 0 && skipped < MOST_SKIPPED {
        let bottom = (top - depth::<E>()).max(1);
        let (mut next_top, mut below) = (0, 0);
        if least < bottom {
            (next_top, below) =
                Below::<E>::found(block.scan(Below::<E>(E::exponent_field(bottom))));
        }
        let taken = rest - below;
        let few_bands_remain = top - least < DENSE as i32 * depth::<E>();
        if is_band::<E>(bottom, top)
            && taken * SPARSE >= count
            && (few_bands_remain || taken * DENSE >= rest)
        {
            add_band(sum, block, top, Some(bottom));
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
        add_the_rest(sum, block, added);
    }
}

/// As [`add_those_left_out`], where those are few. It skips the registers that have none.
#[cfg_attr(hypot_optimised, inline(always))]
fn add_the_rest<E: Summand, V: Summing>(
    sum: &mut SquareSum,
    block: Block<E, V>,
    added: Range<i32>,
) {
    let [start, end] =
        [added.start, added.end].map(|field| E::exponent_field(field).to_u128() as u64);
    let mut rest = block.numbers();
    while rest.count() > 0 {
        let numbers = rest.take(V::LANES);
        if numbers.count() == V::LANES {
            // SAFETY: a block is contiguous, and this part has `LANES` numbers.
            let encodings = unsafe { E::load_encodings::<V>(numbers.numbers().first) };
            let magnitudes = encodings.and(splat(E::sign_bit() - Word::ONE));
            if between(magnitudes, start.max(1), end)
                .or(is_zero(magnitudes))
                .is_full()
            {
                continue;
            }
        }
        add_those_left_out(sum, numbers, &added);
    }
}

/// Adds the numbers whose exponent field is not among those that have been added.
#[inline(never)]
fn add_those_left_out<E: Summand>(sum: &mut SquareSum, vector: Vector<E>, added: &Range<i32>) {
    for bits in vector.iter().map(E::encoding) {
        if !added.contains(&((E::magnitude(bits) >> E::FRACTION_BITS).to_u128() as i32)) {
            sum.add::<E>(bits);
        }
    }
}

#[inline(never)]
fn add_one_by_one<E: Summand>(sum: &mut SquareSum<impl Format>, vector: Vector<E>) {
    for number in vector.iter() {
        sum.add::<E>(number.encoding());
    }
}

/// The least exponent field of a number that is not zero, and the greatest. Returns `None` if all
/// are zero. The least may be one too low, for a power of two.
///
/// It reads contiguous numbers in the host's register `R`, which may hold more than a pass takes.
///
/// # Safety
/// The numbers must be contiguous, and fill that register.
#[cfg_attr(hypot_optimised, inline(always))]
unsafe fn exponent_range<E: Summand, R: Simd>(vector: Vector<E>) -> Option<(i32, i32)> {
    let (count, per_register) = (vector.count(), size_of::<R>() / size_of::<E>());
    let (first, mut extremes) = (vector.numbers().first, [R::constant(0.0); 2]);
    // SAFETY: each register ends by `count`. A number may count twice, so the tail just overlaps.
    unsafe {
        for index in 0..count / per_register {
            widen_range::<E, R>(
                &mut extremes,
                R::load(first.add(index * per_register).cast()),
            );
        }
        widen_range::<E, R>(
            &mut extremes,
            R::load(first.add(count - per_register).cast()),
        );
    }
    let mut fields = [0; 2];
    for (field, extreme) in fields.iter_mut().zip(extremes) {
        for lane in 0..R::LANES {
            let bits =
                extreme.lane(lane).to_bits() >> (E::FRACTION_BITS + spare_bits::<E, R>() as u32);
            *field = (bits.to_u128() as i32).max(*field);
        }
    }
    let (least, greatest) = (E::SPECIAL_EXPONENT - fields[1], fields[0]);
    (least <= greatest).then_some((least, greatest))
}

/// How many more bits a lane has than a number.
const fn spare_bits<E, R: Simd>() -> i32 {
    8 * (size_of::<R::Float>() - size_of::<E>()) as i32
}

/// Keeps the greatest magnitude, and the greatest negative of a magnitude's encoding. Negating
/// reverses the order, but leaves zero the least, so that finds the least number that is not zero.
#[cfg_attr(hypot_optimised, inline(always))]
fn widen_range<E, R: Simd>([greatest, reversed]: &mut [R; 2], register: R) {
    // A lane may hold two numbers, and each is moved to its high end.
    let spare = spare_bits::<E, R>();
    let parts = [
        register.shift_lanes(spare),
        register.shift_lanes(-spare).shift_lanes(spare),
    ];
    for part in &parts[..size_of::<R::Float>() / size_of::<E>()] {
        *greatest = greatest.larger_exponent(part.abs());
        *reversed = reversed.larger_exponent(R::constant(0.0).sub_bits(*part).abs());
    }
}
