//! A Rust program that depends on the crate.

use hypot::{Bfloat16, Rotation, ShapeError};
use std::error::Error;
use std::hint::black_box;

fn unit_vectors() -> Result<(), Box<dyn Error>> {
    assert_eq!(hypot::normalized(black_box([3e-320, 4e-320])), [0.6, 0.8]);
    assert_eq!(hypot::normalize::<f64>(&mut []), 0.0);
    assert!(hypot::normalized([f64::INFINITY, 1.0])[1].is_nan());
    // These encode 3, 4 and 5.
    let norm = hypot::norm(&[Bfloat16(0x4040), Bfloat16(0x4080)]);
    assert_eq!(norm, Bfloat16(0x40a0));
    let Rotation { c, s, r } = hypot::givens(black_box(f64::MAX), -f64::MAX);
    let diagonal = std::f64::consts::FRAC_1_SQRT_2;
    assert_eq!((c, s, r), (diagonal, -diagonal, f64::INFINITY));

    let (mut rows, mut out, mut norms) = ([-3.0; 50], [7.0; 50], [7.0; 2]);
    let message = |result: Result<(), ShapeError>| result.unwrap_err().to_string();
    assert_eq!(
        message(hypot::normalize_rows(&mut rows, 4, None)),
        "a length of 50 is not whole rows of 4"
    );
    assert_eq!(
        message(hypot::normalize_rows(&mut rows, 5, Some(&mut norms))),
        "there are 10 rows, but room for 2 norms"
    );
    let result = hypot::normalize_rows_into(&rows[..25], 25, &mut out, None);
    let (expected, found) = (25, 50);
    assert_eq!(result, Err(ShapeError::Output { expected, found }));
    // An error writes nothing.
    assert_eq!((rows, out, norms), ([-3.0; 50], [7.0; 50], [7.0; 2]));

    hypot::normalize_rows_into(&rows, 25, &mut out, Some(&mut norms))?;
    assert_eq!((out, norms), ([-0.2; 50], [15.0; 2]));
    hypot::normalize_rows(&mut [], 0, Some(&mut norms))?;
    assert_eq!(norms, [0.0; 2]);
    Ok(())
}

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

    unit_vectors().unwrap();
}
