//! Whole arrays: our array functions, and loops around the vector functions.

use crate::library::{Address, Libraries, Width};
use crate::scalar::{find, on_two_arrays};
use crate::table::{ANY, OWN_NORMAL, Table, Timed};
use crate::workload::{ALL, Buffers, PAIRS, Real, Workload};

/// An instruction set, and how each library spells it.
struct Isa {
    /// Its loop in callers.c.
    caller: &'static str,
    vector_abi: char,
    sleef: &'static str,
    /// The most that arrays of each format, and then the vector ABI, may cost over libmvec.
    targets: [f64; 3],
    /// The most that wide data may cost over normal.
    wide_data: f64,
}

const AVX2: Isa = Isa {
    caller: "ymm",
    vector_abi: 'd',
    sleef: "avx2",
    targets: [0.8, 1.1, 1.05],
    wide_data: 2.0,
};
const AVX512: Isa = Isa {
    caller: "zmm",
    vector_abi: 'e',
    sleef: "avx512f",
    targets: [1.2, 1.3, 1.35],
    wide_data: 1.7,
};

fn complex_array<F: Real>(width: &Width, workload: Workload) -> Timed {
    // SAFETY: that is its signature.
    let function: unsafe extern "C" fn(*const F, *mut F, usize) =
        unsafe { width.ours.function(&format!("cabs{}_array", F::SUFFIX)) };
    let refill = move |buffers: &mut Buffers<F>| buffers.refill_interleaved(workload);
    Timed::new(PAIRS, Buffers::new(PAIRS), refill, move |buffers| {
        let (re_im, out) = buffers.split_interleaved();
        // SAFETY: there are that many pairs and places.
        unsafe { function(re_im.as_ptr(), out.as_mut_ptr(), PAIRS) }
    })
}

fn by_workload<F: Real>(libraries: &Libraries, width: &Width) -> Table {
    let isa = if width.bytes == 32 { AVX2 } else { AVX512 };
    let lanes = width.bytes / size_of::<F>();
    let vector_abi = format!("_ZGV{}N{lanes}vv_hypot{}", isa.vector_abi, F::SUFFIX);
    let mut rows: Vec<(&str, &str, Address)> = vec![
        ("array", "arrays", find::<F>(&width.ours, "hypot_array")),
        ("vector ABI", isa.caller, width.ours.address(&vector_abi)),
        ("bare formula", "arrays", find::<F>(&width.bare, "hypot_array")),
    ];
    if let Some(libmvec) = &libraries.libmvec {
        rows.push(("libmvec", isa.caller, libmvec.address(&vector_abi)));
    }
    if let Some(sleef) = &libraries.sleef {
        let letter = if F::SUFFIX.is_empty() { "d" } else { "f" };
        for (row, ulps) in [("SLEEF u05", "u05"), ("SLEEF u35", "u35")] {
            let name = format!("Sleef_hypot{letter}{lanes}_{ulps}{}", isa.sleef);
            rows.push((row, isa.caller, sleef.address(&name)));
        }
    }
    let title = format!("binary{} arrays, {}", 8 * size_of::<F>(), width.name);
    let mut table = Table::new(&title, ALL.map(Workload::name));
    for (name, caller, function) in rows {
        table.row(name, ALL.map(|workload| on_two_arrays::<F>(caller, function, workload, PAIRS)));
    }
    table.row("complex array", ALL.map(|workload| complex_array::<F>(width, workload)));
    if libraries.libmvec.is_some() {
        table.ratio("array", "libmvec", &[isa.targets[usize::from(F::PRECISION == 24)]; 2]);
        table.ratio("vector ABI", "libmvec", &[isa.targets[2]; 2]);
    }
    table.ratio("array", OWN_NORMAL, &[ANY, ANY, 1.3, 1.3, isa.wide_data, 1.6, 8.0, 5.0]);
    table.ratio("complex array", "array", &[1.15; 2]);
    if libraries.sleef.is_some() {
        table.ratio("array", "SLEEF u35", &[]);
        table.ratio("array", "SLEEF u05", &[]);
    }
    table.ratio("array", "bare formula", &[]);
    table
}

pub fn tables(libraries: &Libraries) -> Vec<Table> {
    if libraries.libmvec.is_none() {
        eprintln!("Leaving out libmvec: its hypot needs glibc 2.35 or later.");
    }
    if libraries.sleef.is_none() {
        eprintln!("Leaving out SLEEF: install libsleef-dev to see it.");
    }
    let both_formats = |width: &Width| -> [Table; 2] {
        [by_workload::<f64>(libraries, width), by_workload::<f32>(libraries, width)]
    };
    libraries.widths.iter().flat_map(both_formats).collect()
}

const LENGTHS: [usize; 10] = [4, 7, 16, 33, 100, 1000, 10_000, 100_000, 1_000_000, 10_000_000];

fn by_length<F: Real>(title: &str, libraries: &Libraries) -> Table {
    let mut table = Table::new(title, LENGTHS.map(|length| length.to_string()));
    let Width { ours, bare, .. } = libraries.widest();
    for (name, caller, function) in [
        ("array", "arrays", find::<F>(ours, "hypot_array")),
        ("scalar calls", "scalars", find::<F>(ours, "hypot")),
        ("bare formula", "arrays", find::<F>(bare, "hypot_array")),
    ] {
        table.row(
            name,
            LENGTHS.map(|length| on_two_arrays::<F>(caller, function, Workload::Normal, length)),
        );
    }
    table.ratio("array", "scalar calls", &[1.0; LENGTHS.len()]);
    table
}

pub fn lengths(libraries: &Libraries) -> Vec<Table> {
    vec![
        by_length::<f64>("binary64 lengths", libraries),
        by_length::<f32>("binary32 lengths", libraries),
    ]
}
