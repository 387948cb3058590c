//! Finds the brackets to prove, by walking the types that the tables of `dispatch` name.
//!
//! A table that names a step or a bracket with no impl here does not compile under test. The tables
//! of other CPUs are read with stand-ins for their registers, which is sound because a bracket's
//! operations depend only on the format, on FMA, and on the error of the register's table of 1/√x.

use super::assembly::InAssembly;
use super::brackets::Bracket;
use super::kernels::{bracket, divided, in_own_format, series, slopes, split};
use super::registers::{Double, Fusing, Single, Unfused};
use super::trace::{Tape, Traced};
use crate::dispatch::{InLanes, tables};
use crate::hw::{Lanes, MulAdd, RootTable};
use crate::kernel;
use crate::kernel::pair::corrected::{Corrected, Pipelined};
use crate::kernel::pair::roots::{ByDivision, ByNewton, BySeries, FromTable};
use crate::kernel::pair::split::Split;
use crate::kernel::pair::widened::Promoted;
use crate::kernel::quotient::point::{InOwnFormat, Undecided, ViaBinary64};
use crate::steps::{Exact, Outlined, Scaled, Tiny, Unscaled, Widened};

/// Every bracket that `dispatch` can choose, for each number of operands that it gets. x86's own
/// are found only on x86.
pub fn brackets() -> Vec<Bracket> {
    let mut all = [
        tables::Binary32Calls::<Fusing, InAssembly>::brackets(),
        tables::Binary64Calls::<Fusing>::brackets(),
        tables::EveryIsa::<Fusing, Single, Double>::brackets(),
        #[cfg(cpu = "x86")]
        x86::Tables::brackets(),
    ]
    .concat();
    all.sort_by(|a, b| a.name.cmp(&b.name));
    all.dedup_by(|a, b| a.name == b.name && a.tape.ops == b.tape.ops);
    all
}

/// A list, a step, a unit vector's bracket, or a bracket in a SIMD register.
trait Chooses {
    fn brackets() -> Vec<Bracket>;
}

/// A bracket that has claims in the register `V`. The list is for two, three and four operands.
trait Claimed<V> {
    fn claims() -> Vec<Bracket>;
}

/// `[parameters] Type => brackets;`
macro_rules! impls {
    ($trait:path, $method:ident: $([$($parameters:tt)*] $type:ty => $brackets:expr;)*) => {$(
        impl<$($parameters)*> $trait for $type {
            fn $method() -> Vec<Bracket> {
                $brackets
            }
        }
    )*};
}

fn of_step<V, B: Claimed<V>, Next: Chooses>() -> Vec<Bracket> {
    [B::claims(), Next::brackets()].concat()
}

impls! { Chooses, brackets:
    [] () => vec![];
    [First: Chooses, Rest: Chooses] (First, Rest) => [First::brackets(), Rest::brackets()].concat();
    [V, B: Claimed<V>] InLanes<V, B> => B::claims();
    [V, B: Claimed<V>, Next: Chooses] Unscaled<V, B, Next> => of_step::<V, B, Next>();
    [V, B: Claimed<V>, Next: Chooses] Scaled<V, B, Next> => of_step::<V, B, Next>();
    [V, B: Claimed<V>] Tiny<V, B> => of_step::<V, B, ()>();
    [S: Chooses] Outlined<S> => S::brackets();
    // The stand-in does not show whether the CPU has FMA.
    [V: MulAdd] InOwnFormat<V> => [in_own_format::<V>(), in_own_format::<Unfused>()].concat();
    [] InAssembly => in_own_format::<Single>();
    // `widened` proves these two.
    [V: Lanes<Float = f64>] Widened<V> => vec![];
    [V: Lanes<Float = f64>] ViaBinary64<V> => vec![];
    // These two have no bracket.
    [E] Exact<E> => vec![];
    [] Undecided => vec![];
}

impls! { Claimed<V>, claims:
    [V: MulAdd] Corrected<ByNewton> => bracket::<V, Self>("ByNewton", slopes(0.0016));
    [V: MulAdd] Corrected<ByDivision> => bracket::<V, Self>("ByDivision", divided);
    [V: RootTable + MulAdd] Corrected<FromTable> => {
        let (name, spread) = if V::TABLE_ERROR > 1e-4 { ("FromTable AVX2", 0.002) } else { ("FromTable AVX-512", 0.0005) };
        bracket::<V, Self>(name, slopes(spread))
    };
    [V: RootTable + MulAdd] Corrected<BySeries> => bracket::<V, Self>("BySeries", series::<V>);
    [V: Lanes<Float = f64>, const ADMITS_ZEROS: bool] Split<ADMITS_ZEROS> => bracket::<Unfused, Self>("Split", split);
    [V: MulAdd<Float = f32>] InAssembly => <Corrected<ByNewton> as Claimed<V>>::claims();
    // Gappa has no model of its conversions. `exhaustive` tries it on every pair of toy floats.
    [V] Promoted => vec![];
}

/// The two stages have the claims of the whole, since they record the same expressions.
impl<V: MulAdd, R> Claimed<V> for Pipelined<R>
where
    Corrected<R>: Claimed<V> + kernel::pair::Bracket<Traced<V>>,
    Self: kernel::pair::Bracket<Traced<V>>,
{
    fn claims() -> Vec<Bracket> {
        fn compare<
            V: MulAdd,
            Whole: kernel::pair::Bracket<Traced<V>>,
            Staged: kernel::pair::Bracket<Traced<V>>,
            const K: usize,
        >(
            names: [char; K],
        ) {
            Tape::of::<V>(|input| {
                let (whole, staged) = (
                    Whole::ends_of(names.map(input)),
                    Staged::second_stage(Staged::first_stage(names.map(input))),
                );
                assert_eq!([whole.0.0, whole.1.0], [staged.0.0, staged.1.0]);
                whole
            });
        }
        compare::<V, Corrected<R>, Self, 2>(['x', 'y']);
        compare::<V, Corrected<R>, Self, 3>(['x', 'y', 'z']);
        compare::<V, Corrected<R>, Self, 4>(['x', 'y', 'z', 'w']);
        Corrected::<R>::claims()
    }
}

impl<V, A, B, C, D> Claimed<V> for Corrected<(A, B, C, D)>
where
    Corrected<A>: Claimed<V>,
    Corrected<B>: Claimed<V>,
    Corrected<C>: Claimed<V>,
    Corrected<D>: Claimed<V>,
{
    fn claims() -> Vec<Bracket> {
        [
            Corrected::<A>::claims(),
            Corrected::<B>::claims(),
            Corrected::<C>::claims(),
            Corrected::<D>::claims(),
        ]
        .concat()
    }
}

#[cfg(cpu = "x86")]
mod x86 {
    use super::*;
    use crate::dispatch::x86::{Binary32Calls, Binary64Calls, ByLevel, EveryIsa, IfQuickRoot};

    pub type Tables = ((Binary32Calls, Binary64Calls), EveryIsa);

    impls! { Chooses, brackets:
        [A: Chooses, B: Chooses] ByLevel<A, B> => <(A, B)>::brackets();
    }

    impl<V, A, B> Claimed<V> for Corrected<IfQuickRoot<A, B>>
    where
        Corrected<A>: Claimed<V>,
        Corrected<B>: Claimed<V>,
    {
        fn claims() -> Vec<Bracket> {
            [Corrected::<A>::claims(), Corrected::<B>::claims()].concat()
        }
    }
}

#[test]
fn the_walk_reaches_other_cpus_and_nested_choices() {
    let names: Vec<String> = brackets().into_iter().map(|bracket| bracket.name).collect();
    let has = |name: &str| names.iter().any(|other| other == name);
    assert!(has("ByDivision binary64 of 4") && !has("ByDivision binary32 of 4"));
    assert!(has("Split binary64 of 4"));
    // `point::first_stage` takes these two in SIMD, where no table names them.
    assert!(has("Fused point binary32 of 4") && has("Fused point binary64 of 4"));
    assert!(has("Split point binary64 of 4"));
    // Their window's lemma rests on that of these two.
    assert!(has("ByNewton binary32 of 4") && has("ByNewton binary64 of 4"));
    assert_eq!(has("BySeries binary64 of 4"), cfg!(cpu = "x86"));
}
