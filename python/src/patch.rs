//! Puts our loops into NumPy's own ufuncs, for as long as any patch lasts.
//!
//! The count of patches and NumPy's loops change together, with the GIL held and no Python code
//! run meanwhile. So neither a signal handler nor `os.fork` can come between them, and a child
//! never inherits a held lock. The state is static, so a second import of the package shares it.

use crate::loops::Loop;
use crate::ufuncs::{Entry, HYPOT, MODULUS};
use numpy::npyffi::PY_UFUNC_API;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use pyo3::types::PyTuple;
use std::ffi::c_int;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// Each of our loops, with the name of NumPy's ufunc that gets it.
const OURS: [(&str, Entry); 5] = [
    ("hypot", HYPOT[0]),
    ("hypot", HYPOT[1]),
    ("hypot", HYPOT[2]),
    ("absolute", MODULUS[0]),
    ("absolute", MODULUS[1]),
];

/// A loop or none for each row of [`OURS`].
type Loops = [Option<Loop>; OURS.len()];

struct State {
    /// NumPy's ufunc for each row of [`OURS`].
    ufuncs: Vec<Py<PyAny>>,
    /// NumPy has our loops while this is above zero.
    patches: usize,
    /// NumPy's own loops, while it has ours.
    saved: Loops,
}

impl State {
    fn lock(_: Python<'_>) -> MutexGuard<'static, Self> {
        static STATE: Mutex<State> =
            Mutex::new(State { ufuncs: Vec::new(), patches: 0, saved: [None; OURS.len()] });
        STATE.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Gives NumPy these loops, and returns those that they displaced.
    fn install(&self, py: Python<'_>, loops: Loops) -> Loops {
        std::array::from_fn(|row| {
            let (_, (types, _)) = OURS[row];
            let (mut signature, mut displaced) = ([0; 3], None);
            for (code, &each) in signature.iter_mut().zip(types) {
                *code = each as c_int;
            }
            // SAFETY: this is one of NumPy's ufuncs, the signature has a type for each of its
            // arrays, and the loop was made for those types.
            unsafe {
                PY_UFUNC_API.PyUFunc_ReplaceLoopBySignature(
                    py,
                    self.ufuncs[row].as_ptr().cast(),
                    Some(loops[row]?),
                    signature.as_mut_ptr(),
                    &mut displaced,
                )
            };
            displaced
        })
    }
}

/// Finds NumPy's ufuncs. That can run Python code, so it is done on import and not for a patch.
pub fn prepare(py: Python<'_>) -> PyResult<()> {
    // The user may have rebound the public names.
    let umath = py.import(if numpy::npyffi::is_numpy_2(py) {
        "numpy._core.umath"
    } else {
        "numpy.core.umath"
    })?;
    let ufuncs = OURS
        .iter()
        .map(|&(name, _)| umath.getattr(name).map(Bound::unbind))
        .collect::<PyResult<_>>()?;
    let mut state = State::lock(py);
    if state.ufuncs.is_empty() {
        state.ufuncs = ufuncs;
    }
    Ok(())
}

#[pyfunction]
pub fn begin_patch(py: Python<'_>) -> PyResult<()> {
    let mut state = State::lock(py);
    if state.patches == 0 {
        state.saved = state.install(py, OURS.map(|(_, (_, ours))| Some(ours)));
        if state.saved.iter().any(Option::is_none) {
            state.install(py, state.saved);
            return Err(PyRuntimeError::new_err(
                "this NumPy's loops cannot be replaced: call libhypot's ufuncs instead",
            ));
        }
    }
    state.patches += 1;
    Ok(())
}

/// It takes the arguments of `__exit__`, so that it can be that method.
#[pyfunction(signature = (*exception))]
pub fn end_patch(exception: &Bound<'_, PyTuple>) {
    let py = exception.py();
    let mut state = State::lock(py);
    if state.patches == 1 {
        state.install(py, state.saved);
    }
    state.patches = state.patches.saturating_sub(1);
}
