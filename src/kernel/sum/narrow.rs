//! Rounds the ends of a bracket from binary64 lanes to a narrower format, over its whole range and
//! with no flag but inexact.

use super::squares::binade;
use crate::hw::Mask;
use crate::kernel::bits::Binary64Lanes;
use crate::num::{Format, extra_bits};

pub struct Narrowed<V> {
    /// The magnitudes' encodings, as integers. They may run on beyond infinity's.
    pub encodings: V,
    /// The lanes whose ends agree.
    pub agree: Mask<V>,
    /// Two numbers whose difference is the rounded value.
    pub parts: [V; 2],
}

impl<V: Binary64Lanes> Narrowed<V> {
    /// Takes the end that is farther from zero, the nearer one, and their sign bit.
    #[cfg_attr(optimised, inline(always))]
    pub fn new<F: Format>(above: V, below: V, sign: V) -> Self {
        // Beside `large`, binary64's ulp is that of `F`, subnormals included. So adding it rounds
        // to `F` in the caller's mode, and leaves the significand in the low bits.
        let least = V::power_of_two(1 - F::BIAS);
        let binade = binade(below).larger_exponent(least);
        let large = binade.add_bits(V::from_bits(f64::exponent_field(extra_bits::<F>()))).or(sign);
        let (above, below) = (above.add(large), below.add(large));
        let exponent = binade.sub_bits(least).shift_bits(-extra_bits::<F>());
        Self {
            encodings: below.sub_bits(large).add_bits(exponent),
            agree: above.cmp_eq(below),
            parts: [below, large],
        }
    }
}
