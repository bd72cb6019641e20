//! The first operand of a composition, prepared so that each step writes at most one letter.

use crate::algebra::{Error, Limit, trim};
use crate::alphabet::{LetterSet, Piece};
use crate::machine::{Machine, Move, StateId, Transition};

/// A machine whose accepting run is a circle, on which it writes the endmarker and its output.
pub(super) struct Producer {
    pub(super) states: Vec<State>,
    pub(super) steps: Vec<Step>,
    /// Everything that its head can be on.
    pub(super) tape: LetterSet,
}

pub(super) struct State {
    pub(super) name: Option<String>,
    pub(super) motion: Move,
    pub(super) height: usize,
    /// Indices into [`Producer::steps`].
    pub(super) outgoing: Vec<usize>,
    pub(super) incoming: Vec<usize>,
}

pub(super) struct Step {
    pub(super) source: StateId,
    /// Silent; what the step writes is in `writes`.
    pub(super) transition: Transition,
    pub(super) writes: Option<Written>,
}

pub(super) enum Written {
    End,
    Letter(Piece),
}

impl Step {
    /// What it counts as to have found `reads` by [`Self::feed`], beyond one transition.
    pub(super) fn weight(&self, reads: &LetterSet) -> usize {
        let takes_bits = matches!(&self.writes, Some(Written::Letter(piece)) if piece.takes_bits());
        if takes_bits && reads.is_scattered() { 8 * Limit::set_weight(reads) } else { 0 }
    }

    /// The letters on which this step writes something that `reader` reads, and the output of
    /// `reader` as a function of those letters.
    pub(super) fn feed(&self, reader: &Transition) -> Option<(LetterSet, Vec<Piece>)> {
        let reads = &self.transition.reads;
        match self.writes.as_ref()? {
            Written::End => {
                reader.reads.contains_end().then(|| (reads.clone(), reader.writes.clone()))
            }
            Written::Letter(piece) => {
                let reads = piece.preimage(reads, &reader.reads);
                let writes = reader.writes.iter().map(|next| piece.then(next));
                (!reads.is_empty()).then(|| (reads, writes.collect()))
            }
        }
    }
}

impl Producer {
    pub(super) fn state(&self, state: StateId) -> &State {
        &self.states[state.index()]
    }

    pub(super) fn outgoing(&self, state: StateId) -> impl Iterator<Item = &Step> {
        self.state(state).outgoing.iter().map(|&index| &self.steps[index])
    }

    pub(super) fn incoming(&self, state: StateId) -> impl Iterator<Item = &Step> {
        self.state(state).incoming.iter().map(|&index| &self.steps[index])
    }

    fn add_state(&mut self, name: Option<String>, motion: Move, height: usize) -> StateId {
        self.states.push(State { name, motion, height, outgoing: vec![], incoming: vec![] });
        StateId::new(self.states.len() - 1)
    }

    fn add_step(&mut self, source: StateId, transition: Transition, writes: Option<Written>) {
        self.states[source.index()].outgoing.push(self.steps.len());
        self.states[transition.target.index()].incoming.push(self.steps.len());
        self.steps.push(Step { source, transition, writes });
    }
}

pub(super) fn prepare(f: &Machine, limit: Limit) -> Result<Producer, Error> {
    let f = trim(f, limit)?;
    let tape = LetterSet::any_or_end(f.input);
    let mut producer = Producer { states: Vec::new(), steps: Vec::new(), tape };
    for state in f.states() {
        producer.add_state(f.name(state).map(str::to_owned), f.motion(state), f.height(state));
    }
    // The endmarker is written by a step of its own: the first transition may have an output.
    let round_again = Transition::new(LetterSet::end(), StateId::START);
    producer.add_step(StateId::ACCEPT, round_again, Some(Written::End));

    for (state, transition) in f.all_transitions() {
        let mut last = transition.clone();
        let mut pieces = std::mem::take(&mut last.writes);
        let last_piece = pieces.pop();
        let mut source = state;
        for (index, piece) in pieces.into_iter().enumerate() {
            let name = f.name(state).map(|name| format!("{name}+{}", index + 1));
            let pause = producer.add_state(name, Move::Stay, f.height(state));
            let step = Transition::new(last.reads.clone(), pause).when(last.before());
            producer.add_step(source, step, Some(Written::Letter(piece)));
            source = pause;
        }
        producer.add_step(source, last, last_piece.map(Written::Letter));
        limit.check("splitting long outputs", producer.states.len(), producer.steps.len())?;
    }
    Ok(producer)
}
