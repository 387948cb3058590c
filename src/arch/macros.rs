//! Turns a CPU's instructions and intrinsics into the methods that the generic code needs.

/// The same bits as another type, as an intrinsic wants them.
///
/// # Safety
/// Every bit pattern must be a valid `To`.
#[cfg_attr(hypot_optimised, inline(always))]
pub unsafe fn cast<From, To>(value: From) -> To {
    const { assert!(size_of::<From>() == size_of::<To>()) };
    // SAFETY: the sizes match, and the caller vouches for the rest.
    unsafe { core::mem::transmute_copy(&value) }
}

/// `method(self, a, b) => intrinsic[a, b, self];` defines a method from registers to a register.
macro_rules! methods {
    ($($name:ident($this:ident $(, $parameter:ident)*) => $intrinsic:path[$($argument:ident),*];)*) => {$(
        #[cfg_attr(hypot_optimised, inline(always))]
        fn $name($this $(, $parameter: Self)*) -> Self {
            use $crate::arch::macros::cast;
            // SAFETY: a register exists only on a CPU with its instructions. Any bits are valid.
            unsafe { cast($intrinsic($(cast($argument)),*)) }
        }
    )*};
}

/// Defines a register from the intrinsics that every instruction set spells alike. The braces hold
/// the rest of its `Lanes`.
macro_rules! lanes {
    ($name:ident($raw:ty) of $float:ty, $barrier:path: $splat:ident $add:ident $sub:ident $mul:ident
        $div:ident $sqrt:ident $max:ident $min:ident $and:ident $or:ident $sub_bits:ident $shift:ident
        { $($rest:tt)* }) => {
        #[derive(Clone, Copy)]
        #[repr(transparent)]
        pub struct $name($raw);

        impl crate::env::Barrier for $name {
            methods!(barrier(self) => $barrier[self];);
        }

        impl crate::fast::lanes::Arithmetic for $name {
            methods! {
                add(self, other) => $add[self, other];
                sub(self, other) => $sub[self, other];
                mul(self, other) => $mul[self, other];
                sqrt(self) => $sqrt[self];
            }
        }

        impl crate::fast::lanes::Lanes for $name {
            type Float = $float;

            methods! {
                div(self, other) => $div[self, other];
                max(self, other) => $max[self, other];
                min(self, other) => $min[self, other];
                and(self, other) => $and[self, other];
                or(self, other) => $or[self, other];
                sub_bits(self, other) => $sub_bits[self, other];
                halve_bits(self) => $shift::<1>[self];
            }

            #[cfg_attr(hypot_optimised, inline(always))]
            fn splat(value: $float) -> Self {
                // SAFETY: the calling module is used only on a CPU with its instructions.
                Self(unsafe { $splat(value) })
            }

            $($rest)*
        }
    };
}

/// Implements [`crate::env::Barrier`] for types that live in a register class.
macro_rules! barriers {
    ($class:ident, $template:literal: $($type:ty),*) => {$(
        impl crate::env::Barrier for $type {
            #[cfg_attr(hypot_optimised, inline(always))]
            fn barrier(mut self) -> Self {
                // SAFETY: the assembly is a comment.
                unsafe {
                    core::arch::asm!($template, inout($class) self, options(nomem, nostack, preserves_flags));
                }
                self
            }
        }
    )*};
}

/// Instructions on registers, which may raise flags. The block is not `pure`, so it stays in place.
macro_rules! instructions {
    ($($arguments:tt)*) => {
        // SAFETY: the calling module is used only on a CPU that has them. They touch no memory.
        unsafe { core::arch::asm!($($arguments)*, options(nomem, nostack)) }
    };
}
