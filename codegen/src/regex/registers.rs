//! The registers that hold the tags of threads.

use super::dfa::{Dfa, HEAD, Next};

/// Where the position of a tag is: one of the first two, or from the third on, a register.
pub(super) type Register = u32;

pub(super) const UNSET: Register = 0;
/// Under the head, and not yet stored.
pub(super) const AT_HEAD: Register = 1;
pub(super) const FIRST_HELD: Register = 2;

pub(super) fn pebble(register: Register, tags: usize) -> usize {
    if register < FIRST_HELD { HEAD } else { tags + register as usize }
}

/// Placings, one after another, that give each register what its source held before any of them.
/// No two registers have the same source.
pub(super) fn in_sequence(sources: &[Register], tags: usize) -> Vec<(usize, usize)> {
    let wanted = (FIRST_HELD..).zip(sources).filter(|place| place.0 != *place.1);
    let mut pending: Vec<_> =
        wanted.map(|(register, &source)| (pebble(register, tags), pebble(source, tags))).collect();
    let mut places = Vec::new();
    while !pending.is_empty() {
        match pending.iter().position(|place| pending.iter().all(|other| other.1 != place.0)) {
            Some(free) => places.push(pending.remove(free)),
            None => {
                // Only cycles are left. The spare breaks one.
                places.push((tags + 1, pending[0].1));
                pending[0].1 = tags + 1;
            }
        }
    }
    places
}

/// Removes placings that nothing reads, and counts the pebbles. A placing in a loop would keep that
/// loop from becoming a scan.
pub(super) fn remove_dead_places(dfa: &mut Dfa, tags: usize) {
    let count = |dfa: &Dfa| {
        dfa.steps
            .iter()
            .flat_map(|step| &step.places)
            .map(|place| place.0.max(place.1))
            .fold(tags, usize::max)
    };
    // For each pebble, the rows and steps that it is live before. Each pair is visited once.
    let (width, mut users, mut entrances) =
        (count(dfa) + 1, vec![Vec::new(); dfa.steps.len()], vec![Vec::new(); dfa.rows.len()]);
    for (number, row) in dfa.rows.iter().enumerate() {
        for step in row.steps() {
            if users[step].last() != Some(&number) {
                users[step].push(number);
            }
        }
    }
    // A step, and a pebble that is live after it.
    let mut pending = Vec::new();
    for (number, step) in dfa.steps.iter().enumerate() {
        match step.next {
            Next::State(state) => {
                entrances.get_mut(state).into_iter().for_each(|steps| steps.push(number))
            }
            Next::Exit(_) => pending.extend(step.places.iter().map(|place| (number, place.0))),
        }
    }
    let mut is_live = vec![false; dfa.rows.len() * width];
    let mut is_needed: Vec<_> =
        dfa.steps.iter().map(|step| vec![false; step.places.len()]).collect();
    while let Some((step, mut pebble)) = pending.pop() {
        for (index, place) in dfa.steps[step].places.iter().enumerate().rev() {
            if place.0 == pebble {
                (is_needed[step][index], pebble) = (true, place.1);
            }
        }
        for &row in users[step].iter().filter(|_| pebble != HEAD) {
            if !std::mem::replace(&mut is_live[row * width + pebble], true) {
                pending.extend(entrances[row].iter().map(|&step| (step, pebble)));
            }
        }
    }
    for (step, is_needed) in dfa.steps.iter_mut().zip(is_needed) {
        let mut is_needed = is_needed.into_iter();
        step.places.retain(|_| is_needed.next() == Some(true));
    }
    dfa.pebbles = count(dfa);
}
