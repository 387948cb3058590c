//! Arrays, a group of registers at a time.

use super::register::{self, BesideNoise, InWindow, Outcome, Rescaled, Way, WithHoles};
use super::{Loop, OneByOne, Operands};
use crate::hw::{Encodings, Group, Lanes, Operation, Simd};
use crate::kernel::Bracket;
use crate::num::{Float, Word};
use crate::steps::{FlagOnly, Operand, Step};
use core::marker::PhantomData;

/// What `dispatch` chooses for a vector register.
pub trait Plan {
    type Register: Simd<Float: Operand>;
    /// For a register alone.
    type Bracket: Bracket<Self::Register>;
    /// For the lanes that no bracket decides, and for an array that cannot fill half a register.
    type Scalar: Step<Element<Self>>;
}

pub type Element<P> = <<P as Plan>::Register as Lanes>::Float;

/// The loops of a plan. They take `N` registers at a time, with the bracket `B`.
pub struct SimdLoop<P, const N: usize, B>(PhantomData<(P, B)>);

/// The scalar function in each lane, with the bracket `B` for the first try.
#[cfg_attr(hypot_optimised, inline(always))]
pub fn alone<P: Plan, B: Bracket<P::Register>>(x: P::Register, y: P::Register) -> P::Register {
    if let Outcome::Results(results) = InWindow::<true>::attempt::<_, B>(x, y) {
        return results;
    }
    core::hint::cold_path();
    x.outlined::<Settled<P>>(y)
}

impl<P: Plan, const N: usize, B> Operation<P::Register> for SimdLoop<P, N, B> {
    #[cfg_attr(hypot_optimised, inline(always))]
    fn apply(x: P::Register, y: P::Register) -> P::Register {
        alone::<P, P::Bracket>(x, y)
    }
}

struct Settled<P>(PhantomData<P>);

impl<P: Plan> Operation<P::Register> for Settled<P> {
    #[cfg_attr(hypot_optimised, inline(always))]
    fn apply(x: P::Register, y: P::Register) -> P::Register {
        let (results, left_over) = register::all_but_some::<_, P::Bracket>(x, y);
        if !left_over.test_bits(left_over) {
            return results;
        }
        let mut registers = [x, y, left_over, results];
        // SAFETY: each register is that many numbers.
        unsafe { settle::<_, P::Scalar>(registers.as_mut_ptr().cast(), P::Register::LANES) };
        registers[3]
    }
}

/// # Safety
/// There must be `lanes` each of x, y, the marks of the lanes left over, and the results, in that order.
#[cold]
#[inline(never)]
unsafe fn settle<F: Operand, S: Step<F>>(numbers: *mut F, lanes: usize) {
    for lane in 0..lanes {
        // SAFETY: the caller vouches for them.
        unsafe {
            let at = |register: usize| -> *mut F { numbers.add(register * lanes + lane) };
            if Float::to_bits(*at(2)) != Word::ZERO {
                *at(3) = S::hypot::<FlagOnly>(*at(0), *at(1));
            }
        }
    }
}

impl<F: Operand, V: Simd<Float = F>, P: Plan<Register = V>, const N: usize, B: Bracket<Group<V, N>>>
    Loop<F> for SimdLoop<P, N, B>
{
    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn run(operands: impl Operands<F>, out: *mut F, count: usize) {
        // SAFETY: each access ends by `count`. Where two overlap, both are read before either is
        // written; otherwise a result overwrites only what has been read.
        unsafe {
            let half = V::LANES / 2;
            if count < half {
                return OneByOne::<P::Scalar>::run(operands, out, count);
            }
            if count <= V::LANES {
                let (x, y) = operands.halves::<V>(0, count - half);
                return Self::apply(x, y).store_halves(out, out.add(count - half));
            }
            let last_index = count - V::LANES;
            let (x, y) = operands.whole::<V>(last_index);
            let last = Self::apply(x, y);
            let mut index = 0;
            while index < last_index {
                if count - index > N * V::LANES {
                    index = groups::<P, N, B>(operands, out, index, count - N * V::LANES);
                }
                // A group that is undecided, or the rest.
                let end = last_index.min(index + N * V::LANES);
                while index < end {
                    let (x, y) = operands.whole::<V>(index);
                    Self::apply(x, y).store(out.add(index));
                    index += V::LANES;
                }
            }
            last.store(out.add(last_index));
        }
    }
}

/// Computes the groups that start from `index` up to `last`, or up to one that is undecided. Returns where it stopped.
///
/// The data chooses the cheapest way that takes it. It tends to stay as it is, so a way keeps going for a turn, and
/// the branches stay predictable. Between turns the cheapest way is tried, and ever more seldom those in between.
///
/// # Safety
/// As for [`Loop::run`], with a count that reaches a group beyond `last`.
#[cfg_attr(hypot_optimised, inline(always))]
unsafe fn groups<P: Plan, const N: usize, B: Bracket<Group<P::Register, N>>>(
    operands: impl Operands<Element<P>>,
    out: *mut Element<P>,
    mut index: usize,
    last: usize,
) -> usize {
    const GROUPS_IN_A_TURN: usize = 4;
    let size = N * P::Register::LANES;
    // The way to try now, that of the last turn, and how many turns that has had in a row.
    let (mut way, mut usual, mut turns) = (0, 0, 0_usize);
    while index <= last {
        let (start, end) = (index, last.min(index + (GROUPS_IN_A_TURN - 1) * size));
        // SAFETY: no group starts beyond `last`.
        let outcome = unsafe {
            match way {
                0 => turn::<InWindow<false>, P, N, B>(operands, out, &mut index, last),
                1 => turn::<InWindow<true>, P, N, B>(operands, out, &mut index, end),
                2 => turn::<BesideNoise, P, N, B>(operands, out, &mut index, end),
                3 => turn::<Rescaled, P, N, B>(operands, out, &mut index, end),
                4 => turn::<WithHoles, P, N, B>(operands, out, &mut index, end),
                _ => {
                    for _ in 0..N {
                        let (x, y) = operands.whole::<P::Register>(index);
                        x.outlined::<Settled<P>>(y).store(out.add(index));
                        index += P::Register::LANES;
                    }
                    Outcome::Results(())
                }
            }
        };
        match outcome {
            Outcome::Undecided => break,
            Outcome::Refused if way == 0 && !turns.is_power_of_two() => way = usual.max(1),
            Outcome::Refused if way == 0 || index == start => way += 1,
            _ => (way, usual, turns) = (0, way, if way == usual { turns + 1 } else { 1 }),
        }
    }
    index
}

/// Takes the groups that start from `index` up to `last` in one way, until it has no results for one.
///
/// # Safety
/// As for [`groups`].
#[cfg_attr(hypot_optimised, inline(always))]
unsafe fn turn<W: Way, P: Plan, const N: usize, B: Bracket<Group<P::Register, N>>>(
    operands: impl Operands<Element<P>>,
    out: *mut Element<P>,
    index: &mut usize,
    last: usize,
) -> Outcome<()> {
    while *index <= last {
        // SAFETY: the group starts by `last`. The store reaches only operands that are done with.
        unsafe {
            let (x, y) = operands.group::<P::Register, N>(*index);
            match W::attempt::<_, B>(x, y) {
                Outcome::Results(results) => out
                    .add(*index)
                    .cast::<[P::Register; N]>()
                    .write_unaligned(results.0),
                Outcome::Refused => return Outcome::Refused,
                Outcome::Undecided => return Outcome::Undecided,
            }
        }
        *index += N * P::Register::LANES;
    }
    Outcome::Results(())
}
