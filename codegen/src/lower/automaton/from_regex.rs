//! The automata of a regex, with sets of letters in place of symbols.

use std::collections::HashMap;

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
    let mut maker = StateMaker { symbols, sets: HashMap::new() };
    let entry = (first > 0).then(|| maker.entry(Backward, dfa.starts));
    let rows =
        dfa.rows.iter().map(|row| maker.state(Forward, &row.dense(symbols.sides.len()), step));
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
    let mut maker = StateMaker { symbols, sets: HashMap::new() };
    let entry = (first > 0).then(|| maker.entry(Forward, *starts));
    let rows = rows.iter().map(|row| maker.state(Backward, row, step));
    automaton(*alphabet, 0, entry.into_iter().chain(rows).collect())
}

fn automaton(reads: Alphabet, pebbles: usize, states: Vec<State>) -> Automaton {
    Automaton { reads, writes: reads, letters: reads.values(), pebbles, states }
}

fn effect(places: &[(usize, usize)], next: Next) -> Effect {
    Effect { places: places.to_vec(), writes: Vec::new(), next, is_watched: false }
}

struct StateMaker<'a> {
    symbols: &'a Symbols,
    /// The letters of the lists of symbols so far.
    sets: HashMap<Vec<usize>, LetterSet>,
}

impl StateMaker<'_> {
    /// A state 0 that picks one of `starts` by the letter that it faces, and turns round.
    fn entry(&mut self, facing: Direction, starts: [usize; 6]) -> State {
        let starts: Vec<_> = self.symbols.sides.iter().map(|&side| starts[side as usize]).collect();
        self.state(facing, &starts, |start| effect(&[], Next::State(1 + start, facing.opposite())))
    }

    /// `choices` has one for each symbol.
    fn state<C: Copy + Ord>(
        &mut self,
        facing: Direction,
        choices: &[C],
        effect: impl Fn(C) -> Effect,
    ) -> State {
        let Self { symbols, sets } = self;
        let letters = symbols.by_choice(choices).into_iter().map(|(choice, read)| {
            let letters = sets
                .entry(read)
                .or_insert_with_key(|read| LetterSet::from_plain(symbols.union(read)));
            (choice, letters.clone())
        });
        let arm = |(choice, reads)| Arm { effect: effect(choice), reads, guard: Guard::always() };
        State::new(
            facing,
            letters.chain([(choices[symbols.end()], LetterSet::end())]).map(arm).collect(),
        )
    }
}
