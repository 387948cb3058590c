//! A register that records each operation instead of doing it.

use super::Outcome;
use crate::hw::{Lanes, Mask, MulAdd, RootTable};
use crate::num::{Float, Format, Word};
use std::cell::RefCell;
use std::marker::PhantomData;

/// A value's place on the tape.
pub type Id = usize;

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Op {
    Input(char),
    /// An encoding.
    Constant(u64),
    Add(Id, Id),
    Sub(Id, Id),
    Mul(Id, Id),
    Div(Id, Id),
    Sqrt(Id),
    Fma(Id, Id, Id),
    Fnma(Id, Id, Id),
    Max(Id, Id),
    And(Id, Id),
    SubBits(Id, Id),
    HalveBits(Id),
    /// With the table's error.
    Table(Id, f64),
}

impl Op {
    pub fn operands(self) -> Vec<Id> {
        use Op::*;
        match self {
            Input(_) | Constant(_) => vec![],
            Sqrt(a) | HalveBits(a) | Table(a, _) => vec![a],
            Add(a, b)
            | Sub(a, b)
            | Mul(a, b)
            | Div(a, b)
            | Max(a, b)
            | And(a, b)
            | SubBits(a, b) => vec![a, b],
            Fma(c, a, b) | Fnma(c, a, b) => vec![c, a, b],
        }
    }
}

thread_local!(static RECORDED: RefCell<Vec<Op>> = const { RefCell::new(Vec::new()) });

/// Stands for the register `V`. Equal expressions get the same place.
#[derive(Clone, Copy)]
pub struct Traced<V>(pub Id, PhantomData<V>);

pub fn record<V>(op: Op) -> Traced<V> {
    let place = RECORDED.with_borrow_mut(|ops| {
        ops.iter().position(|&other| other == op).unwrap_or_else(|| {
            ops.push(op);
            ops.len() - 1
        })
    });
    Traced(place, PhantomData)
}

macro_rules! recorded {
    ($($name:ident($this:ident $(, $other:ident)*) => $op:expr;)*) => {$(
        fn $name($this $(, $other: Self)*) -> Self {
            record($op)
        }
    )*};
}

macro_rules! unmodelled {
    ($($name:ident -> $result:ty),*) => {$(
        fn $name(self, _: Self) -> $result {
            panic!("the proof has no model of `{}`", stringify!($name))
        }
    )*};
}

impl<V: Lanes> Lanes for Traced<V> {
    type Float = V::Float;
    type Environment = V::Environment;

    recorded! {
        add(self, other) => Op::Add(self.0.min(other.0), self.0.max(other.0));
        sub(self, other) => Op::Sub(self.0, other.0);
        mul(self, other) => Op::Mul(self.0.min(other.0), self.0.max(other.0));
        div(self, other) => Op::Div(self.0, other.0);
        sqrt(self) => Op::Sqrt(self.0);
        max(self, other) => Op::Max(self.0, other.0);
        and(self, other) => Op::And(self.0, other.0);
        sub_bits(self, other) => Op::SubBits(self.0, other.0);
        halve_bits(self) => Op::HalveBits(self.0);
    }
    unmodelled!(min -> Self, cmp_eq -> Mask<Self>, all_equal -> bool, and_not -> Self, or -> Self, add_bits -> Self);

    fn splat(value: V::Float) -> Self {
        record(Op::Constant(value.to_bits().to_u128() as u64))
    }

    fn barrier(self) -> Self {
        self
    }
}

impl<V: MulAdd> MulAdd for Traced<V> {
    const IS_FUSED: bool = V::IS_FUSED;

    fn madd(self, a: Self, b: Self) -> Self {
        if V::IS_FUSED {
            record(Op::Fma(self.0, a.0.min(b.0), a.0.max(b.0)))
        } else {
            self.add(a.mul(b))
        }
    }

    fn msub(self, a: Self, b: Self) -> Self {
        if V::IS_FUSED {
            record(Op::Fnma(self.0, a.0.min(b.0), a.0.max(b.0)))
        } else {
            self.sub(a.mul(b))
        }
    }
}

impl<V: RootTable> RootTable for Traced<V> {
    const TABLE_ERROR: f64 = V::TABLE_ERROR;
    recorded!(reciprocal_root(self) => Op::Table(self.0, V::TABLE_ERROR););
}

/// The operations of one function, in one format.
#[derive(Clone)]
pub struct Tape {
    pub ops: Vec<Op>,
    pub results: Vec<Id>,
    pub precision: i32,
    pub bias: i32,
}

impl Tape {
    /// `function` takes its inputs by name.
    pub fn of<V: Lanes>(
        function: impl FnOnce(fn(char) -> Traced<V>) -> (Traced<V>, Traced<V>),
    ) -> Self {
        Self::of_pairs(|input| vec![function(input)])
    }

    /// The same for a function with several pairs of results.
    pub fn of_pairs<V: Lanes>(
        function: impl FnOnce(fn(char) -> Traced<V>) -> Vec<(Traced<V>, Traced<V>)>,
    ) -> Self {
        RECORDED.take();
        let pairs = function(|name| record(Op::Input(name)));
        Self {
            ops: RECORDED.take(),
            results: pairs.iter().flat_map(|(a, b)| [a.0, b.0]).collect(),
            precision: V::Float::PRECISION as i32,
            bias: V::Float::BIAS,
        }
    }

    pub fn inputs(&self) -> Vec<Id> {
        (0..self.ops.len()).filter(|&id| matches!(self.ops[id], Op::Input(_))).collect()
    }

    /// What the first root on the tape is taken of.
    pub fn sum(&self) -> Outcome<Id> {
        let sum = self.ops.iter().find_map(|op| match *op {
            Op::Sqrt(sum) | Op::Table(sum, _) | Op::HalveBits(sum) => Some(sum),
            _ => None,
        });
        Ok(sum.ok_or("there is no sum")?)
    }

    /// The rounded root of that sum.
    pub fn root(&self) -> Outcome<Id> {
        let root = Op::Sqrt(self.sum()?);
        let place = self.ops.iter().position(|&op| op == root);
        Ok(place.ok_or("there is no square root")?)
    }

    /// The last square that comes from the root, and that every result depends on.
    pub fn residual(&self, root: Id) -> Outcome<Id> {
        let residual = (0..self.ops.len()).rfind(|&id| {
            self.degree(id) == Ok(2)
                && self.depends(id, root)
                && self.results.iter().all(|&end| self.depends(end, id))
        });
        Ok(residual.ok_or("there is no residual")?)
    }

    /// Whether the values all have this [`degree`](Self::degree).
    pub fn have_degree(&self, ids: &[Id], degree: i32) -> Outcome {
        for &id in ids {
            if self.degree(id)? != degree {
                return Err(format!("{:?} should have degree {degree}", self.ops[id]));
            }
        }
        Ok(())
    }

    pub fn epsilon(&self) -> f64 {
        super::two_to(1 - self.precision)
    }

    pub fn encoding(&self, id: Id) -> Outcome<u64> {
        match self.ops[id] {
            Op::Constant(bits) => Ok(bits),
            other => Err(format!("{other:?} should be a constant")),
        }
    }

    pub fn decode(&self, bits: u64) -> f64 {
        if self.precision == 24 { f32::from_bits(bits as u32).into() } else { f64::from_bits(bits) }
    }

    /// Whether `id` is `source` or is computed from it.
    pub fn depends(&self, id: Id, source: Id) -> bool {
        id == source
            || id > source
                && self.ops[id].operands().iter().any(|&other| self.depends(other, source))
    }

    /// Whether the value is a number's tail, of either sign, or a product with one.
    pub fn has_tail(&self, id: Id) -> bool {
        let is_head_of =
            |head: Id, whole: Id| matches!(self.ops[head], Op::And(a, _) if a == whole);
        match self.ops[id] {
            Op::Sub(a, b) => is_head_of(a, b) || is_head_of(b, a),
            Op::Mul(a, b) => self.has_tail(a) || self.has_tail(b),
            _ => false,
        }
    }

    pub fn is_sum_of_squares(&self, id: Id) -> bool {
        match self.ops[id] {
            Op::Mul(a, b) => a == b,
            Op::Fma(c, a, b) => a == b && self.is_sum_of_squares(c),
            Op::Add(a, b) => self.is_sum_of_squares(a) && self.is_sum_of_squares(b),
            _ => false,
        }
    }

    /// The d for which doubling every input multiplies the value by 2^d. Since there is one, a
    /// claim that is proved at one scale holds at all.
    pub fn degree(&self, id: Id) -> Outcome<i32> {
        let of = |id: Id| -> Outcome<i32> { self.degree(id) };
        let both = |a: i32, b: i32| -> Outcome<i32> {
            if a == b { Ok(a) } else { Err(format!("{:?} mixes two scales", self.ops[id])) }
        };
        Ok(match self.ops[id] {
            // These are sums of squares.
            Op::Input('m' | 'h' | 'l') => 2,
            Op::Input(_) => 1,
            Op::Constant(_) => 0,
            Op::Sub(zero, b) if self.ops[zero] == Op::Constant(0) => of(b)?,
            Op::Add(a, b) | Op::Sub(a, b) => both(of(a)?, of(b)?)?,
            Op::Mul(a, b) => of(a)? + of(b)?,
            Op::Div(a, b) => of(a)? - of(b)?,
            Op::Fma(c, a, b) | Op::Fnma(c, a, b) => both(of(c)?, of(a)? + of(b)?)?,
            Op::Sqrt(a) | Op::HalveBits(a) => both(of(a)?, 2)? / 2,
            Op::Table(a, _) => both(of(a)?, 2)? / -2,
            Op::SubBits(a, b) => of(a)? - of(b)?,
            Op::Max(a, b) | Op::And(a, b) => self.encoding(b).and(of(a))?,
        })
    }

    /// The tape with one operation changed, in every way that a slip might change one.
    pub fn slips(&self) -> Vec<Self> {
        use Op::*;
        let slip = |(id, &op): (Id, &Op)| -> Option<Self> {
            let mut tape = self.clone();
            tape.ops[id] = match op {
                Add(a, b) => Sub(a, b),
                Sub(a, b) | Mul(a, b) => Add(a, b),
                Div(a, b) => Mul(a, b),
                Fma(c, a, b) => Fnma(c, a, b),
                Fnma(c, a, b) => Fma(c, a, b),
                _ => return None,
            };
            Some(tape)
        };
        self.ops.iter().enumerate().filter_map(slip).collect()
    }
}
