//! `Corrected<ByNewton>` in one block of assembly, for a Cortex-M's single-precision FPU.
//!
//! Rust passes operands to `asm!` there only in core registers, so a block for each
//! operation would spend more instructions on moves than on arithmetic. The
//! proof interprets the assembly, and fails unless it is that kernel operation for operation.

use super::Bracket;
use super::corrected::Corrected;
use super::roots::ByNewton;
use crate::hw::Fpu;
use crate::hw::{Lanes, Scalar};

type Register = Scalar<f32, Fpu>;

pub struct InAssembly;

impl Bracket<Register> for InAssembly {
    one_stage!(Register);

    /// The assembly could take zeros, but admitting them in the window test would cost six instructions.
    const ADMITS_ZEROS: bool = false;

    #[inline(always)]
    fn ends_of<const K: usize>(operands: [Register; K]) -> (Register, Register) {
        Corrected::<ByNewton>::ends_of(operands)
    }

    #[inline(always)]
    fn ends(x: Register, y: Register) -> (Register, Register) {
        let (one_end, other_end): (u32, u32);
        // SAFETY: the target has this unit. It reads the constants, and writes only declared registers.
        unsafe {
            core::arch::asm!(
                include_str!("cortex_m4.s"),
                x = in(reg) x.0.to_bits(), y = in(reg) y.0.to_bits(),
                one = out(reg) one_end, other = out(reg) other_end, constants = in(reg) &ByNewton::IN_BINARY32,
                out("s2") _, out("s3") _, out("s4") _, out("s5") _,
                out("s6") _, out("s7") _, out("s8") _, out("s9") _, out("s10") _,
                options(readonly, nostack),
            );
        }
        (Register::from_bits(one_end), Register::from_bits(other_end))
    }

    /// The ends are in core registers, so they are compared there.
    #[inline(always)]
    fn agree(one_end: Register, other_end: Register) -> bool {
        one_end.0.to_bits() == other_end.0.to_bits()
    }
}
