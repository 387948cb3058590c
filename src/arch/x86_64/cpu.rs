//! Finds the CPU's instructions on first use.
//!
//! Not a constructor, as another library's may call us first. Not IFUNC, which musl lacks and which
//! fails in a preloaded library that is relocated after its users. Threads and signal handlers
//! that race here all store the same values.

use crate::fast::scalar::window_size;
use core::arch::x86_64::{__cpuid, __cpuid_count, _xgetbv};
use core::sync::atomic::{AtomicU8, AtomicU64, Ordering::Relaxed};

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Level {
    Baseline = 1,
    Fma,
    Avx2AndFma,
    Avx512,
}

static LEVEL: AtomicU8 = AtomicU8::new(0);
static FMA_WINDOW_SIZE: AtomicU64 = AtomicU64::new(0);

/// The size of the binary64 window once FMA has been found, and zero otherwise.
#[inline(always)]
pub fn fma_window_size() -> u64 {
    FMA_WINDOW_SIZE.load(Relaxed)
}

/// `None` before the first call of [`level`]. Makes no call, so the caller needs no stack frame.
#[inline(always)]
pub fn known_level() -> Option<Level> {
    match LEVEL.load(Relaxed) {
        0 => None,
        1 => Some(Level::Baseline),
        2 => Some(Level::Fma),
        3 => Some(Level::Avx2AndFma),
        _ => Some(Level::Avx512),
    }
}

/// Whether [`level`] has been called, and found at least this.
#[inline(always)]
pub fn has_shown(level: Level) -> bool {
    LEVEL.load(Relaxed) >= level as u8
}

#[inline(always)]
pub fn level() -> Level {
    known_level().unwrap_or_else(remember)
}

#[cold]
#[inline(never)]
fn remember() -> Level {
    let level = detect();
    if level >= Level::Fma {
        FMA_WINDOW_SIZE.store(window_size::<f64>(), Relaxed);
    }
    LEVEL.store(level as u8, Relaxed);
    level
}

fn detect() -> Level {
    const FMA: u32 = 1 << 12;
    const OSXSAVE: u32 = 1 << 27;
    const AVX: u32 = 1 << 28;
    const NEEDED: u32 = FMA | OSXSAVE | AVX;
    const XMM_AND_YMM_STATE: u64 = 0b110;
    const MASK_AND_ZMM_STATE: u64 = 0b1110_0000;
    const AVX2: u32 = 1 << 5;
    const AVX512F: u32 = 1 << 16;

    // An enclave may not run `cpuid`, so it has what it was compiled for.
    if cfg!(target_env = "sgx") {
        return if cfg!(target_feature = "avx512f") {
            Level::Avx512
        } else if cfg!(all(target_feature = "avx2", target_feature = "fma")) {
            Level::Avx2AndFma
        } else if cfg!(target_feature = "fma") {
            Level::Fma
        } else {
            Level::Baseline
        };
    }
    // The tests and benchmarks build libraries with a `hypot_limit` to run the lesser paths natively.
    if cfg!(hypot_limit = "baseline") || __cpuid(1).ecx & NEEDED != NEEDED {
        return Level::Baseline;
    }
    // SAFETY: OSXSAVE says that `xgetbv` is enabled.
    let saved_state = unsafe { _xgetbv(0) };
    if saved_state & XMM_AND_YMM_STATE != XMM_AND_YMM_STATE {
        return Level::Baseline;
    }
    // A CPU with XSAVE has leaf 13, and so leaf 7.
    let extensions = __cpuid_count(7, 0).ebx;
    if extensions & AVX2 == 0 {
        Level::Fma
    } else if cfg!(hypot_limit = "avx2")
        || extensions & AVX512F == 0
        || saved_state & MASK_AND_ZMM_STATE != MASK_AND_ZMM_STATE
    {
        Level::Avx2AndFma
    } else {
        Level::Avx512
    }
}
