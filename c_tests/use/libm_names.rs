//! A program that calls nothing in the crate, and wants it to serve `f64::hypot`.

use hypot as _;
use std::hint::black_box;

fn main() {
    let (x, y) = black_box((8813411088201631.0_f64, 3697711914319569.0));
    assert_eq!(x.hypot(y), 9557682167290162.0);
    assert_eq!(black_box(66447676.0_f32).hypot(10747905.0), 67311304.0);
}
