//! The two ways in which pairs lie in memory.

use crate::hw::{Group, Simd};

/// Every method requires that the pairs it reads exist.
pub trait Operands<F: Copy>: Copy {
    unsafe fn pair(self, index: usize) -> (F, F);
    /// Half a register of pairs from each index.
    unsafe fn halves<V: Simd<Float = F>>(self, first: usize, second: usize) -> (V, V);

    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn whole<V: Simd<Float = F>>(self, index: usize) -> (V, V) {
        // SAFETY: these are the same pairs.
        unsafe { self.halves(index, index + V::LANES / 2) }
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn group<V: Simd<Float = F>, const N: usize>(
        self,
        index: usize,
    ) -> (Group<V, N>, Group<V, N>) {
        let (mut x, mut y) = ([V::constant(0.0); N], [V::constant(0.0); N]);
        for register in 0..N {
            // SAFETY: these are the same pairs.
            (x[register], y[register]) = unsafe { self.whole(index + register * V::LANES) };
        }
        (Group(x), Group(y))
    }
}

/// An array of x and an array of y.
#[derive(Clone, Copy)]
pub struct Separate<F>(pub *const F, pub *const F);

impl<F: Copy> Operands<F> for Separate<F> {
    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn pair(self, index: usize) -> (F, F) {
        // SAFETY: the caller vouches for the index.
        unsafe {
            (
                self.0.add(index).read_unaligned(),
                self.1.add(index).read_unaligned(),
            )
        }
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn halves<V: Simd<Float = F>>(self, first: usize, second: usize) -> (V, V) {
        // SAFETY: the caller vouches for the indices.
        unsafe {
            (
                V::load_halves(self.0.add(first), self.0.add(second)),
                V::load_halves(self.1.add(first), self.1.add(second)),
            )
        }
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn whole<V: Simd<Float = F>>(self, index: usize) -> (V, V) {
        // SAFETY: the caller vouches for the index.
        unsafe { (V::load(self.0.add(index)), V::load(self.1.add(index))) }
    }
}

/// One array of x, y, x, y, as complex numbers lie.
#[derive(Clone, Copy)]
pub struct Interleaved<F>(pub *const F);

impl<F: Copy> Operands<F> for Interleaved<F> {
    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn pair(self, index: usize) -> (F, F) {
        // SAFETY: the caller vouches for the index.
        unsafe { self.0.cast::<[F; 2]>().add(index).read_unaligned().into() }
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn halves<V: Simd<Float = F>>(self, first: usize, second: usize) -> (V, V) {
        // SAFETY: the caller vouches for the indices.
        unsafe { V::load_interleaved(self.0.add(2 * first), self.0.add(2 * second)) }
    }
}
