//! A Rust program that calls the scalar functions, which are inlined, in the midst of its own AVX
//! code.

use std::arch::x86_64::_mm256_set1_pd;
use std::hint::black_box;

#[inline(never)]
#[target_feature(enable = "avx2")]
fn among_wide_registers(x: f32, y: f32) -> [f64; 7] {
    let (a, b) = (f64::from(x), f64::from(y));
    black_box(_mm256_set1_pd(a));
    [
        hypot::hypot(a, b),
        hypot::hypot_3d(a, b, 0.0),
        hypot::hypot_naive_unfused(a, b),
        hypot::hypotf(x, y).into(),
        hypot::cr_hypotf(x, y).into(),
        hypot::hypotf_3d(x, y, 0.0).into(),
        hypot::hypotf_textbook(x, y).into(),
    ]
}

fn main() {
    assert!(is_x86_feature_detected!("avx2"));
    // SAFETY: the CPU has AVX2.
    let results = unsafe { among_wide_registers(black_box(3.0), black_box(4.0)) };
    assert_eq!(results, [5.0; 7]);
}
