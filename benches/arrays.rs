//! Whole arrays: our array functions, and loops around the vector functions.

use crate::library::{Libraries, Width};
use crate::runner::{Data, NORMAL, Shape::*, timed};
use crate::table::{OWN_NORMAL, Table};
use crate::workload::{ALL, Format, Format::*, PAIRS, Workload};

fn by_workload(libraries: &Libraries, width: &Width, format: Format) -> Table {
    // The instruction set, as callers.c, the vector ABI and SLEEF spell it.
    let (caller, letter, isa) =
        if width.bytes == 32 { ("ymm", 'd', "avx2") } else { ("zmm", 'e', "avx512f") };
    let (arrays, registers) = (TwoArrays("arrays", PAIRS), TwoArrays(caller, PAIRS));
    let lanes = width.bytes / format.bytes();
    let vector_abi = format!("_ZGV{letter}N{lanes}vv_hypot");
    let mut table =
        Table::new(&format!("{format} arrays, {}", width.name), ALL.map(Workload::name));
    let mut row = |name, function, shape| {
        table.row(name, ALL.map(|workload| timed(function, format, shape, Data::Pairs(workload))));
    };
    row("array", width.ours.find(format, "hypot_array"), arrays);
    row("vector ABI", width.ours.find(format, &vector_abi), registers);
    row("bare formula", width.bare.find(format, "hypot_array"), arrays);
    if let Some(libmvec) = &libraries.libmvec {
        row("libmvec", libmvec.find(format, &vector_abi), registers);
    }
    if let Some(sleef) = &libraries.sleef {
        let letter = if format == Binary64 { 'd' } else { 'f' };
        for (name, ulps) in [("SLEEF u05", "u05"), ("SLEEF u35", "u35")] {
            row(name, sleef.address(&format!("Sleef_hypot{letter}{lanes}_{ulps}{isa}")), registers);
        }
    }
    row("complex array", width.ours.address(&format!("cabs{}_array", format.suffix())), Complex);
    if libraries.libmvec.is_some() {
        table.ratios(&["array", "vector ABI"], &["libmvec"]);
    }
    table.ratio("array", OWN_NORMAL);
    table.ratio("complex array", "array");
    if libraries.sleef.is_some() {
        table.ratios(&["array"], &["SLEEF u35", "SLEEF u05"]);
    }
    table.ratio("array", "bare formula");
    table
}

pub fn tables(libraries: &Libraries) -> Vec<Table> {
    let both = |width| [Binary64, Binary32].map(|format| by_workload(libraries, width, format));
    libraries.widths.iter().flat_map(both).collect()
}

fn by_length(libraries: &Libraries, format: Format) -> Table {
    const LENGTHS: [usize; 10] = [4, 7, 16, 33, 100, 1000, 10_000, 100_000, 1_000_000, 10_000_000];
    let mut table = Table::new(&format!("{format} lengths"), LENGTHS);
    let Width { ours, bare, .. } = libraries.widest();
    for (name, caller, function) in [
        ("array", "arrays", ours.find(format, "hypot_array")),
        ("scalar calls", "scalars", ours.find(format, "hypot")),
        ("bare formula", "arrays", bare.find(format, "hypot_array")),
    ] {
        table.row(name, LENGTHS.map(|n| timed(function, format, TwoArrays(caller, n), NORMAL)));
    }
    table.ratio("array", "scalar calls");
    table
}

pub fn lengths(libraries: &Libraries) -> Vec<Table> {
    vec![by_length(libraries, Binary64), by_length(libraries, Binary32)]
}
