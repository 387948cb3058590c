//! The functions on arrays and tables that Python calls. None of them allocates, since Rust would
//! abort where Python raises `MemoryError`.

use crate::arrays::{Array, Format, data, elements, is_writable};
use crate::flags::{detached, run};
use crate::table::{self, Tables, WORDS};
use crate::vectors::Vectors;
use hypot::raw;
use numpy::npyffi::PY_ARRAY_API;
use numpy::{PyArrayDescrMethods, PyUntypedArray, PyUntypedArrayMethods};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::ffi::PyObject_CallMethod;
use pyo3::prelude::*;
use pyo3::types::{PyInt, PyTuple};
use std::ffi::c_int;
use std::ptr::null_mut;

type Tuple<'py> = Bound<'py, PyTuple>;
type Object<'py> = Bound<'py, PyAny>;
/// The flags that were raised, or `None` if the library cannot read the array as it lies.
type Outcome = PyResult<Option<c_int>>;

/// From this length on, a wider norm is the root of an exact sum. That costs more for each vector,
/// but converts no number.
const WORTH_A_SUM: usize = 2048;

fn along(x: &Array<'_>, axes: &Tuple<'_>, work: impl FnOnce(&Vectors<'_>) -> Outcome) -> Outcome {
    let mut reduced = 0;
    for axis in axes {
        reduced |= 1 << axis.extract::<u32>()?;
    }
    Vectors::with(x, reduced, true, |x| work(x).transpose()).transpose()
}

pub fn format(out: &Array<'_>) -> PyResult<Format> {
    Ok(Format::of(out, true).ok_or_else(|| PyTypeError::new_err("out must have floats"))?.0)
}

/// On a short vector, reading the arguments in Python would cost ten times as much as the norm.
#[pyfunction(pass_module)]
pub fn plain_norm<'py>(
    module: &Bound<'py, PyModule>,
    x: &Object<'py>,
    axis: Option<&Object<'py>>,
) -> PyResult<Option<Object<'py>>> {
    let Ok(x) = x.cast_exact::<PyUntypedArray>() else {
        return Ok(None);
    };
    let (py, rank) = (x.py(), x.ndim() as isize);
    let (reduced, kept) = match axis.map(|axis| axis.cast_exact::<PyInt>().ok()?.extract().ok()) {
        None => (!0, &[][..]),
        Some(Some(0)) if rank > 0 => (1, &x.shape()[1..]),
        Some(Some(axis)) if rank > 0 && [-1, rank - 1].contains(&axis) => {
            (1 << (rank - 1), &x.shape()[..rank as usize - 1])
        }
        _ => return Ok(None),
    };
    // SAFETY: NumPy's own types always have a descriptor, which `PyArray_Scalar` borrows and
    // `PyArray_Empty` takes. Each call gives null, or a new object that nothing else has.
    let work = |x: &Vectors<'_>| unsafe {
        let dtype = PY_ARRAY_API.PyArray_DescrFromType(py, x.format as c_int);
        let (flags, out);
        if kept.is_empty() {
            // This has room for a norm of any format.
            let (dtype, mut norm) = (Bound::from_owned_ptr(py, dtype.cast()), 0u64);
            let norm = &raw mut norm;
            flags = with_format!(x.format, |F| {
                let norm = std::slice::from_mut(&mut *norm.cast::<F>());
                run(py, x.length, || x.norms(norm))
            });
            let new =
                PY_ARRAY_API.PyArray_Scalar(py, norm.cast(), dtype.as_ptr().cast(), null_mut());
            out = Bound::from_owned_ptr_or_err(py, new)?;
        } else {
            let new = PY_ARRAY_API.PyArray_Empty(py, kept.len() as _, kept.as_ptr() as _, dtype, 0);
            out = Bound::from_owned_ptr_or_err(py, new)?;
            flags = write_norms(x, out.cast_unchecked(), x.format)?;
        }
        if flags != 0 {
            // PyO3's own call would panic if it could not allocate the arguments.
            let name = c"report_norm".as_ptr();
            let new = PyObject_CallMethod(module.as_ptr(), name, c"i".as_ptr(), flags);
            Bound::from_owned_ptr_or_err(py, new)?;
        }
        Ok(out)
    };
    Vectors::with(x, reduced, false, |x| Some(work(x))).transpose()
}

fn write_norms(x: &Vectors<'_>, out: &Array<'_>, format: Format) -> PyResult<c_int> {
    with_format!(format, |F| {
        // SAFETY: only the caller has `out`.
        let norms = unsafe { elements::<F>(out)? };
        Ok(run(out.py(), x.count * x.length, || match format == x.format {
            true => x.norms(norms),
            false => x.sums(&mut |place, sum| norms[place] = raw::root(sum)),
        }))
    })
}

#[pyfunction]
pub fn norms(x: &Array<'_>, axes: &Tuple<'_>, out: &Array<'_>) -> Outcome {
    let format = format(out)?;
    along(x, axes, |x| {
        let is_suited = format == x.format || x.length >= WORTH_A_SUM && x.are_contiguous();
        is_suited.then(|| write_norms(x, out, format)).transpose()
    })
}

#[pyfunction]
pub fn sums(x: &Array<'_>, axes: &Tuple<'_>, out: &Array<'_>) -> Outcome {
    // SAFETY: only the caller has `out`.
    let (py, out) = (out.py(), unsafe { elements(out)? });
    along(x, axes, |x| {
        detached(py, x.count * (x.length + WORDS), || {
            x.sums(&mut |place, sum| table::write(out, x.count, place, sum))
        });
        Ok(Some(0))
    })
}

type Parts<'py> = (Array<'py>, Array<'py>);

fn tables<'a>((rows, heights): &'a Parts<'_>) -> PyResult<Tables<'a>> {
    // SAFETY: only the caller has these, since it has joined the tables for this call.
    unsafe {
        Ok(Tables {
            rows: elements(rows)?,
            heights: elements(heights)?,
            count: rows.shape()[1] - 1,
        })
    }
}

#[pyfunction]
pub fn merge(parts: Parts<'_>, out: &Array<'_>) -> PyResult<()> {
    // SAFETY: only the caller has `out`.
    let (py, parts, out) = (out.py(), tables(&parts)?, unsafe { elements(out)? });
    detached(py, parts.count * WORDS, || {
        for place in 0..parts.count {
            table::write(out, parts.count, place, &parts.total(place));
        }
    });
    Ok(())
}

#[pyfunction]
pub fn roots(parts: Parts<'_>, out: &Array<'_>) -> PyResult<c_int> {
    let parts = tables(&parts)?;
    with_format!(format(out)?, |F| {
        // SAFETY: only the caller has `out`.
        let roots = unsafe { elements::<F>(out)? };
        Ok(run(out.py(), parts.count * WORDS, || {
            for (place, root) in roots.iter_mut().enumerate() {
                *root = raw::root(&parts.total(place));
            }
        }))
    })
}

#[pyfunction]
pub fn is_alike(x: &Array<'_>, out: &Array<'_>) -> bool {
    let mut axes = x.shape().iter().zip(x.strides()).zip(out.strides());
    x.shape() == out.shape()
        && x.dtype().is_equiv_to(&out.dtype())
        && axes.all(|((&length, own), other)| length <= 1 || own == other)
}

/// The bytes from each number to its result, if both are aligned.
fn shift(x: &Array<'_>, out: &Array<'_>) -> PyResult<Option<isize>> {
    if !(is_alike(x, out) && is_writable(out)) {
        return Err(PyValueError::new_err("out must be writable, and laid out as x is"));
    }
    Ok((x.is_aligned() && out.is_aligned()).then(|| data(out) as isize - data(x) as isize))
}

#[pyfunction]
pub fn normalize(
    x: &Array<'_>,
    axes: &Tuple<'_>,
    out: &Array<'_>,
    norms: Option<&Array<'_>>,
) -> Outcome {
    let shift = shift(x, out)?;
    along(x, axes, |x| match shift {
        // SAFETY: the arrays are alike. The caller has ruled out an overlap, and alone has `norms`.
        Some(shift) if x.suit_normalize() => with_format!(x.format, |F| unsafe {
            let norms = norms.map(|norms| elements::<F>(norms)).transpose()?;
            Ok(Some(run(out.py(), out.len(), || x.normalize(shift, norms))))
        }),
        _ => Ok(None),
    })
}

#[pyfunction]
pub fn divide(x: &Array<'_>, axes: &Tuple<'_>, out: &Array<'_>, parts: Parts<'_>) -> Outcome {
    let (shift, parts) = (shift(x, out)?, tables(&parts)?);
    along(x, axes, |x| {
        Ok(shift.filter(|_| x.are_contiguous()).map(|shift| {
            run(out.py(), out.len(), || {
                with_format!(x.format, |F| x.for_each_vector::<F>(|vector, place| {
                    let (sum, first) = (parts.total(place), vector.numbers().first);
                    // SAFETY: the arrays are alike, and the caller has ruled out an overlap.
                    let row =
                        unsafe { raw::Row::new(first, (first as isize + shift) as _, x.length) };
                    raw::divide_by_root(&sum, row)
                }))
            })
        }))
    })
}
