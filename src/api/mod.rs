//! The safe Rust functions.

mod arrays;
mod errors;
mod float16;
mod generic;
mod norms;
mod pair;
#[doc(hidden)]
pub mod raw;
mod slices;
mod sum;
mod unit;
mod variants;

pub use arrays::*;
pub use errors::*;
pub use float16::*;
pub use generic::*;
pub use norms::*;
pub use pair::*;
pub use sum::HypotSum;
pub use unit::*;
pub use variants::*;
