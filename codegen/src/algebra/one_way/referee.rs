//! The automaton that says which of several steps from one state lies on the accepting run.
//!
//! It follows them all, until the runs that are left stem from one. Given the steps backward, it
//! says as well which of several steps into a state was taken.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::END;
use crate::algebra::{Error, Limit};
use crate::interner::Interner;

const STAGE: &str = "telling runs apart";

/// For each state of an unambiguous relation, the class and the other end of its steps, in order.
pub(super) type Edges = [Vec<(u32, u32)>];

/// It reads the letter of the steps in question. Nothing enters it.
pub(super) const FIRST: u32 = 0;

/// Past this many pairs of states, it is taken for granted that two runs may meet.
const MOST_PAIRS: usize = 2_000;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Next {
    State(u32),
    /// The step to this state of the relation is the one.
    Verdict(u32),
}

pub(super) struct Referee {
    /// For each state, by class.
    pub(super) rows: Vec<Vec<(u32, Next)>>,
    /// For each state and class, the states that lead to it, in order.
    pub(super) sources: Vec<BTreeMap<u32, Vec<u32>>>,
}

impl Referee {
    /// The least one for the classes on which `origin` has several steps. `work` is that of all referees so far.
    pub(super) fn new(
        edges: &Edges,
        origin: u32,
        work: &mut usize,
        limit: Limit,
    ) -> Result<Self, Error> {
        // A run is a state of the relation, and the step that it stems from.
        let mut sets = Interner::<Vec<(u32, u32)>>::default();
        sets.intern(Vec::new());
        let contested =
            edges[origin as usize].chunk_by(|a, b| a.0 == b.0).filter(|all| all.len() > 1);
        let mut start = |rivals: &[(u32, u32)]| {
            let runs = rivals.iter().map(|&(_, target)| (target, target)).collect();
            (rivals[0].0, Next::State(sets.intern(runs) as u32))
        };
        let mut rows = vec![contested.map(&mut start).collect::<Vec<_>>()];
        while let Some(runs) = sets.values().get(rows.len()) {
            let mut moved = Vec::new();
            for &(state, stem) in runs {
                moved
                    .extend(edges[state as usize].iter().map(|&(class, next)| (class, next, stem)));
            }
            *work += 8 + moved.len();
            limit.check(STAGE, sets.values().len(), *work)?;
            moved.sort_unstable();
            moved.dedup();
            let next = |runs: &[(u32, u32, u32)]| match runs[0] {
                (class, _, stem) if runs.iter().all(|run| run.2 == stem) => {
                    (class, Next::Verdict(stem))
                }
                (class, ..) => {
                    let runs = runs.iter().map(|run| (run.1, run.2)).collect();
                    (class, Next::State(sets.intern(runs) as u32))
                }
            };
            rows.push(moved.chunk_by(|a, b| a.0 == b.0).map(next).collect());
        }
        let rows = minimised(&rows, work, limit)?;
        let mut sources = vec![BTreeMap::<_, Vec<_>>::new(); rows.len()];
        for (source, row) in (0..).zip(&rows) {
            for &(class, next) in row {
                if let Next::State(target) = next {
                    sources[target as usize].entry(class).or_default().push(source);
                }
            }
        }
        Ok(Self { rows, sources })
    }

    /// Whether runs that start at two places of a word may come to one state at one place.
    pub(super) fn may_forget_its_start(&self) -> bool {
        if self.rows[FIRST as usize].iter().all(|entry| entry.0 == END) {
            return false;
        }
        let mut pending: Vec<_> = (0..self.rows.len() as u32).map(|state| (state, state)).collect();
        let mut seen = HashSet::new();
        while let Some((a, b)) = pending.pop() {
            for (class, ours) in &self.sources[a as usize] {
                let theirs = self.sources[b as usize].get(class).into_iter().flatten();
                for pair in theirs.flat_map(|&b| ours.iter().map(move |&a| (a.min(b), a.max(b)))) {
                    if pair.0 != pair.1 && seen.insert(pair) {
                        if pair.0 == FIRST || seen.len() > MOST_PAIRS {
                            return true;
                        }
                        pending.push(pair);
                    }
                }
            }
        }
        false
    }
}

/// Moore's partition refinement.
fn minimised(
    rows: &[Vec<(u32, Next)>],
    work: &mut usize,
    limit: Limit,
) -> Result<Vec<Vec<(u32, Next)>>, Error> {
    let mut numbers: Vec<_> = (0..rows.len()).map(|state| u32::from(state > 0)).collect();
    loop {
        let renumber = |&(class, next): &(u32, Next)| match next {
            Next::State(state) => (class, Next::State(numbers[state as usize])),
            verdict => (class, verdict),
        };
        let (mut known, mut merged, mut refined) = (HashMap::new(), Vec::new(), Vec::new());
        for (row, &number) in rows.iter().zip(&numbers) {
            *work += row.len() / 2;
            limit.check(STAGE, rows.len(), *work)?;
            let signature = (number, row.iter().map(renumber).collect::<Vec<_>>());
            refined.push(*known.entry(signature).or_insert_with_key(|(_, row)| {
                merged.push(row.clone());
                merged.len() as u32 - 1
            }));
        }
        if refined == numbers {
            return Ok(merged);
        }
        numbers = refined;
    }
}
