//! The instructions of a backtracker. None needs a stack: each can be undone from a few saved positions of its own.

use regex_syntax::hir::Look;

use super::first_follow::Follow;
use crate::alphabet::Ranges;

/// A run of more bytes is too long to be read again by the next attempt, or by the next round of a loop.
pub(crate) const LONG_MISS: usize = 128;

pub(crate) enum RegexStep {
    Letter(Ranges),
    /// In the order of the input, whichever way they are read.
    Literal(Vec<u32>),
    /// Letters, literals, tags and runs of a fixed length, whose ASCII one vector can test: for each byte, two ranges that may hold it.
    Format(Vec<[u8; 4]>, Vec<Self>),
    Look(Look),
    /// Fails unless this may start at the head.
    Peek(Follow),
    /// One end of a group: twice its rank among those that the arm uses, and one more for its end.
    Tag(usize),
    /// The same, for a group that takes no part.
    Absent(usize),
    Run(Run),
    Choice(Choice),
    /// As many rounds as there are. Unless it `is_certain`, a later failure might be mended by fewer or other rounds.
    Loop {
        body: Vec<Self>,
        is_certain: bool,
    },
    /// As few rounds as the rest allows.
    LazyLoop {
        body: Vec<Self>,
        /// Letters that are each a round, and with which neither another round nor the rest starts.
        passed: Ranges,
        retry: Retry,
    },
    /// Look-around, which leaves the head where it is.
    Around {
        steps: Vec<Self>,
        is_behind: bool,
        is_negated: bool,
    },
    /// All the rest of the input: `suffix` backward from the end, and `least` or more of `letters` up to there.
    FromEnd {
        suffix: Vec<Self>,
        letters: Ranges,
        least: usize,
        /// Whether those are all but line ends.
        is_dot: bool,
    },
    /// The arm with this number matches.
    Accept(usize),
}

pub(crate) struct Run {
    pub(crate) letters: Ranges,
    pub(crate) least: usize,
    pub(crate) most: Option<usize>,
    pub(crate) is_greedy: bool,
    /// `None` if only the longest run can be followed by the rest.
    pub(crate) retry: Option<Retry>,
    /// For a lazy run, the letters of the next step, if that is a run of some of its own. `retry` is then for what
    /// follows both, and this one ends where that starts.
    pub(crate) trailer: Option<Ranges>,
}

impl Run {
    pub(crate) fn may_be_long(&self) -> bool {
        self.most.is_none_or(|most| most > LONG_MISS)
    }
}

pub(crate) struct Retry {
    /// Another length is tried only where this can follow.
    pub(crate) follow: Follow,
    /// Whether each try takes from the budget.
    pub(crate) is_counted: bool,
}

/// The first of its ways with which the rest matches.
pub(crate) struct Choice {
    pub(crate) ways: Vec<Way>,
    /// Whether the last letter of the input picks the way, and not the next one.
    pub(crate) by_last_letter: bool,
    /// Whether the first way that matches is final.
    pub(crate) is_atomic: bool,
    /// Whether it takes from the budget to try a later way after an earlier one has failed, or after the rest has.
    pub(crate) counts_own_failures: bool,
    pub(crate) counts_later_failures: bool,
}

pub(crate) struct Way {
    pub(crate) first: Follow,
    pub(crate) steps: Vec<RegexStep>,
    /// The next way that might match where this one was tried.
    pub(crate) next: Option<usize>,
}

impl Way {
    /// Whether there is more to try at its place after it has matched once.
    pub(super) fn can_backtrack(&self) -> bool {
        self.next.is_some() || self.steps.iter().any(RegexStep::can_backtrack)
    }
}

impl Choice {
    /// A choice whose retries are not counted.
    pub(super) fn new(ways: Vec<(Follow, Vec<RegexStep>)>) -> Self {
        // Ways that may start alike, even by way of others, are tried in turn.
        let mut sets: Vec<_> = (0..ways.len()).collect();
        for later in 0..ways.len() {
            for earlier in 0..later {
                let (old, new) = (sets[later], sets[earlier]);
                if old != new && ways[earlier].0.meets(&ways[later].0) {
                    sets.iter_mut().filter(|set| **set == old).for_each(|set| *set = new);
                }
            }
        }
        let way = |(index, (first, steps)): (usize, _)| Way {
            first,
            steps,
            next: (index + 1..sets.len()).find(|&later| sets[later] == sets[index]),
        };
        let ways = ways.into_iter().enumerate().map(way).collect();
        Self {
            ways,
            by_last_letter: false,
            is_atomic: false,
            counts_own_failures: false,
            counts_later_failures: false,
        }
    }

    pub(super) fn can_backtrack(&self) -> bool {
        !self.is_atomic && self.ways.iter().any(Way::can_backtrack)
    }

    /// The letters at which it may match.
    pub(crate) fn starts(&self) -> Ranges {
        self.ways.iter().fold(Ranges::default(), |all, way| all.union(&way.first.letters))
    }

    /// Its size in the budget for code.
    pub(crate) fn size(&self) -> usize {
        1 + self.ways.iter().flat_map(|way| &way.steps).map(RegexStep::size).sum::<usize>()
    }
}

impl RegexStep {
    /// The steps nested directly in this one.
    pub(crate) fn inner(&self) -> Vec<&Self> {
        match self {
            Self::Choice(choice) => choice.ways.iter().flat_map(|way| &way.steps).collect(),
            Self::Format(_, steps)
            | Self::Loop { body: steps, .. }
            | Self::LazyLoop { body: steps, .. }
            | Self::Around { steps, .. }
            | Self::FromEnd { suffix: steps, .. } => steps.iter().collect(),
            _ => Vec::new(),
        }
    }

    /// Whether it has another way to match after it has matched once.
    pub(crate) fn can_backtrack(&self) -> bool {
        let is_own = match self {
            Self::Run(run) => run.retry.is_some(),
            Self::Choice(choice) => return choice.can_backtrack(),
            Self::Loop { is_certain, .. } => !is_certain,
            Self::LazyLoop { .. } => true,
            _ => false,
        };
        is_own || self.inner().into_iter().any(Self::can_backtrack)
    }

    /// Whether it may try a second option, before it has matched or after.
    pub(super) fn may_retry(&self) -> bool {
        let is_atomic = matches!(self, Self::Choice(choice) if choice.is_atomic);
        is_atomic || self.can_backtrack() || self.inner().into_iter().any(Self::may_retry)
    }

    /// The runs, choices and loops in it that a later failure may come back to.
    pub(super) fn retry_points(&self) -> usize {
        let inner = || self.inner().into_iter().map(Self::retry_points).sum::<usize>();
        if self.can_backtrack() { 1 + inner() } else { 0 }
    }

    /// Whether it can read so far that reading that again must take from the budget of retries.
    pub(super) fn may_read_far(&self) -> bool {
        matches!(self, Self::Run(run) if run.may_be_long())
            || matches!(self, Self::Loop { .. } | Self::LazyLoop { .. } | Self::FromEnd { .. })
            || self.inner().into_iter().any(Self::may_read_far)
    }

    /// The tags that it sets.
    pub(crate) fn tags(&self) -> Vec<usize> {
        match self {
            Self::Tag(tag) => vec![*tag],
            _ => self.inner().into_iter().flat_map(Self::tags).collect(),
        }
    }

    /// In the budget for code, where a state of an automaton counts as 1.
    fn size(&self) -> usize {
        let own = match self {
            Self::Tag(_) | Self::Absent(_) | Self::Accept(_) | Self::Peek(_) => 0,
            Self::Run(Run { retry: Some(_), .. }) | Self::LazyLoop { .. } => 5,
            Self::Run(_) | Self::FromEnd { .. } | Self::Look(_) => 3,
            Self::Literal(letters) => 1 + letters.len() / 4,
            _ => 1,
        };
        own + self.inner().into_iter().map(Self::size).sum::<usize>()
    }
}
