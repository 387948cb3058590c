//! The syntax of the tables.
//!
//! A row's `cfg` lists conditions that must all hold, so an empty one always does.
//!
//! Each macro turns the row whose `cfg` holds into trait impls. For the tests it also makes a type
//! that lists every row, whatever the CPU, and the proof takes its brackets from that list. So no
//! table can name an unproved bracket. The parameters of that type are the names that exist only on
//! other CPUs, for which the proof has stand-ins.

/// A list of types, as nested pairs.
#[cfg(test)]
macro_rules! list {
    () => { () };
    ($first:ty, $($rest:ty,)*) => { ($first, list!($($rest,)*)) };
}

/// Implements [`super::Dispatch`] for a format, from the first row whose `cfg` holds.
macro_rules! calls {
    (
        $float:ty, listed as $list:ident $(<$($foreign:ident),*>)?;
        $(cfg($($cfg:tt)*) { call: $call:ty, normalizer: $normalizer:ty, paper: $paper:ty $(,)? })*
    ) => {
        cfg_select! {$(
            all($($cfg)*) => {
                impl crate::dispatch::Dispatch for $float {
                    type Call = $call;
                    type Normalizer = $normalizer;
                    type Paper = $paper;

                    #[inline(always)]
                    unsafe fn run<J: crate::dispatch::TailJob<Self>>(source: J::Source, target: J::Target, count: usize) -> J::Output {
                        // SAFETY: the arguments are unchanged. x86 tests for its instructions, and on
                        // the other CPUs the target promises them.
                        unsafe {
                            cfg_select! {
                                cpu = "x86" => run_tail::<Self, J>(source, target, count),
                                cpu = "aarch64" => J::simd::<Neon>(source, target, count),
                                all(cpu = "wasm", target_feature = "simd128") => J::simd_without_fma::<Simd128>(source, target, count),
                                _ => J::scalar::<Self::Call>(source, target, count),
                            }
                        }
                    }
                }
            }
        )* _ => {} }

        #[cfg(test)]
        pub type $list $(<$($foreign),*>)? = list!($($call, $normalizer,)*);
    };
}

/// Defines a type for each instruction set whose `cfg` holds, and implements
/// [`crate::dispatch::Isa`] for it. A group is given as its number of registers.
macro_rules! isas {
    (
        listed as $list:ident $(<$($foreign:ident),*>)?;
        $(cfg($($cfg:tt)*) $name:ident {$(
            $float:ty {
                register: $register:ty,
                bracket: $bracket:ty,
                pair_group: $pair_group:literal,
                point_group: $point_group:literal,
                group_bracket: $group_bracket:ty,
                fallback: $fallback:ty,
            }
        )*})*
    ) => {
        $(cfg_select! {
            all($($cfg)*) => {
                pub struct $name;
                $(impl crate::dispatch::Isa<$float> for $name {
                    type Register = $register;
                    type Bracket = $bracket;
                    type PairGroup = crate::hw::Group<$register, $pair_group>;
                    type PointGroup = crate::hw::Group<$register, $point_group>;
                    type GroupBracket = $group_bracket;
                    type Fallback = $fallback;
                })*
            }
            _ => {}
        })*

        #[cfg(test)]
        pub type $list $(<$($foreign),*>)? =
            list!($($(crate::dispatch::InLanes<$register, $bracket>, crate::dispatch::InLanes<$register, $group_bracket>, $fallback,)*)*);
    };
}
