//! Size limits, and the ways in which a construction fails.

use std::fmt;

use crate::alphabet::{Alphabet, LetterSet};
use crate::machine::{Conflict, MAX_PEBBLES, Machine};

/// How large a construction may grow. The default is 200,000 states.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limit {
    pub(crate) states: usize,
}

impl Limit {
    /// At most `states` states, and ten times as many transitions. A transition counts once more
    /// for every four letters that it writes.
    pub fn states(states: usize) -> Self {
        Self { states }
    }

    pub(crate) fn at_most(self, states: usize) -> Self {
        Self::states(self.states.min(states))
    }

    /// What a transition that writes `letters` counts as.
    pub(crate) fn weight(letters: usize) -> usize {
        1 + letters / 4
    }

    /// What it counts as to work on `set`, beyond the transition that reads it.
    pub(crate) fn set_weight(set: &LetterSet) -> usize {
        set.under(None).as_slice().len() / 64
    }

    pub(crate) fn transitions(self) -> usize {
        self.states.saturating_mul(10)
    }

    /// Fails if the construction called `stage` has outgrown this limit.
    pub(crate) fn check(
        self,
        stage: &'static str,
        states: usize,
        transitions: usize,
    ) -> Result<(), Error> {
        if states > self.states || transitions > self.transitions() {
            return Err(Error::TooLarge { stage, states, transitions, limit: self });
        }
        Ok(())
    }
}

impl Default for Limit {
    fn default() -> Self {
        Self::states(200_000)
    }
}

/// Why a construction gave no machine.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// It passed its [`Limit`].
    #[non_exhaustive]
    TooLarge {
        /// The construction that was running.
        stage: &'static str,
        /// The states that it had made.
        states: usize,
        /// The transitions that it had made.
        transitions: usize,
        /// The limit that it passed.
        limit: Limit,
    },
    /// The result would have this many pebbles, which is more than [`MAX_PEBBLES`].
    TooManyPebbles(usize),
    /// Two alphabets that must be the same are not.
    Alphabets(Alphabet, Alphabet),
    /// An operand must be deterministic, and two of its transitions leave one configuration.
    NotDeterministic(Conflict),
    /// An operand must be reversible, and two of its transitions enter one configuration.
    NotReversible(Conflict),
    /// An operand is not of the kind that the construction takes, for this reason.
    Unsuitable(&'static str),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooLarge { stage, states, transitions, limit } => write!(
                f,
                "{stage} reached {states} states and {transitions} transitions, \
                 past the limit of {} states and {} transitions",
                limit.states,
                limit.transitions(),
            ),
            Self::TooManyPebbles(count) => {
                write!(f, "the machine would need {count} pebbles, past the limit of {MAX_PEBBLES}")
            }
            Self::Unsuitable(reason) => f.write_str(reason),
            Self::Alphabets(a, b) => write!(f, "the alphabets `{a}` and `{b}` do not match"),
            Self::NotDeterministic(conflict) => {
                write!(f, "a machine is not deterministic: two transitions are enabled {conflict}")
            }
            Self::NotReversible(conflict) => {
                write!(f, "a machine is not reversible: two transitions meet {conflict}")
            }
        }
    }
}

impl std::error::Error for Error {}

pub(super) fn require_deterministic(machine: &Machine) -> Result<(), Error> {
    machine.forward_conflict().map_or(Ok(()), |found| Err(Error::NotDeterministic(found.clone())))
}

pub(super) fn require_reversible(machine: &Machine) -> Result<(), Error> {
    require_deterministic(machine)?;
    machine.backward_conflict().map_or(Ok(()), |found| Err(Error::NotReversible(found.clone())))
}

pub(super) fn require_same(a: Alphabet, b: Alphabet) -> Result<(), Error> {
    if a == b { Ok(()) } else { Err(Error::Alphabets(a, b)) }
}
