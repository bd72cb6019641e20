//! The tree outline: following a deterministic automaton reversibly.
//!
//! Runs of the automaton that merge form a tree. Two walkers go round it, one along each side, with
//! one head between them. They stand on the two sides of one state exactly when that state is on
//! the true run, and every step of theirs can be taken back.

/// A partial deterministic automaton, with each transition's place among those that it merges with.
pub(super) struct Automaton {
    /// For each state and symbol.
    next: Vec<Vec<Option<usize>>>,
    /// For each state and symbol, the states that lead to it, in order.
    sources: Vec<Vec<Vec<usize>>>,
}

/// One side of a state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Port {
    state: usize,
    is_up: bool,
}

/// Where the two walkers are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Walkers {
    ports: [Port; 2],
    /// Whether they head the way in which the automaton reads.
    pub(super) along: bool,
}

impl Walkers {
    pub(super) fn astride(state: usize, along: bool) -> Self {
        Self { ports: [true, false].map(|is_up| Port { state, is_up }), along }
    }

    /// The state that they are astride, if any.
    pub(super) fn state(self) -> Option<usize> {
        Some(self.ports[0].state).filter(|&state| self == Self::astride(state, self.along))
    }
}

enum Step {
    Turn(Port),
    Cross(Port),
}

impl Automaton {
    pub(super) fn new(next: Vec<Vec<Option<usize>>>) -> Self {
        let mut sources = vec![vec![Vec::new(); next[0].len()]; next.len()];
        for (state, row) in next.iter().enumerate() {
            for (symbol, target) in row.iter().enumerate() {
                target.iter().for_each(|&target| sources[target][symbol].push(state));
            }
        }
        Self { next, sources }
    }

    fn step(&self, Port { state, is_up }: Port, along: bool, symbol: usize) -> Option<Step> {
        if !along {
            let sources = &self.sources[state][symbol];
            return Some(match if is_up { sources.first() } else { sources.last() } {
                Some(&state) => Step::Cross(Port { state, is_up }),
                None => Step::Turn(Port { state, is_up: !is_up }),
            });
        }
        let target = self.next[state][symbol]?;
        let siblings = &self.sources[target][symbol];
        let rank = siblings.partition_point(|&sibling| sibling < state);
        Some(match siblings.get(if is_up { rank.wrapping_sub(1) } else { rank + 1 }) {
            Some(&state) => Step::Turn(Port { state, is_up: !is_up }),
            None => Step::Cross(Port { state: target, is_up }),
        })
    }

    /// One step of the walkers on `symbol`. If either turns, both head back.
    pub(super) fn climb(
        &self,
        Walkers { ports: [x, y], along }: Walkers,
        symbol: usize,
    ) -> Option<Walkers> {
        let walkers = match self.step(x, along, symbol)? {
            Step::Turn(x) => Walkers { ports: [x, y], along: !along },
            Step::Cross(crossed) => match self.step(y, along, symbol)? {
                Step::Turn(y) => Walkers { ports: [x, y], along: !along },
                Step::Cross(y) => Walkers { ports: [crossed, y], along },
            },
        };
        let [x, y] = walkers.ports;
        (x.state != y.state || walkers.state().is_some()).then_some(walkers)
    }
}
