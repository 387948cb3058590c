//! Finds where the exponents of a block lie, so that the exact sum can cut it into bands.
//!
//! It reads encodings in a register `R` whose lanes each hold one number or two. So it takes 8 or
//! 16 narrower numbers at a time where binary64 lanes would take 4. It raises no flag.
//!
//! The numbers must be contiguous, and fill that register. No others are read.

use super::summand::Summand;
use crate::hw::{Bits, Mask, Simd};
use crate::kernel::bits::{between, reversed};
use crate::num::{Float, Word};
use crate::view::Vector;
use core::ops::Range;

/// The least exponent field of a number that is not zero, and the greatest. Returns `None` if all
/// are zero. The least may be one too low, for a power of two.
#[cfg_attr(optimised, inline(always))]
pub fn range<E: Summand, R: Simd>(vector: Vector<E>) -> Option<(i32, i32)> {
    let (mut greatest, mut least_reversed) = (R::constant(0.0), R::constant(0.0));
    for_each_register(
        vector,
        #[cfg_attr(optimised, inline(always))]
        |numbers: R| {
            greatest = greatest.larger_exponent(numbers.abs());
            least_reversed = least_reversed.larger_exponent(reversed(numbers));
        },
    );
    let least = E::SPECIAL_EXPONENT - greatest_field::<E, R>(least_reversed);
    Some((least, greatest_field::<E, R>(greatest))).filter(|(least, greatest)| least <= greatest)
}

/// Of the numbers that are not zero and whose exponent field is below `limit`: the greatest field,
/// and how many of the [`counted`] numbers they are.
#[cfg_attr(optimised, inline(always))]
pub fn below<E: Summand, R: Simd>(vector: Vector<E>, limit: i32) -> (i32, usize) {
    let end = in_lane::<E, R>(limit);
    let (mut greatest, mut counts) = (R::constant(0.0), R::constant(0.0));
    for_each_register(
        vector,
        #[cfg_attr(optimised, inline(always))]
        |numbers: R| {
            let is_below = between(numbers.abs(), Word::ONE, end);
            // Without the barrier, the compiler would make a slow chain of selections.
            greatest = greatest.larger_exponent(is_below.keep(numbers.abs()).barrier());
            // A mask is −1 in each lane that is set.
            counts = counts.sub_bits(is_below.lanes());
        },
    );
    let mut count = 0;
    for lane in 0..R::LANES {
        count += counts.lane(lane).to_bits().to_u128() as usize;
    }
    (greatest_field::<E, R>(greatest), count)
}

/// How many numbers lead the vector in whole registers that have only zeros and these exponent
/// fields.
#[cfg_attr(optimised, inline(always))]
pub fn leading_within<E: Summand, R: Simd>(vector: Vector<E>, fields: &Range<i32>) -> usize {
    let [start, end] = [fields.start, fields.end].map(in_lane::<E, R>);
    let mut count = 0;
    while let Some(register) = vector.register(count) {
        let mut others = Mask::none();
        for numbers in &spread::<E, R>(register)[..per_lane::<E, R>()] {
            let is_not_zero = numbers.abs().cmp_gt(R::constant(0.0));
            others = others.or(is_not_zero.and_not(between(numbers.abs(), start, end)));
        }
        if others.any() {
            break;
        }
        count += per_register::<E, R>();
    }
    count
}

pub const fn per_register<E, R>() -> usize {
    size_of::<R>() / size_of::<E>()
}

/// How many numbers are read. The last register overlaps the one before it, so some count twice.
#[inline]
pub fn counted<E: Summand, R: Simd>(vector: Vector<E>) -> usize {
    vector.count().next_multiple_of(per_register::<E, R>())
}

/// Calls `take` with registers that have a number at the high end of each lane. That closure must
/// be inlined, or it would lack the register's target features.
#[cfg_attr(optimised, inline(always))]
fn for_each_register<E: Summand, R: Simd>(vector: Vector<E>, mut take: impl FnMut(R)) {
    let last = vector.count().saturating_sub(per_register::<E, R>());
    let mut index = 0;
    while index < last
        && let Some(register) = vector.register(index)
    {
        for &numbers in &spread::<E, R>(register)[..per_lane::<E, R>()] {
            take(numbers);
        }
        index += per_register::<E, R>();
    }
    if let Some(register) = vector.register(last) {
        for &numbers in &spread::<E, R>(register)[..per_lane::<E, R>()] {
            take(numbers);
        }
    }
}

/// The low number of each lane and the high one, each at the lane's high end. Where a lane holds
/// only one, both are that.
#[cfg_attr(optimised, inline(always))]
fn spread<E, R: Simd>(register: R) -> [R; 2] {
    let spare = spare_bits::<E, R>();
    [register.shift_lanes(spare), register.shift_lanes(-spare).shift_lanes(spare)]
}

const fn per_lane<E, R: Simd>() -> usize {
    size_of::<R::Float>() / size_of::<E>()
}

/// The greatest exponent field of the magnitudes in these lanes.
#[cfg_attr(optimised, inline(always))]
fn greatest_field<E: Summand, R: Simd>(magnitudes: R) -> i32 {
    let mut field = 0;
    for lane in 0..R::LANES {
        let bits =
            magnitudes.lane(lane).to_bits() >> (E::FRACTION_BITS + spare_bits::<E, R>() as u32);
        field = field.max(bits.to_u128() as i32);
    }
    field
}

/// The least magnitude with this exponent field, at the high end of a lane.
#[inline(always)]
fn in_lane<E: Summand, R: Simd>(field: i32) -> Bits<R> {
    Word::from_u128(E::exponent_field(field).to_u128() << spare_bits::<E, R>())
}

/// How many more bits a lane has than a number.
const fn spare_bits<E, R: Simd>() -> i32 {
    8 * (size_of::<R::Float>() - size_of::<E>()) as i32
}
