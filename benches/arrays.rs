//! Whole arrays: our array functions, and loops around the vector functions.
#![expect(
    improper_ctypes_definitions,
    reason = "the vector ABI passes registers"
)]

use crate::library::{Libraries, Library};
use crate::plot;
use crate::scalar;
use crate::table::{Table, Timed};
use crate::workload::{Buffers, PAIRS, Real, USUAL, Workload};
use std::arch::x86_64::__m256;
use std::hint::black_box;

/// Either format travels in the same registers.
type VectorFunction = unsafe extern "C" fn(__m256, __m256) -> __m256;
type ArrayFunction<F> = unsafe extern "C" fn(*const F, *const F, *mut F, usize);
type ComplexFunction<F> = unsafe extern "C" fn(*const F, *mut F, usize);

/// The loop that gcc makes. Leaves out what does not fill a register.
#[inline(never)]
#[target_feature(enable = "avx2")]
unsafe fn call_on_registers<F>(function: VectorFunction, x: &[F], y: &[F], out: &mut [F]) {
    // SAFETY: any bits make a register, and the caller vouches for the function.
    unsafe {
        let registers = x
            .align_to::<__m256>()
            .1
            .iter()
            .zip(y.align_to::<__m256>().1);
        for ((x, y), out) in registers.zip(out.align_to_mut::<__m256>().1) {
            *out = function(*x, *y);
        }
    }
}

#[derive(Clone, Copy)]
enum Subject<F> {
    Array(ArrayFunction<F>),
    Complex(ComplexFunction<F>),
    Vector(VectorFunction),
    Scalar(scalar::Function<F>),
}

impl<F: Real> Subject<F> {
    const LANES: usize = size_of::<__m256>() / size_of::<F>();

    fn array(library: &Library) -> Self {
        // SAFETY: that is its signature.
        Self::Array(unsafe { library.function(&format!("hypot{}_array", F::SUFFIX)) })
    }

    fn vector_abi(library: &Library) -> Self {
        // SAFETY: that is its signature.
        Self::Vector(unsafe {
            library.function(&format!("_ZGVdN{}vv_hypot{}", Self::LANES, F::SUFFIX))
        })
    }

    /// Short arrays are taken in turn from a longer one, so that a run is long enough to time.
    fn timed(self, workload: Workload, length: usize) -> Timed {
        let count = PAIRS.next_multiple_of(length);
        let mut buffers = Buffers::new(workload.pairs::<F>(count));
        let re_im: Vec<[F; 2]> = match self {
            Self::Complex(_) => workload.pairs(count).map(Into::into).collect(),
            _ => Vec::new(),
        };
        Timed::new(count, move || {
            let (x, y, out) = buffers.split();
            // SAFETY: `main` has found AVX2 and FMA, and each array has the length given.
            unsafe {
                match black_box(self) {
                    Self::Array(function) => {
                        for start in (0..count).step_by(length) {
                            function(
                                x.as_ptr().add(start),
                                y.as_ptr().add(start),
                                out.as_mut_ptr().add(start),
                                length,
                            );
                        }
                    }
                    Self::Complex(function) => {
                        function(re_im.as_ptr().cast(), out.as_mut_ptr(), count)
                    }
                    Self::Vector(function) => call_on_registers(function, x, y, out),
                    Self::Scalar(function) => scalar::call_each(function, x, y, out),
                }
            }
        })
    }
}

fn by_workload<F: Real>(title: &str, libraries: &Libraries) -> Table {
    // SAFETY: that is its signature.
    let complex = unsafe { libraries.ours.function(&format!("cabs{}_array", F::SUFFIX)) };
    let mut rows = vec![
        ("array", Subject::<F>::array(&libraries.ours)),
        ("complex array", Subject::Complex(complex)),
        ("vector ABI", Subject::vector_abi(&libraries.ours)),
        ("bare formula", Subject::array(&libraries.bare)),
    ];
    if let Some(libmvec) = &libraries.libmvec {
        rows.push(("libmvec", Subject::vector_abi(libmvec)));
    }
    if let Some(sleef) = &libraries.sleef {
        let letter = if F::SUFFIX.is_empty() { "d" } else { "f" };
        for (row, ulps) in [("SLEEF u05", "u05"), ("SLEEF u35", "u35")] {
            let name = format!("Sleef_hypot{letter}{}_{ulps}avx2", Subject::<F>::LANES);
            // SAFETY: that is its signature.
            rows.push((row, Subject::Vector(unsafe { sleef.function(&name) })));
        }
    }
    let mut table = Table::new(title, USUAL.map(Workload::name));
    for (name, subject) in rows {
        table.row(name, USUAL.map(|workload| subject.timed(workload, PAIRS)));
    }
    if libraries.libmvec.is_some() {
        table.ratio("array", "libmvec", &[Some(1.0), Some(1.0), Some(0.2)]);
        table.ratio("vector ABI", "libmvec", &[]);
    }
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
    vec![
        by_workload::<f64>("binary64 arrays", libraries),
        by_workload::<f32>("binary32 arrays", libraries),
    ]
}

const LENGTHS: [usize; 10] = [
    4, 7, 16, 33, 100, 1000, 10_000, 100_000, 1_000_000, 10_000_000,
];

fn by_length<F: Real>(title: &str, libraries: &Libraries) -> Table {
    let mut table = Table::new(title, LENGTHS.map(|length| length.to_string()));
    for (name, subject) in [
        ("array", Subject::<F>::array(&libraries.ours)),
        (
            "scalar calls",
            Subject::Scalar(scalar::find(&libraries.ours, "hypot")),
        ),
        ("bare formula", Subject::array(&libraries.bare)),
    ] {
        table.row(
            name,
            LENGTHS.map(|length| subject.timed(Workload::Normal, length)),
        );
    }
    table.ratio("array", "scalar calls", &[Some(1.0); LENGTHS.len()]);
    table.afterwards = Some(|table| plot::by_length(table, &LENGTHS));
    table
}

pub fn lengths(libraries: &Libraries) -> Vec<Table> {
    vec![
        by_length::<f64>("binary64 lengths", libraries),
        by_length::<f32>("binary32 lengths", libraries),
    ]
}
