//! The norms of many vectors: which job takes each layout, a tile at a time.
//!
//! # Safety
//! In every function here, the matrix's numbers must exist, and `out` must have room for a norm of each vector. It may
//! overlap the numbers only if both start at the same address and the vectors are packed, one after another.

use super::{Dispatch, HAS_SIMD_NORMS, shapes};
use crate::array::layout::{InColumns, InRows, Layout, MOST_LANES, TILE, Tile, Vectors};
use crate::array::norm::{LongNorm, Summand, add_block, one_by_one, total_root};
use crate::array::rows::Rows;
use crate::array::tiles::{BlockSums, CoarseNorms, Target, TileNorms};
use crate::array::{Packed, Strided};
use crate::exact::Total;
use crate::kernel::squares::BLOCK;
use crate::num::{Bfloat16, Binary16, Word};
use crate::steps::{FlagOnly, Step};
use core::mem::MaybeUninit;

/// `count` vectors of `dimension` numbers. Number `k` of vector `i` is at `first + i·vector_stride + k·stride`.
#[derive(Clone, Copy)]
pub struct Matrix<E> {
    first: *const E,
    dimension: usize,
    stride: isize,
    vector_stride: isize,
    count: usize,
}

impl<E: Copy> Matrix<E> {
    #[inline(always)]
    pub fn new(
        first: *const E,
        dimension: usize,
        stride: isize,
        vector_stride: isize,
        count: usize,
    ) -> Self {
        Self {
            first,
            dimension,
            stride,
            vector_stride,
            count,
        }
    }

    /// Vectors that follow each other in one array.
    #[inline(always)]
    pub fn packed(first: *const E, dimension: usize, count: usize) -> Self {
        Self::new(first, dimension, 1, dimension as isize, count)
    }

    #[inline(always)]
    fn vector(&self, index: usize) -> Strided<E> {
        Strided::new(
            Strided::new(self.first, self.vector_stride).at(index),
            self.stride,
        )
    }
}

/// A format whose matrices have norms.
pub trait MatrixFormat: Summand<Host: Dispatch> {
    /// The norm of one vector, for any numbers.
    ///
    /// # Safety
    /// There must be `count` numbers.
    unsafe fn norm(numbers: Strided<Self>, count: usize) -> Self;
}

impl<F: Dispatch> MatrixFormat for F {
    #[inline(never)]
    unsafe fn norm(numbers: Strided<F>, count: usize) -> F {
        // SAFETY: there are `count` numbers.
        unsafe { shapes::norm::<F, FlagOnly>(numbers, count) }
    }
}

macro_rules! impl_float16 {
    ($($format:ty),*) => {$(
        impl MatrixFormat for $format {
            #[inline(never)]
            unsafe fn norm(numbers: Strided<Self>, count: usize) -> Self {
                // SAFETY: there are `count` numbers.
                unsafe {
                    f32::run::<LongNorm<Self, FlagOnly>>(numbers, (), count)
                        .unwrap_or_else(|| one_by_one::<Self, <f32 as super::Calls>::Call, FlagOnly>(numbers, count))
                }
            }
        }
    )*};
}

impl_float16!(Binary16, Bfloat16);

/// The norms of binary32 or binary64 vectors. The shortest ones go to the jobs for pairs, triples and packed rows.
#[cfg_attr(hypot_optimised, inline(always))]
pub unsafe fn norms<F: Dispatch>(matrix: Matrix<F>, out: *mut F) {
    let Matrix {
        first,
        dimension,
        stride,
        vector_stride,
        count,
    } = matrix;
    let (is_packed, zero) = (
        stride == 1 && vector_stride == dimension as isize,
        F::from_bits(Word::ZERO),
    );
    let number =
        |index: usize| -> Strided<F> { Strided::new(matrix.vector(0).at(index), vector_stride) };
    // SAFETY: each job gets the caller's numbers and places. If those overlap, each result overwrites only vectors that have been read.
    unsafe {
        match dimension {
            2 if is_packed => shapes::packed_pairs(first, out, count),
            3 if is_packed => F::run::<Rows<_, 3>>(Packed(first), out, count),
            3 if vector_stride == 1 && HAS_SIMD_NORMS => {
                shapes::triples([0, 1, 2].map(|index| number(index).first), out, count)
            }
            4 if is_packed => F::run::<Rows<_, 4>>(Packed(first), out, count),
            1 | 2 => {
                let second = if dimension == 2 {
                    number(1)
                } else {
                    Strided::new(&zero, 0)
                };
                shapes::strided_pairs([number(0), second, Strided::new(out, 1)], count);
            }
            _ => by_tiles(matrix, out),
        }
    }
}

/// The most numbers of a tile that is copied. It is then laid out in columns.
const COPIED: usize = 1024;
/// The most numbers of a tile of rows, which then stays in the first cache between two passes. But a tile has at least
/// `MOST_LANES` rows, however long they are.
const IN_A_TILE_OF_ROWS: usize = 2048;

/// The norms of vectors of any format, in any layout.
#[inline(never)]
pub unsafe fn by_tiles<E: MatrixFormat>(mut matrix: Matrix<E>, out: *mut E) {
    let Matrix {
        dimension, count, ..
    } = matrix;
    if !HAS_SIMD_NORMS {
        for index in 0..count {
            // SAFETY: the index is below `count`.
            unsafe {
                out.add(index)
                    .write_unaligned(E::norm(matrix.vector(index), dimension))
            };
        }
        return;
    }
    // A stride of −1 is flipped, which makes each vector contiguous.
    let forwards = matrix.vector(0).forwards(dimension);
    (matrix.first, matrix.stride) = (forwards.first, forwards.stride);
    // A `vector_stride` of −1 is flipped too, and then `out` is written backwards.
    let mut out = Strided::new(out.cast_const(), 1);
    if matrix.vector_stride == -1 {
        (matrix.first, matrix.vector_stride) = (matrix.vector(count.wrapping_sub(1)).first, 1);
        out = Strided::new(out.at(count.wrapping_sub(1)), -1);
    }
    let are_rows = matrix.stride == 1 && dimension >= 4;
    let vectors_per_tile = if are_rows {
        (IN_A_TILE_OF_ROWS / dimension).clamp(MOST_LANES, TILE) & !(MOST_LANES - 1)
    } else if matrix.vector_stride == 1 {
        TILE
    } else {
        (COPIED / dimension.max(1)).clamp(MOST_LANES, TILE) & !(MOST_LANES - 1)
    };
    let (mut norms, mut start) = ([MaybeUninit::<E>::uninit(); TILE], 0);
    while start < count {
        let part = Matrix {
            first: matrix.vector(start).first,
            count: vectors_per_tile.min(count - start),
            ..matrix
        };
        // SAFETY: the part's vectors are in the matrix. Each norm is written by the tile or by the loop, and reaches `out`
        // only after all of the part has been read.
        unsafe {
            let mut undecided =
                tile(part, are_rows, &mut norms) & Vectors::MAX >> (TILE - part.count);
            while undecided != 0 {
                let index = undecided.trailing_zeros() as usize % TILE;
                norms[index].write(E::norm(part.vector(index), dimension));
                undecided &= undecided - 1;
            }
            out.scatter(start, part.count, norms.as_ptr().cast());
        }
        start += part.count;
    }
}

/// Computes the norms of up to [`TILE`] vectors, and returns those that it leaves undecided.
#[inline(always)]
unsafe fn tile<E: MatrixFormat>(
    matrix: Matrix<E>,
    are_rows: bool,
    norms: &mut [MaybeUninit<E>; TILE],
) -> Vectors {
    let Matrix {
        first,
        dimension,
        stride,
        vector_stride,
        count,
    } = matrix;
    // SAFETY: each tile is the matrix, or a copy of it.
    unsafe {
        if are_rows {
            let tile = Tile {
                first,
                stride: vector_stride,
                dimension,
                count,
            };
            // So few rows might not fill an AVX-512 register, and an extent of zero keeps them from it.
            let extent = if count < MOST_LANES { 0 } else { dimension };
            whole_vectors::<E, InRows>(tile, norms, extent)
        } else if vector_stride != 1 {
            copied_tile(matrix, norms)
        } else if dimension <= BLOCK {
            whole_vectors::<E, InColumns>(
                Tile {
                    first,
                    stride,
                    dimension,
                    count,
                },
                norms,
                count,
            )
        } else {
            long_columns(matrix, norms)
        }
    }
}

/// The passes for coarse vectors pay if one vector in this many is undecided.
const SHARE_FOR_COARSE: usize = 8;

/// As [`tile`], for vectors of one block. `extent` is the count of numbers that lie side by side, which picks the ISA.
#[inline(always)]
unsafe fn whole_vectors<E: MatrixFormat, L: Layout>(
    tile: Tile<E>,
    norms: &mut [MaybeUninit<E>; TILE],
    extent: usize,
) -> Vectors {
    // SAFETY: the tile's numbers exist, and the second job follows the first with the same arguments.
    unsafe {
        let undecided = E::Host::run::<TileNorms<E, L>>(tile, Target::Norms(norms), extent);
        if undecided == 0 || undecided.count_ones() as usize * SHARE_FOR_COARSE < tile.count {
            return undecided;
        }
        undecided & !E::Host::run::<CoarseNorms<E, L>>(tile, norms, extent)
    }
}

/// For short vectors that are contiguous in neither direction. Long ones stay undecided, since each is as quick by itself.
#[inline(never)]
unsafe fn copied_tile<E: MatrixFormat>(
    matrix: Matrix<E>,
    norms: &mut [MaybeUninit<E>; TILE],
) -> Vectors {
    let Matrix {
        dimension, count, ..
    } = matrix;
    if dimension > COPIED / count.max(1) {
        return Vectors::MAX;
    }
    let mut copy = MaybeUninit::<[E; COPIED]>::uninit();
    let first = copy.as_mut_ptr().cast::<E>();
    // SAFETY: the test has shown that the matrix fits the copy, and the tile reads only what the loop has written.
    unsafe {
        for position in 0..dimension {
            for index in 0..count {
                first
                    .add(position * count + index)
                    .write(matrix.vector(index).at(position).read_unaligned());
            }
        }
        whole_vectors::<E, InColumns>(
            Tile {
                first,
                stride: count as isize,
                dimension,
                count,
            },
            norms,
            count,
        )
    }
}

/// For columns of more than a block. Each has a total of its blocks, as one long vector does.
#[inline(never)]
unsafe fn long_columns<E: MatrixFormat>(
    matrix: Matrix<E>,
    norms: &mut [MaybeUninit<E>; TILE],
) -> Vectors {
    let Matrix {
        dimension,
        stride,
        count,
        ..
    } = matrix;
    let (mut totals, mut undecided) = ([Total::ZERO; TILE], Vectors::MIN);
    let (mut sums, mut position) = (BlockSums::EMPTY, 0);
    while position < dimension && (undecided.count_ones() as usize) < count {
        let block = Tile {
            first: matrix.vector(0).at(position),
            stride,
            dimension: BLOCK.min(dimension - position),
            count,
        };
        // SAFETY: the block's numbers are in the matrix, and only the sums of decided vectors are read.
        unsafe {
            undecided |=
                E::Host::run::<TileNorms<E, InColumns>>(block, Target::Blocks(&mut sums), count);
            for (index, total) in totals.iter_mut().take(count).enumerate() {
                if undecided >> index & 1 == 0 {
                    add_block(total, sums.get(index));
                }
            }
        }
        position += block.dimension;
    }
    for (index, (total, norm)) in totals.iter().zip(norms).take(count).enumerate() {
        if undecided >> index & 1 == 0 {
            match total_root::<
                E,
                <<E::Host as super::Calls>::Call as Step<E::Host>>::Environment,
                FlagOnly,
            >(total)
            {
                Some(root) => *norm = MaybeUninit::new(root),
                None => undecided |= 1 << index,
            }
        }
    }
    undecided
}
