//! The safe Rust functions.

mod arrays;
mod errors;
mod generic;
mod lengths;
mod narrow;
mod scalar;
mod slices;
mod variants;

pub use arrays::*;
pub use errors::*;
pub use generic::*;
pub use lengths::*;
pub use narrow::*;
pub use scalar::*;
pub use variants::*;
