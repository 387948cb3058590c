//! The two facts about the residual that Gappa cannot show, checked on every pair of toy floats.

use super::fused::Naive;
use super::lanes::{Arithmetic, Fused};
use std::cmp::Ordering;

const NEAREST: u8 = 0;
const UPWARD: u8 = 1;
const DOWNWARD: u8 = 2;
const TOWARD_ZERO: u8 = 3;

/// A float of `P` bits and unbounded exponent. An `f64` holds every exact result used here.
#[derive(Clone, Copy)]
struct Toy<const P: i32, const MODE: u8>(f64);

impl<const P: i32, const MODE: u8> Toy<P, MODE> {
    fn round(exact: f64) -> Self {
        if exact == 0.0 {
            return Self(0.0);
        }
        let ulp = f64::from_bits(exact.to_bits() & f64::INFINITY.to_bits()) * 2_f64.powi(1 - P);
        let ulps = exact / ulp;
        Self(
            ulp * [
                ulps.round_ties_even(),
                ulps.ceil(),
                ulps.floor(),
                ulps.trunc(),
            ][usize::from(MODE)],
        )
    }
}

impl<const P: i32, const MODE: u8> Arithmetic for Toy<P, MODE> {
    fn add(self, other: Self) -> Self {
        Self::round(self.0 + other.0)
    }
    fn sub(self, other: Self) -> Self {
        Self::round(self.0 - other.0)
    }
    fn mul(self, other: Self) -> Self {
        Self::round(self.0 * other.0)
    }
    fn sqrt(self) -> Self {
        Self::round(self.0.sqrt())
    }
}

impl<const P: i32, const MODE: u8> Fused for Toy<P, MODE> {
    fn plus_product(self, a: Self, b: Self) -> Self {
        Self::round(self.0 + a.0 * b.0)
    }
    fn minus_product(self, a: Self, b: Self) -> Self {
        Self::round(self.0 - a.0 * b.0)
    }
}

/// `forbidden` is the sign that the residual must never have.
fn check_residuals<const P: i32, const MODE: u8>(forbidden: Option<Ordering>) {
    let epsilon = 2_f64.powi(1 - P);
    let significands = || (1 << (P - 1)..1 << P).map(|n| f64::from(n) * epsilon);
    for gap in -(P + 4)..=P + 4 {
        for (x, y) in significands().flat_map(|x| significands().map(move |y| (x, y))) {
            let y = y * 2_f64.powi(gap);
            let naive = Naive::new(Toy::<P, MODE>(x), Toy(y));
            let unused = (Toy(0.0), Toy(0.0));
            let (computed, total) = (naive.with_slopes(unused).residual().0, x * x + y * y);
            let error = computed - (naive.root.0.powi(2) - total);
            assert!(error.abs() <= 16.0 * epsilon * epsilon * total, "{x} {y}");
            assert_ne!(Some(computed.total_cmp(&0.0)), forbidden, "{x} {y}");

            let x_part = naive.sum.sub(Toy(y).mul(Toy(y)));
            assert_eq!(naive.sum.sub(x_part).0, naive.sum.0 - x_part.0, "{x} {y}");
        }
    }
}

fn check_every_mode<const P: i32>() {
    check_residuals::<P, NEAREST>(None);
    check_residuals::<P, UPWARD>(Some(Ordering::Less));
    check_residuals::<P, DOWNWARD>(Some(Ordering::Greater));
    check_residuals::<P, TOWARD_ZERO>(Some(Ordering::Greater));
}

#[test]
fn the_parts_are_exact_and_a_directed_residual_keeps_its_sign() {
    check_every_mode::<5>();
    check_every_mode::<8>();
    check_every_mode::<9>();
}
