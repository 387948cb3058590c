//! The functions of more than two operands, and which loop takes each shape.

use super::blocks::{self, Summand};
use super::rows::{self, Consecutive, Rows};
use super::simd::Plan;
use super::strided::{self, Strided};
use super::{Interleaved, Loop, OneByOne};
use crate::hw::{Fma, Group, Lanes, OneLane, Summing, Widening};
use crate::kernel::{Bracket, squares::BLOCK};
use crate::num::{Float, Word};
use crate::steps::{FlagOnly, OnOverflow, Operand, Step, exact_norm};
use core::marker::PhantomData;

/// A way to take lengths.
pub trait Lengths<F: Operand> {
    type Scalar: Step<F>;

    /// Of one vector of four numbers up to a block of them, side by side, if the result is plain to see.
    ///
    /// # Safety
    /// It must have `count` numbers.
    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn of_short(_: *const F, _: usize) -> Option<F> {
        None
    }

    /// Of one vector of four numbers or more, unless that needs the exact path.
    ///
    /// # Safety
    /// It must have `count` numbers.
    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn attempt<O: OnOverflow>(_: Strided<F>, _: usize) -> Option<F> {
        None
    }

    /// Of the first of `count` short vectors. Returns how many it has done. `one` takes any that it cannot.
    ///
    /// # Safety
    /// As for [`rows::run`].
    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn most_rows<const K: usize>(
        _: impl Rows<F, K>,
        _: *mut F,
        _: usize,
        _: impl Fn([F; K]) -> F,
    ) -> usize {
        0
    }
}

impl<F: Operand, S: Step<F>> Lengths<F> for OneByOne<S> {
    type Scalar = S;
}

/// Short vectors go `N` registers of the plan `P` at a time, with the bracket `B`. A long one is summed in the
/// register `V`, and its root taken in `S` for binary64 or `W` for binary32.
pub struct SimdLengths<P, const N: usize, B, V, S, W>(PhantomData<(P, B, V, S, W)>);

impl<F, P, const N: usize, B, V, S, W> Lengths<F> for SimdLengths<P, N, B, V, S, W>
where
    F: Summand,
    P: Plan<Register: Lanes<Float = F>>,
    B: Bracket<Group<P::Register, N>>,
    V: Summing,
    S: OneLane<Float = f64> + Fma,
    W: Widening<Float = f64, Narrow = f32>,
{
    type Scalar = P::Scalar;

    /// Here and in `attempt`, there must also be a register's worth.
    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn of_short(numbers: *const F, count: usize) -> Option<F> {
        // SAFETY: the caller vouches for the same.
        unsafe { blocks::of_one::<F, V, S, W>(numbers, count) }
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn attempt<O: OnOverflow>(numbers: Strided<F>, count: usize) -> Option<F> {
        // SAFETY: the caller vouches for the same.
        unsafe { blocks::length::<F, V, O>(numbers, count) }
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn most_rows<const K: usize>(
        rows: impl Rows<F, K>,
        out: *mut F,
        count: usize,
        one: impl Fn([F; K]) -> F,
    ) -> usize {
        // SAFETY: the caller vouches for the same.
        unsafe { rows::run::<P, N, B, K>(rows, out, count, one) }
    }
}

/// The length of one vector.
///
/// # Safety
/// It must have `count` numbers.
#[cfg_attr(hypot_optimised, inline(always))]
pub unsafe fn of_one<F: Operand, L: Lengths<F>, O: OnOverflow>(
    numbers: Strided<F>,
    count: usize,
) -> F {
    // SAFETY: the caller vouches for the same.
    unsafe {
        if numbers.1 == 1
            && (4..=BLOCK).contains(&count)
            && let Some(length) = L::of_short(numbers.0, count)
        {
            return length;
        }
        of_any::<F, L, O>(numbers, count)
    }
}

/// # Safety
/// As for [`of_one`].
#[inline(never)]
unsafe fn of_any<F: Operand, L: Lengths<F>, O: OnOverflow>(numbers: Strided<F>, count: usize) -> F {
    let at = move |index: usize| -> F {
        if index < count {
            // SAFETY: the index is below `count`.
            unsafe { numbers.at(index).read_unaligned() }
        } else {
            F::from_bits(Word::ZERO)
        }
    };
    match count {
        0..=2 => L::Scalar::hypot::<O>(at(0), at(1)),
        3 => L::Scalar::hypot3::<O>(at(0), at(1), at(2)),
        _ => {
            // The order does not matter, so a vector that runs backwards is side by side too.
            let numbers = if numbers.1 == -1 {
                Strided(numbers.at(count - 1), 1)
            } else {
                numbers
            };
            // SAFETY: the caller vouches for the same.
            unsafe { L::attempt::<O>(numbers, count) }.unwrap_or_else(move || {
                exact_norm::<F, <L::Scalar as Step<F>>::Environment, O>((0..count).map(at))
            })
        }
    }
}

/// The lengths of `count` vectors of three or four numbers.
///
/// # Safety
/// As for [`rows::run`].
#[cfg_attr(hypot_optimised, inline(always))]
pub unsafe fn of_rows<F: Operand, L: Lengths<F>, const K: usize>(
    rows: impl Rows<F, K>,
    out: *mut F,
    count: usize,
) {
    let one = |row: [F; K]| -> F {
        // SAFETY: the row has that many numbers.
        unsafe { of_one::<F, L, FlagOnly>(Strided(row.as_ptr(), 1), K) }
    };
    // SAFETY: the caller vouches for the arrays.
    unsafe {
        for index in L::most_rows(rows, out, count, one)..count {
            out.add(index).write_unaligned(one(rows.row(index)));
        }
    }
}

/// The lengths of `count` consecutive vectors of `dimension` numbers. `A` takes pairs.
///
/// # Safety
/// As for [`rows::run`].
#[cfg_attr(hypot_optimised, inline(always))]
pub unsafe fn of_each<F: Operand, L: Lengths<F>, A: Loop<F>>(
    numbers: *const F,
    dimension: usize,
    out: *mut F,
    count: usize,
) {
    let zero: F = Float::from_bits(Word::ZERO);
    // SAFETY: the caller vouches for the arrays. A result overwrites only what has been read.
    unsafe {
        match dimension {
            1 => strided::run::<F, A>(
                [
                    Strided(numbers, 1),
                    Strided(&raw const zero, 0),
                    Strided(out, 1),
                ],
                count,
            ),
            2 => A::run(Interleaved(numbers), out, count),
            3 => of_rows::<F, L, 3>(Consecutive(numbers), out, count),
            4 => of_rows::<F, L, 4>(Consecutive(numbers), out, count),
            _ => {
                for index in 0..count {
                    let length = of_one::<F, L, FlagOnly>(
                        Strided(numbers.add(index * dimension), 1),
                        dimension,
                    );
                    out.add(index).write_unaligned(length);
                }
            }
        }
    }
}
