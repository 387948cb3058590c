//! `Corrected<ByNewton>` and `point::point_ends`, each in one block of assembly, for a Cortex-M's
//! single-precision FPU.
//!
//! Rust passes operands to `asm!` there only in core registers, so a block for each
//! operation would spend more instructions on moves than on arithmetic. The
//! proof interprets the assembly, and fails unless it is those kernels operation for operation.

use crate::hw::Fpu;
use crate::hw::{Lanes, Scalar};
use crate::kernel::pair::Bracket;
use crate::kernel::pair::roots::ByNewton;
use crate::kernel::quotient::point::{self, Normalizer};

type Register = Scalar<f32, Fpu>;

pub struct InAssembly;

/// The encodings of four operands. Zeros stand in for those that a shorter point lacks.
#[inline(always)]
fn with_zeros<const K: usize>(operands: [f32; K]) -> [u32; 4] {
    core::array::from_fn(|index| operands.get(index).map_or(0, |operand| operand.to_bits()))
}

impl Normalizer<f32> for InAssembly {
    #[inline(always)]
    fn attempt<const K: usize>(operands: [f32; K]) -> Option<([f32; K], f32)> {
        let [x, y, z, w] = with_zeros(operands);
        let mut ends = core::mem::MaybeUninit::<[[f32; 2]; 5]>::uninit();
        // SAFETY: the target has this FPU. It reads the constants, and writes only declared
        // registers and all of `ends`.
        let [norm, quotients @ ..] = unsafe {
            core::arch::asm!(
                include_str!("cortex_m4/sum.s"), include_str!("cortex_m4/normalize.s"),
                x = in(reg) x, y = in(reg) y, z = in(reg) z, w = in(reg) w,
                constants = in(reg) &point::POINT_CONSTANTS_IN_BINARY32, ends = inout(reg) ends.as_mut_ptr() => _,
                out("s2") _, out("s3") _, out("s4") _, out("s5") _, out("s6") _, out("s7") _, out("s8") _,
                out("s9") _, out("s10") _, out("s11") _, out("s12") _, out("s13") _, out("s14") _, out("s15") _,
                options(nostack),
            );
            ends.assume_init()
        };
        let quotients = core::array::from_fn(|index| quotients[index].into());
        point::agreed(quotients, norm.into(), |(a, b): (f32, f32)| a.to_bits() == b.to_bits())
    }
}

impl Bracket<Register> for InAssembly {
    one_stage!(Register);

    /// The assembly could take zeros, but admitting them in the window test would cost a pair six
    /// instructions.
    const ADMITS_ZEROS: bool = false;

    #[inline(always)]
    fn ends_of<const K: usize>(operands: [Register; K]) -> (Register, Register) {
        let [x, y, z, w] = with_zeros(operands.map(|operand| operand.0));
        let (one_end, other_end): (u32, u32);
        // SAFETY: the target has this FPU. It reads the constants, and writes only declared
        // registers.
        unsafe {
            core::arch::asm!(
                include_str!("cortex_m4/sum.s"), include_str!("cortex_m4/norm.s"),
                x = in(reg) x, y = in(reg) y, z = in(reg) z, w = in(reg) w,
                one = out(reg) one_end, other = out(reg) other_end, constants = in(reg) &ByNewton::IN_BINARY32,
                out("s2") _, out("s3") _, out("s4") _, out("s5") _, out("s6") _, out("s7") _,
                out("s8") _, out("s9") _, out("s10") _,
                options(readonly, nostack),
            );
        }
        (Register::from_bits(one_end), Register::from_bits(other_end))
    }

    #[inline(always)]
    fn ends(x: Register, y: Register) -> (Register, Register) {
        let (one_end, other_end): (u32, u32);
        // SAFETY: the target has this FPU. It reads the constants, and writes only declared
        // registers.
        unsafe {
            core::arch::asm!(
                include_str!("cortex_m4/pair.s"),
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
