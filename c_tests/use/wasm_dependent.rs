//! A dependent without the standard library. It hands the crate's safe functions to the C harness.
#![no_std]

use core::slice::{from_raw_parts, from_raw_parts_mut};

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    loop {
        core::hint::spin_loop();
    }
}

macro_rules! export {
    ($float:ty, $scalar:ident as $scalar_name:ident, $array:ident as $array_name:ident) => {
        #[unsafe(no_mangle)]
        extern "C" fn $scalar_name(x: $float, y: $float) -> $float {
            hypot::$scalar(x, y)
        }

        /// The safe function cannot work in place, so this copies the operands.
        #[unsafe(no_mangle)]
        unsafe extern "C" fn $array_name(
            x: *const $float,
            y: *const $float,
            out: *mut $float,
            n: usize,
        ) {
            let mut copies = [[0.0; 128]; 2];
            // SAFETY: the harness passes aligned arrays of `n` numbers, and the operands are done
            // with before `out` is used.
            unsafe {
                copies[0][..n].copy_from_slice(from_raw_parts(x, n));
                copies[1][..n].copy_from_slice(from_raw_parts(y, n));
                hypot::$array(&copies[0][..n], &copies[1][..n], from_raw_parts_mut(out, n))
                    .unwrap();
            }
        }
    };
}

export!(f32, hypotf as rust_hypotf, hypotf_array as rust_hypotf_array);
export!(f64, hypot as rust_hypot, hypot_array as rust_hypot_array);
