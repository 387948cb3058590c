//! The inner loops of the ufuncs.
//!
//! # Safety
//! Each loop takes what NumPy passes: the address of each operand and then of the output, the count
//! of elements, and each array's step in bytes.

use crate::flags;
use hypot::raw::{self, Bfloat16, Binary16, Strided, StridedMut};
use numpy::npyffi::npy_intp;
use std::ffi::{c_char, c_void};

pub type Loop = unsafe extern "C" fn(*mut *mut c_char, *mut npy_intp, *mut npy_intp, *mut c_void);

/// The elements that lie `stride` bytes apart from `first` on.
#[derive(Clone, Copy)]
struct Bytes {
    first: *mut u8,
    stride: isize,
}

impl Bytes {
    fn at(self, index: usize) -> *mut u8 {
        self.first.wrapping_offset(index as isize * self.stride)
    }
}

/// A format in which `hypot` is computed.
pub trait Operand: Copy {
    fn hypot(x: Self, y: Self) -> Self;

    /// # Safety
    /// Each array must have `count` numbers, and `out` may overlap an operand only by being it.
    unsafe fn pairs(operands: [Strided<Self>; 2], out: StridedMut<Self>, count: usize);
}

macro_rules! impl_operand {
    ($($float:ty),*) => {$(
        impl Operand for $float {
            fn hypot(x: Self, y: Self) -> Self {
                hypot::Hypot::hypot_2d(x, y)
            }

            unsafe fn pairs(operands: [Strided<Self>; 2], out: StridedMut<Self>, count: usize) {
                // SAFETY: the method has the function's contract, and NumPy's pointers are C's.
                unsafe { raw::strided_pairs_or_parts(operands, out, count) }
            }
        }
    )*};
}

impl_operand!(f32, f64);

impl Operand for Binary16 {
    fn hypot(x: Self, y: Self) -> Self {
        Self(hypot::hypotf16(x.0, y.0))
    }

    /// The library takes 16-bit pairs only if they are contiguous, so others go through buffers.
    unsafe fn pairs([x, y]: [Strided<Self>; 2], out: StridedMut<Self>, count: usize) {
        const BUFFER: usize = 1024;
        // SAFETY: each index is below `count`, and each piece is read before its results are
        // written.
        unsafe {
            if [x.stride, y.stride, out.stride] == [1; 3] {
                return raw::float16_pairs::<Self>(
                    x.first.cast(),
                    y.first.cast(),
                    out.first.cast(),
                    count,
                );
            }
            let (mut xs, mut ys) = ([0; BUFFER], [0; BUFFER]);
            for start in (0..count).step_by(BUFFER) {
                let size = BUFFER.min(count - start);
                for index in 0..size {
                    xs[index] = x.at(start + index).read_unaligned().0;
                    ys[index] = y.at(start + index).read_unaligned().0;
                }
                let results = xs.as_mut_ptr();
                raw::float16_pairs::<Self>(results, ys.as_ptr(), results, size);
                for (index, &result) in xs[..size].iter().enumerate() {
                    let place = out.first.offset((start + index) as isize * out.stride);
                    place.write_unaligned(Self(result));
                }
            }
        }
    }
}

/// # Safety
/// The loop must have `N` arrays.
unsafe fn arrays<const N: usize>(addresses: *mut *mut c_char, steps: *mut npy_intp) -> [Bytes; N] {
    // SAFETY: NumPy passes an address and a step for each array.
    std::array::from_fn(|index| unsafe {
        Bytes { first: (*addresses.add(index)).cast(), stride: *steps.add(index) }
    })
}

/// Whether the results may be computed in any order, as far as this operand goes. They may not in
/// `reduce` and `accumulate`, which feed each result to the next element, nor where NumPy lets an
/// output trail its input.
fn is_independent(operand: Bytes, out: Bytes, size: usize, count: usize) -> bool {
    let [read, written] = [operand, out].map(|array| {
        let (first, last) = (array.first.addr(), array.at(count - 1).addr());
        first.min(last)..first.max(last) + size
    });
    let are_apart = read.end <= written.start || written.end <= read.start;
    let (distance, step) =
        (operand.first.addr().abs_diff(out.first.addr()), out.stride.unsigned_abs());
    // At one stride, the two may also be the same array, or interleave as real and imaginary parts
    // do.
    step >= size
        && (are_apart
            || operand.stride == out.stride
                && (distance == 0 || (size..=step - size).contains(&(distance % step))))
}

/// Below this count, scalar calls are faster than the tests that lead to the array function.
const FEWEST: usize = 4;

/// # Safety
/// Each array must have `count` numbers.
unsafe fn pairs<F: Operand>([x, y, out]: [Bytes; 3], count: usize) {
    let size = size_of::<F>();
    let is_array = count >= FEWEST
        && [x, y, out].iter().all(|array| array.stride % size as isize == 0)
        && [x, y].iter().all(|&operand| is_independent(operand, out, size, count));
    // SAFETY: the numbers exist, and the array function gets them only if they overlap as it
    // allows.
    unsafe {
        if is_array {
            let operands =
                [x, y].map(|array| Strided::new(array.first.cast(), array.stride / size as isize));
            let out = StridedMut::new(out.first.cast(), out.stride / size as isize);
            return F::pairs(operands, out, count);
        }
        for index in 0..count {
            let [x, y] = [x, y].map(|operand| operand.at(index).cast::<F>().read_unaligned());
            out.at(index).cast::<F>().write_unaligned(F::hypot(x, y));
        }
    }
}

pub unsafe extern "C" fn hypot<F: Operand>(
    addresses: *mut *mut c_char,
    count: *mut npy_intp,
    steps: *mut npy_intp,
    _: *mut c_void,
) {
    // SAFETY: the loop has two operands and an output.
    unsafe { pairs::<F>(arrays(addresses, steps), *count as usize) }
}

/// `absolute` of complex numbers whose parts have the format `F`.
pub unsafe extern "C" fn modulus<F: Operand>(
    addresses: *mut *mut c_char,
    count: *mut npy_intp,
    steps: *mut npy_intp,
    _: *mut c_void,
) {
    // SAFETY: the loop has one operand and an output, and each imaginary part follows its real one.
    unsafe {
        let [real, out] = arrays(addresses, steps);
        let imaginary = Bytes { first: real.first.wrapping_add(size_of::<F>()), ..real };
        pairs::<F>([real, imaginary, out], *count as usize);
    }
}

/// A real number's magnitude if `T` is its own type, and else the number in that wider format. As
/// in NumPy, the least signed integer is its own magnitude. Unlike a cast, widening keeps a NaN
/// signalling, so an infinity does not win over it, and raises no flag.
pub trait Map<T>: Copy {
    fn map(self) -> T;
}

macro_rules! impl_map {
    ($($($type:ty),* => $result:ty, $function:expr;)*) => {$($(
        impl Map<$result> for $type {
            fn map(self) -> $result {
                $function(self)
            }
        }
    )*)*};
}

impl_map! {
    u8, u16, u32, u64 => Self, std::convert::identity;
    i8, i16, i32, i64 => Self, Self::wrapping_abs;
    f32, f64 => Self, Self::abs;
    Binary16 => Self, |Binary16(bits)| Binary16(bits & 0x7fff);
    Binary16 => f32, widen_binary16;
    Bfloat16 => f32, |Bfloat16(bits)| f32::from_bits(u32::from(bits) << 16);
    Binary16, Bfloat16 => f64, |number| widen_binary32(Map::map(number));
    f32 => f64, widen_binary32;
}

fn widen_binary16(Binary16(bits): Binary16) -> f32 {
    let (sign, magnitude) = (u32::from(bits & 0x8000), u32::from(bits & 0x7fff));
    let wide = match magnitude {
        ..0x400 => (magnitude as f32 / (1 << 24) as f32).to_bits(),
        0x400..0x7c00 => (magnitude << 13) + ((127 - 15) << 23),
        _ => magnitude << 13 | 0x7f80_0000,
    };
    f32::from_bits(sign << 16 | wide)
}

/// A NaN is converted as an infinity, and then gets its payload back.
fn widen_binary32(number: f32) -> f64 {
    let bits = number.to_bits();
    let payload = (bits & 0x7fff_ffff).saturating_sub(0x7f80_0000);
    f64::from_bits(f64::from(f32::from_bits(bits - payload)).to_bits() | u64::from(payload) << 29)
}

pub unsafe extern "C" fn map<N: Map<T>, T>(
    addresses: *mut *mut c_char,
    count: *mut npy_intp,
    steps: *mut npy_intp,
    _: *mut c_void,
) {
    // SAFETY: the loop has one operand and an output, each of `count` numbers.
    unsafe {
        let ([x, out], count) = (arrays(addresses, steps), *count as usize);
        let run = |x: Bytes, out: Bytes| {
            for index in 0..count {
                let number = x.at(index).cast::<N>().read_unaligned();
                out.at(index).cast::<T>().write_unaligned(number.map());
            }
        };
        // The compiler makes SIMD of the call whose stride it knows.
        let strides = [size_of::<N>() as isize, size_of::<T>() as isize];
        if [x.stride, out.stride] == strides {
            run(Bytes { stride: strides[0], ..x }, Bytes { stride: strides[1], ..out });
        } else {
            run(x, out);
        }
    }
}

/// Raises the flags that its one operand names, a `long long`. Its output is left as it is.
pub unsafe extern "C" fn raise(
    addresses: *mut *mut c_char,
    _: *mut npy_intp,
    _: *mut npy_intp,
    _: *mut c_void,
) {
    // SAFETY: the operand has an element.
    flags::raise(unsafe { *(*addresses).cast::<i64>() } as u8);
}
