//! Rounds the ends of a bracket from binary64 lanes to fewer bits, with no flag but inexact: to a
//! narrower format over its whole range, or to binary64's subnormals.

use super::squares::binade;
use crate::hw::{Mask, MulAdd, Summing};
use crate::kernel::products::minus_product;
use crate::num::{Format, extra_bits};

pub struct Narrowed<V> {
    /// The magnitudes' encodings, as integers. They may run on beyond infinity's.
    pub encodings: V,
    /// The lanes whose ends agree.
    pub agree: Mask<V>,
    /// Two numbers whose difference is the rounded value.
    pub parts: [V; 2],
}

impl<V: Summing> Narrowed<V> {
    /// Takes the end that is farther from zero, the nearer one, and their sign bit.
    #[cfg_attr(optimised, inline(always))]
    pub fn new<F: Format>(above: V, below: V, sign: V) -> Self {
        // Beside `large`, binary64's ulp is that of `F`, subnormals included. So adding it rounds
        // to `F` in the caller's mode, and leaves the significand in the low bits.
        let least = V::power_of_two(1 - F::BIAS);
        let binade = binade(below).larger_exponent(least);
        let large = binade.add_bits(V::from_bits(f64::exponent_field(extra_bits::<F>()))).or(sign);
        let (above, below) = (above.add(large), below.add(large));
        let exponent = binade.sub_bits(least).shift_lanes(-extra_bits::<F>());
        Self {
            encodings: below.sub_bits(large).add_bits(exponent),
            agree: above.cmp_eq(below),
            parts: [below, large],
        }
    }
}

/// Both ends of `large` plus an operand times a factor in two parts, where that product is below
/// `large` in size, and has its sign. So they are rounded at the ulp of `large`.
#[cfg_attr(optimised, inline(always))]
pub fn ends_beside<V: MulAdd>(large: V, operand: V, [high, low]: [V; 2]) -> (V, V) {
    let near = large.madd(operand, high);
    let excess = minus_product(near.sub(large), operand, high);
    let (rest, margin) = (operand.mul(low).sub(excess), V::power_of_two(-66));
    (near.add(rest.madd(large, margin)), near.add(rest.msub(large, margin)))
}
