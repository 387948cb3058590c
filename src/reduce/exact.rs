//! The job of `hypot_sum_add`, which adds a vector's squares to an exact sum. `hypot_nd` uses it for its hard cases.
//!
//! ```text
//! for each block of up to BLOCK numbers:
//!     a first pass, in integers, finds the greatest magnitude and the least that is not zero
//!     if they are normal and near each other:  a second pass runs `kernel::cascade`, whose few levels join the sum
//!     otherwise:                               each square joins the sum by itself, in integers
//! ```
//!
//! The second pass raises at most inexact, and nothing else here raises a flag.

use super::scan::{Block, Buffer};
use super::summand::Summand;
use crate::dispatch::{Dispatch, FmaIsa, Isa, Job};
use crate::exact::SquareSum;
use crate::hw::{Simd, Summing};
use crate::kernel::cascade::{Cascade, MOST_LEVELS};
use crate::kernel::passes::ExactSum;
use crate::num::{Float, Format, Word};
use crate::steps::Step;
use crate::view::Vector;
use core::marker::PhantomData;

/// Below this count, adding the levels to the sum costs more than the SIMD passes save.
const FEWEST: usize = 16;

/// Adds the squares of a vector to an exact sum.
#[inline(always)]
pub fn add_squares<E: Summand>(sum: &mut SquareSum, vector: Vector<E>) {
    if vector.count() < FEWEST || size_of::<E>() != size_of::<E::Host>() {
        return add_one_by_one(sum, vector);
    }
    // SAFETY: this job needs nothing of its arguments.
    unsafe { E::Host::run::<AddSquares<E>>(&vector.forwards(), sum, vector.count()) }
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
        while let Some(block) = Block::take_from(&mut vector, &mut buffer) {
            if !add_by_cascade::<E, I::Register, I::Sum>(block, sum) {
                add_one_by_one(sum, block.numbers());
            }
        }
    }
}

#[inline(never)]
fn add_one_by_one<E: Summand>(sum: &mut SquareSum, vector: Vector<E>) {
    for number in vector.iter() {
        sum.add::<E>(number.encoding());
    }
}

/// Adds a block's squares by the format's cascade. Returns false, and adds nothing, if the block does not suit it. There is
/// nothing to add if all are zero, or if they are finite and the sum is not.
#[cfg_attr(hypot_optimised, inline(always))]
fn add_by_cascade<F: Summand, R: Simd, V: Summing>(
    block: Block<F, R>,
    sum: &mut SquareSum,
) -> bool {
    let (numbers, count) = (block.numbers().numbers().first, block.numbers().count());
    let Some(block) = block.front::<V>(count) else {
        return false;
    };
    // SAFETY: there are `count` numbers.
    let Some((least, greatest)) = (unsafe { exponent_range::<R>(numbers.cast(), count) }) else {
        return true;
    };
    if greatest == F::SPECIAL_EXPONENT {
        return false;
    }
    if !sum.is_finite() {
        return true;
    }
    if !suits_cascade::<F::Host>(least, greatest) {
        return false;
    }
    let exponent = greatest - F::BIAS;
    let factor = V::power_of_two(-exponent).barrier();
    let levels = block.scan_scaled(ExactSum::<F::Host>(PhantomData), factor);
    let mut terms = [0.0; MOST_LEVELS];
    for (term, level) in terms.iter_mut().zip(levels) {
        *term = level.lane(0);
    }
    // The first term is at least 1 and the others are far smaller, so the sum never turns negative.
    for &term in &terms[..F::Host::STARTS.len()] {
        add_term(sum, term, 2 * exponent);
    }
    true
}

/// Whether the magnitudes between these two exponent fields can be scaled into the cascade's range. They must be normal,
/// which flush-to-zero leaves alone, and so must the factor that scales them.
#[inline(always)]
pub fn suits_cascade<F: Format + Cascade>(least: i32, greatest: i32) -> bool {
    least > 0 && greatest - least <= F::DEPTH && greatest - F::BIAS < f64::BIAS
}

#[inline(never)]
fn add_term(sum: &mut SquareSum, term: f64, scale: i32) {
    sum.add_term(term, scale);
}

/// The least exponent field of a number that is not zero, and the greatest. Returns `None` if all are zero. The least may
/// be one too low, for a power of two.
///
/// # Safety
/// There must be `count` numbers, at least `R::LANES`, and the CPU must have the register `R`.
#[cfg_attr(hypot_optimised, inline(always))]
unsafe fn exponent_range<R: Simd>(numbers: *const R::Float, count: usize) -> Option<(i32, i32)> {
    debug_assert!(count >= R::LANES);
    // Negating a magnitude's encoding reverses the order, but leaves zero the least. So a maximum finds the least number
    // that is not zero. A number may count twice, so the tail just overlaps.
    let (zero, tail_start) = (R::constant(0.0), count - R::LANES);
    // SAFETY: this is the last register's worth.
    let tail = unsafe { R::load(numbers.add(tail_start)) };
    let (mut greatest, mut reversed) = (tail.abs(), zero.sub_bits(tail).abs());
    for index in 0..count / R::LANES {
        // SAFETY: the register ends by `count`.
        let register = unsafe { R::load(numbers.add(index * R::LANES)) };
        greatest = greatest.larger_exponent(register.abs());
        reversed = reversed.larger_exponent(zero.sub_bits(register).abs());
    }
    let (least, greatest) = (
        R::Float::SPECIAL_EXPONENT - greatest_field(reversed),
        greatest_field(greatest),
    );
    (least <= greatest).then_some((least, greatest))
}

/// The greatest exponent field in a register of magnitudes.
#[cfg_attr(hypot_optimised, inline(always))]
fn greatest_field<R: Simd>(magnitudes: R) -> i32 {
    let mut greatest = 0;
    for lane in 0..R::LANES {
        greatest = greatest
            .max((magnitudes.lane(lane).to_bits() >> R::Float::FRACTION_BITS).to_u128() as i32);
    }
    greatest
}
