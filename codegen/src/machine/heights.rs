//! How many pebbles can be down in each state.

use super::{Machine, StateId};

/// A set of stack heights.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Heights(u64);

impl Heights {
    pub(crate) fn iter(self) -> impl Iterator<Item = usize> {
        let rest = std::iter::successors(Some(self.0), |bits| Some(bits & bits.wrapping_sub(1)));
        rest.take_while(|&bits| bits != 0).map(|bits| bits.trailing_zeros() as usize)
    }

    /// Adds `height`, and says whether it is new.
    fn insert(&mut self, height: usize) -> bool {
        let before = self.0;
        self.0 |= 1 << height;
        self.0 != before
    }
}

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
