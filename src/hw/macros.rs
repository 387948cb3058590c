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
macro_rules! tests {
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
