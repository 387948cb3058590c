//! One number on a CPU with FMA.
//!
//! These are inline assembly because a `target_feature` function cannot be inlined behind the test
//! for its feature, and the jump to one costs a tenth of the call. The bit operations also touch
//! the junk in the register's high half, which no floating-point instruction reads.

use crate::env::Barrier;
use crate::fast::lanes::{Arithmetic, Fused, Lanes, Single};
use crate::fast::plain::{HardwareRoot, Plain};
use crate::paper::unit::Unit;

/// Only for use after `cpu` has found FMA.
#[derive(Clone, Copy)]
pub struct Fma(f64);

macro_rules! binary_instructions {
    ($($name:ident => $mnemonic:literal),* $(,)?) => {$(
        #[inline(always)]
        fn $name(self, other: Self) -> Self {
            let result: f64;
            instructions!(
                concat!($mnemonic, " {}, {}, {}"),
                lateout(xmm_reg) result, in(xmm_reg) self.0, in(xmm_reg) other.0
            );
            Self(result)
        }
    )*};
}

impl Barrier for Fma {
    /// Every operation is a barrier already.
    #[inline(always)]
    fn barrier(self) -> Self {
        self
    }
}

impl Arithmetic for Fma {
    binary_instructions!(add => "vaddsd", sub => "vsubsd", mul => "vmulsd");

    #[inline(always)]
    fn sqrt(self) -> Self {
        let root: f64;
        instructions!("vsqrtsd {0}, {1}, {1}", lateout(xmm_reg) root, in(xmm_reg) self.0);
        Self(root)
    }
}

impl Fused for Fma {
    #[inline(always)]
    fn plus_product(mut self, a: Self, b: Self) -> Self {
        instructions!("vfmadd231sd {}, {}, {}", inout(xmm_reg) self.0, in(xmm_reg) a.0, in(xmm_reg) b.0);
        self
    }

    #[inline(always)]
    fn minus_product(mut self, a: Self, b: Self) -> Self {
        instructions!("vfnmadd231sd {}, {}, {}", inout(xmm_reg) self.0, in(xmm_reg) a.0, in(xmm_reg) b.0);
        self
    }

    #[inline(always)]
    fn times_taken_from(mut self, b: Self, c: Self) -> Self {
        instructions!("vfnmadd213sd {}, {}, {}", inout(xmm_reg) self.0, in(xmm_reg) b.0, in(xmm_reg) c.0);
        self
    }
}

impl Lanes for Fma {
    type Float = f64;

    binary_instructions! {
        div => "vdivsd",
        max => "vmaxsd",
        min => "vminsd",
        equals => "vcmpeqsd",
        and => "vandpd",
        clear_in => "vandnpd",
        or => "vorpd",
        sub_bits => "vpsubq",
    }

    #[inline(always)]
    fn splat(value: f64) -> Self {
        Self(value)
    }

    #[inline(always)]
    fn all_equal(self, other: Self) -> bool {
        Plain(self.0).all_equal(Plain(other.0))
    }

    #[inline(always)]
    fn halve_bits(self) -> Self {
        let half: f64;
        instructions!("vpsrlq {}, {}, 1", lateout(xmm_reg) half, in(xmm_reg) self.0);
        Self(half)
    }
}

impl Single for Fma {
    #[inline(always)]
    fn value(self) -> f64 {
        self.0
    }
}

/// Only for use after `cpu` has found FMA.
pub struct FmaUnit;

macro_rules! units {
    ($($float:ty => $mnemonic:literal),*) => {$(
        impl Unit<$float> for FmaUnit {
            #[inline(always)]
            fn sqrt(x: $float) -> $float {
                x.hardware_root()
            }

            #[inline(always)]
            fn fma(a: $float, b: $float, mut c: $float) -> $float {
                instructions!(concat!($mnemonic, " {}, {}, {}"), inout(xmm_reg) c, in(xmm_reg) a, in(xmm_reg) b);
                c
            }
        }
    )*};
}

units!(f32 => "vfmadd231ss", f64 => "vfmadd231sd");
