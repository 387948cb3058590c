//! Binary32 by way of binary64, where the squares are exact and nothing needs scaling.
//!
//! Every binary32 number or midpoint, and its square, is a binary64 number, so the sum and its root
//! may land on such a boundary but never cross one. A directed mode cannot land on the boundary
//! that would change its answer. That leaves one doubtful case: a root that is a midpoint. The
//! coarser midpoints of subnormal results are out of reach, as the sum is then a small integer.
//!
//! If the result is exact then so is every step, so inexact is never raised falsely.

use super::plain::HardwareRoot;
use crate::format::Format;

const EXTRA_BITS: u32 = f64::PRECISION - f32::PRECISION;

/// The encoding of 2¹²⁷, from where a result might overflow.
pub static LIMIT: u64 = (f64::BIAS as u64 + f32::BIAS as u64) << f64::FRACTION_BITS;

/// Takes binary32 numbers, and returns one whose conversion back is the result.
///
/// Declines midpoints, results from `limit` up, infinities and NaNs. The last two go through the
/// arithmetic first, which raises invalid for a signalling NaN and nothing else.
#[inline(always)]
pub fn root<F: HardwareRoot<Word = u64>>(x: F, y: F, limit: u64) -> Option<F> {
    let root = ((x * x).barrier() + (y * y).barrier()).hardware_root();
    let bits = root.to_bits();
    // Hiding the shift keeps it. On x86 it is shorter than a mask.
    if bits >= limit || F::hide((bits as u32) << (u32::BITS - EXTRA_BITS)) == 1 << 31 {
        core::hint::cold_path();
        return None;
    }
    Some(root)
}
