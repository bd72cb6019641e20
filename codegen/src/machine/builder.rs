//! Putting a machine together, and the rules that every machine keeps.

use std::fmt;

use super::{Action, MAX_PEBBLES, Machine, Move, State, StateId, Transition};
use crate::alphabet::{Alphabet, LetterSet};

/// A machine in the making. See the [module](super) for an example.
#[derive(Clone, Debug)]
pub struct Builder {
    alphabets: (Alphabet, Alphabet),
    pebbles: usize,
    states: Vec<State>,
    has_foreign_source: bool,
}

/// A transition that no machine may have.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BuildError(String);

impl fmt::Display for BuildError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for BuildError {}

impl Machine {
    /// Starts a machine that reads `input` and writes `output`.
    pub fn builder(input: Alphabet, output: Alphabet) -> Builder {
        Builder::new(input, output)
    }
}

impl Builder {
    pub(super) fn new(input: Alphabet, output: Alphabet) -> Self {
        let states = vec![State::new("start", Move::Stay), State::new("accept", Move::Stay)];
        Self { alphabets: (input, output), pebbles: 0, states, has_foreign_source: false }
    }

    /// Adds a state. The head moves by `motion` whenever the state is entered.
    pub fn state(&mut self, name: &str, motion: Move) -> StateId {
        self.states.push(State::new(name, motion));
        StateId::new(self.states.len() - 1)
    }

    /// Adds a transition from `source`. The machine gets as many pebbles as its transitions name.
    pub fn add(&mut self, source: StateId, transition: Transition) -> &mut Self {
        let (Action::Drop(moved) | Action::Lift(moved)) = transition.action else {
            return self.push(source, transition);
        };
        self.reserve_pebbles(moved).push(source, transition)
    }

    pub(crate) fn reserve_pebbles(&mut self, count: usize) -> &mut Self {
        self.pebbles = self.pebbles.max(count);
        self
    }

    fn push(&mut self, source: StateId, transition: Transition) -> &mut Self {
        self.reserve_pebbles(transition.guard.highest_pebble());
        match self.states.get_mut(source.index()) {
            Some(_) if transition.reads.is_empty() => {}
            Some(state) => state.transitions.push(transition),
            None => self.has_foreign_source = true,
        }
        self
    }

    /// The machine.
    ///
    /// # Errors
    ///
    /// If a transition enters the start state, leaves the accept state, enters that on a letter,
    /// names a state of another machine or an impossible pebble, copies the endmarker, or reads or
    /// writes outside the alphabets.
    pub fn build(self) -> Result<Machine, BuildError> {
        if self.has_foreign_source {
            return Err(BuildError("a transition leaves a state of another machine".into()));
        }
        if self.pebbles > MAX_PEBBLES {
            return Err(BuildError(format!("a machine has at most {MAX_PEBBLES} pebbles")));
        }
        for (index, state) in self.states.iter().enumerate() {
            let fault = |transition| self.fault(StateId::new(index), transition);
            if let Some(fault) = state.transitions.iter().find_map(fault) {
                return Err(BuildError(format!("a transition from `{}` {fault}", state.name)));
            }
        }
        Ok(self.build_unchecked())
    }

    /// The machine, for callers that keep the rules by construction.
    pub(crate) fn build_unchecked(self) -> Machine {
        Machine::from_states(self.alphabets, self.pebbles, self.states)
    }

    fn fault(&self, source: StateId, transition: &Transition) -> Option<&'static str> {
        let Transition { reads, writes, target, action, .. } = transition;
        let (input, output) = self.alphabets;
        let within =
            |set: &LetterSet, alphabet: Alphabet| set.values().is_subset(&alphabet.values());
        Some(if source == StateId::ACCEPT {
            "leaves the accept state"
        } else if *target == StateId::START {
            "enters the start state"
        } else if target.index() >= self.states.len() {
            "enters a state of another machine"
        } else if *target == StateId::ACCEPT && *reads != LetterSet::end() {
            "accepts on a letter, not on the endmarker"
        } else if matches!(action, Action::Drop(0) | Action::Lift(0)) {
            "names pebble 0, but pebbles count from 1"
        } else if !within(reads, input) {
            "reads a letter outside the input alphabet"
        } else if reads.contains_end() && !writes.iter().all(|piece| piece.is_fixed()) {
            "writes the letter read, which may be the endmarker"
        } else if !writes.iter().all(|piece| within(&piece.image(reads), output)) {
            "writes a letter outside the output alphabet"
        } else {
            return None;
        })
    }
}
