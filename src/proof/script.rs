//! Writes a tape in Gappa's language, and runs Gappa.
//!
//! Operation n becomes u_n, its exact result, plus e_n, any error up to ε·B_n. So one proof covers
//! all four modes. B_n is a guess at the size of u_n, and Gappa must confirm it.
//!
//! Interval arithmetic cannot see terms cancel, so each u_n is also multiplied out, as a polynomial
//! in the inputs and the errors, and the goals are stated of that. A hint says that the two are the
//! same, and Gappa checks that. So neither the guesses nor the algebra here have to be trusted.

use super::trace::{Id, Op, Tape};
use super::{Outcome, two_to};
use crate::num::Format;
use std::collections::BTreeMap;
use std::io::Write;
use std::process::{Command, Stdio};

/// Exactly, in Gappa's notation.
pub fn number(value: f64) -> String {
    if value == 0.0 {
        return "0".into();
    }
    let (significand, exponent) = f64::unpack(value.abs().to_bits());
    let zeros = significand.trailing_zeros() as i32;
    let sign = if value < 0.0 { "-" } else { "" };
    format!("{sign}{}b{}", significand >> zeros, exponent - f64::BIAS - 52 + zeros)
}

/// An expression, and the same multiplied out.
#[derive(Clone)]
pub struct Term {
    pub text: String,
    monomials: BTreeMap<Vec<String>, f64>,
    /// The term is to be multiplied by the root of this. Two such roots cancel in a product.
    radicand: Option<Box<Term>>,
}

impl Term {
    fn polynomial(text: String, factors: Vec<String>, coefficient: f64) -> Self {
        Self { text, monomials: [(factors, coefficient)].into(), radicand: None }
    }

    pub fn variable(name: &str) -> Self {
        Self::polynomial(name.into(), vec![name.into()], 1.0)
    }

    /// For a number of few bits, so that the coefficients stay exact.
    pub fn constant(value: f64) -> Self {
        Self::polynomial(format!("({})", number(value)), vec![], value)
    }

    pub fn times_root_of(mut self, radicand: &Term) -> Self {
        self.radicand = Some(Box::new(radicand.clone()));
        self
    }

    pub fn has_root(&self) -> bool {
        self.radicand.is_some()
    }

    fn named(self, text: String) -> Self {
        Self { text, ..self }
    }

    pub fn nominal(&self) -> f64 {
        self.monomials.get(&vec![]).copied().unwrap_or(0.0)
    }

    fn radicand_text(&self) -> Option<&str> {
        self.radicand.as_ref().map(|radicand| radicand.text.as_str())
    }

    fn combined(&self, sign: char, other: &Self) -> Outcome<Self> {
        if self.radicand_text() != other.radicand_text() {
            return Err(format!(
                "{} {sign} {} is no polynomial in the squares",
                self.text, other.text
            ));
        }
        let mut sum = self.clone().named(format!("({} {sign} {})", self.text, other.text));
        for (factors, coefficient) in &other.monomials {
            *sum.monomials.entry(factors.clone()).or_default() +=
                if sign == '+' { *coefficient } else { -coefficient };
        }
        Ok(sum)
    }

    pub fn plus(&self, other: &Self) -> Outcome<Self> {
        self.combined('+', other)
    }

    pub fn minus(&self, other: &Self) -> Outcome<Self> {
        self.combined('-', other)
    }

    pub fn times(&self, other: &Self) -> Outcome<Self> {
        let mut monomials = BTreeMap::<Vec<String>, f64>::new();
        for (left, a) in self.monomials.iter().filter(|monomial| *monomial.1 != 0.0) {
            for (right, b) in &other.monomials {
                let mut factors = [left.clone(), right.clone()].concat();
                factors.sort();
                *monomials.entry(factors).or_default() += a * b;
            }
        }
        let product =
            Self { text: format!("({} * {})", self.text, other.text), monomials, radicand: None };
        match (&self.radicand, &other.radicand) {
            (Some(a), Some(b)) if a.text == b.text => product.times(a),
            (Some(_), Some(_)) => Err(format!("{} is no polynomial in the squares", product.text)),
            (a, b) => Ok(Self { radicand: a.clone().or(b.clone()), ..product }),
        }
    }

    fn multiplied_out(&self) -> String {
        let monomials = self.monomials.iter().filter(|monomial| *monomial.1 != 0.0);
        let text = |(factors, &coefficient): (&Vec<String>, &f64)| -> String {
            [vec![format!("({})", number(coefficient))], factors.clone()].concat().join(" * ")
        };
        monomials.map(text).chain(["0".into()]).collect::<Vec<_>>().join(" + ")
    }
}

pub type Range = [f64; 2];

pub fn within(text: &str, [low, high]: Range) -> String {
    format!("{text} in [{}, {}]", number(low), number(high))
}

/// One of Gappa's problems, under construction.
pub struct Script<'a> {
    tape: &'a Tape,
    /// The terms of the values met so far. One that is put here first cuts off what precedes it.
    pub terms: BTreeMap<Id, Term>,
    /// The greatest magnitude of each variable.
    sizes: BTreeMap<String, f64>,
    identities: Vec<String>,
    /// A variable whose range is so wide that Gappa must cut it into pieces.
    wide: Option<String>,
    /// Each with its hint. Beside a false goal, such a hint would keep Gappa cutting for minutes.
    goals_in_pieces: Vec<(String, String)>,
    pub definitions: Vec<String>,
    pub hypotheses: Vec<String>,
    pub goals: Vec<String>,
    pub hints: Vec<String>,
}

/// What a seed from the encoding, times the root of the sum, lies in. `brackets::seed` proves it.
pub const SEED: Range = [0.6123, 0.6496];

impl<'a> Script<'a> {
    pub fn new(tape: &'a Tape) -> Self {
        Self {
            tape,
            terms: BTreeMap::new(),
            sizes: BTreeMap::new(),
            identities: vec![],
            wide: None,
            goals_in_pieces: vec![],
            definitions: vec![],
            hypotheses: vec![],
            goals: vec![],
            hints: vec![],
        }
    }

    /// A free variable that differs from `nominal` by an amount in the range.
    pub fn assume(&mut self, name: &str, nominal: f64, range: Range) -> Term {
        let term = Term::variable(name);
        self.hypotheses.push(within(name, range));
        self.sizes.insert(name.into(), range[0].abs().max(range[1].abs()));
        if nominal == 0.0 { term } else { Term::constant(nominal).plus(&term).unwrap() }
    }

    /// Gives the inputs any values for which T = 1. Each square is the difference of two partial
    /// sums, of which the last is 1.
    pub fn squares_add_up_to_one(&mut self) -> Outcome {
        let (inputs, one) = (self.tape.inputs(), Term::constant(1.0));
        let mut so_far = Term::constant(0.0);
        for (index, &input) in inputs.iter().enumerate() {
            let next = if index + 1 == inputs.len() {
                one.clone()
            } else {
                self.assume(&format!("partial{index}"), 0.5, [-0.5, 0.5])
            };
            let square = self.define(&format!("square{index}"), next.minus(&so_far)?);
            self.terms.insert(input, one.clone().times_root_of(&square));
            so_far = next;
        }
        Ok(())
    }

    pub fn define(&mut self, name: &str, term: Term) -> Term {
        self.definitions.push(format!("{name} = {};", term.text));
        self.identities.push(format!("{name} -> {};", term.multiplied_out()));
        term.named(name.into())
    }

    pub fn claim(&mut self, name: &str, term: Term, range: Range) {
        let polynomial = self.define(name, term).multiplied_out();
        match &self.wide {
            Some(variable) if polynomial.contains(variable) => self
                .goals_in_pieces
                .push((within(&polynomial, range), format!("{polynomial} $ {variable};"))),
            _ => self.goals.push(within(&polynomial, range)),
        }
    }

    /// As `assume`, for the value of an expression that is no polynomial. The range must be proved.
    pub fn stand_in(&mut self, name: &str, expression: &str, nominal: f64, range: Range) -> Term {
        self.goals.push(within(&format!("{expression} - {}", number(nominal)), range));
        self.assume(name, nominal, range)
    }

    /// The greatest magnitude of a monomial.
    fn size(&self, factors: &[String], coefficient: f64) -> f64 {
        factors.iter().map(|name| self.sizes[name]).product::<f64>() * coefficient.abs()
    }

    /// A guess at how far a term may be from its constant part.
    fn spread(&self, term: &Term) -> f64 {
        let varying = term.monomials.iter().filter(|monomial| !monomial.0.is_empty());
        varying.map(|(factors, &coefficient)| self.size(factors, coefficient)).sum()
    }

    /// A root or a quotient, rounded. Before that, its relative distance from `nominal` is about
    /// `spread`.
    fn rounded_expression(
        &mut self,
        id: Id,
        exact: &str,
        nominal: f64,
        spread: f64,
    ) -> Outcome<Term> {
        let epsilon = self.tape.epsilon();
        let reach = nominal.abs() * (spread * 1.001 + epsilon);
        if !reach.is_normal() {
            return Err(format!("{exact} may be anything"));
        }
        let factor = self.assume(&format!("e{id}"), 1.0, [-epsilon, epsilon]);
        Ok(self.stand_in(
            &format!("d{id}"),
            &format!("{exact} * {}", factor.text),
            nominal,
            [-reach, reach],
        ))
    }

    /// u_n, for an operation that is a polynomial.
    pub fn unrounded(&mut self, id: Id) -> Outcome<Term> {
        let term = match self.tape.ops[id] {
            Op::Add(a, b) => self.value(a)?.plus(&self.value(b)?),
            Op::Sub(a, b) => self.value(a)?.minus(&self.value(b)?),
            Op::Mul(a, b) => self.value(a)?.times(&self.value(b)?),
            Op::Fma(c, a, b) => self.value(c)?.plus(&self.value(a)?.times(&self.value(b)?)?),
            Op::Fnma(c, a, b) => self.value(c)?.minus(&self.value(a)?.times(&self.value(b)?)?),
            other => Err(format!("the proof has no model of {other:?} here")),
        };
        Ok(self.define(&format!("u{id}"), term?))
    }

    /// Gives an operation no rounding error. The caller must know that it has none.
    pub fn take_as_exact(&mut self, id: Id) -> Outcome {
        let exact = self.unrounded(id)?;
        self.terms.insert(id, exact);
        Ok(())
    }

    /// The number of low bits that `x & mask` clears.
    pub fn cleared_bits(&self, mask: Id) -> Outcome<i32> {
        let mask = self.tape.encoding(mask)?;
        if mask.leading_ones() + mask.trailing_zeros() == 64 {
            Ok(mask.trailing_zeros() as i32)
        } else {
            Err("an odd mask".into())
        }
    }

    /// The two facts about exactness that the proof takes from outside Gappa.
    fn is_exact(&self, id: Id) -> bool {
        let ops = &self.tape.ops;
        let is_sum_of_squares = |id: Id| -> bool { self.tape.is_sum_of_squares(id) };
        match ops[id] {
            // s − ∘(s − u), where s is u and a square, rounded, and u ≥ 0. `exhaustive` tries every
            // case of this.
            Op::Sub(sum, part) => match (ops[part], ops[sum]) {
                (Op::Sub(s, u), Op::Fma(c, ..)) => s == sum && u == c && is_sum_of_squares(sum),
                (Op::Sub(s, u), Op::Add(a, b)) => {
                    s == sum && (u == a || u == b) && is_sum_of_squares(sum)
                }
                _ => false,
            },
            // The product of two numbers of half the precision.
            Op::Mul(a, b) => [a, b].iter().all(|&factor| match ops[factor] {
                Op::And(_, mask) => {
                    self.cleared_bits(mask).is_ok_and(|bits| 2 * bits >= self.tape.precision)
                }
                _ => false,
            }),
            _ => false,
        }
    }

    /// u_n + e_n. A long polynomial would swamp Gappa, so e_n takes in those of its monomials that
    /// are far below the rounding error, and Gappa confirms their size.
    fn rounded(&mut self, id: Id, mut exact: Term) -> Outcome<Term> {
        const LONG: usize = 8;
        let size = (exact.nominal().abs() + self.spread(&exact)) * 1.0001;
        self.goals.push(within(&exact.multiplied_out(), [-size, size]));
        let mut bound = size * self.tape.epsilon();
        if exact.monomials.len() > LONG {
            let mut tail = exact.clone();
            (tail.monomials, exact.monomials) = exact
                .monomials
                .into_iter()
                .partition(|monomial| self.size(&monomial.0, monomial.1) < bound / 1024.0);
            exact.text = format!("({})", exact.multiplied_out());
            let tail_size = (tail.nominal().abs() + self.spread(&tail)) * 1.0001;
            self.goals.push(within(&tail.multiplied_out(), [-tail_size, tail_size]));
            bound = (bound + tail_size).next_up();
        }
        let mut error = self.assume(&format!("e{id}"), 0.0, [-bound, bound]);
        error.radicand = exact.radicand.clone();
        exact.plus(&error)
    }

    /// The computed value.
    pub fn value(&mut self, id: Id) -> Outcome<Term> {
        if let Some(term) = self.terms.get(&id) {
            return Ok(term.clone());
        }
        let (tape, name) = (self.tape, format!("d{id}"));
        let term = match tape.ops[id] {
            Op::Constant(bits) => {
                let value = tape.decode(bits);
                let short = (value * 256.0).round() / 256.0;
                if value == short {
                    Term::constant(value)
                } else {
                    self.assume(&name, short, [value - short; 2])
                }
            }
            Op::Sqrt(a) => {
                let a = self.value(a)?;
                let spread = self.spread(&a) / a.nominal() / 2.0;
                self.rounded_expression(
                    id,
                    &format!("sqrt({})", a.multiplied_out()),
                    a.nominal().sqrt(),
                    spread,
                )?
            }
            Op::Div(a, b) => {
                let (a, b) = (self.value(a)?, self.value(b)?);
                let (reciprocal, spread) =
                    (format!("1 / ({})", b.multiplied_out()), self.spread(&b) / b.nominal());
                a.times(&self.rounded_expression(id, &reciprocal, 1.0 / b.nominal(), spread)?)?
            }
            // No root in the window is below the least normal number.
            Op::Max(a, floor) if tape.encoding(floor)? == 1 << (tape.precision - 1) => {
                self.value(a)?
            }
            Op::And(a, mask) => {
                let tail = two_to(self.cleared_bits(mask)?) * tape.epsilon();
                let kept = self.assume(&name, 1.0, [-tail, 0.0]);
                self.value(a)?.times(&kept)?
            }
            // These two are met only where the sum is 1.
            Op::Table(sum, error) if self.value(sum)?.text == "(1b0)" => {
                self.wide = Some(name.clone());
                self.assume(&name, 1.0, [-error, error])
            }
            Op::SubBits(_, half) if matches!(tape.ops[half], Op::HalveBits(_)) => {
                self.wide = Some(name.clone());
                self.assume(&name, 0.0, SEED)
            }
            // Taking the least normal number from an encoding halves it. A further ulp is between
            // ε/2 and ε of the number, or 2ε beyond a power of two.
            Op::SubBits(a, amount) if tape.encoding(amount)? == 1 << (tape.precision - 1) => {
                self.value(a)?.times(&Term::constant(0.5))?
            }
            Op::SubBits(a, amount) => {
                let ulps = (1_i64 << (tape.precision - 1)) - tape.encoding(amount)? as i64;
                let (least, most) =
                    (ulps as f64 * tape.epsilon() / 2.0, ulps as f64 * tape.epsilon() * 2.0);
                let factor = self.assume(&name, 1.0, [least.min(most), least.max(most)]);
                self.value(a)?.times(&factor)?.times(&Term::constant(0.5))?
            }
            _ => {
                let exact = self.unrounded(id)?;
                if self.is_exact(id) { exact } else { self.rounded(id, exact)? }
            }
        };
        self.terms.insert(id, term.clone());
        Ok(term)
    }

    /// As `prove`, with a run of Gappa for each goal, which is quicker if they are long. They must
    /// be multiplied out. The claims come last, and are tried first, so that a control fails early.
    pub fn prove_one_by_one(&self, name: &str) -> Outcome {
        let mut goals: Vec<(String, String)> = vec![];
        for goal in self.goals.iter().rev() {
            if goals.iter().all(|other| other.0 != *goal) {
                goals.push((goal.clone(), self.hints.join("\n")));
            }
        }
        self.run(name, "", &goals)
    }

    pub fn prove(&self, name: &str) -> Outcome {
        let whole = (self.goals.join("\n  /\\ "), self.hints.join("\n"));
        self.run(name, &self.definitions.join("\n"), &[whole])
    }

    /// Gappa checks the identities as it reads them. Left in its search, they would slow it a
    /// hundredfold.
    fn run(&self, name: &str, definitions: &str, parts: &[(String, String)]) -> Outcome {
        if !self.identities.is_empty() {
            let text = format!(
                "{}\n\n{{ 1 in [1, 1] }}\n\n{}\n",
                self.definitions.join("\n"),
                self.identities.join("\n")
            );
            gappa(&format!("{name} identities"), &text)?;
        }
        let hypotheses = self.hypotheses.join("\n  /\\ ");
        for (part, (goals, hints)) in parts.iter().chain(&self.goals_in_pieces).enumerate() {
            gappa(
                &format!("{name} {part}"),
                &format!("{definitions}\n\n{{ {hypotheses}\n  -> {goals} }}\n\n{hints}\n"),
            )?;
        }
        Ok(())
    }
}

/// With PROOF_SCRIPTS set to a folder, the script is kept there to be read.
fn gappa(name: &str, text: &str) -> Outcome {
    if let Some(folder) = std::env::var_os("PROOF_SCRIPTS").filter(|_| !name.starts_with("control"))
    {
        std::fs::write(std::path::Path::new(&folder).join(name.replace(' ', "-") + ".g"), text)
            .unwrap();
    }
    let mut gappa = Command::new("gappa")
        .args(["-Eprecision=200", "-Edichotomy=16", "-Eno-auto-dichotomy", "-Wno-unbound-variable"])
        .stdin(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .expect("gappa is missing: install the package gappa");
    gappa.stdin.take().unwrap().write_all(text.as_bytes()).unwrap();
    let output = gappa.wait_with_output().unwrap();
    let complaints = String::from_utf8_lossy(&output.stderr);
    // A hint that is no identity, and hypotheses that contradict each other, draw only a warning.
    let is_unsound = ["not trivially", "contradict", "assumed to be nonzero"]
        .iter()
        .any(|text| complaints.contains(text));
    if output.status.success() && !is_unsound {
        return Ok(());
    }
    assert!(
        is_unsound || complaints.contains("not satisfied"),
        "Gappa cannot read {name}: {complaints}\n{text}"
    );
    Err(format!("{name}: {complaints}"))
}
