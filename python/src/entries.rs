//! The functions on arrays and tables that Python calls. Each picks the code for its types.

use crate::arrays::{Along, Array, Kind, data, is_swapped, is_writable, operands, results};
use crate::gather::{Bool, Number};
use crate::memory::with_room;
use crate::table::{self, WORDS};
use crate::ufuncs::{self, Caller};
use crate::units::Units;
use crate::vectors::Float;
use hypot::HypotSum;
use hypot::raw::{self, Bfloat16, Binary16};
use numpy::{PyArrayDescrMethods, PyUntypedArray, PyUntypedArrayMethods};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyTuple;
use std::sync::Mutex;

type Tuple<'py> = Bound<'py, PyTuple>;

/// From this length on, a wider norm is the root of an exact sum. That costs more for each vector,
/// but converts no number.
const WORTH_A_SUM: usize = 2048;

fn unsupported(array: &Array<'_>) -> PyErr {
    PyTypeError::new_err(format!("there is no code for dtype {}", array.dtype()))
}

/// Evaluates the body with `$F` as the format of an array of floats.
macro_rules! with_format {
    ($array:expr, |$F:ident| $body:expr) => {
        with_format!($array, |$F| $body, Binary16 Binary16, Bfloat16 Bfloat16, Binary32 f32, Binary64 f64)
    };
    ($array:expr, |$F:ident| $body:expr, $($kind:ident $format:ty),*) => {
        match Kind::of($array) {
            $(Kind::$kind => {
                type $F = $format;
                $body
            })*
            Kind::Other(..) => Err(unsupported($array)),
        }
    };
}

/// Calls `$function::<N, F>`, where `N` is the type of the numbers and `F` that of their own norm.
macro_rules! with_types {
    ($array:expr, $function:ident $arguments:tt) => {
        match Kind::of($array) {
            Kind::Other(b'b', 1) => $function::<Bool, f64> $arguments,
            Kind::Other(b'i', 1) => $function::<i8, f64> $arguments,
            Kind::Other(b'u', 1) => $function::<u8, f64> $arguments,
            Kind::Other(b'i', 2) => $function::<i16, f64> $arguments,
            Kind::Other(b'u', 2) => $function::<u16, f64> $arguments,
            Kind::Other(b'i', 4) => $function::<i32, f64> $arguments,
            Kind::Other(b'u', 4) => $function::<u32, f64> $arguments,
            Kind::Other(b'i', 8) => $function::<i64, f64> $arguments,
            Kind::Other(b'u', 8) => $function::<u64, f64> $arguments,
            _ => with_format!($array, |F| $function::<F, F> $arguments),
        }
    };
}

#[pyfunction]
pub fn norms(x: &Array<'_>, axes: &Tuple<'_>, out: &Array<'_>) -> PyResult<()> {
    let Some(along) = &Along::new(x, axes)? else {
        return Ok(());
    };
    // SAFETY: each arm names the kinds that it has matched. Only the caller has `out`.
    unsafe {
        match (Kind::of(x), Kind::of(out)) {
            (Kind::Other(..), Kind::Binary64) => with_types!(x, norms_as(along, out)),
            (own, wanted) if own == wanted => with_format!(x, |F| norms_as::<F, F>(along, out)),
            _ if x.len() / along.count() >= WORTH_A_SUM => with_format!(out, |F| {
                let roots = results::<F>(out, along.count())?;
                deliver_sums(along, &mut |place, sum| roots[place] = raw::root(sum))
            }),
            (Kind::Binary16, Kind::Binary32) => norms_as::<Binary16, f32>(along, out),
            (Kind::Binary16, Kind::Binary64) => norms_as::<Binary16, f64>(along, out),
            (Kind::Bfloat16, Kind::Binary32) => norms_as::<Bfloat16, f32>(along, out),
            (Kind::Bfloat16, Kind::Binary64) => norms_as::<Bfloat16, f64>(along, out),
            (Kind::Binary32, Kind::Binary64) => norms_as::<f32, f64>(along, out),
            _ => Err(unsupported(out)),
        }
    }
}

/// # Safety
/// `N` must be the type of `x`, and nothing else may use `out`.
unsafe fn norms_as<N: Number<F>, F: Float>(x: &Along<'_, '_>, out: &Array<'_>) -> PyResult<()> {
    // SAFETY: those are these functions' conditions.
    let (vectors, norms) = unsafe { (x.vectors::<N, F>()?, results(out, x.count())?) };
    Ok(ufuncs::run(out.py(), Caller::Norm, x.array.len(), || {
        crate::norms::norms(&vectors, norms)
    })??)
}

type Deliver<'a> = &'a mut (dyn FnMut(usize, &HypotSum) + Send);

fn deliver_sums(x: &Along<'_, '_>, deliver: Deliver<'_>) -> PyResult<()> {
    unsafe fn sums_as<N: Number<F>, F: Float>(
        x: &Along<'_, '_>,
        deliver: Deliver<'_>,
    ) -> PyResult<()> {
        // SAFETY: `with_types` has picked the array's type.
        let vectors = unsafe { x.vectors::<N, F>()? };
        let numbers = x.array.len().saturating_add(x.count().saturating_mul(WORDS));
        Ok(ufuncs::run(x.array.py(), Caller::Norm, numbers, || {
            crate::norms::sums(&vectors, deliver)
        })??)
    }
    // SAFETY: the macro names the array's type.
    unsafe { with_types!(x.array, sums_as(x, deliver)) }
}

#[pyfunction]
pub fn sums(x: &Array<'_>, axes: &Tuple<'_>, out: &Array<'_>) -> PyResult<()> {
    let Some(x) = &Along::new(x, axes)? else {
        return Ok(());
    };
    let count = x.count();
    // SAFETY: only the caller has `out`.
    let out = unsafe { results(out, WORDS * (count + 1))? };
    deliver_sums(x, &mut |place, sum| table::write(out, count, place, sum))
}

/// The memory of each table in a tuple.
fn tables<'a>(tuple: &'a Tuple<'_>) -> PyResult<Vec<&'a [u32]>> {
    let mut tables = with_room(tuple.len())?;
    for table in tuple {
        let table = table.cast::<PyUntypedArray>()?;
        // SAFETY: no one writes to a finished table, and the tuple keeps it alive.
        tables.push(unsafe { &*std::ptr::from_ref(operands(table, table.len())?) });
    }
    Ok(tables)
}

#[pyfunction]
pub fn merge(parts: &Tuple<'_>, out: &Array<'_>) -> PyResult<()> {
    let (py, parts, count) = (out.py(), tables(parts)?, out.len() / WORDS - 1);
    // SAFETY: only the caller has `out`.
    let out = unsafe { results(out, out.len())? };
    ufuncs::run(py, Caller::Norm, count * WORDS, || {
        for place in 0..count {
            table::write(out, count, place, &table::total(&parts, count, place));
        }
    })
}

#[pyfunction]
pub fn roots(parts: &Tuple<'_>, out: &Array<'_>) -> PyResult<()> {
    let (parts, count) = (tables(parts)?, out.len());
    with_format!(out, |F| {
        // SAFETY: only the caller has `out`.
        let roots = unsafe { results::<F>(out, count)? };
        ufuncs::run(out.py(), Caller::Norm, count * WORDS, || {
            for (place, root) in roots.iter_mut().enumerate() {
                *root = raw::root(&table::total(&parts, count, place));
            }
        })
    })
}

/// Threads may share either array.
#[pyfunction]
pub fn accumulate(words: &Array<'_>, others: &Array<'_>) -> PyResult<()> {
    // `PYTHON_GIL=0` keeps the GIL off whatever a module asks. No Python code runs under this lock,
    // so neither a signal handler nor a forked child can find it held.
    static LOCK: Mutex<()> = Mutex::new(());
    let _held = LOCK.lock();
    // SAFETY: the package touches shared words only here, and the first borrow has ended before the
    // second begins.
    unsafe {
        let others = HypotSum::from_words(&operands(others, 1)?[0]);
        let words = &mut results::<[u64; WORDS]>(words, 1)?[0];
        *words = (HypotSum::from_words(words) + others).to_words();
    }
    Ok(())
}

#[pyfunction]
pub fn is_alike(x: &Array<'_>, out: &Array<'_>) -> bool {
    let mut axes = x.shape().iter().zip(x.strides()).zip(out.strides());
    x.shape() == out.shape()
        && x.dtype().is_equiv_to(&out.dtype())
        && axes.all(|((&length, own), other)| length <= 1 || own == other)
}

/// Runs `work` on the vectors of `x` and their room in `out`.
///
/// # Safety
/// `F` must be the format of `x`, and `out` must be `x` or lie apart from it.
unsafe fn with_units<F: Float + Number<F>, T: Send>(
    x: &Along<'_, '_>,
    out: &Array<'_>,
    work: impl FnOnce(&Units<'_, F>) -> T + Send,
) -> PyResult<T> {
    if !(is_alike(x.array, out) && is_writable(out)) {
        return Err(PyValueError::new_err("out must be writable, and laid out as x is"));
    }
    let shift = data(out).addr().wrapping_sub(data(x.array).addr()) as isize;
    let is_aligned = x.array.is_aligned() && out.is_aligned();
    // SAFETY: the arrays are alike, so each number's result lies that far from it.
    unsafe {
        let vectors = x.vectors::<F, F>()?;
        let units = Units::new(&vectors, shift, is_swapped(out), is_aligned);
        ufuncs::run(out.py(), Caller::Normalize, out.len(), || work(&units))
    }
}

#[pyfunction]
pub fn normalize(
    x: &Array<'_>,
    axes: &Tuple<'_>,
    out: &Array<'_>,
    norms: Option<&Array<'_>>,
) -> PyResult<()> {
    let Some(along) = &Along::new(x, axes)? else {
        return Ok(());
    };
    // SAFETY: `F` is the format of `x`. The caller has ruled out an overlap, and alone has `norms`.
    with_format!(x, |F| unsafe {
        let norms = norms.map(|norms| results::<F>(norms, along.count())).transpose()?;
        Ok(with_units(along, out, |units| units.normalize(norms))??)
    })
}

#[pyfunction]
pub fn divide(x: &Array<'_>, axes: &Tuple<'_>, out: &Array<'_>, parts: &Tuple<'_>) -> PyResult<()> {
    let Some(along) = &Along::new(x, axes)? else {
        return Ok(());
    };
    let (parts, count) = (tables(parts)?, along.count());
    let sum_at = |place| table::total(&parts, count, place);
    // SAFETY: `F` is the format of `x`. The caller has made `out`, and has summed `x` in a table.
    with_format!(x, |F| unsafe {
        Ok(with_units::<F, _>(along, out, |units| units.divide(sum_at))??)
    })
}
