//! Methods of getting from a sum of squares to its root h, and to two slopes that lie just below
//! and just above 1/(2h). ε is 2^(1 − precision).

use crate::hw::{Group, Lanes, MulAdd, RootTable};
use crate::num::{Float, Format, Word};

pub trait RootAndSlopes<V> {
    /// Whether a sum of zero gives finite slopes and raises no flag.
    const ADMITS_ZERO: bool = true;

    /// Returns h, and the lower and the upper slope.
    fn root_and_slopes(sum: V) -> (V, [V; 2]);
}

/// The slopes come from a seed and one Newton step, while the square root runs. A division would
/// queue for the same circuit. One random pair in a thousand is left
/// undecided.
pub struct ByNewton;

impl ByNewton {
    /// The seed estimates 1/h: its encoding is a constant minus half the encoding of the sum. This
    /// is the seed for h = 1, chosen so that the Newton step gives 1/(2h) with no further factor.
    const SEED_AT_ONE: f64 = 0.625;
    /// This is just under 3·4^(-2/3), so that seed·(NEWTON − h²·seed²) peaks just under 1/(2h).
    const NEWTON: f64 = 1.190_5;
    /// The ratio of the upper slope to the lower, which is too low by 0.153% at worst.
    const SPREAD: f64 = 1.001_6;

    #[allow(dead_code, reason = "only the Cortex-M4F's assembly loads them")]
    pub const IN_BINARY32: [u32; 3] = [
        (Self::NEWTON as f32).to_bits(),
        (Self::SPREAD as f32).to_bits(),
        (Self::SEED_AT_ONE as f32).to_bits() + 1_f32.to_bits() / 2,
    ];
}

impl<V: MulAdd> RootAndSlopes<V> for ByNewton {
    #[cfg_attr(optimised, inline(always))]
    fn root_and_slopes(sum: V) -> (V, [V; 2]) {
        let root = sum.sqrt();
        let magic =
            V::Float::constant(Self::SEED_AT_ONE).to_bits() + (V::Float::power_of_two(0) >> 1);
        let seed = V::from_bits(magic).sub_bits(sum.halve_bits());
        let [newton, spread] = V::two_constants([Self::NEWTON, Self::SPREAD]);
        let below = seed.mul(newton.msub(sum.mul(seed), seed));
        (root, [below, below.mul(spread)])
    }
}

/// The slopes come from the CPU's estimate of 1/√x, in half the instructions of `ByNewton`. One
/// subtraction from the estimate's encoding halves it, moves it past its error, and turns the
/// infinity of a zero sum into a finite number.
pub struct FromTable;

impl<V: RootTable> RootAndSlopes<V> for FromTable {
    #[cfg_attr(optimised, inline(always))]
    fn root_and_slopes(sum: V) -> (V, [V; 2]) {
        // An ulp is at least 2^-precision of a number. The added 2⁻¹⁵ covers the residual's error.
        let margin = (V::TABLE_ERROR * 65536.0) as u128 + 2;
        let ulps = Word::from_u128(margin << (V::Float::PRECISION - 16));
        let (root, table) = (sum.sqrt(), sum.reciprocal_root());
        let below = table.sub_bits(V::from_bits(V::Float::min_normal_bits() + ulps));
        let above = table.sub_bits(V::from_bits(V::Float::min_normal_bits() - ulps));
        (root, [below, above])
    }
}

/// The slopes come from a division. This takes the fewest instructions, and decides all but the
/// pairs within 2048ε ulp of a boundary.
#[allow(dead_code, reason = "x86 and NEON have no use for it")]
pub struct ByDivision;

impl<V: Lanes> RootAndSlopes<V> for ByDivision {
    const ADMITS_ZERO: bool = false;

    #[cfg_attr(optimised, inline(always))]
    fn root_and_slopes(sum: V) -> (V, [V; 2]) {
        // It covers the relative error of a residual that matters.
        let margin = 256.0 * V::Float::EPSILON;
        let root = sum.sqrt();
        // h/h² rather than 1/h: the division need not wait for the root.
        let below = V::constant(0.5 - margin / 2.0).div(sum).mul(root);
        (root, [below, below.mul(V::constant(1.0 + 2.0 * margin))])
    }
}

/// The root and the slopes both come from the CPU's estimate of 1/√x, so the divider stays
/// free. If w is half the estimate and e = 1/2 − 2·sum·w², then the slope is w and the root
/// 2·sum·w, each times 1 + e + 3e²/2 + 5e³/2 + ….
///
/// The root is made too low on purpose, by more than all its errors. So the residual is never
/// small, and its sign never in doubt. The price is that in a directed mode an exact result is left
/// undecided.
pub struct BySeries;

impl BySeries {
    /// How much too low the root is, relatively: twice the series' third term, and 12ε for the
    /// roundings.
    pub const fn deficit<V: RootTable>() -> f64 {
        5.0 * V::TABLE_ERROR * V::TABLE_ERROR * V::TABLE_ERROR + 12.0 * V::Float::EPSILON
    }
}

impl<V: MulAdd + RootTable> RootAndSlopes<V> for BySeries {
    #[cfg_attr(optimised, inline(always))]
    fn root_and_slopes(sum: V) -> (V, [V; 2]) {
        let (deficit, second_term) = (Self::deficit::<V>(), 1.5 * V::TABLE_ERROR * V::TABLE_ERROR);
        let slope = sum.reciprocal_root().sub_bits(V::from_bits(V::Float::min_normal_bits()));
        let rough = sum.add(sum).mul(slope);
        let e = V::constant(0.5 - deficit).msub(rough, slope);
        let root = if second_term < V::Float::EPSILON {
            rough.madd(rough, e)
        } else {
            rough.madd(rough.mul(e), V::constant(1.0).madd(V::constant(1.5), e))
        };
        let below = slope.madd(slope, e);
        (root, [below, below.mul(V::constant(1.0 + second_term + 4.0 * deficit))])
    }
}

/// Four registers, each with a method of its own, so that the divider and the multipliers
/// work at the same time.
impl<V: Copy, A, B, C, D> RootAndSlopes<Group<V, 4>> for (A, B, C, D)
where
    A: RootAndSlopes<V>,
    B: RootAndSlopes<V>,
    C: RootAndSlopes<V>,
    D: RootAndSlopes<V>,
{
    const ADMITS_ZERO: bool = A::ADMITS_ZERO && B::ADMITS_ZERO && C::ADMITS_ZERO && D::ADMITS_ZERO;

    #[cfg_attr(optimised, inline(always))]
    fn root_and_slopes(Group([a, b, c, d]): Group<V, 4>) -> (Group<V, 4>, [Group<V, 4>; 2]) {
        let (a, b, c, d) = (
            A::root_and_slopes(a),
            B::root_and_slopes(b),
            C::root_and_slopes(c),
            D::root_and_slopes(d),
        );
        let below = Group([a.1[0], b.1[0], c.1[0], d.1[0]]);
        (Group([a.0, b.0, c.0, d.0]), [below, Group([a.1[1], b.1[1], c.1[1], d.1[1]])])
    }
}
