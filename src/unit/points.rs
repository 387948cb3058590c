//! The job for packed vectors of two to four numbers. Each lane takes one vector.

use super::{one_by_one, transpose};
use crate::dispatch::{FmaIsa, Isa, Job};
use crate::hw::{Fma, Simd};
use crate::kernel::squares::is_binary64;
use crate::kernel::unit::{self, FirstStage, Started};
use crate::reduce::Summand;
use crate::steps::Step;
use core::marker::PhantomData;
use core::mem::MaybeUninit;

/// The job, for binary32 or binary64. Its target is the unit vectors and the norms.
///
/// # Safety
/// As for [`super::matrix`].
pub struct UnitPoints<F, const K: usize>(PhantomData<F>);

impl<F: Summand, const K: usize> Job<f64> for UnitPoints<F, K> {
    type Source = *const F;
    type Target = (*mut F, *mut F);
    type Output = ();

    const SIMD_FROM: usize = 2;
    const AVX512_FROM: usize = 64;

    #[inline(always)]
    unsafe fn scalar<S: Step<f64>>(first: *const F, target: Self::Target, count: usize) {
        // SAFETY: the arguments are unchanged.
        unsafe { one_by_one(first, K, target, 0..count) }
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn simd<I: Isa<f64> + FmaIsa>(first: *const F, target: Self::Target, count: usize) {
        // SAFETY: the arguments are unchanged, and each register holds the format's numbers.
        unsafe {
            if const { is_binary64::<F>() } {
                in_lanes::<F, I::Sum, K>(first, target, count);
            } else {
                in_lanes::<F, I::Binary32, K>(first, target, count);
            }
        }
    }
}

/// The registers whose roots are all started before the first is finished, so that none waits for
/// its own. A pipeline that keeps its state in registers spills, and is up to 7% slower on a Zen 3.
const BATCH: usize = 4;

/// A register with an undecided lane goes a vector at a time, and so do the vectors after the last
/// whole register. The norms are always bracketed, since leaving them out saves only 3%.
///
/// # Safety
/// As for the job, and `V` must hold the format `F`.
#[cfg_attr(hypot_optimised, inline(always))]
unsafe fn in_lanes<F: Summand, V: Simd + Fma, const K: usize>(
    first: *const F,
    (out, norms): (*mut F, *mut F),
    count: usize,
) {
    let (whole, mut index) = (count - count % V::LANES, 0);
    let mut batch = [const { MaybeUninit::<(usize, Started<V, K>)>::uninit() }; BATCH];
    // SAFETY: each register's vectors end by `whole`, and are read before they are written. The
    // first `started` places of the batch have been written.
    unsafe {
        while index < whole {
            let mut started = 0;
            while started < BATCH && index < whole {
                let mut packed = [V::constant(0.0); K];
                for (place, register) in packed.iter_mut().enumerate() {
                    *register = V::load(first.add(K * index + place * V::LANES).cast());
                }
                match unit::first_stage(transpose::into_lanes(packed)) {
                    FirstStage::Started(points) => {
                        batch[started].write((index, points));
                        started += 1;
                    }
                    FirstStage::Zeros => store(packed, V::constant(0.0), (out, norms), index),
                    FirstStage::Refused => {
                        core::hint::cold_path();
                        one_by_one(first, K, (out, norms), index..index + V::LANES);
                    }
                }
                index += V::LANES;
            }
            for place in batch.iter().take(started) {
                let (index, points) = place.assume_init_read();
                if let Some((units, lengths)) = points.second_stage() {
                    let lengths = transpose::in_order::<V, K>(lengths);
                    store(transpose::into_memory(units), lengths, (out, norms), index);
                } else {
                    core::hint::cold_path();
                    one_by_one(first, K, (out, norms), index..index + V::LANES);
                }
            }
        }
        one_by_one(first, K, (out, norms), whole..count);
    }
}

/// # Safety
/// The target must have a register's worth of vectors from `index` on.
#[cfg_attr(hypot_optimised, inline(always))]
unsafe fn store<F, V: Simd, const K: usize>(
    packed: [V; K],
    lengths: V,
    (out, norms): (*mut F, *mut F),
    index: usize,
) {
    // SAFETY: those vectors fill `K` registers, and their norms one.
    unsafe {
        for (place, register) in packed.into_iter().enumerate() {
            register.store(out.add(K * index + place * V::LANES).cast());
        }
        if !norms.is_null() {
            lengths.store(norms.add(index).cast());
        }
    }
}
