//! The operands.

use fastrand::Rng;

pub const PAIRS: usize = 16_384;

pub trait Real: Copy + Default + 'static {
    /// What C appends to a function's name for this type.
    const SUFFIX: &str;
    const PRECISION: i32;
    const MIN_EXPONENT: i32;
    const WIDE_RANGE: i32;
    fn from_f64(value: f64) -> Self;
}

impl Real for f64 {
    const SUFFIX: &str = "";
    const PRECISION: i32 = 53;
    const MIN_EXPONENT: i32 = -1022;
    const WIDE_RANGE: i32 = 1000;
    fn from_f64(value: f64) -> f64 {
        value
    }
}

impl Real for f32 {
    const SUFFIX: &str = "f";
    const PRECISION: i32 = 24;
    const MIN_EXPONENT: i32 = -126;
    const WIDE_RANGE: i32 = 110;
    fn from_f64(value: f64) -> f32 {
        value as f32
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Workload {
    /// N(0,1).
    Normal,
    /// round(8·N(0,1)): many zeros and exact results.
    Pixels,
    /// A normal pair times a random power of two.
    Wide,
    /// The result is exactly a midpoint, so every path is tried.
    Ties,
    Subnormal,
}

pub const USUAL: [Workload; 3] = [Workload::Normal, Workload::Pixels, Workload::Wide];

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

    pub fn pairs<F: Real>(self, count: usize) -> impl Iterator<Item = (F, F)> {
        let mut random = Rng::with_seed(1);
        (0..count).map(move |_| {
            let (x, y) = normal_pair(&mut random);
            let scaled = |exponent: i32| -> (f64, f64) {
                (
                    x * f64::from(exponent).exp2(),
                    y * f64::from(exponent).exp2(),
                )
            };
            let (x, y) = match self {
                Self::Normal => (x, y),
                Self::Pixels => ((8.0 * x).round(), (8.0 * y).round()),
                Self::Wide => scaled(random.i32(-F::WIDE_RANGE..=F::WIDE_RANGE)),
                Self::Ties => tie(&mut random, F::PRECISION),
                Self::Subnormal => scaled(F::MIN_EXPONENT - 4),
            };
            (F::from_f64(x), F::from_f64(y))
        })
    }
}

/// Operands and results in one allocation, spaced so that stores do not alias loads modulo 4 KiB.
pub struct Buffers<F> {
    storage: Vec<F>,
    stride: usize,
    count: usize,
}

impl<F: Copy + Default> Buffers<F> {
    pub fn new(pairs: impl Iterator<Item = (F, F)>) -> Self {
        let pairs: Vec<(F, F)> = pairs.collect();
        let count = pairs.len();
        let stride = count.next_multiple_of(1024) + 1280 / size_of::<F>();
        let mut buffers = Self {
            storage: vec![F::default(); 3 * stride + 64],
            stride,
            count,
        };
        let (x, y, _) = buffers.split();
        for (index, pair) in pairs.into_iter().enumerate() {
            (x[index], y[index]) = pair;
        }
        buffers
    }

    /// x, y and the results, each starting on a cache line.
    pub fn split(&mut self) -> (&mut [F], &mut [F], &mut [F]) {
        let start = self.storage.as_ptr().align_offset(64);
        let (out, rest) = self.storage[start..].split_at_mut(self.stride);
        let (x, y) = rest.split_at_mut(self.stride);
        (
            &mut x[..self.count],
            &mut y[..self.count],
            &mut out[..self.count],
        )
    }
}
