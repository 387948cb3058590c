//! An array as a set of vectors: its *reduced* axes run along each vector, and its *kept* axes from
//! one vector to another.

use crate::memory::{OutOfMemory, with_room};

/// NumPy's most, and one for the parts of a complex number.
pub const MOST_AXES: usize = 65;

#[derive(Clone, Copy)]
pub struct Axis {
    pub length: usize,
    /// In bytes.
    pub stride: isize,
    /// In results. It is zero for a reduced axis.
    pub out_stride: isize,
}

/// A batch of fewer vectors than this leaves lanes of a SIMD register empty.
pub const FULL_BATCH: usize = 8;

pub struct Axes {
    /// The bytes from the array's address to the first number of the first vector.
    pub start: isize,
    /// The kept axis whose vectors go to the library together.
    pub batch: Axis,
    /// The other kept axes.
    pub outer: Vec<Axis>,
    /// At least one, by rising stride.
    pub reduced: Vec<Axis>,
}

impl Axes {
    /// For an array that is not empty, and whose results lie in C order. Each axis is a length and
    /// a stride.
    pub fn new(
        axes: &[(usize, isize)],
        is_reduced: impl Fn(usize) -> bool,
        number_size: usize,
    ) -> Result<Self, OutOfMemory> {
        let room = axes.len().max(1);
        let (mut kept, mut reduced) = (with_room(room)?, with_room(room)?);
        let (mut start, mut results) = (0, 1);
        for (index, &(length, stride)) in
            axes.iter().enumerate().rev().filter(|(_, axis)| axis.0 > 1)
        {
            if is_reduced(index) {
                // The order within a vector does not matter, so an axis that runs backwards is read
                // from its other end.
                start += stride.min(0) * (length as isize - 1);
                reduced.push(Axis { length, stride: stride.abs(), out_stride: 0 });
            } else {
                kept.push(Axis { length, stride, out_stride: results });
                results *= length as isize;
            }
        }
        let single = Axis { length: 1, stride: number_size as isize, out_stride: 0 };
        coalesce(&mut reduced, single);
        coalesce(&mut kept, single);
        // The batch is the first full axis, which has the least stride, or else the longest.
        // `max_by_key` takes the last of equals.
        let nearest_full =
            (0..kept.len()).rev().max_by_key(|&index| kept[index].length.min(FULL_BATCH));
        let batch = kept.remove(nearest_full.unwrap_or_default());
        Ok(Self { start, batch, outer: kept, reduced })
    }

    /// The numbers in each vector.
    pub fn length(&self) -> usize {
        self.reduced.iter().map(|axis| axis.length).product()
    }
}

/// Sorts the axes by their strides, and joins each that continues the one before it. If there are
/// none, `single` stands in.
fn coalesce(axes: &mut Vec<Axis>, single: Axis) {
    axes.sort_unstable_by_key(|axis| axis.stride.unsigned_abs());
    axes.dedup_by(|next, axis| {
        let length = axis.length as isize;
        let continues =
            next.stride == axis.stride * length && next.out_stride == axis.out_stride * length;
        if continues {
            axis.length *= next.length;
        }
        continues
    });
    if axes.is_empty() {
        axes.push(single);
    }
}

/// Every place that these axes reach, as an offset in bytes and one in results. The first axis
/// varies fastest.
pub fn places(axes: &[Axis]) -> impl Iterator<Item = (isize, isize)> {
    let (mut indices, mut place) = ([0; MOST_AXES], (0, 0));
    (0..axes.iter().map(|axis| axis.length).product::<usize>()).map(move |_| {
        let current = place;
        for (index, axis) in indices.iter_mut().zip(axes) {
            let step = if *index + 1 < axis.length as isize { 1 } else { -*index };
            *index += step;
            place = (place.0 + step * axis.stride, place.1 + step * axis.out_stride);
            if *index != 0 {
                break;
            }
        }
        current
    })
}

/// A vector cut into pieces that all have the same pattern: some whole axes, and a part of the
/// next, which is the *cut* one.
pub struct Pieces<'a> {
    /// The bytes from a piece's first number to each of its numbers. A shorter piece takes the
    /// first of these.
    pub pattern: Vec<isize>,
    cut: Axis,
    /// The length of a piece along the cut axis.
    span: usize,
    beyond: &'a [Axis],
}

impl<'a> Pieces<'a> {
    /// Each piece has at most `most` numbers.
    pub fn new(reduced: &'a [Axis], most: usize) -> Result<Self, OutOfMemory> {
        let length: usize = reduced.iter().map(|axis| axis.length).product();
        let (mut pattern, mut index) = (with_room(most.min(length))?, 0);
        pattern.push(0);
        loop {
            let (cut, inner) = (reduced[index], pattern.len());
            let span = cut.length.min(most / inner);
            for place in inner..inner * span {
                pattern.push(pattern[place - inner] + cut.stride);
            }
            index += 1;
            if span < cut.length || index == reduced.len() {
                return Ok(Self { pattern, cut, span, beyond: &reduced[index..] });
            }
        }
    }

    /// Each piece's offset in bytes, and its pattern.
    pub fn iter(&self) -> impl Iterator<Item = (isize, &[isize])> {
        let (Axis { length, stride, .. }, inner) = (self.cut, self.pattern.len() / self.span);
        places(self.beyond).flat_map(move |(offset, _)| {
            (0..length).step_by(self.span).map(move |start| {
                (
                    offset + start as isize * stride,
                    &self.pattern[..inner * self.span.min(length - start)],
                )
            })
        })
    }
}
