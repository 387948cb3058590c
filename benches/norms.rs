//! More than two operands, strides, and the 16-bit formats.

use crate::library::{Libraries, Library};
use crate::table::{ANY, OWN_NORMAL, Table, Timed};
use crate::workload::{PAIRS, Real, Workload};
use std::hint::black_box;

/// The function of that name for the type `F`.
///
/// # Safety
/// `Pointer` must be its type.
pub unsafe fn find<F: Real, Pointer: Copy>(library: &Library, rest: &str) -> Pointer {
    // SAFETY: the caller vouches for the type.
    unsafe { library.function(&format!("hypot{}_{rest}", F::SUFFIX)) }
}

/// Times `run` on `count` fresh numbers, with room for `PAIRS` results. Both start on a cache line.
pub fn timed<F: Real>(
    units: usize,
    count: usize,
    fresh: impl Fn() -> Box<dyn Iterator<Item = F>> + 'static,
    run: impl Fn(*const F, *mut F) + 'static,
) -> Timed {
    // The offset keeps stores from aliasing loads modulo 4 KiB.
    let numbers = |all: &mut Vec<F>| -> usize { all.as_ptr().align_offset(64) + 2 * PAIRS + 320 };
    let refill = move |all: &mut Vec<F>| {
        let start = numbers(all);
        all[start..start + count]
            .iter_mut()
            .zip(fresh())
            .for_each(|(place, number)| *place = number);
    };
    Timed::new(
        units,
        vec![F::default(); count + 2 * PAIRS + 400],
        refill,
        move |all| {
            let (start, out) = (numbers(all), all.as_ptr().align_offset(64));
            let all = all.as_mut_ptr();
            run(all.wrapping_add(start), all.wrapping_add(out));
        },
    )
}

pub fn numbers<F: Real>(workload: Workload) -> impl Fn() -> Box<dyn Iterator<Item = F>> {
    move || Box::new(workload.fresh::<F>().flat_map(<[F; 2]>::from))
}

/// The columns of a table lie this far apart.
const COLUMN: usize = PAIRS + 160;

fn calls_of_three<F: Real>(library: &Library) -> Timed {
    // SAFETY: that is its signature.
    let function: unsafe extern "C" fn(F, F, F) -> F = unsafe { find::<F, _>(library, "3d") };
    timed(
        PAIRS,
        3 * PAIRS,
        numbers(Workload::Normal),
        move |v: *const F, out: *mut F| {
            let function = black_box(function);
            for index in 0..PAIRS {
                // SAFETY: there are three numbers and a place for each index.
                unsafe {
                    *out.add(index) = function(
                        *v.add(3 * index),
                        *v.add(3 * index + 1),
                        *v.add(3 * index + 2),
                    )
                };
            }
        },
    )
}

fn shapes<F: Real>(libraries: &Libraries, ours: &Library, isa: &str) -> Table {
    type Array<F> = unsafe extern "C" fn(*const F, *const F, *mut F, usize);
    type Triples<F> = unsafe extern "C" fn(*const F, *const F, *const F, *mut F, usize);
    type Rows<F> = unsafe extern "C" fn(*const F, usize, *mut F, usize);
    type Strided<F> = unsafe extern "C" fn(*const F, isize, *const F, isize, *mut F, isize, usize);
    let mut table = Table::new(
        &format!("binary{} shapes, {isa}", 8 * size_of::<F>()),
        ["normal".into()],
    );
    let mut row = |name: &str, run: Box<dyn Fn(*const F, *mut F)>| {
        table.row(
            name,
            [timed(PAIRS, 4 * COLUMN, numbers(Workload::Normal), run)],
        )
    };
    // SAFETY: those are the signatures, and there are four columns of numbers.
    unsafe {
        let (array, triples): (Array<F>, Triples<F>) =
            (find::<F, _>(ours, "array"), find::<F, _>(ours, "3d_array"));
        let (rows, strided): (Rows<F>, Strided<F>) = (
            find::<F, _>(ours, "nd_array"),
            find::<F, _>(ours, "strided"),
        );
        row(
            "array",
            Box::new(move |v, out| array(v, v.add(COLUMN), out, PAIRS)),
        );
        for (name, [x, y]) in [
            ("strides 1, 1", [1, 1]),
            ("strides 1, 0", [1, 0]),
            ("strides 2, 2", [2, 2]),
        ] {
            row(
                name,
                Box::new(move |v, out| strided(v, x, v.add(2 * COLUMN), y, out, 1, PAIRS)),
            );
        }
        row(
            "3d_array",
            Box::new(move |v, out| triples(v, v.add(COLUMN), v.add(2 * COLUMN), out, PAIRS)),
        );
        for dimension in [3, 4] {
            row(
                &format!("nd_array of {dimension}"),
                Box::new(move |v, out| rows(v, dimension, out, PAIRS)),
            );
        }
    }
    table.ratio("strides 1, 1", "array", &[1.05]);
    table.ratio(
        "strides 2, 2",
        "array",
        &[if F::PRECISION == 24 { 2.2 } else { 1.6 }],
    );
    table.ratio("3d_array", "array", &[1.4]);
    table.ratio("nd_array of 3", "3d_array", &[1.5]);
    table.row("3d", [calls_of_three::<F>(ours)]);
    if let Some(standard) = &libraries.standard {
        table.row("libstdc++", [calls_of_three::<F>(standard)]);
        table.ratio(
            "3d",
            "libstdc++",
            &[if F::SUFFIX.is_empty() { 0.75 } else { 0.6 }],
        );
    }
    if !F::SUFFIX.is_empty() {
        for (name, is_binary16) in [("hypotf16_array", true), ("hypotbf16_array", false)] {
            // SAFETY: that is its signature, and there are two columns of numbers.
            let array: Array<u16> = unsafe { ours.function(name) };
            // SAFETY: as above.
            let run = move |v: *const f32, out: *mut f32| unsafe {
                array(v.cast(), v.cast::<u16>().add(COLUMN), out.cast(), PAIRS)
            };
            table.row(
                name,
                [timed(
                    PAIRS,
                    COLUMN,
                    move || two_narrow_numbers(is_binary16),
                    run,
                )],
            );
            table.ratio(name, "array", &[1.0]);
        }
    }
    table
}

/// Each holds two encodings from N(0,1).
pub fn two_narrow_numbers(is_binary16: bool) -> Box<dyn Iterator<Item = f32>> {
    let narrow = move |number: f32| -> u32 {
        if is_binary16 {
            half::f16::from_f32(number).to_bits()
        } else {
            half::bf16::from_f32(number).to_bits()
        }
        .into()
    };
    Box::new(
        Workload::Normal
            .fresh()
            .map(move |(x, y)| f32::from_bits(narrow(x) << 16 | narrow(y))),
    )
}

pub fn tables_of_shapes(libraries: &Libraries) -> Vec<Table> {
    if libraries.standard.is_none() {
        eprintln!("Leaving out libstdc++: install g++ to see it.");
    }
    let mut sets = vec![(&libraries.ours_without_avx512, "AVX2")];
    if is_x86_feature_detected!("avx512f") {
        sets.push((&libraries.ours, "AVX-512"));
    }
    sets.into_iter()
        .flat_map(|(ours, isa)| {
            [
                shapes::<f64>(libraries, ours, isa),
                shapes::<f32>(libraries, ours, isa),
            ]
        })
        .collect()
}

const SIZES: [usize; 10] = [
    2, 3, 4, 16, 128, 1000, 16_384, 100_000, 1_000_000, 10_000_000,
];

/// Short vectors are taken in turn from a longer array, so that a run is long enough to time.
fn norm<F: Real>(
    size: usize,
    fresh: impl Fn() -> Box<dyn Iterator<Item = F>> + 'static,
    function: impl Fn(*const F, usize) -> F + 'static,
) -> Timed {
    let count = PAIRS.next_multiple_of(size);
    timed(count, count, fresh, move |v, _| {
        for start in (0..count).step_by(size) {
            black_box(function(v.wrapping_add(start), size));
        }
    })
}

fn ours<F: Real>(library: &Library) -> impl Fn(*const F, usize) -> F + Copy + use<F> {
    // SAFETY: that is its signature.
    let function: unsafe extern "C" fn(*const F, usize, isize) -> F =
        unsafe { find::<F, _>(library, "nd") };
    // SAFETY: `norm` has that many numbers.
    move |v, size| unsafe { function(v, size, 1) }
}

/// A new sum for each vector: its squares are added, and its root is taken.
fn running_sum<F: Real>(library: &Library) -> impl Fn(*const F, usize) -> F + Copy + use<F> {
    type Add<F> = unsafe extern "C" fn(*mut u64, *const F, usize, isize);
    // SAFETY: those are their signatures.
    let (add, root): (Add<F>, unsafe extern "C" fn(*const u64) -> F) = unsafe {
        (
            find::<F, _>(library, "sum_add"),
            find::<F, _>(library, "sum_root"),
        )
    };
    move |v, size| {
        let mut words = [0; 188];
        // SAFETY: `norm` has that many numbers, and a sum that many words.
        unsafe {
            add(words.as_mut_ptr(), v, size, 1);
            root(words.as_ptr())
        }
    }
}

fn by_size<F: Real>(libraries: &Libraries) -> Table {
    let mut table = Table::new(
        &format!("binary{} norms", 8 * size_of::<F>()),
        SIZES.map(|size| size.to_string()),
    );
    let normal = || numbers::<F>(Workload::Normal);
    for (name, library) in [
        ("hypot_nd", &libraries.ours),
        ("without AVX-512", &libraries.ours_without_avx512),
    ] {
        table.row(name, SIZES.map(|size| norm(size, normal(), ours(library))));
    }
    table.row(
        "hypot_sum",
        SIZES.map(|size| norm(size, normal(), running_sum(&libraries.ours))),
    );
    if let Some(blas) = &libraries.openblas {
        let name = if F::SUFFIX.is_empty() {
            "cblas_dnrm2"
        } else {
            "cblas_snrm2"
        };
        // SAFETY: that is its signature.
        let nrm2: unsafe extern "C" fn(i32, *const F, i32) -> F = unsafe { blas.function(name) };
        // SAFETY: `norm` has that many numbers.
        let peer = move |v: *const F, size: usize| unsafe { nrm2(size as i32, v, 1) };
        table.row("OpenBLAS", SIZES.map(|size| norm(size, normal(), peer)));
        let most = if F::SUFFIX.is_empty() { 1.4 } else { 1.6 };
        table.ratio(
            "hypot_sum",
            "OpenBLAS",
            &[ANY, ANY, ANY, ANY, ANY, ANY, most],
        );
        for row in ["hypot_nd", "without AVX-512"] {
            table.ratio(
                row,
                "OpenBLAS",
                &[
                    ANY,
                    ANY,
                    ANY,
                    1.5,
                    0.8,
                    ANY,
                    if F::SUFFIX.is_empty() { 0.35 } else { 0.7 },
                ],
            );
        }
    }
    table
}

/// One long vector of each kind.
fn by_kind<F: Real>(libraries: &Libraries) -> Table {
    const SIZE: usize = 2 * 65_536;
    let mut table = Table::new(
        &format!("binary{} long vectors", 8 * size_of::<F>()),
        ["normal", "wide", "subnormal", "a tie"].map(Into::into),
    );
    let tie = || -> Box<dyn Iterator<Item = F>> {
        Box::new(
            numbers::<F>(Workload::Ties)()
                .take(2)
                .collect::<Vec<F>>()
                .into_iter()
                .cycle(),
        )
    };
    for (name, library) in [
        ("hypot_nd", &libraries.ours),
        ("without AVX-512", &libraries.ours_without_avx512),
    ] {
        let kinds = [Workload::Normal, Workload::Wide, Workload::Subnormal]
            .map(|workload| norm(SIZE, numbers::<F>(workload), ours(library)));
        table.row(
            name,
            kinds.into_iter().chain([norm(SIZE, tie, ours(library))]),
        );
        table.ratio(name, OWN_NORMAL, &[ANY, 3.0, 3.0, 5.0]);
    }
    table
}

pub fn tables_of_norms(libraries: &Libraries) -> Vec<Table> {
    if libraries.openblas.is_none() {
        eprintln!("Leaving out OpenBLAS: install libopenblas0-serial to see it.");
    }
    vec![
        by_size::<f64>(libraries),
        by_size::<f32>(libraries),
        by_kind::<f64>(libraries),
        by_kind::<f32>(libraries),
    ]
}
