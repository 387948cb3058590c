//! Times the shipped shared library beside its peers. Run by `make bench`.

#[cfg(not(all(target_arch = "x86_64", target_os = "linux")))]
compile_error!("the benchmarks and their peers are for x86-64 Linux");

mod arrays;
mod baseline;
mod family;
mod kinds;
mod library;
mod matrices;
mod norms;
mod plot;
mod runner;
mod scalar;
mod table;
mod units;
mod variants;
mod workload;

use criterion::Criterion;
use library::{Libraries, fail};
use std::fmt::Debug;
use std::process::{Command, Stdio};
use std::str::FromStr;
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
    ("baseline", baseline::tables),
    ("family", family::tables),
    ("variants", variants::tables),
];

/// Indices into [`TABLES`].
fn chosen_builders() -> Vec<usize> {
    let names = std::env::var("HYPOT_TABLES").unwrap_or_default();
    if names.trim().is_empty() {
        return (0..TABLES.len()).collect();
    }
    let known: Vec<&str> = TABLES.iter().map(|table| table.0).collect();
    let find = |name: &str| -> usize {
        let index = known.iter().position(|&other| other == name);
        index.unwrap_or_else(|| {
            fail(&format!("no table {name}: choose TABLES from {}", known.join(" ")))
        })
    };
    names.split_whitespace().map(find).collect()
}

/// The indices of a builder, of one of its tables and of a batch, and then 1 for criterion or 0.
type Task = [usize; 4];
const TASK: &str = "HYPOT_TASK";

/// Has a new process do the task, and returns the times that it prints. A function that has met
/// awkward data stays slower on normal data: libmvec's AVX-512 code by half. A fork would keep the
/// addresses by which the CPU remembers branches.
fn in_a_new_process(task: Task) -> Vec<f64> {
    let mut command = Command::new("/proc/self/exe");
    command.args(std::env::args().skip(1));
    command.env(TASK, task.map(|index| index.to_string()).join(" "));
    if task[3] == 1 {
        command.stdout(Stdio::inherit());
    }
    let output = command.output().expect("this program can run");
    if !output.status.success() {
        fail(&format!("{}: {}", output.status, String::from_utf8_lossy(&output.stderr)));
    }
    numbers(&String::from_utf8_lossy(&output.stdout))
}

fn numbers<N: FromStr<Err: Debug>>(text: &str) -> Vec<N> {
    let words = text.split_whitespace();
    words.map(|word| word.parse().expect("this program wrote it")).collect()
}

fn do_task(libraries: &Libraries, [builder, table, batch, with_criterion]: Task) {
    let table = &mut TABLES[builder].1(libraries)[table];
    let batch = &table.batches()[batch];
    if with_criterion == 0 {
        return table.run_interleaved(batch).iter().for_each(|time| println!("{time}"));
    }
    let mut criterion = Criterion::default()
        .warm_up_time(Duration::from_millis(100))
        .measurement_time(Duration::from_millis(400))
        .sample_size(20)
        .nresamples(2000)
        .configure_from_args();
    table.run_criterion(batch, &mut criterion);
}

/// A neighbour on the same core can stay busy for seconds, so each batch gets several turns.
const TURNS: usize = 5;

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
    if let Ok(task) = std::env::var(TASK) {
        return do_task(&libraries, numbers(&task).try_into().expect("a task has four numbers"));
    }
    libraries.say_what_is_missing();
    let (mut tables, mut places) = (Vec::new(), Vec::new());
    for builder in chosen_builders() {
        let built = TABLES[builder].1(&libraries);
        places.extend((0..built.len()).map(|table| (builder, table)));
        tables.extend(built);
    }
    let with_criterion = std::env::var_os("HYPOT_RATIOS_ONLY").is_none();
    for turn in with_criterion.then_some(1).into_iter().chain([0; TURNS]) {
        for (table, &(builder, place)) in tables.iter_mut().zip(&places) {
            for (index, batch) in table.batches().iter().enumerate() {
                table.record(batch, in_a_new_process([builder, place, index, turn]).into_iter());
            }
        }
    }
    tables.iter().for_each(Table::print_times);
    table::print_ratios(&tables);
    plot::all(&tables);
}
