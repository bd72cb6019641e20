//! The timer.

use std::hint::black_box;
use std::time::Instant;

use crate::workloads::{Runner, Side, Workload};

/// Checks that all runners agree, times them in turn into one warm buffer, and prints the result.
pub(crate) fn race(workload: &Workload, rounds: usize) {
    let input = (workload.input)(workload.size);
    let runners: Vec<_> = workload.peers.iter().chain(&workload.generated).collect();
    let (mut expected, mut output) = (Vec::new(), Vec::new());
    runners[0].1(&input, &mut expected);
    for (name, run) in &runners {
        // A runner that skips bytes must not inherit the previous answer.
        output.fill(0);
        output.clear();
        run(&input, &mut output);
        assert!(output == expected, "{}: {name} gives another output", workload.name);
    }

    let mut best = vec![f64::MAX; runners.len()];
    for _ in 0..rounds {
        for (runner, best) in runners.iter().zip(&mut best) {
            // Twice running, so that the second does not pay for a neighbour's cache evictions.
            *best = best.min(time(runner.1, &input, &mut output)).min(time(
                runner.1,
                &input,
                &mut output,
            ));
        }
    }

    let counted = if workload.side == Side::Input { input.len() } else { expected.len() };
    let fastest_peer = best[..workload.peers.len()].iter().copied().fold(f64::MAX, f64::min);
    println!(
        "{}: {} -> {} bytes, MB/s of {:?}",
        workload.name,
        input.len(),
        expected.len(),
        workload.side
    );
    for ((name, _), seconds) in runners.iter().zip(&best) {
        let (speed, idiomatic, fastest) =
            (counted as f64 / seconds / 1e6, best[0] / seconds, fastest_peer / seconds);
        println!(
            "  {name:<20}{speed:>8.0} {idiomatic:>7.2}x idiomatic {fastest:>7.2}x fastest peer"
        );
    }
}

fn time(run: Runner, input: &[u8], output: &mut Vec<u8>) -> f64 {
    output.clear();
    let start = Instant::now();
    run(black_box(input), black_box(output));
    start.elapsed().as_secs_f64()
}
