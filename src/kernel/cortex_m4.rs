//! `Corrected<ByDivision>` in one block of assembly, for a unit of single precision alone.
//!
//! There a block for each operation would spend more instructions on moves than on arithmetic. The
//! proof interprets the assembly, and fails unless it is that kernel operation for operation.

use super::Bracket;
use super::roots::ByDivision;
use crate::hw::cortex_m::Fpu;
use crate::hw::{Lanes, Scalar};

type Register = Scalar<f32, Fpu>;

pub struct InAssembly;

impl Bracket<Register> for InAssembly {
    const ADMITS_ZEROS: bool = false;

    #[inline(always)]
    fn ends(x: Register, y: Register) -> (Register, Register) {
        const EXACT: [f64; 2] = ByDivision::factors::<f32>();
        static FACTORS: [f32; 2] = [EXACT[0] as f32, EXACT[1] as f32];
        let (mut x, mut y) = (x.0.to_bits(), y.0.to_bits());
        // SAFETY: the target has this unit. It reads `FACTORS`, and writes only declared registers.
        unsafe {
            core::arch::asm!(
                include_str!("cortex_m4.s"),
                x = inout(reg) x, y = inout(reg) y, factors = in(reg) &FACTORS,
                out("s2") _, out("s3") _, out("s4") _, out("s5") _,
                out("s6") _, out("s7") _, out("s8") _, out("s9") _,
                options(readonly, nostack),
            );
        }
        (Register::from_bits(x), Register::from_bits(y))
    }

    /// The ends are in core registers, so they are compared there.
    #[inline(always)]
    fn agree(one_end: Register, other_end: Register) -> bool {
        one_end.0.to_bits() == other_end.0.to_bits()
    }
}
