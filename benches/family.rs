//! The complex modulus and the wide formats.

use crate::library::{Address, Libraries, Library, call_site};
use crate::table::{Table, Timed};
use crate::workload::{PAIRS, Real, USUAL, Workload};

type Fill = unsafe extern "C" fn(operands: *const [f64; 2], *mut [u128; 2], count: usize);
type Caller = unsafe extern "C" fn(function: Address, *const [u128; 2], *mut u128, count: usize);

/// `c_type` names the helpers in callers.c, and `F` the type whose workloads they are given.
fn row<F: Real + Into<f64>>(library: &Library, name: &str, c_type: &str) -> [Timed; 3] {
    let shape = if name.starts_with("cabs") { "complex" } else { "pairs" };
    let function = library.address(name);
    // SAFETY: those are their signatures.
    let (fill, caller): (Fill, Caller) =
        unsafe { (call_site(function, "fill", c_type), call_site(function, shape, c_type)) };
    USUAL.map(|workload| {
        let refill = move |(pairs, _): &mut (Vec<[u128; 2]>, Vec<u128>)| {
            let operands: Vec<[f64; 2]> =
                workload.fresh::<F>().take(PAIRS).map(|(x, y)| [x.into(), y.into()]).collect();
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
    for (name, c_type, peer, target) in [
        ("hypot", "double", None, 0.0),
        ("cabs", "double", Some("hypot"), 1.1),
        ("hypotf", "float", None, 0.0),
        ("cabsf", "float", Some("hypotf"), 1.1),
        ("hypotl", "extended", Some("glibc's hypotl"), 1.0),
        ("hypotf128", "quad", Some("glibc's hypotf128"), 1.0 / 3.0),
    ] {
        let row = if c_type == "float" { row::<f32> } else { row::<f64> };
        table.row(name, row(libraries.ours(), name, c_type));
        if let Some(peer) = peer {
            table.row(&format!("glibc's {name}"), row(&libraries.glibc, name, c_type));
            table.ratio(name, peer, &[target; 3]);
        }
    }
    vec![table]
}
