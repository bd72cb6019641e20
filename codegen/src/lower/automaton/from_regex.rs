//! The automata of a regex, with sets of letters in place of symbols.

use super::{Arm, Automaton, Effect, Next, State};
use crate::alphabet::{Alphabet, LetterSet};
use crate::ir::Direction::{self, Backward, Forward};
use crate::machine::Guard;
use crate::regex::{self, Decider, Section, Symbols, Verdict};

/// The automaton must be complete. If assertions need it, state 0 looks back at the letter before the head.
pub(super) fn from_regex(Section { nfa, symbols, dfa, .. }: &Section) -> Automaton {
    let first = usize::from(dfa.starts.iter().any(|&start| start != 0));
    let step = |step: usize| {
        let next = match dfa.steps[step].next {
            regex::Next::State(state) => Next::State(first + state, Forward),
            regex::Next::Exit(exit) => Next::Exit(exit),
        };
        effect(&dfa.steps[step].places, next)
    };
    let rows =
        dfa.rows.iter().map(|row| state(symbols, Forward, &row.dense(symbols.sides.len()), step));
    let entry = (first > 0).then(|| entry(symbols, Backward, dfa.starts));
    automaton(nfa.alphabet, dfa.pebbles, entry.into_iter().chain(rows).collect())
}

/// It walks left, and takes exit 0 if the look-behind holds and 1 if not. If assertions need it, state 0
/// looks at the letter after the head.
pub(super) fn from_look_behind(decider: &Decider) -> Automaton {
    let Decider { alphabet, symbols, starts, rows } = decider;
    let first = usize::from(starts.iter().any(|&start| start != 0));
    let step = |verdict| match verdict {
        Verdict::Open(state) => effect(&[], Next::State(first + state, Backward)),
        Verdict::Holds => effect(&[], Next::Exit(0)),
        Verdict::Fails => effect(&[], Next::Exit(1)),
    };
    let rows = rows.iter().map(|row| state(symbols, Backward, row, step));
    let entry = (first > 0).then(|| entry(symbols, Forward, *starts));
    automaton(*alphabet, 0, entry.into_iter().chain(rows).collect())
}

fn automaton(reads: Alphabet, pebbles: usize, states: Vec<State>) -> Automaton {
    Automaton { reads, writes: reads, letters: reads.values(), pebbles, states }
}

fn effect(places: &[(usize, usize)], next: Next) -> Effect {
    Effect { places: places.to_vec(), writes: Vec::new(), next, is_watched: false }
}

/// A state 0 that picks one of `starts` by the letter that it faces, and turns round.
fn entry(symbols: &Symbols, facing: Direction, starts: [usize; 6]) -> State {
    let starts: Vec<_> = symbols.sides.iter().map(|&side| starts[side as usize]).collect();
    state(symbols, facing, &starts, |start| effect(&[], Next::State(1 + start, facing.opposite())))
}

/// `choices` has one for each symbol.
fn state<C: Copy + Ord>(
    symbols: &Symbols,
    facing: Direction,
    choices: &[C],
    effect: impl Fn(C) -> Effect,
) -> State {
    let letters = symbols.letters_by(choices).into_iter();
    let letters = letters.map(|(choice, letters)| (choice, LetterSet::from_plain(letters)));
    let arm = |(choice, reads)| Arm { effect: effect(choice), reads, guard: Guard::always() };
    State::new(
        facing,
        letters.chain([(choices[symbols.end()], LetterSet::end())]).map(arm).collect(),
    )
}
