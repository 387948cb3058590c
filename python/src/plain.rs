//! The commonest norms, taken at once. On a short vector, reading the arguments in Python would
//! cost ten times as much as the norm.

use crate::arrays::{Array, data, is_swapped, results};
use crate::ufuncs::{self, Caller};
use crate::vectors::Float;
use hypot::raw::{self, Binary16, Matrix};
use numpy::npyffi::NPY_TYPES::{self, *};
use numpy::npyffi::{PY_ARRAY_API, npy_intp};
use numpy::{PyArrayDescrMethods, PyUntypedArray, PyUntypedArrayMethods};
use pyo3::prelude::*;
use pyo3::types::PyInt;
use std::ffi::c_int;
use std::ptr::null_mut;

type Norms = for<'py> unsafe fn(&Array<'py>, usize, NPY_TYPES) -> PyResult<Bound<'py, PyAny>>;

/// Each of NumPy's own floating types, the type of its norm, and the function for it.
const TYPES: [(NPY_TYPES, NPY_TYPES, Norms); 5] = [
    (NPY_DOUBLE, NPY_DOUBLE, norms::<f64>),
    (NPY_FLOAT, NPY_FLOAT, norms::<f32>),
    (NPY_HALF, NPY_HALF, norms::<Binary16>),
    (NPY_CDOUBLE, NPY_DOUBLE, norms::<f64>),
    (NPY_CFLOAT, NPY_FLOAT, norms::<f32>),
];

#[pyfunction]
pub fn plain_norm<'py>(
    x: &Bound<'py, PyAny>,
    axis: Option<&Bound<'py, PyAny>>,
) -> PyResult<Option<Bound<'py, PyAny>>> {
    let Ok(x) = x.cast_exact::<PyUntypedArray>() else {
        return Ok(None);
    };
    let last = x.ndim() as isize - 1;
    let is_last = |axis: &Bound<'_, PyAny>| {
        axis.is_exact_instance_of::<PyInt>()
            && axis.extract().is_ok_and(|axis: isize| axis == -1 || axis == last)
    };
    let kept = match axis {
        _ if x.is_empty() || is_swapped(x) => return Ok(None),
        None if x.is_contiguous() => 0,
        Some(axis) if last >= 0 && x.is_c_contiguous() && is_last(axis) => last as usize,
        _ => return Ok(None),
    };
    let number = x.dtype().num();
    let row = TYPES.iter().find(|row| row.0 as c_int == number);
    // SAFETY: the tests above have shown the layout, and the row is that of the array's type.
    row.map(|&(_, result, norms)| unsafe { norms(x, kept, result) }).transpose()
}

/// The norms along all axes but the first `kept`, as NumPy's type `result`.
///
/// # Safety
/// The array must be packed vectors of `F`, at least one, and `result` must name `F`.
unsafe fn norms<'py, F: Float>(
    x: &Array<'py>,
    kept: usize,
    result: NPY_TYPES,
) -> PyResult<Bound<'py, PyAny>> {
    let (py, shape) = (x.py(), &x.shape()[..kept]);
    let count = shape.iter().product();
    let numbers = x.len() * x.dtype().itemsize() / size_of::<F>();
    let first = data(x).expose_provenance();
    // SAFETY: the matrix is the array, which the caller keeps alive, and each vector has a result.
    let compute = |out: &mut [F]| unsafe {
        let first = std::ptr::with_exposed_provenance(first);
        raw::norms(Matrix::packed(first, numbers / count, count), out.as_mut_ptr());
    };
    // SAFETY: NumPy's own types always have a descriptor, which `PyArray_Scalar` borrows and
    // `PyArray_Empty` takes. Each gives a new object or null, which nothing else has.
    unsafe {
        let dtype = PY_ARRAY_API.PyArray_DescrFromType(py, result as c_int);
        if kept == 0 {
            let (dtype, mut norm) = (Bound::from_owned_ptr(py, dtype.cast()), [F::default()]);
            ufuncs::run(py, Caller::Norm, numbers, || compute(&mut norm))?;
            let scalar = PY_ARRAY_API.PyArray_Scalar(
                py,
                norm.as_mut_ptr().cast(),
                dtype.as_ptr().cast(),
                null_mut(),
            );
            return Bound::from_owned_ptr_or_err(py, scalar);
        }
        let lengths = shape.as_ptr().cast::<npy_intp>().cast_mut();
        let out = PY_ARRAY_API.PyArray_Empty(py, kept as c_int, lengths, dtype, 0);
        let out = Bound::from_owned_ptr_or_err(py, out)?;
        let norms = results(out.cast_unchecked(), count)?;
        ufuncs::run(py, Caller::Norm, numbers, || compute(norms))?;
        Ok(out)
    }
}
