//! Unit vectors, rotations and four operands.

use crate::library::{Libraries, Width};
use crate::runner::{Data::Each, Matrix, NORMAL, Output::*, Shape::*, timed};
use crate::table::Table;
use crate::workload::{Format, Format::*, PAIRS};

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
    table.ratio("hypot_4d", "hypot_3d");
    table.ratio("hypot_nd", "hypot");
    if let Some(lapack) = &libraries.openblas {
        let lartg = |name, format| timed(lapack.address(name), format, Calls("lartg", 2), NORMAL);
        table.row("LAPACK", [lartg("dlartg_", Binary64), lartg("slartg_", Binary32)]);
        table.ratio("hypot_givens", "LAPACK");
    }
    table
}

pub fn tables(libraries: &Libraries) -> Vec<Table> {
    let width = libraries.widest();
    vec![unit_vectors(width, Binary64), unit_vectors(width, Binary32), single_calls(libraries)]
}
