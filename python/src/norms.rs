//! The norm or the running sum of each vector of an array.
//!
//! ```text
//! vectors that the library can read as they lie:  one call for each batch
//! other short vectors:                            copied to a buffer, and then the same call
//! other long ones:                                copied in pieces, each added to a running sum
//! ```

use crate::axes::FULL_BATCH;
use crate::gather::{Order, are_side_by_side};
use crate::memory::OutOfMemory;
use crate::vectors::{Float, LONGEST_WHOLE, MOST_NORMS, Vectors, Wholes};
use hypot::HypotSum;
use hypot::raw::{self, Matrix, Strided, Vector};

pub fn norms<F: Float>(x: &Vectors<F>, out: &mut [F]) -> Result<(), OutOfMemory> {
    let length = x.axes.length();
    if let Some((stride, vector_stride)) = strides_in_place(x) {
        x.fill_in_batches(MOST_NORMS, out, |vectors, norms| {
            // SAFETY: these strides reach the batch's numbers, and there is a norm for each vector.
            unsafe {
                let batch =
                    Matrix::new(vectors.first.cast(), length, stride, vector_stride, norms.len());
                raw::norms(batch, norms.as_mut_ptr());
            }
        })
    } else if length <= LONGEST_WHOLE {
        norms_of_copies(x, out)
    } else {
        sums(x, &mut |place, sum| out[place] = raw::root(sum))
    }
}

fn norms_of_copies<F: Float>(x: &Vectors<F>, out: &mut [F]) -> Result<(), OutOfMemory> {
    let Wholes { pattern, mut buffer, most } = x.wholes()?;
    let length = pattern.len();
    let are_columns = are_side_by_side(x.axes.batch.stride, &pattern);
    x.fill_in_batches(most, out, |vectors, norms| {
        let copy = &mut buffer[..length * norms.len()];
        let order =
            if are_columns && norms.len() >= FULL_BATCH { Order::Columns } else { Order::Rows };
        let (stride, vector_stride) = order.strides(length, norms.len());
        // SAFETY: the pattern is that of a whole vector, and the strides are the copy's.
        unsafe {
            (x.gather)(vectors, &pattern, order, copy);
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
pub fn sums<F: Float>(
    x: &Vectors<F>,
    deliver: &mut dyn FnMut(usize, &HypotSum),
) -> Result<(), OutOfMemory> {
    if x.are_contiguous() {
        x.for_each_batch(1, |vectors, _, place| {
            // SAFETY: the vector is contiguous, and of this format.
            let vector =
                unsafe { Vector::<F>::new(Strided::new(vectors.first.cast(), 1), x.axes.length()) };
            let mut sum = HypotSum::new();
            raw::add_squares(&mut sum, vector);
            deliver(place, &sum);
        });
        return Ok(());
    }
    let mut pieces = x.piecewise()?;
    x.sum_in_batches(pieces.most, |vectors, sums| {
        // SAFETY: the vectors are a batch of `x`.
        unsafe { pieces.add_squares(vectors, sums) };
        for (place, sum) in sums {
            deliver(*place, sum);
        }
    })
}

/// The strides within a vector and between two, in numbers, if the library can read the vectors as
/// they lie.
fn strides_in_place<F>(x: &Vectors<F>) -> Option<(isize, isize)> {
    let [axis] = x.axes.reduced[..] else {
        return None;
    };
    let (batch, size) = (x.axes.batch, size_of::<F>() as isize);
    let are_whole = axis.stride % size == 0 && batch.stride % size == 0;
    (x.needs_no_conversion && are_whole).then_some((axis.stride / size, batch.stride / size))
}
