//! The step relation, and runs made of it one configuration at a time.

use std::fmt;

use super::{Action, Machine, Move, StateId, Transition};
use crate::alphabet::Letter;

/// A moment of a run. Position 0 is the endmarker, and position `i` the `i`-th letter.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Configuration {
    /// The current state.
    pub state: StateId,
    /// The position of the head.
    pub head: usize,
    /// The positions of the pebbles that are down, pebble 1 first.
    pub pebbles: Vec<usize>,
}

impl Configuration {
    /// Where every run starts.
    pub fn start() -> Self {
        Self { state: StateId::START, head: 0, pebbles: Vec::new() }
    }

    /// Whether a run that gets here accepts.
    pub fn is_accepting(&self) -> bool {
        self.state == StateId::ACCEPT && self.head == 0 && self.pebbles.is_empty()
    }

    /// The letter under the head, or `None` on the endmarker.
    pub(crate) fn letter(&self, word: &[Letter]) -> Option<Letter> {
        word.get(self.head.checked_sub(1)?).copied()
    }

    pub(crate) fn enables(&self, transition: &Transition, word: &[Letter]) -> bool {
        let reads = &transition.reads;
        self.letter(word).map_or(reads.contains_end(), |letter| reads.contains(letter))
            && transition.guard.holds(self.head, &self.pebbles)
            && match transition.action {
                Action::Keep => true,
                Action::Drop(pebble) => self.pebbles.len() + 1 == pebble,
                Action::Lift(pebble) => {
                    self.pebbles.len() == pebble && self.pebbles.last() == Some(&self.head)
                }
            }
    }
}

/// Why a run gave no output.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// No transition was enabled.
    Rejected {
        /// How many letters lie before the head; all of them, on the endmarker.
        at: usize,
    },
    /// A configuration came round again.
    Loops,
    /// The run took more steps than it was allowed. No public function sets such a limit.
    #[doc(hidden)]
    TooLong,
    /// A later stage of an expression rejected its input. No single machine gives this.
    #[doc(hidden)]
    RejectedLater,
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Rejected { at } => write!(f, "the input is rejected at letter {at}"),
            Self::RejectedLater => f.write_str("the input is rejected"),
            Self::Loops => f.write_str("the machine loops forever on this input"),
            Self::TooLong => f.write_str("the run takes too many steps"),
        }
    }
}

impl std::error::Error for Stop {}

impl Machine {
    /// Every configuration that can follow `from` on `word`, with what is written on the way.
    pub fn successors(
        &self,
        from: &Configuration,
        word: &[Letter],
    ) -> Vec<(Configuration, Vec<Letter>)> {
        let enabled = self.transitions(from.state).iter().filter(|t| from.enables(t, word));
        let take = |transition| {
            let (mut next, mut output) = (from.clone(), Vec::new());
            self.take(transition, &mut next, word, &mut output);
            (next, output)
        };
        enabled.map(take).collect()
    }

    pub(crate) fn take(
        &self,
        step: &Transition,
        at: &mut Configuration,
        word: &[Letter],
        out: &mut Vec<Letter>,
    ) {
        let read = at.letter(word);
        out.extend(step.writes.iter().filter_map(|piece| piece.apply(read)));
        match step.action {
            Action::Keep => {}
            Action::Drop(_) => at.pebbles.push(at.head),
            Action::Lift(pebble) => at.pebbles.truncate(pebble - 1),
        }
        at.state = step.target;
        at.head = match self.motion(step.target) {
            Move::Left => at.head.checked_sub(1).unwrap_or(word.len()),
            Move::Stay => at.head,
            Move::Right => (at.head + 1) % (word.len() + 1),
        };
    }

    /// The output on `word`, taking the first enabled transition at each step.
    ///
    /// This is the slow, plain meaning of a deterministic machine; generate code for speed.
    ///
    /// # Errors
    ///
    /// If the machine rejects `word` or loops on it.
    pub fn run(&self, word: &[Letter]) -> Result<Vec<Letter>, Stop> {
        self.run_within(word, &mut { u64::MAX })
    }

    /// As [`Self::run`], spending a unit of `fuel` on each step, each letter written, and every
    /// four transitions that are tried in vain.
    pub(crate) fn run_within(&self, word: &[Letter], fuel: &mut u64) -> Result<Vec<Letter>, Stop> {
        let (mut now, mut output) = (Configuration::start(), Vec::new());
        // Brent's method: compare with the configuration at the last power of two.
        let (mut landmark, mut steps) = (now.clone(), 0u64);
        while !now.is_accepting() {
            let mut transitions = self.transitions(now.state).iter().enumerate();
            let Some((tried, transition)) = transitions.find(|(_, t)| now.enables(t, word)) else {
                return Err(Stop::Rejected { at: now.head.checked_sub(1).unwrap_or(word.len()) });
            };
            *fuel = fuel
                .checked_sub((1 + transition.writes.len() + tried / 4) as u64)
                .ok_or(Stop::TooLong)?;
            self.take(transition, &mut now, word, &mut output);
            if now == landmark {
                return Err(Stop::Loops);
            }
            steps += 1;
            if steps.is_power_of_two() {
                landmark = now.clone();
            }
        }
        Ok(output)
    }
}
