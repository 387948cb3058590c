//! More than two operands, strides, and the 16-bit formats.

use crate::library::{Address, Libraries, Library, Width, call_site};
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

/// Times `run` on `count` fresh numbers, with room for twice `PAIRS` results. Both start on a cache
/// line.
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
    Timed::new(units, vec![F::default(); count + 2 * PAIRS + 400], refill, move |all| {
        let (start, out) = (numbers(all), all.as_ptr().align_offset(64));
        let all = all.as_mut_ptr();
        run(all.wrapping_add(start), all.wrapping_add(out));
    })
}

pub fn numbers<F: Real>(workload: Workload) -> impl Fn() -> Box<dyn Iterator<Item = F>> {
    move || Box::new(workload.fresh::<F>().flat_map(<[F; 2]>::from))
}

/// The columns of a table lie this far apart.
const COLUMN: usize = PAIRS + 160;

/// Times `function` in a loop of callers.c that takes so many numbers for each call.
pub fn calls<F: Real>(function: Address, caller: &str, operands: usize) -> Timed {
    type Caller<F> = unsafe extern "C" fn(Address, *const F, *mut F, usize);
    // SAFETY: that is the signature of all those loops.
    let caller: Caller<F> = unsafe { call_site(function, caller, F::C_TYPE) };
    // SAFETY: each call has its numbers and a place.
    let run = move |v: *const F, out: *mut F| unsafe { caller(function, v, out, PAIRS) };
    timed(PAIRS, operands * PAIRS, numbers(Workload::Normal), run)
}

fn calls_of_three<F: Real>(library: &Library) -> Timed {
    let function = library.address(&format!("hypot{}_3d", F::SUFFIX));
    calls::<F>(function, "triples", 3)
}

/// A function of one vector, in a loop that calls it for each vector of a matrix.
#[derive(Clone, Copy)]
pub struct EachVector<F> {
    function: Address,
    caller: unsafe extern "C" fn(Address, *const F, usize, usize, usize, *mut F, usize),
}

impl<F: Real> EachVector<F> {
    fn new(function: Address, caller: &str) -> Self {
        // SAFETY: that is the signature of both loops.
        let caller = unsafe { call_site(function, caller, F::C_TYPE) };
        Self { function, caller }
    }

    pub fn ours(library: &Library) -> Self {
        Self::new(library.address(&format!("hypot{}_nd", F::SUFFIX)), "vectors")
    }

    pub fn blas(library: &Library) -> Self {
        let letter = if F::SUFFIX.is_empty() { 'd' } else { 's' };
        Self::new(library.address(&format!("cblas_{letter}nrm2")), "blas")
    }

    /// # Safety
    /// The arguments must be valid for `hypot_nd_array_strided`.
    pub unsafe fn run(
        self,
        v: *const F,
        length: usize,
        [within, between]: [usize; 2],
        out: *mut F,
        vectors: usize,
    ) {
        // SAFETY: the loop reads those vectors, and writes a norm for each.
        unsafe { (self.caller)(self.function, v, length, within, between, out, vectors) }
    }
}

fn shapes<F: Real>(libraries: &Libraries, width: &Width) -> Table {
    let (ours, isa) = (&width.ours, width.name);
    type Array<F> = unsafe extern "C" fn(*const F, *const F, *mut F, usize);
    type Triples<F> = unsafe extern "C" fn(*const F, *const F, *const F, *mut F, usize);
    type Rows<F> = unsafe extern "C" fn(*const F, usize, *mut F, usize);
    type Strided<F> = unsafe extern "C" fn(*const F, isize, *const F, isize, *mut F, isize, usize);
    let mut table =
        Table::new(&format!("binary{} shapes, {isa}", 8 * size_of::<F>()), ["normal".into()]);
    let mut row = |name: &str, run: Box<dyn Fn(*const F, *mut F)>| {
        table.row(name, [timed(PAIRS, 4 * COLUMN, numbers(Workload::Normal), run)])
    };
    // SAFETY: those are the signatures, and there are four columns of numbers.
    unsafe {
        let (array, triples): (Array<F>, Triples<F>) =
            (find::<F, _>(ours, "array"), find::<F, _>(ours, "3d_array"));
        let (rows, strided): (Rows<F>, Strided<F>) =
            (find::<F, _>(ours, "nd_array"), find::<F, _>(ours, "strided"));
        row("array", Box::new(move |v, out| array(v, v.add(COLUMN), out, PAIRS)));
        for (name, [x, y]) in
            [("strides 1, 1", [1, 1]), ("strides 1, 0", [1, 0]), ("strides 2, 2", [2, 2])]
        {
            row(name, Box::new(move |v, out| strided(v, x, v.add(2 * COLUMN), y, out, 1, PAIRS)));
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
    table.ratio("strides 2, 2", "array", &[if F::PRECISION == 24 { 2.2 } else { 1.6 }]);
    table.ratio("3d_array", "array", &[1.4]);
    table.ratio("nd_array of 3", "3d_array", &[1.5]);
    table.row("3d", [calls_of_three::<F>(ours)]);
    if let Some(standard) = &libraries.standard {
        table.row("libstdc++", [calls_of_three::<F>(standard)]);
        table.ratio("3d", "libstdc++", &[if F::SUFFIX.is_empty() { 0.75 } else { 0.6 }]);
    }
    if !F::SUFFIX.is_empty() {
        for (name, is_binary16) in [("hypotf16_array", true), ("hypotbf16_array", false)] {
            // SAFETY: that is its signature, and there are two columns of numbers.
            let array: Array<u16> = unsafe { ours.function(name) };
            // SAFETY: as above.
            let run = move |v: *const f32, out: *mut f32| unsafe {
                array(v.cast(), v.cast::<u16>().add(COLUMN), out.cast(), PAIRS)
            };
            table.row(name, [timed(PAIRS, COLUMN, move || two_narrow_numbers(is_binary16), run)]);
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
        Workload::Normal.fresh().map(move |(x, y)| f32::from_bits(narrow(x) << 16 | narrow(y))),
    )
}

pub fn tables_of_shapes(libraries: &Libraries) -> Vec<Table> {
    if libraries.standard.is_none() {
        eprintln!("Leaving out libstdc++: install g++ to see it.");
    }
    let both_formats = |width: &Width| -> [Table; 2] {
        [shapes::<f64>(libraries, width), shapes::<f32>(libraries, width)]
    };
    libraries.widths.iter().flat_map(both_formats).collect()
}

const SIZES: [usize; 10] = [2, 3, 4, 16, 128, 1000, 16_384, 100_000, 1_000_000, 10_000_000];

/// Short vectors are taken in turn from a longer array, so that a run is long enough to time.
fn norm<F: Real>(
    size: usize,
    fresh: impl Fn() -> Box<dyn Iterator<Item = F>> + 'static,
    each: EachVector<F>,
) -> Timed {
    let count = PAIRS.next_multiple_of(size);
    // SAFETY: there are `count` numbers, and fewer vectors than places.
    timed(count, count, fresh, move |v, out| unsafe {
        each.run(v, size, [1, size], out, count / size)
    })
}

/// A new sum for each vector: its squares are added, and its root is taken.
fn running_sum<F: Real>(
    size: usize,
    fresh: impl Fn() -> Box<dyn Iterator<Item = F>> + 'static,
    library: &Library,
) -> Timed {
    type Add<F> = unsafe extern "C" fn(*mut u64, *const F, usize, isize);
    // SAFETY: those are their signatures.
    let (add, root): (Add<F>, unsafe extern "C" fn(*const u64) -> F) =
        unsafe { (find::<F, _>(library, "sum_add"), find::<F, _>(library, "sum_root")) };
    let count = PAIRS.next_multiple_of(size);
    timed(count, count, fresh, move |v: *const F, _| {
        for start in (0..count).step_by(size) {
            let mut words = [0; 188];
            // SAFETY: there are `count` numbers, and a sum has that many words.
            black_box(unsafe {
                add(words.as_mut_ptr(), v.add(start), size, 1);
                root(words.as_ptr())
            });
        }
    })
}

/// The library as this CPU runs it, and then without AVX-512 if that differs.
fn each_width(libraries: &Libraries) -> impl Iterator<Item = (&'static str, &Library)> {
    let ours = libraries.widths.iter().rev().map(|width| &width.ours);
    ["hypot_nd", "without AVX-512"].into_iter().zip(ours)
}

fn by_size<F: Real>(libraries: &Libraries) -> Table {
    let mut table = Table::new(
        &format!("binary{} norms", 8 * size_of::<F>()),
        SIZES.map(|size| size.to_string()),
    );
    let normal = || numbers::<F>(Workload::Normal);
    for (name, library) in each_width(libraries) {
        table.row(name, SIZES.map(|size| norm(size, normal(), EachVector::ours(library))));
    }
    table.row("hypot_sum", SIZES.map(|size| running_sum(size, normal(), libraries.ours())));
    if let Some(blas) = &libraries.openblas {
        let peer = EachVector::blas(blas);
        table.row("OpenBLAS", SIZES.map(|size| norm(size, normal(), peer)));
        let most = if F::SUFFIX.is_empty() { 1.4 } else { 1.6 };
        table.ratio("hypot_sum", "OpenBLAS", &[ANY, ANY, ANY, ANY, ANY, ANY, most]);
        for (row, _) in each_width(libraries) {
            table.ratio(
                row,
                "OpenBLAS",
                &[ANY, ANY, ANY, 1.5, 0.8, ANY, if F::SUFFIX.is_empty() { 0.35 } else { 0.7 }],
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
        Box::new(numbers::<F>(Workload::Ties)().take(2).collect::<Vec<F>>().into_iter().cycle())
    };
    for (name, library) in each_width(libraries) {
        let kinds = [Workload::Normal, Workload::Wide, Workload::Subnormal]
            .map(|workload| norm(SIZE, numbers::<F>(workload), EachVector::ours(library)));
        table.row(name, kinds.into_iter().chain([norm(SIZE, tie, EachVector::ours(library))]));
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
