//! The lemma of a unit vector: an operand times each of two reciprocal roots encloses its quotient.
//!
//! It takes the rounded sum s as 1, so that its root and its inverse are each one rounding from 1.
//! The true root t is then near 1, and an end is compared with x/t by multiplying it by t.

use super::script::{Range, Script, Term};
use super::trace::{Id, Op, Tape};
use super::{Outcome, two_to};

/// A script in which s = 1 and |s/T − 1| is at most `sum_error`, and the true root t.
pub fn rounded_sum_is_one(tape: &Tape, sum_error: f64) -> Outcome<(Script<'_>, Term)> {
    let mut script = Script::new(tape);
    script.terms.insert(tape.sum()?, Term::constant(1.0));
    let sum = script.assume("sum_error", 1.0, [-sum_error, sum_error]);
    let (root, most) = (format!("1 / sqrt({})", sum.text), 0.5001 * sum_error);
    let true_root = script.stand_in("true_root", &root, 1.0, [-most, most]);
    Ok((script, true_root))
}

/// Gives an input any value of either sign, and returns it. It stays outside the polynomials, as a
/// root does, so what is claimed of a multiple of it is claimed of that multiple over it.
pub fn any_operand(script: &mut Script, input: Id) -> Term {
    let square = script.assume(&format!("square{input}"), 0.0, [0.0, 4.0]);
    let operand = Term::constant(1.0).times_root_of(&square);
    script.terms.insert(input, operand.clone());
    operand
}

/// Claims that the first end is above `truth` by an amount in the range, and the second below.
pub fn encloses(script: &mut Script, ends: [Term; 2], truth: &Term, [near, far]: Range) -> Outcome {
    for (end, range) in ends.iter().zip([[near, far], [-far, -near]]) {
        let name = format!("overshoot{}", script.definitions.len());
        script.claim(&name, end.minus(truth)?, range);
    }
    Ok(())
}

/// What is known and what is claimed of a tape that divides by the root of a sum.
#[derive(Clone, Copy)]
pub struct Reciprocal<'a> {
    pub tape: &'a Tape,
    /// Two for each operand, of which the first is farther from zero.
    pub ends: &'a [Id],
    pub operands: &'a [Id],
    /// Its place, and the range of (r − R)/T, which another lemma proves. An end that a residual
    /// corrects counts before its last rounding. Any other counts after it, and is narrowed later.
    pub residual: Option<(Id, Range)>,
    /// A bound on |s/T − 1|, which another lemma proves.
    pub sum_error: f64,
    /// How far each end is from the quotient, over the quotient.
    pub overshoot: Range,
}

impl Reciprocal<'_> {
    fn script(&self) -> Outcome<Script<'_>> {
        let tape = self.tape;
        tape.have_degree(self.ends, 0)?;
        let (mut script, true_root) = rounded_sum_is_one(tape, self.sum_error)?;
        if let Some((id, range)) = self.residual {
            let root = script.value(tape.root()?)?;
            let true_sum = true_root.times(&true_root)?;
            let error = script.assume("residual_error", 0.0, range);
            let residual = root.times(&root)?.minus(&true_sum)?;
            let residual = script.define("r", residual.plus(&error.times(&true_sum)?)?);
            script.terms.insert(id, residual);
        }
        // Doubling is exact.
        for (id, &op) in tape.ops.iter().enumerate() {
            if matches!(op, Op::Add(a, b) if a == b) {
                script.take_as_exact(id)?;
            }
        }
        for (ends, &input) in self.ends.chunks(2).zip(self.operands) {
            let operand = any_operand(&mut script, input);
            let mut times_root = |end: Id| -> Outcome<Term> {
                match self.residual {
                    Some(_) => script.unrounded(end)?.times(&true_root),
                    None => script.value(end)?.times(&true_root),
                }
            };
            let ends = [times_root(ends[0])?, times_root(ends[1])?];
            encloses(&mut script, ends, &operand, self.overshoot)?;
        }
        Ok(script)
    }

    /// Each quotient lies between its ends.
    pub fn encloses(&self, name: &str) -> Outcome {
        self.script()?.prove_one_by_one(&format!("{name} quotients"))
    }

    /// As `encloses`, and each value between the residual and the ends is a tail, or is positive, or has
    /// its operand's sign. So a zero keeps its sign. None overflows or is tiny while the exponents of
    /// the sum, and of an operand that is not zero, are in these ranges.
    pub fn stays_normal_and_encloses(
        &self,
        name: &str,
        sums: [i32; 2],
        operands: [i32; 2],
    ) -> Outcome {
        let (tape, mut script) = (self.tape, self.script()?);
        let cuts = [Some(tape.sum()?), self.residual.map(|residual| residual.0)];
        for (id, term) in script.terms.clone() {
            if cuts.contains(&Some(id)) || matches!(tape.ops[id], Op::Input(_) | Op::Constant(_)) {
                continue;
            }
            // Only what has cancelled is far below 1.
            let mut least = if term.nominal() > 0.25 { -2 } else { -tape.precision };
            let has_operand = i32::from(term.has_root());
            if tape.has_tail(id) {
                // A tail is zero, or at least an ulp of its number.
                least = -tape.precision - 4;
            } else {
                script.claim(&format!("size{id}"), term, [two_to(least), 2.0]);
            }
            let degree = tape.degree(id)? - has_operand;
            for (sum, operand) in
                sums.iter().flat_map(|&sum| operands.map(|operand| (sum, operand)))
            {
                let scale = degree * sum / 2 + has_operand * operand;
                if least + scale <= 1 - tape.bias || scale + 1 >= tape.bias {
                    return Err(format!("{name}: {:?} may leave the range", tape.ops[id]));
                }
            }
        }
        script.prove_one_by_one(&format!("{name} quotients"))
    }
}
