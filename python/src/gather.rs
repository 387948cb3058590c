//! Copies numbers of any type, byte order and layout to a buffer that the library can read.

use crate::bytes::Bytes;
use hypot::raw::Binary16;

/// How the copied vectors lie in the buffer.
#[derive(Clone, Copy)]
pub enum Order {
    /// One vector after another.
    Rows,
    /// The first number of each vector, then the second of each, and so on.
    Columns,
}

impl Order {
    /// The strides within a vector and between two, for `count` vectors of this length.
    pub fn strides(self, length: usize, count: usize) -> (usize, usize) {
        match self {
            Self::Rows => (1, length),
            Self::Columns => (count, 1),
        }
    }
}

/// Fills the buffer with vectors. Each starts at an element of the first argument, and has a
/// number at each offset of the pattern.
///
/// # Safety
/// Those numbers must exist.
pub type Gather<F> = unsafe fn(Bytes, &[isize], Order, &mut [F]);

/// Whether the next vector starts before this one ends, as with the columns of a matrix.
pub fn are_side_by_side(vector_stride: isize, pattern: &[isize]) -> bool {
    pattern
        .last()
        .is_some_and(|&last| vector_stride.abs() < last)
}

/// A type of NumPy's whose norm has the format `F`. Any bytes are one of its values.
pub trait Number<F>: Copy {
    fn convert(self) -> F;
}

/// NumPy takes any byte that is not zero as true.
#[derive(Clone, Copy)]
pub struct Bool(u8);

macro_rules! impl_number {
    ($($($type:ty),* => $format:ty, |$number:ident| $converted:expr;)*) => {$($(
        impl Number<$format> for $type {
            fn convert(self) -> $format {
                let $number = self;
                $converted
            }
        }
    )*)*};
}

impl_number! {
    Binary16 => Binary16, |number| number;
    f32 => f32, |number| number;
    f64 => f64, |number| number;
    Bool => f64, |number| f64::from(number.0 != 0);
    i8, u8, i16, u16, i32, u32, i64, u64 => f64, |number| number as f64;
}

pub fn for_type<N: Number<F>, F>(is_swapped: bool) -> Gather<F> {
    if is_swapped {
        gather::<N, F, true>
    } else {
        gather::<N, F, false>
    }
}

unsafe fn gather<N: Number<F>, F, const IS_SWAPPED: bool>(
    vectors: Bytes,
    pattern: &[isize],
    order: Order,
    buffer: &mut [F],
) {
    let read = |address: *mut u8| -> F {
        // SAFETY: the number exists, and its bytes in either order are a value of its type.
        unsafe {
            let mut number = address.cast::<N>().read_unaligned();
            if IS_SWAPPED {
                std::slice::from_raw_parts_mut((&raw mut number).cast::<u8>(), size_of::<N>())
                    .reverse();
            }
            number.convert()
        }
    };
    let with_stride = |stride: usize| -> Bytes {
        Bytes {
            stride: stride as isize,
            ..vectors
        }
    };
    // The compiler makes SIMD of a loop whose stride it knows. These two are those of a real matrix and of a complex one.
    let size = size_of::<N>();
    match order {
        Order::Rows => to_rows(vectors, pattern, buffer, read),
        Order::Columns if vectors.stride as usize == size => {
            to_columns(with_stride(size), pattern, buffer, read)
        }
        Order::Columns if vectors.stride as usize == 2 * size => {
            to_columns(with_stride(2 * size), pattern, buffer, read)
        }
        Order::Columns => to_columns(vectors, pattern, buffer, read),
    }
}

#[inline(always)]
fn to_columns<F>(vectors: Bytes, pattern: &[isize], buffer: &mut [F], read: impl Fn(*mut u8) -> F) {
    let count = buffer.len() / pattern.len();
    for (position, &offset) in buffer.chunks_exact_mut(count).zip(pattern) {
        for (vector, number) in position.iter_mut().enumerate() {
            *number = read(vectors.at(vector).wrapping_offset(offset));
        }
    }
}

/// Where the vectors lie side by side, this many numbers of each are copied in turn. Their cache lines then last
/// until the next vector needs them, even at a stride that is a power of two.
const IN_A_TURN: usize = 8;

fn to_rows<F>(vectors: Bytes, pattern: &[isize], buffer: &mut [F], read: impl Fn(*mut u8) -> F) {
    let length = pattern.len();
    let turn = if buffer.len() > length && are_side_by_side(vectors.stride, pattern) {
        IN_A_TURN
    } else {
        length
    };
    for (index, offsets) in pattern.chunks(turn).enumerate() {
        for (vector, row) in buffer.chunks_exact_mut(length).enumerate() {
            let mut copy = |offsets: &[isize]| {
                for (number, &offset) in
                    row[index * turn..][..offsets.len()].iter_mut().zip(offsets)
                {
                    *number = read(vectors.at(vector).wrapping_offset(offset));
                }
            };
            // The compiler makes straight code of a turn whose length it knows.
            match <&[isize; IN_A_TURN]>::try_from(offsets) {
                Ok(offsets) => copy(offsets),
                Err(_) => copy(offsets),
            }
        }
    }
}
