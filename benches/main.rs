//! Times the shipped shared library beside its peers. Run by `make bench`.

#[cfg(not(all(target_arch = "x86_64", target_os = "linux")))]
compile_error!("the benchmarks and their peers are for x86-64 Linux");

mod arrays;
mod family;
mod kinds;
mod library;
mod matrices;
mod norms;
mod plot;
mod scalar;
mod table;
mod units;
mod variants;
mod workload;

use criterion::Criterion;
use library::{Libraries, fail};
use std::time::Duration;
use table::Table;

type Builder = fn(&Libraries) -> Vec<Table>;

const TABLES: &[(&str, Builder)] = &[
    ("scalar", scalar::tables),
    ("arrays", arrays::tables),
    ("lengths", arrays::lengths),
    ("shapes", norms::tables_of_shapes),
    ("norms", norms::tables_of_norms),
    ("matrices", matrices::tables),
    ("kinds", kinds::tables),
    ("units", units::tables),
    ("family", family::tables),
    ("variants", variants::tables),
];

fn chosen_tables() -> Vec<Builder> {
    let names = std::env::var("HYPOT_TABLES").unwrap_or_default();
    if names.trim().is_empty() {
        return TABLES.iter().map(|table| table.1).collect();
    }
    let find = |name: &str| -> Builder {
        let known: Vec<&str> = TABLES.iter().map(|table| table.0).collect();
        match known.iter().position(|&other| other == name) {
            Some(index) => TABLES[index].1,
            None => fail(&format!(
                "no table {name}: choose TABLES from {}",
                known.join(" ")
            )),
        }
    };
    names.split_whitespace().map(find).collect()
}

fn main() {
    if !(is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma")) {
        fail("the benchmarks need a CPU with AVX2 and FMA");
    }
    // These would hold OpenBLAS to the kernels of an older CPU.
    for variable in ["OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE"] {
        // SAFETY: there is no other thread yet.
        unsafe { std::env::remove_var(variable) };
    }
    let libraries = Libraries::open();
    let mut tables: Vec<Table> = chosen_tables()
        .iter()
        .flat_map(|build| build(&libraries))
        .collect();
    if std::env::var_os("HYPOT_RATIOS_ONLY").is_none() {
        let mut criterion = Criterion::default()
            .warm_up_time(Duration::from_millis(100))
            .measurement_time(Duration::from_millis(400))
            .sample_size(20)
            .nresamples(2000)
            .configure_from_args();
        tables
            .iter_mut()
            .for_each(|table| table.run_criterion(&mut criterion));
    }
    // A neighbour on the same core can stay busy for seconds, so each table gets several turns.
    for _ in 0..5 {
        tables.iter_mut().for_each(Table::run_interleaved);
    }
    tables.iter().for_each(Table::print_times);
    table::print_ratios(&tables);
    plot::all(&tables);
}
