//! The one way that a cell is timed: a function, the shape of its calls, and its data.

use crate::library::{Address, call_site};
use crate::table::Timed;
use crate::workload::{Format, PAIRS, Workload};
use std::mem::transmute_copy;
use std::ptr::null_mut;

/// A matrix has about this many numbers, so it lies in the second cache.
pub const NUMBERS: usize = 2 * PAIRS;

/// How a function takes its numbers. A `&str` names a loop of callers.c.
#[derive(Clone, Copy)]
pub enum Shape {
    /// Two arrays, which the loop takes in pieces of this length.
    TwoArrays(&'static str, usize),
    /// Single calls, each on so many numbers.
    Calls(&'static str, usize),
    /// Like `cabs_array`.
    Complex,
    /// Like `hypot_strided`, at these strides.
    Strided(usize, usize),
    /// Like `hypot_3d_array`.
    Triples,
    /// Like `hypot_nd_array`, and timed by the row.
    Points(usize),
    /// Like `hypot_nd_array`. The peers' functions of columns have that signature too.
    Packed(Matrix),
    /// The same, rounding upward.
    PackedUpward(Matrix),
    /// Like `hypot_nd_array_strided`.
    AnyStrides(Matrix),
    /// A call for each vector.
    EachVector(&'static str, Matrix),
    /// `hypot_sum_add`. With the function of a root, each row has a new sum whose root is taken.
    Sums(Matrix, Option<Address>),
    /// Like `hypot_normalize_array`.
    UnitRows(Matrix, Output),
}
use Shape::*;

#[derive(Clone, Copy, PartialEq)]
pub enum Output {
    Apart,
    InPlace,
    WithNorms,
}

/// Number `k` of vector `i` is at `k * within + i * between`. A time is that of one number.
#[derive(Clone, Copy)]
pub struct Matrix {
    pub length: usize,
    pub vectors: usize,
    pub within: usize,
    pub between: usize,
}

impl Matrix {
    pub fn rows_in(numbers: usize, length: usize) -> Self {
        Self { length, vectors: numbers / length, within: 1, between: length }
    }

    pub fn rows(length: usize) -> Self {
        Self::rows_in(NUMBERS, length)
    }

    /// Where the length is a power of two, so is the stride.
    pub fn columns(length: usize) -> Self {
        Self { within: NUMBERS / length, between: 1, ..Self::rows(length) }
    }
}

/// Where a number lies in its matrix, and what it may be made of.
pub struct Place {
    pub at: usize,
    pub length: usize,
    pub vector: usize,
    /// These two are from N(0,1).
    pub x: f64,
    pub y: f64,
    /// This is from [0, 1), and is the same along a row.
    pub of_row: f64,
}

pub type Kind = fn(Place) -> f64;

#[derive(Clone, Copy)]
pub enum Data {
    /// Two arrays get one number of each pair, and one array gets both.
    Pairs(Workload),
    /// One such pair, over and over.
    Repeated(Workload),
    Each(Kind),
}

pub const NORMAL: Data = Data::Pairs(Workload::Normal);

/// The results, and up to three arrays of numbers.
type Arrays = [*mut u8; 4];

/// Where each of those starts, modulo 4 KiB. So they start on cache lines, and stores do not alias
/// the loads that follow them.
const OFFSETS: [usize; 4] = [0, 1280, 2560, 1920];

impl Shape {
    /// How many arrays it reads, the matrix in each, and the results that it writes.
    fn extent(self) -> (usize, Matrix, usize) {
        let points = |length: usize| Matrix::rows_in(length * PAIRS, length);
        match self {
            // Short arrays come in turn from a longer one, so that a round is long enough to time.
            TwoArrays(_, length) => {
                let count = PAIRS.next_multiple_of(length);
                (2, Matrix::rows_in(count, 1), count)
            }
            Calls(_, length) | Points(length) => (1, points(length), PAIRS),
            Complex => (1, points(2), PAIRS),
            Strided(x, y) => (2, points(x.max(y)), PAIRS),
            Triples => (3, points(1), PAIRS),
            Packed(m) | PackedUpward(m) | AnyStrides(m) | EachVector(_, m) => (1, m, m.vectors),
            // That is room for a sum's 188 words in any format.
            Sums(m, _) => (1, m, 4 * 188),
            UnitRows(m, output) => {
                (1, m, m.vectors * m.length * usize::from(output != Output::InPlace))
            }
        }
    }

    /// # Safety
    /// `function` must suit this shape and format. The call that is returned may only be given
    /// aligned arrays of the shape's `extent`, with zeros for results.
    unsafe fn call(self, function: Address, format: Format) -> Box<dyn Fn(Arrays)> {
        let (_, Matrix { length, vectors, within, between }, _) = self.extent();
        // The function, or its own copy of a loop of callers.c, with these arguments.
        macro_rules! call {
            ($code:expr, |$arrays:pat_param| $($argument:expr),*) => {{
                let code: Address = $code;
                Box::new(move |$arrays: Arrays| {
                    // SAFETY: the caller vouches for the signature and the arrays. Each argument is
                    // a pointer or a size, and a result that is returned stays in its register.
                    unsafe { transmute_copy::<_, unsafe extern "C" fn($(call!(@any $argument)),*)>(&code)($($argument),*) }
                })
            }};
            (@any $argument:expr) => { _ };
        }
        let site = |name: &str| call_site(function, name, format.c_type());
        match self {
            TwoArrays(name, piece) => {
                call!(site(name), |[out, x, y, _]| function, x, y, out, vectors, piece)
            }
            Calls(name, _) => call!(site(name), |[out, x, ..]| function, x, out, vectors),
            Complex => call!(function, |[out, x, ..]| x, out, vectors),
            Strided(i, j) => call!(function, |[out, x, y, _]| x, i, y, j, out, 1_usize, vectors),
            Triples => call!(function, |[out, x, y, z]| x, y, z, out, vectors),
            Points(_) | Packed(_) => call!(function, |[out, x, ..]| x, length, out, vectors),
            PackedUpward(_) => {
                let rows = call!(function, |[out, x, ..]| x, length, out, vectors);
                Box::new(move |arrays| {
                    fesetround(UPWARD);
                    rows(arrays);
                    fesetround(TO_NEAREST);
                })
            }
            AnyStrides(_) => {
                call!(function, |[out, x, ..]| x, length, within, between, out, vectors)
            }
            EachVector(name, _) => {
                call!(site(name), |[out, x, ..]| function, x, length, within, between, out, vectors)
            }
            Sums(_, None) => call!(function, |[sum, x, ..]| sum, x, length, within),
            Sums(_, Some(root)) => {
                let add = call!(function, |[sum, x, ..]| sum, x, length, within);
                let root = call!(root, |[sum, ..]| sum);
                let step = between * format.bytes();
                Box::new(move |[_, x, y, z]| {
                    for row in 0..vectors {
                        let mut words = [0_u64; 188];
                        let arrays = [words.as_mut_ptr().cast(), x.wrapping_add(row * step), y, z];
                        add(arrays);
                        root(arrays);
                    }
                })
            }
            UnitRows(_, output) => call!(
                site("unit_rows"),
                |[out, x, _, norms]| function,
                x,
                length,
                if output == Output::InPlace { x } else { out },
                if output == Output::WithNorms { norms } else { null_mut() },
                vectors
            ),
        }
    }
}

const TO_NEAREST: i32 = 0;
const UPWARD: i32 = 0x800;
unsafe extern "C" {
    safe fn fesetround(mode: i32) -> i32;
}

impl Data {
    /// Puts other numbers in these arrays at each call.
    fn refill(self, format: Format, matrix: Matrix, arrays: &mut [&mut [u8]]) {
        let both = <[f64; 2]>::from;
        match (self, arrays) {
            (Self::Pairs(workload), [x, y]) => {
                let pairs = workload.fresh(format);
                format.write(x, pairs.clone().map(|pair| pair.0));
                format.write(y, pairs.map(|pair| pair.1));
            }
            (Self::Pairs(workload), arrays) => {
                for array in arrays {
                    format.write(array, workload.fresh(format).flat_map(both));
                }
            }
            (Self::Repeated(workload), [x]) => {
                format.write(x, workload.fresh(format).take(1).flat_map(both).cycle());
            }
            (Self::Each(kind), [x]) => {
                let (Matrix { length, within, between, .. }, mut of_row) = (matrix, 0.0);
                let number = |(index, (x, y))| {
                    if index % length == 0 {
                        of_row = fastrand::f64();
                    }
                    let (at, vector) = (index / within % length, index / between % matrix.vectors);
                    kind(Place { at, length, vector, x, y, of_row })
                };
                format.write(x, Workload::Normal.fresh(format).enumerate().map(number));
            }
            _ => unreachable!("only pairs fill several arrays"),
        }
    }
}

/// `function` must have the signature that `shape` gives it in this format. Its name is looked up
/// at run time, so nothing checks that.
pub fn timed(function: Address, format: Format, shape: Shape, data: Data) -> Timed {
    let (inputs, matrix, results) = shape.extent();
    let Matrix { length, vectors, within, between } = matrix;
    let bytes = ((length - 1) * within + (vectors - 1) * between + 1) * format.bytes();
    // Each array has whole pages, with room for its offset. Those that it never touches cost nothing.
    let slot = (bytes.max(results * format.bytes()) + 4096).next_multiple_of(4096);
    let arrays = move |all: &mut Vec<u8>| -> [*mut u8; 4] {
        let first = all.as_mut_ptr().wrapping_add(all.as_ptr().align_offset(4096));
        std::array::from_fn(|index| first.wrapping_add(index * slot + OFFSETS[index]))
    };
    let refill = move |all: &mut Vec<u8>| {
        let start = all.as_ptr().align_offset(4096);
        let slots = all[start..].chunks_exact_mut(slot).zip(OFFSETS);
        let mut slots = slots.map(|(slot, offset)| &mut slot[offset..]);
        let out = slots.next().expect("there are four slots");
        let mut numbers: Vec<_> = slots.take(inputs).map(|slot| &mut slot[..bytes]).collect();
        data.refill(format, matrix, &mut numbers);
        out[..results * format.bytes()].fill(0);
    };
    // SAFETY: each table names a function of this shape, and `refill` makes the arrays before each call.
    let call = unsafe { shape.call(function, format) };
    let by_the_vector = matches!(shape, Calls(..) | Points(_) | Complex | Strided(..));
    let count = if by_the_vector { vectors } else { vectors * length };
    Timed::new(count, vec![0; 4 * slot + 4096], refill, move |all| call(arrays(all)))
}
