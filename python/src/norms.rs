//! The norm or the running sum of each vector of an array, in constant memory.
//!
//! ```text
//! vectors that the library can read as they lie:  one call for each batch
//! other short vectors:                            copied to a buffer, and then the same call
//! other long ones:                                copied in pieces, and each piece added to its vector's running sum
//! ```
//!
//! A *batch* is some neighbouring vectors that go to the library together. A *piece* is a part of one long vector, and a
//! *pattern* the offsets of its numbers. A *place* is the index of a result.

use crate::axes::{Axes, FULL_BATCH, Pieces, places};
use crate::bytes::Bytes;
use crate::gather::{Gather, Order, are_side_by_side};
use crate::memory::{OutOfMemory, filled, with_room};
use hypot::HypotSum;
use hypot::raw::{self, Matrix, Strided, Summand, Vector};

/// The count of numbers in the buffer while vectors are short. So many stay in the second cache.
const BUFFER: usize = 32768;
/// For long vectors the buffer grows until it holds this many vectors. Fewer columns would take so few cache lines of each row
/// that the CPU would not fetch ahead.
const WIDE_BATCH: usize = 128;
/// The most bytes to which it grows.
const MOST_BYTES: usize = 768 << 10;
/// The longest vector that is copied whole. The buffer then still holds a full batch, in any format.
const LONGEST_WHOLE: usize = MOST_BYTES / size_of::<f64>() / FULL_BATCH;
/// The most numbers in a piece of a longer vector.
const PIECE: usize = 2048;
/// The most norms from one call, and the most running sums at once.
const MOST_NORMS: usize = 4096;
const MOST_SUMS: usize = 64;

pub struct Reduction<F> {
    data: *const u8,
    axes: Axes,
    /// Whether the numbers have the format `F` already, in this machine's byte order.
    needs_no_conversion: bool,
    gather: Gather<F>,
}

// SAFETY: the numbers are only read.
unsafe impl<F> Sync for Reduction<F> {}

impl<F: Summand + Default> Reduction<F> {
    /// # Safety
    /// For as long as the result lives, the axes must reach only numbers of the type that `gather` reads.
    pub unsafe fn new(
        data: *const u8,
        axes: Axes,
        needs_no_conversion: bool,
        gather: Gather<F>,
    ) -> Self {
        Self {
            data,
            axes,
            needs_no_conversion,
            gather,
        }
    }

    pub fn norms(&self, out: &mut [F]) -> Result<(), OutOfMemory> {
        let length = self.axes.length();
        if let Some((stride, vector_stride)) = self.strides_in_place() {
            self.fill_in_batches(MOST_NORMS, out, |vectors, norms| {
                // SAFETY: these strides reach the batch's numbers, and there is a norm for each vector.
                unsafe {
                    let batch = Matrix::new(
                        vectors.first.cast(),
                        length,
                        stride,
                        vector_stride,
                        norms.len(),
                    );
                    raw::norms(batch, norms.as_mut_ptr());
                }
            })
        } else if length <= LONGEST_WHOLE {
            self.norms_of_copies(out)
        } else {
            self.sums(|place, sum| out[place] = raw::root(sum))
        }
    }

    fn norms_of_copies(&self, out: &mut [F]) -> Result<(), OutOfMemory> {
        let (length, batch) = (self.axes.length(), self.axes.batch);
        let pattern = Pieces::new(&self.axes.reduced, length)?.pattern;
        // The batch fills the buffer, which may grow to make it wide, and is whole SIMD registers of vectors.
        let fitting = MOST_BYTES / size_of::<F>() / length;
        let most =
            (BUFFER / length).clamp(WIDE_BATCH, MOST_NORMS).min(fitting) / FULL_BATCH * FULL_BATCH;
        let mut buffer = filled(F::default(), length * most.min(batch.length))?;
        let are_columns = are_side_by_side(batch.stride, &pattern);
        self.fill_in_batches(most, out, |vectors, norms| {
            let copy = &mut buffer[..length * norms.len()];
            let order = if are_columns && norms.len() >= FULL_BATCH {
                Order::Columns
            } else {
                Order::Rows
            };
            let (stride, vector_stride) = order.strides(length, norms.len());
            // SAFETY: the pattern is that of a whole vector, and the strides are the copy's.
            unsafe {
                (self.gather)(vectors, &pattern, order, copy);
                let batch = Matrix::new(
                    copy.as_ptr(),
                    length,
                    stride as isize,
                    vector_stride as isize,
                    norms.len(),
                );
                raw::norms(batch, norms.as_mut_ptr());
            }
        })
    }

    /// Calls `deliver` with each vector's place among the results, and its sum.
    pub fn sums(&self, deliver: impl FnMut(usize, &HypotSum)) -> Result<(), OutOfMemory> {
        if let [axis] = self.axes.reduced[..]
            && self.needs_no_conversion
            && axis.stride == size_of::<F>() as isize
        {
            return self.deliver_sums(1, deliver, |vectors, sums| {
                // SAFETY: the vector is contiguous, and of this format.
                let vector =
                    unsafe { Vector::<F>::new(Strided::new(vectors.first.cast(), 1), axis.length) };
                raw::add_squares(&mut sums[0], vector);
            });
        }
        let pieces = Pieces::new(&self.axes.reduced, PIECE)?;
        let most = MOST_SUMS.min(BUFFER / pieces.pattern.len());
        let mut buffer = filled(
            F::default(),
            pieces.pattern.len() * most.min(self.axes.batch.length),
        )?;
        self.deliver_sums(most, deliver, |vectors, sums| {
            for (offset, pattern) in pieces.iter() {
                let copy = &mut buffer[..pattern.len() * sums.len()];
                // SAFETY: the piece is in each of the batch's vectors, and each sum gets a part of the copy.
                unsafe {
                    (self.gather)(
                        Bytes {
                            first: vectors.first.wrapping_offset(offset),
                            ..vectors
                        },
                        pattern,
                        Order::Rows,
                        copy,
                    );
                    for (sum, piece) in sums.iter_mut().zip(copy.chunks_exact(pattern.len())) {
                        raw::add_squares(
                            sum,
                            Vector::new(Strided::new(piece.as_ptr(), 1), piece.len()),
                        );
                    }
                }
            }
        })
    }

    /// The strides within a vector and between two, in numbers, if the library can read the vectors as they lie.
    fn strides_in_place(&self) -> Option<(isize, isize)> {
        let [axis] = self.axes.reduced[..] else {
            return None;
        };
        let (batch, size) = (self.axes.batch, size_of::<F>() as isize);
        let (stride, vector_stride) = (axis.stride / size, batch.stride / size);
        let are_whole = axis.stride % size == 0 && batch.stride % size == 0;
        (self.needs_no_conversion && are_whole).then_some((stride, vector_stride))
    }

    /// Calls `compute` with each batch of up to `most` vectors, and with room for their norms.
    fn fill_in_batches(
        &self,
        most: usize,
        out: &mut [F],
        mut compute: impl FnMut(Bytes, &mut [F]),
    ) -> Result<(), OutOfMemory> {
        let step = self.axes.batch.out_stride as usize;
        let mut room = with_room(if step <= 1 {
            0
        } else {
            most.min(self.axes.batch.length)
        })?;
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

    /// Calls `add` with each batch of up to `most` vectors and an empty sum for each, and then `deliver` with each place and sum.
    fn deliver_sums(
        &self,
        most: usize,
        mut deliver: impl FnMut(usize, &HypotSum),
        mut add: impl FnMut(Bytes, &mut [HypotSum]),
    ) -> Result<(), OutOfMemory> {
        let step = self.axes.batch.out_stride as usize;
        let mut sums = with_room(most.min(self.axes.batch.length))?;
        self.for_each_batch(most, |vectors, count, place| {
            sums.clear();
            sums.resize(count, HypotSum::new());
            add(vectors, &mut sums);
            for (index, sum) in sums.iter().enumerate() {
                deliver(place + index * step, sum);
            }
        });
        Ok(())
    }

    /// Calls `work` with each batch: its vectors at a stride in bytes, their count, and the place of the first one's result.
    fn for_each_batch(&self, most: usize, mut work: impl FnMut(Bytes, usize, usize)) {
        let Axes {
            start,
            batch,
            ref outer,
            ..
        } = self.axes;
        for (offset, place) in places(outer) {
            for first in (0..batch.length).step_by(most) {
                let vectors = Bytes {
                    first: self
                        .data
                        .wrapping_offset(start + offset + first as isize * batch.stride)
                        .cast_mut(),
                    stride: batch.stride,
                };
                work(
                    vectors,
                    most.min(batch.length - first),
                    place as usize + first * batch.out_stride as usize,
                );
            }
        }
    }
}
