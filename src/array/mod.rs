//! Loops over memory. docs/how-it-works.md follows a call through them.
//!
//! A [`Job`] is the work for one shape of data. `dispatch` runs it with an [`Isa`], the description of an instruction
//! set. The jobs that give one result for each element are `pairs`, `rows` and `float16`, and they share the loop of
//! `map`. The jobs that reduce one vector are `norm` and `sum`, and they read it through `blocks`. The
//! job for many longer vectors is `tiles`, which reads them through `layout`.
//!
//! The loops work on raw pointers, since a result may overwrite an operand and the user's arrays need not be aligned.

mod blocks;
mod job;
pub mod map;
mod policy;
mod source;
mod strided;

pub mod float16;
pub mod layout;
pub mod norm;
pub mod pairs;
pub mod rows;
pub mod sum;
pub mod tiles;

pub use job::{FmaIsa, Isa, Job};
pub use source::{Columns, Packed, Places, Source};
pub use strided::{BUFFER, Strided};
