//! The paper's algorithms, and the FreeBSD port.

use crate::library::{Address, Libraries};
use crate::scalar::{find, table};
use crate::table::{ANY, Table};
use crate::workload::{Real, USUAL};

unsafe extern "C" {
    fn freebsd_hypot(x: f64, y: f64) -> f64;
}

/// Each with the most that it may cost in binary64, over glibc's time on the normal workload.
const VARIANTS: [(&str, f64); 5] = [
    ("textbook", ANY),
    ("naive_unfused", 0.3),
    ("naive_fused", 0.3),
    ("corrected_unfused", ANY),
    ("corrected_fused", 0.45),
];

fn rows<F: Real>(libraries: &Libraries) -> Vec<(&'static str, Address)> {
    let mut rows = vec![
        ("glibc", find::<F>(&libraries.glibc, "hypot")),
        ("correctly rounded", find::<F>(libraries.ours(), "hypot")),
    ];
    rows.extend(
        VARIANTS.map(|(name, _)| (name, find::<F>(libraries.ours(), &format!("hypot_{name}")))),
    );
    let without_fma = find::<F>(&libraries.ours_without_fma, "hypot_corrected_fused");
    rows.push(("corrected_fused without FMA", without_fma));
    rows
}

pub fn tables(libraries: &Libraries) -> Vec<Table> {
    let mut double_rows = rows::<f64>(libraries);
    double_rows.push(("FreeBSD port", freebsd_hypot as Address));
    let mut doubles = table::<f64>("binary64 variants", &USUAL, &double_rows);
    let mut floats = table::<f32>("binary32 variants", &USUAL, &rows::<f32>(libraries));
    for (name, target) in VARIANTS {
        doubles.ratio(name, "glibc", &[target]);
        floats.ratio(name, "glibc", &[]);
    }
    doubles.ratio("FreeBSD port", "glibc", &[]);
    vec![doubles, floats]
}
