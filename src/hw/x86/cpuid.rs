//! Detects which instructions the CPU has, and the operating system allows.

use super::arch::{__cpuid, __cpuid_count, _xgetbv};

/// Each level includes those before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    /// SSE2 alone.
    Baseline = 1,
    Fma,
    Avx2AndFma,
    Avx512,
    /// AMD's divider keeps up with its multipliers, and Intel's does not.
    Avx512AndQuickRoot,
}

/// The highest level that [`detect`] can give. No job is compiled for a level above it.
///
/// The tests and benchmarks build libraries with a `hypot_limit` to run the lesser paths natively.
/// An enclave may not run `cpuid`, so it has what it was compiled for.
pub const HIGHEST: Level = cfg_select! {
    hypot_limit = "baseline" => Level::Baseline,
    all(not(target_env = "sgx"), hypot_limit = "avx2") => Level::Avx2AndFma,
    not(target_env = "sgx") => Level::Avx512AndQuickRoot,
    target_feature = "avx512f" => Level::Avx512,
    all(target_feature = "avx2", target_feature = "fma", target_feature = "f16c") => Level::Avx2AndFma,
    target_feature = "fma" => Level::Fma,
    _ => Level::Baseline,
};

pub fn detect() -> Level {
    if cfg!(target_env = "sgx") { HIGHEST } else { ask_cpuid().min(HIGHEST) }
}

fn ask_cpuid() -> Level {
    const FMA: u32 = 1 << 12;
    const OSXSAVE: u32 = 1 << 27;
    const AVX: u32 = 1 << 28;
    const NEEDED: u32 = FMA | OSXSAVE | AVX;
    const XMM_AND_YMM_STATE: u64 = 0b110;
    const MASK_AND_ZMM_STATE: u64 = 0b1110_0000;
    const F16C: u32 = 1 << 29;
    const AVX2: u32 = 1 << 5;
    const AVX512F: u32 = 1 << 16;

    if __cpuid(1).ecx & NEEDED != NEEDED {
        return Level::Baseline;
    }
    // SAFETY: OSXSAVE says that `xgetbv` is enabled.
    let saved_state = unsafe { _xgetbv(0) };
    if saved_state & XMM_AND_YMM_STATE != XMM_AND_YMM_STATE {
        return Level::Baseline;
    }
    // A CPU with XSAVE has leaf 13, and so leaf 7.
    let extensions = __cpuid_count(7, 0).ebx;
    if extensions & AVX2 == 0 || __cpuid(1).ecx & F16C == 0 {
        Level::Fma
    } else if extensions & AVX512F == 0 || saved_state & MASK_AND_ZMM_STATE != MASK_AND_ZMM_STATE {
        Level::Avx2AndFma
    } else if __cpuid(0).ecx.to_le_bytes() == *b"cAMD" {
        Level::Avx512AndQuickRoot
    } else {
        Level::Avx512
    }
}
