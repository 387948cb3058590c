//! The proof of docs/error-bound.md, made from the kernels' own code. `make test-proof` runs it.
//!
//! `trace` runs a kernel on a register that records its operations, `script` turns those into
//! Gappa's language, and `brackets` states what Gappa must prove of them. `chosen` finds the
//! brackets that `dispatch` uses, and `kernels` has their bounds. `toy` is a float small enough for
//! `exhaustive` to try every pair. `reciprocal` has the lemmas of a unit vector, which `brackets`
//! applies to a point, `quotients` to a longer vector, and `widened` to binary32 in binary64.
//! `registers` has the stand-ins for a CPU's, and `truncated` checks the bound of the sum in integers.

mod assembly;
mod bounded;
mod brackets;
mod cascade;
mod chosen;
mod exhaustive;
mod kernels;
mod long_root;
mod quotients;
mod reciprocal;
mod registers;
mod script;
mod squares;
mod sum_root;
mod toy;
mod trace;
mod truncated;
mod widened;

/// Why a claim was not proved.
type Outcome<T = ()> = Result<T, String>;

fn two_to(exponent: i32) -> f64 {
    2_f64.powi(exponent)
}
