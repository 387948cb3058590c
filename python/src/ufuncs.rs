//! Makes ufuncs of the loops.

use crate::loops::{self, Loop, hypot, magnitude, modulus};
use hypot::raw::Binary16;
use numpy::npyffi::NPY_TYPES::{self, *};
use numpy::npyffi::{NPY_CASTING, PY_UFUNC_API, PyArray_Descr, PyArrayObject, PyUFuncObject};
use numpy::{PyArrayDescrMethods, PyUntypedArray, PyUntypedArrayMethods};
use pyo3::ffi::{PyErr_SetString, PyExc_TypeError, PyObject, PyObject_CallFunction};
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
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
    (&[NPY_BOOL; 2], magnitude::<u8>),
    (&[NPY_BYTE; 2], magnitude::<i8>),
    (&[NPY_UBYTE; 2], magnitude::<u8>),
    (&[NPY_SHORT; 2], magnitude::<i16>),
    (&[NPY_USHORT; 2], magnitude::<u16>),
    (&[NPY_INT; 2], magnitude::<i32>),
    (&[NPY_UINT; 2], magnitude::<u32>),
    (&[NPY_LONG; 2], magnitude::<c_long>),
    (&[NPY_ULONG; 2], magnitude::<c_ulong>),
    (&[NPY_LONGLONG; 2], magnitude::<i64>),
    (&[NPY_ULONGLONG; 2], magnitude::<u64>),
    (&[NPY_HALF; 2], magnitude::<Binary16>),
    (&[NPY_FLOAT; 2], magnitude::<f32>),
    (&[NPY_DOUBLE; 2], magnitude::<f64>),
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

/// The function that NumPy's warning or error names.
#[derive(Clone, Copy)]
pub enum Caller {
    Norm,
    Normalize,
}

/// A ufunc with the caller's name, which raises the flags that its operand names.
fn raiser(py: Python<'_>, caller: Caller) -> PyResult<&Py<PyAny>> {
    static RAISERS: [PyOnceLock<Py<PyAny>>; 2] = [const { PyOnceLock::new() }; 2];
    RAISERS[caller as usize].get_or_try_init(py, || {
        let entry: Entry = (&[NPY_LONGLONG; 2], loops::raise);
        let name = match caller {
            Caller::Norm => c"norm",
            Caller::Normalize => c"normalize",
        };
        new_ufunc(py, name, c"", &[entry], NO_IDENTITY).map(Bound::unbind)
    })
}

/// Makes on import what [`run`] needs. Later the memory might be lacking, or a fork might leave the
/// child waiting for another thread to finish making it.
pub fn prepare(py: Python<'_>) -> PyResult<()> {
    raiser(py, Caller::Norm)?;
    raiser(py, Caller::Normalize).map(drop)
}

/// Work on fewer numbers than this keeps the GIL. It takes microseconds, and getting the GIL back
/// from a busy thread takes milliseconds.
const LONG_WORK: usize = 4096;

/// Runs `work` on so many numbers, without the GIL if it is long, and reports the flags that it
/// raises as a ufunc's. A generalised ufunc would do both by itself, but NumPy keeps the GIL for
/// one that has few outputs, however long its vectors are.
pub fn run<T: Send>(
    py: Python<'_>,
    caller: Caller,
    numbers: usize,
    work: impl FnOnce() -> T + Send,
) -> PyResult<T> {
    // SAFETY: these only read and clear the flags of this thread, which does the work.
    let (outcome, flags) = unsafe {
        PY_UFUNC_API.PyUFunc_clearfperr(py);
        let outcome = if numbers < LONG_WORK { work() } else { py.detach(work) };
        (outcome, PY_UFUNC_API.PyUFunc_getfperr(py))
    };
    if flags != 0 {
        // PyO3's own call would panic if it could not allocate the arguments.
        // SAFETY: the format names the one `int` that follows. The result is a new object or null.
        unsafe {
            let result = PyObject_CallFunction(raiser(py, caller)?.as_ptr(), c"i".as_ptr(), flags);
            Bound::from_owned_ptr_or_err(py, result)?;
        }
    }
    Ok(outcome)
}
