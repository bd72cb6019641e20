//! The normal form that constructions work on: one height for each state, and no useless state.

use super::explore::Explorer;
use super::{Error, Limit};
use crate::alphabet::LetterSet;
use crate::machine::{Machine, StateId, Transition};

/// The same relation, from a machine in which each state has one stack height and lies on a path
/// from start to accept.
///
/// It keeps determinism and reversibility, and has at most `|f|` states. A run that was going to
/// fail may fail sooner, and one that looped may be rejected instead.
///
/// # Errors
///
/// If the result passes `limit`.
pub fn trim(f: &Machine, limit: Limit) -> Result<Machine, Error> {
    Ok(remove_dead_ends(split_heights(f, &LetterSet::any(f.input), limit)?))
}

/// `f` on words over `letters`, with a copy of each reachable state for each of its heights.
///
/// Guards then only compare positions, and every run goes step for step as it did.
pub(crate) fn split_heights(
    f: &Machine,
    letters: &LetterSet,
    limit: Limit,
) -> Result<Machine, Error> {
    let tape = letters.union(&LetterSet::end());
    let (start, accept) = ((StateId::START, 0), (StateId::ACCEPT, 0));
    let mut result = Explorer::new("splitting states by stack height", limit, start, accept);
    while let Some((source, (state, height))) = result.next() {
        for (transition, after) in f.transitions(state).iter().filter_map(|t| t.at_height(height)) {
            let (target, mut reads) = (transition.target, transition.reads.intersect(&tape));
            if state == StateId::START {
                reads = reads.intersect(&LetterSet::end());
            }
            if reads.is_empty() || (target == StateId::ACCEPT && after > 0) {
                continue;
            }
            let name = || f.name(target).map(str::to_owned);
            let target = result.state((target, after), f.motion(target), name);
            result.add(source, Transition { reads, target, ..transition })?;
        }
    }
    Ok(result.finish(f.alphabets(), f.pebbles()))
}

/// `f` without the states from which no path accepts.
pub(super) fn remove_dead_ends(f: Machine) -> Machine {
    let mut sources = vec![Vec::new(); f.states().len()];
    for (source, transition) in f.all_transitions() {
        sources[transition.target.index()].push(source);
    }
    let mut useful = vec![false; sources.len()];
    let mut pending = vec![StateId::ACCEPT];
    while let Some(state) = pending.pop() {
        if !std::mem::replace(&mut useful[state.index()], true) {
            pending.extend(&sources[state.index()]);
        }
    }
    useful[StateId::START.index()] = true;

    let mut kept = 0..;
    let number = |&useful: &bool| useful.then(|| kept.next().map(StateId::new)).flatten();
    let new_ids: Vec<_> = useful.iter().map(number).collect();
    let (alphabets, pebbles) = (f.alphabets(), f.pebbles());
    let mut states = f.into_states();
    let mut useful = useful.into_iter();
    states.retain(|_| useful.next() == Some(true));
    for state in &mut states {
        state
            .transitions
            .retain_mut(|t| new_ids[t.target.index()].map(|id| t.target = id).is_some());
    }
    Machine::from_states(alphabets, pebbles, states)
}
