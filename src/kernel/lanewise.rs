//! The norms of several vectors at once, one in each lane, from what the passes have gathered.
//!
//! The arithmetic is that of one block in `squares`, with the same error bound. But nothing is added across the lanes, so
//! one root and one bracket serve a whole register of vectors.
//!
//! A norm in a narrower format leaves here *padded*: its encoding is shifted up until its fraction is as long as binary64's.

use super::passes::{Binary64Lanes, is_zero};
use super::squares::{self, GOOD_BITS};
use super::tiers::between;
use crate::hw::Mask;
use crate::num::Format;

/// The sums of a register of vectors. Each is about (high + low)·4^e, where `shift` is e in the place of an exponent field.
#[derive(Clone, Copy)]
pub struct Sums<V> {
    pub high: V,
    pub low: V,
    pub shift: V,
    /// The lanes that hold a sum. The others have an infinity or a NaN, or in binary64 only zeros and tiny numbers.
    pub is_valid: Mask<V>,
}

impl<V: Binary64Lanes> Sums<V> {
    /// From the pass `PlainSum`.
    #[cfg_attr(hypot_optimised, inline(always))]
    pub fn plain([sum]: [V; 1]) -> Self {
        let zero = V::constant(0.0);
        let is_valid = V::from_bits(f64::infinity()).cmp_gt(sum.abs());
        Self {
            high: sum,
            low: zero,
            shift: zero,
            is_valid,
        }
    }

    /// From the pass `ScaledSum`.
    #[cfg_attr(hypot_optimised, inline(always))]
    pub fn scaled([high, low]: [V; 2], shift: V) -> Self {
        let is_valid = between(
            shift.add_bits(V::constant(1.0)),
            squares::least_unlifted(),
            f64::infinity(),
        );
        Self {
            high,
            low,
            shift,
            is_valid,
        }
    }

    /// From `squares::root_and_quotient`: the encodings of the binary64 norms, and the lanes that are decided.
    #[cfg_attr(hypot_optimised, inline(always))]
    pub fn binary64_norms(self, root_and_quotient: [V; 2]) -> (V, Mask<V>) {
        let (one_end, other_end) = squares::ends_from(self.high, self.low, root_and_quotient);
        let is_safe =
            V::from_bits(f64::exponent_field(squares::LEAST_OVERFLOWING)).cmp_gt(self.shift);
        (
            one_end.add_bits(self.shift),
            one_end.cmp_eq(other_end).and(self.is_valid).and(is_safe),
        )
    }

    /// The same, padded, for a narrower format, from the root of the sum. Only a norm that is zero, or well above the
    /// subnormals and below the last binade, is decided.
    #[cfg_attr(hypot_optimised, inline(always))]
    pub fn narrow_norms<F: Format>(self, root: V) -> (V, Mask<V>) {
        let sum = self.high.abs();
        let is_normal = between(
            sum,
            f64::power_of_two(3 - 2 * F::BIAS),
            f64::power_of_two(2 * F::BIAS),
        );
        // The other lanes compute on 1, so that they raise no flag but inexact.
        let (above, below) = squares::wide_ends(
            is_normal.select(root, V::constant(1.0)).barrier(),
            GOOD_BITS.narrow,
        );
        let (encodings, ends_agree) = narrowed::<F, V>(above, below);
        (
            is_zero(sum).clear(encodings),
            ends_agree.and(is_normal).or(is_zero(sum)),
        )
    }
}

/// From the pass `CoarseSum`: the padded norms in the format `F`, and the lanes in which the sum and its root are exact.
#[cfg_attr(hypot_optimised, inline(always))]
pub fn coarse_norms<F: Format, V: Binary64Lanes>(
    [sum, off_grid]: [V; 2],
    shift: V,
) -> (V, Mask<V>) {
    let root = sum.sqrt();
    let is_exact = is_zero(off_grid.or(sum.fnma(root, root)).abs());
    // From `least` on the norm is normal, and scaling misreads no subnormal number. The root is below 2⁶, so the
    // upper limit rules out overflow.
    let least = squares::least_unlifted().max(f64::power_of_two(1 - F::BIAS));
    let is_safe = between(
        shift.add_bits(V::constant(1.0)),
        least,
        f64::power_of_two(F::BIAS - 6),
    );
    let norms = is_safe
        .select(root.add_bits(shift), V::constant(1.0))
        .barrier();
    let encodings = if F::PRECISION < f64::PRECISION {
        narrowed::<F, V>(norms, norms).0
    } else {
        norms
    };
    (encodings, is_exact.and(is_safe))
}

/// Rounds the ends of a bracket in the normal range of `F` to that format. Returns it padded, and where the ends agree.
#[cfg_attr(hypot_optimised, inline(always))]
fn narrowed<F: Format, V: Binary64Lanes>(above: V, below: V) -> (V, Mask<V>) {
    // Beside `large`, binary64's ulp is that of `F`. So adding it rounds to `F` in the caller's mode.
    let extra_bits = f64::PRECISION - F::PRECISION;
    let large = below
        .and(V::from_bits(f64::infinity()))
        .add_bits(V::from_bits(f64::exponent_field(extra_bits as i32)));
    let (above, below) = (above.add(large), below.add(large));
    let rebias = V::from_bits(f64::exponent_field(f64::BIAS - F::BIAS));
    (below.sub(large).sub_bits(rebias), above.cmp_eq(below))
}
