//! The walk over the vectors of an array, in constant memory.
//!
//! A *batch* is some neighbouring vectors that go to the library together. A *piece* is a part of
//! one long vector, and a *pattern* the offsets of its numbers. A *place* is the index of a result.

use crate::axes::{Axes, FULL_BATCH, Pieces, places};
use crate::bytes::Bytes;
use crate::gather::{Gather, Order};
use crate::memory::{OutOfMemory, filled, with_room};
use hypot::HypotSum;
use hypot::raw::{self, Strided, Summand, Vector};

/// One of the library's four formats.
pub trait Float: Summand + Default + Send {}

impl<F: Summand + Default + Send> Float for F {}

/// The count of numbers in the buffer while vectors are short. So many stay in the second cache.
const BUFFER: usize = 32768;
/// For long vectors the buffer grows until it holds this many vectors. Fewer columns would take so
/// few cache lines of each row that the CPU would not fetch ahead.
const WIDE_BATCH: usize = 128;
/// The most bytes to which it grows.
const MOST_BYTES: usize = 768 << 10;
/// The longest vector that is copied whole. The buffer then still holds a full batch of any format.
pub const LONGEST_WHOLE: usize = MOST_BYTES / size_of::<f64>() / FULL_BATCH;
/// The most numbers in a piece of a longer vector.
const PIECE: usize = 2048;
/// The most norms from one call, and the most running sums at once.
pub const MOST_NORMS: usize = 4096;
const MOST_SUMS: usize = 64;

pub struct Vectors<F> {
    data: *const u8,
    pub axes: Axes,
    /// Whether the numbers have the format `F` already, in this machine's byte order.
    pub needs_no_conversion: bool,
    pub gather: Gather<F>,
}

// SAFETY: this type only reads the numbers.
unsafe impl<F> Sync for Vectors<F> {}

/// Room for copies of whole vectors.
pub struct Wholes<F> {
    pub pattern: Vec<isize>,
    pub buffer: Vec<F>,
    /// The most vectors in a batch.
    pub most: usize,
}

/// Room for a piece of each vector of a batch.
pub struct Piecewise<'a, F> {
    pieces: Pieces<'a>,
    buffer: Vec<F>,
    gather: Gather<F>,
    /// The most vectors in a batch.
    pub most: usize,
}

impl<F: Float> Vectors<F> {
    /// # Safety
    /// For as long as the result lives, the axes must reach only numbers of the type that `gather`
    /// reads.
    pub unsafe fn new(
        data: *const u8,
        axes: Axes,
        needs_no_conversion: bool,
        gather: Gather<F>,
    ) -> Self {
        Self { data, axes, needs_no_conversion, gather }
    }

    /// Whether the library can read each vector as a plain array.
    pub fn are_contiguous(&self) -> bool {
        self.needs_no_conversion
            && matches!(self.axes.reduced[..], [axis] if axis.stride == size_of::<F>() as isize)
    }

    /// For vectors that are no longer than [`LONGEST_WHOLE`].
    pub fn wholes(&self) -> Result<Wholes<F>, OutOfMemory> {
        let length = self.axes.length();
        // The batch fills the buffer, which may grow to make it wide, and is whole SIMD registers
        // of vectors.
        let fitting = MOST_BYTES / size_of::<F>() / length;
        let most =
            (BUFFER / length).clamp(WIDE_BATCH, MOST_NORMS).min(fitting) / FULL_BATCH * FULL_BATCH;
        Ok(Wholes {
            pattern: Pieces::new(&self.axes.reduced, length)?.pattern,
            buffer: filled(F::default(), length * most.min(self.axes.batch.length))?,
            most,
        })
    }

    pub fn piecewise(&self) -> Result<Piecewise<'_, F>, OutOfMemory> {
        let pieces = Pieces::new(&self.axes.reduced, PIECE)?;
        let most = MOST_SUMS.min(BUFFER / pieces.pattern.len());
        let numbers = pieces.pattern.len() * most.min(self.axes.batch.length);
        Ok(Piecewise { pieces, buffer: filled(F::default(), numbers)?, gather: self.gather, most })
    }

    /// Calls `compute` with each batch of up to `most` vectors, and with room for their norms.
    pub fn fill_in_batches(
        &self,
        most: usize,
        out: &mut [F],
        mut compute: impl FnMut(Bytes, &mut [F]),
    ) -> Result<(), OutOfMemory> {
        let step = self.axes.batch.out_stride as usize;
        let mut room = with_room(if step <= 1 { 0 } else { most.min(self.axes.batch.length) })?;
        self.for_each_batch(most, |vectors, count, place| {
            // The step is zero only if there is one result.
            if step <= 1 {
                return compute(vectors, &mut out[place..][..count]);
            }
            room.resize(count, F::default());
            compute(vectors, &mut room);
            for (index, &norm) in room.iter().enumerate() {
                out[place + index * step] = norm;
            }
        });
        Ok(())
    }

    /// Calls `work` with each batch of up to `most` vectors, and with a place and an empty sum for
    /// each of them.
    pub fn sum_in_batches(
        &self,
        most: usize,
        mut work: impl FnMut(Bytes, &mut [(usize, HypotSum)]),
    ) -> Result<(), OutOfMemory> {
        let step = self.axes.batch.out_stride as usize;
        let mut sums = with_room(most.min(self.axes.batch.length))?;
        self.for_each_batch(most, |vectors, count, place| {
            sums.clear();
            sums.extend((0..count).map(|index| (place + index * step, HypotSum::new())));
            work(vectors, &mut sums);
        });
        Ok(())
    }

    /// Calls `work` with each batch: its vectors at a stride in bytes, their count, and the place
    /// of the first one's result.
    pub fn for_each_batch(&self, most: usize, mut work: impl FnMut(Bytes, usize, usize)) {
        let Axes { start, batch, ref outer, .. } = self.axes;
        let origin = Bytes { first: self.data.cast_mut(), stride: batch.stride };
        for (offset, place) in places(outer) {
            for first in (0..batch.length).step_by(most) {
                work(
                    origin.shifted(start + offset + first as isize * batch.stride),
                    most.min(batch.length - first),
                    place as usize + first * batch.out_stride as usize,
                );
            }
        }
    }
}

impl<F: Float> Piecewise<'_, F> {
    /// Copies a piece of each of `count` vectors as rows, and calls `work` with where those pieces
    /// lie, their pattern and the copy. It does so for each piece in turn.
    ///
    /// # Safety
    /// The vectors must be a batch of the array that this was made for.
    pub unsafe fn for_each(
        &mut self,
        vectors: Bytes,
        count: usize,
        mut work: impl FnMut(Bytes, &[isize], &mut [F]),
    ) {
        for (offset, pattern) in self.pieces.iter() {
            let copy = &mut self.buffer[..pattern.len() * count];
            // SAFETY: the piece is in each of the batch's vectors.
            unsafe { (self.gather)(vectors.shifted(offset), pattern, Order::Rows, copy) };
            work(vectors.shifted(offset), pattern, copy);
        }
    }

    /// Adds each vector to its sum.
    ///
    /// # Safety
    /// As for [`for_each`](Self::for_each).
    pub unsafe fn add_squares(&mut self, vectors: Bytes, sums: &mut [(usize, HypotSum)]) {
        // SAFETY: the vectors are a batch, and each sum gets a part of the copy.
        unsafe {
            self.for_each(vectors, sums.len(), |_, pattern, copy| {
                for ((_, sum), piece) in sums.iter_mut().zip(copy.chunks_exact(pattern.len())) {
                    raw::add_squares(
                        sum,
                        Vector::new(Strided::new(piece.as_ptr(), 1), piece.len()),
                    );
                }
            });
        }
    }
}
