//! The jobs of `hypot_nd_array_strided` and the 16-bit norms: a *tile* of up to [`TILE`] vectors, one in each lane.
//!
//! ```text
//! for each pass of `kernel::lanewise` that the format needs:  the layout sweeps the tile, and updates each register's state
//! for each register:                                          one root and one bracket give its norms
//! if a lane has no valid sum:                                 one more pass decides the vectors of zeros or with a NaN
//! ```
//!
//! That is `TileNorms`, which returns the vectors that it has left undecided. If those are many, `dispatch` tries
//! `CoarseNorms`, and it computes each of the rest by itself. If the count of vectors does not fill the last register, that
//! register overlaps the one before it.

use super::layout::{Layout, TILE, Tile, Vectors};
use super::norm::{Summand, add_block};
use super::{FmaIsa, Isa, Job};
use crate::exact::Total;
use crate::hw::{Mask, Summing};
use crate::kernel::lanewise::{CoarseSum, Greatest, PlainSum, ScaledSum, Sums, ZeroOrNan, is_zero};
use crate::kernel::squares::{BLOCK, BlockSum};
use crate::num::{Format, Word};
use crate::steps::Step;
use core::marker::PhantomData;
use core::mem::MaybeUninit;

/// What becomes of the sums of a tile. Each slice has a place for every vector.
pub enum Target<'a, E> {
    /// The tile's vectors are whole, and these get their norms.
    Norms(&'a mut [MaybeUninit<E>; TILE]),
    /// The tile is one block of longer vectors, and its sums are added to these.
    Totals(&'a mut [Total; TILE]),
}

/// The job, for numbers of the format `E` in the layout `L`. The job's count only picks the ISA.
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
    let (registers, zero) = (tile.count.div_ceil(V::LANES), V::constant(0.0));
    let (mut first_room, mut second_room) = (States::new(), States::new());
    // SAFETY: the tile exists, and the test has shown that it suits the layout. There is a state for each register.
    let (firsts, seconds) = unsafe {
        let firsts = first_room.fill(registers, [zero]);
        if E::IS_SCALED {
            L::sweep::<E, V, Greatest, 1>(tile, firsts);
            let seconds = second_room.fill(registers, [zero; 3]);
            for (second, &first) in seconds.iter_mut().zip(&*firsts) {
                *second = ScaledSum::start(first);
            }
            L::sweep::<E, V, ScaledSum, 3>(tile, seconds);
            (firsts, seconds)
        } else {
            L::sweep::<E, V, PlainSum, 1>(tile, firsts);
            (firsts, &mut [][..])
        }
    };
    let (mut undecided, mut invalid) = (0, Mask::<V>::none());
    for register in 0..registers {
        // SAFETY: there is a state for each register, in the array that the format uses.
        let sums = unsafe {
            if E::IS_SCALED {
                Sums::scaled(*seconds.get_unchecked(register))
            } else {
                Sums::plain(*firsts.get_unchecked(register))
            }
        };
        invalid = invalid.or(Mask::all().and_not(sums.is_valid));
        // SAFETY: the test has shown that the tile fills the register, and is not too large.
        let decided = unsafe { target.take(tile, register, sums) };
        if Mask::all().and_not(decided).any() {
            undecided |= tile.vectors_in(register, Mask::all().and_not(decided));
        }
    }
    if invalid.any() {
        // SAFETY: the tile exists and suits the layout, and the loop has written a norm for each vector.
        undecided &= !unsafe { zeros_and_nans::<E, L, V>(tile, &mut target) };
    }
    undecided
}

/// Whether the jobs can take the tile in the register `V`.
#[cfg_attr(hypot_optimised, inline(always))]
fn suits<E: Copy, L: Layout, V: Summing>(tile: Tile<E>) -> bool {
    L::fills::<E, V>(tile) && tile.count <= TILE && (1..=BLOCK).contains(&tile.dimension)
}

/// The job that may follow [`TileNorms`], with the same tile, norms and count. It returns the vectors that it has decided.
/// As a part of that job it would make the compiler spill registers in the usual loop.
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
    let (mut first_room, mut second_room, mut decided) = (States::new(), States::new(), 0);
    let (registers, zero) = (tile.count.div_ceil(V::LANES), V::constant(0.0));
    // SAFETY: the tile is as `sweep` needs it, and there is a state for each register.
    unsafe {
        let (firsts, seconds) = (
            first_room.fill(registers, [zero]),
            second_room.fill(registers, [zero; 3]),
        );
        L::sweep::<E, V, Greatest, 1>(tile, firsts);
        for (second, &first) in seconds.iter_mut().zip(&*firsts) {
            *second = CoarseSum::start(first);
        }
        L::sweep::<E, V, CoarseSum, 3>(tile, seconds);
        for (register, &state) in seconds.iter().enumerate() {
            let (norms, is_decided) = CoarseSum::norms::<E, V>(state);
            replace(
                is_decided,
                in_low_bits::<E, V>(norms),
                out,
                tile.start_of::<V>(register),
            );
            decided |= tile.vectors_in(register, is_decided);
        }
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

/// Decides the vectors that are all zeros or have a quiet NaN, and returns them.
///
/// # Safety
/// As for [`Layout::sweep`]. If the target is norms, each vector must have a number there already.
#[cfg_attr(hypot_optimised, inline(always))]
unsafe fn zeros_and_nans<E: Summand, L: Layout, V: Summing>(
    tile: Tile<E>,
    target: &mut Target<E>,
) -> Vectors {
    let (mut states, mut decided) = (States::new(), 0);
    // SAFETY: the tile is as `sweep` needs it, and so has at most `TILE` vectors.
    let states = unsafe { states.fill(tile.count.div_ceil(V::LANES), [V::constant(0.0); 2]) };
    // SAFETY: there is a state for each register.
    unsafe { L::sweep::<E, V, ZeroOrNan<E>, 2>(tile, states) };
    for (register, &state) in states.iter().enumerate() {
        let (norms, mut is_decided) = ZeroOrNan::<E>::norms(state);
        match target {
            // SAFETY: `Target::take` has written the places of the register's vectors.
            Target::Norms(out) => unsafe {
                replace(is_decided, norms, out, tile.start_of::<V>(register))
            },
            // A block of zeros adds nothing to a total, but a total cannot hold a NaN.
            Target::Totals(_) => is_decided = is_zero(norms),
        }
        decided |= tile.vectors_in(register, is_decided);
    }
    decided
}

impl<E: Summand> Target<'_, E> {
    /// Takes the sums of one register, and returns the lanes that are decided.
    ///
    /// # Safety
    /// The tile must have from `V::LANES` to [`TILE`] vectors.
    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn take<V: Summing>(
        &mut self,
        tile: Tile<E>,
        register: usize,
        sums: Sums<V>,
    ) -> Mask<V> {
        let start = tile.start_of::<V>(register);
        match self {
            Self::Norms(out) => {
                let (norms, decided) = if E::IS_SCALED {
                    sums.binary64_norms()
                } else {
                    sums.narrow_norms::<E>()
                };
                // SAFETY: the register ends by the tile's count, which is at most `TILE`.
                unsafe {
                    store(
                        in_low_bits::<E, V>(norms),
                        out.as_mut_ptr().add(start).cast::<E>(),
                    )
                };
                decided
            }
            Self::Totals(totals) => {
                // The last register may overlap the one before it, whose lanes must not be added again.
                for lane in register * V::LANES - start..V::LANES {
                    if sums.is_valid.lanes().lane(lane).to_bits() != 0 {
                        let exponent =
                            (sums.shift.lane(lane).to_bits() as i64 >> f64::FRACTION_BITS) as i32;
                        let (high, low) = (sums.high.lane(lane), sums.low.lane(lane));
                        add_block(
                            &mut totals[(start + lane) % TILE],
                            BlockSum {
                                high,
                                low,
                                exponent,
                            },
                        );
                    }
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

/// Room for a state of `N` registers for each register of a tile. Its size is in numbers, so it is the same for every `V`.
#[repr(align(64))]
struct States<const N: usize>(MaybeUninit<[[f64; TILE]; N]>);

impl<const N: usize> States<N> {
    #[cfg_attr(hypot_optimised, inline(always))]
    fn new() -> Self {
        Self(MaybeUninit::uninit())
    }

    /// Returns that many copies of `state`.
    ///
    /// # Safety
    /// The registers must have at most `TILE` lanes in all.
    #[cfg_attr(hypot_optimised, inline(always))]
    unsafe fn fill<V: Summing>(&mut self, registers: usize, mut state: [V; N]) -> &mut [[V; N]] {
        debug_assert!(registers * V::LANES <= TILE);
        // The barrier keeps the compiler from calling `memset` for a state of zeros.
        for part in &mut state {
            *part = part.barrier();
        }
        let states = self.0.as_mut_ptr().cast::<[V; N]>();
        // SAFETY: the room is large enough, and is aligned for any register. Each state is written before the slice is made.
        unsafe {
            for index in 0..registers {
                states.add(index).write(state);
            }
            core::slice::from_raw_parts_mut(states, registers)
        }
    }
}
