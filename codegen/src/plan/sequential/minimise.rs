//! Merges arms and states that behave alike, by Moore's partition refinement.

use super::{Arm, Sequential, State};
use crate::alphabet::Ranges;
use crate::interner::Interner;

/// Refinement can take a round for each state. It gives up past this many visits to arms.
const MOST_WORK: usize = 20_000;

/// `state` with its targets renumbered, and with one arm for each effect.
fn renumbered(state: &State, numbers: &[usize]) -> State {
    let mut arms: Vec<_> =
        state.arms.iter().map(|arm| Arm { next: numbers[arm.next], ..arm.clone() }).collect();
    arms.sort_unstable();
    let join = |alike: &[Arm]| match alike {
        [only] => only.clone(),
        _ => Arm {
            letters: Ranges::new(alike.iter().flat_map(|arm| arm.letters.as_slice()).copied()),
            ..alike[0].clone()
        },
    };
    State {
        arms: arms.chunk_by(|a, b| a.next == b.next && a.writes == b.writes).map(join).collect(),
        ending: state.ending.clone(),
    }
}

impl Sequential {
    pub(super) fn minimised(mut self) -> Self {
        let (mut classes, mut count) = (vec![0; self.states.len()], 1);
        for _ in 0..MOST_WORK / (1 + self.arms().count()) {
            let mut merged = Interner::default();
            let refine = |(state, &class)| merged.intern((class, renumbered(state, &classes)));
            classes = self.states.iter().zip(&classes).map(refine).collect();
            // Classes are numbered by their first state, so an unchanged partition keeps its numbers.
            if merged.values().len() == count {
                self.states = merged.values().iter().map(|class| class.1.clone()).collect();
                break;
            }
            count = merged.values().len();
        }
        self
    }
}
