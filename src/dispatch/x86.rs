//! x86, which chooses its code at run time by the CPU's [`Level`].
//!
//! The first call detects the level. A constructor would not do, as another library's constructor
//! may call us first. Nor would an IFUNC, which musl lacks, and which fails in a preloaded library
//! that is relocated after its users. Threads and signal handlers may race to detect it, since they
//! all store the same values.

use super::{Baseline, Dispatch, FmaIsa, Isa, Job, TailJob};
use crate::hw::x86::{F32x8, F32x16, F64x4, F64x8, HIGHEST, Level, Sse, Vex, detect};
use crate::hw::{MulAdd, OneLane, RootTable, Scalar, Simd};
use crate::kernel::pair::corrected::{Corrected, Pipelined};
use crate::kernel::pair::roots::{ByNewton, BySeries, FromTable, RootAndSlopes};
use crate::kernel::pair::window;
use crate::kernel::quotient::point::{InOwnFormat, Normalizer, ViaBinary64};
use crate::overflow::OnOverflow;
use crate::paper::{Constants, Runner, Variant};
use crate::steps::{BeyondWindow, Outlined, Step, Unscaled, Widened, WithFma, WithoutFma};
use core::marker::PhantomData;
use core::sync::atomic::{AtomicU8, AtomicUsize, Ordering::Relaxed};

calls! {
    f32, listed as Binary32Calls;
    cfg() { call: Widened<Scalar<f64, Sse>>, normalizer: ViaBinary64<Scalar<f64, Sse>>, paper: PaperByLevel }
}

calls! {
    f64, listed as Binary64Calls;
    cfg() {
        call: Unscaled<Vex<f64>, Corrected<ByNewton>, ByLevel<BeyondWindow<Vex<f64>>, WithoutFma<Scalar<f64, Sse>>>>,
        normalizer: ByLevel<InOwnFormat<Vex<f64>>, InOwnFormat<Scalar<f64, Sse>>>,
        paper: PaperByLevel,
    }
}

isas! {
    listed as EveryIsa;

    // AVX2 has a table of 1/√x for binary32 only. Larger groups would spill.
    cfg() Avx2 {
        f32 {
            register: F32x8,
            bracket: Corrected<FromTable>,
            pair_group: 2,
            point_group: 2,
            group_bracket: Pipelined<FromTable>,
            fallback: Widened<Scalar<f64, Sse>>,
        }
        f64 {
            register: F64x4,
            bracket: Corrected<ByNewton>,
            pair_group: 2,
            point_group: 2,
            group_bracket: Pipelined<ByNewton>,
            fallback: WithFma<Vex<f64>, Corrected<ByNewton>>,
        }
    }
    // A group shares its roots between the divider and the multipliers, which then work at
    // the same time.
    cfg() Avx512 {
        f32 {
            register: F32x16,
            bracket: Corrected<FromTable>,
            pair_group: 4,
            point_group: 4,
            group_bracket: Corrected<(BySeries, FromTable, FromTable, ByVendor)>,
            fallback: Widened<Scalar<f64, Sse>>,
        }
        f64 {
            register: F64x8,
            bracket: Corrected<FromTable>,
            pair_group: 4,
            point_group: 4,
            group_bracket: Corrected<(BySeries, FromTable, FromTable, ByVendor)>,
            fallback: WithFma<Vex<f64>, Corrected<ByNewton>>,
        }
    }
}

impl FmaIsa for Avx2 {
    type Binary64 = F64x4;
    type Binary32 = F32x8;
}

impl FmaIsa for Avx512 {
    type Binary64 = F64x8;
    type Binary32 = F32x16;
}

/// The CPU's level, or zero until it is detected.
static LEVEL: AtomicU8 = AtomicU8::new(0);

/// The size of the binary64 window once FMA is detected, and zero until then. On i686 it holds the
/// size's high half.
///
/// Scalar `hypot` compares its operands with this in place of a constant. A window of size zero
/// admits nothing, so one comparison is both the range test and the CPU test. It is all that keeps
/// FMA instructions from a CPU without them.
static FMA_WINDOW: AtomicUsize = AtomicUsize::new(0);

/// Whether the CPU has been detected, and has this level. It makes no call, so its caller needs no
/// stack frame.
#[inline(always)]
pub fn cpu_is_at_least(level: Level) -> bool {
    LEVEL.load(Relaxed) >= level as u8
}

/// Detects the CPU, unless that has been done.
#[inline(always)]
pub fn detect_cpu() {
    #[cold]
    #[inline(never)]
    fn detect_and_store() {
        let level = detect();
        if level >= Level::Fma {
            FMA_WINDOW.store((window::size::<f64>() >> (64 - usize::BITS)) as usize, Relaxed);
        }
        LEVEL.store(level as u8, Relaxed);
    }
    if !cpu_is_at_least(Level::Baseline) {
        detect_and_store();
    }
}

// These spare the compiler the jobs of a level that is never detected.
const MAY_HAVE_AVX512: bool = HIGHEST as u8 >= Level::Avx512 as u8;
const MAY_HAVE_AVX2: bool = HIGHEST as u8 >= Level::Avx2AndFma as u8;

/// The whole job is inlined into one of the inner functions, and so is compiled for its features.
#[inline(always)]
pub fn run<J: Job>(job: J) -> Option<J::Output> {
    #[target_feature(enable = "avx512f")]
    fn with_avx512<J: Job>(job: J) -> Option<J::Output> {
        job.work_with_fma::<Avx512>()
    }
    #[target_feature(enable = "avx2,fma,f16c")]
    fn with_avx2<J: Job>(job: J) -> Option<J::Output> {
        job.work_with_fma::<Avx2>()
    }
    #[inline(never)]
    fn with_sse2<J: Job>(job: J) -> Option<J::Output> {
        job.work::<Baseline>()
    }

    detect_cpu();
    // SAFETY: each test has found the instructions of its branch.
    unsafe {
        if MAY_HAVE_AVX512 && job.suits_avx512() && cpu_is_at_least(Level::Avx512) {
            with_avx512(job)
        } else if MAY_HAVE_AVX2 && cpu_is_at_least(Level::Avx2AndFma) {
            with_avx2(job)
        } else {
            with_sse2(job)
        }
    }
}

/// # Safety
/// The arguments must be as the job needs them.
#[inline(always)]
unsafe fn run_tail<F: Dispatch, J: TailJob<F>>(
    source: J::Source,
    target: J::Target,
    count: usize,
) -> J::Output
where
    Avx2: Isa<F>,
    Avx512: Isa<F>,
{
    // SAFETY: the arguments are unchanged, and each test has found the instructions of its branch.
    unsafe {
        if count < J::SIMD_FROM {
            J::scalar::<F::Call>(source, target, count)
        } else if const { MAY_HAVE_AVX512 && J::AVX512_FROM < usize::MAX }
            && count >= J::AVX512_FROM
            && cpu_is_at_least(Level::Avx512)
        {
            tail_with_avx512::<F, J>(source, target, count)
        } else if MAY_HAVE_AVX2 && cpu_is_at_least(Level::Avx2AndFma) {
            tail_with_avx2::<F, J>(source, target, count)
        } else {
            first_call_or_without_avx2::<F, J>(source, target, count)
        }
    }
}

/// # Safety
/// As for [`run_tail`]. The CPU must have the features, and the count must reach `AVX512_FROM`.
#[target_feature(enable = "avx512f")]
unsafe fn tail_with_avx512<F: Dispatch, J: TailJob<F>>(
    source: J::Source,
    target: J::Target,
    count: usize,
) -> J::Output
where
    Avx512: Isa<F>,
{
    debug_assert!(cpu_is_at_least(Level::Avx512));
    // SAFETY: `run_tail` has tested the arguments and the CPU. The hint drops the job's code for shorter
    // arrays.
    unsafe {
        core::hint::assert_unchecked(count >= J::AVX512_FROM);
        J::simd::<Avx512>(source, target, count)
    }
}

/// # Safety
/// As for [`run_tail`], and the CPU must have the features.
#[target_feature(enable = "avx2,fma,f16c")]
unsafe fn tail_with_avx2<F: Dispatch, J: TailJob<F>>(
    source: J::Source,
    target: J::Target,
    count: usize,
) -> J::Output
where
    Avx2: Isa<F>,
{
    debug_assert!(cpu_is_at_least(Level::Avx2AndFma));
    // SAFETY: the arguments are unchanged, and `run_tail` has tested the CPU.
    unsafe { J::simd::<Avx2>(source, target, count) }
}

/// # Safety
/// As for [`run_tail`].
#[cold]
#[inline(never)]
unsafe fn first_call_or_without_avx2<F: Dispatch, J: TailJob<F>>(
    source: J::Source,
    target: J::Target,
    count: usize,
) -> J::Output
where
    Avx2: Isa<F>,
    Avx512: Isa<F>,
{
    detect_cpu();
    // SAFETY: the arguments are unchanged. The level is now known, and at most `HIGHEST`, so `run_tail`
    // does not come back here.
    unsafe {
        if cpu_is_at_least(Level::Avx2AndFma) {
            run_tail::<F, J>(source, target, count)
        } else {
            J::scalar::<F::Call>(source, target, count)
        }
    }
}

/// The scalar step that follows x86's window, or a unit vector's bracket. It goes on to `Next` if the CPU has FMA, and
/// otherwise to `NextWithoutFma`.
pub struct ByLevel<Next, NextWithoutFma>(PhantomData<(Next, NextWithoutFma)>);

impl<Next: Step<f64>, NextWithoutFma: Step<f64>> Step<f64> for ByLevel<Next, NextWithoutFma> {
    type Environment = Sse;

    #[inline(never)]
    fn hypot<O: OnOverflow>(x: f64, y: f64) -> f64 {
        #[cold]
        #[inline(never)]
        fn first_call<S: Step<f64>, O: OnOverflow>(x: f64, y: f64) -> f64 {
            detect_cpu();
            S::hypot::<O>(x, y)
        }
        if cpu_is_at_least(Level::Fma) {
            Next::hypot::<O>(x, y)
        } else if cpu_is_at_least(Level::Baseline) {
            Outlined::<NextWithoutFma>::hypot::<O>(x, y)
        } else {
            first_call::<Self, O>(x, y)
        }
    }

    #[inline(never)]
    fn point<O: OnOverflow, const K: usize>(operands: [f64; K]) -> f64 {
        detect_cpu();
        if cpu_is_at_least(Level::Fma) {
            Next::point::<O, K>(operands)
        } else {
            NextWithoutFma::point::<O, K>(operands)
        }
    }

    /// The window admitted these operands, so the CPU has FMA.
    #[inline(always)]
    fn undecided<O: OnOverflow>(x: f64, y: f64, one_end: f64, other_end: f64) -> f64 {
        Next::undecided::<O>(x, y, one_end, other_end)
    }

    #[inline(always)]
    fn window_size() -> u64 {
        (FMA_WINDOW.load(Relaxed) as u64) << (64 - usize::BITS)
    }
}

impl<Next: Normalizer<f64>, NextWithoutFma: Normalizer<f64>> Normalizer<f64>
    for ByLevel<Next, NextWithoutFma>
{
    #[inline(always)]
    fn attempt<const K: usize>(operands: [f64; K]) -> Option<([f64; K], f64)> {
        if cpu_is_at_least(Level::Fma) {
            return Next::attempt(operands);
        }
        core::hint::cold_path();
        let (quotients, norm) = Baseline::apart(move || {
            detect_cpu();
            NextWithoutFma::attempt(operands)
        })?;
        // Without the barriers, the results with FMA would go through memory too.
        Some((quotients.map(|quotient| Vex::<f64>::operand(quotient).value()), norm))
    }
}

/// A root by the divider on AMD's CPUs, and by a series on Intel's. For a single AVX-512
/// register, the wrong choice takes 1.3 times as long on Zen 4, and 1.5 times as long on Emerald
/// Rapids.
pub type ByVendor = IfQuickRoot<FromTable, BySeries>;

/// `Quick` on a CPU with a quick divider, and otherwise `Slow`.
pub struct IfQuickRoot<Quick, Slow>(PhantomData<(Quick, Slow)>);

impl<V: MulAdd + RootTable, Quick: RootAndSlopes<V>, Slow: RootAndSlopes<V>> RootAndSlopes<V>
    for IfQuickRoot<Quick, Slow>
{
    #[cfg_attr(optimised, inline(always))]
    fn root_and_slopes(sum: V) -> (V, [V; 2]) {
        if cpu_is_at_least(Level::Avx512AndQuickRoot) {
            Quick::root_and_slopes(sum)
        } else {
            Slow::root_and_slopes(sum)
        }
    }
}

/// Runs the paper's algorithms with the CPU's FMA if it has one, and otherwise with one in
/// software.
pub struct PaperByLevel;

impl<F: Constants> Runner<F> for PaperByLevel
where
    Vex<F>: OneLane<Float = F> + MulAdd,
    Scalar<F, Sse>: OneLane<Float = F> + MulAdd,
{
    #[inline(always)]
    fn variant<V: Variant>(x: F, y: F) -> F {
        /// Both FMAs give the same bits, so a first call can go on in software after it has
        /// detected the CPU.
        #[cold]
        #[inline(never)]
        fn first_call_or_without_fma<F: Constants, R: Runner<F>, V: Variant>(x: F, y: F) -> F {
            detect_cpu();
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
