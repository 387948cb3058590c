//! Arrays of short vectors, with one vector in each lane.

use super::register::{InWindow, Outcome, ends};
use super::simd::{Element, Plan};
use crate::hw::{Encodings, Group, Lanes, Magnitudes, Simd};
use crate::kernel::scaled::ScaledTriple;
use crate::kernel::{Bracket, window};
use crate::num::{Float, Word};

/// Vectors of `K` numbers in memory. Every method requires that those it reads exist.
pub trait Rows<F: Copy, const K: usize>: Copy {
    unsafe fn row(self, index: usize) -> [F; K];
    /// A register for each component.
    unsafe fn registers<V: Simd<Float = F>>(self, index: usize) -> [V; K];
}

/// An array for each component.
#[derive(Clone, Copy)]
pub struct Columns<F, const K: usize>(pub [*const F; K]);

impl<F: Copy, const K: usize> Rows<F, K> for Columns<F, K> {
    #[inline(always)]
    unsafe fn row(self, index: usize) -> [F; K] {
        // SAFETY: the caller vouches for the index.
        self.0
            .map(|column| unsafe { column.add(index).read_unaligned() })
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn registers<V: Simd<Float = F>>(self, index: usize) -> [V; K] {
        let mut registers = [V::constant(0.0); K];
        for (register, column) in registers.iter_mut().zip(self.0) {
            // SAFETY: the caller vouches for the index.
            *register = unsafe { V::load(column.add(index)) };
        }
        registers
    }
}

/// One vector after another.
#[derive(Clone, Copy)]
pub struct Consecutive<F>(pub *const F);

impl<F: Copy, const K: usize> Rows<F, K> for Consecutive<F> {
    #[inline(always)]
    unsafe fn row(self, index: usize) -> [F; K] {
        // SAFETY: the caller vouches for the index.
        unsafe { self.0.cast::<[F; K]>().add(index).read_unaligned() }
    }

    /// The compiler turns this into the CPU's shuffles.
    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn registers<V: Simd<Float = F>>(self, index: usize) -> [V; K] {
        let (mut loaded, mut registers) = ([V::constant(0.0); K], [V::constant(0.0); K]);
        for (place, register) in loaded.iter_mut().enumerate() {
            // SAFETY: the caller vouches for the index.
            *register = unsafe { V::load(self.0.add(K * index + place * V::LANES)) }.barrier();
        }
        for (component, register) in registers.iter_mut().enumerate() {
            for lane in 0..V::LANES {
                let place = K * lane + component;
                register.set_lane(lane, loaded[place / V::LANES].lane(place % V::LANES));
            }
        }
        registers
    }
}

/// Computes the vectors of the whole registers, `N` registers at a time with the bracket `B`. `one` takes a vector
/// that no bracket does. Returns how many are done.
///
/// # Safety
/// There must be `count` vectors, and room for as many results. If those overlap an array, both must start together.
#[cfg_attr(hypot_optimised, inline(always))]
pub unsafe fn run<P: Plan, const N: usize, B: Bracket<Group<P::Register, N>>, const K: usize>(
    rows: impl Rows<Element<P>, K>,
    out: *mut Element<P>,
    count: usize,
    one: impl Fn([Element<P>; K]) -> Element<P>,
) -> usize {
    let (lanes, mut index) = (P::Register::LANES, 0);
    // SAFETY: each register ends by `count`. A result overwrites only what has been read.
    unsafe {
        while count - index >= lanes {
            // Zeros cost a tenth more, so they are admitted only from the first one on.
            if groups::<P, N, B, K, false>(rows, out, &mut index, count) {
                groups::<P, N, B, K, true>(rows, out, &mut index, count);
            }
            for _ in 0..N.min((count - index) / lanes) {
                let operands = rows.registers::<P::Register>(index);
                let (mut results, left_over) = all_but_some::<_, P::Bracket, K>(operands);
                if left_over.test_bits(left_over) {
                    core::hint::cold_path();
                    for lane in 0..lanes {
                        if left_over.lane(lane).to_bits() != Word::ZERO {
                            results.set_lane(lane, one(rows.row(index + lane)));
                        }
                    }
                }
                results.store(out.add(index));
                index += lanes;
            }
        }
    }
    index
}

/// Takes groups while they are in the window and decided. Returns whether one was outside it.
///
/// # Safety
/// As for [`run`].
#[cfg_attr(hypot_optimised, inline(always))]
unsafe fn groups<
    P: Plan,
    const N: usize,
    B: Bracket<Group<P::Register, N>>,
    const K: usize,
    const ZEROS: bool,
>(
    rows: impl Rows<Element<P>, K>,
    out: *mut Element<P>,
    index: &mut usize,
    count: usize,
) -> bool {
    while count - *index >= N * P::Register::LANES {
        let mut operands = [Group::<P::Register, N>::constant(0.0); K];
        for register in 0..N {
            // SAFETY: the group ends by `count`.
            let components = unsafe { rows.registers(*index + register * P::Register::LANES) };
            for (group, component) in operands.iter_mut().zip(components) {
                group.0[register] = component;
            }
        }
        let results = match InWindow::<ZEROS>::attempt_of::<_, B, K>(operands) {
            Outcome::Results(results) => results,
            Outcome::Refused => return true,
            Outcome::Undecided => break,
        };
        // SAFETY: as above.
        unsafe {
            out.add(*index)
                .cast::<[P::Register; N]>()
                .write_unaligned(results.0)
        };
        *index += N * P::Register::LANES;
    }
    false
}

/// For any operands: the results, and a register that is not zero in the lanes that are left for a scalar call.
#[cfg_attr(hypot_optimised, inline(always))]
pub fn all_but_some<V: Encodings + Magnitudes, B: Bracket<V>, const K: usize>(
    operands: [V; K],
) -> (V, V) {
    if let &[x, y, z] = &operands[..] {
        let scaled = ScaledTriple::new([x, y, z]);
        let (one_end, other_end) = ends::<V, B, 3>(scaled.operands);
        let results = one_end.add_bits(scaled.shift).zero_if_zero(scaled.greatest);
        return (results, one_end.xor(other_end).or(scaled.is_unfit));
    }
    if !window::contains(operands, true, window::size::<V::Float>()) {
        return (operands[0], V::constant(1.0));
    }
    let (one_end, other_end) = ends::<V, B, K>(operands);
    (one_end, one_end.xor(other_end))
}
