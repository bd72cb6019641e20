//! Finds the rows of states that read a fixed format, such as `\d\d:\d\d`, so that one vector can test all of it.
//!
//! In such a row each state has one way on. A format is only a shortcut: it takes the ASCII letters of those arms,
//! and the states remain for any other input.

use super::{Arm, Automaton, Format, Next, State};
use crate::alphabet::Ranges;
use crate::ir::Direction::Forward;

/// Fewer letters than this are tested as fast one by one.
const FEWEST: usize = 4;

/// The lanes of a vector.
const MOST: usize = 32;

/// The automaton is that of a regex, so it has no guards and does not write.
pub(super) fn find_formats(automaton: &mut Automaton) {
    let states = &mut automaton.states;
    let ways: Vec<_> = states.iter().map(way_on).collect();
    let (mut entrances, mut follows) = (vec![0; states.len()], vec![false; states.len()]);
    for (number, state) in states.iter().enumerate() {
        let nexts = state.arms.iter().filter_map(|arm| arm.effect.next.state());
        for next in nexts.chain(state.count.as_ref().map(|count| count.last)) {
            entrances[next] += 1;
            // Most attempts of a search fail at their first letter, so no row starts there.
            follows[next] = number > 0 && ways[number].is_some();
        }
    }
    let is_inner = |state: usize| state > 0 && entrances[state] == 1 && follows[state];
    for first in (1..states.len()).filter(|&state| !is_inner(state)) {
        let (mut steps, mut last) = (Vec::new(), first);
        while let Some((arm, ranges, next)) = &ways[last]
            && (steps.is_empty() || is_inner(last))
            && steps.len() < MOST
        {
            steps.push((*ranges, arm.effect.places.clone()));
            last = *next;
        }
        states[first].format = (steps.len() >= FEWEST).then_some(Format { steps, last });
    }
}

/// The only arm of `state` that leads on, if its ASCII letters are one or two ranges; those; and the next state.
fn way_on(state: &State) -> Option<(Arm, [u8; 4], usize)> {
    let mut arms = state.arms.iter().filter(|arm| arm.effect.next.state().is_some());
    let (arm, None) = (arms.next()?, arms.next()) else { return None };
    let Next::State(next, Forward) = arm.effect.next else { return None };
    (state.facing == Forward && state.sweeps.is_empty() && state.count.is_none()).then_some(())?;
    let (&[first @ second] | &[first, second]) =
        arm.reads.under(None).intersect(&Ranges::ascii()).as_slice()
    else {
        return None;
    };
    Some((arm.clone(), [first.0, first.1, second.0, second.1].map(|byte| byte as u8), next))
}
