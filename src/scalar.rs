//! The way of one pair: the window, the direct bracket, the rescaled bracket, the exact path.
//!
//! Each step is a type that names the next. `dispatch` chooses the registers and the brackets, and
//! may leave a step out.

use crate::exact::{self, InIntegers, IntegerRoot, Rounded, Status};
use crate::hw::soft::NoFpu;
use crate::hw::{Environment, Lanes, OneLane, Scalar, Widening};
use crate::kernel::scaled::Scaled;
use crate::kernel::{Bracket, widened, window};
use crate::num::{Format, Primitive};
use core::marker::PhantomData;

/// What an entry point does on overflow, besides raising the flag.
pub trait OnOverflow {
    fn report();
}

/// Leaves `errno` alone.
pub struct FlagOnly;

impl OnOverflow for FlagOnly {
    #[inline(always)]
    fn report() {}
}

/// A format that has an exact path and a Rust type.
pub trait Operand: Primitive<Word: IntegerRoot> {}

impl<F: Primitive<Word: IntegerRoot>> Operand for F {}

/// A step, and all that follow it.
pub trait Step<F: Operand> {
    type Environment: Environment;
    /// Whether `hypot` may raise inexact for an exact result.
    const OVERSTATES_INEXACT: bool = true;

    fn hypot<O: OnOverflow>(x: F, y: F) -> F;

    /// As `hypot`, but raises inexact only for an inexact result. Nearly every program has the flag up
    /// already, and one that has not will have after its first inexact result.
    #[inline(always)]
    fn strict_hypot<O: OnOverflow>(x: F, y: F) -> F {
        if !Self::OVERSTATES_INEXACT || Self::Environment::inexact_is_harmless() {
            Self::hypot::<O>(x, y)
        } else {
            Exact::<Self::Environment>::hypot::<O>(x, y)
        }
    }

    /// The size of the window before this step. A step that finds the CPU keeps it shut until then.
    #[inline(always)]
    fn window_before() -> F::Word {
        window::size::<F>()
    }
}

/// The whole way, with the bracket `B` in the window and `R` outside it.
#[allow(dead_code, reason = "a row of `dispatch` may name it")]
pub type Sequence<V, B, R> = Direct<V, B, Rescaled<V, R>>;

/// The bracket `B` on operands in the window.
#[allow(dead_code, reason = "a row of `dispatch` may name it")]
pub struct Direct<V, B, Next>(PhantomData<(V, B, Next)>);

impl<F: Operand, V: OneLane<Float = F>, B: Bracket<V>, Next: Step<F>> Step<F>
    for Direct<V, B, Next>
{
    type Environment = V::Environment;

    #[inline(always)]
    fn hypot<O: OnOverflow>(x: F, y: F) -> F {
        let in_integers = Scalar::<F, NoFpu>::splat;
        if window::contains(
            in_integers(x),
            in_integers(y),
            B::ADMITS_ZEROS,
            Next::window_before(),
        ) && let Some(result) = B::decide(V::load(x), V::load(y))
        {
            return result.value();
        }
        core::hint::cold_path();
        Next::hypot::<O>(x, y)
    }
}

/// The bracket `B` on scaled operands, unless one is not finite or the result may not be normal.
#[allow(dead_code, reason = "a row of `dispatch` may name it")]
pub struct Rescaled<V, B>(PhantomData<(V, B)>);

#[allow(dead_code, reason = "a row of `dispatch` may name it")]
impl<V: OneLane, B: Bracket<V>> Rescaled<V, B> {
    #[inline(always)]
    pub fn attempt(x: V::Float, y: V::Float) -> Option<V::Float> {
        use crate::num::Float;
        let larger = V::Float::magnitude(x.to_bits()).max(V::Float::magnitude(y.to_bits()));
        if larger < V::Float::min_normal() || larger >= V::Float::power_of_two(V::Float::BIAS) {
            return None;
        }
        Scaled::new(V::load(x), V::load(y))
            .hypot::<B>()
            .map(V::value)
    }

    /// For a step that has a test of its own to make first.
    #[inline(always)]
    pub fn inlined<O: OnOverflow>(x: V::Float, y: V::Float) -> V::Float
    where
        V::Float: Operand,
    {
        Self::attempt(x, y).unwrap_or_else(|| Exact::<V::Environment>::hypot::<O>(x, y))
    }
}

impl<F: Operand, V: OneLane<Float = F>, B: Bracket<V>> Step<F> for Rescaled<V, B> {
    type Environment = V::Environment;

    #[inline(never)]
    fn hypot<O: OnOverflow>(x: F, y: F) -> F {
        Self::inlined::<O>(x, y)
    }
}

/// A narrow format in a wider register, which needs neither a window nor a bracket.
#[allow(dead_code, reason = "a row of `dispatch` may name it")]
pub struct Widened<V>(PhantomData<V>);

impl<F: Operand, V: Widening<Narrow = F>> Step<F> for Widened<V>
where
    Scalar<F, V::Environment>: OneLane<Float = F>,
{
    type Environment = V::Environment;
    const OVERSTATES_INEXACT: bool = false;

    #[inline(always)]
    fn hypot<O: OnOverflow>(x: F, y: F) -> F {
        let barrier = |operand: F| -> F { Scalar::<F, V::Environment>::load(operand).0 };
        let (x, y) = (barrier(x), barrier(y));
        // The last barrier keeps x86's jumps short.
        widened::hypot::<V>(x, y)
            .unwrap_or_else(|| Exact::<V::Environment>::hypot::<O>(barrier(x), y))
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
}

/// The exact path for any format.
#[inline(always)]
pub fn exact_encoding<F: Format<Word: IntegerRoot>, E: Environment, O: OnOverflow>(
    x: F::Word,
    y: F::Word,
) -> F::Word {
    deliver::<_, E, O>(exact::hypot::<F, InIntegers>(
        x,
        y,
        E::rounding(),
        E::TININESS,
    ))
}

/// Signals the exception of a result, and returns its encoding.
#[inline(always)]
pub fn deliver<W, E: Environment, O: OnOverflow>(Rounded { bits, status }: Rounded<W>) -> W {
    if status == Status::Overflow {
        O::report();
    }
    E::raise(status);
    bits
}
