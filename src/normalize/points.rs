//! The job for packed vectors of two to four numbers. Each lane takes one vector.

use super::one_by_one;
use crate::dispatch::{FmaIsa, Job};
use crate::hw::{MulAdd, Simd};
use crate::kernel::quotient::point::{self, Started};
use crate::map::transpose;
use crate::num::Format;
use crate::reduce::Summand;
use crate::view::{Results, Rows};
use core::mem::MaybeUninit;

/// The job, for rows of `K` binary32 or binary64 numbers, and their norms.
#[derive(Clone, Copy)]
pub struct UnitPoints<F, const K: usize>(pub Rows<F>, pub Results<F>);

/// The registers whose roots are all started before the first is finished, so that none waits for
/// its own. A pipeline would spill its state.
const BATCH: usize = 4;

impl<F: Summand, const K: usize> Job for UnitPoints<F, K> {
    /// The rows that it has done. It stops at a register that it refuses, or that is not whole.
    type Output = usize;

    fn suits_avx512(&self) -> bool {
        self.0.matrix().count() >= 64
    }

    #[cfg_attr(optimised, inline(always))]
    fn work_with_fma<I: FmaIsa>(self) -> Option<usize> {
        Some(self.in_lanes::<F::Register<I>>())
    }
}

impl<F: Summand, const K: usize> UnitPoints<F, K> {
    /// A register with an undecided lane goes a vector at a time. The norms cost little, and are
    /// always bracketed.
    #[cfg_attr(optimised, inline(always))]
    fn in_lanes<V: Simd + MulAdd>(self) -> usize {
        let (matrix, mut index) = (self.0.matrix(), 0);
        let first = matrix.along().first;
        let fits = matrix.dimension() == K && size_of::<V::Float>() == size_of::<F>();
        let mut whole = if fits { matrix.count() / V::LANES * V::LANES } else { 0 };
        let mut batch = [const { MaybeUninit::<(usize, Started<V, K>)>::uninit() }; BATCH];
        // SAFETY: each register ends by `whole`, and the first `started` of a batch are written.
        unsafe {
            while index < whole {
                let mut started = 0;
                while started < BATCH && index < whole {
                    let (mut packed, mut any) = ([V::constant(0.0); K], V::constant(0.0));
                    for (place, register) in packed.iter_mut().enumerate() {
                        *register = V::load(first.add(K * index + place * V::LANES).cast());
                        any = any.or(*register);
                    }
                    // Zeros alone must raise no flag.
                    if !any.test_bits(V::from_bits(!V::Float::sign_bit())) {
                        self.store(packed, V::constant(0.0), index);
                    } else if let Some(points) = point::first_stage(transpose::into_lanes(packed)) {
                        batch[started].write((index, points));
                        started += 1;
                    } else {
                        whole = index;
                        break;
                    }
                    index += V::LANES;
                }
                for place in batch.iter().take(started) {
                    let (index, points) = place.assume_init_read();
                    match points.second_stage() {
                        Some((quotients, norms)) => self.store(
                            transpose::into_memory(quotients),
                            transpose::in_order::<V, K>(norms),
                            index,
                        ),
                        None => self.one_by_one(index, V::LANES),
                    }
                }
            }
        }
        whole
    }

    /// # Safety
    /// There must be a whole register of vectors from `index` on.
    #[cfg_attr(optimised, inline(always))]
    unsafe fn store<V: Simd>(&self, packed: [V; K], norms: V, index: usize) {
        // SAFETY: those fill `K` registers, and the test finds the places of their norms.
        unsafe {
            for (place, register) in packed.into_iter().enumerate() {
                register.store(self.0.addresses().1.add(K * index + place * V::LANES).cast());
            }
            if index + V::LANES <= self.1.count() {
                norms.store(self.1.first().add(index).cast());
            }
        }
    }

    /// Takes up to `count` vectors from `index` on.
    #[cfg_attr(optimised, inline(always))]
    fn one_by_one(self, index: usize, count: usize) {
        let Self(mut rows, mut norms) = self;
        core::hint::cold_path();
        rows.front(index);
        norms.take(index);
        one_by_one(rows.front(count), norms);
    }
}
