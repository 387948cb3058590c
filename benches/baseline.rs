//! An x86 without AVX2 or FMA, beside the plain loops for SSE2. A time is that of one element.

use crate::library::Libraries;
use crate::runner::{Matrix, NORMAL, Output::Apart, Shape, Shape::*, timed};
use crate::table::Table;
use crate::workload::{Format::*, PAIRS};

pub fn tables(libraries: &Libraries) -> Vec<Table> {
    const LENGTHS: [usize; 8] = [3, 4, 5, 12, 50, 100, 300, 600];
    type Layout = fn(usize) -> Shape;
    let rows: Layout = |length| Packed(Matrix::rows(length));
    let units: Layout = |length| UnitRows(Matrix::rows_in(PAIRS, length), Apart);
    let columns: [Layout; 2] =
        [|length| AnyStrides(Matrix::columns(length)), |length| Packed(Matrix::columns(length))];
    let (ours, plain) = (&libraries.ours_without_fma, &libraries.plain_for_sse2);
    let mut table = Table::new("SSE2", LENGTHS);
    for (what, names, layouts) in [
        ("rows", ["hypot_nd_array", "hypot_rows"], [rows; 2]),
        ("columns", ["hypot_nd_array_strided", "hypot_columns"], columns),
        ("unit vectors", ["hypot_normalize_array", "hypot_unit_rows"], [units; 2]),
    ] {
        let cells = |function, format, layout: Layout| {
            LENGTHS.map(|length| timed(function, format, layout(length), NORMAL))
        };
        for format in [Binary64, Binary32] {
            let peer = format!("plain {format} {what}");
            table.row(&peer, cells(plain.find(format, names[1]), format, layouts[1]));
            let narrower = format.narrower().iter().filter(|_| what != "columns");
            for &own in [format].iter().chain(narrower) {
                table
                    .row(format!("{own} {what}"), cells(ours.find(own, names[0]), own, layouts[0]));
                table.ratio(format!("{own} {what}"), &peer);
            }
        }
    }
    vec![table]
}
