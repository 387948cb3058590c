//! Takes every path of the crate on a thread of 64 KiB. The tests build it unoptimised too.

use hypot::*;
use std::hint::black_box;

macro_rules! try_format {
    ($float:ty, $scalar:path, $array:path, $complex:path) => {
        let (tiny, huge) = (<$float>::MIN_POSITIVE / 8.0, <$float>::MAX / 2.0);
        let kinds = black_box([1.0, 0.0, huge, tiny, <$float>::NAN, <$float>::MAX]);
        for length in [1, 3, 8, 16, 200, 1025, 2049] {
            for (kind, other) in kinds.into_iter().flat_map(|x| kinds.map(|y| (x, y))) {
                let (x, y) = (vec![kind; length], vec![other; length]);
                let (mut separate, mut interleaved) = (x.clone(), x.clone());
                $array(&x, &y, &mut separate).unwrap();
                $complex(&vec![[kind, other]; length], &mut interleaved).unwrap();
                let right = $scalar(kind, other).to_bits();
                let mut results = separate.iter().chain(&interleaved);
                assert!(results.all(|result| result.to_bits() == right));
                <$float>::hypot_3d_array(&x, &y, &vec![0.0; length], &mut separate).unwrap();
                <$float>::hypot_strided(&x, -1, &y, 0, &mut interleaved, 1, length).unwrap();
                assert!(
                    separate
                        .iter()
                        .chain(&interleaved)
                        .all(|result| result.to_bits() == right)
                );
                <$float>::hypot_nd_array(&x.repeat(4), 4, &mut separate).unwrap();
                assert_eq!(
                    separate[0].to_bits(),
                    <$float>::hypot_nd(&[kind; 4]).to_bits()
                );
                assert_eq!(
                    x.iter().collect::<HypotSum>().root::<$float>().to_bits(),
                    <$float>::hypot_nd(&x).to_bits()
                );
                let mut columns = [0.0; 9];
                <$float>::hypot_nd_array_strided(&x.repeat(9), length, 9, 1, &mut columns).unwrap();
                assert_eq!(columns[8].to_bits(), <$float>::hypot_nd(&x).to_bits());
                let repeated = <$float>::hypot_nd_strided(&x, length, 0).unwrap();
                assert_eq!(<$float>::hypot_nd(&x).to_bits(), repeated.to_bits());
            }
        }
    };
}

fn try_doubles() {
    try_format!(f64, hypot, hypot_array, cabs_array);
}

fn try_floats() {
    try_format!(f32, hypotf, hypotf_array, cabsf_array);
}

fn main() {
    let thread = std::thread::Builder::new().stack_size(64 << 10).spawn(|| {
        try_doubles();
        try_floats();
        hypotbf16_in_place(&mut [1; 40], &[0x4000; 40]).unwrap();
        assert_eq!(hypot_corrected_fused(3.0, 4.0), 5.0);
    });
    thread.unwrap().join().unwrap();
}
