//! The rows of a register's `impl`. Each is a method, and the instruction that it is.
//!
//! They are sound because `dispatch` uses a register only on a CPU that has its instructions.

/// `method(self, a, b) => intrinsic[a, b, self];`
macro_rules! intrinsics {
    ($($name:ident($this:ident $(, $parameter:ident)*) => $intrinsic:path[$($argument:expr),*];)*) => {$(
        #[cfg_attr(hypot_optimised, inline(always))]
        fn $name($this $(, $parameter: Self)*) -> Self {
            // SAFETY: the CPU has the instruction, and any bits make a register.
            unsafe { crate::hw::cast($intrinsic($(crate::hw::cast($argument)),*)) }
        }
    )*};
}

/// As `intrinsics!`, for a method that says whether the intrinsic's result compares so with zero.
macro_rules! predicates {
    ($($name:ident($this:ident $(, $parameter:ident)*) => $intrinsic:path[$($argument:expr),*] $comparison:tt 0;)*) => {$(
        #[cfg_attr(hypot_optimised, inline(always))]
        fn $name($this $(, $parameter: Self)*) -> bool {
            // SAFETY: the CPU has the instruction, and any bits make a register.
            unsafe { $intrinsic($(crate::hw::cast($argument)),*) $comparison 0 }
        }
    )*};
}

/// Instructions on registers, which may raise flags. The block is not `pure`, so it stays in place.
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

/// Passes a variable through a comment in assembly.
macro_rules! hide {
    ($class:ident, $template:literal, $variable:expr) => {
        // SAFETY: the assembly is a comment.
        unsafe { core::arch::asm!($template, inout($class) $variable, options(nomem, nostack, preserves_flags)) }
    };
}

/// The row of [`crate::hw::Lanes::barrier`].
macro_rules! barrier {
    ($class:ident, $template:literal) => {
        #[inline(always)]
        fn barrier(mut self) -> Self {
            hide!($class, $template, self.0);
            self
        }
    };
}

/// The row of [`crate::hw::Fma::fnma`] for a number whose unit has no instruction for it.
macro_rules! fnma_by_negation {
    () => {
        #[inline(always)]
        fn fnma(self, a: Self, mut b: Self) -> Self {
            b.0 = -b.0;
            self.fma(a, b)
        }
    };
}

/// The rows of [`crate::hw::Simd`] for a register of 128 bits that every CPU of the target has.
macro_rules! vector_of_128_bits {
    ($evens:path, $odds:path) => {
        #[cfg_attr(hypot_optimised, inline(always))]
        unsafe fn load_halves(first: *const Self::Float, second: *const Self::Float) -> Self {
            // SAFETY: the caller vouches for the pointers, and any bits are valid.
            unsafe {
                crate::hw::cast([
                    first.cast::<u64>().read_unaligned(),
                    second.cast::<u64>().read_unaligned(),
                ])
            }
        }

        #[cfg_attr(hypot_optimised, inline(always))]
        unsafe fn store_halves(self, first: *mut Self::Float, second: *mut Self::Float) {
            // SAFETY: as in `load_halves`.
            unsafe {
                let [low, high]: [u64; 2] = crate::hw::cast(self);
                first.cast::<u64>().write_unaligned(low);
                second.cast::<u64>().write_unaligned(high);
            }
        }

        #[cfg_attr(hypot_optimised, inline(always))]
        unsafe fn load_interleaved(
            first: *const Self::Float,
            second: *const Self::Float,
        ) -> (Self, Self) {
            // SAFETY: the CPU has the instructions, and the caller vouches for the pointers.
            unsafe {
                let (front, back) = (Self::load(first).0, Self::load(second).0);
                (Self($evens(front, back)), Self($odds(front, back)))
            }
        }

        #[cfg_attr(hypot_optimised, inline(always))]
        fn outlined<O: crate::hw::Operation<Self>>(self, other: Self) -> Self {
            /// The C convention keeps the operands in registers.
            #[inline(never)]
            extern "C" fn apply<V, O: crate::hw::Operation<V>>(x: V, y: V) -> V {
                O::apply(x, y)
            }
            apply::<Self, O>(self, other)
        }
    };
}

/// `load(source: Element) => |bits: Raw| register;` and `store(self, target: Raw) => bits;`, for pointers of any alignment.
macro_rules! conversions {
    () => {};
    ($name:ident($source:ident: $element:ty) => |$bits:ident: $raw:ty| $register:expr; $($rest:tt)*) => {
        #[cfg_attr(hypot_optimised, inline(always))]
        unsafe fn $name($source: *const $element) -> Self {
            // SAFETY: the CPU has the instructions, and the caller vouches for the pointer.
            unsafe {
                let $bits = $source.cast::<$raw>().read_unaligned();
                crate::hw::cast::<_, Self>($register)
            }
        }
        conversions!($($rest)*);
    };
    ($name:ident($this:ident, $target:ident: $raw:ty) => $bits:expr; $($rest:tt)*) => {
        #[cfg_attr(hypot_optimised, inline(always))]
        unsafe fn $name($this, $target: *mut u16) {
            // SAFETY: the CPU has the instructions, and the caller vouches for the pointer.
            unsafe { $target.cast::<$raw>().write_unaligned($bits) }
        }
        conversions!($($rest)*);
    };
}
