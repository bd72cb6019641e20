//! Races generated code against its peers, in one process, and prints each speed as a ratio.

mod inputs;
mod peers;
mod race;
mod workloads;

use clap::Parser;

/// Races generated code against hand-written Rust and other crates.
#[derive(Parser)]
struct Arguments {
    /// Race only the workloads whose names contain one of these
    filters: Vec<String>,
    /// How many times each runner is timed; the best time counts
    #[arg(long, default_value_t = 15)]
    rounds: usize,
}

fn main() {
    let Arguments { filters, rounds } = Arguments::parse();
    if cfg!(debug_assertions) {
        eprintln!("warning: this is a debug build; use --release");
    }
    for workload in workloads::all() {
        if filters.is_empty() || filters.iter().any(|filter| workload.name.contains(filter)) {
            race::race(&workload, rounds);
        }
    }
}
