//! Merges arms and states that behave alike. An automaton need not stay reversible, so it may.

use std::collections::HashMap;

use super::{Arm, Automaton, Next, State};
use crate::machine::{Guard, Test};

/// Refinement can take a round for each state. It gives up past this many visits to states.
const MOST_WORK: usize = 50_000;

/// Sorts `arms`, and joins those that differ only in their letters or in one test.
pub(super) fn merge_arms(arms: &mut Vec<Arm>) {
    loop {
        arms.sort();
        arms.dedup_by(|next, kept| {
            let joins = next.effect == kept.effect && next.guard == kept.guard;
            if joins {
                kept.reads = kept.reads.union(&next.reads);
            }
            joins
        });
        let Some((first, second, guard)) = complementary_pair(arms) else { return };
        arms[first].guard = guard;
        arms.remove(second);
    }
}

/// Two arms that are the same but for the outcome of one test, and their guard without it.
fn complementary_pair(arms: &[Arm]) -> Option<(usize, usize, Guard)> {
    arms.iter().enumerate().find_map(|(first, arm)| {
        let alike = arms
            .iter()
            .enumerate()
            .skip(first + 1)
            .take_while(|other| other.1.effect == arm.effect);
        alike.filter(|other| other.1.reads == arm.reads).find_map(|(second, other)| {
            let (ours, theirs) = (arm.guard.tests(), other.guard.tests());
            let (shared, own): (Vec<Test>, Vec<Test>) =
                ours.iter().partition(|test| theirs.contains(test));
            let differs_once = matches!(own[..], [test] if theirs.contains(&test.negated()));
            (differs_once && ours.len() == theirs.len())
                .then(|| (first, second, shared.into_iter().collect()))
        })
    })
}

/// Moore's partition refinement.
pub(super) fn merge_states(automaton: &mut Automaton) {
    let states = &automaton.states;
    let (mut classes, mut count) = (vec![0; states.len()], 1);
    for _ in 0..MOST_WORK / states.len() {
        let (mut numbers, mut merged) = (HashMap::new(), Vec::new());
        let refine = |(state, &class): (&State, &usize)| {
            let signature = (class, state.facing, renumbered(&state.arms, &classes));
            *numbers.entry(signature).or_insert_with_key(|(_, facing, arms)| {
                merged.push(State::new(*facing, arms.clone()));
                merged.len() - 1
            })
        };
        classes = states.iter().zip(&classes).map(refine).collect();
        if merged.len() == states.len() {
            return;
        }
        // Classes are numbered by their first state, so an unchanged partition keeps its numbers.
        if merged.len() == count {
            automaton.states = merged;
            return;
        }
        count = merged.len();
    }
}

fn renumbered(arms: &[Arm], classes: &[usize]) -> Vec<Arm> {
    let mut arms = arms.to_vec();
    for arm in &mut arms {
        if let Next::State(state, _) = &mut arm.effect.next {
            *state = classes[*state];
        }
    }
    merge_arms(&mut arms);
    arms
}
