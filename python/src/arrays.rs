//! NumPy's arrays as the other modules take them.

use hypot::raw::Summand;
use numpy::npyffi::{NPY_ARRAY_WRITEABLE, NPY_TYPES, NPY_TYPES::*};
use numpy::{PyArrayDescrMethods, PyUntypedArray, PyUntypedArrayMethods};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

pub type Array<'py> = Bound<'py, PyUntypedArray>;

pub trait Float: Summand + Default + Send {}

impl<F: Summand + Default + Send> Float for F {}

pub fn data(array: &Array<'_>) -> *mut u8 {
    // SAFETY: the pointer is to a live array.
    unsafe { (*array.as_array_ptr()).fields.data.cast() }
}

pub fn is_writable(array: &Array<'_>) -> bool {
    // SAFETY: the pointer is to a live array.
    unsafe { (*array.as_array_ptr()).fields.flags & NPY_ARRAY_WRITEABLE != 0 }
}

/// Each has NumPy's number for its type.
#[derive(Clone, Copy, PartialEq)]
pub enum Format {
    Binary16 = NPY_HALF as _,
    Bfloat16 = NPY_VOID as _,
    Binary32 = NPY_FLOAT as _,
    Binary64 = NPY_DOUBLE as _,
}

/// Evaluates the body with `$F` as the type of a [`Format`].
macro_rules! with_format {
    ($format:expr, |$F:ident| $body:expr) => {
        with_format!($format, |$F| $body,
            Binary16 raw::Binary16, Bfloat16 raw::Bfloat16, Binary32 f32, Binary64 f64)
    };
    ($format:expr, |$F:ident| $body:expr, $($name:ident $type:ty),*) => {
        match $format {
            $(Format::$name => {
                type $F = $type;
                $body
            })*
        }
    };
}

impl Format {
    /// The format of native floats, and how many make an element. Only once Python has checked the
    /// dtype is a foreign one known to be bfloat16.
    pub fn of(array: &Array<'_>, is_checked: bool) -> Option<(Self, usize)> {
        let dtype = array.dtype();
        let is = |code: NPY_TYPES| dtype.num() == code as i32;
        Some(match () {
            _ if dtype.is_native_byteorder() == Some(false) => return None,
            _ if is(NPY_DOUBLE) => (Self::Binary64, 1),
            _ if is(NPY_FLOAT) => (Self::Binary32, 1),
            _ if is(NPY_HALF) => (Self::Binary16, 1),
            _ if is(NPY_CDOUBLE) => (Self::Binary64, 2),
            _ if is(NPY_CFLOAT) => (Self::Binary32, 2),
            _ if is_checked && dtype.kind() == b'V' && dtype.itemsize() == 2 => (Self::Bfloat16, 1),
            _ => return None,
        })
    }

    pub fn size(self) -> isize {
        match self {
            Self::Binary64 => 8,
            Self::Binary32 => 4,
            _ => 2,
        }
    }
}

/// The memory of a packed array. The numpy crate's checked borrows would allocate, and abort if
/// they could not.
///
/// # Safety
/// Nothing else may use the array meanwhile, and any bytes must be a value of `T`.
#[allow(clippy::mut_from_ref, reason = "Python shares every object")]
pub unsafe fn elements<'a, T>(array: &'a Array<'_>) -> PyResult<&'a mut [T]> {
    let (first, bytes) = (data(array).cast::<T>(), array.len() * array.dtype().itemsize());
    if !(array.is_c_contiguous() && first.is_aligned() && is_writable(array)) {
        return Err(PyValueError::new_err("the array must be packed and writable"));
    }
    // SAFETY: a packed array has so many bytes.
    Ok(unsafe { std::slice::from_raw_parts_mut(first, bytes / size_of::<T>()) })
}

/// Copies each row of a complex matrix to two rows of `out`, one for each part. NumPy would take
/// two passes, without SIMD.
#[pyfunction]
pub fn split(x: &Array<'_>, out: &Array<'_>) -> PyResult<()> {
    fn rows<T: Copy>(x: &Array<'_>, out: &Array<'_>) -> PyResult<()> {
        // SAFETY: Python has just made `out`.
        let (out, length) = (unsafe { elements::<T>(out) }?, x.shape()[1]);
        for (row, parts) in (0..x.shape()[0] as isize).zip(out.chunks_exact_mut(2 * length)) {
            let first = data(x).wrapping_offset(row * x.strides()[0]).cast::<[T; 2]>();
            let (real, imaginary) = parts.split_at_mut(length);
            for (index, (real, imaginary)) in real.iter_mut().zip(imaginary).enumerate() {
                // SAFETY: the row is contiguous, and has this number.
                [*real, *imaginary] = unsafe { first.add(index).read_unaligned() };
            }
        }
        Ok(())
    }
    match (x.strides(), x.dtype().itemsize()) {
        ([_, 8], 8) => rows::<f32>(x, out),
        ([_, 16], 16) => rows::<f64>(x, out),
        _ => Err(PyValueError::new_err("x must have contiguous rows")),
    }
}
