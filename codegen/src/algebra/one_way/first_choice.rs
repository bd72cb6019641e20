//! The unambiguous relation that takes the first choice which can still accept.
//!
//! It guesses that choice, and follows all the earlier ones to see that none of them accepts. So a
//! state is one of the relation's with a set of others, and `n` states can become `n 2^n`.

use super::{ACCEPT, OneWay, START, State, Step};
use crate::algebra::{Error, Limit};
use crate::interner::Interner;

impl OneWay {
    pub(crate) fn first_choices(&self, limit: Limit) -> Result<Self, Error> {
        let mut keys = Interner::<(u32, Vec<u32>)>::default();
        keys.intern((START, Vec::new()));
        keys.intern((ACCEPT, Vec::new()));
        let (mut states, mut work) = (Vec::new(), 0);
        while let Some((state, rivals)) = keys.values().get(states.len()).cloned() {
            let mut steps = Vec::new();
            for choices in self.steps(state).chunk_by(|a, b| a.class == b.class) {
                let onward =
                    rivals.iter().flat_map(|&rival| self.steps_on(rival, choices[0].class));
                let mut better: Vec<_> = onward.map(|step| step.target).collect();
                better.sort_unstable();
                better.dedup();
                for step in choices {
                    work += 1 + (rivals.len() + better.len()) / 4;
                    limit.check("taking the first choice", keys.values().len(), work)?;
                    if let Err(place) = better.binary_search(&step.target) {
                        let target = keys.intern((step.target, better.clone())) as u32;
                        steps.push(Step { target, ..step.clone() });
                        better.insert(place, step.target);
                    }
                }
            }
            states.push(State { name: self.states[state as usize].name.clone(), steps });
        }
        Ok(Self { legend: self.legend.clone(), states }.reduced())
    }
}
