//! Copies numbers of any type, byte order and layout to a buffer that the library can read, and
//! copies results back.

use crate::bytes::Bytes;
use hypot::raw::{Bfloat16, Binary16};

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
    pattern.last().is_some_and(|&last| vector_stride.abs() < last)
}

/// A type of NumPy's whose norm may have the format `F`. Any bytes are one of its values.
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
    Binary16 => f32, |number| widen_binary16(number);
    Binary16 => f64, |number| widen_binary32(widen_binary16(number));
    Bfloat16 => Bfloat16, |number| number;
    Bfloat16 => f32, |number| f32::from_bits(u32::from(number.0) << 16);
    Bfloat16 => f64, |number| widen_binary32(number.convert());
    f32 => f32, |number| number;
    f32 => f64, |number| widen_binary32(number);
    f64 => f64, |number| number;
    Bool => f64, |number| f64::from(number.0 != 0);
    i8, u8, i16, u16, i32, u32, i64, u64 => f64, |number| number as f64;
}

/// The same value, or the same NaN: one that signals must reach the library as such.
fn widen_binary16(number: Binary16) -> f32 {
    let (sign, magnitude) = (u32::from(number.0 & 0x8000), u32::from(number.0 & 0x7fff));
    let wide = match magnitude {
        ..0x400 => (magnitude as f32 / (1 << 24) as f32).to_bits(),
        0x400..0x7c00 => (magnitude << 13) + ((127 - 15) << 23),
        _ => magnitude << 13 | 0x7f80_0000,
    };
    f32::from_bits(sign << 16 | wide)
}

/// As [`widen_binary16`]. The CPU's conversion would make a NaN quiet, and an infinity would then
/// win over it.
fn widen_binary32(number: f32) -> f64 {
    let bits = u64::from(number.to_bits());
    if bits & 0x7fff_ffff > 0x7f80_0000 {
        f64::from_bits(bits >> 31 << 63 | 0x7ff << 52 | (bits & 0x7f_ffff) << 29)
    } else {
        f64::from(number)
    }
}

fn swapped<N: Copy>(mut number: N) -> N {
    // SAFETY: these are the number's own bytes, and only types that take any bytes come here.
    unsafe { std::slice::from_raw_parts_mut((&raw mut number).cast::<u8>(), size_of::<N>()) }
        .reverse();
    number
}

/// The reverse of a [`Gather`] of rows, for numbers that have the buffer's format.
///
/// # Safety
/// Those numbers must exist, and be writable.
pub unsafe fn scatter<F: Number<F>>(
    vectors: Bytes,
    pattern: &[isize],
    is_swapped: bool,
    buffer: &mut [F],
) {
    // SAFETY: each address is that of one of those numbers.
    let write =
        |number: F, address: *mut u8| unsafe { address.cast::<F>().write_unaligned(number) };
    if is_swapped {
        visit_rows::<F, F>(vectors, pattern, buffer, |number, address| {
            write(swapped(*number), address)
        });
    } else {
        visit_rows::<F, F>(vectors, pattern, buffer, |number, address| write(*number, address));
    }
}

pub fn for_type<N: Number<F>, F>(is_swapped: bool) -> Gather<F> {
    if is_swapped { gather::<N, F, true> } else { gather::<N, F, false> }
}

unsafe fn gather<N: Number<F>, F, const IS_SWAPPED: bool>(
    vectors: Bytes,
    pattern: &[isize],
    order: Order,
    buffer: &mut [F],
) {
    let read = |address: *mut u8| -> F {
        // SAFETY: the number exists, and any bytes are a value of its type.
        let number = unsafe { address.cast::<N>().read_unaligned() };
        if IS_SWAPPED { swapped(number) } else { number }.convert()
    };
    let with_stride = |stride: usize| -> Bytes { Bytes { stride: stride as isize, ..vectors } };
    // The compiler makes SIMD of a loop whose stride it knows. These two are those of a real matrix
    // and of a complex one.
    let size = size_of::<N>();
    match order {
        Order::Rows => {
            visit_rows::<N, F>(vectors, pattern, buffer, |number, address| *number = read(address))
        }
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

/// Where the vectors lie side by side, this many numbers of each are copied in turn. Their cache
/// lines then last until the next vector needs them, even at a stride that is a power of two.
const IN_A_TURN: usize = 8;

/// Calls `visit` with each number of a buffer of rows, and with its address in an array of `N`.
fn visit_rows<N, F>(
    vectors: Bytes,
    pattern: &[isize],
    buffer: &mut [F],
    visit: impl Fn(&mut F, *mut u8),
) {
    let (length, size) = (pattern.len(), size_of::<N>());
    // The compiler makes SIMD of a loop over a contiguous vector.
    if length >= IN_A_TURN && pattern.windows(2).all(|pair| pair[1] - pair[0] == size as isize) {
        for (vector, row) in buffer.chunks_exact_mut(length).enumerate() {
            for (index, number) in row.iter_mut().enumerate() {
                visit(number, vectors.at(vector).wrapping_add(index * size));
            }
        }
        return;
    }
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
                    visit(number, vectors.at(vector).wrapping_offset(offset));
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
