//! Scalar `hypot`, of two to four operands. It tries up to four *steps* in turn:
//!
//! 1. [`Unscaled`]: a bracket, on operands in the window;
//! 2. [`Scaled`]: a bracket, on operands scaled by a power of two;
//! 3. [`Tiny`]: a bracket, on operands whose result may be subnormal;
//! 4. [`Exact`]: integer arithmetic, which takes anything.
//!
//! Each step is a type, and names the next as a parameter. `dispatch` builds the chain for each
//! CPU, and for firmware it leaves steps out to save flash. Where there is binary64 hardware,
//! binary32 takes [`Widened`] and then `Exact`.

use crate::exact::{self, IntegerRoot, Rounded, SquareSum, Status, TruncatedSum, Widest};
use crate::hw::soft::NoFpu;
use crate::hw::{Environment, Lanes, OneLane, Scalar, TESTS_BY_MASK, Widening, offset_barrier};
use crate::kernel::pair::corrected::Corrected;
use crate::kernel::pair::roots::ByNewton;
use crate::kernel::pair::scaled::{self, ScaledPair, ScaledPoint};
use crate::kernel::pair::split::Split;
use crate::kernel::pair::{Bracket, tie, widened, window};
use crate::num::{Format, Primitive, Word};
use crate::overflow::{OnOverflow, Report};
use core::cmp::Ordering;
use core::marker::PhantomData;

/// A format that has an exact path and a Rust type.
pub trait Operand: Primitive<Word: IntegerRoot> {}

impl<F: Primitive<Word: IntegerRoot>> Operand for F {}

/// A step, together with all the steps that follow it.
pub trait Step<F: Operand> {
    type Environment: Environment;
    /// Whether `hypot` may raise inexact for an exact result.
    const OVERSTATES_INEXACT: bool = true;

    fn hypot<O: OnOverflow>(x: F, y: F) -> F;

    /// As `hypot`, but raises inexact only for an inexact result. If the flag is already raised,
    /// this takes the fast path, which cannot make it wrong. Otherwise it takes the exact path,
    /// until an inexact result raises the flag.
    #[inline(always)]
    fn strict_hypot<O: OnOverflow>(x: F, y: F) -> F {
        if !Self::OVERSTATES_INEXACT || Self::Environment::inexact_is_harmless() {
            Self::hypot::<O>(x, y)
        } else {
            Exact::<Self::Environment>::hypot::<O>(x, y)
        }
    }

    /// The norm of a *point*: three or four operands.
    #[inline(always)]
    fn point<O: OnOverflow, const K: usize>(operands: [F; K]) -> F {
        Exact::<Self::Environment>::point::<O, K>(operands)
    }

    /// Finishes a pair that the previous step's bracket left undecided, with these two ends.
    #[inline(always)]
    fn undecided<O: OnOverflow>(x: F, y: F, _: F, _: F) -> F {
        Self::hypot::<O>(x, y)
    }

    /// The bound for the previous step's window test. x86 returns zero until it has detected FMA,
    /// so that one comparison is also the CPU test.
    #[inline(always)]
    fn window_size() -> F::Word {
        window::size::<F>()
    }
}

/// All the steps, for a binary64 register with FMA. The first has the bracket `B`.
pub type WithFma<V, B> = Unscaled<V, B, Outlined<BeyondWindow<V>>>;

/// The steps after the first, for a register with FMA.
pub type BeyondWindow<V> = Scaled<V, Corrected<ByNewton>, Tiny<V, Corrected<ByNewton>>>;

/// The same without FMA, and so without `Tiny`.
pub type WithoutFma<V, B = Split> =
    Unscaled<V, B, Outlined<Scaled<V, Split<false>, Exact<<V as Lanes>::Environment>>>>;

/// The bracket `B` on operands in the window.
pub struct Unscaled<V, B, Next>(PhantomData<(V, B, Next)>);

impl<F: Operand, V: OneLane<Float = F>, B: Bracket<V>, Next: Step<F>> Step<F>
    for Unscaled<V, B, Next>
{
    type Environment = V::Environment;

    #[inline(always)]
    fn hypot<O: OnOverflow>(x: F, y: F) -> F {
        // AArch64 saves a move: x is kept as an integer, so the last end can overwrite it.
        let kept = [x, y].map(encoded);
        let is_admitted = if V::Environment::HAS_FLAGS {
            window::contains(kept, B::ADMITS_ZEROS, Next::window_size())
        } else {
            window::has_root_of(x * x + y * y)
        };
        if !is_admitted {
            core::hint::cold_path();
            return Next::hypot::<O>(x, y);
        }
        let (x, y) = (V::operand(x), V::operand(y));
        let (one_end, other_end) = B::ends(x, y);
        if B::agree(one_end, other_end) {
            return if TESTS_BY_MASK { other_end } else { one_end }.value();
        }
        core::hint::cold_path();
        let [x, y] = if TESTS_BY_MASK { kept.map(|x| x.0) } else { [x.value(), y.value()] };
        Next::undecided::<O>(x, y, one_end.value(), encoded(other_end.value()).0)
    }

    #[inline(always)]
    fn point<O: OnOverflow, const K: usize>(operands: [F; K]) -> F {
        // Points often have a zero, so every bracket takes some.
        if window::contains(operands.map(encoded), true, Next::window_size())
            && (B::ADMITS_ZEROS || !are_zeros(operands))
        {
            let (one_end, other_end) = B::ends_of(operands.map(V::operand));
            if B::agree(one_end, other_end) {
                return one_end.value();
            }
        }
        core::hint::cold_path();
        Next::point::<O, K>(operands)
    }
}

/// The same number, for operations on its encoding alone. It stays in an integer register.
#[inline(always)]
pub fn encoded<F: Operand>(value: F) -> Scalar<F, NoFpu> {
    let hidden = || offset_barrier(value.to_bits().to_u128() as isize) as u128;
    Scalar::splat(if TESTS_BY_MASK { F::from_bits(Word::from_u128(hidden())) } else { value })
}

#[inline(always)]
pub fn are_zeros<F: Operand, const K: usize>(operands: [F; K]) -> bool {
    let any = operands.iter().fold(F::Word::ZERO, |any, operand| any | operand.to_bits());
    F::magnitude(any) == Word::ZERO
}

/// The bracket `B` on scaled operands, unless the larger is near either end of the range.
pub struct Scaled<V, B, Next>(PhantomData<(V, B, Next)>);

impl<F: Operand, V: OneLane<Float = F>, B: Bracket<V>, Next: Step<F>> Step<F>
    for Scaled<V, B, Next>
{
    type Environment = V::Environment;

    #[inline(always)]
    fn hypot<O: OnOverflow>(x: F, y: F) -> F {
        let (larger, smaller) = scaled::ordered(encoded(x), encoded(y));
        if !(scaled::least::<F>()..scaled::last_binade::<F>()).contains(&larger.0.to_bits()) {
            core::hint::cold_path();
            return Next::hypot::<O>(x, y);
        }
        let scaled = ScaledPair::new(larger, smaller);
        let (x, y) = (scaled.larger.0, scaled.smaller.0);
        let (one_end, other_end) = B::ends(V::operand(x), V::operand(y));
        if B::agree(one_end, other_end) {
            return one_end.add_bits(V::splat(scaled.shift.0)).value();
        }
        /// This is out of line, so that the code above needs no stack frame.
        #[cold]
        #[inline(never)]
        fn undecided<F: Operand, S: Step<F>, O: OnOverflow>(
            x: F,
            y: F,
            one_end: F,
            other_end: F,
            shift: F::Word,
        ) -> F {
            F::from_bits(S::undecided::<O>(x, y, one_end, other_end).to_bits().wrapping_add(shift))
        }
        undecided::<F, Self, O>(x, y, one_end.value(), other_end.value(), scaled.shift.0.to_bits())
    }

    #[inline(always)]
    fn point<O: OnOverflow, const K: usize>(operands: [F; K]) -> F {
        let scaled = ScaledPoint::new(operands.map(encoded));
        if !scaled.is_unscalable.any() && scaled.greatest.0.to_bits() != Word::ZERO {
            let (one_end, other_end) =
                B::ends_of(scaled.operands.map(|operand| V::operand(operand.0)));
            if B::agree(one_end, other_end) {
                return one_end.add_bits(V::splat(scaled.shift.0)).value();
            }
        }
        core::hint::cold_path();
        Next::point::<O, K>(operands)
    }

    #[inline(never)]
    fn undecided<O: OnOverflow>(x: F, y: F, one_end: F, other_end: F) -> F {
        tie::hypot::<V>(x, y, (one_end, other_end))
            .unwrap_or_else(|| Exact::<V::Environment>::hypot::<O>(x, y))
    }
}

/// The bracket `B` on operands whose result may be subnormal.
pub struct Tiny<V, B>(PhantomData<(V, B)>);

impl<F: Operand, V: OneLane<Float = F>, B: Bracket<V>> Step<F> for Tiny<V, B> {
    type Environment = V::Environment;

    #[inline(never)]
    fn hypot<O: OnOverflow>(x: F, y: F) -> F {
        let (larger, smaller) = scaled::ordered(encoded(x), encoded(y));
        if larger.0.to_bits() < scaled::least::<F>() {
            let (result, decided) = B::tiny_hypot(V::splat(larger.0), V::splat(smaller.0));
            if decided.lanes().value().to_bits() != Word::ZERO {
                return result.value();
            }
        }
        Exact::<V::Environment>::hypot::<O>(x, y)
    }
}

/// Keeps a step out of line, so that the one before it stays short.
pub struct Outlined<S>(PhantomData<S>);

impl<F: Operand, S: Step<F>> Step<F> for Outlined<S> {
    type Environment = S::Environment;

    #[inline(never)]
    fn hypot<O: OnOverflow>(x: F, y: F) -> F {
        S::hypot::<O>(x, y)
    }

    #[inline(never)]
    fn point<O: OnOverflow, const K: usize>(operands: [F; K]) -> F {
        S::point::<O, K>(operands)
    }

    #[inline(always)]
    fn undecided<O: OnOverflow>(x: F, y: F, one_end: F, other_end: F) -> F {
        S::undecided::<O>(x, y, one_end, other_end)
    }
}

/// Binary32 computed in binary64, which needs neither a window nor a bracket.
pub struct Widened<V>(PhantomData<V>);

impl<F: Operand, V: Widening<Narrow = F>> Step<F> for Widened<V>
where
    Scalar<F, V::Environment>: OneLane<Float = F>,
{
    type Environment = V::Environment;
    const OVERSTATES_INEXACT: bool = false;

    #[inline(always)]
    fn hypot<O: OnOverflow>(x: F, y: F) -> F {
        #[inline(never)]
        fn midpoint<F: Operand, V: Widening<Narrow = F>, O: OnOverflow>(
            x: F,
            y: F,
            root: V::Float,
        ) -> F {
            let root = V::splat(root);
            if widened::is_tie(x, y, root) {
                root.narrow()
            } else {
                Exact::<V::Environment>::hypot::<O>(x, y)
            }
        }
        // The barriers on the cold branches let x86 reach them by short jumps, which keeps the fast
        // path small.
        let barrier = |operand: F| -> F { Scalar::<F, V::Environment>::operand(operand).0 };
        let (x, y) = (barrier(x), barrier(y));
        let Some(root) = widened::root::<V>(x, y) else {
            core::hint::cold_path();
            return Exact::<V::Environment>::hypot::<O>(barrier(x), y);
        };
        if widened::is_midpoint(root) {
            core::hint::cold_path();
            return midpoint::<F, V, O>(barrier(x), y, root.value());
        }
        root.narrow()
    }

    #[inline(always)]
    fn point<O: OnOverflow, const K: usize>(operands: [F; K]) -> F {
        widened::point::<V, K>(operands).unwrap_or_else(|| {
            core::hint::cold_path();
            Exact::<V::Environment>::point::<O, K>(operands)
        })
    }
}

/// The exact path. It is out of line, so that its callers need no stack frame and share one copy.
pub struct Exact<E>(PhantomData<E>);

impl<F: Operand, E: Environment> Step<F> for Exact<E> {
    type Environment = E;
    const OVERSTATES_INEXACT: bool = false;

    #[inline(never)]
    fn hypot<O: OnOverflow>(x: F, y: F) -> F {
        F::from_bits(exact_encoding::<F, E, O>(x.to_bits(), y.to_bits()))
    }

    #[inline(never)]
    fn point<O: OnOverflow, const K: usize>(operands: [F; K]) -> F {
        let encodings = operands.map(F::to_bits);
        F::from_bits(exact_norm::<F, E>(&encodings, O::REPORT))
    }
}

/// The exact path for a few operands.
#[inline(never)]
fn exact_norm<F: Operand, E: Environment>(encodings: &[F::Word], report: Report) -> F::Word {
    #[cold]
    #[inline(never)]
    fn compare<F: Operand, L: Widest>(
        encodings: &[F::Word],
        exponent: i32,
        dividend: F::Word,
        guess: F::Word,
    ) -> Ordering {
        let mut sum = SquareSum::<L>::ZERO;
        // Out of line, its temporaries leave the stack before the comparison.
        encodings.iter().for_each(
            #[inline(never)]
            |&bits| sum.add::<F>(bits),
        );
        sum.compare(exponent, dividend, guess)
    }
    let compare =
        const { if F::PRECISION > f32::PRECISION { compare::<F, f64> } else { compare::<F, f32> } };
    let exactly = |exponent, dividend, guess| compare(encodings, exponent, dividend, guess);
    let sum = TruncatedSum::new::<F>(encodings.iter().copied());
    deliver::<_, E>(exact::norm::<F, _>(sum, exactly, E::rounding, E::TININESS), report)
}

/// Scalar `hypot` of a 16-bit format, which always takes the exact path.
#[inline(never)]
pub fn hypot16<F: Format<Word = u16>, E: Environment, O: OnOverflow>(x: u16, y: u16) -> u16 {
    exact_encoding::<F, E, O>(x, y)
}

/// The exact path for any format.
#[inline(always)]
fn exact_encoding<F: Format<Word: IntegerRoot>, E: Environment, O: OnOverflow>(
    x: F::Word,
    y: F::Word,
) -> F::Word {
    deliver::<_, E>(exact::hypot::<F>(x, y, E::rounding, E::TININESS), O::REPORT)
}

/// Signals the exception of a result, and returns its encoding.
#[inline(always)]
pub fn deliver<W, E: Environment>(Rounded { bits, status }: Rounded<W>, report: Report) -> W {
    if status == Status::Overflow {
        report.overflow();
    }
    E::raise(status);
    bits
}
