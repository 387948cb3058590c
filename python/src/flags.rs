//! The CPU's exception flags, which NumPy reports as `numpy.errstate` says, and the GIL.

use numpy::npyffi::PY_UFUNC_API;
use pyo3::Python;
use std::ffi::c_int;
use std::hint::black_box;

/// NumPy's bits for the flags that the library can raise.
const OVERFLOW: u8 = 2;
const UNDERFLOW: u8 = 4;
const INVALID: u8 = 8;

pub fn raise(flags: u8) {
    let products = [
        (OVERFLOW, f32::MAX, f32::MAX),
        (UNDERFLOW, f32::MIN_POSITIVE, f32::MIN_POSITIVE),
        (INVALID, f32::INFINITY, 0.0),
    ];
    for (flag, a, b) in products {
        if flags & flag != 0 {
            black_box(black_box(a) * black_box(b));
        }
    }
}

/// Work on fewer numbers than this keeps the GIL. It takes microseconds, and getting the GIL back
/// from a busy thread takes milliseconds.
pub const LONG_WORK: usize = 4096;

/// Runs `work` on so many numbers, without the GIL if it is long. NumPy would keep the GIL for a
/// generalised ufunc that has few outputs, however long its vectors are.
pub fn detached(py: Python<'_>, numbers: usize, work: impl FnOnce() + Send) {
    if numbers < LONG_WORK { work() } else { py.detach(work) }
}

/// The same, and gives the flags that it raises.
pub fn run(py: Python<'_>, numbers: usize, work: impl FnOnce() + Send) -> c_int {
    // SAFETY: these only read and clear the flags of this thread, which does the work.
    unsafe {
        PY_UFUNC_API.PyUFunc_clearfperr(py);
        detached(py, numbers, work);
        PY_UFUNC_API.PyUFunc_getfperr(py)
    }
}
