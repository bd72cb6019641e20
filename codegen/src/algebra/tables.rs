//! `lookup` and `substitute`, as unambiguous one-way relations over the trie of their keys.

use std::collections::{BTreeMap, BTreeSet};

use super::brackets::WIDE;
use super::explore::Explorer;
use super::{Error, Limit};
use crate::alphabet::{Letter, LetterSet, Piece};
use crate::machine::{Machine, Move, StateId, Transition};

const STAGE: &str = "reading the keys of a table";
const ROOT: usize = 0;

#[derive(Default)]
struct Node {
    children: BTreeMap<Letter, usize>,
    value: Option<Vec<Piece>>,
}

pub(crate) struct Trie(Vec<Node>);

#[derive(Clone, PartialEq, Eq, Hash)]
enum Place {
    Start,
    Accept,
    /// Within a key, or at the root between two. No key may go on from any of the listed nodes.
    At(usize, BTreeSet<usize>),
}

impl Trie {
    /// The trie of those `rows` whose keys are words of `letters`.
    pub(crate) fn new(
        rows: impl Iterator<Item = (Vec<Letter>, Vec<Letter>)>,
        letters: &LetterSet,
        limit: Limit,
    ) -> Result<Self, Error> {
        let (mut nodes, mut weight) = (vec![Node::default()], 0);
        for (key, value) in rows.filter(|row| row.0.iter().all(|&letter| letters.contains(letter)))
        {
            let mut node = ROOT;
            for letter in key {
                let new = nodes.len();
                node = *nodes[node].children.entry(letter).or_insert(new);
                nodes.extend((node == new).then(Node::default));
                limit.check(STAGE, nodes.len(), nodes.len() + weight)?;
            }
            weight += Limit::weight(value.len());
            nodes[node].value = Some(value.into_iter().map(Piece::from).collect());
        }
        Ok(Self(nodes))
    }

    /// It is deterministic, and has a state for each node.
    pub(crate) fn lookup(&self) -> Machine {
        let mut machine = Machine::builder(WIDE.0, WIDE.1);
        let states: Vec<_> = self.0.iter().map(|_| machine.state("key", Move::Right)).collect();
        machine.add(StateId::START, Transition::new(LetterSet::end(), states[ROOT]));
        for (Node { children, value }, &state) in self.0.iter().zip(&states) {
            for (&letter, &child) in children {
                machine.add(state, Transition::new(letter, states[child]));
            }
            if let Some(value) = value {
                let accept = Transition::new(LetterSet::end(), StateId::ACCEPT);
                machine.add(state, accept.writing(value.clone()));
            }
        }
        machine.build_unchecked()
    }

    /// It guesses where keys start and end, and follows the keys that would have come first, to see
    /// that none is there. For `n` nodes, a state is one node and a set of others; there are about
    /// `2n` where keys seldom overlap.
    pub(crate) fn substitute(&self, letters: &LetterSet, limit: Limit) -> Result<Machine, Error> {
        let mut result = Explorer::new(STAGE, limit, Place::Start, Place::Accept);
        let afresh = Place::At(ROOT, BTreeSet::new());
        while let Some((source, place)) = result.next() {
            let mut add = |reads: LetterSet, writes: &[Piece], target| {
                let step = Transition::new(reads, source).writing(writes.to_vec());
                result.link(source, step, target, Move::Right, None)
            };
            let Place::At(node, rivals) = place else {
                add(LetterSet::end(), &[], afresh.clone())?;
                continue;
            };
            let mut named: BTreeSet<_> = self.0[node].children.keys().copied().collect();
            if node == ROOT {
                named.extend(rivals.iter().flat_map(|&rival| self.0[rival].children.keys()));
                let others = letters.subtract(&named.iter().copied().collect());
                add(others, &[Piece::copy()], afresh.clone())?;
                add(LetterSet::end(), &[], Place::Accept)?;
            }
            for letter in &named {
                let child = |node: &usize| self.0[*node].children.get(letter).copied();
                let rivals: BTreeSet<_> = rivals.iter().filter_map(child).collect();
                if rivals.iter().any(|&rival| self.0[rival].value.is_some()) {
                    continue;
                }
                let value = child(&node).and_then(|child| self.0[child].value.as_deref());
                let longer = child(&node).filter(|&child| !self.0[child].children.is_empty());
                let copy = [Piece::copy()];
                if let Some(writes) = value.or((node == ROOT).then_some(&copy)) {
                    let rivals = rivals.iter().copied().chain(longer).collect();
                    add((*letter).into(), writes, Place::At(ROOT, rivals))?;
                }
                if let Some(longer) = longer {
                    add((*letter).into(), &[], Place::At(longer, rivals))?;
                }
            }
            result.count(named.len() * (4 + rivals.len()))?;
        }
        Ok(result.finish(WIDE, 0))
    }
}
