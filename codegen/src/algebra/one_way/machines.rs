//! From a machine to a one-way relation, and back.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::rc::Rc;

use super::{ACCEPT, Arc, END, Legend, Meetings, Node, OneWay, Reads, START, State, Step};
use crate::algebra::uniformize::uniformize_in_order;
use crate::algebra::{Error, Limit, trim};
use crate::alphabet::{LetterSet, Piece};
use crate::machine::{self, Action, Machine, Move, StateId, Transition};

impl OneWay {
    /// The relation of `f`, which prefers its transitions in their order. `None` unless `f` has no
    /// pebbles, and goes round the tape once, to the right.
    pub(crate) fn from_machine(f: &Machine, limit: Limit) -> Result<Option<Self>, Error> {
        let f = trim(f, limit)?;
        if !f.is_one_way() || f.all_transitions().any(|(_, t)| t.action != Action::Keep) {
            return Ok(None);
        }
        let mut seen = HashSet::new();
        let sets = f.all_transitions().map(|(_, t)| &t.reads).filter(|&reads| seen.insert(reads));
        let mut legend = Legend::new(f.alphabets(), &sets.collect::<Vec<_>>());
        let (anything, mut nodes, mut count) = (LetterSet::any_or_end(f.input), Vec::new(), 0);
        for state in f.states() {
            let mut arcs = Vec::new();
            for Transition { reads, writes, target, .. } in f.transitions(state) {
                let stays = *target != StateId::ACCEPT && f.motion(*target) == Move::Stay;
                let is_blind = stays && *reads == anything && writes.iter().all(Piece::is_fixed);
                let classes = if is_blind { vec![END] } else { legend.classes_in(reads) };
                count += classes.len() * Limit::weight(writes.len());
                limit.check("telling letters apart", f.states().len(), count)?;
                arcs.extend(classes.into_iter().map(|class| Arc {
                    reads: match stays {
                        true if is_blind => Reads::Nothing,
                        true => Reads::Peek(class),
                        false => Reads::Take(class),
                    },
                    target: target.index() as u32,
                    writes: writes.iter().map(|piece| legend.number(piece, class)).collect(),
                }));
            }
            nodes.push(Node { name: f.name(state).unwrap_or_default().to_owned(), arcs });
        }
        let relation = Self::new(Rc::new(legend), &nodes, limit)?;
        let goes_round = |state: &State| {
            state.steps.iter().any(|step| step.class == END && step.target != ACCEPT)
        };
        Ok((!relation.states[1..].iter().any(goes_round)).then(|| relation.reading_to_the_end()))
    }

    /// A machine may accept without leaving the endmarker. Here that choice passes over the input.
    fn reading_to_the_end(mut self) -> Self {
        let skip = self.states.len() as u32;
        let mut is_needed = false;
        for step in
            self.states[START as usize].steps.iter_mut().filter(|step| step.target == ACCEPT)
        {
            (step.target, is_needed) = (skip, true);
        }
        if is_needed {
            let letters = self.legend.letter_classes().map(|class| (class, skip));
            let step = |(class, target)| Step { class, target, writes: Vec::new() };
            let steps = [(END, ACCEPT)].into_iter().chain(letters).map(step).collect();
            self.states.push(State { name: "skip".to_owned(), steps });
        }
        self
    }

    /// A reversible machine that makes the choices of [`Self::look_ahead`].
    pub(crate) fn reversible(&self, limit: Limit) -> Result<Machine, Error> {
        uniformize_in_order(&self.machine(), limit)
    }

    /// A machine with no stay-moves, which on each letter has its transitions by preference, and
    /// no two to one state.
    pub(crate) fn machine(&self) -> Machine {
        let (mut meetings, mut sets) = (Meetings::new(self.states.len()), HashMap::new());
        let convert = |(number, state): (u32, &State)| {
            let mut groups = BTreeMap::<_, Vec<_>>::new();
            for rivals in state.steps.chunk_by(|a, b| a.class == b.class) {
                meetings.next_round();
                let firsts = rivals.iter().filter(|step| meetings.enter(step.target, 0).is_none());
                for (rank, Step { class, target, writes }) in firsts.cloned().enumerate() {
                    let mut writes = writes;
                    self.legend.generalize(&mut writes, class);
                    groups.entry((rank, target, writes)).or_default().push(class);
                }
            }
            let transition = |((_, target, writes), classes): ((_, u32, Vec<_>), Vec<_>)| {
                let reads = sets.entry(classes).or_insert_with_key(|all| self.legend.set(all));
                Transition::new(reads.clone(), StateId::new(target as usize))
                    .writing(self.legend.pieces(&writes))
            };
            machine::State {
                name: state.name.clone(),
                motion: if number <= ACCEPT { Move::Stay } else { Move::Right },
                transitions: groups.into_iter().map(transition).collect(),
            }
        };
        Machine::from_states(
            self.legend.alphabets,
            0,
            (0..).zip(&self.states).map(convert).collect(),
        )
    }
}
