//! The part of a tape that an expression reads, and the position in the caller's input that a reject there reports.

use super::{Direction, Exit, Slot, Tape, Value};

/// A part of a tape: the input of an expression.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Span {
    pub(crate) tape: Tape,
    pub(crate) low: Slot,
    pub(crate) high: Slot,
    /// The start of the line, match or input that this is a part of. It only serves speed, as a `Memo::Origin`.
    pub(crate) origin: Slot,
    pub(crate) blame: Blame,
    /// Whether an earlier stage wrote it. Only an item with calls keeps track of that.
    pub(crate) is_buffered: bool,
    /// In bytes, if there is a bound. A wrong bound costs only speed.
    pub(crate) longest: Option<usize>,
}

/// The place in the caller's input that a reject on a span reports.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Blame {
    Head,
    /// The span is on a stream, which was made from the input at this place.
    At(Slot),
    /// The span is on a stream, in a stage. Whoever opened its stream has the place.
    Nowhere,
}

impl Blame {
    pub(crate) fn slot(self, head: Slot) -> Option<Slot> {
        match self {
            Self::Head => Some(head),
            Self::At(slot) => Some(slot),
            Self::Nowhere => None,
        }
    }

    pub(crate) fn reject(self, head: Slot) -> Exit {
        Exit::Reject { at: self.slot(head), is_exact: matches!(self, Self::Head) }
    }
}

impl Span {
    /// Where a head that moves in `direction` runs out of letters.
    pub(crate) fn edge(self, direction: Direction) -> Slot {
        direction.pick(self.high, self.low)
    }
}

impl Value {
    /// The later of two places in `span`.
    pub(crate) fn later(a: Slot, b: Slot, span: Span) -> Self {
        Self::Nearest { from: span.high, pebble: a, limit: b, direction: Direction::Backward }
    }
}
