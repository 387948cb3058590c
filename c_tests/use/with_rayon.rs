//! A Rust program that reduces a `HypotSum` with rayon, on several numbers of threads.

use hypot::HypotSum;
use rayon::prelude::*;

fn main() {
    let x: Vec<f64> = (0..100_000).map(|i| 1e200 / (f64::from(i % 997) - 498.3)).collect();
    let whole = HypotSum::from_slice(&x);
    assert_eq!(whole.root::<f64>(), hypot::hypot_nd(&x));
    for threads in [1, 2, 7] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        pool.unwrap().install(|| {
            let chunks = x.par_chunks(4096).map(HypotSum::from_slice);
            assert_eq!(chunks.reduce(HypotSum::new, |a, b| a + b), whole);
            let folded = x.par_iter().fold(HypotSum::default, |sum, x| sum + x);
            assert_eq!(folded.reduce(HypotSum::default, |a, b| a + b), whole);
            assert_eq!(x.par_iter().sum::<HypotSum>(), whole);
        });
    }
    assert_eq!(x.iter().collect::<HypotSum>(), whole);
}
