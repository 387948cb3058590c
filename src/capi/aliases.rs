//! The C library's other names for binary32 and binary64, and the complex modulus.

use super::pair::with_errno;

names!(f32, with_errno; of two: hypotf32 __hypotf_finite);
names!(f64, with_errno; of two: hypotf64 hypotf32x __hypot_finite);
// Microsoft's headers turn calls of `hypot` and `hypotf` into these.
#[cfg(windows)]
names!(f32, with_errno; of two: _hypotf);
#[cfg(windows)]
names!(f64, with_errno; of two: _hypot);

#[derive(Clone, Copy)]
#[repr(C)]
#[allow(dead_code, reason = "some targets have no use for it")]
pub struct Parts<T> {
    pub re: T,
    pub im: T,
}

/// The targets listed below pass this struct as C passes a `_Complex`.
#[cfg(not(target_arch = "s390x"))]
#[allow(dead_code, reason = "the other targets have no use for it")]
pub type Complex<T> = Parts<T>;
/// s390x passes even a small complex number by its address.
#[cfg(target_arch = "s390x")]
pub type Complex<'a, T> = &'a Parts<T>;

// Rust knows how each target passes a number, but not a complex one. Elsewhere the names stay with
// libm.
cfg_select! {
    any(
        target_arch = "aarch64",
        target_arch = "arm",
        target_arch = "riscv32",
        target_arch = "riscv64",
        target_arch = "s390x",
        target_arch = "wasm32",
        target_arch = "x86",
        target_arch = "x86_64",
        all(target_arch = "powerpc64", target_endian = "little"),
    ) => {
        names!(f32, with_errno; of a complex: cabsf cabsf32);
        names!(f64, with_errno; of a complex: cabs cabsf64 cabsf32x);
    }
    _ => {}
}
