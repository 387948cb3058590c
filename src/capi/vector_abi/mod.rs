//! The functions that a vectorised loop calls in place of `hypot`, as glibc's libmvec names them.
#![allow(improper_ctypes_definitions, reason = "the vector ABI passes registers")]

#[cfg(hypot_cpu = "aarch64")]
mod aarch64;
#[cfg(all(hypot_cpu = "x86", target_arch = "x86_64"))]
mod x86_64;
