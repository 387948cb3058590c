//! NumPy's arrays as the other modules take them.

use crate::axes::{Axes, MOST_AXES};
use crate::gather::{self, Number};
use crate::memory::with_room;
use crate::vectors::{Float, Vectors};
use numpy::npyffi::NPY_ARRAY_WRITEABLE;
use numpy::{PyArrayDescrMethods, PyUntypedArray, PyUntypedArrayMethods};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyTuple;

pub type Array<'py> = Bound<'py, PyUntypedArray>;

pub fn data(array: &Array<'_>) -> *mut u8 {
    // SAFETY: the pointer is to a live array.
    unsafe { (*array.as_array_ptr()).fields.data.cast() }
}

pub fn is_writable(array: &Array<'_>) -> bool {
    // SAFETY: the pointer is to a live array.
    unsafe { (*array.as_array_ptr()).fields.flags & NPY_ARRAY_WRITEABLE != 0 }
}

pub fn is_swapped(array: &Array<'_>) -> bool {
    array.dtype().is_native_byteorder() == Some(false)
}

/// The type of a number, or of each part of a complex one.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Binary16,
    Bfloat16,
    Binary32,
    Binary64,
    /// An integer or a boolean: NumPy's character for its kind, and its size.
    Other(u8, usize),
}

impl Kind {
    /// The package lets no foreign type through but bfloat16.
    pub fn of(array: &Array<'_>) -> Self {
        let dtype = array.dtype();
        match (dtype.kind(), dtype.itemsize()) {
            (b'V', 2) => Self::Bfloat16,
            (b'f', 2) => Self::Binary16,
            (b'f', 4) | (b'c', 8) => Self::Binary32,
            (b'f', 8) | (b'c', 16) => Self::Binary64,
            (kind, size) => Self::Other(kind, size),
        }
    }
}

/// The memory of a packed array, as `count` elements.
fn elements<T>(array: &Array<'_>, count: usize) -> PyResult<*mut [T]> {
    let first = data(array).cast::<T>();
    let has_room = array.len() * array.dtype().itemsize() == count * size_of::<T>();
    if !(has_room && array.is_c_contiguous() && first.is_aligned()) {
        return Err(PyValueError::new_err("the array must be packed, and of the right size"));
    }
    Ok(std::ptr::slice_from_raw_parts_mut(first, count))
}

/// The numpy crate's checked borrows would allocate, and abort if they could not.
///
/// # Safety
/// Nothing may write to the array meanwhile, and any bytes must be a value of `T`.
pub unsafe fn operands<'a, T>(array: &'a Array<'_>, count: usize) -> PyResult<&'a [T]> {
    // SAFETY: `elements` has shown that the memory is that many.
    Ok(unsafe { &*elements(array, count)? })
}

/// # Safety
/// Nothing else may use the array meanwhile, and any bytes must be a value of `T`.
#[allow(clippy::mut_from_ref, reason = "Python shares every object")]
pub unsafe fn results<'a, T>(out: &'a Array<'_>, count: usize) -> PyResult<&'a mut [T]> {
    if !is_writable(out) {
        return Err(PyValueError::new_err("the array is read-only"));
    }
    // SAFETY: `elements` has shown that the memory is that many.
    Ok(unsafe { &mut *elements(out, count)? })
}

/// An array that is not empty, and the axes along which its vectors run.
pub struct Along<'a, 'py> {
    pub array: &'a Array<'py>,
    reduced: [bool; MOST_AXES],
}

impl<'a, 'py> Along<'a, 'py> {
    /// Gives `None` for an empty array, which needs no work.
    pub fn new(array: &'a Array<'py>, axes: &Bound<'_, PyTuple>) -> PyResult<Option<Self>> {
        let mut reduced = [false; MOST_AXES];
        for axis in axes {
            reduced[axis.extract::<usize>()?] = true;
        }
        Ok((!array.is_empty()).then_some(Self { array, reduced }))
    }

    /// The count of vectors.
    pub fn count(&self) -> usize {
        let lengths = self.array.shape().iter().zip(self.reduced);
        lengths.filter(|axis| !axis.1).map(|axis| axis.0).product()
    }

    /// # Safety
    /// The numbers, or their parts, must have the type `N`. The array must outlive the result.
    pub unsafe fn vectors<N: Number<F>, F: Float>(&self) -> PyResult<Vectors<F>> {
        let (x, rank) = (self.array, self.array.ndim());
        let mut axes = with_room(rank + 1)?;
        axes.extend(x.shape().iter().copied().zip(x.strides().iter().copied()));
        // The two parts of a complex number are one more reduced axis.
        if x.dtype().kind() == b'c' {
            axes.push((2, size_of::<N>() as isize));
        }
        let axes = Axes::new(&axes, |axis| axis == rank || self.reduced[axis], size_of::<N>())?;
        let has_format =
            size_of::<N>() == size_of::<F>() && !matches!(Kind::of(x), Kind::Other(..));
        let gather = gather::for_type::<N, F>(is_swapped(x));
        // SAFETY: the axes are the array's, and the gather reads its type.
        Ok(unsafe { Vectors::new(data(x), axes, has_format && !is_swapped(x), gather) })
    }
}
