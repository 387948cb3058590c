//! The three formats of results, behind one trait.

use crate::c_api::{Sum, binary32, binary64};

/// The elements `first[i * stride]`, to read or to write. With `u8` for `F` the stride counts bytes, as NumPy's do.
#[derive(Clone, Copy)]
pub struct Strided<F> {
    pub first: *mut F,
    pub stride: isize,
}

impl<F> Strided<F> {
    pub fn at(self, index: usize) -> *mut F {
        self.first.wrapping_offset(index as isize * self.stride)
    }
}

/// # Safety
/// Each unsafe method needs the numbers that it reads to exist. They need not be aligned.
pub trait Format: Copy + Default {
    /// Whether [`norms`](Self::norms) takes any strides. Otherwise the vectors must be packed.
    const HAS_STRIDED_NORMS: bool;

    fn hypot(x: Self, y: Self) -> Self;

    /// As C's `hypot_strided`, with its rule that `out` overlaps an operand only by being it.
    unsafe fn pairs(x: Strided<Self>, y: Strided<Self>, out: Strided<Self>, count: usize);

    /// As C's `hypot_nd_array_strided`. `vector` is the first of them.
    unsafe fn norms(vector: Strided<Self>, length: usize, vector_stride: isize, out: &mut [Self]);

    /// Adds the squares of `count` contiguous numbers.
    unsafe fn add_squares(sum: &mut Sum, numbers: *const Self, count: usize);

    fn root(sum: &Sum) -> Self;
}

macro_rules! impl_format {
    ($float:ty, $functions:ident) => {
        impl Format for $float {
            const HAS_STRIDED_NORMS: bool = true;

            fn hypot(x: Self, y: Self) -> Self {
                $functions::hypot(x, y)
            }

            unsafe fn pairs(x: Strided<Self>, y: Strided<Self>, out: Strided<Self>, count: usize) {
                // SAFETY: the method has the function's contract.
                unsafe {
                    $functions::strided(
                        x.first, x.stride, y.first, y.stride, out.first, out.stride, count,
                    )
                }
            }

            unsafe fn norms(
                vector: Strided<Self>,
                length: usize,
                vector_stride: isize,
                out: &mut [Self],
            ) {
                // SAFETY: the numbers exist, and `out` is exclusive.
                unsafe {
                    $functions::norms(
                        vector.first,
                        length,
                        vector.stride,
                        vector_stride,
                        out.as_mut_ptr(),
                        out.len(),
                    )
                }
            }

            unsafe fn add_squares(sum: &mut Sum, numbers: *const Self, count: usize) {
                // SAFETY: there are `count` numbers.
                unsafe { $functions::sum_add(sum, numbers, count, 1) }
            }

            fn root(sum: &Sum) -> Self {
                $functions::sum_root(sum)
            }
        }
    };
}

impl_format!(f32, binary32);
impl_format!(f64, binary64);
