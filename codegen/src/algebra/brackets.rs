//! Letters that mark out the parts of a word between two stages of a construction.
//!
//! Machines that read or write them call both their alphabets `char`, whose values hold those of
//! the bytes too. [`recast`] gives a finished machine its true alphabets.

use std::sync::LazyLock;

use super::{Error, Limit, trim};
use crate::alphabet::{Alphabet, Letter, LetterSet, MapStep, Piece, Tag};
use crate::machine::Machine;

pub(crate) const WIDE: (Alphabet, Alphabet) = (Alphabet::Char, Alphabet::Char);

/// A pair of letters that no description can write.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Bracket {
    /// Round the input of an expression that also sees groups.
    Input,
    /// Round the groups that the segments of a word have in common.
    Shared,
    /// Round the text of the group that has this many before it in scope.
    Group(usize),
    /// Round a segment, for the operand of this index.
    Operand(usize),
}

impl Bracket {
    pub(crate) fn open(self) -> Letter {
        // The tags of a description are capitalised.
        static TAG: LazyLock<Tag> = LazyLock::new(|| Tag::new("bracket"));
        let number = match self {
            Self::Input => 0,
            Self::Shared => 1,
            Self::Group(index) => 2 + 2 * index,
            Self::Operand(index) => 3 + 2 * index,
        };
        // From here on, a million characters follow without a gap.
        Letter::plain(0xe000 + 2 * number as u32).tagged(*TAG)
    }

    pub(crate) fn close(self) -> Letter {
        let open = self.open();
        Letter { value: open.value + 1, ..open }
    }

    pub(crate) fn letters(brackets: impl IntoIterator<Item = Self>) -> LetterSet {
        brackets.into_iter().flat_map(|bracket| [bracket.open(), bracket.close()]).collect()
    }
}

/// What is written before and after a segment.
#[derive(Clone, Default)]
pub(crate) struct Wrap {
    pub(crate) open: Vec<Piece>,
    pub(crate) close: Vec<Piece>,
}

impl Wrap {
    /// The outermost of `brackets` comes first.
    pub(crate) fn new(brackets: &[Bracket]) -> Self {
        Self {
            open: brackets.iter().map(|bracket| bracket.open().into()).collect(),
            close: brackets.iter().rev().map(|bracket| bracket.close().into()).collect(),
        }
    }

    pub(crate) fn round(&self, inside: &[Piece]) -> Vec<Piece> {
        [&self.open, inside, &self.close].concat()
    }
}

/// `f` with other alphabets, which must hold all that it writes on letters of the first.
pub(crate) fn recast(
    f: Machine,
    alphabets: (Alphabet, Alphabet),
    limit: Limit,
) -> Result<Machine, Error> {
    let (pebbles, mut states) = (f.pebbles(), f.into_states());
    // A letter passes between bytes and text as a number only if the piece says so.
    let low_byte = Piece::mapped([MapStep::Bits { skip: 0, width: 8 }]);
    for transition in states.iter_mut().flat_map(|state| &mut state.transitions) {
        if alphabets.0 != alphabets.1 && !transition.reads.values().is_ascii() {
            for piece in transition.writes.iter_mut().filter(|piece| !piece.takes_bits()) {
                *piece = match alphabets.0 {
                    Alphabet::Byte => low_byte.then(piece),
                    Alphabet::Char => piece.then(&low_byte),
                };
            }
        }
    }
    trim(&Machine::from_states(alphabets, pebbles, states), limit)
}
