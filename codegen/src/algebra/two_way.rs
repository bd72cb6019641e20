//! Two-way transducers, whose tape is a line with an endmarker at each end.
//!
//! As on the circle, the head moves on entering a state, but every state moves. A run starts in
//! [`StateId::START`] on the left end, and accepts by stepping over the right end into
//! [`StateId::ACCEPT`]. Any other step off the tape ends it.
//!
//! ```
//! use revpeb_codegen::algebra::two_way::{from_two_way, to_two_way};
//! use revpeb_codegen::algebra::{Limit, generators};
//! use revpeb_codegen::alphabet::Alphabet::Char;
//!
//! // Reversal has to go to the right end first, and back there at last.
//! let straight = to_two_way(&generators::reverse(Char), Limit::default())?;
//! assert_eq!(straight.states().len(), 5);
//! assert_eq!(from_two_way(&straight)?.run(&Char.letters("abc")), Ok(Char.letters("cba")));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use std::collections::BTreeMap;

use super::{Error, Limit, trim};
use crate::alphabet::{Alphabet, LetterSet, Piece};
use crate::machine::{BuildError, Machine, Move, State, StateId, Transition};

/// What an [`Edge`] reads.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Cell {
    /// The endmarker before the input.
    LeftEnd,
    /// One of these letters.
    Letter(LetterSet),
    /// The endmarker after the input.
    RightEnd,
}

/// A transition of a [`TwoWay`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edge {
    /// The state that it leaves.
    pub source: StateId,
    /// What must be under the head.
    pub reads: Cell,
    /// What is added to the output.
    pub writes: Vec<Piece>,
    /// The state that it enters.
    pub target: StateId,
}

/// A two-way transducer. It need not be deterministic.
#[derive(Clone, Debug)]
pub struct TwoWay {
    alphabets: (Alphabet, Alphabet),
    rightward: Vec<bool>,
    edges: Vec<Edge>,
}

impl TwoWay {
    /// A transducer with only the start and accept states, which count as moving right.
    pub fn new(input: Alphabet, output: Alphabet) -> Self {
        Self { alphabets: (input, output), rightward: vec![true; 2], edges: Vec::new() }
    }

    /// Adds a state that moves the head right, or else left.
    pub fn state(&mut self, moves_right: bool) -> StateId {
        self.rightward.push(moves_right);
        StateId::new(self.rightward.len() - 1)
    }

    /// Adds an edge.
    pub fn add(&mut self, edge: Edge) {
        self.edges.push(edge);
    }

    /// Its states, the start and accept states included.
    pub fn states(&self) -> impl ExactSizeIterator<Item = StateId> + use<> {
        (0..self.rightward.len()).map(StateId::new)
    }

    /// Whether entering `state` moves the head right.
    pub fn moves_right(&self, state: StateId) -> bool {
        self.rightward.get(state.index()) == Some(&true)
    }

    /// Its edges.
    pub fn edges(&self) -> &[Edge] {
        &self.edges
    }
}

/// The two-way transducer for a machine without pebbles.
///
/// It has the same relation and at most `4|f|` states, or `2|f|` if no inner state stays. It keeps
/// determinism and reverse-determinism.
///
/// # Errors
///
/// If `f` drops a pebble, or the result passes `limit`.
pub fn to_two_way(f: &Machine, limit: Limit) -> Result<TwoWay, Error> {
    let f = trim(f, limit)?;
    if f.states().any(|state| f.height(state) > 0) {
        return Err(Error::Unsuitable("a two-way transducer has no pebbles"));
    }
    let f = zigzag(f);
    let mut result = TwoWay::new(f.input, f.output);
    f.states().skip(2).for_each(|state| _ = result.state(f.motion(state) == Move::Right));
    // The start reads the left end, as a left-mover does, and the accept state is entered from the right end.
    let on_right_end = |state| f.motion(state) == Move::Right;
    let end = |is_right| if is_right { Cell::RightEnd } else { Cell::LeftEnd };
    let mut sweeps = BTreeMap::new();
    for (source, Transition { reads, writes, target, .. }) in f.all_transitions() {
        let edge = |reads, target| Edge { source, reads, writes: writes.clone(), target };
        let (letters, is_right) = (reads.without_end(), on_right_end(source));
        if !letters.is_empty() {
            result.add(edge(Cell::Letter(letters), *target));
        }
        if reads.contains_end() && on_right_end(*target) != is_right {
            result.add(edge(end(is_right), *target));
        } else if reads.contains_end() {
            // The circle goes on from the other end, so the head must go there, over any letter.
            let sweep = *sweeps.entry(*target).or_insert_with(|| {
                let source = result.state(!is_right);
                let silent = |reads, target| Edge { source, reads, writes: Vec::new(), target };
                result.add(silent(Cell::Letter(LetterSet::any(f.input)), source));
                result.add(silent(end(!is_right), *target));
                source
            });
            result.add(edge(end(is_right), sweep));
        }
    }
    limit.check("unrolling the tape", result.rightward.len(), result.edges.len())?;
    Ok(result)
}

/// `f`, stepping left and right again wherever it stayed.
fn zigzag(f: Machine) -> Machine {
    let (alphabets, mut states) = (f.alphabets(), f.into_states());
    for index in 2..states.len() {
        if states[index].motion == Move::Stay {
            let back =
                Transition::new(LetterSet::any_or_end(alphabets.0), StateId::new(states.len()));
            let step_left = State { transitions: vec![back], ..State::new("", Move::Left) };
            let stayed = std::mem::replace(&mut states[index], step_left);
            states.push(State { motion: Move::Right, ..stayed });
        }
    }
    Machine::from_states(alphabets, 0, states)
}

/// The machine without pebbles for a two-way transducer.
///
/// It has the same relation and the same states, and keeps determinism and reverse-determinism.
///
/// # Errors
///
/// If an edge breaks a rule of [`Builder::build`](crate::machine::Builder::build).
pub fn from_two_way(t: &TwoWay) -> Result<Machine, BuildError> {
    let mut builder = Machine::builder(t.alphabets.0, t.alphabets.1);
    for state in t.states().skip(2) {
        builder.state("", if t.moves_right(state) { Move::Right } else { Move::Left });
    }
    for Edge { source, reads, writes, target } in &t.edges {
        // An edge that can never be taken on the line would come alive when its ends are joined.
        let on_left_end = *source == StateId::START || !t.moves_right(*source);
        let (accepts, goes_right) = (*target == StateId::ACCEPT, t.moves_right(*target));
        let reads = match reads {
            Cell::LeftEnd if on_left_end && goes_right && !accepts => LetterSet::end(),
            Cell::RightEnd if !on_left_end && (accepts || !goes_right) => LetterSet::end(),
            Cell::Letter(letters) if *source != StateId::START && !accepts => letters.without_end(),
            _ => continue,
        };
        builder.add(*source, Transition::new(reads, *target).writing(writes.iter().cloned()));
    }
    builder.build()
}
