//! The safe Rust functions.

mod arrays;
mod scalar;
mod variants;

pub use arrays::*;
pub use scalar::*;
pub use variants::*;
