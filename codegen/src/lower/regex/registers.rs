//! The pebbles of a regex's automaton: first one for each tag of the result, then a spare, then the
//! registers.

use std::collections::BTreeSet;

use crate::lower::automaton::{Arm, Automaton, Next};
use crate::machine::HEAD;

/// Where the position of a tag is.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Register {
    Unset,
    /// Under the head, and not yet stored.
    Head,
    Held(usize),
}

impl Register {
    pub(super) fn pebble(self, tags: usize) -> usize {
        match self {
            Self::Unset | Self::Head => HEAD,
            Self::Held(register) => tags + 2 + register,
        }
    }
}

/// Placings, one after another, that give each register what its source held before any of them.
/// No two registers have the same source.
pub(super) fn in_sequence(sources: &[Register], tags: usize) -> Vec<(usize, usize)> {
    let wanted = sources
        .iter()
        .enumerate()
        .map(|(register, source)| (Register::Held(register).pebble(tags), source.pebble(tags)));
    let (mut pending, mut places): (Vec<_>, _) =
        (wanted.filter(|place| place.0 != place.1).collect(), Vec::new());
    while !pending.is_empty() {
        let still_read: BTreeSet<_> = pending.iter().map(|place| place.1).collect();
        let count = places.len();
        places.extend(pending.extract_if(.., |place| !still_read.contains(&place.0)));
        if places.len() == count {
            // Only cycles are left. The spare breaks one.
            places.push((tags + 1, pending[0].1));
            pending[0].1 = tags + 1;
        }
    }
    places
}

/// Removes placings that nothing reads. Most matter little, but one in a loop would keep that loop
/// from becoming a scan.
pub(super) fn remove_dead_places(automaton: &mut Automaton, tags: usize) {
    // What is live before `arm`, and which of its placings are needed, last first.
    let before = |arm: &Arm, live: &[BTreeSet<usize>]| {
        let mut needed = match arm.effect.next {
            Next::State(state, _) => live[state].clone(),
            Next::Exit(_) => (1..=tags).collect(),
        };
        let is_needed = |&(pebble, source): &(usize, usize)| {
            let is_read = needed.remove(&pebble);
            needed.extend(is_read.then_some(source));
            is_read
        };
        let kept: Vec<_> = arm.effect.places.iter().rev().map(is_needed).collect();
        (needed, kept)
    };
    let (mut live, mut changed) = (vec![BTreeSet::new(); automaton.states.len()], true);
    while std::mem::take(&mut changed) {
        for (number, state) in automaton.states.iter().enumerate().rev() {
            let needed: BTreeSet<_> =
                state.arms.iter().flat_map(|arm| before(arm, &live).0).collect();
            changed |= needed != live[number];
            live[number] = needed;
        }
    }
    for arm in automaton.states.iter_mut().flat_map(|state| &mut state.arms) {
        let (_, mut kept) = before(arm, &live);
        arm.effect.places.retain(|_| kept.pop() == Some(true));
    }
}
