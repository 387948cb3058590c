//! The algorithms of C. F. Borges, "An Improved Algorithm for hypot(a,b)" (arXiv:1904.09481).
//!
//! They keep the paper's names and order of evaluation, and so give its bits when rounding to
//! nearest. Rust never fuses a product into a sum by itself.

mod constants;

pub use constants::Constants;

use crate::exact::{self, Rounded};
use crate::hw::{Environment, MulAdd, OneLane, soft};
use core::hint::{cold_path, select_unpredictable};

#[inline(always)]
fn sqrt<U: OneLane>(x: U::Float) -> U::Float {
    U::splat(x).sqrt().value()
}

/// `a·b + c`
#[inline(always)]
fn fma<U: OneLane<Float: Constants> + MulAdd>(a: U::Float, b: U::Float, c: U::Float) -> U::Float {
    if const { !U::IS_FUSED } {
        return soft::fma::<_, U::Environment>(a, b, c);
    }
    U::splat(c).madd(U::splat(a), U::splat(b)).value()
}

#[inline(always)]
fn barrier<U: OneLane>(x: U::Float) -> U::Float {
    U::operand(x).value()
}

/// `U` is the register whose square root and multiply-add it takes.
pub trait Variant {
    const FUSED: bool;

    /// The result for `ax ≥ ay ≥ 0`, where no square overflows or underflows.
    fn kernel<F: Constants, U: OneLane<Float = F> + MulAdd>(ax: F, ay: F) -> F;

    /// Whether the operands vary so widely that the result is `ax`.
    #[inline(always)]
    fn is_negligible<F: Constants>(ax: F, ay: F) -> bool {
        ay <= ax * F::SQRT_HALF_EPS
    }

    /// The result for finite `ax ≥ ay ≥ 0`: the preparation of appendix A around the kernel.
    #[inline(always)]
    fn ordered<F: Constants, U: OneLane<Float = F> + MulAdd>(ax: F, ay: F) -> F {
        if Self::is_negligible(ax, ay) {
            return ax;
        }
        let (scale, undo) = if ax > F::SQRT_HALF_MAX {
            (F::SCALE, F::INVERSE_SCALE)
        } else if ay < F::SQRT_MIN {
            (F::INVERSE_SCALE, F::SCALE)
        } else {
            return Self::kernel::<F, U>(ax, ay);
        };
        cold_path();
        Self::kernel::<F, U>(ax * scale, ay * scale) * undo
    }
}

/// What runs the algorithms: a register, or a choice between two.
pub trait Runner<F: Constants> {
    fn variant<V: Variant>(x: F, y: F) -> F;
}

impl<F: Constants, U: OneLane<Float = F> + MulAdd> Runner<F> for U {
    #[inline(always)]
    fn variant<V: Variant>(x: F, y: F) -> F {
        let (x_bits, y_bits) = (F::magnitude(x.to_bits()), F::magnitude(y.to_bits()));
        if x_bits >= F::infinity_bits() || y_bits >= F::infinity_bits() {
            cold_path();
            return non_finite::<F, U::Environment>(x, y);
        }
        let (ax, ay) = (barrier::<U>(x).abs(), barrier::<U>(y).abs());
        let larger = if ay > ax { ay } else { ax };
        let smaller = if ax < ay { ax } else { ay };
        V::ordered::<F, U>(larger, smaller)
    }
}

/// Infinities and NaNs are as for the correctly rounded function.
#[inline(never)]
fn non_finite<F: Constants, E: Environment>(x: F, y: F) -> F {
    let (x, y) = (F::magnitude(x.to_bits()), F::magnitude(y.to_bits()));
    let Rounded { bits, status } = exact::non_finite::<F>(x.max(y), x.min(y));
    E::raise(status);
    F::from_bits(bits)
}

/// Algorithm 1, the method of Julia 1.1.
pub struct Textbook;

impl Variant for Textbook {
    const FUSED: bool = false;

    #[inline(always)]
    fn kernel<F: Constants, U: OneLane<Float = F> + MulAdd>(ax: F, ay: F) -> F {
        if ax == F::constant(0.0) {
            return ax;
        }
        let r = ay / barrier::<U>(ax);
        ax * sqrt::<U>(F::constant(1.0) + r * r)
    }

    /// This algorithm needs no scaling, since it squares only a quotient.
    #[inline(always)]
    fn ordered<F: Constants, U: OneLane<Float = F> + MulAdd>(ax: F, ay: F) -> F {
        Self::kernel::<F, U>(ax, ay)
    }
}

/// Algorithm 2.
pub struct NaiveUnfused;

impl Variant for NaiveUnfused {
    const FUSED: bool = false;

    #[inline(always)]
    fn kernel<F: Constants, U: OneLane<Float = F> + MulAdd>(ax: F, ay: F) -> F {
        sqrt::<U>(ax * ax + ay * ay)
    }

    /// For this algorithm alone, appendix A compares with `<`.
    #[inline(always)]
    fn is_negligible<F: Constants>(ax: F, ay: F) -> bool {
        ay < ax * F::SQRT_HALF_EPS
    }
}

/// Algorithm 3.
pub struct NaiveFused;

impl Variant for NaiveFused {
    const FUSED: bool = true;

    #[inline(always)]
    fn kernel<F: Constants, U: OneLane<Float = F> + MulAdd>(ax: F, ay: F) -> F {
        sqrt::<U>(fma::<U>(ax, ax, ay * ay))
    }
}

/// Algorithm 4.
pub struct CorrectedUnfused;

impl Variant for CorrectedUnfused {
    const FUSED: bool = false;

    #[inline(always)]
    fn kernel<F: Constants, U: OneLane<Float = F> + MulAdd>(ax: F, ay: F) -> F {
        let (two, four) = (F::constant(2.0), F::constant(4.0));
        let h = NaiveUnfused::kernel::<F, U>(ax, ay);
        // Computing both cases costs less than a branch that mispredicts.
        let delta = h - ay;
        let close = ax * (two * delta - ax) + (delta - two * (ax - ay)) * delta;
        let delta = h - ax;
        let apart = two * delta * (ax - two * ay) + (four * delta - ay) * ay + delta * delta;
        let x = select_unpredictable(h <= two * ay, barrier::<U>(close), barrier::<U>(apart));
        h - x / (two * h)
    }
}

/// Algorithm 5.
pub struct CorrectedFused;

impl Variant for CorrectedFused {
    const FUSED: bool = true;

    #[inline(always)]
    fn kernel<F: Constants, U: OneLane<Float = F> + MulAdd>(ax: F, ay: F) -> F {
        let h = NaiveFused::kernel::<F, U>(ax, ay);
        let (h_sq, ax_sq) = (h * h, ax * ax);
        let x = fma::<U>(-ay, ay, h_sq - ax_sq) + fma::<U>(h, h, -h_sq) - fma::<U>(ax, ax, -ax_sq);
        h - x / (F::constant(2.0) * h)
    }
}
