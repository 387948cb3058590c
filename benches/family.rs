//! The complex modulus and the wide formats.

use crate::library::{Address, Libraries, Library, call_site};
use crate::table::{Table, Timed};
use crate::workload::{Format, PAIRS, USUAL, Workload};
use std::mem::transmute_copy;

type Fill = unsafe extern "C" fn(operands: *const [f64; 2], *mut [u128; 2], count: usize);
type Caller = unsafe extern "C" fn(function: Address, *const [u128; 2], *mut u128, count: usize);

/// `c_type` names the helpers in callers.c. The wide types get the workloads of binary64.
fn row(library: &Library, name: &str, c_type: &str) -> [Timed; 3] {
    let shape = if name.starts_with("cabs") { "complex" } else { "pairs" };
    let function = library.address(name);
    let format = if c_type == "float" { Format::Binary32 } else { Format::Binary64 };
    let sites = ["fill", shape].map(|name| call_site(function, name, c_type));
    // SAFETY: those are their signatures.
    let (fill, caller): (Fill, Caller) =
        unsafe { (transmute_copy(&sites[0]), transmute_copy(&sites[1])) };
    USUAL.map(|workload| {
        let refill = move |(pairs, _): &mut (Vec<[u128; 2]>, Vec<u128>)| {
            let operands: Vec<[f64; 2]> =
                workload.fresh(format).take(PAIRS).map(Into::into).collect();
            // SAFETY: both buffers have room for `PAIRS` elements of the widest type.
            unsafe { fill(operands.as_ptr(), pairs.as_mut_ptr(), PAIRS) };
        };
        // SAFETY: as above, and the function has the type that this caller gives it.
        Timed::new(
            PAIRS,
            (vec![[0; 2]; PAIRS], vec![0; PAIRS]),
            refill,
            move |(pairs, out)| unsafe {
                caller(function, pairs.as_ptr(), out.as_mut_ptr(), PAIRS)
            },
        )
    })
}

pub fn tables(libraries: &Libraries) -> Vec<Table> {
    let mut table = Table::new("the family", USUAL.map(Workload::name));
    for (name, c_type, peer) in [
        ("hypot", "double", None),
        ("cabs", "double", Some("hypot")),
        ("hypotf", "float", None),
        ("cabsf", "float", Some("hypotf")),
        ("hypotl", "extended", Some("glibc's hypotl")),
        ("hypotf128", "quad", Some("glibc's hypotf128")),
    ] {
        table.row(name, row(libraries.ours(), name, c_type));
        if let Some(peer) = peer {
            table.row(format!("glibc's {name}"), row(&libraries.glibc, name, c_type));
            table.ratio(name, peer);
        }
    }
    if let Some(core_math) = &libraries.core_math_quad {
        table.row("CORE-MATH's binary128", row(core_math, "cr_hypotq", "quad"));
        table.ratio("hypotf128", "CORE-MATH's binary128");
    }
    vec![table]
}
