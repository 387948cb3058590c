//! The paper's algorithms, and the FreeBSD port.

use crate::library::{Address, Libraries};
use crate::scalar::table;
use crate::table::Table;
use crate::workload::{Format, Format::*, USUAL};

unsafe extern "C" {
    fn freebsd_hypot(x: f64, y: f64) -> f64;
}

const VARIANTS: [&str; 5] =
    ["textbook", "naive_unfused", "naive_fused", "corrected_unfused", "corrected_fused"];

fn rows(libraries: &Libraries, format: Format) -> Vec<(&'static str, Address)> {
    let mut rows = vec![
        ("glibc", libraries.glibc.find(format, "hypot")),
        ("correctly rounded", libraries.ours().find(format, "hypot")),
    ];
    rows.extend(
        VARIANTS.map(|name| (name, libraries.ours().find(format, &format!("hypot_{name}")))),
    );
    let without_fma = libraries.ours_without_fma.find(format, "hypot_corrected_fused");
    rows.push(("corrected_fused without FMA", without_fma));
    rows
}

pub fn tables(libraries: &Libraries) -> Vec<Table> {
    let mut double_rows = rows(libraries, Binary64);
    double_rows.push(("FreeBSD port", freebsd_hypot as Address));
    let mut doubles = table("variants", Binary64, "scalars", &USUAL, &double_rows);
    let mut floats = table("variants", Binary32, "scalars", &USUAL, &rows(libraries, Binary32));
    doubles.ratios(&VARIANTS, &["glibc"]);
    doubles.ratio("FreeBSD port", "glibc");
    floats.ratios(&VARIANTS, &["glibc"]);
    vec![doubles, floats]
}
