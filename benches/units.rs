//! Unit vectors, rotations and four operands.

use crate::library::{Address, Libraries, Library, Width, call_site};
use crate::norms::{calls, numbers, timed, two_narrow_numbers};
use crate::scalar::find;
use crate::table::{ANY, Table, Timed};
use crate::workload::{PAIRS, Real, Workload};
use std::ptr::null_mut;

const LENGTHS: [usize; 8] = [2, 3, 4, 8, 20, 100, 700, PAIRS];

type Fresh<F> = Box<dyn Iterator<Item = F>>;

#[derive(Clone, Copy)]
enum Output {
    Apart,
    InPlace,
    WithNorms,
}

/// Times a function like `hypot_normalize_array` on about `PAIRS` numbers, which lie in the second
/// cache with their results. `fresh` takes the length of a row. A time is that of one element.
fn by_length<F: Real>(
    function: Address,
    output: Output,
    fresh: impl Fn(usize) -> Fresh<F> + Copy + 'static,
) -> [Timed; LENGTHS.len()] {
    type Caller<F> = unsafe extern "C" fn(Address, *const F, usize, *mut F, *mut F, usize);
    // SAFETY: that is its signature.
    let caller: Caller<F> = unsafe { call_site(function, "unit_rows", F::C_TYPE) };
    LENGTHS.map(|length| {
        let rows = PAIRS / length;
        let run = move |v: *const F, out: *mut F| {
            let (out, norms) = match output {
                Output::Apart => (out, null_mut()),
                Output::InPlace => (v.cast_mut(), null_mut()),
                Output::WithNorms => (out, out.wrapping_add(PAIRS + 160)),
            };
            // SAFETY: `timed` has `PAIRS` numbers that may be overwritten, and twice as many
            // places.
            unsafe { caller(function, v, length, out, norms, rows) }
        };
        timed(rows * length, PAIRS, move || fresh(length), run)
    })
}

fn normal<F: Real>(_: usize) -> Fresh<F> {
    numbers(Workload::Normal)()
}

fn zeros<F: Real>(_: usize) -> Fresh<F> {
    Box::new(std::iter::repeat(F::default()))
}

fn one_hot<F: Real>(length: usize) -> Fresh<F> {
    Box::new(normal::<F>(length).flat_map(move |number| {
        let hot = fastrand::usize(..length);
        (0..length).map(move |index| if index == hot { number } else { F::default() })
    }))
}

fn unit_vectors<F: Real>(width: &Width) -> Table {
    let mut table = Table::new(
        &format!("binary{} unit vectors", 8 * size_of::<F>()),
        LENGTHS.map(|length| length.to_string()),
    );
    let ours = find::<F>(&width.ours, "hypot_normalize_array");
    table.row("libhypot", by_length(ours, Output::Apart, normal::<F>));
    let targets = [ANY, 1.0, 1.0, ANY, 2.8, 2.5, 1.8];
    for (peer, library, targets) in
        [("plain loop", Some(&width.plain), &targets[..]), ("Eigen", width.eigen.as_ref(), &[])]
    {
        let Some(library) = library else { continue };
        let function = find::<F>(library, "hypot_unit_rows");
        table.row(peer, by_length(function, Output::Apart, normal::<F>));
        table.ratio("libhypot", peer, targets);
    }
    let mut beside_usual = |name: &str, cells: [Timed; LENGTHS.len()]| {
        table.row(name, cells);
        table.ratio(name, "libhypot", &[]);
    };
    beside_usual("in place", by_length(ours, Output::InPlace, normal::<F>));
    beside_usual("with norms", by_length(ours, Output::WithNorms, normal::<F>));
    if !F::SUFFIX.is_empty() {
        for (name, prefix) in [("binary16", "hypotf16"), ("bfloat16", "hypotbf16")] {
            let function = width.ours.address(&format!("{prefix}_normalize_array"));
            let fresh = move |_| two_narrow_numbers(name == "binary16");
            beside_usual(name, by_length(function, Output::Apart, fresh));
        }
    }
    for (name, fresh) in [("zeros", zeros::<F> as fn(usize) -> Fresh<F>), ("one-hot", one_hot::<F>)]
    {
        table.row_apart(name, by_length(ours, Output::Apart, fresh));
        table.ratio(name, "libhypot", &[2.5; LENGTHS.len()]);
    }
    table
}

/// A column for each format. A time is that of one call.
fn single_calls(ours: &Library, lapack: Option<&Library>) -> Table {
    let mut table =
        Table::new("four operands and rotations", ["binary64", "binary32"].map(Into::into));
    let both = |[wide, narrow]: [Address; 2], caller: &str, operands: usize| -> [Timed; 2] {
        [calls::<f64>(wide, caller, operands), calls::<f32>(narrow, caller, operands)]
    };
    for (name, caller, operands) in [
        ("hypot", "pairs", 2),
        ("hypot_3d", "triples", 3),
        ("hypot_4d", "quadruples", 4),
        ("hypot_nd", "just_written", 4),
        ("hypot_normalize_3d", "in_place", 4),
        ("hypot_normalize_4d", "in_place", 4),
        ("hypot_givens", "rotations", 2),
    ] {
        let functions = [find::<f64>(ours, name), find::<f32>(ours, name)];
        table.row(name, both(functions, caller, operands));
    }
    table.ratio("hypot_4d", "hypot_3d", &[1.4; 2]);
    table.ratio("hypot_nd", "hypot", &[3.0; 2]);
    if let Some(lapack) = lapack {
        let functions = ["dlartg_", "slartg_"].map(|name| lapack.address(name));
        table.row("LAPACK", both(functions, "lartg", 2));
        table.ratio("hypot_givens", "LAPACK", &[1.4; 2]);
    }
    table
}

pub fn tables(libraries: &Libraries) -> Vec<Table> {
    let width = libraries.widest();
    if width.eigen.is_none() {
        eprintln!("Leaving out Eigen: install g++ and libeigen3-dev to see it.");
    }
    if libraries.openblas.is_none() {
        eprintln!("Leaving out LAPACK: install libopenblas0-serial to see it.");
    }
    vec![
        unit_vectors::<f64>(width),
        unit_vectors::<f32>(width),
        single_calls(&width.ours, libraries.openblas.as_ref()),
    ]
}
