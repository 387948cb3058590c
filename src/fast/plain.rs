//! One number, in the compiler's own arithmetic.

use super::lanes::{Arithmetic, Fused, Lanes, Single};
use crate::env::Barrier;
use crate::format::Float;
use crate::word::Word;

/// The square-root instruction, which stable `core` does not offer.
pub trait HardwareRoot: Float + Barrier {
    fn hardware_root(self) -> Self;

    /// A barrier for a word, on a CPU where that shortens the code.
    #[inline(always)]
    fn hide(word: u32) -> u32 {
        word
    }
}

/// The fused multiply-adds of a CPU that always has them.
#[cfg_attr(target_arch = "x86_64", allow(dead_code))]
pub trait HardwareFma: HardwareRoot {
    fn plus_product(self, a: Self, b: Self) -> Self;
    fn minus_product(self, a: Self, b: Self) -> Self;
}

#[derive(Clone, Copy)]
pub struct Plain<F>(pub F);

macro_rules! operations {
    ($($name:ident($a:ident, $b:ident) => $result:expr),* $(,)?) => {$(
        #[inline(always)]
        fn $name(self, other: Self) -> Self {
            let ($a, $b) = (self.0, other.0);
            Self($result)
        }
    )*};
}

impl<F: HardwareRoot> Barrier for Plain<F> {
    #[inline(always)]
    fn barrier(self) -> Self {
        Self(self.0.barrier())
    }
}

/// The barriers keep a vectoriser from pairing operations. On x86 it would compute on the junk in a
/// register's other lane, and so raise false flags.
impl<F: HardwareRoot> Arithmetic for Plain<F> {
    operations! {
        add(a, b) => (a + b).barrier(),
        sub(a, b) => (a - b).barrier(),
        mul(a, b) => (a * b).barrier(),
    }

    #[inline(always)]
    fn sqrt(self) -> Self {
        Self(self.0.hardware_root())
    }
}

impl<F: HardwareFma> Fused for Plain<F> {
    #[inline(always)]
    fn plus_product(self, a: Self, b: Self) -> Self {
        Self(self.0.plus_product(a.0, b.0))
    }

    #[inline(always)]
    fn minus_product(self, a: Self, b: Self) -> Self {
        Self(self.0.minus_product(a.0, b.0))
    }
}

impl<F: HardwareRoot> Lanes for Plain<F> {
    type Float = F;

    operations! {
        div(a, b) => (a / b).barrier(),
        max(a, b) => if a > b { a } else { b },
        min(a, b) => if a < b { a } else { b },
        equals(a, b) => F::from_bits(F::Word::ZERO.wrapping_sub((a == b).into())),
        and(a, b) => F::from_bits(a.to_bits() & b.to_bits()),
        clear_in(a, b) => F::from_bits(!a.to_bits() & b.to_bits()),
        or(a, b) => F::from_bits(a.to_bits() | b.to_bits()),
        sub_bits(a, b) => F::from_bits(a.to_bits().wrapping_sub(b.to_bits())),
    }

    #[inline(always)]
    fn splat(value: F) -> Self {
        Self(value)
    }

    #[inline(always)]
    #[expect(
        clippy::double_comparisons,
        reason = "on x86, `==` costs a second branch for NaNs"
    )]
    fn all_equal(self, other: Self) -> bool {
        if cfg!(target_arch = "x86_64") {
            !(self.0 < other.0 || self.0 > other.0)
        } else {
            self.0 == other.0
        }
    }

    #[inline(always)]
    fn halve_bits(self) -> Self {
        Self(F::from_bits(self.0.to_bits() >> 1))
    }
}

impl<F: HardwareRoot> Single for Plain<F> {
    #[inline(always)]
    fn value(self) -> F {
        self.0
    }
}
