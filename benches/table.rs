//! A grid of timed loops. The cells that share a workload are a *batch*. Criterion times each in
//! turn; the ratios come from interleaving them, so that a noisy neighbour slows all alike.

use criterion::{Criterion, Throughput};
use std::time::{Duration, Instant};

pub struct Timed {
    round: Box<dyn FnMut() -> Duration>,
    pairs: usize,
    best_nanoseconds: f64,
}

impl Timed {
    /// In each round `refill` puts fresh operands in the buffers, and so in the cache. Then `run`
    /// is timed as it computes `pairs` results.
    pub fn new<B: 'static>(
        pairs: usize,
        mut buffers: B,
        refill: impl Fn(&mut B) + 'static,
        run: impl Fn(&mut B) + 'static,
    ) -> Self {
        let round = move || {
            refill(&mut buffers);
            let start = Instant::now();
            run(&mut buffers);
            start.elapsed()
        };
        Self { round: Box::new(round), pairs, best_nanoseconds: f64::INFINITY }
    }
}

/// In the place of a peer: the first column of our own row.
pub const OWN_NORMAL: &str = "own normal";

pub struct Table {
    pub title: String,
    pub columns: Vec<String>,
    rows: Vec<(String, Vec<Timed>)>,
    /// The indices of the rows whose data is not their columns'.
    apart: Vec<usize>,
    /// Each is of one of our rows to a peer's.
    ratios: Vec<(String, String)>,
}

/// A column, and those of its rows that have the same data.
pub struct Batch {
    column: usize,
    rows: Vec<usize>,
}

impl Table {
    pub fn new(title: &str, columns: impl IntoIterator<Item: ToString>) -> Self {
        let columns = columns.into_iter().map(|column| column.to_string()).collect();
        Self {
            title: title.into(),
            columns,
            rows: Vec::new(),
            apart: Vec::new(),
            ratios: Vec::new(),
        }
    }

    pub fn row(&mut self, name: impl ToString, cells: impl IntoIterator<Item = Timed>) {
        self.rows.push((name.to_string(), cells.into_iter().collect()));
    }

    /// A row with a workload of its own.
    pub fn row_apart(&mut self, name: &str, cells: impl IntoIterator<Item = Timed>) {
        self.apart.push(self.rows.len());
        self.row(name, cells);
    }

    pub fn ratio(&mut self, ours: impl ToString, peer: &str) {
        self.ratios.push((ours.to_string(), peer.into()));
    }

    /// Each of our rows to each of the peers.
    pub fn ratios(&mut self, ours: &[&str], peers: &[&str]) {
        ours.iter().for_each(|ours| peers.iter().for_each(|peer| self.ratio(ours, peer)));
    }

    pub fn batches(&self) -> Vec<Batch> {
        let shared = (0..self.rows.len()).filter(|row| !self.apart.contains(row));
        let mut groups = vec![shared.collect::<Vec<usize>>()];
        groups.extend(self.apart.iter().map(|&row| vec![row]));
        let of_column =
            |column: usize| groups.iter().cloned().map(move |rows| Batch { column, rows });
        (0..self.columns.len()).flat_map(of_column).collect()
    }

    pub fn run_criterion(&mut self, batch: &Batch, criterion: &mut Criterion) {
        let mut group = criterion.benchmark_group(&self.title);
        for &row in &batch.rows {
            let (name, cells) = &mut self.rows[row];
            let cell = &mut cells[batch.column];
            group.throughput(Throughput::Elements(cell.pairs as u64));
            group.bench_function(format!("{name}/{}", self.columns[batch.column]), |bencher| {
                bencher.iter_custom(|rounds| (0..rounds).map(|_| (cell.round)()).sum())
            });
        }
    }

    /// The best nanoseconds a pair of each cell.
    pub fn run_interleaved(&mut self, batch: &Batch) -> Vec<f64> {
        const LEAST_ROUNDS: u32 = 3;
        let budget = Duration::from_millis(25) * batch.rows.len() as u32;
        let mut best = vec![f64::INFINITY; batch.rows.len()];
        let (begun, mut rounds) = (Instant::now(), 0);
        while rounds < LEAST_ROUNDS || begun.elapsed() < budget {
            rounds += 1;
            for (&row, best) in batch.rows.iter().zip(&mut best) {
                let cell = &mut self.rows[row].1[batch.column];
                // The first round wakes the units that it needs.
                let time = (cell.round)().min((cell.round)());
                *best = best.min(time.as_secs_f64() * 1e9 / cell.pairs as f64);
            }
        }
        best
    }

    pub fn record(&mut self, batch: &Batch, times: impl Iterator<Item = f64>) {
        for (&row, time) in batch.rows.iter().zip(times) {
            let best = &mut self.rows[row].1[batch.column].best_nanoseconds;
            *best = best.min(time);
        }
    }

    pub fn row_names(&self) -> impl Iterator<Item = &str> {
        self.rows.iter().map(|row| row.0.as_str())
    }

    /// Nanoseconds a pair, by column.
    pub fn times(&self, row: &str) -> Vec<f64> {
        let (_, cells) = self.rows.iter().find(|(name, _)| name == row).expect("the row exists");
        cells.iter().map(|cell| cell.best_nanoseconds).collect()
    }

    fn print_heading(&self, unit: &str) {
        println!();
        print_line(&format!("{}: {unit}", self.title), self.columns.iter().cloned());
    }

    pub fn print_times(&self) {
        self.print_heading("ns each");
        for (name, _) in &self.rows {
            print_line(
                &format!("  {name}"),
                self.times(name)
                    .iter()
                    .map(|time| format!("{time:.*}", if *time < 1.0 { 3 } else { 2 })),
            );
        }
    }
}

fn print_line(label: &str, cells: impl Iterator<Item = String>) {
    let cells: String = cells.map(|cell| format!(" {cell:<12}")).collect();
    println!("{label:<46}{}", cells.trim_end());
}

pub fn print_ratios(tables: &[Table]) {
    for table in tables.iter().filter(|table| !table.ratios.is_empty()) {
        table.print_heading("ratio");
        for (ours, peer) in &table.ratios {
            let ours_times = table.times(ours);
            let peer_times = if peer == OWN_NORMAL {
                vec![ours_times[0]; ours_times.len()]
            } else {
                table.times(peer)
            };
            let cells = ours_times.iter().zip(peer_times).map(|(x, y)| format!("{:.2}", x / y));
            print_line(&format!("  {ours} / {peer}"), cells);
        }
    }
}
