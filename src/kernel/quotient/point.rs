//! The brackets of a unit vector.
//!
//! A [`Reciprocal`] holds 1/√T in two parts, once a little too large and once a little too small.
//! An operand times each gives the ends of its quotient, with no division. Both low parts are
//! positive, so a zero keeps its sign.

use crate::hw::{Encodings, Environment, Lanes, Mask, MulAdd, OneLane, Widening};
use crate::kernel::bits::{between, reversed};
use crate::kernel::pair::corrected::{residual, sum_and_excess};
use crate::kernel::pair::widened;
use crate::kernel::pair::widened::wide_ends;
use crate::kernel::pair::window::exponents;
use crate::kernel::products::{head, minus_product, minus_square, plus_product};
use crate::kernel::sum::squares::good_bits;
use crate::num::{Float, Format, Word};
use core::marker::PhantomData;

/// `high + above` is more than the reciprocal root of a sum of squares, and `high + below` is less.
#[derive(Clone, Copy)]
pub struct Reciprocal<V> {
    pub high: V,
    pub above: V,
    pub below: V,
}

/// The constants for a point in the format `F`, in the order in which the Cortex-M4F loads them:
/// the dividend of [`half_inverse`], 1, the margins above and below the reciprocal, and the norm's.
pub const fn point_constants<F: Format>(is_fused: bool) -> [f64; 5] {
    let (deficit, unit) = if is_fused { (3.0, F::EPSILON) } else { (4.0, 1.0 / (1 << 25) as f64) };
    let unit = unit * F::EPSILON;
    [0.5 - deficit * F::EPSILON, 1.0, 384.0 * unit, -128.0 * unit, 256.0 * unit]
}

#[allow(dead_code, reason = "only the Cortex-M4F's assembly loads them")]
pub const POINT_CONSTANTS_IN_BINARY32: [f32; 5] = {
    let [a, b, c, d, e] = point_constants::<f32>(true);
    [a as f32, b as f32, c as f32, d as f32, e as f32]
};

/// About 1/2 over the sum. It is too low by more than all the errors of `high`, which makes the low
/// parts positive.
#[cfg_attr(optimised, inline(always))]
fn half_inverse<V: MulAdd>(sum: V) -> V {
    V::constant(point_constants::<V::Float>(V::IS_FUSED)[0]).div(sum)
}

impl<V: MulAdd> Reciprocal<V> {
    /// From the rounded sum, its root h, half its inverse, their product, and the residual h² − T.
    #[cfg_attr(optimised, inline(always))]
    fn corrected(
        [sum, root, half_inverse, slope]: [V; 4],
        mut residual: V,
        mut margins: [f64; 2],
    ) -> Self {
        if !V::IS_FUSED {
            // The residual's product is then rounded, and this keeps it from underflowing.
            let bias = 32.0 * V::Float::EPSILON;
            residual = residual.madd(sum, V::constant(bias));
            margins = margins.map(|margin| margin - bias / 2.0);
        }
        let inverse = slope.add(slope);
        let high = head(inverse);
        // 1/h is high + (1 − h·high)/h, and 1/√T is that times 1 + residual/(2T).
        let shortfall = minus_product(V::constant(1.0), root, high).madd(residual, half_inverse);
        Self {
            high,
            above: shortfall.add(V::constant(margins[0])).mul(inverse),
            below: shortfall.add(V::constant(margins[1])).mul(inverse),
        }
    }

    /// From the two parts of a binary64 sum.
    #[cfg_attr(optimised, inline(always))]
    pub fn of_sum(high: V, low: V) -> Self {
        let sum = high.add(low);
        let (root, half_inverse) = (sum.sqrt(), half_inverse(sum));
        // The residual is that of the greatest sum that the error allows, so it leads to the bound
        // below. Adding the margin first also keeps a subnormal `low` from raising underflow.
        let margin = 1.0 / (1_u128 << good_bits::<f64>()) as f64;
        let low = low.madd(sum, V::constant(margin));
        let residual = V::constant(0.0).sub(minus_square(high, root).add(low));
        Self::corrected([sum, root, half_inverse, half_inverse.mul(root)], residual, [margin, 0.0])
    }

    /// The end of a quotient that is farther from zero, and the nearer one.
    #[cfg_attr(optimised, inline(always))]
    pub fn times(self, operand: V) -> (V, V) {
        (
            plus_product(operand.mul(self.above), operand, self.high),
            plus_product(operand.mul(self.below), operand, self.high),
        )
    }
}

/// Bounds above and below the reciprocal root of a sum of narrower squares, and that root. The
/// margin is 2^−`margin_bits`.
#[cfg_attr(optimised, inline(always))]
pub fn wide_reciprocals<V: Lanes>(sum: V, margin_bits: u32) -> ((V, V), V) {
    let root = sum.sqrt();
    (wide_ends(V::constant(1.0).div(sum).mul(root), margin_bits), root)
}

/// The ends of each quotient and of the norm, for two to four operands. Each must be zero or in the
/// window, and not all zero.
#[cfg_attr(optimised, inline(always))]
pub fn point_ends<V: MulAdd, const K: usize>(operands: [V; K]) -> ([(V, V); K], (V, V)) {
    ends_from(operands, slow_part(operands))
}

/// The first operations of [`point_ends`]: the sum, its excess, its root, and half its inverse.
#[cfg_attr(optimised, inline(always))]
fn slow_part<V: MulAdd, const K: usize>(operands: [V; K]) -> [V; 4] {
    let (sum, excess) = sum_and_excess(operands);
    [sum, excess, sum.sqrt(), half_inverse(sum)]
}

/// The rest of [`point_ends`].
#[cfg_attr(optimised, inline(always))]
fn ends_from<V: MulAdd, const K: usize>(
    operands: [V; K],
    [sum, excess, root, half_inverse]: [V; 4],
) -> ([(V, V); K], (V, V)) {
    let [_, _, above, below, margin] = point_constants::<V::Float>(V::IS_FUSED);
    let (residual, slope) = (residual(sum, excess, root), half_inverse.mul(root));
    let reciprocal =
        Reciprocal::corrected([sum, root, half_inverse, slope], residual, [above, below]);
    let mut quotients = [(root, root); K];
    for (ends, operand) in quotients.iter_mut().zip(operands) {
        *ends = reciprocal.times(operand);
    }
    let margin = V::constant(margin);
    let norm = (
        root.msub(residual.msub(sum, margin), slope),
        root.msub(residual.madd(sum, margin), slope),
    );
    (quotients, norm)
}

/// A point in each lane, between the two stages of its bracket.
pub struct Started<V, const K: usize> {
    scaled: [V; K],
    slow_part: [V; 4],
    /// Adding this to a norm's encoding undoes the scaling.
    shift: V,
    is_not_zero: Mask<V>,
}

/// Scales the operands into the window, and starts their roots. It refuses a point that is not
/// finite, or that no scaling fits there. Neither stage raises a flag but inexact.
#[cfg_attr(optimised, inline(always))]
pub fn first_stage<V: Encodings + MulAdd, const K: usize>(
    operands: [V; K],
) -> Option<Started<V, K>> {
    let ([start, end], zero, one) = (exponents::<V::Float>(), V::constant(0.0), V::constant(1.0));
    let (mut greatest, mut least_reversed) = (operands[0].abs(), reversed(operands[0]));
    for &operand in &operands[1..] {
        greatest = greatest.larger_exponent(operand.abs());
        least_reversed = least_reversed.larger_exponent(reversed(operand));
    }
    let is_not_zero = greatest.cmp_gt(zero);
    // A vector of zeros is computed as if it began with a one.
    let stand_in = is_not_zero.clear(one);
    let binade = greatest.and(V::from_bits(V::Float::infinity_bits())).or(stand_in);
    // The greatest goes to the top of the window, and each other must then be zero or in it. The
    // scale must be finite, and so must the norm, which is below four times the binade.
    let floor = binade
        .sub_bits(V::from_bits(V::Float::exponent_field(end - 1 - start)))
        .at_least(V::from_bits(V::Float::min_normal_bits()));
    let [lowest, highest] =
        [end - 1 - V::Float::BIAS, V::Float::BIAS - 1].map(V::Float::power_of_two);
    let suits = between(binade, lowest, highest).and_not(least_reversed.cmp_gt(reversed(floor)));
    if !suits.is_full() {
        return None;
    }
    let shift = binade.sub_bits(V::power_of_two(end - 1));
    let (scale, mut scaled) = (one.sub_bits(shift).barrier(), operands);
    scaled[0] = scaled[0].or(stand_in);
    for operand in &mut scaled {
        *operand = operand.mul(scale);
    }
    Some(Started { scaled, slow_part: slow_part(scaled), shift, is_not_zero })
}

impl<V: Encodings + MulAdd, const K: usize> Started<V, K> {
    /// The unit vectors and the norms, if all are decided.
    #[cfg_attr(optimised, inline(always))]
    pub fn second_stage(self) -> Option<([V; K], V)> {
        let (quotients, (norm, other_end)) = ends_from(self.scaled, self.slow_part);
        let (mut results, mut decided) = (self.scaled, norm.cmp_eq(other_end));
        for (result, (one_end, other_end)) in results.iter_mut().zip(quotients) {
            decided = decided.and(one_end.cmp_eq(other_end));
            *result = one_end;
        }
        if self.is_not_zero.and_not(decided).any() {
            return None;
        }
        // The one that stood in for a zero has its sign.
        let kept = self.is_not_zero.lanes().or(V::from_bits(V::Float::sign_bit()));
        results[0] = results[0].and(kept);
        Some((results, self.is_not_zero.keep(norm.add_bits(self.shift))))
    }
}

/// How a CPU brackets one point in the format `F`.
pub trait Normalizer<F> {
    const HAS_BRACKET: bool = true;

    /// Whether it takes these operands, though they are not in the window.
    #[inline(always)]
    fn also_admits<const K: usize>(_: [F; K]) -> bool {
        false
    }

    /// The unit vector and the norm, if all are decided. The operands must be admitted, and not all
    /// zero.
    fn attempt<const K: usize>(operands: [F; K]) -> Option<([F; K], F)>;
}

/// The results of [`Normalizer::attempt`], if each pair of ends agrees.
#[inline(always)]
pub fn agreed<F: Copy, const K: usize>(
    quotients: [(F, F); K],
    norm: (F, F),
    agree: impl Fn((F, F)) -> bool,
) -> Option<([F; K], F)> {
    (agree(norm) && quotients.iter().all(|&ends| agree(ends)))
        .then(|| (quotients.map(|ends| ends.0), norm.0))
}

/// In the register `V`, of the same format. Binary32 needs FMA.
pub struct InOwnFormat<V>(PhantomData<V>);

impl<V: OneLane + MulAdd> Normalizer<V::Float> for InOwnFormat<V> {
    #[inline(always)]
    fn attempt<const K: usize>(operands: [V::Float; K]) -> Option<([V::Float; K], V::Float)> {
        let (quotients, norm) = point_ends(operands.map(V::operand));
        let (results, norm) = agreed(quotients, norm, |(a, b)| a.all_equal(b))?;
        Some((results.map(V::value), norm.value()))
    }
}

/// Binary32 in the binary64 register `V`, where the squares are exact.
pub struct ViaBinary64<V>(PhantomData<V>);

/// As [`point_ends`], from the sum of up to four exact squares. The ends are still to be narrowed.
#[inline(always)]
pub fn wide_point_ends<V: Lanes, const K: usize>(
    operands: [V; K],
    sum: V,
) -> ([(V, V); K], (V, V)) {
    let margin_bits = V::Float::PRECISION - 4;
    let ((above, below), root) = wide_reciprocals(sum, margin_bits);
    (operands.map(|operand| (operand.mul(above), operand.mul(below))), wide_ends(root, margin_bits))
}

impl<V: Widening> Normalizer<V::Narrow> for ViaBinary64<V> {
    /// Only narrowing could raise a false flag. So the norm must be normal, and each quotient normal
    /// or surely tiny. That is inexact unless it is zero, but flush-to-zero would lose it.
    #[inline(always)]
    fn also_admits<const K: usize>(operands: [V::Narrow; K]) -> bool {
        let limit = V::Narrow::BIAS - 2;
        let sum = widened::sum_of_squares(operands.map(V::widen)).value().to_bits();
        let floor = sum.wrapping_sub(V::Float::exponent_field(2 * limit));
        for x in operands.map(V::widen) {
            let square = x.mul(x).value().to_bits();
            if square <= floor
                && (square + V::Float::exponent_field(4) >= floor || V::Environment::flushes())
            {
                return false;
            }
        }
        (V::Float::power_of_two(-2 * limit)..V::Float::power_of_two(2 * V::Narrow::BIAS))
            .contains(&sum)
    }

    #[inline(always)]
    fn attempt<const K: usize>(operands: [V::Narrow; K]) -> Option<([V::Narrow; K], V::Narrow)> {
        let operands = operands.map(|operand| V::widen(operand).barrier());
        let (quotients, norm) = wide_point_ends(operands, widened::sum_of_squares(operands));
        let narrow = |(a, b): (V, V)| (a.narrow(), b.narrow());
        agreed(quotients.map(narrow), narrow(norm), |(a, b)| a.to_bits() == b.to_bits())
    }
}

/// For a format that the CPU has no FPU for. It leaves all to the exact path.
#[allow(dead_code, reason = "x86 has no use for it")]
pub struct Undecided;

impl<F> Normalizer<F> for Undecided {
    const HAS_BRACKET: bool = false;

    #[inline(always)]
    fn attempt<const K: usize>(_: [F; K]) -> Option<([F; K], F)> {
        None
    }
}
