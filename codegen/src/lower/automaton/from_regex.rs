//! The automaton of a regex, with sets of letters in place of symbols.

use std::collections::BTreeMap;

use super::{Arm, Automaton, Effect, Next, State};
use crate::alphabet::{LetterSet, Ranges};
use crate::ir::Direction;
use crate::machine::Guard;
use crate::plan::Matcher;
use crate::regex;

/// The automaton must be complete. If assertions need it, state 0 looks back at the letter before the head.
pub(super) fn from_regex(Matcher { nfa, symbols, dfa, .. }: &Matcher) -> Automaton {
    let first = usize::from(dfa.starts.iter().any(|&start| start != 0));
    let effect = |places: &[(usize, usize)], next| Effect {
        places: places.to_vec(),
        writes: Vec::new(),
        next: match next {
            regex::Next::State(state) => Next::State(first + state, Direction::Forward),
            regex::Next::Exit(exit) => Next::Exit(exit),
        },
        is_watched: false,
    };
    let state = |facing, choices: Vec<usize>, effect: &dyn Fn(usize) -> Effect| {
        let mut letters = BTreeMap::<usize, Vec<_>>::new();
        for (symbol, &choice) in symbols.letters.iter().zip(&choices) {
            letters.entry(choice).or_default().extend(symbol.as_slice());
        }
        let letters = letters
            .into_iter()
            .map(|(choice, ranges)| (choice, LetterSet::from_plain(Ranges::new(ranges))));
        let arm = |(choice, reads)| Arm { effect: effect(choice), reads, guard: Guard::always() };
        State::new(
            facing,
            letters.chain([(choices[symbols.end()], LetterSet::end())]).map(arm).collect(),
        )
    };
    let starts = symbols.sides.iter().map(|&side| dfa.starts[side as usize]).collect();
    let entry = (first > 0).then(|| {
        state(Direction::Backward, starts, &|start| effect(&[], regex::Next::State(start)))
    });
    let step = |step: usize| effect(&dfa.steps[step].places, dfa.steps[step].next);
    let rows =
        dfa.rows.iter().map(|row| state(Direction::Forward, row.dense(symbols.sides.len()), &step));
    let (reads, states) = (nfa.alphabet, entry.into_iter().chain(rows).collect());
    Automaton { reads, writes: reads, letters: reads.values(), pebbles: dfa.pebbles, states }
}
