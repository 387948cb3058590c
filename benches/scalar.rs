//! One call a pair, through a pointer.

use crate::library::{Address, Libraries, Library, call_site};
use crate::table::{ANY, OWN_NORMAL, Table, Timed};
use crate::workload::{ALL, Buffers, PAIRS, Real, USUAL, Workload};

/// The `stem` function for the type `F`.
pub fn find<F: Real>(library: &Library, stem: &str) -> Address {
    library.address(&stem.replacen("hypot", &format!("hypot{}", F::SUFFIX), 1))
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
        wrapper as Address
    }};
}

/// Times `function` in one of the loops of callers.c over two arrays. Short arrays of `length`
/// numbers are taken in turn from a longer one, so that a round is long enough to time.
pub fn on_two_arrays<F: Real>(
    caller: &str,
    function: Address,
    workload: Workload,
    length: usize,
) -> Timed {
    type Caller<F> = unsafe extern "C" fn(Address, *const F, *const F, *mut F, usize, usize);
    // SAFETY: that is the signature of all those loops.
    let caller: Caller<F> = unsafe { call_site(function, caller, F::C_TYPE) };
    let count = PAIRS.next_multiple_of(length);
    let refill = move |buffers: &mut Buffers<F>| buffers.refill(workload);
    Timed::new(count, Buffers::new(count), refill, move |buffers| {
        let (x, y, out) = buffers.split();
        // SAFETY: each array is aligned and has `count` numbers, and the CPU has the instructions.
        unsafe { caller(function, x.as_ptr(), y.as_ptr(), out.as_mut_ptr(), count, length) }
    })
}

pub fn table<F: Real>(title: &str, workloads: &[Workload], rows: &[(&str, Address)]) -> Table {
    let mut table = Table::new(title, workloads.iter().map(|workload| workload.name()));
    for &(name, function) in rows {
        table.row(
            name,
            workloads
                .iter()
                .map(|&workload| on_two_arrays::<F>("scalars", function, workload, PAIRS)),
        );
    }
    table
}

fn double_rows(libraries: &Libraries) -> [(&'static str, Address); 8] {
    [
        ("hypot", find::<f64>(libraries.ours(), "hypot")),
        ("glibc", find::<f64>(&libraries.glibc, "hypot")),
        ("CORE-MATH", core_math_hypot as Address),
        ("pxfm", from_crate!(pxfm::f_hypot, f64)),
        ("crate libm", from_crate!(libm::hypot, f64)),
        ("bare formula", find::<f64>(&libraries.widest().bare, "hypot")),
        ("cr_hypot", find::<f64>(libraries.ours(), "cr_hypot")),
        ("hypot without FMA", find::<f64>(&libraries.ours_without_fma, "hypot")),
    ]
}

fn float_rows(libraries: &Libraries) -> [(&'static str, Address); 7] {
    [
        ("hypotf", find::<f32>(libraries.ours(), "hypot")),
        ("glibc", find::<f32>(&libraries.glibc, "hypot")),
        ("CORE-MATH", core_math_hypotf as Address),
        ("pxfm", from_crate!(pxfm::f_hypotf, f32)),
        ("crate libm", from_crate!(libm::hypotf, f32)),
        ("bare formula", find::<f32>(&libraries.widest().bare, "hypot")),
        ("cr_hypotf", find::<f32>(libraries.ours(), "cr_hypot")),
    ]
}

pub fn tables(libraries: &Libraries) -> Vec<Table> {
    let mut doubles = table::<f64>("binary64 calls", &ALL, &double_rows(libraries));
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
        chains.row(
            name,
            USUAL.map(|workload| on_two_arrays::<f64>("chain", function, workload, PAIRS)),
        );
    }
    chains.ratio("hypot", "glibc", &[0.55]);

    let mut floats = table::<f32>("binary32 calls", &ALL, &float_rows(libraries));
    floats.ratio("hypotf", "glibc", &[1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.5, 1.0]);
    floats.ratio("hypotf", "bare formula", &[]);
    floats.ratio("cr_hypotf", "CORE-MATH", &[1.0; 5]);
    vec![doubles, floats, chains]
}
