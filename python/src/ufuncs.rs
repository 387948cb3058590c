//! Makes ufuncs of the loops.

use crate::loops::{self, Loop, hypot, map, modulus};
use hypot::raw::{Bfloat16, Binary16};
use numpy::npyffi::NPY_TYPES::{self, *};
use numpy::npyffi::{NPY_CASTING, PY_UFUNC_API, PyArray_Descr, PyArrayObject, PyUFuncObject};
use numpy::{PyArrayDescrMethods, PyUntypedArray, PyUntypedArrayMethods};
use pyo3::ffi::{PyErr_SetString, PyExc_TypeError, PyObject};
use pyo3::prelude::*;
use std::ffi::{CStr, c_char, c_int, c_long, c_ulong};
use std::ptr::null_mut;

/// A loop, with the types of its operands and then of its output. NumPy takes the first to which
/// the operands cast safely.
pub type Entry = (&'static [NPY_TYPES], Loop);

pub const HYPOT: [Entry; 3] = [
    (&[NPY_HALF; 3], hypot::<Binary16>),
    (&[NPY_FLOAT; 3], hypot::<f32>),
    (&[NPY_DOUBLE; 3], hypot::<f64>),
];

const MAGNITUDE: [Entry; 14] = [
    (&[NPY_BOOL; 2], map::<u8, u8>),
    (&[NPY_BYTE; 2], map::<i8, i8>),
    (&[NPY_UBYTE; 2], map::<u8, u8>),
    (&[NPY_SHORT; 2], map::<i16, i16>),
    (&[NPY_USHORT; 2], map::<u16, u16>),
    (&[NPY_INT; 2], map::<i32, i32>),
    (&[NPY_UINT; 2], map::<u32, u32>),
    (&[NPY_LONG; 2], map::<c_long, c_long>),
    (&[NPY_ULONG; 2], map::<c_ulong, c_ulong>),
    (&[NPY_LONGLONG; 2], map::<i64, i64>),
    (&[NPY_ULONGLONG; 2], map::<u64, u64>),
    (&[NPY_HALF; 2], map::<Binary16, Binary16>),
    (&[NPY_FLOAT; 2], map::<f32, f32>),
    (&[NPY_DOUBLE; 2], map::<f64, f64>),
];

pub const MODULUS: [Entry; 2] =
    [(&[NPY_CFLOAT, NPY_FLOAT], modulus::<f32>), (&[NPY_CDOUBLE, NPY_DOUBLE], modulus::<f64>)];

/// NumPy's codes for a reduction that starts from zero, and for one that has no identity.
const IDENTITY_ZERO: c_int = 0;
const NO_IDENTITY: c_int = -1;

/// Pint, and Dask's `outer`, take any ufunc that is named "hypot" for NumPy's, and call that one.
/// So this has another name, which they refuse.
pub fn new_hypot(py: Python<'_>) -> PyResult<Bound<'_, PyAny>> {
    let doc = c"sqrt(x1**2 + x2**2), rounded once: a faster, correctly rounded numpy.hypot.

It computes in float16, float32 or float64, chosen as NumPy chooses. reduce
rounds at each step; libhypot.norm rounds once.

>>> float(libhypot.hypot(27, 17))
31.906112267087632
>>> libhypot.hypot([3e300, 5], [4e300, 12]).tolist()
[5e+300, 13.0]
";
    new_ufunc(py, c"hypotenuse", doc, &HYPOT, IDENTITY_ZERO)
}

/// pandas takes any ufunc that is named "absolute" for NumPy's, and calls that one. So this has
/// another name.
pub fn new_absolute(py: Python<'_>) -> PyResult<Bound<'_, PyAny>> {
    let doc = c"The modulus of complex numbers, rounded once, and the magnitude of real ones.

The result has the type that numpy.absolute gives.

>>> libhypot.absolute([27 + 17j, -2]).tolist()
[31.906112267087632, 2.0]
";
    new_ufunc(py, c"absolute_value", doc, &[&MAGNITUDE[..], &MODULUS].concat(), NO_IDENTITY)
}

fn new_ufunc<'py>(
    py: Python<'py>,
    name: &'static CStr,
    doc: &'static CStr,
    entries: &[Entry],
    identity: c_int,
) -> PyResult<Bound<'py, PyAny>> {
    let functions: Vec<_> = entries.iter().map(|entry| Some(entry.1)).collect();
    let types: Vec<_> =
        entries.iter().flat_map(|entry| entry.0).map(|&code| code as c_char).collect();
    let data = vec![null_mut(); entries.len()];
    // SAFETY: the tables have a row for each loop, and are leaked since NumPy keeps them. The
    // result is a new ufunc or null.
    unsafe {
        let ufunc = PY_UFUNC_API.PyUFunc_FromFuncAndData(
            py,
            functions.leak().as_mut_ptr(),
            data.leak().as_mut_ptr(),
            types.leak().as_mut_ptr(),
            entries.len() as c_int,
            entries[0].0.len() as c_int - 1,
            1,
            identity,
            name.as_ptr(),
            doc.as_ptr(),
            0,
        );
        let ufunc = Bound::from_owned_ptr_or_err(py, ufunc)?;
        (*ufunc.as_ptr().cast::<PyUFuncObject>()).fields.type_resolver = Some(resolve_types);
        Ok(ufunc)
    }
}

/// NumPy's own choice of a loop. If there is none because an operand would lose something, the
/// error says what.
unsafe extern "C" fn resolve_types(
    ufunc: *mut PyUFuncObject,
    casting: NPY_CASTING,
    operands: *mut *mut PyArrayObject,
    signature: *mut PyObject,
    chosen: *mut *mut PyArray_Descr,
) -> c_int {
    // SAFETY: NumPy calls this with the GIL, and with an array or null for each of the ufunc's
    // operands.
    unsafe {
        let py = Python::assume_attached();
        if PY_UFUNC_API.PyUFunc_DefaultTypeResolver(py, ufunc, casting, operands, signature, chosen)
            == 0
        {
            return 0;
        }
        let count = (*ufunc).fields.nin as usize;
        let is_hypot = count == 2;
        for index in 0..count {
            let Some(operand) = Bound::from_borrowed_ptr_or_opt(py, (*operands.add(index)).cast())
            else {
                continue;
            };
            let dtype = operand.cast_unchecked::<PyUntypedArray>().dtype();
            // The types of other packages reuse NumPy's characters, but not its numbers.
            let is_among = |types: &[NPY_TYPES]| types.iter().any(|&t| t as c_int == dtype.num());
            let cause = if is_hypot && is_among(&[NPY_CFLOAT, NPY_CDOUBLE, NPY_CLONGDOUBLE]) {
                c"hypot would drop the imaginary part of a complex operand: use absolute or norm"
            } else if is_among(&[NPY_LONGDOUBLE, NPY_CLONGDOUBLE]) {
                c"libhypot would lose the precision of longdouble or clongdouble: cast to float64 or complex128 first"
            } else {
                continue;
            };
            PyErr_SetString(PyExc_TypeError, cause.as_ptr());
        }
        -1
    }
}

/// It raises the flags that its operand names, so NumPy reports them under this name.
pub fn new_reporter<'py>(py: Python<'py>, name: &'static CStr) -> PyResult<Bound<'py, PyAny>> {
    new_ufunc(py, name, c"", &[(&[NPY_LONGLONG; 2], loops::raise)], NO_IDENTITY)
}

pub fn new_widen(py: Python<'_>) -> PyResult<Bound<'_, PyAny>> {
    let entries: [Entry; 5] = [
        (&[NPY_HALF, NPY_FLOAT], map::<Binary16, f32>),
        (&[NPY_HALF, NPY_DOUBLE], map::<Binary16, f64>),
        (&[NPY_USHORT, NPY_FLOAT], map::<Bfloat16, f32>),
        (&[NPY_USHORT, NPY_DOUBLE], map::<Bfloat16, f64>),
        (&[NPY_FLOAT, NPY_DOUBLE], map::<f32, f64>),
    ];
    new_ufunc(py, c"widen", c"", &entries, NO_IDENTITY)
}
