//! The norms of a matrix's rows and columns, and of short vectors. A time is that of one element.

use crate::library::{Address, Libraries, Width};
use crate::runner::{Data::Each, Matrix, NORMAL, Shape, Shape::*, timed};
use crate::table::{OWN_NORMAL, Table};
use crate::workload::{Format, Format::*, PAIRS};

fn layout(libraries: &Libraries, format: Format, name: &str, matrix: fn(usize) -> Matrix) -> Table {
    const LENGTHS: [usize; 10] = [5, 8, 13, 16, 32, 63, 128, 300, 512, 1000];
    let Width { ours, plain, eigen, .. } = libraries.widest();
    let mut table = Table::new(&format!("{format} {name}"), LENGTHS);
    let cells = |function, format, shape: fn(Matrix) -> Shape| {
        LENGTHS.map(|length| timed(function, format, shape(matrix(length)), NORMAL))
    };
    table.row("libhypot", cells(ours.find(format, "hypot_nd_array_strided"), format, AnyStrides));
    for (peer, library) in [("plain loop", Some(plain)), ("Eigen", eigen.as_ref())] {
        let Some(library) = library else { continue };
        table.row(peer, cells(library.find(format, &format!("hypot_{name}")), format, Packed));
        table.ratio("libhypot", peer);
    }
    if let Some(nrm2) = libraries.nrm2(format) {
        table.row("OpenBLAS", cells(nrm2, format, |m| EachVector("blas", m)));
        table.ratio("libhypot", "OpenBLAS");
    }
    for &narrow in format.narrower().iter().filter(|_| name == "rows") {
        table.row(narrow, cells(ours.find(narrow, "hypot_nd_array"), narrow, Packed));
        table.ratio(narrow, "libhypot");
    }
    table
}

/// Rows with a NaN in one of ten, or in runs of a hundred; and rows whose norms are all exact,
/// rounded upward.
fn by_kind(libraries: &Libraries, format: Format) -> Table {
    let columns = ["normal", "some NaNs", "runs of NaNs", "exact, upward"];
    let mut table = Table::new(&format!("{format} awkward data"), columns);
    let ours = libraries.ours().find(format, "hypot_nd_array");
    for rows in [9, 100, 900, PAIRS].map(Matrix::rows) {
        let name = format!("rows of {}", rows.length);
        let cases = [
            (Packed(rows), NORMAL),
            (Packed(rows), Each(|p| if p.at == 3 && p.of_row < 0.1 { f64::NAN } else { p.x })),
            (
                Packed(rows),
                Each(|p| if p.at == 3 && p.vector % 200 < 100 { f64::NAN } else { p.x }),
            ),
            (PackedUpward(rows), Each(|_| 3.0)),
        ];
        table.row(&name, cases.map(|(shape, data)| timed(ours, format, shape, data)));
        table.ratio(&name, OWN_NORMAL);
    }
    table
}

/// One call for each vector. The vectors overlap, so that a stride of 3 takes no more memory.
fn short_vectors(libraries: &Libraries, format: Format, nrm2: Address) -> Table {
    const LENGTHS: [usize; 5] = [5, 7, 8, 13, 16];
    let mut table = Table::new(&format!("{format} short vectors"), LENGTHS);
    let ours = libraries.ours().find(format, "hypot_nd");
    for (name, function, caller, within) in [
        ("contiguous", ours, "vectors", 1),
        ("stride 3", ours, "vectors", 3),
        ("OpenBLAS", nrm2, "blas", 1),
    ] {
        let matrix = |length| Matrix { within, between: length / 2, ..Matrix::rows(length) };
        table.row(
            name,
            LENGTHS.map(|n| timed(function, format, EachVector(caller, matrix(n)), NORMAL)),
        );
    }
    table.ratios(&["contiguous", "stride 3"], &["OpenBLAS"]);
    table
}

pub fn tables(libraries: &Libraries) -> Vec<Table> {
    let formats = [Binary64, Binary32];
    let mut tables =
        Vec::from(formats.map(|format| layout(libraries, format, "rows", Matrix::rows)));
    tables.extend(formats.map(|format| layout(libraries, format, "columns", Matrix::columns)));
    tables.extend(formats.map(|format| by_kind(libraries, format)));
    let short = |format| Some(short_vectors(libraries, format, libraries.nrm2(format)?));
    tables.extend(formats.into_iter().filter_map(short));
    tables
}
