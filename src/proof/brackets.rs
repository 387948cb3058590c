//! The lemmas that make a bracket right. docs/error-bound.md says how they fit together.

use super::reciprocal::Reciprocal;
use super::script::{Range, SEED, Script, Term, number, within};
use super::trace::{Id, Op, Tape};
use super::{Outcome, two_to};

/// What is claimed of a bracket. Each is proved by one lemma before another assumes it.
#[derive(Clone)]
pub struct Claims {
    /// s/T − 1
    pub sum: Range,
    /// h/√s − 1
    pub root: Range,
    /// c = h/t − 1
    pub correction: Range,
    /// (r − R)/T
    pub residual: Range,
    /// w·√s − 1/2 for each slope. A bracket with an absolute margin has none.
    pub slopes: Option<[Range; 2]>,
    /// How far an end may be from t before its rounding, over t.
    pub reach: f64,
    /// The same for the ends of a quotient, if there are any.
    pub quotient_reach: f64,
    /// The exponents at which the operands' window starts and ends.
    pub window: [i32; 2],
}

#[derive(Clone)]
pub struct Bracket {
    pub name: String,
    pub tape: Tape,
    pub claims: Claims,
}

/// The places on the tape at which the lemmas meet.
struct Joints {
    sum: Id,
    root: Id,
    residual: Id,
    slopes: Vec<Id>,
}

pub type Lemma = fn(&Bracket) -> Outcome;
pub const LEMMAS: [Lemma; 6] = [
    Bracket::residual,
    Bracket::decision,
    Bracket::quotients,
    Bracket::root_and_slopes,
    Bracket::seed,
    Bracket::window,
];

impl Bracket {
    pub fn prove(&self) -> Outcome {
        LEMMAS.iter().try_for_each(|lemma| lemma(self))
    }

    fn joints(&self) -> Outcome<Joints> {
        let (ops, ends) = (&self.tape.ops, self.norm());
        let root = ops[ends[0]].operands()[0];
        self.tape.have_degree(ends, 1)?;
        let (sum, residual) = (self.tape.sum()?, self.tape.residual(root)?);
        let slope = |&end: &Id| -> Id {
            *ops[end].operands()[1..].iter().find(|&&id| id != residual).unwrap()
        };
        let slopes = ends.iter().filter(|_| self.claims.slopes.is_some()).map(slope).collect();
        Ok(Joints { sum, root, residual, slopes })
    }

    /// The ends of the norm. For a unit vector, those of each quotient follow them on the tape.
    fn norm(&self) -> &[Id] {
        &self.tape.results[..2]
    }

    /// Where s = 1: the root and the slopes are in their ranges.
    pub fn root_and_slopes(&self) -> Outcome {
        let (joints, mut script) = (self.joints()?, Script::new(&self.tape));
        script.terms.insert(joints.sum, Term::constant(1.0));
        let error = script.value(joints.root)?.minus(&Term::constant(1.0))?;
        script.claim("root_error", error, self.claims.root);
        for (index, &slope) in joints.slopes.iter().enumerate() {
            let error = script.value(slope)?.minus(&Term::constant(0.5))?;
            script.claim(&format!("slope{index}_error"), error, self.claims.slopes.unwrap()[index]);
        }
        script.prove(&format!("{} root and slopes", self.name))
    }

    /// Where T = 1: the sum, the correction and the residual are in their ranges.
    pub fn residual(&self) -> Outcome {
        let (joints, mut script) = (self.joints()?, Script::new(&self.tape));
        let one = Term::constant(1.0);
        script.squares_add_up_to_one()?;
        let sum = script.value(joints.sum)?;
        script.claim("sum_error", sum.minus(&one)?, self.claims.sum);
        let factor = script.assume("root_error", 1.0, self.claims.root);
        let near_sum = script.assume("any_sum_error", 1.0, self.claims.sum);
        script.goals.push(within(
            &format!("sqrt({}) * {} - 1", near_sum.text, factor.text),
            self.claims.correction,
        ));
        let root = factor.times_root_of(&sum);
        script.terms.insert(joints.root, root.clone());
        let error = script.value(joints.residual)?.minus(&root.times(&root)?.minus(&one)?)?;
        script.claim("residual_error", error, self.claims.residual);
        script.prove(&format!("{} residual", self.name))
    }

    /// Where t = 1 and c is in `correction`: a script that knows only the claims, and the two ends.
    fn ends(&self, correction: Range) -> Outcome<(Script<'_>, Vec<Term>)> {
        let (joints, mut script) = (self.joints()?, Script::new(&self.tape));
        let root = script.assume("c", 1.0, correction);
        let error = script.assume("residual_error", 0.0, self.claims.residual);
        let residual = root.times(&root)?.minus(&Term::constant(1.0))?.plus(&error)?;
        let residual = script.define("r", residual);
        let sum = script.assume("sum_error", 1.0, self.claims.sum);
        for (index, &slope) in joints.slopes.iter().enumerate() {
            let [low, high] = self.claims.slopes.unwrap()[index];
            let scaled = script.assume(&format!("slope{index}_error"), 0.5, [low, high]);
            let (expression, slack) =
                (format!("{} / sqrt({})", scaled.text, sum.text), self.claims.sum[1] / 3.0);
            let term = script.stand_in(
                &format!("w{index}"),
                &expression,
                0.5,
                [low - slack, high + slack],
            );
            script.terms.insert(slope, term);
        }
        script.terms.extend([(joints.root, root), (joints.residual, residual), (joints.sum, sum)]);
        let ends = self.norm().iter().map(|&end| script.unrounded(end)).collect::<Outcome<_>>()?;
        Ok((script, ends))
    }

    /// t lies between the ends, or else it and they are too near h to round to anything else.
    pub fn decision(&self) -> Outcome {
        let (one, epsilon) = (Term::constant(1.0), self.tape.epsilon());
        let Claims { correction: [least, most], reach, .. } = self.claims;
        let (mut script, ends) = self.ends([least, most])?;
        for (index, end) in ends.iter().enumerate() {
            // With an absolute margin, the first end is always above t and the second below.
            let sides = [[0.0, reach], [-reach, 0.0]];
            let range = if self.claims.slopes.is_none() { sides[index] } else { [-reach, reach] };
            script.claim(&format!("overshoot{index}"), end.minus(&one)?, range);
        }
        script.prove(&format!("{} reach", self.name))?;
        if self.claims.slopes.is_none() {
            return Ok(());
        }

        // The lesser slope corrects too little, and the greater too much.
        let small = epsilon / 8.0;
        for (side, range) in
            [("above", [least.max(small), most]), ("below", [least, most.min(-small)])]
        {
            if range[0] > range[1] {
                continue;
            }
            let (mut script, ends) = self.ends(range)?;
            for (index, (end, comparison)) in ends.iter().zip([">=", "<="]).enumerate() {
                let share = format!("({} - 1) / c", end.text);
                script.goals.push(format!("{share} {comparison} 0"));
                script.hints.push(format!(
                    "{share} -> 1 - (0.5 + w{index}) * (2 + c + residual_error / c) {{ c <> 0 }};"
                ));
            }
            script.prove(&format!("{} root {side}", self.name))?;
        }
        if least >= small || most <= -small {
            return Ok(());
        }

        // Half the gap from h to a neighbour is at least εh/4. In a directed mode this case also
        // needs the sign lemma, which holds for a square root instruction alone.
        if !matches!(self.tape.ops[self.joints()?.root], Op::Sqrt(_)) {
            return Err("the sign lemma does not cover this root".into());
        }
        let (mut script, ends) = self.ends([-small, small])?;
        for (index, end) in ends.iter().enumerate() {
            let step = end.minus(&one.plus(&Term::variable("c"))?)?;
            script.claim(&format!("step{index}"), step, [-0.249 * epsilon, 0.249 * epsilon]);
        }
        script.prove(&format!("{} root near", self.name))
    }

    /// For a unit vector: each operand over t lies between the ends of its quotient.
    pub fn quotients(&self) -> Outcome {
        let (ends, [start, end]) = (&self.tape.results[2..], self.claims.window);
        if ends.is_empty() {
            return Ok(());
        }
        let joints = self.joints()?;
        Reciprocal {
            tape: &self.tape,
            ends,
            operands: &self.tape.inputs(),
            residual: Some((joints.residual, self.claims.residual)),
            sum_error: self.claims.sum[1].max(-self.claims.sum[0]),
            overshoot: [0.0, self.claims.quotient_reach],
        }
        .stays_normal_and_encloses(&self.name, [2 * start, 2 * end + 2], [start, end])
    }

    /// It does not depend on the number of operands.
    pub fn seed(&self) -> Outcome {
        if self.tape.inputs().len() == 2 { self.seed_is_in(SEED) } else { Ok(()) }
    }

    /// Multiplying the sum by 4 halves the seed exactly, so [1, 4] covers all. Counted in binades
    /// above 1, an encoding is piecewise linear in the value, and the shift drops up to half an
    /// ulp.
    pub fn seed_is_in(&self, range: Range) -> Outcome {
        for op in &self.tape.ops {
            let &Op::SubBits(magic, half) = op else {
                continue;
            };
            if !matches!(self.tape.ops[half], Op::HalveBits(_)) {
                continue;
            }
            let binades = self.tape.encoding(magic)? as f64 * self.tape.epsilon()
                - 1.5 * f64::from(self.tape.bias);
            let mut script = Script::new(&self.tape);
            script.definitions.extend([
                "sum_binades = (sum - 1 + sum / 2 - |sum / 2 - 1|) / 2;".into(),
                format!("seed_binades = {} + 1 - sum_binades / 2 + dropped;", number(binades)),
                "scaled = (0.5 + 3 * seed_binades / 8 + |seed_binades| / 8) * sqrt(sum);".into(),
            ]);
            // The conversion of the constant above may have lost a few ulps.
            let lost = 1024.0 * f64::EPSILON;
            script.assume("dropped", 0.0, [-lost, self.tape.epsilon() / 2.0 + lost]);
            script.assume("sum", 0.0, [1.0, 4.0]);
            script.goals.extend([within("seed_binades", [-1.0, 1.0]), within("scaled", range)]);
            script.hints.push("seed_binades, scaled $ sum;".into());
            script.prove(&format!("{} seed", self.name))?;
        }
        Ok(())
    }

    /// In the window no operation overflows or is tiny, which the other lemmas take for granted.
    pub fn window(&self) -> Outcome {
        let (joints, tape) = (self.joints()?, &self.tape);
        let [start, end] = self.claims.window;
        let from_the_sum: Vec<Id> = joints.slopes.iter().copied().chain([joints.root]).collect();
        for mode in ["ne", "up", "dn", "zr"] {
            // Each operand is a multiple of the ulp at the window's start.
            let operands = |not_zero: Option<Id>| -> Ranges {
                let mut ranges = Ranges::new(tape, mode, [0, 0], end);
                for input in self.tape.inputs() {
                    ranges.given(
                        input,
                        [if Some(input) == not_zero { two_to(start) } else { 0.0 }, two_to(end)],
                        start,
                    );
                }
                ranges
            };
            let sum_is_in_range =
                within(&format!("v{}", joints.sum), [two_to(2 * start), two_to(2 * end + 2)]);
            for (index, input) in self.tape.inputs().into_iter().enumerate() {
                let mut ranges = operands(Some(input));
                ranges.claim(joints.sum)?;
                ranges.script.goals.push(sum_is_in_range.clone());
                ranges.script.prove(&format!("{} window {mode} sum {index}", self.name))?;
            }
            let mut ranges = operands(None);
            ranges.script.hypotheses.push(sum_is_in_range);
            ranges.given(joints.root, [two_to(start - 1), two_to(end + 1)], start - 1);
            ranges.known.extend(&joints.slopes);
            // With FMA a unit vector has the residual of `Corrected`, for which this lemma has shown
            // that it is a multiple of the least normal number.
            if tape.results.len() > 2 && matches!(tape.ops[self.norm()[0]], Op::Fnma(..)) {
                let most = two_to(2 * end + 2);
                ranges.given(joints.residual, [-most, most], tape.precision - tape.bias);
            }
            self.norm()
                .iter()
                .flat_map(|&end| tape.ops[end].operands())
                .try_for_each(|id| ranges.claim(id))?;
            ranges.script.prove(&format!("{} window {mode}", self.name))?;
            // What comes from the sum alone is checked on [1, 4], with room to scale it.
            let mut ranges = Ranges::new(tape, mode, [start, end + 1], end);
            ranges.given(joints.sum, [1.0, 4.0], 0);
            from_the_sum.iter().try_for_each(|&id| ranges.claim(id))?;
            ranges.script.prove(&format!("{} window {mode} slopes", self.name))?;
        }
        Ok(())
    }
}

/// A tape with Gappa's own rounding operators, which know on what grid each value lies.
struct Ranges<'a> {
    tape: &'a Tape,
    script: Script<'a>,
    known: Vec<Id>,
    /// The least and the greatest power of two by which the operands may yet be multiplied.
    scales: [i32; 2],
    /// The exponent at which the window ends.
    end: i32,
}

impl<'a> Ranges<'a> {
    fn new(tape: &'a Tape, mode: &str, scales: [i32; 2], end: i32) -> Self {
        let mut script = Script::new(tape);
        script.definitions.push(format!("@round = float<{}, -9999, {mode}>;", tape.precision));
        Self { tape, script, known: vec![], scales, end }
    }

    /// A float in the range, whose exponent is at least `exponent` unless it is zero.
    fn given(&mut self, id: Id, range: Range, exponent: i32) {
        let grid = format!("@FIX(v{id}, {})", exponent + 1 - self.tape.precision);
        self.script.hypotheses.extend([within(&format!("v{id}"), range), grid]);
        self.known.push(id);
    }

    /// Adds the goals for a value and for all that it is computed from.
    fn claim(&mut self, id: Id) -> Outcome {
        if self.known.contains(&id) {
            return Ok(());
        }
        let op = self.tape.ops[id];
        // The other lemmas have bounded these, and they are not rounded.
        if matches!(op, Op::SubBits(..) | Op::Table(..)) {
            self.given(id, [0.125, 1.125], -3);
            return Ok(());
        }
        op.operands().into_iter().try_for_each(|operand| self.claim(operand))?;
        self.known.push(id);
        let exact = match op {
            Op::Add(a, b) => format!("v{a} + v{b}"),
            Op::Sub(a, b) => format!("v{a} - v{b}"),
            Op::Mul(a, b) => format!("v{a} * v{b}"),
            Op::Div(a, b) => format!("v{a} / v{b}"),
            Op::Sqrt(a) => format!("sqrt(v{a})"),
            Op::Fma(c, a, b) => format!("v{c} + v{a} * v{b}"),
            Op::Fnma(c, a, b) => format!("v{c} - v{a} * v{b}"),
            unrounded => {
                let value = match unrounded {
                    // A mask may be no number.
                    Op::Constant(bits) if !self.tape.decode(bits).is_finite() => return Ok(()),
                    Op::Constant(bits) => number(self.tape.decode(bits)),
                    Op::Max(a, _) => format!("v{a}"),
                    Op::And(a, mask) => format!(
                        "float<{}, -9999, zr>(v{a})",
                        self.tape.precision - self.script.cleared_bits(mask)?
                    ),
                    _ => return Err(format!("the proof has no model of {unrounded:?} here")),
                };
                self.script.definitions.push(format!("v{id} = {value};"));
                return Ok(());
            }
        };
        self.script
            .definitions
            .extend([format!("u{id} = {exact};"), format!("v{id} = round(u{id});")]);
        let [a, b] = self.scales.map(|scale| scale * self.tape.degree(id).unwrap());
        let (least, most) = (1 - self.tape.bias - a.min(b), self.tape.bias - a.max(b));
        // Gappa takes minutes to give up on many disjunctions, so there is one only where the sum
        // is known.
        let (on_a_grid, large) = (format!("@FIX(u{id}, {least})"), format!("|u{id}| >= 1b{least}"));
        let is_quotient = |id: Id| -> bool { matches!(self.tape.ops[id], Op::Div(..)) };
        let slope = -self.end - 2;
        let is_not_tiny = match op {
            _ if self.scales != [0, 0] => format!("{on_a_grid} \\/ {large}"),
            Op::Div(..) => large,
            Op::Mul(_, b) if is_quotient(b) => large,
            Op::Mul(a, b) if is_quotient(a) => {
                format!("|v{a}| >= 1b{slope} /\\ @FIX(v{b}, {})", least - slope)
            }
            // This is a unit vector's slope, which the lemma of the quotients puts near 1/(2√s).
            Op::Mul(a, b) if matches!(self.tape.ops[a], Op::Mul(c, d) if is_quotient(c) || is_quotient(d)) =>
            {
                self.script.hypotheses.push(format!("|v{a}| <= 1b{}", self.tape.bias / 2 + 1));
                format!("@FIX(v{b}, {})", least - slope + 1)
            }
            _ => on_a_grid,
        };
        self.script.goals.push(format!("|u{id}| <= 1b{most} /\\ ({is_not_tiny})"));
        Ok(())
    }
}
