//! A Rust program that depends on the crate.

use std::hint::black_box;

fn main() {
    let (x, y) = black_box((8813411088201631.0, 3697711914319569.0));
    assert_eq!(hypot::hypot(x, y), 9557682167290162.0);
    assert_eq!(hypot::cr_hypot(x, y), 9557682167290162.0);
    assert_eq!(hypot::hypotf(66447676.0, 10747905.0), 67311304.0);
    assert_eq!(hypot::cr_hypotf(66447676.0, 10747905.0), 67311304.0);
    assert_eq!(hypot::hypot_corrected_fused(x, y), 9557682167290160.0);
    assert_eq!(hypot::hypotf_textbook(3.0, 4.0), 5.0);

    let mut out = [0.0; 50];
    hypot::hypot_array(&[x; 50], &[y; 50], &mut out).unwrap();
    assert_eq!(out, [9557682167290162.0; 50]);
    let error = hypot::cabs_array(&[[x, y]], &mut out).unwrap_err();
    assert!(error.to_string().contains("1 elements and the output 50"));
}
