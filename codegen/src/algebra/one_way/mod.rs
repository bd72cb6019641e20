//! One-way relations whose choices have an order, and the function that takes the first choice
//! which can still accept.
//!
//! A lexicon has hundreds of thousands of arcs, and the macro runs without optimisation. So these
//! constructions do not work on a [`Machine`], but on numbers for its letters and pieces.

mod arcs;
mod compose;
mod excursions;
mod first_choice;
mod futures;
mod legend;
mod look_ahead;
mod machines;
mod reduce;
mod referee;
mod witness;

use std::rc::Rc;

pub(crate) use self::arcs::{Arc, Node, Reads};
pub(crate) use self::legend::{COPY, END, Legend, Word};
pub(crate) use self::witness::Witness;
#[cfg(doc)]
use crate::machine::Machine;

/// It leaves on the endmarker, for the states that read the first letter.
pub(crate) const START: u32 = 0;
/// It is entered on the endmarker. No other state is, but from [`START`].
pub(crate) const ACCEPT: u32 = 1;

/// A relation that reads a letter with every step. Each state lies on a path from start to accept.
#[derive(Clone, Debug)]
pub(crate) struct OneWay {
    legend: Rc<Legend>,
    states: Vec<State>,
}

#[derive(Clone, Debug, Default)]
struct State {
    name: String,
    /// By class, and within a class by preference.
    steps: Vec<Step>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Step {
    class: u32,
    target: u32,
    writes: Word,
}

/// One of the runs that are followed at once.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Thread {
    state: u32,
    /// What it has written beyond the output that all of them share.
    held: Word,
}

impl OneWay {
    fn steps(&self, state: u32) -> &[Step] {
        &self.states[state as usize].steps
    }

    fn steps_on(&self, state: u32, class: u32) -> &[Step] {
        let steps = self.steps(state);
        let first = steps.partition_point(|step| step.class < class);
        let count = steps[first..].iter().take_while(|step| step.class == class).count();
        &steps[first..first + count]
    }

    /// The steps from `states`, each with the index of its source: by class, and then by preference.
    fn steps_from(&self, states: impl Iterator<Item = u32>) -> Vec<(usize, &Step)> {
        let mut steps = Vec::new();
        for (index, state) in states.enumerate() {
            steps.extend(self.steps(state).iter().map(|step| (index, step)));
        }
        steps.sort_by_key(|(_, step)| step.class);
        steps
    }

    fn step_count(&self) -> usize {
        self.states.iter().map(|state| state.steps.len()).sum()
    }
}

/// Removes the output that all of `threads` hold first, and returns it.
fn release(threads: &mut [Thread]) -> Word {
    let [first, others @ ..] = threads else { return Word::new() };
    if others.is_empty() {
        return std::mem::take(&mut first.held);
    }
    let agreement =
        |other: &Thread| first.held.iter().zip(&other.held).take_while(|(a, b)| a == b).count();
    let length = others.iter().map(agreement).min().unwrap_or(0);
    others.iter_mut().for_each(|other| drop(other.held.drain(..length)));
    first.held.drain(..length).collect()
}

/// Finds the runs that enter one state on one letter.
struct Meetings {
    /// For each state, the last round that entered it, and which run was the first to do so.
    entered: Vec<(usize, usize)>,
    round: usize,
}

impl Meetings {
    fn new(states: usize) -> Self {
        Self { entered: vec![(0, 0); states], round: 1 }
    }

    fn next_round(&mut self) {
        self.round += 1;
    }

    /// Notes that `run` enters `state`, unless another did in this round; then it returns that one.
    fn enter(&mut self, state: u32, run: usize) -> Option<usize> {
        let entry = &mut self.entered[state as usize];
        if entry.0 == self.round {
            return Some(entry.1);
        }
        *entry = (self.round, run);
        None
    }
}
