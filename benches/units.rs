//! Unit vectors, rotations and four operands.

use crate::library::{Libraries, Width};
use crate::runner::{Data::Each, Kind, Matrix, NORMAL, Output::*, Place, Shape::*, timed};
use crate::table::Table;
use crate::workload::{Format, Format::*, PAIRS};

/// Data whose quotients reach down to the subnormals: binary64's, and then binary32's.
const TINY_QUOTIENTS: [(&str, [Kind; 2]); 4] = [
    ("softmax", [|p| (150.0 * (p.x - 3.0)).exp(), |p| (20.0 * (p.x - 3.0)).exp()]),
    ("bell curve", [|p| bell(p, 60.0), |p| bell(p, 24.0)]),
    ("1% fill values", [|p| filled(p, f64::MAX), |p| filled(p, f32::MAX.into())]),
    ("tiny rest", [|p| beside_a_one(p, 1e-280), |p| beside_a_one(p, 1e-28)]),
];

fn bell(p: Place, width: f64) -> f64 {
    (-((p.at as f64 + p.of_row) / p.length as f64 - 0.5).powi(2) * width * width).exp()
}

/// One N(0,1) number in a hundred is above 2.326.
fn filled(p: Place, value: f64) -> f64 {
    if p.y > 2.326 { value } else { p.x }
}

fn beside_a_one(p: Place, size: f64) -> f64 {
    if p.at == 0 { 1.0 } else { size * p.x }
}

/// The numbers lie in the second cache with their results. A time is that of one element.
fn unit_vectors(width: &Width, format: Format) -> Table {
    const LENGTHS: [usize; 8] = [2, 3, 4, 8, 20, 100, 700, PAIRS];
    let mut table = Table::new(&format!("{format} unit vectors"), LENGTHS);
    let cells = |function, format, output, data| {
        LENGTHS.map(|n| timed(function, format, UnitRows(Matrix::rows_in(PAIRS, n), output), data))
    };
    let ours = |format, output, data| {
        cells(width.ours.find(format, "hypot_normalize_array"), format, output, data)
    };
    table.row("libhypot", ours(format, Apart, NORMAL));
    for (peer, library) in [("plain loop", Some(&width.plain)), ("Eigen", width.eigen.as_ref())] {
        let Some(library) = library else { continue };
        table.row(peer, cells(library.find(format, "hypot_unit_rows"), format, Apart, NORMAL));
        table.ratio("libhypot", peer);
    }
    table.row("in place", ours(format, InPlace, NORMAL));
    table.row("with norms", ours(format, WithNorms, NORMAL));
    table.ratios(&["in place", "with norms"], &["libhypot"]);
    for &narrow in format.narrower() {
        table.row(narrow, ours(narrow, Apart, NORMAL));
        table.ratio(narrow, "libhypot");
    }
    let one_hot = Each(|p| if p.at == (p.of_row * p.length as f64) as usize { p.x } else { 0.0 });
    table.row_apart("zeros", ours(format, Apart, Each(|_| 0.0)));
    table.row_apart("one-hot", ours(format, Apart, one_hot));
    table.ratios(&["zeros", "one-hot"], &["libhypot"]);
    for (name, kinds) in TINY_QUOTIENTS {
        table.row_apart(name, ours(format, Apart, Each(kinds[usize::from(format == Binary32)])));
        table.ratio(name, "libhypot");
    }
    table
}

/// A column for each format. A time is that of one call.
fn single_calls(libraries: &Libraries) -> Table {
    let formats = [Binary64, Binary32];
    let mut table = Table::new("four operands and rotations", formats);
    for (name, shape) in [
        ("hypot", Calls("pairs", 2)),
        ("hypot_3d", Calls("triples", 3)),
        ("hypot_4d", Calls("quadruples", 4)),
        ("hypot_nd", Calls("just_written", 4)),
        ("hypot_normalize_3d", Calls("in_place", 4)),
        ("hypot_normalize_4d", Calls("in_place", 4)),
        ("hypot_givens", Calls("rotations", 2)),
    ] {
        table.row(name, formats.map(|f| timed(libraries.ours().find(f, name), f, shape, NORMAL)));
    }
    for (name, shape) in
        [("hypot_normalize_3d", Calls("in_place", 4)), ("hypot_givens", Calls("rotations", 2))]
    {
        let small = format!("{name} near 1e-20");
        table.row_apart(
            &small,
            formats.map(|f| timed(libraries.ours().find(f, name), f, shape, Each(|p| 1e-20 * p.x))),
        );
        table.ratio(&small, name);
    }
    let baseline = |f| libraries.ours_without_fma.find(f, "hypot_givens");
    table.row("without FMA", formats.map(|f| timed(baseline(f), f, Calls("rotations", 2), NORMAL)));
    table.ratio("hypot_4d", "hypot_3d");
    table.ratio("hypot_nd", "hypot");
    if let Some(lapack) = &libraries.openblas {
        let lartg = |name, format| timed(lapack.address(name), format, Calls("lartg", 2), NORMAL);
        table.row("LAPACK", [lartg("dlartg_", Binary64), lartg("slartg_", Binary32)]);
        table.ratios(&["hypot_givens", "without FMA"], &["LAPACK"]);
    }
    table
}

pub fn tables(libraries: &Libraries) -> Vec<Table> {
    let width = libraries.widest();
    vec![unit_vectors(width, Binary64), unit_vectors(width, Binary32), single_calls(libraries)]
}
