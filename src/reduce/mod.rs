//! Turns vectors into the sums of their squares. It rounds no result. It may raise inexact,
//! and invalid if it reads a signalling NaN, but no other flag.
//!
//! | Function | Takes | Gives |
//! |---|---|---|
//! | [`short_sum`] | a short vector, inside the caller's job | a `Sum`, within an error bound |
//! | [`sum`] | any vector | the same |
//! | [`for_each_tile`] | a matrix | the same for each vector, a tile of them at a time |
//! | [`add_squares`] | any vector | the exact sum |
//!
//! `scan` runs a pass over one vector, and `sweep` over a tile. The arithmetic is in
//! `kernel::passes` and `kernel::squares`. `exponents` finds the bands of an exact sum.

mod exact;
mod exponents;
mod scan;
mod summand;
mod sweep;
mod tile;
mod vector;

#[cfg(test)]
pub use exact::is_band;
pub use exact::{FEWEST, add_squares, with_own_sum};
pub use scan::BUFFER;
pub use summand::{Summand, is_own_host, retyped};
pub use sweep::TILE;
pub use tile::{TileSums, for_each_tile};
pub use vector::{has_no_error, short_sum, sum};
