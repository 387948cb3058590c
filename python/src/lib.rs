//! `libhypot._core`, the compiled part of the Python package. `libhypot/_core.pyi` describes its
//! functions.

// Each module names only those above it in this list.
mod bytes;

mod flags;

mod memory;

mod loops;

mod ufuncs;

mod patch;

mod axes;

mod gather;

mod vectors;

mod norms;

mod units;

mod table;

mod arrays;

mod plain;

mod entries;

use pyo3::prelude::*;

// patch.rs rests on the GIL to keep a change of loops apart from other threads' calls. So a Python
// that can do without the GIL must turn it on.
#[pymodule(gil_used = true)]
fn _core(module: &Bound<'_, PyModule>) -> PyResult<()> {
    let py = module.py();
    // Without NumPy this gives an `ImportError`, where its C API would panic.
    py.import("numpy")?;
    ufuncs::prepare(py)?;
    patch::prepare(py)?;
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add("WORDS", table::WORDS)?;
    let hypot = ufuncs::new_hypot(py)?;
    module.add("hypotenuse", &hypot)?;
    // Stored pickles have this name for it.
    module.add("hypot", hypot)?;
    module.add("absolute_value", ufuncs::new_absolute(py)?)?;
    module.add_function(wrap_pyfunction!(plain::plain_norm, module)?)?;
    module.add_function(wrap_pyfunction!(entries::norms, module)?)?;
    module.add_function(wrap_pyfunction!(entries::sums, module)?)?;
    module.add_function(wrap_pyfunction!(entries::merge, module)?)?;
    module.add_function(wrap_pyfunction!(entries::roots, module)?)?;
    module.add_function(wrap_pyfunction!(entries::accumulate, module)?)?;
    module.add_function(wrap_pyfunction!(entries::is_alike, module)?)?;
    module.add_function(wrap_pyfunction!(entries::normalize, module)?)?;
    module.add_function(wrap_pyfunction!(entries::divide, module)?)?;
    module.add_function(wrap_pyfunction!(patch::begin_patch, module)?)?;
    module.add_function(wrap_pyfunction!(patch::end_patch, module)?)
}
