//! One call a pair, through a pointer.

use crate::library::{Libraries, Library};
use crate::table::{ANY, OWN_NORMAL, Table, Timed};
use crate::workload::{ALL, Buffers, PAIRS, Real, USUAL, Workload};
use std::arch::x86_64::{_mm_and_pd, _mm_cvtsd_f64, _mm_or_pd, _mm_set_sd, _mm_setzero_pd};
use std::hint::black_box;

pub type Function<F> = unsafe extern "C" fn(F, F) -> F;

/// The `stem` function for the type `F`.
pub fn find<F: Real>(library: &Library, stem: &str) -> Function<F> {
    let name = stem.replacen("hypot", &format!("hypot{}", F::SUFFIX), 1);
    // SAFETY: every scalar hypot has this signature.
    unsafe { library.function(&name) }
}

// The C functions inside the core-math crate, so that no wrapper is timed with them.
use core_math as _;
unsafe extern "C" {
    #[link_name = "cr_hypot"]
    fn core_math_hypot(x: f64, y: f64) -> f64;
    #[link_name = "cr_hypotf"]
    fn core_math_hypotf(x: f32, y: f32) -> f32;
}

/// A crate's function under the C convention, as a library of it would export it.
macro_rules! from_crate {
    ($function:path, $float:ty) => {{
        extern "C" fn wrapper(x: $float, y: $float) -> $float {
            $function(x, y)
        }
        wrapper
    }};
}

#[inline(never)]
pub fn call_each<F: Copy>(function: Function<F>, x: &[F], y: &[F], out: &mut [F]) {
    for ((x, y), out) in x.iter().zip(y).zip(out) {
        // SAFETY: these functions take any operands, and `main` has found FMA.
        *out = unsafe { function(*x, *y) };
    }
}

pub fn throughput<F: Real>(function: Function<F>, workload: Workload) -> Timed {
    let refill = move |buffers: &mut Buffers<F>| buffers.refill(workload);
    Timed::new(PAIRS, Buffers::new(PAIRS), refill, move |buffers| {
        let (x, y, out) = buffers.split();
        call_each(black_box(function), x, y, out);
    })
}

/// Each call waits for the one before, through two logical instructions that change no bit.
fn latency(function: Function<f64>, workload: Workload) -> Timed {
    let refill = move |buffers: &mut Buffers<f64>| buffers.refill(workload);
    // SAFETY: as in `call_each`; the intrinsics are SSE2.
    Timed::new(PAIRS, Buffers::new(PAIRS), refill, move |buffers| unsafe {
        let (x, y, _) = buffers.split();
        let (function, zero) = black_box((function, _mm_setzero_pd()));
        let mut result = 0.0;
        for (&x, &y) in x.iter().zip(&*y) {
            let link = _mm_and_pd(_mm_set_sd(result), zero);
            let after =
                |operand: f64| -> f64 { _mm_cvtsd_f64(_mm_or_pd(_mm_set_sd(operand), link)) };
            result = function(after(x), after(y));
        }
        black_box(result);
    })
}

pub fn table<F: Real>(title: &str, workloads: &[Workload], rows: &[(&str, Function<F>)]) -> Table {
    let mut table = Table::new(title, workloads.iter().map(|workload| workload.name()));
    for &(name, function) in rows {
        table.row(
            name,
            workloads
                .iter()
                .map(|&workload| throughput(function, workload)),
        );
    }
    table
}

fn double_rows(libraries: &Libraries) -> [(&'static str, Function<f64>); 8] {
    [
        ("hypot", find(&libraries.ours, "hypot")),
        ("glibc", find(&libraries.glibc, "hypot")),
        ("CORE-MATH", core_math_hypot),
        ("pxfm", from_crate!(pxfm::f_hypot, f64)),
        ("crate libm", from_crate!(libm::hypot, f64)),
        ("bare formula", find(&libraries.bare, "hypot")),
        ("cr_hypot", find(&libraries.ours, "cr_hypot")),
        (
            "hypot without FMA",
            find(&libraries.ours_without_fma, "hypot"),
        ),
    ]
}

fn float_rows(libraries: &Libraries) -> [(&'static str, Function<f32>); 7] {
    [
        ("hypotf", find(&libraries.ours, "hypot")),
        ("glibc", find(&libraries.glibc, "hypot")),
        ("CORE-MATH", core_math_hypotf),
        ("pxfm", from_crate!(pxfm::f_hypotf, f32)),
        ("crate libm", from_crate!(libm::hypotf, f32)),
        ("bare formula", find(&libraries.bare, "hypot")),
        ("cr_hypotf", find(&libraries.ours, "cr_hypot")),
    ]
}

pub fn tables(libraries: &Libraries) -> Vec<Table> {
    let mut doubles = table("binary64 calls", &ALL, &double_rows(libraries));
    doubles.ratio("hypot", "glibc", &[0.36, 0.5, ANY, ANY, 0.6, 0.4, 1.5, 0.7]);
    doubles.ratio("hypot", OWN_NORMAL, &[ANY, ANY, 1.25, 1.25, 1.8]);
    doubles.ratio("hypot", "bare formula", &[1.25, 1.25]);
    for peer in ["CORE-MATH", "pxfm", "crate libm"] {
        doubles.ratio("hypot", peer, &[]);
    }
    doubles.ratio("cr_hypot", "hypot", &[]);
    doubles.ratio("cr_hypot", "CORE-MATH", &[1.0; 5]);
    doubles.ratio("hypot without FMA", "glibc", &[1.0; 5]);

    let mut chains = Table::new("binary64 latency", USUAL.map(Workload::name));
    for (name, function) in double_rows(libraries) {
        chains.row(name, USUAL.map(|workload| latency(function, workload)));
    }
    chains.ratio("hypot", "glibc", &[0.55]);

    let mut floats = table("binary32 calls", &ALL, &float_rows(libraries));
    floats.ratio("hypotf", "glibc", &[1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.5, 1.0]);
    floats.ratio("hypotf", "bare formula", &[]);
    floats.ratio("cr_hypotf", "CORE-MATH", &[1.0; 5]);
    vec![doubles, floats, chains]
}
