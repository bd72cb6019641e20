//! Seeded property tests that cannot pass by rejecting every word.

use std::cell::Cell;

use proptest::prelude::*;
use proptest::test_runner::{RngSeed, TestRunner};
use revpeb_codegen::alphabet::Alphabet::Char;
use revpeb_codegen::alphabet::Letter;
use revpeb_codegen::machine::Machine;

use crate::{Blueprint, Flaw, Rng, configurations, words_up_to};

/// Machines of up to three inner states, with one of `flaws`.
pub fn blueprint(flaws: &'static [Flaw], most_pebbles: usize) -> impl Strategy<Value = Blueprint> {
    (any::<u64>(), 1..4usize, 0..=most_pebbles, prop::sample::select(flaws)).prop_map(
        |(seed, states, pebbles, flaw)| {
            Blueprint::new(&mut Rng::with_seed(seed), Char, states, pebbles, flaw)
        },
    )
}

/// Short words, and a count of those that had an output.
#[derive(Default)]
pub struct Words {
    tried: Cell<usize>,
    accepted: Cell<usize>,
}

impl Words {
    /// Calls `check` on each word. It says whether the word is in the domain.
    pub fn each(&self, check: impl Fn(&[Letter]) -> bool) {
        for word in words_up_to("aéz", 2).into_iter().chain(["bab".into(), "abzé".into()]) {
            self.tried.update(|count| count + 1);
            self.accepted.update(|count| count + usize::from(check(&Char.letters(&word))));
        }
    }

    /// Asserts that `machine` computes `expected`.
    pub fn compare(&self, machine: &Machine, expected: impl Fn(&[Letter]) -> Option<Vec<Letter>>) {
        self.each(|word| {
            let expected = expected(word);
            assert_eq!(machine.run(word).ok(), expected, "on {word:?}");
            expected.is_some()
        });
    }
}

/// Runs `test` on the same `cases` values every time, and asserts that most words were accepted.
pub fn property<S: Strategy>(cases: u32, strategy: S, test: impl Fn(S::Value, &Words)) {
    let config = ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(4),
        failure_persistence: None,
        ..Default::default()
    };
    let words = Words::default();
    let run = |value| {
        test(value, &words);
        Ok(())
    };
    TestRunner::new(config).run(&strategy, run).unwrap();
    let (accepted, tried) = (words.accepted.get(), words.tried.get());
    assert!(2 * accepted > tried, "only {accepted} of {tried} words were accepted");
}

/// Asserts that `result` is deterministic, and reversible if its operands are: by the symbolic
/// checks, and where it is small enough, in every configuration on a short word.
pub fn assert_keeps_determinisms(result: &Machine, operands: &[&Machine]) {
    let is_reversible = operands.iter().all(|operand| operand.is_reversible());
    assert!(result.is_deterministic());
    assert!(result.is_reversible() || !is_reversible);
    if result.states().len() << result.pebbles() < 4000 {
        let (forward, backward) = configurations::determinisms(result, &Char.letters("a"));
        assert!(forward && (backward || !is_reversible));
    }
}
