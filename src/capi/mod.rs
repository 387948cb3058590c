//! The C symbols. `make header` turns these declarations and their comments into include/hypot.h.

/// Exports a function under a name for each format, for which `F` stands. The header says what the
/// caller must see to.
macro_rules! exports {
    ($($(#[$doc:meta])* $($name:ident $format:ty),*: fn $parameters:tt -> $result:ty $body:block)*) => {$($(
        const _: () = {
            #[allow(dead_code, reason = "not every function names it")]
            type F = $format;
            #[unsafe(no_mangle)]
            unsafe extern "C" fn $name $parameters -> $result $body
        };
    )*)*};
}

/// Exports `$hypot` under each name: as a function of two numbers or of a complex one, and only
/// with the feature `libm-names` unless the name is our `own`. The compiler merges the functions
/// that come out the same.
#[allow(unused_macros, reason = "without the C library's names, some targets have none")]
macro_rules! names {
    ($type:ty, $hypot:expr; own: $name:ident) => {
        #[unsafe(no_mangle)]
        #[allow(improper_ctypes_definitions, reason = "binary128 travels in a vector register")]
        extern "C" fn $name(x: $type, y: $type) -> $type {
            $hypot(x, y)
        }
    };
    ($type:ty, $hypot:expr; of two: $($name:ident)*) => {$(
        #[cfg(feature = "libm-names")]
        names!($type, $hypot; own: $name);
    )*};
    ($type:ty, $hypot:expr; of a complex: $($name:ident)*) => {$(
        #[cfg(feature = "libm-names")]
        #[unsafe(no_mangle)]
        #[allow(improper_ctypes_definitions, reason = "binary128 travels in a vector register")]
        extern "C" fn $name(z: crate::capi::aliases::Complex<$type>) -> $type {
            $hypot(z.re, z.im)
        }
    )*};
}

/// cbindgen:ignore
#[cfg(feature = "libm-names")]
mod aliases;
mod arrays;
/// cbindgen:ignore
#[cfg(all(
    feature = "libm-names",
    any(target_arch = "arm", all(target_os = "linux", any(cpu = "x86", cpu = "aarch64")))
))]
mod float16;
#[cfg(feature = "libm-names")]
mod libm;
/// cbindgen:ignore
mod long_double;
mod normalize;
mod norms;
mod pair;
/// cbindgen:ignore
#[cfg(standalone)]
mod runtime;
mod sum;
mod variants;
/// cbindgen:ignore
#[cfg(all(feature = "libm-names", target_os = "linux"))]
mod vector_abi;
