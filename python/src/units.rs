//! The unit vector of each vector of an array, written to an array of the same layout.
//!
//! ```text
//! contiguous vectors:   the library reads and writes them where they lie
//! other short vectors:  copied to a buffer, normalised there, and copied out
//! other long ones:      summed in pieces, and then divided in pieces
//! ```

use crate::bytes::Bytes;
use crate::gather::{Number, Order, scatter};
use crate::memory::OutOfMemory;
use crate::vectors::{Float, LONGEST_WHOLE, MOST_NORMS, Piecewise, Vectors, Wholes};
use hypot::HypotSum;
use hypot::raw::{self, Matrix};

/// Contiguous vectors with gaps between them get a call each from this length on. Shorter ones are
/// cheaper to copy together.
const WORTH_A_CALL: usize = 128;

/// An array of vectors, and the one that gets their unit vectors.
pub struct Units<'a, F> {
    x: &'a Vectors<F>,
    /// The bytes from each number to its result.
    shift: isize,
    is_swapped: bool,
    is_aligned: bool,
}

impl<'a, F: Float + Number<F>> Units<'a, F> {
    /// # Safety
    /// The numbers must have the format `F`. Their results, `shift` bytes further on, must be
    /// writable, and must be those numbers or else apart from them all.
    pub unsafe fn new(x: &'a Vectors<F>, shift: isize, is_swapped: bool, is_aligned: bool) -> Self {
        Self { x, shift, is_swapped, is_aligned }
    }

    /// Writes the unit vectors, and their norms if there is room for those.
    pub fn normalize(&self, mut norms: Option<&mut [F]>) -> Result<(), OutOfMemory> {
        let (length, batch) = (self.x.axes.length(), self.x.axes.batch);
        let are_packed = batch.stride == (length * size_of::<F>()) as isize;
        if self.x.are_contiguous() && self.is_aligned && (are_packed || length >= WORTH_A_CALL) {
            let most = if are_packed { MOST_NORMS } else { 1 };
            // SAFETY: each batch is packed, and so are its results.
            self.in_batches(most, norms, |vectors, count, norms| unsafe {
                let out = vectors.shifted(self.shift).first.cast();
                raw::normalize(Matrix::packed(vectors.first.cast(), length, count), out, norms);
            })
        } else if length <= LONGEST_WHOLE {
            let Wholes { pattern, mut buffer, most } = self.x.wholes()?;
            // SAFETY: the pattern is that of a whole vector, and a copy in rows is packed.
            self.in_batches(most, norms, |vectors, count, norms| unsafe {
                let copy = &mut buffer[..length * count];
                (self.x.gather)(vectors, &pattern, Order::Rows, copy);
                let numbers = copy.as_mut_ptr();
                raw::normalize(Matrix::packed(numbers, length, count), numbers, norms);
                scatter(vectors.shifted(self.shift), &pattern, self.is_swapped, copy);
            })
        } else {
            self.in_pieces(|pieces, vectors, sums| {
                // SAFETY: the vectors are a batch of the array.
                unsafe { pieces.add_squares(vectors, sums) };
                if let Some(norms) = &mut norms {
                    for (place, sum) in sums {
                        norms[*place] = raw::root(sum);
                    }
                }
            })
        }
    }

    /// Divides each vector, which is a part of a longer one, by the root of the sum at its place.
    ///
    /// # Safety
    /// Each sum must include the squares of its vector.
    pub unsafe fn divide(&self, sum_at: impl Fn(usize) -> HypotSum) -> Result<(), OutOfMemory> {
        self.in_pieces(|_, _, sums| {
            for (place, sum) in sums {
                *sum = sum_at(*place);
            }
        })
    }

    /// Calls `work` with each batch, its count, and room for its norms or else null.
    fn in_batches(
        &self,
        most: usize,
        norms: Option<&mut [F]>,
        mut work: impl FnMut(Bytes, usize, *mut F),
    ) -> Result<(), OutOfMemory> {
        if let Some(norms) = norms {
            return self.x.fill_in_batches(most, norms, |vectors, norms| {
                work(vectors, norms.len(), norms.as_mut_ptr());
            });
        }
        self.x.for_each_batch(most, |vectors, count, _| work(vectors, count, std::ptr::null_mut()));
        Ok(())
    }

    /// Has `fill` give each batch its sums, and then divides by their roots.
    fn in_pieces(
        &self,
        mut fill: impl FnMut(&mut Piecewise<'_, F>, Bytes, &mut [(usize, HypotSum)]),
    ) -> Result<(), OutOfMemory> {
        let mut pieces = self.x.piecewise()?;
        self.x.sum_in_batches(pieces.most, |vectors, sums| {
            fill(&mut pieces, vectors, sums);
            // SAFETY: the vectors are a batch, each row of the copy is among the numbers of its
            // sum, and the results have the layout of the pieces.
            unsafe {
                pieces.for_each(vectors, sums.len(), |sources, pattern, copy| {
                    for ((_, sum), row) in sums.iter().zip(copy.chunks_exact_mut(pattern.len())) {
                        let numbers = row.as_mut_ptr();
                        raw::divide_by_root(sum, numbers, numbers, pattern.len());
                    }
                    scatter(sources.shifted(self.shift), pattern, self.is_swapped, copy);
                });
            }
        })
    }
}
