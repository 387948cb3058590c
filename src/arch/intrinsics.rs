//! Turns a CPU's vector intrinsics into the methods of a register.

/// The same bits as another type, as an intrinsic wants them.
///
/// # Safety
/// Every bit pattern must be a valid `To`.
#[inline(always)]
pub unsafe fn cast<From, To>(value: From) -> To {
    const { assert!(size_of::<From>() == size_of::<To>()) };
    // SAFETY: the sizes match, and the caller vouches for the rest.
    unsafe { core::mem::transmute_copy(&value) }
}

/// `method(self, a, b) => intrinsic[a, b, self];` defines a method from registers to a register.
macro_rules! methods {
    ($($name:ident($this:ident $(, $parameter:ident)*) => $intrinsic:path[$($argument:ident),*];)*) => {$(
        #[inline(always)]
        fn $name($this $(, $parameter: Self)*) -> Self {
            use $crate::arch::intrinsics::cast;
            // SAFETY: a register exists only on a CPU with its instructions. Any bits are valid.
            unsafe { cast($intrinsic($(cast($argument)),*)) }
        }
    )*};
}
pub(super) use methods;
