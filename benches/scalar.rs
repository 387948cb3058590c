//! One call a pair, through a pointer.

use crate::library::{Address, Libraries};
use crate::runner::{Data, Shape::TwoArrays, timed};
use crate::table::{OWN_NORMAL, Table};
use crate::workload::{ALL, Format, Format::*, PAIRS, USUAL, Workload};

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

/// `caller` names a loop of callers.c.
pub fn table(
    title: &str,
    format: Format,
    caller: &'static str,
    workloads: &[Workload],
    rows: &[(&str, Address)],
) -> Table {
    let mut table = Table::new(&format!("{format} {title}"), workloads.iter().map(|w| w.name()));
    for &(name, function) in rows {
        let cell =
            |&workload| timed(function, format, TwoArrays(caller, PAIRS), Data::Pairs(workload));
        table.row(name, workloads.iter().map(cell));
    }
    table
}

fn double_rows(libraries: &Libraries) -> [(&'static str, Address); 8] {
    [
        ("hypot", libraries.ours().find(Binary64, "hypot")),
        ("glibc", libraries.glibc.find(Binary64, "hypot")),
        ("CORE-MATH", core_math_hypot as Address),
        ("pxfm", from_crate!(pxfm::f_hypot, f64)),
        ("crate libm", from_crate!(libm::hypot, f64)),
        ("bare formula", libraries.widest().bare.find(Binary64, "hypot")),
        ("cr_hypot", libraries.ours().find(Binary64, "cr_hypot")),
        ("hypot without FMA", libraries.ours_without_fma.find(Binary64, "hypot")),
    ]
}

fn float_rows(libraries: &Libraries) -> [(&'static str, Address); 7] {
    [
        ("hypotf", libraries.ours().find(Binary32, "hypot")),
        ("glibc", libraries.glibc.find(Binary32, "hypot")),
        ("CORE-MATH", core_math_hypotf as Address),
        ("pxfm", from_crate!(pxfm::f_hypotf, f32)),
        ("crate libm", from_crate!(libm::hypotf, f32)),
        ("bare formula", libraries.widest().bare.find(Binary32, "hypot")),
        ("cr_hypotf", libraries.ours().find(Binary32, "cr_hypot")),
    ]
}

pub fn tables(libraries: &Libraries) -> Vec<Table> {
    let mut doubles = table("calls", Binary64, "scalars", &ALL, &double_rows(libraries));
    doubles.ratios(
        &["hypot"],
        &["glibc", OWN_NORMAL, "bare formula", "CORE-MATH", "pxfm", "crate libm"],
    );
    doubles.ratios(&["cr_hypot"], &["hypot", "CORE-MATH"]);
    doubles.ratio("hypot without FMA", "glibc");

    let mut floats = table("calls", Binary32, "scalars", &ALL, &float_rows(libraries));
    floats.ratios(&["hypotf"], &["glibc", "bare formula"]);
    floats.ratio("cr_hypotf", "CORE-MATH");

    let mut chains = table("latency", Binary64, "chain", &USUAL, &double_rows(libraries));
    chains.ratio("hypot", "glibc");
    vec![doubles, floats, chains]
}
