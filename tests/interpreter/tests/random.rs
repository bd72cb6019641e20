//! The optimised programs of random descriptions, under random options, against the evaluator.

use revpeb_interpreter::compare_random;
use revpeb_testkit::suites::seeds;

fn compare_half(half: u64) {
    let tallies: Vec<_> = seeds(1500).map(|seed| compare_random(2 * seed + half)).collect();
    let [accepted, rejected] =
        [0, 1].map(|kind| tallies.iter().map(|tally| tally[kind]).sum::<usize>());
    assert!(
        accepted > 10 * tallies.len() && rejected > tallies.len() / 2,
        "{accepted}, {rejected}"
    );
}

#[test]
fn even_seeds() {
    compare_half(0);
}

#[test]
fn odd_seeds() {
    compare_half(1);
}
