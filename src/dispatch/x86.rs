//! x86 chooses at run time, on first use.
//!
//! Not in a constructor, as another library's may call us first. Not by IFUNC, which musl lacks and
//! which fails in a preloaded library that is relocated after its users. Threads and signal handlers
//! that race here all store the same values.

use super::Dispatch;
use crate::array::lengths::{Lengths, SimdLengths};
use crate::array::narrow::{Narrow, NarrowLoop, Packed};
use crate::array::rows::Rows;
use crate::array::simd::{Plan, SimdLoop, alone};
use crate::array::strided::Strided;
use crate::array::{Loop, OneByOne, Operands};
use crate::hw::x86::{F32x8, F32x16, F64x4, F64x8, Level, Sse, Vex, detect};
use crate::hw::{Fma, OneLane, Operation, RootTable, Scalar, Simd};
use crate::kernel::corrected::Corrected;
use crate::kernel::roots::{ByNewton, BySeries, FromTable, RootAndSlopes};
use crate::kernel::window;
use crate::paper::{Constants, Runner, Variant};
use crate::steps::{BeyondWindow, OnOverflow, Outlined, Step, Unscaled, Widened, WithoutFma};
use core::marker::PhantomData;
use core::sync::atomic::{AtomicU8, AtomicUsize, Ordering::Relaxed};

rows! {
    f32: Widened<Scalar<f64, Sse>>, ByLevel, ByLevel, ByLevel;
    f64: Unscaled<Vex<f64>, Corrected<ByNewton>, ByLevel>, ByLevel, ByLevel, ByLevel;
}

/// A format's vector code.
pub trait Vectors: Dispatch {
    type Avx2: Loop<Self>;
    type Avx512: Loop<Self>;
    type Avx2Lengths: Lengths<Self>;
    type Avx512Lengths: Lengths<Self>;
}

plans! {
    Avx2Floats: F32x8, Corrected<FromTable>;
    Avx2Doubles: F64x4, Corrected<ByNewton>;
    Avx512Floats: F32x16, Corrected<FromTable>;
    Avx512Doubles: F64x8, Corrected<FromTable>;
}

impl Vectors for f32 {
    type Avx2 = SimdLoop<Avx2Floats, 4, Corrected<FromTable>>;
    type Avx512 = SimdLoop<Avx512Floats, 4, BothUnits>;
    type Avx2Lengths = LengthsIn<Avx2Floats, 2, Corrected<FromTable>, F64x4>;
    type Avx512Lengths = LengthsIn<Avx512Floats, 4, BothUnits, F64x8>;
}

impl Vectors for f64 {
    type Avx2 = SimdLoop<Avx2Doubles, 4, Corrected<ByNewton>>;
    type Avx512 = SimdLoop<Avx512Doubles, 4, BothUnits>;
    type Avx2Lengths = LengthsIn<Avx2Doubles, 2, Corrected<ByNewton>, F64x4>;
    type Avx512Lengths = LengthsIn<Avx512Doubles, 4, BothUnits, F64x8>;
}

type LengthsIn<P, const N: usize, B, V> = SimdLengths<P, N, B, V, Vex<f64>, Scalar<f64, Sse>>;
type BothUnits = Corrected<(BySeries, FromTable, FromTable, ByVendor)>;

/// Takes the square-root unit if it is quick. The wrong choice makes a lone register a third slower on
/// Zen 4, and half as slow again on Emerald Rapids.
pub struct ByVendor;

impl<V: Fma + RootTable> RootAndSlopes<V> for ByVendor {
    #[cfg_attr(hypot_optimised, inline(always))]
    fn root_and_slopes(sum: V) -> (V, [V; 2]) {
        if cpu_is_at_least(Level::Avx512AndQuickRoot) {
            FromTable::root_and_slopes(sum)
        } else {
            BySeries::root_and_slopes(sum)
        }
    }
}

type BeyondFmaWindow = BeyondWindow<Vex<f64>, Corrected<ByNewton>>;

/// Zero until the CPU has been found.
static LEVEL: AtomicU8 = AtomicU8::new(0);
/// Zero unless FMA has been found, so the test of the binary64 window is its dispatch as well. It holds
/// the high bits of the size.
static FMA_WINDOW: AtomicUsize = AtomicUsize::new(0);

/// Whether the CPU has been found to have this. Makes no call, so the caller needs no stack frame.
#[inline(always)]
pub fn cpu_is_at_least(level: Level) -> bool {
    LEVEL.load(Relaxed) >= level as u8
}

#[inline(always)]
pub fn find_cpu() {
    #[cold]
    #[inline(never)]
    fn remember() {
        let level = detect();
        if level >= Level::Fma {
            FMA_WINDOW.store(
                (window::size::<f64>() >> (64 - usize::BITS)) as usize,
                Relaxed,
            );
        }
        LEVEL.store(level as u8, Relaxed);
    }
    if !cpu_is_at_least(Level::Baseline) {
        remember();
    }
}

/// Takes the best code that the CPU can run.
pub struct ByLevel;

impl Step<f64> for ByLevel {
    type Environment = Sse;

    #[inline(never)]
    fn hypot<O: OnOverflow>(x: f64, y: f64) -> f64 {
        #[cold]
        #[inline(never)]
        fn first_call<O: OnOverflow>(x: f64, y: f64) -> f64 {
            find_cpu();
            <ByLevel as Step<f64>>::hypot::<O>(x, y)
        }
        if cpu_is_at_least(Level::Fma) {
            BeyondFmaWindow::hypot::<O>(x, y)
        } else if cpu_is_at_least(Level::Baseline) {
            Outlined::<WithoutFma<Scalar<f64, Sse>>>::hypot::<O>(x, y)
        } else {
            first_call::<O>(x, y)
        }
    }

    #[inline(never)]
    fn hypot3<O: OnOverflow>(x: f64, y: f64, z: f64) -> f64 {
        find_cpu();
        if cpu_is_at_least(Level::Fma) {
            BeyondFmaWindow::hypot3::<O>(x, y, z)
        } else {
            WithoutFma::<Scalar<f64, Sse>>::hypot3::<O>(x, y, z)
        }
    }

    /// The window was open, so there is FMA.
    #[inline(always)]
    fn undecided<O: OnOverflow>(x: f64, y: f64, one_end: f64, other_end: f64) -> f64 {
        BeyondFmaWindow::undecided::<O>(x, y, one_end, other_end)
    }

    #[inline(always)]
    fn window_size() -> u64 {
        (FMA_WINDOW.load(Relaxed) as u64) << (64 - usize::BITS)
    }
}

/// Each function here has the safety requirements of [`Loop::run`].
impl<F: Vectors> Loop<F> for ByLevel {
    #[inline(always)]
    unsafe fn run(operands: impl Operands<F>, out: *mut F, count: usize) {
        // SAFETY: the caller vouches for the arrays, and the tests for the instructions.
        unsafe {
            if count == 1 {
                // The vector code's prologue would cost a third of a call.
                OneByOne::<F::Call>::run(operands, out, 1);
            } else if count > size_of::<F32x8>() / size_of::<F>() && cpu_is_at_least(Level::Avx512)
            {
                with_avx512(operands, out, count);
            } else if cpu_is_at_least(Level::Avx2AndFma) {
                with_avx2(operands, out, count);
            } else {
                first_call_or_without_avx2(operands, out, count);
            }
        }
    }
}

#[target_feature(enable = "avx512f")]
unsafe fn with_avx512<F: Vectors>(operands: impl Operands<F>, out: *mut F, count: usize) {
    // SAFETY: as for `run`, which keeps shorter arrays from here.
    unsafe {
        core::hint::assert_unchecked(count > size_of::<F32x8>() / size_of::<F>());
        F::Avx512::run(operands, out, count);
    }
}

#[target_feature(enable = "avx2,fma,f16c")]
unsafe fn with_avx2<F: Vectors>(operands: impl Operands<F>, out: *mut F, count: usize) {
    // SAFETY: as for `run`.
    unsafe { F::Avx2::run(operands, out, count) }
}

#[cold]
#[inline(never)]
unsafe fn first_call_or_without_avx2<F: Vectors>(
    operands: impl Operands<F>,
    out: *mut F,
    count: usize,
) {
    find_cpu();
    // SAFETY: as for `run`. The level is known from here on, so `run` does not come back.
    unsafe {
        if cpu_is_at_least(Level::Avx2AndFma) {
            ByLevel::run(operands, out, count);
        } else {
            OneByOne::<F::Call>::run(operands, out, count);
        }
    }
}

/// Evaluates the first expression with AVX-512 if `$is_long`, else the second with AVX2, or else the third.
macro_rules! by_level {
    (<$($generic:ident: $bound:path),* $(; const $constant:ident)?>($($name:ident: $type:ty),*) -> $result:ty,
     $is_long:expr, $avx512:expr, $avx2:expr, $plain:expr) => {{
        #[target_feature(enable = "avx512f")]
        unsafe fn with_avx512<$($generic: $bound),* $(, const $constant: usize)?>($($name: $type),*) -> $result {
            // SAFETY: the caller vouches for the arguments.
            unsafe { $avx512 }
        }
        #[target_feature(enable = "avx2,fma,f16c")]
        unsafe fn with_avx2<$($generic: $bound),* $(, const $constant: usize)?>($($name: $type),*) -> $result {
            // SAFETY: as above.
            unsafe { $avx2 }
        }
        find_cpu();
        // SAFETY: as above, and the tests vouch for the instructions.
        unsafe {
            if $is_long && cpu_is_at_least(Level::Avx512) {
                with_avx512::<$($generic),* $(, $constant)?>($($name),*)
            } else if cpu_is_at_least(Level::Avx2AndFma) {
                with_avx2::<$($generic),* $(, $constant)?>($($name),*)
            } else {
                $plain
            }
        }
    }};
}

impl<F: Vectors> Lengths<F> for ByLevel {
    type Scalar = F::Call;

    /// Adding up the wider register's lanes pays only for a long vector.
    #[inline(always)]
    unsafe fn of_short(numbers: *const F, count: usize) -> Option<F> {
        by_level!(<F: Vectors>(numbers: *const F, count: usize) -> Option<F>, count >= 64,
            F::Avx512Lengths::of_short(numbers, count), F::Avx2Lengths::of_short(numbers, count), None)
    }

    #[inline(always)]
    unsafe fn attempt<O: OnOverflow>(numbers: Strided<F>, count: usize) -> Option<F> {
        by_level!(<F: Vectors, O: OnOverflow>(numbers: Strided<F>, count: usize) -> Option<F>, count >= 64,
            F::Avx512Lengths::attempt::<O>(numbers, count), F::Avx2Lengths::attempt::<O>(numbers, count), None)
    }

    #[inline(always)]
    unsafe fn most_rows<const K: usize>(
        rows: impl Rows<F, K>,
        out: *mut F,
        count: usize,
        one: impl Fn([F; K]) -> F,
    ) -> usize {
        by_level!(<F: Vectors; const K>(rows: impl Rows<F, K>, out: *mut F, count: usize, one: impl Fn([F; K]) -> F) -> usize, count >= 64,
            F::Avx512Lengths::most_rows(rows, out, count, one), F::Avx2Lengths::most_rows(rows, out, count, one),
            OneByOne::<F::Call>::most_rows(rows, out, count, one))
    }
}

impl NarrowLoop for ByLevel {
    #[inline(always)]
    unsafe fn run_narrow<N: Narrow>(x: *const u16, y: *const u16, out: *mut u16, count: usize) {
        by_level!(<N: Narrow>(x: *const u16, y: *const u16, out: *mut u16, count: usize) -> (), count > 16,
            Packed::<F32x16>::run_narrow::<N>(x, y, out, count), Packed::<F32x8>::run_narrow::<N>(x, y, out, count),
            OneByOne::<<f32 as Dispatch>::Call>::run_narrow::<N>(x, y, out, count))
    }
}

/// An AVX-512 register of the vector ABI.
#[allow(dead_code, reason = "only x86-64 Linux has the vector ABI")]
pub struct LoneRegister<P>(PhantomData<P>);

impl<P: Plan<Register: Fma + RootTable>> Operation<P::Register> for LoneRegister<P> {
    #[cfg_attr(hypot_optimised, inline(always))]
    fn apply(x: P::Register, y: P::Register) -> P::Register {
        struct FirstCall<P>(PhantomData<P>);
        impl<P: Plan> Operation<P::Register> for FirstCall<P> {
            #[cfg_attr(hypot_optimised, inline(always))]
            fn apply(x: P::Register, y: P::Register) -> P::Register {
                find_cpu();
                alone::<P, P::Bracket>(x, y)
            }
        }
        if cpu_is_at_least(Level::Baseline) {
            alone::<P, Corrected<ByVendor>>(x, y)
        } else {
            core::hint::cold_path();
            x.outlined::<FirstCall<P>>(y)
        }
    }
}

impl<F: Constants> Runner<F> for ByLevel
where
    Vex<F>: OneLane<Float = F> + Fma,
    Scalar<F, Sse>: OneLane<Float = F> + Fma,
{
    #[inline(always)]
    fn variant<V: Variant>(x: F, y: F) -> F {
        /// Both give the same bits, so the first call need not turn back.
        #[cold]
        #[inline(never)]
        fn first_call_or_without_fma<F: Constants, R: Runner<F>, V: Variant>(x: F, y: F) -> F {
            find_cpu();
            R::variant::<V>(x, y)
        }
        if !V::FUSED {
            Scalar::<F, Sse>::variant::<V>(x, y)
        } else if cpu_is_at_least(Level::Fma) {
            Vex::<F>::variant::<V>(x, y)
        } else {
            first_call_or_without_fma::<F, Scalar<F, Sse>, V>(x, y)
        }
    }
}
