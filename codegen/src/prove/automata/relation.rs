//! The automaton, and the ways to put one together.

use std::collections::HashMap;
use std::hash::Hash;

use super::sets::{Change, Set};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(in crate::prove) enum Writes {
    Nothing,
    /// Any one of these letters.
    Any(Set),
    /// What this makes of the letter read.
    Tied(Change),
}

pub(in crate::prove) const COPY: Writes = Writes::Tied(Change::NONE);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(in crate::prove) struct Edge {
    pub(in crate::prove) to: usize,
    pub(in crate::prove) writes: Writes,
    pub(in crate::prove) reads: Option<Set>,
}

/// It starts in state 0. A *language* is a relation that copies all that it reads. One that an
/// operation gives is *reduced*: it has no idle edges, and each state lies on a way to acceptance.
#[derive(Clone, Debug)]
pub(in crate::prove) struct Relation {
    pub(in crate::prove) edges: Vec<Vec<Edge>>,
    pub(in crate::prove) accepts: Vec<bool>,
}

impl Relation {
    /// The empty relation, to which states can be added.
    pub(in crate::prove) fn new() -> Self {
        Self { edges: vec![Vec::new()], accepts: vec![false] }
    }

    /// For a reduced one.
    pub(in crate::prove) fn is_empty(&self) -> bool {
        !self.accepts.contains(&true)
    }

    pub(in crate::prove) fn size(&self) -> usize {
        self.edges.iter().map(|edges| 1 + edges.len()).sum()
    }

    pub(in crate::prove) fn state(&mut self) -> usize {
        self.edges.push(Vec::new());
        self.accepts.push(false);
        self.edges.len() - 1
    }

    pub(in crate::prove) fn add(
        &mut self,
        from: usize,
        reads: Option<Set>,
        writes: Writes,
        to: usize,
    ) {
        self.edges[from].push(Edge { to, writes, reads });
    }

    /// A way that reads one letter or none, and writes `word`. At most one of its letters is tied.
    pub(in crate::prove) fn add_word(
        &mut self,
        mut from: usize,
        reads: Option<Set>,
        word: &[Writes],
        to: usize,
    ) {
        let reader = word.iter().position(|writes| matches!(writes, Writes::Tied(_))).unwrap_or(0);
        for index in 0..word.len().max(1) {
            let next = if index + 1 < word.len() { self.state() } else { to };
            let writes = word.get(index).copied().unwrap_or(Writes::Nothing);
            self.add(from, reads.filter(|_| index == reader), writes, next);
            from = next;
        }
    }

    /// Makes the runs of `part` lead from one state to another.
    fn embed(&mut self, from: usize, part: &Self, to: usize) {
        let offset = self.edges.len();
        self.add(from, None, Writes::Nothing, offset);
        for (edges, &accepts) in part.edges.iter().zip(&part.accepts) {
            let state = self.state();
            self.edges[state]
                .extend(edges.iter().map(|&edge| Edge { to: edge.to + offset, ..edge }));
            if accepts {
                self.add(state, None, Writes::Nothing, to);
            }
        }
    }

    pub(in crate::prove) fn step(reads: Option<Set>, writes: Writes) -> Self {
        Self {
            edges: vec![vec![Edge { to: 1, writes, reads }], Vec::new()],
            accepts: vec![false, true],
        }
    }

    /// The language of these letters, each alone.
    pub(in crate::prove) fn letter(letters: Option<Set>) -> Self {
        letters.map_or_else(Self::new, |_| Self::step(letters, COPY))
    }

    /// The language of all words of these letters.
    pub(in crate::prove) fn words(letters: Option<Set>) -> Self {
        let edge = letters.map(|_| Edge { to: 0, writes: COPY, reads: letters });
        Self { edges: vec![edge.into_iter().collect()], accepts: vec![true] }
    }

    /// It reads nothing, and writes one of these letters.
    pub(in crate::prove) fn writing(letters: Set) -> Self {
        Self::step(None, Writes::Any(letters))
    }

    pub(in crate::prove) fn sequence<'a>(parts: impl IntoIterator<Item = &'a Self>) -> Self {
        let (mut all, mut end) = (Self::new(), 0);
        for part in parts {
            let next = all.state();
            all.embed(std::mem::replace(&mut end, next), part, next);
        }
        all.accepts[end] = true;
        all
    }

    pub(in crate::prove) fn union<'a>(parts: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut all = Self::new();
        let end = all.state();
        parts.into_iter().for_each(|part| all.embed(0, part, end));
        all.accepts[end] = true;
        all
    }

    pub(in crate::prove) fn or_nothing(&self) -> Self {
        Self::union([self, &Self::words(None)])
    }

    pub(in crate::prove) fn repeated(&self) -> Self {
        let mut all = Self::words(None);
        all.embed(0, self, 0);
        all
    }

    /// With each edge's label changed.
    pub(in crate::prove) fn relabelled(
        &self,
        mut change: impl FnMut(Edge) -> (Option<Set>, Writes),
    ) -> Self {
        let mut changed = self.clone();
        for edge in changed.edges.iter_mut().flatten() {
            (edge.reads, edge.writes) = change(*edge);
        }
        changed
    }

    /// It reads the same, and writes nothing.
    pub(in crate::prove) fn silent(&self) -> Self {
        self.relabelled(|edge| (edge.reads, Writes::Nothing))
    }

    /// It reads nothing, and writes any word of this language.
    pub(in crate::prove) fn guessed(&self) -> Self {
        self.relabelled(|edge| (None, edge.reads.map_or(Writes::Nothing, Writes::Any)))
    }

    pub(in crate::prove) fn reversed(&self) -> Self {
        let mut reversed = Self::new();
        self.edges.iter().for_each(|_| _ = reversed.state());
        for (from, edges) in self.edges.iter().enumerate() {
            edges
                .iter()
                .for_each(|edge| reversed.add(edge.to + 1, edge.reads, edge.writes, from + 1));
            if self.accepts[from] {
                reversed.add(0, None, Writes::Nothing, from + 1);
            }
        }
        reversed.accepts[1] = true;
        reversed
    }
}

/// Makes a relation from its reachable states, each of which has a key.
pub(in crate::prove) struct Explorer<K> {
    pub(in crate::prove) relation: Relation,
    states: HashMap<K, usize>,
    pending: Vec<(usize, K)>,
}

impl<K: Clone + Eq + Hash> Explorer<K> {
    pub(in crate::prove) fn new(start: K) -> Self {
        Self {
            relation: Relation::new(),
            states: [(start.clone(), 0)].into(),
            pending: vec![(0, start)],
        }
    }

    pub(in crate::prove) fn state(&mut self, key: K) -> usize {
        *self.states.entry(key).or_insert_with_key(|key| {
            let state = self.relation.state();
            self.pending.push((state, key.clone()));
            state
        })
    }

    pub(in crate::prove) fn add(&mut self, from: usize, reads: Option<Set>, writes: Writes, to: K) {
        self.add_word(from, reads, &[writes], to);
    }

    pub(in crate::prove) fn add_word(
        &mut self,
        from: usize,
        reads: Option<Set>,
        word: &[Writes],
        to: K,
    ) {
        let to = self.state(to);
        self.relation.add_word(from, reads, word, to);
    }

    /// A state that has no edges yet.
    pub(in crate::prove) fn next(&mut self) -> Option<(usize, K)> {
        self.pending.pop()
    }
}
