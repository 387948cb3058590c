//! The operands.

use fastrand::Rng;
use std::cell::RefCell;
use std::collections::HashMap;
use std::f64::consts::SQRT_2;

pub const PAIRS: usize = 16_384;
/// A round takes its pairs from a pool this many times as long, which no branch predictor can
/// learn.
const ROUNDS_IN_A_POOL: usize = 32;
const DECAY_PERIOD: usize = 1024;

pub trait Real: Copy + Default + 'static {
    /// What C appends to a function's name for this type.
    const SUFFIX: &str;
    const C_TYPE: &str;
    const PRECISION: i32;
    const MIN_EXPONENT: i32;
    const WIDE_RANGE: i32;
    const GAP_RANGE: i32;
    fn from_f64(value: f64) -> Self;
}

impl Real for f64 {
    const SUFFIX: &str = "";
    const C_TYPE: &str = "double";
    const PRECISION: i32 = 53;
    const MIN_EXPONENT: i32 = -1022;
    const WIDE_RANGE: i32 = 1000;
    const GAP_RANGE: i32 = 200;
    fn from_f64(value: f64) -> f64 {
        value
    }
}

impl Real for f32 {
    const SUFFIX: &str = "f";
    const C_TYPE: &str = "float";
    const PRECISION: i32 = 24;
    const MIN_EXPONENT: i32 = -126;
    const WIDE_RANGE: i32 = 110;
    const GAP_RANGE: i32 = 60;
    fn from_f64(value: f64) -> f32 {
        value as f32
    }
}

/// docs/speed.md says what each is, and what it stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Workload {
    Normal,
    Pixels,
    Gaps,
    Decay,
    Wide,
    Holes,
    Ties,
    Subnormal,
    Smooth,
}

use Workload::*;
pub const ALL: [Workload; 9] = [Normal, Pixels, Gaps, Decay, Wide, Holes, Ties, Subnormal, Smooth];
pub const USUAL: [Workload; 3] = [Normal, Pixels, Wide];

fn normal_pair(random: &mut Rng) -> (f64, f64) {
    let radius = (-2.0 * (1.0 - random.f64()).ln()).sqrt();
    let (sine, cosine) = (std::f64::consts::TAU * random.f64()).sin_cos();
    (radius * cosine, radius * sine)
}

/// The legs of a Pythagorean triple whose odd hypotenuse has one bit too many.
fn tie(random: &mut Rng, precision: i32) -> (f64, f64) {
    loop {
        let m = random.u64(1..1 << (precision / 2 + 1));
        let n = random.u64(0..m);
        let (x, y, z) = (m * m - n * n, 2 * m * n, m * m + n * n);
        if z >> precision == 1 && z % 2 == 1 && x >> precision == 0 {
            return (x as f64, y as f64);
        }
    }
}

impl Workload {
    pub fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    fn pair<F: Real>(self, random: &mut Rng, index: usize) -> [f64; 2] {
        let (x, y) = normal_pair(random);
        let scaled = |exponent: i32| -> [f64; 2] {
            [x, y].map(|operand| operand * f64::from(exponent).exp2())
        };
        match self {
            Pixels => [(8.0 * x).round(), (8.0 * y).round()],
            Gaps if random.bool() => [x, scaled(-random.i32(0..F::GAP_RANGE))[1]],
            Decay => scaled(-((index % DECAY_PERIOD) as i32) * F::GAP_RANGE / DECAY_PERIOD as i32),
            Wide => scaled(random.i32(-F::WIDE_RANGE..=F::WIDE_RANGE)),
            Holes if random.u8(0..10) == 0 => [f64::NAN; 2],
            Ties => tie(random, F::PRECISION).into(),
            Subnormal => scaled(F::MIN_EXPONENT - 4),
            Smooth => {
                let angle = index as f64 / 1000.0;
                [3.0 * angle.cos(), 2.0 * (SQRT_2 * angle).sin()]
            }
            Normal | Gaps | Holes => [x, y],
        }
    }

    /// Other pairs at each call, for the format `F`, without end.
    pub fn fresh<F: Real>(self) -> impl Iterator<Item = (F, F)> {
        type Pools = HashMap<(Workload, i32), &'static [[f64; 2]]>;
        thread_local!(static POOLS: RefCell<Pools> = RefCell::default());
        let pool = POOLS.with_borrow_mut(|pools| {
            *pools.entry((self, F::PRECISION)).or_insert_with(|| {
                let mut random = Rng::with_seed(1);
                let pairs =
                    (0..ROUNDS_IN_A_POOL * PAIRS).map(|index| self.pair::<F>(&mut random, index));
                pairs.collect::<Vec<_>>().leak()
            })
        });
        let pairs = pool[fastrand::usize(..pool.len() / DECAY_PERIOD) * DECAY_PERIOD..]
            .iter()
            .chain(pool.iter().cycle());
        pairs.map(|&[x, y]| (F::from_f64(x), F::from_f64(y)))
    }
}

/// Operands and results in one allocation, spaced so that stores do not alias loads modulo 4 KiB.
pub struct Buffers<F> {
    storage: Vec<F>,
    stride: usize,
    count: usize,
}

impl<F: Real> Buffers<F> {
    pub fn new(count: usize) -> Self {
        let stride = count.next_multiple_of(1024) + 1280 / size_of::<F>();
        Self { storage: vec![F::default(); 3 * stride + 64], stride, count }
    }

    pub fn refill(&mut self, workload: Workload) {
        let (x, y, out) = self.split();
        for ((x, y), pair) in x.iter_mut().zip(y).zip(workload.fresh()) {
            (*x, *y) = pair;
        }
        out.fill(F::default());
    }

    /// As `refill`, with x, y, x, y in the place of both arrays.
    pub fn refill_interleaved(&mut self, workload: Workload) {
        let (re_im, out) = self.split_interleaved();
        for (place, pair) in re_im.as_chunks_mut::<2>().0.iter_mut().zip(workload.fresh()) {
            *place = pair.into();
        }
        out.fill(F::default());
    }

    pub fn split_interleaved(&mut self) -> (&mut [F], &mut [F]) {
        let start = self.storage.as_ptr().align_offset(64);
        let (out, rest) = self.storage[start..].split_at_mut(self.stride);
        (&mut rest[..2 * self.count], &mut out[..self.count])
    }

    /// x, y and the results, each starting on a cache line.
    pub fn split(&mut self) -> (&mut [F], &mut [F], &mut [F]) {
        let start = self.storage.as_ptr().align_offset(64);
        let (out, rest) = self.storage[start..].split_at_mut(self.stride);
        let (x, y) = rest.split_at_mut(self.stride);
        (&mut x[..self.count], &mut y[..self.count], &mut out[..self.count])
    }
}
