//! The safe Rust functions.

mod scalar;
mod variants;

pub use scalar::*;
pub use variants::*;
