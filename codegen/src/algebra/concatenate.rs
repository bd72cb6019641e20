//! One machine's output, then another's, on the same input.

use super::error::require_same;
use super::{Error, Limit, trim};
use crate::machine::{Machine, State, StateId};

/// The machine for `f + g`: the output of `f`, then that of `g`, where both accept.
///
/// It keeps determinism and reversibility. It has fewer than `|f| + |g|` states, and as many
/// pebbles as the operand that has more.
///
/// # Errors
///
/// If the alphabets differ, or the result passes `limit`.
pub fn concatenate(f: &Machine, g: &Machine, limit: Limit) -> Result<Machine, Error> {
    require_same(f.input, g.input)?;
    require_same(f.output, g.output)?;
    let (first, second) = (trim(f, limit)?, trim(g, limit)?);
    let transitions = first.all_transitions().count() + second.all_transitions().count();
    limit.check("concatenation", first.states().len() + second.states().len() - 1, transitions)?;

    let (mut states, mut later) = (first.into_states(), second.into_states());
    // The start of `g` joins the two, and its accept state gives way to the one in `states`.
    let joint = StateId::new(states.len());
    retarget(&mut states, |old| if old == StateId::ACCEPT { joint } else { old });
    retarget(&mut later, |old| match old {
        StateId::ACCEPT => old,
        _ => StateId::new(joint.index() + old.index() - 1),
    });
    later.remove(StateId::ACCEPT.index());
    later[0].name = "then".to_owned();
    states.append(&mut later);
    let joined = Machine::from_states(f.alphabets(), f.pebbles().max(g.pebbles()), states);
    trim(&joined, limit)
}

fn retarget(states: &mut [State], new_id: impl Fn(StateId) -> StateId) {
    for transition in states.iter_mut().flat_map(|state| &mut state.transitions) {
        transition.target = new_id(transition.target);
    }
}
