//! Norms of the data that a fast path is apt to miss, in all four formats, beside N(0,1) data of
//! the same shape. A time is that of one element.

use crate::library::Libraries;
use crate::runner::{Data::Each, Kind, Matrix, NUMBERS, Shape, Shape::*, timed};
use crate::table::{OWN_NORMAL, Table};
use crate::workload::{Format, Format::*};
use std::f64::consts::PI;

const NORMAL: Kind = |p| p.x;

/// A row for each format and a column for each kind.
fn by_kind(
    libraries: &Libraries,
    title: &str,
    (name, shape): (&str, Shape),
    formats: &[Format],
    kinds: &[(&str, Kind)],
) -> Table {
    let kinds = [&[("normal", NORMAL)], kinds].concat();
    let mut table = Table::new(title, kinds.iter().map(|kind| kind.0));
    for &format in formats {
        let function = libraries.ours().find(format, name);
        table.row(format, kinds.iter().map(|kind| timed(function, format, shape, Each(kind.1))));
        table.ratio(format, OWN_NORMAL);
    }
    table
}

/// A column for each length. Each case has a row of its own data, and one of N(0,1) data.
fn by_length(
    libraries: &Libraries,
    title: &str,
    lengths: &[usize],
    cases: &[(Format, bool, Kind)],
) -> Table {
    let mut table = Table::new(title, lengths);
    for &(format, are_rows, kind) in cases {
        let (layout, function, shape): (_, _, fn(usize) -> Shape) = if are_rows {
            ("rows", "hypot_nd_array", |length| Packed(Matrix::rows(length)))
        } else {
            ("columns", "hypot_nd_array_strided", |length| AnyStrides(Matrix::columns(length)))
        };
        let function = libraries.ours().find(format, function);
        let cells =
            |kind| lengths.iter().map(move |&n| timed(function, format, shape(n), Each(kind)));
        let (name, normal) = (format!("{format} {layout}"), format!("N(0,1) {format} {layout}"));
        table.row_apart(&name, cells(kind));
        table.row(&normal, cells(NORMAL));
        table.ratio(&name, &normal);
    }
    table
}

pub fn tables(libraries: &Libraries) -> Vec<Table> {
    // One N(0,1) number in a hundred is above 2.326.
    let some_nans: Kind = |p| if p.y > 2.326 { f64::NAN } else { p.x };
    let one_nan: Kind = |p| if p.at == p.length / 2 { f64::NAN } else { p.x };
    let infinity: Kind = |p| if p.at == p.length / 2 { f64::INFINITY } else { p.x };
    // The tails end where binary16 does, since an infinity would spare the rest of the sum.
    const MOST: f64 = 65_504.0;
    let log_normal: Kind = |p| (3.0 * p.x).exp().min(MOST);
    let cauchy: Kind = |p| (p.x / p.y).clamp(-MOST, MOST);
    // One N(0,1) number in twenty is above 1.645.
    let sparse: Kind = |p| if p.y > 1.645 { p.x } else { 0.0 };
    let decaying: Kind = |p| p.x * (-60.0 * p.at as f64 / p.length as f64).exp2();
    let rising: Kind = |p| p.at as f64 + p.x;
    let unlike_sizes: Kind = |p| p.x * (40.0 * p.of_row).exp2();
    let wide: Kind = |p| p.x * 2_f64.powi(fastrand::i32(-1000..=1000));
    let gradient: Kind = |p| 1e-5 * p.x;
    let high: Kind = |p| (40_000.0 + 2_000.0 * p.x) / (p.length as f64).sqrt();
    // Each of these has binary64's data first, and then binary32's.
    let outside: [Kind; 2] = [|p| 1e40 * p.x, |p| 1e-8 * p.x];
    let subnormal: [Kind; 2] = [|p| 1e-310 * p.x, |p| 1e-40 * p.x];
    let both_layouts = |[wide, narrow]: [Kind; 2]| {
        [true, false]
            .map(|are_rows| [(Binary64, are_rows, wide), (Binary32, are_rows, narrow)])
            .concat()
    };
    let mut infinities = both_layouts([infinity; 2]);
    infinities.extend([Binary16, Bfloat16].map(|format| (format, true, infinity)));
    let mut tables = vec![
        by_kind(
            libraries,
            "a long vector",
            ("hypot_nd", EachVector("vectors", Matrix::rows(NUMBERS))),
            &[Binary64, Binary32],
            &[
                ("1% NaNs", some_nans),
                ("one NaN", one_nan),
                ("log-normal", log_normal),
                ("sparse", sparse),
                ("decaying", decaying),
                ("rising", rising),
            ],
        ),
        by_kind(
            libraries,
            "rows of 100",
            ("hypot_nd_array", Packed(Matrix::rows(100))),
            &[Binary64],
            &[
                ("log-normal", log_normal),
                ("sparse", sparse),
                ("rising", rising),
                ("unlike sizes", unlike_sizes),
                ("wide", wide),
            ],
        ),
        by_kind(
            libraries,
            "hypot_sum_add",
            ("hypot_sum_add", Sums(Matrix::rows(NUMBERS), None)),
            &[Binary64, Binary32, Binary16, Bfloat16],
            &[
                ("log-normal", log_normal),
                ("Cauchy", cauchy),
                ("sine", |p| (PI * p.at as f64 / 50.0).sin()),
            ],
        ),
    ];
    let by_lengths: [(&str, &[usize], &[_]); 5] = [
        ("an infinity in each", &[3, 4, 16, 100, 768], &infinities),
        ("values near 1e-5", &[2, 4, 16], &[(Binary16, true, gradient)]),
        ("norms near 40,000", &[2, 4, 16, 100], &[(Binary16, true, high)]),
        ("outside the window", &[4], &both_layouts(outside)),
        ("subnormal", &[3, 4, 16, 768], &both_layouts(subnormal)),
    ];
    tables.extend(by_lengths.map(|(title, ns, cases)| by_length(libraries, title, ns, cases)));
    tables
}
