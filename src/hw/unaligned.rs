//! Reads and writes at any address.

/// These CPUs move a number that may be unaligned a byte at a time, so testing its address pays.
const MOVES_BYTES: bool =
    cfg!(any(narrow_multiplier, target_arch = "riscv32", target_arch = "riscv64"));

/// # Safety
/// The address must hold a value.
#[inline(always)]
pub unsafe fn read<T>(address: *const T) -> T {
    // SAFETY: it does, and the first branch has found it aligned.
    unsafe {
        if MOVES_BYTES && address.is_aligned() {
            address.read_volatile()
        } else {
            address.read_unaligned()
        }
    }
}

/// # Safety
/// The address must have room for a value.
#[inline(always)]
pub unsafe fn write<T>(address: *mut T, value: T) {
    // SAFETY: it has, and the first branch has found it aligned.
    unsafe {
        if MOVES_BYTES && address.is_aligned() {
            address.write_volatile(value)
        } else {
            address.write_unaligned(value)
        }
    }
}
