//! Arrays of the 16-bit formats.

use super::OneByOne;
use super::register::{self, InWindow, Outcome, Way};
use crate::hw::{Encodings, Environment, Group, Lanes, Packing};
use crate::kernel::float16::{self, ToBfloat16};
use crate::num::{Bfloat16, Binary16, Format};
use crate::steps::{FlagOnly, Step, hypot16};
use core::marker::PhantomData;

/// Two registers go together.
type Two<V> = Group<V, 2>;

/// How a format goes through two registers. Each pointer must have as many encodings as they have lanes.
pub trait Narrow: Format<Word = u16> {
    /// The results as `store` wants them, and registers that are not zero in the lanes left for a scalar call.
    unsafe fn compute<V: Packing>(x: *const u16, y: *const u16) -> (Two<V>, Two<V>);
    unsafe fn store<V: Packing>(results: Two<V>, out: *mut u16);
    /// The register and the lane of an element.
    fn place<V: Packing>(element: usize) -> (usize, usize);
}

impl Narrow for Binary16 {
    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn compute<V: Packing>(x: *const u16, y: *const u16) -> (Two<V>, Two<V>) {
        // SAFETY: the caller vouches for the pointers.
        unsafe {
            let x = Group([V::load_binary16(x), V::load_binary16(x.add(V::LANES))]);
            float16::binary16(
                x,
                Group([V::load_binary16(y), V::load_binary16(y.add(V::LANES))]),
            )
        }
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn store<V: Packing>(Group([front, back]): Two<V>, out: *mut u16) {
        // SAFETY: the caller vouches for the pointer.
        unsafe {
            front.store_binary16(out);
            back.store_binary16(out.add(V::LANES));
        }
    }

    #[inline(always)]
    fn place<V: Packing>(element: usize) -> (usize, usize) {
        (element / V::LANES, element % V::LANES)
    }
}

/// Each lane of memory holds two, so a shift and a mask make the registers of the even and the odd elements.
impl Narrow for Bfloat16 {
    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn compute<V: Packing>(x: *const u16, y: *const u16) -> (Two<V>, Two<V>) {
        // SAFETY: the caller vouches for the pointers.
        let (x, y, high_half) =
            unsafe { (V::load(x.cast()), V::load(y.cast()), V::from_bits(!0 << 16)) };
        let (x, y) = (
            Group([x.shl16(), x.and(high_half)]),
            Group([y.shl16(), y.and(high_half)]),
        );
        match InWindow::<true>::attempt::<_, ToBfloat16>(x, y) {
            Outcome::Results(results) => (results, Group::constant(0.0)),
            _ => {
                core::hint::cold_path();
                let (results, left_over) = register::all_but_some::<_, ToBfloat16>(x, y);
                // An overflow may leave the low half set.
                (results.and(Group([high_half; 2])), left_over)
            }
        }
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn store<V: Packing>(Group([even, odd]): Two<V>, out: *mut u16) {
        // SAFETY: the caller vouches for the pointer.
        unsafe { even.shr16().or(odd).store(out.cast()) }
    }

    #[inline(always)]
    fn place<V: Packing>(element: usize) -> (usize, usize) {
        (element % 2, element / 2)
    }
}

/// A way to compute a whole array.
pub trait NarrowLoop {
    /// # Safety
    /// As for [`super::Loop::run`].
    unsafe fn run_narrow<F: Narrow>(x: *const u16, y: *const u16, out: *mut u16, count: usize);
}

/// # Safety
/// Each pointer must have an element.
#[inline(always)]
unsafe fn one<F: Narrow, E: Environment>(x: *const u16, y: *const u16, out: *mut u16) {
    // SAFETY: the caller vouches for them.
    unsafe {
        out.write_unaligned(hypot16::<F, E, FlagOnly>(
            x.read_unaligned(),
            y.read_unaligned(),
        ))
    }
}

/// They follow the unit that binary32 has.
impl<S: Step<f32>> NarrowLoop for OneByOne<S> {
    #[inline(always)]
    unsafe fn run_narrow<F: Narrow>(x: *const u16, y: *const u16, out: *mut u16, count: usize) {
        for index in 0..count {
            // SAFETY: the index is below `count`.
            unsafe { one::<F, S::Environment>(x.add(index), y.add(index), out.add(index)) };
        }
    }
}

/// Two registers `V` at a time.
pub struct Packed<V>(PhantomData<V>);

const MOST_ELEMENTS: usize = 32;

impl<V: Packing> NarrowLoop for Packed<V> {
    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn run_narrow<F: Narrow>(x: *const u16, y: *const u16, out: *mut u16, count: usize) {
        const { assert!(Self::ELEMENTS <= MOST_ELEMENTS) };
        let (whole, rest) = (count - count % Self::ELEMENTS, count % Self::ELEMENTS);
        // SAFETY: each piece ends by `count`, or lies in a buffer. A result overwrites only what has been read.
        unsafe {
            let mut index = 0;
            while index < whole {
                Self::registers::<F>(x.add(index), y.add(index), out.add(index));
                index += Self::ELEMENTS;
            }
            if rest > 0 {
                // The other lanes repeat the last pair, so they raise no flag of their own.
                let mut buffers = [[0; MOST_ELEMENTS]; 2];
                for (buffer, source) in buffers.iter_mut().zip([x, y]) {
                    for (element, place) in buffer.iter_mut().enumerate() {
                        *place = source
                            .add((whole + element).min(count - 1))
                            .read_unaligned();
                    }
                }
                let results = buffers.as_mut_ptr().cast::<u16>();
                Self::registers::<F>(results, results.add(MOST_ELEMENTS), results);
                out.add(whole)
                    .cast::<u8>()
                    .copy_from_nonoverlapping(results.cast(), 2 * rest);
            }
        }
    }
}

impl<V: Packing> Packed<V> {
    const ELEMENTS: usize = 2 * V::LANES;

    /// # Safety
    /// Each pointer must have that many elements.
    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn registers<F: Narrow>(x: *const u16, y: *const u16, out: *mut u16) {
        // SAFETY: the caller vouches for the pointers, and the buffer has room.
        unsafe {
            let (results, left_over) = F::compute::<V>(x, y);
            if !left_over.test_bits(left_over) {
                return F::store(results, out);
            }
            core::hint::cold_path();
            let mut decided = [0; MOST_ELEMENTS];
            F::store(results, decided.as_mut_ptr());
            for (element, &result) in decided[..Self::ELEMENTS].iter().enumerate() {
                let (register, place) = F::place::<V>(element);
                if left_over.0[register % 2].lane(place).to_bits() == 0 {
                    out.add(element).write_unaligned(result);
                } else {
                    one::<F, V::Environment>(x.add(element), y.add(element), out.add(element));
                }
            }
        }
    }
}
