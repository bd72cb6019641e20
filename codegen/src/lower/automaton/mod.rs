//! A machine on a straight tape, with constant pebble slots and no stack.
//!
//! The head is a gap. A state faces forward or backward and reads the letter on that side; an arm
//! puts the head before or after that letter. Moving right is "after it, facing forward", and
//! moving left is "before it, facing backward".

mod counts;
mod flatten;
mod from_regex;
mod from_sequential;
mod halting;
mod merge;
mod sweeps;

use std::collections::BTreeMap;

use crate::algebra::{Error, Limit};
use crate::alphabet::{Alphabet, LetterSet, Piece, Ranges};
use crate::ir::Direction;
use crate::machine::{Guard, Machine};
use crate::plan::{Options, Sequential};
use crate::regex::{Decider, Section};

/// It starts in state 0. Where no arm applies, it rejects.
#[derive(Debug)]
pub(super) struct Automaton {
    pub(super) reads: Alphabet,
    pub(super) writes: Alphabet,
    /// The only letters that the span can hold.
    pub(super) letters: Ranges,
    pub(super) pebbles: usize,
    pub(super) states: Vec<State>,
}

#[derive(Clone, Debug)]
pub(super) struct State {
    pub(super) facing: Direction,
    /// Disjoint, and untagged.
    pub(super) arms: Vec<Arm>,
    /// Shortcuts through the state's loops. Their guards are disjoint.
    pub(super) sweeps: Vec<Sweep>,
    /// It takes the place of the arm for its letters.
    pub(super) count: Option<Count>,
}

impl State {
    fn new(facing: Direction, arms: Vec<Arm>) -> Self {
        Self { facing, arms, sweeps: Vec::new(), count: None }
    }
}

/// A scan over at most this many `letters`. If it passes them all or the span ends, the state is `last`.
#[derive(Clone, Debug)]
pub(super) struct Count {
    pub(super) over: Ranges,
    pub(super) letters: usize,
    pub(super) last: usize,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Arm {
    pub(super) effect: Effect,
    pub(super) guard: Guard,
    pub(super) reads: LetterSet,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Effect {
    /// In order: a pebble, and the pebble or head that it is put on.
    pub(super) places: Vec<(usize, usize)>,
    pub(super) writes: Vec<Piece>,
    pub(super) next: Next,
    /// Whether the cycle check sees this arm.
    pub(super) is_watched: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Next {
    /// On to a state, with the head after the letter read (`Forward`) or before it.
    State(usize, Direction),
    /// Out of the automaton, by the exit of this number.
    Exit(usize),
}

impl Next {
    pub(super) fn state(self) -> Option<usize> {
        match self {
            Self::State(state, _) => Some(state),
            Self::Exit(_) => None,
        }
    }
}

/// As many turns of a state's loop as can be taken at once.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Sweep {
    /// What must hold among the pebbles.
    pub(super) guard: Guard,
    /// It ends at the first of these pebbles, or at the first letter that is not in `over`.
    pub(super) pebbles: Vec<usize>,
    pub(super) over: Ranges,
    /// The output for each byte that is not copied; `None` if the loop is silent.
    pub(super) changes: Option<BTreeMap<u8, Vec<u8>>>,
}

impl Automaton {
    /// The automaton for a deterministic machine. It starts with the head at the end of the span.
    pub(super) fn from_machine(
        machine: &Machine,
        letters: &Ranges,
        options: Options,
        limit: Limit,
    ) -> Result<Self, Error> {
        let mut automaton = flatten::flatten(machine, options.inline_stays, limit)?;
        automaton.optimise(letters, options);
        // A reversible run cannot enter a cycle: some configuration would have two predecessors.
        if !machine.is_reversible() {
            halting::watch_cycles(&mut automaton);
        }
        Ok(automaton)
    }

    /// One with the states of `function`. At the end of the span it takes the exit with the number of its state.
    pub(super) fn from_sequential(
        function: &Sequential,
        letters: &Ranges,
        options: Options,
    ) -> Self {
        let mut automaton = from_sequential::from_sequential(function);
        automaton.optimise(letters, Options { merge_states: false, ..options });
        automaton
    }

    /// The automaton for the regexes of a rule. It cannot become a table.
    pub(super) fn from_regex(section: &Section, letters: &Ranges, options: Options) -> Self {
        let mut automaton = from_regex::from_regex(section);
        automaton.optimise(letters, options);
        if options.sweeps {
            counts::find_counts(&mut automaton);
        }
        automaton
    }

    /// The automaton that goes left from the head, and takes exit 0 if a look-behind holds and 1 if not.
    pub(super) fn from_look_behind(decider: &Decider, letters: &Ranges, options: Options) -> Self {
        let mut automaton = from_regex::from_look_behind(decider);
        automaton.optimise(letters, options);
        automaton
    }

    /// Makes it as simple as it can be on a span of `letters`.
    fn optimise(&mut self, letters: &Ranges, options: Options) {
        if options.narrow_letters && *letters != self.letters {
            let possible = LetterSet::from_plain(letters.clone()).union(&LetterSet::end());
            for arms in self.states.iter_mut().map(|state| &mut state.arms) {
                arms.iter_mut().for_each(|arm| arm.reads = arm.reads.intersect(&possible));
                arms.retain(|arm| !arm.reads.is_empty());
            }
            self.letters = letters.clone();
        }
        self.states.iter_mut().for_each(|state| merge::merge_arms(&mut state.arms));
        if options.merge_states {
            merge::merge_states(self);
        }
        if options.sweeps {
            sweeps::find_sweeps(self);
        }
    }

    pub(super) fn is_watched(&self) -> bool {
        self.states.iter().flat_map(|state| &state.arms).any(|arm| arm.effect.is_watched)
    }
}
