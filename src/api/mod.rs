//! The safe Rust functions.

mod arrays;
mod errors;
mod float16;
mod generic;
mod normalize;
mod norms;
mod number;
mod pair;
#[doc(hidden)]
pub mod raw;
mod slices;
mod sum;
mod variants;

pub use arrays::*;
pub use errors::*;
pub use float16::*;
pub use generic::*;
pub use normalize::*;
pub use norms::*;
pub use number::{Bfloat16, Binary16, Number};
pub use pair::*;
pub use sum::HypotSum;
pub use variants::*;
