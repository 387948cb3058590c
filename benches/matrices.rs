//! The norms of a matrix's rows and columns, and of short vectors. A time is that of one element.

use crate::library::{Libraries, Library, Width};
use crate::norms::{EachVector, find, numbers, timed, two_narrow_numbers};
use crate::table::{OWN_NORMAL, Table, Timed};
use crate::workload::{PAIRS, Real, Workload};

const LENGTHS: [usize; 10] = [5, 8, 13, 16, 32, 63, 128, 300, 512, 1000];
/// A matrix has about this many numbers, so it lies in the second cache.
const NUMBERS: usize = 2 * PAIRS;

type Fresh<F> = Box<dyn Iterator<Item = F>>;
type Packed<F> = unsafe extern "C" fn(*const F, usize, *mut F, usize);

fn is_binary64<F: Real>() -> bool {
    F::SUFFIX.is_empty()
}

/// Times `run(numbers, length, out, vectors)`. Where the length is a power of two, so is the stride
/// of a column.
fn matrix<F: Real>(
    length: usize,
    fresh: impl Fn() -> Fresh<F> + 'static,
    run: impl Fn(*const F, usize, *mut F, usize) + 'static,
) -> Timed {
    let vectors = NUMBERS / length;
    timed(vectors * length, NUMBERS, fresh, move |v, out| run(v, length, out, vectors))
}

fn by_length<F: Real>(
    run: impl Fn(*const F, usize, *mut F, usize) + Copy + 'static,
) -> [Timed; LENGTHS.len()] {
    LENGTHS.map(|length| matrix(length, numbers::<F>(Workload::Normal), run))
}

fn layout<F: Real>(libraries: &Libraries, are_rows: bool) -> Table {
    type Strided<F> = unsafe extern "C" fn(*const F, usize, isize, isize, *mut F, usize);
    let Width { plain, eigen, .. } = libraries.widest();
    let name = if are_rows { "rows" } else { "columns" };
    let mut table = Table::new(
        &format!("binary{} {name}", 8 * size_of::<F>()),
        LENGTHS.map(|length| length.to_string()),
    );
    let strides = move |length: usize, vectors: usize| -> (usize, usize) {
        if are_rows { (1, length) } else { (vectors, 1) }
    };
    // SAFETY: that is its signature.
    let ours: Strided<F> = unsafe { find::<F, _>(libraries.ours(), "nd_array_strided") };
    table.row(
        "libhypot",
        by_length(move |v, length, out, vectors| {
            let (within, between) = strides(length, vectors);
            // SAFETY: `matrix` has that many numbers and places.
            unsafe { ours(v, length, within as isize, between as isize, out, vectors) }
        }),
    );
    for (peer, library) in [("plain loop", Some(plain)), ("Eigen", eigen.as_ref())] {
        let Some(library) = library else { continue };
        // SAFETY: that is its signature.
        let function: Packed<F> = unsafe { find::<F, _>(library, name) };
        // SAFETY: `matrix` has that many numbers and places.
        table.row(
            peer,
            by_length(move |v, length, out, vectors| unsafe { function(v, length, out, vectors) }),
        );
    }
    let most = [[2.0, 1.4], [1.9, 1.5]][usize::from(is_binary64::<F>())][usize::from(are_rows)];
    table.ratio("libhypot", "plain loop", &[most; LENGTHS.len()]);
    if eigen.is_some() {
        table.ratio("libhypot", "Eigen", &[]);
    }
    if let Some(nrm2) = libraries.openblas.as_ref().map(EachVector::<F>::blas) {
        table.row(
            "OpenBLAS",
            by_length(move |v: *const F, length, out: *mut F, vectors| {
                let (within, between) = strides(length, vectors);
                // SAFETY: `matrix` has that many numbers and places.
                unsafe { nrm2.run(v, length, [within, between], out, vectors) }
            }),
        );
        table.ratio("libhypot", "OpenBLAS", &[]);
    }
    if are_rows && !is_binary64::<F>() {
        for (name, is_binary16) in [("binary16", true), ("bfloat16", false)] {
            // SAFETY: that is its signature.
            let narrow: Packed<u16> = unsafe {
                libraries.ours().function(if is_binary16 {
                    "hypotf16_nd_array"
                } else {
                    "hypotbf16_nd_array"
                })
            };
            // SAFETY: `matrix` has twice as many numbers and places.
            let run = move |v: *const f32, length: usize, out: *mut f32, vectors: usize| unsafe {
                narrow(v.cast(), length, out.cast(), vectors)
            };
            table.row(
                name,
                LENGTHS.map(|length| matrix(length, move || two_narrow_numbers(is_binary16), run)),
            );
            table.ratio(name, "libhypot", &[1.3; LENGTHS.len()]);
        }
    }
    table
}

unsafe extern "C" {
    safe fn fesetround(mode: i32) -> i32;
}

/// Rows with a NaN in one of ten, or in runs of a hundred; and rows whose norms are all exact,
/// rounded upward.
fn by_kind<F: Real>(libraries: &Libraries) -> Table {
    const UPWARD: i32 = 0x800;
    let mut table = Table::new(
        &format!("binary{} awkward data", 8 * size_of::<F>()),
        ["normal", "some NaNs", "runs of NaNs", "exact, upward"].map(Into::into),
    );
    // SAFETY: that is its signature.
    let ours: Packed<F> = unsafe { find::<F, _>(libraries.ours(), "nd_array") };
    for length in [9, 100, 900, PAIRS] {
        let rounding = |mode: i32| {
            move |v: *const F, length: usize, out: *mut F, vectors: usize| {
                fesetround(mode);
                // SAFETY: `matrix` has that many numbers and places.
                unsafe { ours(v, length, out, vectors) };
                fesetround(0);
            }
        };
        let with_nans = |has_nan: fn(usize) -> bool| {
            move || -> Fresh<F> {
                Box::new(numbers::<F>(Workload::Normal)().enumerate().map(
                    move |(index, number)| {
                        if index % length == 3 && has_nan(index / length) {
                            F::from_f64(f64::NAN)
                        } else {
                            number
                        }
                    },
                ))
            }
        };
        let threes = || -> Fresh<F> { Box::new(std::iter::repeat(F::from_f64(3.0))) };
        let name = format!("rows of {length}");
        table.row(
            &name,
            [
                matrix(length, with_nans(|_| false), rounding(0)),
                matrix(length, with_nans(|_| fastrand::u32(..10) == 0), rounding(0)),
                matrix(length, with_nans(|row| row / 100 % 2 == 0), rounding(0)),
                matrix(length, threes, rounding(UPWARD)),
            ],
        );
        table.ratio(&name, OWN_NORMAL, &[1.0, 2.5, 2.5]);
    }
    table
}

/// One call for each vector.
fn short_vectors<F: Real>(libraries: &Libraries, blas: &Library) -> Table {
    const SHORT: [usize; 5] = [5, 7, 8, 13, 16];
    let mut table = Table::new(
        &format!("binary{} short vectors", 8 * size_of::<F>()),
        SHORT.map(|length| length.to_string()),
    );
    let ours = EachVector::<F>::ours(libraries.ours());
    for (name, each, stride) in
        [("contiguous", ours, 1), ("stride 3", ours, 3), ("OpenBLAS", EachVector::blas(blas), 1)]
    {
        // SAFETY: each vector starts in the first half of the numbers, and is short.
        let run = move |v: *const F, length: usize, out: *mut F, vectors: usize| unsafe {
            each.run(v, length, [stride, length / 2], out, vectors)
        };
        table.row(name, SHORT.map(|length| matrix(length, numbers::<F>(Workload::Normal), run)));
    }
    table.ratio(
        "contiguous",
        "OpenBLAS",
        &[if is_binary64::<F>() { 1.5 } else { 1.4 }; SHORT.len()],
    );
    table.ratio("stride 3", "OpenBLAS", if is_binary64::<F>() { &[2.5; SHORT.len()] } else { &[] });
    table
}

pub fn tables(libraries: &Libraries) -> Vec<Table> {
    if libraries.widest().eigen.is_none() {
        eprintln!("Leaving out Eigen: install g++ and libeigen3-dev to see it.");
    }
    let mut tables = Vec::new();
    for are_rows in [true, false] {
        tables.extend([layout::<f64>(libraries, are_rows), layout::<f32>(libraries, are_rows)]);
    }
    tables.extend([by_kind::<f64>(libraries), by_kind::<f32>(libraries)]);
    match &libraries.openblas {
        Some(blas) => tables
            .extend([short_vectors::<f64>(libraries, blas), short_vectors::<f32>(libraries, blas)]),
        None => eprintln!("Leaving out OpenBLAS: install libopenblas0-serial to see it."),
    }
    tables
}
