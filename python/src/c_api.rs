//! The library's C functions, which are linked in. NumPy's buffers may alias or be unaligned, and other threads may write
//! between a view's elements, so the Rust API's slices cannot describe them. docs/reference.md has the contracts.

pub const WORDS: usize = hypot::HypotSum::WORDS;

/// The words of a `hypot_sum`.
pub type Sum = [u64; WORDS];

unsafe extern "C" {
    pub safe fn hypot_sum_merge(sum: &mut Sum, other: &Sum);
}

/// Declares the functions that binary32 and binary64 both have.
macro_rules! declare {
    ($module:ident, $float:ty, $f:literal) => {
        pub mod $module {
            use super::Sum;

            unsafe extern "C" {
                #[link_name = concat!("hypot", $f, "_2d")]
                pub safe fn hypot(x: $float, y: $float) -> $float;
                #[link_name = concat!("hypot", $f, "_strided")]
                pub fn strided(
                    x: *const $float,
                    x_stride: isize,
                    y: *const $float,
                    y_stride: isize,
                    out: *mut $float,
                    out_stride: isize,
                    n: usize,
                );
                #[link_name = concat!("hypot", $f, "_nd_array_strided")]
                pub fn norms(
                    v: *const $float,
                    dim: usize,
                    stride: isize,
                    vector_stride: isize,
                    out: *mut $float,
                    n: usize,
                );
                #[link_name = concat!("hypot", $f, "_sum_add")]
                pub fn sum_add(sum: &mut Sum, x: *const $float, n: usize, stride: isize);
                #[link_name = concat!("hypot", $f, "_sum_root")]
                pub safe fn sum_root(sum: &Sum) -> $float;
            }
        }
    };
}

declare!(binary32, f32, "f");
declare!(binary64, f64, "");

pub mod binary16 {
    unsafe extern "C" {
        #[link_name = "hypotf16_array"]
        pub fn array(x: *const u16, y: *const u16, out: *mut u16, n: usize);
        #[link_name = "hypotf16_nd_array"]
        pub fn packed_norms(v: *const u16, dim: usize, out: *mut u16, n: usize);
    }
}
