//! How many pebbles can be down in each state.

use super::model::Heights;
use super::{Machine, StateId};

impl Machine {
    /// The heights at which some path from the start enters `state`.
    pub(crate) fn heights(&self, state: StateId) -> Heights {
        self.heights.get_or_init(|| self.find_heights())[state.index()]
    }

    /// The height of a state that has just one, as all have in the result of a construction.
    pub(crate) fn height(&self, state: StateId) -> usize {
        self.heights(state).iter().next().unwrap_or(0)
    }

    fn find_heights(&self) -> Vec<Heights> {
        let mut heights = vec![Heights::default(); self.states.len()];
        heights[StateId::START.index()].insert(0);
        let mut pending = vec![(StateId::START, 0)];
        while let Some((state, height)) = pending.pop() {
            for transition in self.transitions(state) {
                if let Some((_, after)) = transition.at_height(height)
                    && heights[transition.target.index()].insert(after)
                {
                    pending.push((transition.target, after));
                }
            }
        }
        heights
    }
}
