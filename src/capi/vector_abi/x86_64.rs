//! x86-64's vector functions. The letter after `_ZGV` is the caller's instruction set: b for SSE2,
//! c for AVX, d for AVX2 and e for AVX-512F. Only the last promises FMA, so the others test the
//! CPU.

use crate::dispatch::x86::{Avx2, Avx512, ByVendor, cpu_is_at_least, detect_cpu};
use crate::dispatch::{Dispatch, Isa, TailJob};
use crate::hw::x86::{F32x16, F64x8, Level};
use crate::hw::{MulAdd, Operation, RootTable, Simd, cast};
use crate::kernel::pair::corrected::Corrected;
use crate::kernel::pair::tiers::Tier;
use crate::map::pairs::{Hypot, Pairs};
use crate::map::{Separate, walk};
use core::arch::x86_64::{__m128, __m128d, __m256, __m256d};

/// Makes a scalar call for each lane, and detects the CPU for the calls that follow.
///
/// # Safety
/// `Raw` must be a register, whose bits are then taken as lanes of `F`.
#[inline(always)]
unsafe fn lane_by_lane<F: Dispatch, Raw>(mut x: Raw, y: Raw) -> Raw {
    detect_cpu();
    let out = (&raw mut x).cast::<F>();
    let lanes = size_of::<Raw>() / size_of::<F>();
    // SAFETY: `x` and `y` each hold `lanes` numbers, and the results overwrite `x` from its start.
    unsafe {
        Pairs::scalar::<F::Call>(Separate((out.cast_const(), (&raw const y).cast())), out, lanes)
    };
    x
}

#[cold]
#[inline(never)]
extern "C" fn xmm_without_avx2<F: Dispatch>(x: __m128, y: __m128) -> __m128 {
    // SAFETY: `__m128` is a register.
    unsafe { lane_by_lane::<F, _>(x, y) }
}

#[cold]
#[inline(never)]
#[target_feature(enable = "avx")]
extern "C" fn ymm_without_avx2<F: Dispatch>(x: __m256, y: __m256) -> __m256 {
    // SAFETY: `__m256` is a register.
    unsafe { lane_by_lane::<F, _>(x, y) }
}

/// Fills a 256-bit register with two copies of the operands, which takes no longer than one.
#[target_feature(enable = "avx2,fma,f16c")]
extern "C" fn xmm_with_avx2<F: Dispatch>(x: __m128, y: __m128) -> __m128
where
    Avx2: Isa<F>,
{
    // SAFETY: any bits make a register.
    unsafe {
        cast::<_, [__m128; 2]>(walk::one_register::<Hypot<F, Avx2>, 2>([
            cast([x, x]),
            cast([y, y]),
        ]))[0]
    }
}

#[target_feature(enable = "avx2,fma,f16c")]
extern "C" fn ymm_with_avx2<F: Dispatch>(x: __m256, y: __m256) -> __m256
where
    Avx2: Isa<F>,
{
    // SAFETY: any bits make a register.
    unsafe { cast(walk::one_register::<Hypot<F, Avx2>, 2>([cast(x), cast(y)])) }
}

macro_rules! entry_points {
    ($feature:literal, $with_avx2:ident, $without:ident: $($name:ident($raw:ty) of $float:ty;)*) => {$(
        #[unsafe(no_mangle)]
        #[target_feature(enable = $feature)]
        extern "C" fn $name(x: $raw, y: $raw) -> $raw {
            // SAFETY: the test has found AVX2 and FMA. The casts only rename a register.
            unsafe {
                cast(if cpu_is_at_least(Level::Avx2AndFma) {
                    $with_avx2::<$float>(cast(x), cast(y))
                } else {
                    $without::<$float>(cast(x), cast(y))
                })
            }
        }
    )*};
}

entry_points! { "sse2", xmm_with_avx2, xmm_without_avx2:
    _ZGVbN2vv_hypot(__m128d) of f64;
    _ZGVbN4vv_hypotf(__m128) of f32;
}

entry_points! { "avx", ymm_with_avx2, ymm_without_avx2:
    _ZGVcN4vv_hypot(__m256d) of f64;
    _ZGVdN4vv_hypot(__m256d) of f64;
    _ZGVcN8vv_hypotf(__m256) of f32;
    _ZGVdN8vv_hypotf(__m256) of f32;
}

/// A single AVX-512 register cannot share its root between two methods as a group does, so it takes
/// the vendor's best.
#[cfg_attr(optimised, inline(always))]
fn zmm<V: Simd<Float: Dispatch> + MulAdd + RootTable>(operands: [V; 2]) -> V
where
    Avx512: Isa<V::Float, Register = V>,
{
    struct FirstCall;

    impl<V: Simd<Float: Dispatch>> Operation<V, 2> for FirstCall
    where
        Avx512: Isa<V::Float, Register = V>,
    {
        #[cfg_attr(optimised, inline(always))]
        fn apply(operands: [V; 2]) -> V {
            detect_cpu();
            walk::one_register::<Hypot<V::Float, Avx512>, 2>(operands)
        }
    }

    if !cpu_is_at_least(Level::Baseline) {
        core::hint::cold_path();
        return V::outlined::<FirstCall, 2>(operands);
    }
    let attempt = Tier::WindowOrZero.attempt::<V, Corrected<ByVendor>, 2>(operands);
    walk::or_slow_path::<Hypot<V::Float, Avx512>, 2>(operands, attempt)
}

#[unsafe(no_mangle)]
#[target_feature(enable = "avx512f")]
extern "C" fn _ZGVeN8vv_hypot(x: F64x8, y: F64x8) -> F64x8 {
    zmm([x, y])
}

#[unsafe(no_mangle)]
#[target_feature(enable = "avx512f")]
extern "C" fn _ZGVeN16vv_hypotf(x: F32x16, y: F32x16) -> F32x16 {
    zmm([x, y])
}
