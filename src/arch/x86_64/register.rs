//! What the 256-bit and 512-bit registers share.

/// The arithmetic of a register, from intrinsics that take the addend last.
macro_rules! arithmetic {
    ($name:ident: $add:ident $sub:ident $mul:ident $sqrt:ident $fmadd:ident $fnmadd:ident) => {
        impl Arithmetic for $name {
            methods! {
                add(self, other) => $add[self, other];
                sub(self, other) => $sub[self, other];
                mul(self, other) => $mul[self, other];
                sqrt(self) => $sqrt[self];
            }
        }

        impl Fused for $name {
            methods! {
                plus_product(self, a, b) => $fmadd[a, b, self];
                minus_product(self, a, b) => $fnmadd[a, b, self];
            }
        }
    };
}

/// Defines `barrier` and `general`, which must be compiled with the register's target features.
macro_rules! featured_functions {
    ($features:literal, $class:ident, $raw:ty) => {
        #[inline]
        #[target_feature(enable = $features)]
        fn barrier(mut register: $raw) -> $raw {
            // SAFETY: the assembly is a comment.
            unsafe {
                core::arch::asm!("/* {} */", inout($class) register, options(nomem, nostack, preserves_flags));
            }
            register
        }

        #[inline]
        #[target_feature(enable = $features)]
        fn general<V: Register>(x: V, y: V) -> V {
            /// The C convention keeps the operands in registers, if the caller has the features too.
            #[inline(never)]
            #[target_feature(enable = $features)]
            extern "C" fn outlined<V: Register>(x: V, y: V) -> V {
                simd::general(x, y)
            }
            outlined(x, y)
        }
    };
}
