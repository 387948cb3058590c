//! `libhypot._core`, the compiled part of the Python package. `libhypot/_core.pyi` describes its functions.

// Each module names only those above it in this list.
mod bytes;

mod flags;

mod memory;

mod loops;

mod ufuncs;

mod patch;

mod axes;

mod gather;

mod norms;

use axes::{Axes, MOST_AXES};
use gather::{Bool, Number};
use hypot::HypotSum;
use hypot::raw::{self, Binary16, Summand};
use norms::Reduction;
use numpy::npyffi::NPY_ARRAY_WRITEABLE;
use numpy::{PyArrayDescrMethods, PyUntypedArray, PyUntypedArrayMethods};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyTuple;

type Array<'py> = Bound<'py, PyUntypedArray>;

const WORDS: usize = HypotSum::WORDS;
/// A running sum as an array holds it.
type Sum = [u64; WORDS];

/// The memory of a new array, as `count` results.
///
/// # Safety
/// Nothing else may use the array meanwhile, and any bytes must be a value of `T`.
#[allow(clippy::mut_from_ref, reason = "Python shares every object")]
unsafe fn results<'a, T>(out: &'a Array<'_>, count: usize) -> PyResult<&'a mut [T]> {
    // SAFETY: the pointer is to a live array.
    let (data, flags) = unsafe {
        (
            (*out.as_array_ptr()).fields.data.cast::<T>(),
            (*out.as_array_ptr()).fields.flags,
        )
    };
    let has_room = out.len() * out.dtype().itemsize() == count * size_of::<T>();
    if !(has_room && out.is_c_contiguous() && data.is_aligned() && flags & NPY_ARRAY_WRITEABLE != 0)
    {
        return Err(PyValueError::new_err(
            "out must be a new array with room for each result",
        ));
    }
    // SAFETY: the test has shown that the memory is that many results.
    Ok(unsafe { std::slice::from_raw_parts_mut(data, count) })
}

/// What [`reduce`] writes for each vector.
#[derive(Clone, Copy)]
enum Goal {
    Norm,
    Sum,
}

/// Does the work of [`reduce`] for an array whose numbers, or their parts, have the type `N`.
fn reduce_as<N: Number<F>, F: Summand + Default + Send>(
    x: &Array<'_>,
    reduced: &[bool; MOST_AXES],
    goal: Goal,
    out: &Array<'_>,
) -> PyResult<()> {
    let (dtype, rank) = (x.dtype(), x.ndim());
    let mut axes = memory::with_room(rank + 1)?;
    axes.extend(x.shape().iter().copied().zip(x.strides().iter().copied()));
    // The two parts of a complex number are one more reduced axis.
    if dtype.kind() == b'c' {
        axes.push((2, size_of::<N>() as isize));
    }
    let is_reduced = |axis: usize| axis == rank || reduced[axis];
    let count = (0..rank)
        .filter(|&axis| !is_reduced(axis))
        .map(|axis| axes[axis].0)
        .product();
    let is_swapped = dtype.is_native_byteorder() == Some(false);
    let needs_no_conversion = !is_swapped && b"fc".contains(&dtype.kind());
    // SAFETY: the axes are the array's, which the caller keeps alive. Only the caller has `out`.
    unsafe {
        let data = (*x.as_array_ptr()).fields.data.cast();
        let vectors = Reduction::new(
            data,
            Axes::new(&axes, is_reduced, size_of::<N>())?,
            needs_no_conversion,
            gather::for_type::<N, F>(is_swapped),
        );
        match goal {
            Goal::Sum => {
                let sums = results::<Sum>(out, count)?;
                ufuncs::run_as_norm(x.py(), || {
                    vectors.sums(|place, sum| sums[place] = sum.to_words())
                })??
            }
            Goal::Norm => {
                let norms = results::<F>(out, count)?;
                ufuncs::run_as_norm(x.py(), || vectors.norms(norms))??
            }
        }
    }
    Ok(())
}

#[pyfunction(name = "norms")]
fn write_norms(x: &Array<'_>, axes: &Bound<'_, PyTuple>, out: &Array<'_>) -> PyResult<()> {
    reduce(x, axes, Goal::Norm, out)
}

#[pyfunction(name = "sums")]
fn write_sums(x: &Array<'_>, axes: &Bound<'_, PyTuple>, out: &Array<'_>) -> PyResult<()> {
    reduce(x, axes, Goal::Sum, out)
}

fn reduce(x: &Array<'_>, axes: &Bound<'_, PyTuple>, goal: Goal, out: &Array<'_>) -> PyResult<()> {
    let mut reduced = [false; MOST_AXES];
    for axis in axes {
        reduced[axis.extract::<usize>()?] = true;
    }
    let dtype = x.dtype();
    let reduce = match (dtype.kind(), dtype.itemsize()) {
        // The caller has then filled `out` with zeros.
        _ if x.is_empty() => return Ok(()),
        (b'f', 2) => reduce_as::<Binary16, Binary16>,
        (b'f', 4) | (b'c', 8) => reduce_as::<f32, f32>,
        (b'f', 8) | (b'c', 16) => reduce_as::<f64, f64>,
        (b'b', 1) => reduce_as::<Bool, f64>,
        (b'i', 1) => reduce_as::<i8, f64>,
        (b'u', 1) => reduce_as::<u8, f64>,
        (b'i', 2) => reduce_as::<i16, f64>,
        (b'u', 2) => reduce_as::<u16, f64>,
        (b'i', 4) => reduce_as::<i32, f64>,
        (b'u', 4) => reduce_as::<u32, f64>,
        (b'i', 8) => reduce_as::<i64, f64>,
        (b'u', 8) => reduce_as::<u64, f64>,
        _ => {
            return Err(PyTypeError::new_err(format!(
                "there is no norm of dtype {dtype}"
            )));
        }
    };
    reduce(x, &reduced, goal, out)
}

/// The running sums in a new array of their words. The numpy crate's checked borrows would
/// allocate, and abort if they could not.
///
/// # Safety
/// Nothing else may use the array meanwhile.
#[allow(clippy::mut_from_ref, reason = "Python shares every object")]
unsafe fn as_sums<'a>(words: &'a Array<'_>) -> PyResult<&'a mut [Sum]> {
    // SAFETY: the caller has the array alone, and any bytes are words.
    unsafe { results(words, words.len() / WORDS) }
}

#[pyfunction]
fn merge(words: &Array<'_>, others: &Array<'_>) -> PyResult<()> {
    // SAFETY: the caller has just made these two arrays, and has not shared them.
    let (sums, others) = unsafe { (as_sums(words)?, &*as_sums(others)?) };
    words.py().detach(|| {
        for (sum, other) in sums.iter_mut().zip(others) {
            *sum = (HypotSum::from_words(sum) + HypotSum::from_words(other)).to_words();
        }
    });
    Ok(())
}

fn roots_as<F: Summand + Default + Send>(sums: &[Sum], out: &Array<'_>) -> PyResult<()> {
    // SAFETY: only the caller has `out`.
    let roots = unsafe { results::<F>(out, sums.len()) }?;
    ufuncs::run_as_norm(out.py(), || {
        for (root, sum) in roots.iter_mut().zip(sums) {
            *root = raw::root(&HypotSum::from_words(sum));
        }
    })
}

#[pyfunction]
fn roots(words: &Array<'_>, out: &Array<'_>) -> PyResult<()> {
    // SAFETY: the caller has just made the array, and has not shared it.
    let sums = unsafe { as_sums(words) }?;
    match out.dtype().itemsize() {
        2 => roots_as::<Binary16>(sums, out),
        4 => roots_as::<f32>(sums, out),
        _ => roots_as::<f64>(sums, out),
    }
}

#[pymodule]
fn _core(module: &Bound<'_, PyModule>) -> PyResult<()> {
    let py = module.py();
    // Without NumPy this gives an `ImportError`, where its C API would panic.
    py.import("numpy")?;
    ufuncs::prepare(py)?;
    patch::prepare(py)?;
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add("WORDS", WORDS)?;
    module.add("hypot", ufuncs::new_hypot(py)?)?;
    module.add("absolute_value", ufuncs::new_absolute(py)?)?;
    module.add_function(wrap_pyfunction!(write_norms, module)?)?;
    module.add_function(wrap_pyfunction!(write_sums, module)?)?;
    module.add_function(wrap_pyfunction!(merge, module)?)?;
    module.add_function(wrap_pyfunction!(roots, module)?)?;
    module.add_function(wrap_pyfunction!(patch::begin_patch, module)?)?;
    module.add_function(wrap_pyfunction!(patch::end_patch, module)?)
}
