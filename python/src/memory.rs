//! Allocation that may fail. Rust's own aborts the process, so a call from Python allocates only
//! through these, and never grows a `Vec` beyond the room that it got here.

use pyo3::PyErr;
use pyo3::exceptions::PyMemoryError;

pub struct OutOfMemory;

impl From<OutOfMemory> for PyErr {
    fn from(_: OutOfMemory) -> Self {
        // A message would need memory too.
        PyMemoryError::new_err(())
    }
}

/// An empty `Vec` with room for `count` elements.
pub fn with_room<T>(count: usize) -> Result<Vec<T>, OutOfMemory> {
    let mut elements = Vec::new();
    elements.try_reserve_exact(count).map_err(|_| OutOfMemory)?;
    Ok(elements)
}

pub fn filled<T: Clone>(value: T, count: usize) -> Result<Vec<T>, OutOfMemory> {
    let mut elements = with_room(count)?;
    elements.resize(count, value);
    Ok(elements)
}
