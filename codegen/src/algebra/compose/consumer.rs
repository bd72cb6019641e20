//! The second operand of a composition, prepared so that it sees all of its input.

use std::collections::HashSet;

use crate::algebra::{Error, Limit, separate_moves};
use crate::alphabet::LetterSet;
use crate::machine::{Machine, Move, State, StateId, Transition};

/// `g`, standing still while it drops or lifts, and going round the tape before it accepts.
///
/// The product learns that the first operand accepts only by running it from end to end. If `g`
/// could accept sooner, it first sweeps over its input.
pub(super) fn prepare(g: &Machine, limit: Limit) -> Result<Machine, Error> {
    let g = separate_moves(g, limit)?;
    if always_goes_round(&g) {
        return Ok(g);
    }
    let (alphabets, pebbles) = (g.alphabets(), g.pebbles());
    let mut states = g.into_states();
    let id = StateId::new(states.len());
    // All of the start's transitions move: one left behind would clash with the sweep.
    let enter = vec![Transition::new(LetterSet::end(), id)];
    let mut sweep = State::new("sweep", Move::Right);
    sweep.transitions = std::mem::replace(&mut states[StateId::START.index()].transitions, enter);
    sweep.transitions.push(Transition::new(LetterSet::any(alphabets.0), id));
    states.push(sweep);
    Ok(Machine::from_states(alphabets, pebbles, states))
}

/// Whether every accepting path leaves the endmarker on one side and next meets it from the other.
fn always_goes_round(g: &Machine) -> bool {
    // A state, and the move that last took the head off the endmarker: `Stay` if it is still on it.
    let mut pending = vec![(StateId::START, Move::Stay)];
    let mut seen = HashSet::new();
    while let Some((state, left_by)) = pending.pop() {
        if state == StateId::ACCEPT {
            return false;
        }
        // To meet the endmarker in any other case is to have gone round, and such paths are safe.
        let may_be_on_end = left_by == Move::Stay || g.motion(state) == left_by.opposite();
        for transition in g.transitions(state) {
            let on_end = may_be_on_end && transition.reads.contains_end();
            let on_letter = left_by != Move::Stay && !transition.reads.without_end().is_empty();
            let sides = [on_end.then(|| g.motion(transition.target)), on_letter.then_some(left_by)];
            for side in sides.into_iter().flatten() {
                if seen.insert((transition.target, side)) {
                    pending.push((transition.target, side));
                }
            }
        }
    }
    true
}
