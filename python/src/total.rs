//! The state of a `libhypot.Sum`.

use crate::arrays::{Array, Format, elements};
use crate::entries::format;
use crate::flags::{LONG_WORK, run};
use crate::table::WORDS;
use crate::vectors::Vectors;
use hypot::{HypotSum, raw};
use numpy::PyUntypedArray;
use pyo3::prelude::*;
use std::ffi::c_int;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// A thread holds one lock at most, and meanwhile stays attached and runs no Python code. So it
/// never waits for the GIL, and neither a signal handler nor a forked child finds the lock held.
#[pyclass(frozen)]
pub struct Total(Mutex<HypotSum>);

impl Total {
    fn lock(&self) -> MutexGuard<'_, HypotSum> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[pymethods]
impl Total {
    #[new]
    fn new() -> Self {
        Self(Mutex::default())
    }

    fn add(&self, x: &Bound<'_, PyAny>, is_checked: bool) -> bool {
        let add = |vectors: &Vectors<'_>| {
            if vectors.length < LONG_WORK {
                vectors.add_to(&mut self.lock());
            } else {
                let mut sum = HypotSum::new();
                x.py().detach(|| vectors.add_to(&mut sum));
                *self.lock() += sum;
            }
            Some(())
        };
        x.cast_exact::<PyUntypedArray>()
            .is_ok_and(|x| Vectors::with(x, !0, is_checked, add).is_some())
    }

    fn merge(&self, other: &Self) {
        let other = other.lock().clone();
        *self.lock() += other;
    }

    fn merge_words(&self, words: &Array<'_>) -> PyResult<()> {
        // SAFETY: only the caller has `words`.
        let other = HypotSum::from_words(&unsafe { elements(words)? }[0]);
        *self.lock() += other;
        Ok(())
    }

    fn write_words(&self, out: &Array<'_>) -> PyResult<()> {
        // SAFETY: only the caller has `out`.
        let out = unsafe { elements::<[u64; WORDS]>(out)? };
        out[0] = self.lock().to_words();
        Ok(())
    }

    fn write_root(&self, out: &Array<'_>) -> PyResult<c_int> {
        let sum = self.lock().clone();
        with_format!(format(out)?, |F| {
            // SAFETY: only the caller has `out`.
            let roots = unsafe { elements::<F>(out)? };
            Ok(run(out.py(), 0, || roots[0] = raw::root(&sum)))
        })
    }
}
