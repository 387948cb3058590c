//! What the 256-bit and 512-bit registers share.

/// `lanes!` and the fused multiply-adds, with x86's order of operands. The braces hold `equals`.
macro_rules! fused_lanes {
    ($name:ident($raw:ty) of $float:ty: $fmadd:ident $fnmadd:ident $andnot:ident, $($alike:ident)* { $($equals:tt)* }) => {
        lanes!($name($raw) of $float, barrier: $($alike)* {
            $($equals)*
            methods!(clear_in(self, other) => $andnot[self, other];);

            #[cfg_attr(hypot_optimised, inline(always))]
            fn all_equal(self, other: Self) -> bool {
                !self.differs(other).any()
            }
        });

        impl crate::fast::lanes::Fused for $name {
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
