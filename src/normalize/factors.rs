//! The factors of a tile's vectors: each is computed in one lane, and read into all.

use crate::hw::{Lanes, Summing};
use crate::kernel::quotient::point::Reciprocal;
use crate::kernel::quotient::vector::Factor;
use crate::num::{Float, Format, extra_bits, is_binary64};
use crate::reduce::{Summand, TILE, Tile};
use core::mem::MaybeUninit;

/// Arrays of `high`, `shift`, `above` and `below`. A narrower format has only the last two in binary64,
/// after all four in binary32.
#[repr(align(64))]
pub struct Factors(MaybeUninit<[[f64; TILE]; 4]>);

impl Factors {
    #[inline]
    pub fn new() -> Self {
        Self(MaybeUninit::uninit())
    }

    /// Finds them for lanes of binary64, and of `F`.
    #[cfg_attr(optimised, inline(always))]
    pub fn fill<E: Summand, V: Summing, F: Float>(&mut self, tile: &Tile<E>) {
        let sums = tile.sums();
        for register in 0.. {
            let Some(sum) = sums.register::<V>(register) else { break };
            let [wide, narrow] = Factor::new::<E>(sum);
            self.set::<E, V, f64>(register, wide);
            if !is_binary64::<F>() {
                self.set::<E, V, F>(register, narrow);
            }
        }
    }

    #[cfg_attr(optimised, inline(always))]
    fn set<E: Format, V: Summing, F: Float>(&mut self, register: usize, factor: Factor<V>) {
        let Factor { reciprocal: Reciprocal { high, above, below }, shift } = factor;
        let first = self.0.as_mut_ptr().cast::<F>().wrapping_add(register * V::LANES % TILE);
        // SAFETY: `TILE` is a multiple of `LANES`, so each register ends within its array.
        unsafe {
            for (part, values) in [(0, high), (2, above), (3, below)] {
                for lane in 0..if part > 0 || is_whole::<E, F>() { V::LANES } else { 0 } {
                    first.add(part * TILE + lane).write(F::constant(values.lane(lane)));
                }
            }
            if is_whole::<E, F>() {
                shift
                    .shift_lanes(-extra_bits::<F>())
                    .store_words(first.add(TILE).cast::<F::Word>());
            }
        }
    }

    /// # Safety
    /// `fill` must have found that vector's factor, for the formats `E` and `V::Float`.
    #[cfg_attr(optimised, inline(always))]
    pub unsafe fn get<E: Format, V: Lanes>(&self, index: usize) -> Factor<V> {
        let mut parts = [V::constant(0.0); 4];
        for part in if is_whole::<E, V::Float>() { 0..4 } else { 2..4 } {
            // SAFETY: `set` has written this number.
            parts[part] =
                V::splat(unsafe { *self.0.as_ptr().cast::<V::Float>().add(part * TILE + index) });
        }
        let [high, shift, above, below] = parts;
        // Without barriers, the compiler would multiply junk lanes.
        Factor {
            reciprocal: Reciprocal { high: high.barrier(), above, below },
            shift: shift.barrier(),
        }
    }
}

/// Whether the factor for numbers of `E` in lanes of `F` has all four parts.
const fn is_whole<E: Format, F: Format>() -> bool {
    is_binary64::<E>() || !is_binary64::<F>()
}
