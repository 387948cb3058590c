//! The first guess at x87's root: binary64's root, and one Newton step in integers. `hypotl` is 20%
//! faster with it than with a guess in integers alone, but may then raise inexact for an exact
//! result.
//!
//! A name's suffix is its number of fraction bits.

use crate::exact::FirstGuess;
use crate::hw::{Lanes, OneLane};
use crate::num::Format;
use core::marker::PhantomData;

pub struct FromBinary64<V>(PhantomData<V>);

/// In any mode the relative error of the root is below 2⁻⁵¹, and that of the slope below 2⁻⁴⁹.
/// After the Newton step it is below 2⁻⁹⁸, as the proof shows. The code relies on eight bits fewer.
pub const GOOD_BITS: u32 = 90;

/// √m and 1/(2√m).
#[inline(always)]
pub fn root_30_and_slope_62<V: Lanes>(m_60: V) -> (V, V) {
    let root_30 = m_60.sqrt();
    (root_30, root_30.mul(V::power_of_two(91).div(m_60)))
}

impl<V: OneLane<Float = f64>> FirstGuess<u128> for FromBinary64<V> {
    const GOOD_BITS: u32 = GOOD_BITS;

    #[inline(always)]
    fn root(m_126: u128) -> u128 {
        let (root_30, slope_62) = root_30_and_slope_62(V::load((m_126 >> 66) as i64 as f64));
        // The root is in [1, 2], where encodings count its ulps.
        let root_52 = root_30.value().to_bits() - f64::power_of_two(29);
        // SAFETY: m is in [1, 4], so the slope is positive and about 2⁶¹ at most.
        let slope_62: i64 = unsafe { slope_62.value().to_int_unchecked() };
        // It is below 2⁻⁴⁸, so the low word has all of it.
        let remainder_104 =
            ((m_126 >> 22) as u64).wrapping_sub(root_52.wrapping_mul(root_52)) as i64;
        let step_102 = (i128::from(remainder_104) * i128::from(slope_62)) >> 64;
        (u128::from(root_52) << 74).wrapping_add_signed(step_102 << 24)
    }
}
