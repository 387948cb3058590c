//! `libhypot._core`, the compiled part of the Python package. `libhypot/_core.pyi` describes its
//! functions.

// Each module names only those above it in this list.
mod flags;

mod loops;

mod ufuncs;

mod patch;

#[macro_use]
mod arrays;

mod vectors;

mod table;

mod entries;

mod total;

// patch.rs rests on the GIL to keep a change of loops apart from other threads' calls. So a Python
// that can do without the GIL must turn it on.
#[pyo3::pymodule(gil_used = true)]
mod _core {
    #[pymodule_export]
    use crate::{
        arrays::split,
        entries::{divide, is_alike, merge, normalize, norms, plain_norm, roots, sums},
        patch::{begin_patch, end_patch},
        total::Total,
    };
    use crate::{patch, table, ufuncs};
    use pyo3::prelude::*;

    #[pymodule_init]
    fn init(module: &Bound<'_, PyModule>) -> PyResult<()> {
        let py = module.py();
        // Without NumPy this gives an `ImportError`, where its C API would panic.
        py.import("numpy")?;
        patch::prepare(py)?;
        module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
        module.add("WORDS", table::WORDS)?;
        let hypot = ufuncs::new_hypot(py)?;
        module.add("hypotenuse", &hypot)?;
        // Stored pickles have this name for it.
        module.add("hypot", hypot)?;
        module.add("absolute_value", ufuncs::new_absolute(py)?)?;
        module.add("widen", ufuncs::new_widen(py)?)?;
        module.add("report_norm", ufuncs::new_reporter(py, c"norm")?)?;
        module.add("report_normalize", ufuncs::new_reporter(py, c"normalize")?)
    }
}
