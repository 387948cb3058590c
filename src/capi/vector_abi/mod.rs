//! The functions that a vectorised loop calls in place of `hypot`, as glibc's libmvec names them.
#![allow(improper_ctypes_definitions, reason = "the vector ABI passes registers")]

#[cfg(cpu = "aarch64")]
mod aarch64;
#[cfg(all(cpu = "x86", target_arch = "x86_64"))]
mod x86_64;
