//! Proves that `kernel::sum::cascade` loses nothing, in any rounding mode, from the operations that it
//! records.
//!
//! Each value is known as a sum of symbols with integer factors, and as a multiple of some power of
//! two, its *grid*. A symbol is a level, the operand's square, or the error of one rounding, and
//! has a known range. An operation is exact if its range spans at most 2⁵³ steps of its grid.
//! Otherwise it adds an error of up to an ulp, as a new symbol.
//!
//! One step is run for an operand of each binade. The proof holds if the levels then add up to what
//! they were plus the square, with every error cancelled, and if no block can take a level out of
//! the range that was assumed for it.

use super::registers::Double;
use super::squares::steps;
use super::trace::{Op, Tape};
use super::{Outcome, two_to};
use crate::kernel::sum::cascade::Cascade;
use crate::num::{Bfloat16, Binary16, Format};
use crate::reduce::{Summand, is_band};
use std::collections::BTreeMap;

#[derive(Clone)]
struct Value {
    /// The factor of each symbol.
    factors: BTreeMap<usize, f64>,
    /// The exponent of the grid.
    grid: i32,
}

impl Value {
    fn plus(&self, sign: f64, other: &Self) -> Self {
        let mut factors = self.factors.clone();
        for (&symbol, factor) in &other.factors {
            *factors.entry(symbol).or_default() += sign * factor;
        }
        factors.retain(|_, factor| *factor != 0.0);
        Self { factors, grid: self.grid.min(other.grid) }
    }
}

/// The range of each symbol.
struct Symbols(Vec<[f64; 2]>);

/// The exponent of the ulp of a magnitude.
fn ulp(magnitude: f64) -> i32 {
    f64::unpack(magnitude.to_bits()).1 - f64::BIAS - 52
}

impl Symbols {
    fn new_value(&mut self, range: [f64; 2], grid: i32) -> Value {
        self.0.push(range);
        Value { factors: [(self.0.len() - 1, 1.0)].into(), grid }
    }

    /// The least and the greatest magnitude. Each addition of bounds is rounded outwards.
    fn magnitudes(&self, value: &Value) -> [f64; 2] {
        let [mut low, mut high] = [0.0_f64; 2];
        for (index, (&symbol, factor)) in value.factors.iter().enumerate() {
            let [a, b] = self.0[symbol].map(|bound| bound * factor);
            [low, high] = [low + a.min(b), high + a.max(b)];
            if index > 0 {
                [low, high] = [low.next_down(), high.next_up()];
            }
        }
        [low.max(-high).max(0.0), high.max(-low)]
    }

    fn is_exact(&self, value: &Value) -> bool {
        self.magnitudes(value)[1] <= two_to(value.grid.min(900) + 53)
    }

    fn rounded(&mut self, exact: Value) -> Value {
        if self.is_exact(&exact) {
            return exact;
        }
        let [least, greatest] = self.magnitudes(&exact);
        let error = two_to(ulp(greatest));
        let error = self.new_value([-error, error], exact.grid);
        let grid = if least > 0.0 { exact.grid.max(ulp(least)) } else { exact.grid };
        Value { grid, ..exact.plus(1.0, &error) }
    }
}

/// What is known of a level: its grid, and the most that one step changes it.
#[derive(Clone, Copy, PartialEq)]
struct Level {
    grid: i32,
    growth: f64,
}

/// The cascade runs only with FMA.
const STEPS: f64 = steps::<Double>();

/// The grid of zero.
const ANY_GRID: i32 = 1000;

fn tape<F: Cascade>() -> Tape {
    let mut results = vec![];
    let tape = Tape::of::<Double>(|input| {
        let levels = F::plus_square(
            std::array::from_fn(|level| input((b'0' + level as u8) as char)),
            input('x'),
        );
        results.extend(levels[..F::ANCHORS.len()].iter().map(|level| level.0));
        (levels[0], levels[0])
    });
    Tape { results, ..tape }
}

/// Runs one step for a square in this range and on this grid. Widens `levels` to cover what it did,
/// and returns whether it added just the square.
fn step(
    tape: &Tape,
    starts: &[f64],
    levels: &mut [Level],
    range: [f64; 2],
    grid: i32,
) -> Outcome<bool> {
    let mut symbols = Symbols(vec![]);
    let square = symbols.new_value(range, grid);
    let before: Vec<Value> = (starts.iter().zip(&*levels).enumerate())
        .map(|(index, (start, level))| {
            // A register has at least two lanes, which share the steps.
            let reach = STEPS / 2.0 * level.growth;
            // The first level starts at the bottom of its binade. It only grows, since squares have
            // no sign.
            symbols.new_value(
                [if index == 0 { *start } else { start - reach }, start + reach],
                level.grid,
            )
        })
        .collect();
    let zero = Value { factors: [].into(), grid: ANY_GRID };
    let mut values: Vec<Value> = vec![];
    for &op in &tape.ops {
        let is_square = |a: usize, b: usize| -> bool { a == b && tape.ops[a] == Op::Input('x') };
        let exact = match op {
            // The operand is used only as a factor of its square. A symbol of its own shows any
            // other use.
            Op::Input('x') => symbols.new_value([-2.0, 2.0], -200),
            Op::Input(level) => {
                values.push(before.get(level as usize - '0' as usize).unwrap_or(&zero).clone());
                continue;
            }
            Op::Add(a, b) => values[a].plus(1.0, &values[b]),
            Op::Sub(a, b) => values[a].plus(-1.0, &values[b]),
            Op::Mul(a, b) if is_square(a, b) => square.clone(),
            Op::Fma(c, a, b) if is_square(a, b) => values[c].plus(1.0, &square),
            Op::Fnma(c, a, b) if is_square(a, b) => values[c].plus(-1.0, &square),
            other => return Err(format!("the proof has no model of {other:?}")),
        };
        values.push(symbols.rounded(exact));
    }
    let mut lost = square;
    for ((level, &result), before) in levels.iter_mut().zip(&tape.results).zip(&before) {
        let change = values[result].plus(-1.0, before);
        level.grid = level.grid.min(values[result].grid);
        level.growth = level.growth.max(symbols.magnitudes(&change)[1]);
        lost = lost.plus(-1.0, &change);
    }
    Ok(lost.factors.is_empty())
}

/// `depth` is the most binades that an operand of that precision may lie below 1.
fn prove(tape: &Tape, starts: &[f64], precision: u32, depth: i32) -> Outcome {
    let mut levels: Vec<Level> = (starts.iter())
        .map(|&start| Level { grid: if start == 0.0 { ANY_GRID } else { ulp(start) }, growth: 0.0 })
        .collect();
    // What is assumed of the levels is widened until a step keeps to it, which makes it an
    // invariant.
    for _ in 0..2 * starts.len() {
        let assumed = levels.clone();
        let mut is_exact = step(tape, starts, &mut levels, [0.0; 2], ANY_GRID)?;
        for binade in -depth..=0 {
            let range = [two_to(2 * binade), two_to(2 * binade + 2).next_down()];
            is_exact &=
                step(tape, starts, &mut levels, range, 2 * (binade + 1 - precision as i32))?;
        }
        if levels != assumed {
            continue;
        }
        // Taking the start from a level must be exact, and so must adding up all the lanes.
        let adds_up =
            levels.iter().all(|level| STEPS * level.growth <= two_to(level.grid.min(900) + 53));
        // The least square is far from underflow, and so is everything on these grids.
        let is_normal = levels.iter().all(|level| level.grid > -1000);
        return (is_exact && adds_up && is_normal).then_some(()).ok_or("a bit may be lost".into());
    }
    Err("a level may leave its range".into())
}

/// The depth is found from the guard itself, since a fault may lie where the constant is used. A
/// subnormal number has the last bit of the least normal one.
fn depth<F: Summand>() -> i32 {
    let fields = 0..F::SPECIAL_EXPONENT;
    let pairs = fields.flat_map(|greatest| (0..=greatest).map(move |least| (least, greatest)));
    let bands = pairs.filter(|&(least, greatest)| is_band::<F>(least, greatest));
    bands.map(|(least, greatest)| greatest - least.max(1)).max().unwrap()
}

fn proves<F: Summand>(tape: &Tape, more_depth: i32) -> Outcome {
    prove(tape, F::Native::ANCHORS, F::PRECISION, depth::<F>() + more_depth)
}

#[test]
fn every_format_has_an_exact_cascade() {
    proves::<Binary16>(&tape::<f32>(), 0).unwrap();
    proves::<Bfloat16>(&tape::<f32>(), 0).unwrap();
    proves::<f32>(&tape::<f32>(), 0).unwrap();
    proves::<f64>(&tape::<f64>(), 0).unwrap();
}

#[test]
fn control_a_deeper_operand_or_a_slip_fails() {
    fn control<F: Summand + Cascade>() {
        let tape = tape::<F>();
        assert!(proves::<F>(&tape, 1).is_err());
        assert!(tape.slips().iter().all(|slip| proves::<F>(slip, 0).is_err()));
    }
    control::<f32>();
    control::<f64>();
}
