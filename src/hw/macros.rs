//! Macros that define a register's methods as a table, with the instruction that each method is.
//!
//! They are sound because a register type is picked only for a CPU that has it. See
//! [`crate::hw::Simd`].

/// The type, or `Self` if none is given.
macro_rules! or_self {
    () => {
        Self
    };
    ($type:ty) => {
        $type
    };
}

/// `method(self, a, b) => intrinsic[a, b, self];` A parameter or a result that is not `Self` states
/// its type.
macro_rules! intrinsics {
    ($($name:ident($($parameter:ident $(: $type:ty)?),*) $(-> $result:ty)? => $intrinsic:path[$($argument:expr),*];)*) => {$(
        #[cfg_attr(optimised, inline(always))]
        fn $name($($parameter: or_self!($($type)?)),*) -> or_self!($($result)?) {
            // SAFETY: the CPU has the instruction, and any bits make a register.
            unsafe { crate::hw::cast($intrinsic($(crate::hw::cast($argument)),*)) }
        }
    )*};
}

/// `method => intrinsic;` is short for `method(self, other) => intrinsic[self, other];`.
macro_rules! pairwise {
    ($($name:ident => $intrinsic:path;)*) => {
        intrinsics!($($name(self, other) => $intrinsic[self, other];)*);
    };
}

/// Defines a SIMD register with these methods of `Lanes`.
macro_rules! register {
    ($name:ident($raw:ty) of $float:ty, in $fpu:ty; $($methods:tt)*) => {
        #[derive(Clone, Copy)]
        #[repr(transparent)]
        pub struct $name($raw);

        impl crate::hw::Lanes for $name {
            type Float = $float;
            type Environment = $fpu;
            $($methods)*
        }
    };
}

/// `method(self, a) => intrinsic[self, a] == 0;` defines a method that returns a `bool`.
macro_rules! predicates {
    ($($name:ident($($parameter:ident $(: $type:ty)?),*) => $intrinsic:path[$($argument:expr),*] $comparison:tt 0;)*) => {$(
        #[cfg_attr(optimised, inline(always))]
        fn $name($($parameter: or_self!($($type)?)),*) -> bool {
            // SAFETY: the CPU has the instruction, and any bits make a register.
            unsafe { $intrinsic($(crate::hw::cast($argument)),*) $comparison 0 }
        }
    )*};
}

/// Runs instructions that work on registers alone. They may raise flags, so the block is not
/// `pure`, and the compiler neither drops nor moves it.
macro_rules! instructions {
    ($($arguments:tt)*) => {
        // SAFETY: the CPU has them, and they touch no memory.
        unsafe { core::arch::asm!($($arguments)*, options(nomem, nostack)) }
    };
}

/// `method(self, a) => "op {0}, {1}, {2}";` The operands are the result, `self` and `a`.
macro_rules! assembly {
    ($class:ident: $($name:ident($this:ident $(, $parameter:ident)*) => $template:expr;)*) => {$(
        #[inline(always)]
        fn $name($this $(, $parameter: Self)*) -> Self {
            let mut result = $this;
            instructions!($template, lateout($class) result.0, in($class) $this.0 $(, in($class) $parameter.0)*);
            result
        }
    )*};
}

/// As `assembly!`, for an instruction that overwrites `self`, which is its first operand.
macro_rules! assembly_in_place {
    ($class:ident: $($name:ident($this:ident $(, $parameter:ident)*) => $template:expr;)*) => {$(
        #[inline(always)]
        fn $name(mut $this $(, $parameter: Self)*) -> Self {
            instructions!($template, inout($class) $this.0 $(, in($class) $parameter.0)*);
            $this
        }
    )*};
}

/// Passes a variable through an assembly comment, after which the compiler knows nothing of its
/// value.
macro_rules! hide {
    ($class:ident, $template:literal, $variable:expr) => {
        // SAFETY: the assembly is a comment.
        unsafe { core::arch::asm!($template, inout($class) $variable, options(nomem, nostack, preserves_flags)) }
    };
}

/// Defines [`crate::hw::Lanes::barrier`].
macro_rules! barrier {
    ($class:ident, $template:literal) => {
        #[inline(always)]
        fn barrier(mut self) -> Self {
            hide!($class, $template, self.0);
            self
        }
    };
}

/// Defines [`crate::hw::MulAdd::msub`] for an FPU that has no such instruction.
macro_rules! msub_by_negation {
    () => {
        #[inline(always)]
        fn msub(self, a: Self, mut b: Self) -> Self {
            b.0 = -b.0;
            self.madd(a, b)
        }
    };
}

/// Defines [`crate::hw::MulAdd`] for a register without FMA.
macro_rules! unfused {
    () => {
        const IS_FUSED: bool = false;

        #[inline(always)]
        fn madd(self, a: Self, b: Self) -> Self {
            self.add(a.mul(b))
        }

        #[inline(always)]
        fn msub(self, a: Self, b: Self) -> Self {
            self.sub(a.mul(b))
        }
    };
}

/// Defines `Fpu`, whose flags are raised by arithmetic. The low two bits of `$field` pick its mode.
macro_rules! fpu {
    (tiny $tininess:ident, $field:expr => $modes:expr, inexact is harmless if $harmless:expr; $($more:tt)*) => {
        #[derive(Clone, Copy)]
        pub struct Fpu;

        const _: () = {
            use crate::exact::{Rounding, Rounding::*, Status, Tininess};
            use crate::hw::{Environment, Scalar, environment::*};

            impl Environment for Fpu {
                const TININESS: Tininess = Tininess::$tininess;

                #[inline(always)]
                fn rounding() -> Rounding {
                    decode($field, $modes)
                }

                #[inline(always)]
                fn raise(status: Status) {
                    raise_by_squaring::<Scalar<f32, Self>>(status);
                }

                #[inline(always)]
                fn inexact_is_harmless() -> bool {
                    $harmless
                }
                $($more)*
            }
        };
    };
}

/// The value that an instruction reads from a control register.
macro_rules! control {
    ($template:literal, $class:ident: $type:ty) => {{
        let value: $type;
        instructions!($template, out($class) value);
        value
    }};
}

/// Implements [`crate::hw::Saving`] for an FPU whose traps and flags are in one register. `$read`
/// and `$write` move that from and to a `$word`, whose bits `$traps` enable the traps.
macro_rules! saving {
    ($word:ty, $traps:expr, $read:literal, $write:literal $(, $scratch:tt)?) => {
        impl crate::hw::Saving for Fpu {
            type Saved = $word;

            #[inline(always)]
            fn save() -> $word {
                let saved: $word;
                // SAFETY: it only reads the register.
                unsafe { core::arch::asm!($read, out(reg) saved, $(out($scratch) _,)? options(nostack)) };
                let masked = saved & !$traps;
                if masked != saved {
                    core::hint::cold_path();
                    Self::restore(masked, &mut ());
                }
                saved
            }

            #[inline(always)]
            fn restore<T>(saved: $word, results: &mut T) {
                // SAFETY: the register gets a value that it had, or that with fewer traps.
                unsafe { core::arch::asm!($write, "/* {} */", in(reg) saved, in(reg) results, $(out($scratch) _,)? options(nostack)) };
            }
        }
    };
}

/// Defines `outlined` and `apart` of [`crate::hw::Simd`], for a register that needs these target
/// features or none.
macro_rules! outlined {
    ($($features:literal)?) => {
        #[cfg_attr(optimised, inline(always))]
        fn apart<T>(work: impl FnOnce() -> T) -> T {
            #[inline(never)]
            $(#[target_feature(enable = $features)])?
            unsafe fn callee<T>(work: impl FnOnce() -> T) -> T {
                work()
            }
            /// Only a caller that has the features heeds `inline(never)`.
            #[inline]
            $(#[target_feature(enable = $features)])?
            unsafe fn caller<T>(work: impl FnOnce() -> T) -> T {
                // SAFETY: both have the same features.
                unsafe { callee(work) }
            }
            // SAFETY: a CPU that has this register has its features.
            unsafe { caller(work) }
        }

        #[cfg_attr(optimised, inline(always))]
        fn outlined<O: crate::hw::Operation<Self, K>, const K: usize>(operands: [Self; K]) -> Self {
            use crate::hw::Operation;
            use core::mem::MaybeUninit as Maybe;

            /// The C convention passes these in registers, where an array would go through memory.
            ///
            /// # Safety
            /// The first `K` must be initialised, and the CPU must have the features.
            #[inline(never)]
            $(#[target_feature(enable = $features)])?
            unsafe extern "C" fn callee<V, O: Operation<V, K>, const K: usize>(a: Maybe<V>, b: Maybe<V>, c: Maybe<V>, d: Maybe<V>) -> V {
                // SAFETY: the first `K` of the four are initialised.
                O::apply(unsafe { [a, b, c, d].as_ptr().cast::<[V; K]>().read() })
            }

            /// The caller needs the features too, or it would look for those registers elsewhere.
            ///
            /// # Safety
            /// The CPU must have the features.
            #[inline]
            $(#[target_feature(enable = $features)])?
            unsafe fn caller<V: Copy, O: Operation<V, K>, const K: usize>(operands: [V; K]) -> V {
                const { assert!(K <= 4) };
                let mut four = [Maybe::uninit(); 4];
                for (place, operand) in four.iter_mut().zip(operands) {
                    place.write(operand);
                }
                // SAFETY: the loop has initialised the first `K`.
                unsafe { callee::<V, O, K>(four[0], four[1], four[2], four[3]) }
            }

            // SAFETY: a CPU that has this register has its features.
            unsafe { caller::<Self, O, K>(operands) }
        }
    };
}

/// Defines the conversions of [`crate::hw::Float16Lanes`]. `$half` is a register half as wide,
/// which `$widen` takes and `$narrow` returns.
macro_rules! binary16_conversions {
    ($half:ty, $widen:path, $narrow:path, $pack:expr) => {
        #[cfg_attr(optimised, inline(always))]
        fn pack_words(self) -> Self {
            // SAFETY: the CPU has the instruction, and any bits make a register.
            unsafe { crate::hw::cast([$pack(crate::hw::cast(self)); 2]) }
        }

        #[cfg_attr(optimised, inline(always))]
        fn widen_binary16(self) -> [Self; 2] {
            // SAFETY: the CPU has the conversion, and any bits make a register.
            unsafe {
                let [low, high]: [$half; 2] = crate::hw::cast(self);
                [Self($widen(low)), Self($widen(high))]
            }
        }

        #[cfg_attr(optimised, inline(always))]
        fn narrow_to_binary16([low, high]: [Self; 2]) -> Self {
            // SAFETY: the CPU has the conversion, and any bits make a register.
            unsafe { crate::hw::cast([$narrow(low.barrier().0), $narrow(high.barrier().0)]) }
        }
    };
}
