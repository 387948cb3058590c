//! The formats, and the pairs of operands.

use fastrand::Rng;
use std::cell::RefCell;
use std::collections::HashMap;
use std::f64::consts::SQRT_2;
use std::fmt;

pub const PAIRS: usize = 16_384;
/// A round takes its pairs from a pool this many times as long, which no branch predictor can
/// learn.
const ROUNDS_IN_A_POOL: usize = 32;
const DECAY_PERIOD: usize = 1024;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Format {
    Binary64,
    Binary32,
    Binary16,
    Bfloat16,
}
use Format::*;

impl fmt::Display for Format {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&format!("{self:?}").to_lowercase())
    }
}

impl Format {
    /// What follows `hypot` in the names of its functions.
    pub fn suffix(self) -> &'static str {
        ["", "f", "f16", "bf16"][self as usize]
    }

    pub fn bytes(self) -> usize {
        [8, 4, 2, 2][self as usize]
    }

    /// The 16-bit formats take float's loops of callers.c, but only to make one call on whole arrays.
    pub fn c_type(self) -> &'static str {
        if self == Binary64 { "double" } else { "float" }
    }

    /// The formats whose rows are in this one's tables.
    pub fn narrower(self) -> &'static [Self] {
        if self == Binary32 { &[Binary16, Bfloat16] } else { &[] }
    }

    /// Fills the array with these numbers, rounded.
    pub fn write(self, array: &mut [u8], numbers: impl Iterator<Item = f64>) {
        fn fill<const N: usize>(array: &mut [u8], encodings: impl Iterator<Item = [u8; N]>) {
            array.as_chunks_mut().0.iter_mut().zip(encodings).for_each(|(place, new)| *place = new);
        }
        match self {
            Binary64 => fill(array, numbers.map(f64::to_ne_bytes)),
            Binary32 => fill(array, numbers.map(|x| (x as f32).to_ne_bytes())),
            Binary16 => fill(array, numbers.map(|x| half::f16::from_f64(x).to_ne_bytes())),
            Bfloat16 => fill(array, numbers.map(|x| half::bf16::from_f64(x).to_ne_bytes())),
        }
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

    fn pair(self, is_binary64: bool, random: &mut Rng, index: usize) -> [f64; 2] {
        let (precision, min_exponent, wide, gap) =
            if is_binary64 { (53, -1022, 1000, 200) } else { (24, -126, 110, 60) };
        let (x, y) = normal_pair(random);
        let scaled = |exponent: i32| -> [f64; 2] {
            [x, y].map(|operand| operand * f64::from(exponent).exp2())
        };
        match self {
            Pixels => [(8.0 * x).round(), (8.0 * y).round()],
            Gaps if random.bool() => [x, scaled(-random.i32(0..gap))[1]],
            Decay => scaled(-((index % DECAY_PERIOD) as i32) * gap / DECAY_PERIOD as i32),
            Wide => scaled(random.i32(-wide..=wide)),
            Holes if random.u8(0..10) == 0 => [f64::NAN; 2],
            Ties => tie(random, precision).into(),
            Subnormal => scaled(min_exponent - 4),
            Smooth => {
                let angle = index as f64 / 1000.0;
                [3.0 * angle.cos(), 2.0 * (SQRT_2 * angle).sin()]
            }
            Normal | Gaps | Holes => [x, y],
        }
    }

    /// Other pairs at each call, without end. The 16-bit formats get those of binary32.
    pub fn fresh(self, format: Format) -> impl Iterator<Item = (f64, f64)> + Clone {
        let is_binary64 = format == Binary64;
        type Pools = HashMap<(Workload, bool), &'static [[f64; 2]]>;
        thread_local!(static POOLS: RefCell<Pools> = RefCell::default());
        let pool = POOLS.with_borrow_mut(|pools| {
            *pools.entry((self, is_binary64)).or_insert_with(|| {
                let mut random = Rng::with_seed(1);
                let pairs = (0..ROUNDS_IN_A_POOL * PAIRS)
                    .map(|index| self.pair(is_binary64, &mut random, index));
                pairs.collect::<Vec<_>>().leak()
            })
        });
        let pairs = pool[fastrand::usize(..pool.len() / DECAY_PERIOD) * DECAY_PERIOD..]
            .iter()
            .chain(pool.iter().cycle());
        pairs.map(|&pair| pair.into())
    }
}
