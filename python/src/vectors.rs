//! An array as vectors that the library can read where they lie. Its *reduced* axes run along each
//! vector, and its *kept* axes from one to another. A *batch* is the vectors along one kept axis,
//! and a *place* is the index of a result, in C order.

use crate::arrays::{Array, Float, Format, data};
use arrayvec::ArrayVec;
use hypot::HypotSum;
use hypot::raw::{self, Matrix, Results, Rows, Vector};
use numpy::PyUntypedArrayMethods;

/// A batch of fewer vectors than this leaves lanes of a SIMD register empty.
const FULL_BATCH: usize = 8;
/// From this length on, a vector is worth a call of its own. Shorter ones are cheaper to copy.
const WORTH_A_CALL: usize = 128;

#[derive(Clone, Copy)]
struct Axis {
    length: usize,
    /// In bytes.
    stride: isize,
    /// In places. It is zero for a reduced axis.
    step: usize,
}

/// It has room for NumPy's most, and for the parts of a complex number.
type Axes = ArrayVec<Axis, 65>;

/// Sorts the axes by their strides, and joins each that continues the one before it.
fn join(axes: &mut Axes) {
    axes.sort_unstable_by_key(|axis| axis.stride.unsigned_abs());
    for index in (1..axes.len()).rev() {
        let (Axis { length, stride, step }, next) = (axes[index - 1], axes[index]);
        if next.stride == stride * length as isize && next.step == step * length {
            axes[index - 1].length *= axes.remove(index).length;
        }
    }
}

/// Calls `work` with each address and place that the axes reach. The first varies fastest.
fn walk(axes: &[Axis], address: isize, place: usize, work: &mut impl FnMut(isize, usize)) {
    let Some((axis, inner)) = axes.split_last() else {
        return work(address, place);
    };
    for index in 0..axis.length {
        walk(inner, address + index as isize * axis.stride, place + index * axis.step, work);
    }
}

pub struct Vectors<'a> {
    pub format: Format,
    pub count: usize,
    pub length: usize,
    stride: isize,
    first: isize,
    batch: Axis,
    outer: &'a [Axis],
}

impl Vectors<'_> {
    /// Calls `work` with the vectors along the axes whose bits are set, if there are any and the
    /// library can read them. `is_checked` is as for [`Format::of`].
    #[inline(always)]
    pub fn with<T>(
        x: &Array<'_>,
        reduced: u64,
        is_checked: bool,
        work: impl FnOnce(&Vectors<'_>) -> Option<T>,
    ) -> Option<T> {
        let (format, parts) = Format::of(x, is_checked)?;
        let (mut kept, mut along) = (Axes::new(), Axes::new());
        let (size, mut first, mut count) = (format.size(), data(x) as isize, 1);
        let single = Axis { length: 1, stride: size, step: 0 };
        if parts > 1 {
            along.push(Axis { length: parts, ..single });
        }
        for (index, (&length, &stride)) in x.shape().iter().zip(x.strides()).enumerate().rev() {
            if length == 0 {
                return None;
            } else if length > 1 && reduced >> index & 1 == 1 {
                // The order within a vector does not matter, so each axis is read forwards.
                first += stride.min(0) * (length as isize - 1);
                along.push(Axis { length, stride: stride.abs(), step: 0 });
            } else if length > 1 {
                kept.push(Axis { length, stride, step: count });
                count *= length;
            }
        }
        join(&mut along);
        join(&mut kept);
        // This is the full axis of the least stride, or else the longest.
        let best = (0..kept.len()).rev().max_by_key(|&index| kept[index].length.min(FULL_BATCH));
        let batch = best.map_or(single, |index| kept.remove(index));
        let Axis { length, stride, .. } = along.pop().unwrap_or(single);
        if !along.is_empty() || (stride | batch.stride) & (size - 1) != 0 {
            return None;
        }
        work(&Vectors { format, count, length, stride, first, batch, outer: &kept })
    }

    pub fn are_contiguous(&self) -> bool {
        self.stride == self.format.size()
    }

    fn are_packed(&self) -> bool {
        self.batch.stride == self.stride * self.length as isize
    }

    pub fn suit_normalize(&self) -> bool {
        self.are_contiguous()
            && (self.are_packed() || self.count == 1 || self.length >= WORTH_A_CALL)
    }

    /// Calls `work` with up to `most` vectors of a batch at a time, and the place of the first.
    fn for_each<F: Float>(&self, most: usize, mut work: impl FnMut(Matrix<F>, usize)) {
        let (size, batch) = (size_of::<F>() as isize, self.batch);
        assert_eq!(size, self.format.size());
        let (stride, apart) = (self.stride / size, batch.stride / size);
        walk(self.outer, self.first, 0, &mut |first, mut place| {
            // SAFETY: these are axes of a borrowed array, and any bits of this size are an `F`.
            let mut rest =
                unsafe { Matrix::new(first as _, self.length, stride, apart, batch.length) };
            while rest.count() > 0 {
                let some = rest.take(most);
                work(some, place);
                place += some.count() * batch.step;
            }
        });
    }

    pub fn for_each_vector<F: Float>(&self, mut work: impl FnMut(Vector<F>, usize)) {
        self.for_each(1, |one, place| work(one.vector(0), place));
    }

    /// The same as [`Self::for_each`], with packed room for as many results as there are vectors.
    fn fill<F: Float>(&self, most: usize, out: &mut [F], mut work: impl FnMut(Matrix<F>, *mut F)) {
        if self.batch.step <= 1 {
            return self.for_each(most, |some, place| {
                work(some, out[place..][..some.count()].as_mut_ptr())
            });
        }
        let mut room = [F::default(); 1024];
        self.for_each(most.min(room.len()), |some, place| {
            work(some, room.as_mut_ptr());
            for (index, &result) in room[..some.count()].iter().enumerate() {
                out[place + index * self.batch.step] = result;
            }
        });
    }

    pub fn norms<F: Float>(&self, out: &mut [F]) {
        // SAFETY: `fill` gives room for each norm.
        self.fill(usize::MAX, out, |some, norms| unsafe {
            raw::norms(some, Results::new(norms, some.count()))
        });
    }

    pub fn add_to(&self, sum: &mut HypotSum) {
        with_format!(self.format, |F| self.for_each_vector::<F>(|x, _| raw::add_squares(sum, x)))
    }

    /// Calls `deliver` with each vector's place and sum.
    pub fn sums(&self, deliver: &mut dyn FnMut(usize, &HypotSum)) {
        with_format!(self.format, |F| self.for_each_vector::<F>(|vector, place| {
            let mut sum = HypotSum::new();
            raw::add_squares(&mut sum, vector);
            deliver(place, &sum);
        }))
    }

    /// # Safety
    /// The vectors must suit it. `shift` bytes beyond each number must be room for its result, and
    /// that room must be the array or else lie apart from it.
    pub unsafe fn normalize<F: Float>(&self, shift: isize, norms: Option<&mut [F]>) {
        let most = if self.are_packed() { usize::MAX } else { 1 };
        // SAFETY: so many contiguous vectors are packed, and so are their results.
        let work = |some: Matrix<F>, norms| unsafe {
            let first = some.along().first;
            let rows = Rows::new(first, (first as isize + shift) as _, self.length, some.count());
            raw::normalize(rows, Results::new(norms, some.count()));
        };
        match norms {
            Some(norms) => self.fill(most, norms, work),
            None => self.for_each(most, |some, _| work(some, std::ptr::null_mut())),
        }
    }
}
