//! Turns states that only count letters of one byte into a scan of bounded length.
//!
//! In a row of such states, one arm of each leads to the next and does nothing else, and the other arms
//! are the same in all. So wherever the letters end, the first state can act for the one that was reached.

use super::{Arm, Automaton, Count, Next};
use crate::alphabet::Alphabet;
use crate::interner::Interner;
use crate::ir::Direction::Forward;

/// Fewer letters than this are tested faster one by one.
const FEWEST: usize = 6;

pub(super) fn find_counts(automaton: &mut Automaton) {
    let (mut numbers, mut states) = (Interner::default(), Vec::new());
    numbers.intern(0);
    while let Some(&number) = numbers.values().get(states.len()) {
        let mut state = automaton.states[number].clone();
        let counts = (0..state.arms.len())
            .filter_map(|index| Some((index, count(automaton, number, &state.arms[index])?)));
        if let Some((index, count)) = counts.max_by_key(|found| found.1.letters) {
            state.arms.remove(index);
            state.count = Some(Count { last: numbers.intern(count.last), ..count });
        }
        for arm in &mut state.arms {
            if let Next::State(next, _) = &mut arm.effect.next {
                *next = numbers.intern(*next);
            }
        }
        states.push(state);
    }
    automaton.states = states;
}

/// The row that starts with `arm` of the state `first`.
fn count(automaton: &Automaton, first: usize, arm: &Arm) -> Option<Count> {
    let (over, states) = (arm.reads.under(None), &automaton.states);
    let is_narrow = automaton.reads == Alphabet::Byte || over.is_ascii();
    (is_narrow && !arm.reads.contains_end() && states[first].sweeps.is_empty()).then_some(())?;
    let others = |state: usize| states[state].arms.iter().filter(|other| other.reads != arm.reads);
    let next = |&state: &usize| {
        let effect = &states[state].arms.iter().find(|other| other.reads == arm.reads)?.effect;
        let Next::State(next, Forward) = effect.next else { return None };
        let is_alike = [state, next].iter().all(|&state| states[state].facing == Forward)
            && others(next).eq(others(first));
        (next != state && effect.places.is_empty() && effect.writes.is_empty() && is_alike)
            .then_some(next)
    };
    let (letters, last) =
        std::iter::successors(Some(first), next).take(states.len()).enumerate().last()?;
    (letters >= FEWEST).then(|| Count { over: over.clone(), letters, last })
}
