//! Making a relation smaller, with the same outputs in the same order.

use std::collections::{HashMap, HashSet};

use super::{ACCEPT, OneWay, START, State};
use crate::interner::Interner;

/// Merging only saves work later, so it is given up past this many visits to steps.
const MOST_MERGING: usize = 600_000;

impl OneWay {
    /// Without the states that cannot accept, and with one state for any that behave alike.
    pub(super) fn reduced(self) -> Self {
        let mut count = 0..;
        let number = |(state, is_useful)| (is_useful || state == START).then(|| count.next())?;
        let numbers: Vec<_> = (0..).zip(self.can_accept()).map(number).collect();
        let trimmed = self.renumbered(&numbers);
        match trimmed.alike() {
            Some(numbers) => trimmed.renumbered(&Vec::from_iter(numbers.into_iter().map(Some))),
            None => trimmed,
        }
    }

    fn sources(&self) -> Vec<Vec<u32>> {
        let mut sources = vec![Vec::new(); self.states.len()];
        for (source, state) in (0..).zip(&self.states) {
            for step in &state.steps {
                sources[step.target as usize].push(source);
            }
        }
        sources
    }

    fn can_accept(&self) -> Vec<bool> {
        let (sources, mut pending) = (self.sources(), vec![ACCEPT]);
        let mut can_accept = vec![false; sources.len()];
        while let Some(state) = pending.pop() {
            if !std::mem::replace(&mut can_accept[state as usize], true) {
                pending.extend_from_slice(&sources[state as usize]);
            }
        }
        can_accept
    }

    /// A number for each state, shared by those that behave alike: Moore's partition refinement.
    fn alike(&self) -> Option<Vec<u32>> {
        // Fewer rounds than this are seldom enough.
        let rounds = Some(MOST_MERGING / (1 + self.step_count())).filter(|&rounds| rounds >= 8)?;
        let mut labels = Interner::default();
        let label = |(number, state): (u32, &State)| {
            let steps = state.steps.iter().map(|step| (step.class, step.writes.clone()));
            labels.intern((number == START, steps.collect::<Vec<_>>())) as u32
        };
        let mut numbers: Vec<_> = (0..).zip(&self.states).map(label).collect();
        for _ in 0..rounds {
            let mut known = HashMap::new();
            let refine = |(state, &own): (&State, &u32)| {
                let mut signature = vec![own];
                signature.extend(state.steps.iter().map(|step| numbers[step.target as usize]));
                let next = known.len() as u32;
                *known.entry(signature).or_insert(next)
            };
            let refined: Vec<_> = self.states.iter().zip(&numbers).map(refine).collect();
            if refined == numbers {
                return Some(numbers);
            }
            numbers = refined;
        }
        None
    }

    /// The first state for each of the `numbers`, which first appear in rising order.
    fn renumbered(self, numbers: &[Option<u32>]) -> Self {
        let mut states = Vec::new();
        for (mut state, &number) in self.states.into_iter().zip(numbers) {
            if number == Some(states.len() as u32) {
                state.steps.retain_mut(|step| {
                    numbers[step.target as usize].map(|target| step.target = target).is_some()
                });
                if state.steps.windows(2).any(|pair| pair[0].class == pair[1].class) {
                    let mut seen = HashSet::new();
                    state.steps.retain(|step| seen.insert(step.clone()));
                }
                states.push(state);
            }
        }
        Self { legend: self.legend, states }
    }
}
