//! A fast uniformization, for one-way machines that never have two accepting runs.
//!
//! Where a letter leaves a choice, the result drops a pebble and follows every alternative at once
//! until one is left. Then it goes back to the pebble, and takes that one. A rewrite rule's context
//! is short, so this is nearly one pass. The result is deterministic, but not reversible.

use std::collections::{BTreeMap, BTreeSet};

use super::classes::told_apart;
use super::{Limit, trim};
use crate::alphabet::{LetterSet, Piece};
use crate::machine::{Action, Builder, Guard, Machine, Move, StateId, Transition};

/// Past this many states the general construction is tried instead.
const LARGEST: usize = 20_000;

/// A way over one symbol, with any stays before it: where it leads, and what it writes.
type Way = (StateId, Vec<Piece>);

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Phase {
    /// In a state of the machine.
    At(StateId),
    /// Past the pebble, which lies on this class, with the states that each way can be in.
    Ahead(usize, Vec<(Way, BTreeSet<StateId>)>),
    /// On the way back to the pebble.
    Back(usize, Way),
}

/// The function of `relation`; `None` if this construction does not apply to it.
pub(crate) fn look_ahead(relation: &Machine, limit: Limit) -> Option<Machine> {
    let relation = trim(relation, limit).ok()?;
    let [entry] = relation.transitions(StateId::START) else { return None };
    let is_plain = |(source, step): (StateId, &Transition)| {
        let is_entry = source == StateId::START;
        step.guard.is_always()
            && step.action == Action::Keep
            && match relation.motion(step.target) {
                Move::Left => false,
                Move::Stay => !is_entry,
                Move::Right => is_entry || !step.reads.contains_end(),
            }
    };
    relation.all_transitions().all(is_plain).then_some(())?;

    let (input, output) = relation.alphabets();
    let (_, letters) = told_apart(&relation, limit).ok()?;
    let classes = [vec![LetterSet::end()], letters].concat();
    let mut walk = Walk {
        relation: &relation,
        classes: &classes,
        ways: BTreeMap::new(),
        builder: Machine::builder(input, output),
        ids: BTreeMap::new(),
        pending: Vec::new(),
    };
    let first = walk.id(Phase::At(entry.target));
    walk.builder.add(StateId::START, Transition { target: first, ..entry.clone() });
    while let Some((phase, source)) = walk.pending.pop() {
        let states = walk.ids.len() + 2;
        limit.at_most(LARGEST).check("looking ahead", states, states * classes.len() / 10).ok()?;
        let mut merged = BTreeMap::<_, LetterSet>::new();
        for Transition { reads, guard, action, writes, target } in walk.steps(&phase, source)? {
            let all = merged.entry((guard, action, writes, target)).or_default();
            *all = all.union(&reads);
        }
        for ((guard, action, writes, target), reads) in merged {
            walk.builder.add(source, Transition { reads, guard, action, writes, target });
        }
    }
    Some(walk.builder.build_unchecked())
}

struct Walk<'a> {
    relation: &'a Machine,
    classes: &'a [LetterSet],
    ways: BTreeMap<(StateId, usize), Vec<Way>>,
    builder: Builder,
    ids: BTreeMap<Phase, StateId>,
    pending: Vec<(Phase, StateId)>,
}

impl Walk<'_> {
    fn id(&mut self, phase: Phase) -> StateId {
        let (name, motion) = match phase {
            Phase::At(StateId::ACCEPT) => return StateId::ACCEPT,
            Phase::At(state) => (self.relation.name(state).unwrap_or_default(), Move::Right),
            Phase::Ahead(..) => ("ahead", Move::Right),
            Phase::Back(..) => ("back", Move::Left),
        };
        *self.ids.entry(phase).or_insert_with_key(|phase| {
            let id = self.builder.state(name, motion);
            self.pending.push((phase.clone(), id));
            id
        })
    }

    /// `None` if two of them meet.
    fn ways(&mut self, state: StateId, class: usize) -> Option<Vec<Way>> {
        if let Some(known) = self.ways.get(&(state, class)) {
            return Some(known.clone());
        }
        let (mut ways, mut seen, mut pending) =
            (Vec::new(), BTreeSet::new(), vec![(state, Vec::new())]);
        while let Some((state, written)) = pending.pop() {
            let enabled = self
                .relation
                .transitions(state)
                .iter()
                .filter(|step| !step.reads.intersect(&self.classes[class]).is_empty());
            for step in enabled {
                seen.insert(step.target).then_some(())?;
                let is_over = step.target == StateId::ACCEPT
                    || self.relation.motion(step.target) == Move::Right;
                if is_over { &mut ways } else { &mut pending }
                    .push((step.target, [&written[..], &step.writes].concat()));
            }
        }
        self.ways.insert((state, class), ways.clone());
        Some(ways)
    }

    fn take(&mut self, class: usize, (target, writes): Way) -> Transition {
        Transition::new(self.classes[class].clone(), self.id(Phase::At(target))).writing(writes)
    }

    /// The transitions of a phase; `None` if some word has two accepting runs.
    fn steps(&mut self, phase: &Phase, own: StateId) -> Option<Vec<Transition>> {
        let mut steps = Vec::new();
        for (class, reads) in self.classes.iter().cloned().enumerate() {
            match phase {
                Phase::At(state) => match &self.ways(*state, class)?[..] {
                    [] => {}
                    [only] => steps.push(self.take(class, only.clone())),
                    ways => {
                        let rivals = ways.iter().map(|way| (way.clone(), BTreeSet::from([way.0])));
                        steps.push(
                            Transition::new(reads, self.id(Phase::Ahead(class, rivals.collect())))
                                .doing(Action::Drop(1)),
                        );
                    }
                },
                Phase::Ahead(first, rivals) => {
                    let (mut alive, mut all) = (Vec::new(), BTreeSet::new());
                    for (way, states) in rivals {
                        let mut next = BTreeSet::new();
                        for &state in states {
                            next.extend(self.ways(state, class)?.into_iter().map(|way| way.0));
                        }
                        // Every state can still accept, so rivals that meet are two accepting runs.
                        next.iter().all(|&state| all.insert(state)).then_some(())?;
                        alive.extend((!next.is_empty()).then(|| (way.clone(), next)));
                    }
                    let next = match alive.len() {
                        0 => continue,
                        1 => Phase::Back(*first, alive.remove(0).0),
                        _ => Phase::Ahead(*first, alive),
                    };
                    steps.push(Transition::new(reads, self.id(next)));
                }
                Phase::Back(first, way) => {
                    steps.extend(
                        (class == *first)
                            .then(|| self.take(class, way.clone()).doing(Action::Lift(1))),
                    );
                    steps.extend(
                        (!reads.contains_end())
                            .then(|| Transition::new(reads, own).when(Guard::not_at(1))),
                    );
                }
            }
        }
        Some(steps)
    }
}
