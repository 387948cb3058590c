//! The letter after `_ZGV` is the caller's instruction set: b for SSE2, c for AVX, d for AVX2 and
//! e for AVX-512F. Only the last promises FMA.

use crate::array::{Loop, OneByOne, Separate};
use crate::dispatch::Dispatch;
use crate::dispatch::x86::{
    Avx512Doubles, Avx512Floats, LoneRegister, Vectors, cpu_is_at_least, find_cpu,
};
use crate::hw::x86::{F32x8, F32x16, F64x4, F64x8, Level};
use crate::hw::{Operation, Simd, cast};
use core::arch::x86_64::{__m128, __m128d, __m256, __m256d};

/// `Raw` must be a register of `F`.
#[inline(always)]
unsafe fn lane_by_lane<F: Dispatch, Raw>(mut x: Raw, y: Raw) -> Raw {
    find_cpu();
    let out = (&raw mut x).cast::<F>();
    let lanes = size_of::<Raw>() / size_of::<F>();
    // SAFETY: each variable holds that many numbers.
    unsafe { OneByOne::<F::Call>::run(Separate(out, (&raw const y).cast()), out, lanes) };
    x
}

#[cold]
#[inline(never)]
unsafe extern "C" fn narrow_without_avx2<F: Dispatch>(x: __m128, y: __m128) -> __m128 {
    // SAFETY: the bits are a register of `F`.
    unsafe { lane_by_lane::<F, _>(x, y) }
}

#[cold]
#[inline(never)]
#[target_feature(enable = "avx")]
unsafe extern "C" fn wide_without_avx2<F: Dispatch>(x: __m256, y: __m256) -> __m256 {
    // SAFETY: the bits are a register of `F`.
    unsafe { lane_by_lane::<F, _>(x, y) }
}

/// Computes each lane twice, which takes no longer than once.
#[target_feature(enable = "avx2,fma,f16c")]
unsafe extern "C" fn narrow<V: Simd<Float: Vectors<Avx2: Operation<V>>>>(
    x: __m128,
    y: __m128,
) -> __m128 {
    // SAFETY: any bits make a register.
    unsafe {
        cast::<V, [__m128; 2]>(<V::Float as Vectors>::Avx2::apply(
            cast([x, x]),
            cast([y, y]),
        ))[0]
    }
}

#[target_feature(enable = "avx2,fma,f16c")]
unsafe extern "C" fn wide<V: Simd<Float: Vectors<Avx2: Operation<V>>>>(
    x: __m256,
    y: __m256,
) -> __m256 {
    // SAFETY: any bits make a register.
    unsafe { cast::<V, _>(<V::Float as Vectors>::Avx2::apply(cast(x), cast(y))) }
}

macro_rules! entry_points {
    ($feature:literal, $with_avx2:ident, $without:ident: $($name:ident($raw:ty) by $register:ty, $float:ty;)*) => {$(
        #[unsafe(no_mangle)]
        #[target_feature(enable = $feature)]
        unsafe extern "C" fn $name(x: $raw, y: $raw) -> $raw {
            // SAFETY: the test has found the instructions. The casts only rename a register.
            unsafe {
                cast(if cpu_is_at_least(Level::Avx2AndFma) {
                    $with_avx2::<$register>(cast(x), cast(y))
                } else {
                    $without::<$float>(cast(x), cast(y))
                })
            }
        }
    )*};
}

entry_points! { "sse2", narrow, narrow_without_avx2:
    _ZGVbN2vv_hypot(__m128d) by F64x4, f64;
    _ZGVbN4vv_hypotf(__m128) by F32x8, f32;
}

entry_points! { "avx", wide, wide_without_avx2:
    _ZGVcN4vv_hypot(__m256d) by F64x4, f64;
    _ZGVdN4vv_hypot(__m256d) by F64x4, f64;
    _ZGVcN8vv_hypotf(__m256) by F32x8, f32;
    _ZGVdN8vv_hypotf(__m256) by F32x8, f32;
}

#[unsafe(no_mangle)]
#[target_feature(enable = "avx512f")]
extern "C" fn _ZGVeN8vv_hypot(x: F64x8, y: F64x8) -> F64x8 {
    LoneRegister::<Avx512Doubles>::apply(x, y)
}

#[unsafe(no_mangle)]
#[target_feature(enable = "avx512f")]
extern "C" fn _ZGVeN16vv_hypotf(x: F32x16, y: F32x16) -> F32x16 {
    LoneRegister::<Avx512Floats>::apply(x, y)
}
