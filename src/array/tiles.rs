//! The jobs of `hypot_nd_array_strided` and the 16-bit norms: a *tile* of up to [`TILE`] vectors, one in each lane.
//!
//! ```text
//! binary64 only:               a first sweep finds each vector's greatest exponent
//! a sweep sums the squares,    and takes the root of each register of sums
//! for each register:           a bracket around that root gives its norms
//! if a lane has no valid sum:  one more sweep, over those registers, decides the vectors of zeros or with a NaN
//! ```
//!
//! That is `TileNorms`, which returns the vectors that it has left undecided. If those are many, `dispatch` tries
//! `CoarseNorms`, and it computes each of the rest by itself. If the count of vectors does not fill the last register, that
//! register overlaps the one before it.

use super::layout::{Layout, PerRegister, TILE, Tile, Vectors};
use super::norm::Summand;
use super::{FmaIsa, Isa, Job};
use crate::hw::{Mask, Summing};
use crate::kernel::lanewise::{self, Sums};
use crate::kernel::passes::{
    CoarseSum, Greatest, PlainSum, ScaledSum, ZeroOrNan, binade, is_zero, shift_from,
};
use crate::kernel::squares::{self, BLOCK, BlockSum};
use crate::num::{Format, Word};
use crate::steps::Step;
use core::marker::PhantomData;
use core::mem::MaybeUninit;

/// What becomes of the sums of a tile. Each has a place for every vector.
pub enum Target<'a, E> {
    /// The tile's vectors are whole, and these get their norms.
    Norms(&'a mut [MaybeUninit<E>; TILE]),
    /// The tile is one block of longer vectors.
    Blocks(&'a mut BlockSums),
}

/// The high parts, the low parts and the shifts of a tile's sums.
pub struct BlockSums([[MaybeUninit<f64>; TILE]; 3]);

impl BlockSums {
    pub const EMPTY: Self = Self([[MaybeUninit::uninit(); TILE]; 3]);

    /// # Safety
    /// [`TileNorms`] must have decided this vector.
    #[inline(always)]
    pub unsafe fn get(&self, vector: usize) -> BlockSum {
        // SAFETY: the job has written all three parts.
        let [high, low, shift] =
            [0, 1, 2].map(|part| unsafe { self.0[part][vector % TILE].assume_init() });
        BlockSum {
            high,
            low,
            exponent: (shift.to_bits() as i64 >> f64::FRACTION_BITS) as i32,
        }
    }
}

/// The job, for numbers of the format `E` in the layout `L`. The tile says which numbers must exist, and the job's count only
/// picks the ISA.
pub struct TileNorms<'a, E, L>(PhantomData<(&'a E, L)>);

impl<'a, E: Summand, L: Layout> Job<E::Host> for TileNorms<'a, E, L> {
    type Source = Tile<E>;
    type Target = Target<'a, E>;
    type Output = Vectors;

    const AVX512_FROM: usize = L::AVX512_FROM;

    #[inline(always)]
    unsafe fn scalar<S: Step<E::Host>>(_: Tile<E>, _: Target<'a, E>, _: usize) -> Vectors {
        Vectors::MAX
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn simd_with_fma<I: Isa<E::Host> + FmaIsa>(
        tile: Tile<E>,
        target: Target<'a, E>,
        _: usize,
    ) -> Vectors {
        // SAFETY: a job's source exists, and the CPU has `I`.
        unsafe { tile_norms::<E, L, I::Sum>(tile, target) }
    }
}

/// # Safety
/// The tile's numbers must exist, and the CPU must have the register `V`.
#[cfg_attr(hypot_optimised, inline(always))]
unsafe fn tile_norms<E: Summand, L: Layout, V: Summing>(
    tile: Tile<E>,
    mut target: Target<E>,
) -> Vectors {
    if !suits::<E, L, V>(tile) {
        return Vectors::MAX;
    }
    let (mut shifts, mut scaled, mut plain) =
        (PerRegister::new(), PerRegister::new(), PerRegister::new());
    let registers = tile.registers::<V>();
    let (mut undecided, mut invalid) = (0, RegisterSet(0));
    // SAFETY: the tile exists, and the test has shown that it suits the layout. The sweeps set all that the loop gets, and
    // the loop writes the target for each vector.
    unsafe {
        // The roots are taken in the sweep and used in a later loop. A bracket that waited for its root would fill the CPU's
        // scheduler, and short vectors would take a sixth longer.
        if E::IS_SCALED {
            find_shifts::<E, L, V>(tile, &mut shifts);
            L::sweep::<E, V, ScaledSum, 2>(
                tile,
                registers.clone(),
                Some(&shifts),
                #[cfg_attr(hypot_optimised, inline(always))]
                |register, [high, low]| {
                    let [root, quotient] = squares::root_and_quotient(high, low);
                    scaled.set(register, [high, low, root, quotient]);
                },
            );
        } else {
            L::sweep::<E, V, PlainSum, 1>(
                tile,
                registers.clone(),
                None,
                #[cfg_attr(hypot_optimised, inline(always))]
                |register, [sum]| {
                    plain.set(register, [sum, sum.sqrt()]);
                },
            );
        }
        for register in registers {
            let (sums, norms) = if E::IS_SCALED {
                let [high, low, root, quotient] = scaled.get::<V>(register);
                let sums = Sums::scaled([high, low], shifts.get(register)[0]);
                (sums, sums.binary64_norms([root, quotient]))
            } else {
                let [sum, root] = plain.get::<V>(register);
                let sums = Sums::plain([sum]);
                (sums, sums.narrow_norms::<E>(root))
            };
            let open = Mask::all().and_not(target.take(tile.start_of::<V>(register), sums, norms));
            if open.any() {
                core::hint::cold_path();
                undecided |= tile.vectors_in(register, open);
                invalid.0 |= u64::from(open.and_not(sums.is_valid).any()) << register;
            }
        }
        if invalid.0 != 0 {
            undecided &= !zeros_and_nans::<E, L, V>(tile, invalid, &mut target);
        }
    }
    undecided
}

/// Some of a tile's registers, with a bit for each.
#[derive(Clone)]
struct RegisterSet(u64);

impl Iterator for RegisterSet {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        let lowest = (self.0 != 0).then_some(self.0.trailing_zeros() as usize);
        self.0 &= self.0.wrapping_sub(1);
        lowest
    }
}

/// Sets, for each register, the shifts that take its vectors' greatest magnitudes into [1, 2).
///
/// # Safety
/// The tile must be as [`Layout::sweep`] needs it.
#[cfg_attr(hypot_optimised, inline(always))]
unsafe fn find_shifts<E: Summand, L: Layout, V: Summing>(
    tile: Tile<E>,
    shifts: &mut PerRegister<1>,
) {
    // SAFETY: the tile suits the sweep, and the registers are its own.
    unsafe {
        L::sweep::<E, V, Greatest, 1>(
            tile,
            tile.registers::<V>(),
            None,
            #[cfg_attr(hypot_optimised, inline(always))]
            |register, greatest| shifts.set(register, [shift_from(binade(greatest))]),
        );
    }
}

/// Whether the jobs can take the tile in the register `V`.
#[cfg_attr(hypot_optimised, inline(always))]
fn suits<E: Copy, L: Layout, V: Summing>(tile: Tile<E>) -> bool {
    const { assert!(TILE / V::LANES <= u64::BITS as usize) };
    L::fills::<E, V>(tile) && tile.count <= TILE && (1..=BLOCK).contains(&tile.dimension)
}

/// The job that may follow [`TileNorms`], with the same tile, norms and count. It returns the vectors that it has decided.
/// As a part of that job it would make the compiler spill registers in the usual loop.
///
/// # Safety
/// It reads the norms that `TileNorms` has written, so that must have run first. The same count picks the same ISA.
pub struct CoarseNorms<'a, E, L>(PhantomData<(&'a E, L)>);

impl<'a, E: Summand, L: Layout> Job<E::Host> for CoarseNorms<'a, E, L> {
    type Source = Tile<E>;
    type Target = &'a mut [MaybeUninit<E>; TILE];
    type Output = Vectors;

    const AVX512_FROM: usize = L::AVX512_FROM;

    #[inline(always)]
    unsafe fn scalar<S: Step<E::Host>>(_: Tile<E>, _: Self::Target, _: usize) -> Vectors {
        0
    }

    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn simd_with_fma<I: Isa<E::Host> + FmaIsa>(
        tile: Tile<E>,
        out: Self::Target,
        _: usize,
    ) -> Vectors {
        if !suits::<E, L, I::Sum>(tile) {
            return 0;
        }
        // SAFETY: a job's source exists, and the CPU has `I`. The tile suited `TileNorms` too, so that has written its norms.
        unsafe { coarse_norms::<E, L, I::Sum>(tile, out) }
    }
}

/// Decides the coarse vectors whose root is exact in binary64, and returns them.
///
/// # Safety
/// As for [`Layout::sweep`], and each vector must have a number in `out` already.
#[cfg_attr(hypot_optimised, inline(always))]
unsafe fn coarse_norms<E: Summand, L: Layout, V: Summing>(
    tile: Tile<E>,
    out: &mut [MaybeUninit<E>; TILE],
) -> Vectors {
    let (mut shifts, mut decided) = (PerRegister::new(), 0);
    // SAFETY: the tile is as `sweep` needs it, and the first sweep sets each register's shift.
    unsafe {
        find_shifts::<E, L, V>(tile, &mut shifts);
        L::sweep::<E, V, CoarseSum, 2>(
            tile,
            tile.registers::<V>(),
            Some(&shifts),
            #[cfg_attr(hypot_optimised, inline(always))]
            |register, state| {
                let (norms, is_decided) =
                    lanewise::coarse_norms::<E, V>(state, shifts.get(register)[0]);
                replace(
                    is_decided,
                    in_low_bits::<E, V>(norms),
                    out,
                    tile.start_of::<V>(register),
                );
                decided |= tile.vectors_in(register, is_decided);
            },
        );
    }
    decided
}

/// Puts the encodings in the mask's lanes in place of the norms from `start` on.
///
/// # Safety
/// A register's worth of places from `start` on must have been written.
#[cfg_attr(hypot_optimised, inline(always))]
unsafe fn replace<E: Summand, V: Summing>(
    mask: Mask<V>,
    encodings: V,
    out: &mut [MaybeUninit<E>; TILE],
    start: usize,
) {
    let place = out.as_mut_ptr().wrapping_add(start).cast::<E>();
    // SAFETY: the places are in `out`, and hold numbers.
    unsafe { store(mask.select(encodings, E::load_encodings(place)), place) };
}

/// Decides the vectors of these registers that are all zeros or have a quiet NaN, and returns them.
///
/// # Safety
/// As for [`Layout::sweep`], and [`Target::take`] must have had each register.
#[cfg_attr(hypot_optimised, inline(always))]
unsafe fn zeros_and_nans<E: Summand, L: Layout, V: Summing>(
    tile: Tile<E>,
    registers: RegisterSet,
    target: &mut Target<E>,
) -> Vectors {
    let mut decided = 0;
    // SAFETY: the tile is as `sweep` needs it, and the places that `replace` reads have been written.
    unsafe {
        L::sweep::<E, V, ZeroOrNan<E>, 2>(
            tile,
            registers,
            None,
            #[cfg_attr(hypot_optimised, inline(always))]
            |register, state| {
                let (norms, mut is_decided) = ZeroOrNan::<E>::norms(state);
                match target {
                    Target::Norms(out) => {
                        replace(is_decided, norms, out, tile.start_of::<V>(register))
                    }
                    // A block of zeros has its sum of zero already, and a sum cannot hold a NaN.
                    Target::Blocks(_) => is_decided = is_zero(norms),
                }
                decided |= tile.vectors_in(register, is_decided);
            },
        );
    }
    decided
}

impl<E: Summand> Target<'_, E> {
    /// Takes the sums or the norms of the vectors from `start` on, and returns the lanes that are decided.
    ///
    /// # Safety
    /// The register must end by [`TILE`].
    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn take<V: Summing>(
        &mut self,
        start: usize,
        sums: Sums<V>,
        (norms, decided): (V, Mask<V>),
    ) -> Mask<V> {
        match self {
            Self::Norms(out) => {
                // SAFETY: the register ends within `out`.
                unsafe {
                    store(
                        in_low_bits::<E, V>(norms),
                        out.as_mut_ptr().add(start).cast::<E>(),
                    )
                };
                decided
            }
            Self::Blocks(BlockSums(places)) => {
                let parts = [sums.high, sums.low, sums.shift];
                for index in 0..parts.len() {
                    // SAFETY: the register ends within each part's places.
                    unsafe {
                        sums.is_valid
                            .keep(parts[index])
                            .store(places[index].as_mut_ptr().add(start).cast())
                    };
                }
                sums.is_valid
            }
        }
    }
}

/// Turns padded norms into plain encodings. The compiler makes one shift of this.
#[cfg_attr(hypot_optimised, inline(always))]
fn in_low_bits<E: Format, V: Summing>(mut norms: V) -> V {
    for lane in 0..V::LANES {
        norms.set_lane(
            lane,
            f64::from_bits(norms.lane(lane).to_bits() >> (f64::PRECISION - E::PRECISION)),
        );
    }
    norms
}

/// Writes the encoding in the low bits of each lane.
///
/// # Safety
/// There must be room for `V::LANES` numbers.
#[cfg_attr(hypot_optimised, inline(always))]
unsafe fn store<E: Format, V: Summing>(encodings: V, out: *mut E) {
    for lane in 0..V::LANES {
        // SAFETY: there is room for this lane, and a number is its encoding.
        unsafe {
            out.add(lane)
                .cast::<E::Word>()
                .write(Word::from_u128(encodings.lane(lane).to_bits().into()))
        };
    }
}
