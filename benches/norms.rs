//! More than two operands, strides, and the 16-bit formats.

use crate::library::{Libraries, Library, Width};
use crate::runner::{Data, Matrix, NORMAL, Shape::*, timed};
use crate::table::{OWN_NORMAL, Table};
use crate::workload::{Format, Format::*, PAIRS, Workload::*};

fn shapes(libraries: &Libraries, width: &Width, format: Format) -> Table {
    let mut table = Table::new(&format!("{format} shapes, {}", width.name), ["normal"]);
    let cell = |library: &Library, format, name, shape| {
        [timed(library.find(format, name), format, shape, NORMAL)]
    };
    let (arrays, calls) = (TwoArrays("arrays", PAIRS), Calls("triples", 3));
    for (row, name, shape) in [
        ("array", "hypot_array", arrays),
        ("strides 1, 1", "hypot_strided", Strided(1, 1)),
        ("strides 1, 0", "hypot_strided", Strided(1, 0)),
        ("strides 2, 2", "hypot_strided", Strided(2, 2)),
        ("3d_array", "hypot_3d_array", Triples),
        ("nd_array of 3", "hypot_nd_array", Points(3)),
        ("nd_array of 4", "hypot_nd_array", Points(4)),
        ("3d", "hypot_3d", calls),
    ] {
        table.row(row, cell(&width.ours, format, name, shape));
    }
    table.ratios(&["strides 1, 1", "strides 2, 2", "3d_array"], &["array"]);
    table.ratio("nd_array of 3", "3d_array");
    if let Some(standard) = &libraries.standard {
        table.row("libstdc++", cell(standard, format, "hypot_3d", calls));
        table.ratio("3d", "libstdc++");
    }
    for &narrow in format.narrower() {
        let row = format!("hypot{}_array", narrow.suffix());
        table.row(&row, cell(&width.ours, narrow, "hypot_array", arrays));
        table.ratio(&row, "array");
    }
    table
}

pub fn tables_of_shapes(libraries: &Libraries) -> Vec<Table> {
    let both = |width| [Binary64, Binary32].map(|format| shapes(libraries, width, format));
    libraries.widths.iter().flat_map(both).collect()
}

/// The library as this CPU runs it, and then without AVX-512 if that differs.
fn each_width(libraries: &Libraries) -> impl Iterator<Item = (&'static str, &Library)> {
    let ours = libraries.widths.iter().rev().map(|width| &width.ours);
    ["hypot_nd", "without AVX-512"].into_iter().zip(ours)
}

/// Short vectors are taken in turn from a longer array, so that a round is long enough to time.
fn vectors(size: usize) -> Matrix {
    Matrix::rows_in(PAIRS.next_multiple_of(size), size)
}

fn by_size(libraries: &Libraries, format: Format) -> Table {
    const SIZES: [usize; 10] = [2, 3, 4, 16, 128, 1000, 16_384, 100_000, 1_000_000, 10_000_000];
    let mut table = Table::new(&format!("{format} norms"), SIZES);
    let cells = |function, shape: &dyn Fn(Matrix) -> _| {
        SIZES.map(|size| timed(function, format, shape(vectors(size)), NORMAL))
    };
    for (name, library) in each_width(libraries) {
        table.row(name, cells(library.find(format, "hypot_nd"), &|m| EachVector("vectors", m)));
    }
    let [add, root] =
        ["hypot_sum_add", "hypot_sum_root"].map(|name| libraries.ours().find(format, name));
    table.row("hypot_sum", cells(add, &|m| Sums(m, Some(root))));
    if let Some(nrm2) = libraries.nrm2(format) {
        table.row("OpenBLAS", cells(nrm2, &|m| EachVector("blas", m)));
        table.ratio("hypot_sum", "OpenBLAS");
        each_width(libraries).for_each(|(row, _)| table.ratio(row, "OpenBLAS"));
    }
    table
}

/// One long vector of each kind.
fn by_kind(libraries: &Libraries, format: Format) -> Table {
    let kinds = [NORMAL, Data::Pairs(Wide), Data::Pairs(Subnormal), Data::Repeated(Ties)];
    let mut table =
        Table::new(&format!("{format} long vectors"), ["normal", "wide", "subnormal", "a tie"]);
    for (name, library) in each_width(libraries) {
        let (norm, shape) =
            (library.find(format, "hypot_nd"), EachVector("vectors", vectors(1 << 17)));
        table.row(name, kinds.map(|data| timed(norm, format, shape, data)));
        table.ratio(name, OWN_NORMAL);
    }
    table
}

pub fn tables_of_norms(libraries: &Libraries) -> Vec<Table> {
    let both = |table: fn(&Libraries, Format) -> Table| {
        [table(libraries, Binary64), table(libraries, Binary32)]
    };
    both(by_size).into_iter().chain(both(by_kind)).collect()
}
