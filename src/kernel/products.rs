//! Sums with a product that is not rounded first. With FMA each is one instruction. Without it a
//! number is split into a *head* of half the precision and a tail, which leaves an error of about
//! 2⁻⁷⁶ of the product in binary64.

use crate::hw::{Bits, MulAdd};
use crate::num::{Format, Word};

/// The product of two heads is exact. With FMA, a number is its own head.
#[cfg_attr(optimised, inline(always))]
pub fn head<V: MulAdd>(x: V) -> V {
    let mask = !Bits::<V>::ZERO << V::Float::PRECISION.div_ceil(2);
    if V::IS_FUSED { x } else { x.and(V::from_bits(mask)) }
}

/// `near − x²`, where those nearly cancel.
#[cfg_attr(optimised, inline(always))]
pub fn minus_square<V: MulAdd>(near: V, x: V) -> V {
    let (head, rest) = (head(x), near.msub(head(x), head(x)));
    if V::IS_FUSED { rest } else { rest.msub(x.sub(head), x.add(head)) }
}

/// `near − x·short`, where those nearly cancel and `short` is a head.
#[cfg_attr(optimised, inline(always))]
pub fn minus_product<V: MulAdd>(near: V, x: V, short: V) -> V {
    let rest = near.msub(head(x), short);
    if V::IS_FUSED { rest } else { rest.msub(x.sub(head(x)), short) }
}

/// `small + x·short`, where `short` is a head. Two zeros of one sign keep it, in every mode.
#[cfg_attr(optimised, inline(always))]
pub fn plus_product<V: MulAdd>(small: V, x: V, short: V) -> V {
    if V::IS_FUSED { small } else { small.msub(head(x).sub(x), short) }.madd(head(x), short)
}
