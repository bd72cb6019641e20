//! Pebble transducers with equality tests.
//!
//! A machine reads a circular tape that holds the input and one endmarker. Each state says how the
//! head moves on entering it. Pebbles form a stack: a [`Transition`] may drop the next one under
//! the head, or lift the top one if it is there. A run starts in [`StateId::START`] on the
//! endmarker, and accepts in [`StateId::ACCEPT`] on the endmarker with no pebble down.
//!
//! ```
//! use revpeb_codegen::alphabet::{Alphabet, LetterSet, Piece};
//! use revpeb_codegen::machine::{Machine, Move, StateId, Transition};
//!
//! let text = Alphabet::Char;
//! let mut builder = Machine::builder(text, text);
//! let back = builder.state("back", Move::Left);
//! builder.add(StateId::START, Transition::new(LetterSet::end(), back));
//! builder.add(back, Transition::new(LetterSet::any(text), back).writing([Piece::copy()]));
//! builder.add(back, Transition::new(LetterSet::end(), StateId::ACCEPT));
//! let mirror = builder.build()?;
//!
//! assert!(mirror.is_reversible());
//! assert_eq!(mirror.run(&text.letters("abc")), Ok(text.letters("cba")));
//! # Ok::<(), revpeb_codegen::machine::BuildError>(())
//! ```

mod builder;
mod determinism;
mod guard;
mod heights;
mod run;
mod transition;

use std::sync::OnceLock;

pub use builder::{BuildError, Builder};
pub use determinism::Conflict;
pub use guard::Guard;
pub(crate) use guard::{HEAD, Test};
pub(crate) use heights::Heights;
pub use run::{Configuration, Stop};
pub use transition::{Action, Move, StateId, Transition};

use crate::alphabet::{Alphabet, LetterSet, Piece};

/// The most pebbles that a machine may have.
pub const MAX_PEBBLES: usize = 63;

/// A pebble transducer. It need not be deterministic.
///
/// A method that takes a [`StateId`] may panic if that is a state of another machine.
#[derive(Clone, Debug)]
pub struct Machine {
    pub(crate) input: Alphabet,
    pub(crate) output: Alphabet,
    pebbles: usize,
    states: Vec<State>,
    heights: OnceLock<Vec<Heights>>,
    forward_conflict: OnceLock<Option<Conflict>>,
    backward_conflict: OnceLock<Option<Conflict>>,
}

#[derive(Clone, Debug)]
pub(crate) struct State {
    /// Empty if it has none.
    pub(crate) name: String,
    pub(crate) motion: Move,
    pub(crate) transitions: Vec<Transition>,
}

impl State {
    pub(crate) fn new(name: impl Into<String>, motion: Move) -> Self {
        Self { name: name.into(), motion, transitions: Vec::new() }
    }
}

impl Machine {
    /// Starts a machine that reads `input` and writes `output`.
    pub fn builder(input: Alphabet, output: Alphabet) -> Builder {
        Builder::new(input, output)
    }

    /// A machine from parts that are known to keep the rules that [`Builder::build`] checks.
    pub(crate) fn from_states(
        (input, output): (Alphabet, Alphabet),
        pebbles: usize,
        states: Vec<State>,
    ) -> Self {
        let (heights, forward_conflict, backward_conflict) = Default::default();
        Self { input, output, pebbles, states, heights, forward_conflict, backward_conflict }
    }

    pub(crate) fn into_states(self) -> Vec<State> {
        self.states
    }

    /// The alphabet that it reads, and the one that it writes.
    pub fn alphabets(&self) -> (Alphabet, Alphabet) {
        (self.input, self.output)
    }

    /// How many pebbles it has.
    pub fn pebbles(&self) -> usize {
        self.pebbles
    }

    /// Its states, the start and accept states included.
    pub fn states(&self) -> impl ExactSizeIterator<Item = StateId> + use<> {
        (0..self.states.len()).map(StateId::new)
    }

    /// The name of `state`. Constructions leave a state unnamed if the name would be long.
    pub fn name(&self, state: StateId) -> Option<&str> {
        Some(self.states[state.index()].name.as_str()).filter(|name| !name.is_empty())
    }

    /// How the head moves on entering `state`.
    pub fn motion(&self, state: StateId) -> Move {
        self.states[state.index()].motion
    }

    /// The transitions that leave `state`.
    pub fn transitions(&self, state: StateId) -> &[Transition] {
        &self.states[state.index()].transitions
    }

    /// Every transition, with its source.
    pub fn all_transitions(&self) -> impl Iterator<Item = (StateId, &Transition)> {
        self.states().flat_map(|state| self.transitions(state).iter().map(move |t| (state, t)))
    }

    /// Whether no state moves the head left.
    pub fn is_one_way(&self) -> bool {
        self.states.iter().all(|state| state.motion != Move::Left)
    }

    /// Whether some guard compares two pebbles, rather than a pebble and the head.
    pub fn has_equality_tests(&self) -> bool {
        self.all_transitions().any(|(_, t)| t.guard.tests().iter().any(|test| !test.on_head()))
    }

    /// The pieces that it may write on a word of letters from `input`, with the letters read.
    pub(crate) fn pieces_on(&self, input: &LetterSet) -> Vec<(LetterSet, &Piece)> {
        let input = input.union(&LetterSet::end());
        let mut pieces = Vec::new();
        let (mut seen, mut pending) = (vec![false; self.states.len()], vec![StateId::START]);
        while let Some(state) = pending.pop() {
            for transition in self.transitions(state) {
                let reads = transition.reads.intersect(&input);
                if reads.is_empty() {
                    continue;
                }
                pieces.extend(transition.writes.iter().map(|piece| (reads.clone(), piece)));
                if !std::mem::replace(&mut seen[transition.target.index()], true) {
                    pending.push(transition.target);
                }
            }
        }
        pieces
    }
}
