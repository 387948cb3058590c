//! Binary32 by way of binary64, where the squares are exact and nothing needs scaling.
//!
//! Every binary32 number or midpoint, and its square, is a binary64 number, so the sum and its root
//! may land on such a boundary but never cross one. A directed mode cannot land on the boundary
//! that would change its answer. That leaves one doubtful case: a root that is a midpoint. The
//! coarser midpoints of subnormal results are out of reach, as the sum is then a small integer.
//!
//! If the result is exact then so is every step, so inexact is never raised falsely.

use crate::hw::{Bits, Widening};
use crate::num::{Float, Format, Word};

/// Declines midpoints, results in the last binade or beyond, infinities and NaNs. The last two go
/// through the arithmetic first, which raises invalid for a signalling NaN and nothing else.
#[inline(always)]
pub fn hypot<V: Widening>(x: V::Narrow, y: V::Narrow) -> Option<V::Narrow> {
    let (wide_x, wide_y) = (V::widen(x), V::widen(y));
    let root = wide_x.mul(wide_x).plus_square(wide_y).sqrt();
    let bits = root.value().to_bits();
    let extra_bits = V::Float::PRECISION - V::Narrow::PRECISION;
    let cut_off = V::as_written(V::as_written(bits.to_u128() as u32) << (u32::BITS - extra_bits));
    let high = |bits: Bits<V>| -> u32 { (bits >> (Bits::<V>::BITS - u32::BITS)).to_u128() as u32 };
    if cut_off == 1 << 31
        || V::as_written(high(bits)) >= high(V::Float::power_of_two(V::Narrow::BIAS))
    {
        core::hint::cold_path();
        return None;
    }
    Some(root.narrow(x))
}
