//! Removes idle edges and useless states, and merges the states that behave alike.

use std::collections::VecDeque;

use super::{Automata, Edge, Relation, Writes};
use crate::interner::Interner;

/// Merging can take a round for each state. It gives up after this many, or on a small relation more.
const ROUNDS: usize = 8;
const SPARE_WORK: usize = 8_000;

/// For each state, the fewest edges that lead to one that accepts; `usize::MAX` if none do.
fn distances(relation: &Relation) -> Vec<usize> {
    let mut sources = vec![Vec::new(); relation.edges.len()];
    for (from, edges) in relation.edges.iter().enumerate() {
        edges.iter().for_each(|edge| sources[edge.to].push(from));
    }
    let mut distances: Vec<_> =
        relation.accepts.iter().map(|&accepts| if accepts { 0 } else { usize::MAX }).collect();
    let mut pending: VecDeque<_> =
        (0..distances.len()).filter(|&state| relation.accepts[state]).collect();
    while let Some(state) = pending.pop_front() {
        for &from in &sources[state] {
            if distances[from] == usize::MAX {
                distances[from] = distances[state] + 1;
                pending.push_back(from);
            }
        }
    }
    distances
}

fn is_idle(edge: &Edge) -> bool {
    edge.reads.is_none() && edge.writes == Writes::Nothing
}

/// Where `state` leads, if all that it can do is go on. Every live state has a way out of a cycle.
fn onward(relation: &Relation, mut state: usize) -> usize {
    while let [only] = &relation.edges[state][..]
        && is_idle(only)
        && !relation.accepts[state]
    {
        state = only.to;
    }
    state
}

impl Automata {
    pub(in crate::prove) fn reduce(&mut self, relation: &Relation) -> Option<Relation> {
        let trimmed = self.without_idle_edges(relation)?;
        let (size, states) = (trimmed.size(), trimmed.edges.len());
        // Starting from the distances spares a round for each state of a long word.
        let (mut classes, mut count) = (distances(&trimmed), 0);
        for _ in 0..ROUNDS + SPARE_WORK / size {
            self.spend(size / 2)?;
            let mut merged = Interner::default();
            let refine = |state: usize| {
                merged.intern((
                    classes[state],
                    trimmed.accepts[state],
                    self.joined(&trimmed.edges[state], &classes),
                ))
            };
            classes = (0..states).map(refine).collect();
            // Classes are numbered by their first state, so an unchanged partition keeps its numbers.
            if merged.values().len() == count {
                let (accepts, edges) =
                    merged.values().iter().map(|class| (class.1, class.2.clone())).unzip();
                return Some(Relation { edges, accepts });
            }
            count = merged.values().len();
            if count == states {
                break;
            }
        }
        let same: Vec<_> = (0..states).collect();
        let edges = trimmed.edges.iter().map(|edges| self.joined(edges, &same)).collect();
        Some(Relation { edges, ..trimmed })
    }

    fn without_idle_edges(&mut self, relation: &Relation) -> Option<Relation> {
        let (distances, mut result) = (distances(relation), Relation::new());
        let (mut numbers, mut seen_from) =
            (vec![None; distances.len()], vec![usize::MAX; distances.len()]);
        let (mut targets, mut order, mut from) = (numbers.clone(), vec![0], 0);
        numbers[0] = Some(0);
        while let Some(&origin) = order.get(from) {
            let mut pending = vec![origin];
            while let Some(state) = pending.pop() {
                if std::mem::replace(&mut seen_from[state], from) == from {
                    continue;
                }
                self.spend(1 + relation.edges[state].len() / 4)?;
                result.accepts[from] |= relation.accepts[state];
                for edge in
                    relation.edges[state].iter().filter(|edge| distances[edge.to] < usize::MAX)
                {
                    if is_idle(edge) {
                        pending.push(edge.to);
                        continue;
                    }
                    let target = *targets[edge.to].get_or_insert_with(|| onward(relation, edge.to));
                    let to = *numbers[target].get_or_insert_with(|| {
                        order.push(target);
                        result.state()
                    });
                    result.add(from, edge.reads, edge.writes, to);
                }
            }
            from += 1;
        }
        Some(result)
    }

    /// `edges` with their targets renumbered, in order, and with one for all the letters that have one effect.
    fn joined(&mut self, edges: &[Edge], numbers: &[usize]) -> Vec<Edge> {
        let mut edges: Vec<_> =
            edges.iter().map(|&edge| Edge { to: numbers[edge.to], ..edge }).collect();
        edges.sort_unstable();
        edges.dedup();
        let join = |alike: &[Edge]| match alike {
            [only] => *only,
            _ => {
                let sets: Vec<_> = alike.iter().filter_map(|edge| edge.reads).collect();
                Edge { reads: Some(self.sets.join(&sets)), ..alike[0] }
            }
        };
        edges
            .chunk_by(|a, b| a.to == b.to && a.reads.is_some() && a.writes == b.writes)
            .map(join)
            .collect()
    }
}
