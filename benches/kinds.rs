//! Norms of the data that a fast path is apt to miss, in all four formats, beside N(0,1) data of
//! the same shape. A time is that of one element.

use crate::library::{Libraries, Library};
use crate::table::{ANY, OWN_NORMAL, Table, Timed};
use crate::workload::{PAIRS, Workload};
use std::f64::consts::PI;

/// An array has about this many numbers, so it lies in the second cache.
const NUMBERS: usize = 2 * PAIRS;

#[derive(Clone, Copy)]
struct Format {
    name: &'static str,
    /// What the names of its functions start with.
    prefix: &'static str,
    bytes: usize,
    encode: fn(f64) -> u64,
}

const BINARY64: Format =
    Format { name: "binary64", prefix: "hypot", bytes: 8, encode: f64::to_bits };
const BINARY32: Format = Format {
    name: "binary32",
    prefix: "hypotf",
    bytes: 4,
    encode: |value| (value as f32).to_bits().into(),
};
const BINARY16: Format = Format {
    name: "binary16",
    prefix: "hypotf16",
    bytes: 2,
    encode: |value| half::f16::from_f64(value).to_bits().into(),
};
const BFLOAT16: Format = Format {
    name: "bfloat16",
    prefix: "hypotbf16",
    bytes: 2,
    encode: |value| half::bf16::from_f64(value).to_bits().into(),
};

/// How the numbers are cut into vectors, and so which function takes them.
#[derive(Clone, Copy)]
enum Shape {
    Rows(usize),
    Columns(usize),
    OneVector,
    RunningSum,
}
use Shape::*;

/// Makes a number from its position in its vector, that vector's length, and three random
/// numbers: two from N(0,1), and one from [0, 1) that is the same along a row.
type Kind = fn(usize, usize, (f64, f64, f64)) -> f64;

const NORMAL: Kind = |_, _, (x, ..)| x;

/// The call for this shape, on the numbers and the places of the results.
fn call(library: &Library, format: Format, shape: Shape) -> Box<dyn Fn(*const u8, *mut u8)> {
    type Packed = unsafe extern "C" fn(*const u8, usize, *mut u8, usize);
    type Strided = unsafe extern "C" fn(*const u8, usize, usize, usize, *mut u8, usize);
    type Norm = unsafe extern "C" fn(*const u8, usize, isize);
    type Add = unsafe extern "C" fn(*mut u8, *const u8, usize, isize);
    let name = |rest: &str| format!("{}_{rest}", format.prefix);
    // SAFETY: those are the signatures, but for a result that is left in its register. `timed` has
    // `NUMBERS` numbers and as many places, which are aligned and start as an empty sum.
    unsafe {
        match shape {
            Rows(length) => {
                let rows: Packed = library.function(&name("nd_array"));
                Box::new(move |v, out| rows(v, length, out, NUMBERS / length))
            }
            Columns(length) => {
                let columns: Strided = library.function(&name("nd_array_strided"));
                Box::new(move |v, out| {
                    columns(v, length, NUMBERS / length, 1, out, NUMBERS / length)
                })
            }
            OneVector => {
                let norm: Norm = library.function(&name("nd"));
                Box::new(move |v, _| norm(v, NUMBERS, 1))
            }
            RunningSum => {
                let add: Add = library.function(&name("sum_add"));
                Box::new(move |v, sum| add(sum, v, NUMBERS, 1))
            }
        }
    }
}

fn timed(libraries: &Libraries, format: Format, shape: Shape, kind: Kind) -> Timed {
    let (length, between_positions) = match shape {
        Rows(length) => (length, 1),
        Columns(length) => (length, NUMBERS / length),
        OneVector | RunningSum => (NUMBERS, 1),
    };
    // Both arrays start on a cache line. The gap keeps stores from aliasing loads modulo 4 KiB.
    let (size, gap) = (NUMBERS * format.bytes, 1280);
    let split = move |all: &mut Vec<u8>| {
        let start = all.as_ptr().align_offset(64);
        (start, start + size + gap)
    };
    let refill = move |all: &mut Vec<u8>| {
        let (out, numbers) = split(all);
        all[out..numbers].fill(0);
        let places = all[numbers..numbers + size].chunks_exact_mut(format.bytes);
        let mut of_row = 0.0;
        for (index, (place, (x, y))) in places.zip(Workload::Normal.fresh()).enumerate() {
            if index % length == 0 {
                of_row = fastrand::f64();
            }
            let number = kind(index / between_positions % length, length, (x, y, of_row));
            place.copy_from_slice(&(format.encode)(number).to_le_bytes()[..format.bytes]);
        }
    };
    let call = call(libraries.ours(), format, shape);
    let run = move |all: &mut Vec<u8>| {
        let ((out, numbers), all) = (split(all), all.as_mut_ptr());
        call(all.wrapping_add(numbers), all.wrapping_add(out));
    };
    let buffer = vec![0; 2 * size + gap + 64];
    Timed::new(NUMBERS / length * length, buffer, refill, run)
}

/// A row for each format and a column for each kind, with the most that it may cost.
fn by_kind(
    libraries: &Libraries,
    title: &str,
    shape: Shape,
    formats: &[Format],
    kinds: &[(&str, Kind, f64)],
) -> Table {
    let kinds = [&[("normal", NORMAL, ANY)], kinds].concat();
    let mut table = Table::new(title, kinds.iter().map(|kind| kind.0.into()));
    let targets: Vec<f64> = kinds.iter().map(|kind| kind.2).collect();
    for &format in formats {
        let cells = kinds.iter();
        table.row(format.name, cells.map(|kind| timed(libraries, format, shape, kind.1)));
        table.ratio(format.name, OWN_NORMAL, &targets);
    }
    table
}

/// A column for each length. Each case has a row of its own data, and one of N(0,1) data.
fn by_length(
    libraries: &Libraries,
    title: &str,
    lengths: &[usize],
    cases: &[(Format, bool, Kind)],
    target: f64,
) -> Table {
    let mut table = Table::new(title, lengths.iter().map(usize::to_string));
    for &(format, are_rows, kind) in cases {
        let (shape, layout): (fn(usize) -> Shape, _) =
            if are_rows { (Rows, "rows") } else { (Columns, "columns") };
        let name = format!("{} {layout}", format.name);
        let normal = format!("N(0,1) {name}");
        let cells = |kind: Kind| {
            lengths.iter().map(move |&length| timed(libraries, format, shape(length), kind))
        };
        table.row_apart(&name, cells(kind));
        table.row(&normal, cells(NORMAL));
        table.ratio(&name, &normal, &vec![target; lengths.len()]);
    }
    table
}

pub fn tables(libraries: &Libraries) -> Vec<Table> {
    // One N(0,1) number in a hundred is above 2.326.
    let some_nans: Kind = |_, _, (x, y, _)| if y > 2.326 { f64::NAN } else { x };
    let one_nan: Kind = |at, length, (x, ..)| if at == length / 2 { f64::NAN } else { x };
    let infinity: Kind = |at, length, (x, ..)| if at == length / 2 { f64::INFINITY } else { x };
    // The tails end where binary16 does, since an infinity would spare the rest of the sum.
    const MOST: f64 = 65_504.0;
    let log_normal: Kind = |_, _, (x, ..)| (3.0 * x).exp().min(MOST);
    let cauchy: Kind = |_, _, (x, y, _)| (x / y).clamp(-MOST, MOST);
    // One N(0,1) number in twenty is above 1.645.
    let sparse: Kind = |_, _, (x, y, _)| if y > 1.645 { x } else { 0.0 };
    let decaying: Kind = |at, length, (x, ..)| x * (-60.0 * at as f64 / length as f64).exp2();
    let rising: Kind = |at, _, (x, ..)| at as f64 + x;
    let unlike_sizes: Kind = |_, _, (x, _, of_row)| x * (40.0 * of_row).exp2();
    let wide: Kind = |_, _, (x, ..)| x * 2_f64.powi(fastrand::i32(-1000..=1000));
    let gradient: Kind = |_, _, (x, ..)| 1e-5 * x;
    let high: Kind = |_, length, (x, ..)| (40_000.0 + 2_000.0 * x) / (length as f64).sqrt();
    // Each of these has binary64's data first, and then binary32's.
    let outside: [Kind; 2] = [|_, _, (x, ..)| 1e40 * x, |_, _, (x, ..)| 1e-8 * x];
    let subnormal: [Kind; 2] = [|_, _, (x, ..)| 1e-310 * x, |_, _, (x, ..)| 1e-40 * x];
    let both_layouts = |[wide, narrow]: [Kind; 2]| {
        [true, false]
            .map(|are_rows| [(BINARY64, are_rows, wide), (BINARY32, are_rows, narrow)])
            .concat()
    };
    let mut infinities = both_layouts([infinity; 2]);
    infinities.extend([BINARY16, BFLOAT16].map(|format| (format, true, infinity)));
    let mut tables = vec![
        by_kind(
            libraries,
            "a long vector",
            OneVector,
            &[BINARY64, BINARY32],
            &[
                ("1% NaNs", some_nans, 4.0),
                ("one NaN", one_nan, 4.0),
                ("log-normal", log_normal, ANY),
                ("sparse", sparse, ANY),
                ("decaying", decaying, ANY),
                ("rising", rising, ANY),
            ],
        ),
        by_kind(
            libraries,
            "rows of 100",
            Rows(100),
            &[BINARY64],
            &[
                ("log-normal", log_normal, ANY),
                ("sparse", sparse, ANY),
                ("rising", rising, ANY),
                ("unlike sizes", unlike_sizes, ANY),
                ("wide", wide, ANY),
            ],
        ),
        by_kind(
            libraries,
            "hypot_sum_add",
            RunningSum,
            &[BINARY64, BINARY32, BINARY16, BFLOAT16],
            &[
                ("log-normal", log_normal, 4.0),
                ("Cauchy", cauchy, 4.0),
                ("sine", |at, _, _| (PI * at as f64 / 50.0).sin(), 4.0),
            ],
        ),
    ];
    let by_lengths: [(&str, &[usize], &[_], f64); 5] = [
        ("an infinity in each", &[3, 4, 16, 100, 768], &infinities, 7.0),
        ("values near 1e-5", &[2, 4, 16], &[(BINARY16, true, gradient)], 3.0),
        ("norms near 40,000", &[2, 4, 16, 100], &[(BINARY16, true, high)], 3.0),
        ("outside the window", &[4], &both_layouts(outside), 3.0),
        ("subnormal", &[4, 16, 768], &both_layouts(subnormal), ANY),
    ];
    tables.extend(by_lengths.map(|(title, lengths, cases, target)| {
        by_length(libraries, title, lengths, cases, target)
    }));
    tables
}
