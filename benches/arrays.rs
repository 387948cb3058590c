//! Whole arrays: our array functions, and loops around the vector functions.
#![allow(
    improper_ctypes_definitions,
    reason = "the vector ABI passes registers"
)]

use crate::library::{Libraries, Library};
use crate::scalar;
use crate::table::{ANY, OWN_NORMAL, Table, Timed};
use crate::workload::{ALL, Buffers, PAIRS, Real, Workload};
use std::arch::x86_64::{__m256, __m512};
use std::hint::black_box;

/// Either format travels in the same registers.
type VectorFunction<R> = unsafe extern "C" fn(R, R) -> R;
type ArrayFunction<F> = unsafe extern "C" fn(*const F, *const F, *mut F, usize);
type ComplexFunction<F> = unsafe extern "C" fn(*const F, *mut F, usize);

/// The loop that gcc makes. Leaves out what does not fill a register.
macro_rules! register_loops {
    ($($name:ident($register:ty) with $feature:literal),*) => {$(
        #[inline(never)]
        #[target_feature(enable = $feature)]
        unsafe fn $name<F>(function: VectorFunction<$register>, x: &[F], y: &[F], out: &mut [F]) {
            // SAFETY: any bits make a register, and the caller vouches for the function.
            unsafe {
                let registers = x.align_to::<$register>().1.iter().zip(y.align_to::<$register>().1);
                for ((x, y), out) in registers.zip(out.align_to_mut::<$register>().1) {
                    *out = function(*x, *y);
                }
            }
        }
    )*};
}
register_loops!(call_on_ymm(__m256) with "avx2", call_on_zmm(__m512) with "avx512f");

/// An instruction set, and how each library spells it.
struct Isa {
    name: &'static str,
    bytes: usize,
    vector_abi: char,
    sleef: &'static str,
    /// The most that arrays of each format, and then the vector ABI, may cost over libmvec.
    targets: [f64; 3],
    /// The most that wide data may cost over normal.
    wide_data: f64,
}

const AVX2: Isa = Isa {
    name: "AVX2",
    bytes: 32,
    vector_abi: 'd',
    sleef: "avx2",
    targets: [0.8, 1.1, 1.05],
    wide_data: 2.0,
};
const AVX512: Isa = Isa {
    name: "AVX-512",
    bytes: 64,
    vector_abi: 'e',
    sleef: "avx512f",
    targets: [1.2, 1.3, 1.35],
    wide_data: 1.7,
};

#[derive(Clone, Copy)]
enum Subject<F> {
    Array(ArrayFunction<F>),
    Complex(ComplexFunction<F>),
    Ymm(VectorFunction<__m256>),
    Zmm(VectorFunction<__m512>),
    Scalar(scalar::Function<F>),
}

impl<F: Real> Subject<F> {
    fn array(library: &Library) -> Self {
        // SAFETY: that is its signature.
        Self::Array(unsafe { library.function(&format!("hypot{}_array", F::SUFFIX)) })
    }

    fn on_registers(library: &Library, name: &str, isa: &Isa) -> Self {
        // SAFETY: that is its signature.
        unsafe {
            if isa.bytes == size_of::<__m256>() {
                Self::Ymm(library.function(name))
            } else {
                Self::Zmm(library.function(name))
            }
        }
    }

    /// Short arrays are taken in turn from a longer one, so that a run is long enough to time.
    fn timed(self, workload: Workload, length: usize) -> Timed {
        let count = PAIRS.next_multiple_of(length);
        let refill = move |buffers: &mut Buffers<F>| match self {
            Self::Complex(_) => buffers.refill_interleaved(workload),
            _ => buffers.refill(workload),
        };
        Timed::new(count, Buffers::new(count), refill, move |buffers| {
            let (x, y, out) = buffers.split();
            // SAFETY: the CPU was found to have the instructions, and each array has the length given.
            unsafe {
                match black_box(self) {
                    Self::Array(function) => {
                        for start in (0..count).step_by(length) {
                            let (x, y) = (x.as_ptr().add(start), y.as_ptr().add(start));
                            function(x, y, out.as_mut_ptr().add(start), length);
                        }
                    }
                    Self::Complex(function) => {
                        let (re_im, out) = buffers.split_interleaved();
                        function(re_im.as_ptr(), out.as_mut_ptr(), count)
                    }
                    Self::Ymm(function) => call_on_ymm(function, x, y, out),
                    Self::Zmm(function) => call_on_zmm(function, x, y, out),
                    Self::Scalar(function) => scalar::call_each(function, x, y, out),
                }
            }
        })
    }
}

fn by_workload<F: Real>(libraries: &Libraries, ours: &Library, isa: &Isa) -> Table {
    let lanes = isa.bytes / size_of::<F>();
    let vector_abi = format!("_ZGV{}N{lanes}vv_hypot{}", isa.vector_abi, F::SUFFIX);
    // SAFETY: that is its signature.
    let complex = unsafe { ours.function(&format!("cabs{}_array", F::SUFFIX)) };
    let mut rows = vec![
        ("array", Subject::<F>::array(ours)),
        ("complex array", Subject::Complex(complex)),
        ("vector ABI", Subject::on_registers(ours, &vector_abi, isa)),
        ("bare formula", Subject::array(&libraries.bare)),
    ];
    if let Some(libmvec) = &libraries.libmvec {
        rows.push(("libmvec", Subject::on_registers(libmvec, &vector_abi, isa)));
    }
    if let Some(sleef) = &libraries.sleef {
        let letter = if F::SUFFIX.is_empty() { "d" } else { "f" };
        for (row, ulps) in [("SLEEF u05", "u05"), ("SLEEF u35", "u35")] {
            let name = format!("Sleef_hypot{letter}{lanes}_{ulps}{}", isa.sleef);
            rows.push((row, Subject::on_registers(sleef, &name, isa)));
        }
    }
    let title = format!("binary{} arrays, {}", 8 * size_of::<F>(), isa.name);
    let mut table = Table::new(&title, ALL.map(Workload::name));
    for (name, subject) in rows {
        table.row(name, ALL.map(|workload| subject.timed(workload, PAIRS)));
    }
    if libraries.libmvec.is_some() {
        table.ratio(
            "array",
            "libmvec",
            &[isa.targets[usize::from(F::PRECISION == 24)]; 2],
        );
        table.ratio("vector ABI", "libmvec", &[isa.targets[2]; 2]);
    }
    table.ratio(
        "array",
        OWN_NORMAL,
        &[ANY, ANY, 1.3, 1.3, isa.wide_data, 1.6, 8.0, 5.0],
    );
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
    let mut sets = vec![(&libraries.ours_without_avx512, AVX2)];
    if is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512dq") {
        sets.push((&libraries.ours, AVX512));
    } else {
        eprintln!("Leaving out AVX-512: this CPU lacks it.");
    }
    let both_formats = |(ours, isa): (&Library, Isa)| -> [Table; 2] {
        [
            by_workload::<f64>(libraries, ours, &isa),
            by_workload::<f32>(libraries, ours, &isa),
        ]
    };
    sets.into_iter().flat_map(both_formats).collect()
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
    table.ratio("array", "scalar calls", &[1.0; LENGTHS.len()]);
    table
}

pub fn lengths(libraries: &Libraries) -> Vec<Table> {
    vec![
        by_length::<f64>("binary64 lengths", libraries),
        by_length::<f32>("binary32 lengths", libraries),
    ]
}
