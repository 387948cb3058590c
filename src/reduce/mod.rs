//! Turns vectors into the sums of their squares. It rounds no result. It may raise inexact,
//! and invalid if it reads a signalling NaN, but no other flag.
//!
//! | Function | Takes | Gives |
//! |---|---|---|
//! | [`short_sum`] | a short vector, inside the caller's job | a `BoundedSum` |
//! | [`sum`] | any vector | the same |
//! | [`for_each_tile`] | a matrix | the same for each vector, a tile of them at a time |
//! | [`IntegerSums`] | any vector | the truncated sum, and the exact one if it is needed |
//! | [`add_squares`] | any vector | the exact sum |
//!
//! `scan` runs a pass over a block of one vector, and `sweep` over a block of a tile. `anchor` picks
//! the passes for either. `exponents` finds the bands of an exact sum.

mod anchor;
mod exact;
mod exponents;
mod integers;
mod scan;
mod summand;
mod sweep;
mod tile;
mod vector;

pub use exact::add_squares;
#[cfg(test)]
pub use exact::is_band;
pub use integers::IntegerSums;
pub use scan::BUFFER;
pub use summand::{NativeWord, Summand, retyped};
pub use sweep::TILE;
pub use tile::{Tile, for_each_tile};
pub use vector::{short_sum, sum};
