//! Takes every path of the crate on a thread of 64 KiB. The tests build it unoptimised too.

use std::hint::black_box;

macro_rules! try_format {
    ($float:ty, $scalar:path, $array:path, $complex:path) => {
        let (tiny, huge) = (<$float>::MIN_POSITIVE / 8.0, <$float>::MAX / 2.0);
        let kinds = black_box([1.0, 0.0, huge, tiny, <$float>::NAN, <$float>::MAX]);
        for length in [1, 3, 8, 16, 200] {
            for (kind, other) in kinds.into_iter().flat_map(|x| kinds.map(|y| (x, y))) {
                let (x, y) = (vec![kind; length], vec![other; length]);
                let (mut separate, mut interleaved) = (x.clone(), x.clone());
                $array(&x, &y, &mut separate).unwrap();
                $complex(&vec![[kind, other]; length], &mut interleaved).unwrap();
                let right = $scalar(kind, other).to_bits();
                let mut results = separate.iter().chain(&interleaved);
                assert!(results.all(|result| result.to_bits() == right));
            }
        }
    };
}

fn main() {
    use hypot::*;
    let thread = std::thread::Builder::new().stack_size(64 << 10).spawn(|| {
        try_format!(f64, hypot, hypot_array, cabs_array);
        try_format!(f32, hypotf, hypotf_array, cabsf_array);
        assert_eq!(hypot_corrected_fused(3.0, 4.0), 5.0);
    });
    thread.unwrap().join().unwrap();
}
