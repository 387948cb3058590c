//! The CPU's exception flags, which NumPy reads after each ufunc and reports as `numpy.errstate`
//! says.

use std::hint::black_box;

/// NumPy's bits for the flags that the library can raise.
pub const OVERFLOW: u8 = 2;
pub const UNDERFLOW: u8 = 4;
pub const INVALID: u8 = 8;

pub fn raise(flags: u8) {
    let products = [
        (OVERFLOW, f32::MAX, f32::MAX),
        (UNDERFLOW, f32::MIN_POSITIVE, f32::MIN_POSITIVE),
        (INVALID, f32::INFINITY, 0.0),
    ];
    for (flag, a, b) in products {
        if flags & flag != 0 {
            black_box(black_box(a) * black_box(b));
        }
    }
}
