//! The control bits that the FPUs of AArch64 and 32-bit Arm share.

// aarch64.rs and vfp.rs each define `control` and `status`, which read the CPU's registers.
// Bit 4 is the flag, and bit 12 enables its trap.
fpu! {
    tiny BeforeRounding,
    Self::control() >> 22 => [Upward, Downward, TowardZero],
    inexact is harmless if Self::status() & 1 << 4 != 0 && Self::control() & 1 << 12 == 0;

    /// These are FZ, and FIZ, which only AArch64 has.
    #[inline(always)]
    fn flushes() -> bool {
        Self::control() & (1 << 24 | u32::from(cfg!(target_arch = "aarch64"))) != 0
    }

    /// AHP selects Arm's alternative format, whose last binade is finite.
    #[inline(always)]
    fn converts_binary16() -> bool {
        Self::control() & 1 << 26 == 0
    }
}
