//! Numbers: floating-point formats, and the unsigned words that hold their encodings.

#[cfg(x87)]
pub mod extended;
mod format;
#[cfg(test)]
pub mod random;
mod word;

pub use format::*;
pub use word::{Wide, Word};
