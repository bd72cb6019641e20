//! Sequential transducers: they read each letter once, from left to right, and write as they go.
//!
//! A `map`, a one-way machine, a `replace` that holds back only a few letters, and any pipe of them
//! is one. Letters stay symbolic, but for those that a state has to remember.

mod compose;
mod forms;
mod minimise;
mod replace;

use std::collections::BTreeSet;

pub(super) use self::forms::Fuser;
use crate::alphabet::{Alphabet, Letter, LetterSet, MapStep, Piece, PieceKind, Ranges};
use crate::machine::{Machine, Move, StateId, Transition};

/// A table has a column for each letter that is not simply copied or shifted, up to this many.
const MOST_SPELLED: usize = 4096;

/// Nor more cells than this, nor an output of more bytes.
const MOST_CELLS: usize = 1 << 20;
const LONGEST_OUTPUT: usize = 76;

/// It starts in state 0. Where no arm applies, it rejects. No letter has a tag.
#[derive(Clone, Debug)]
pub(crate) struct Sequential {
    pub(crate) reads: Alphabet,
    pub(crate) writes: Alphabet,
    /// What it writes before it reads. These pieces are fixed, as are those of an ending.
    pub(crate) opening: Vec<Piece>,
    pub(crate) states: Vec<State>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct State {
    /// Their letters are disjoint.
    pub(crate) arms: Vec<Arm>,
    /// What it writes if the input ends here; `None` rejects.
    pub(crate) ending: Option<Vec<Piece>>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Arm {
    pub(crate) next: usize,
    pub(crate) writes: Vec<Piece>,
    pub(crate) letters: Ranges,
}

impl Arm {
    /// On one letter, every piece but a final copy is fixed, so that like arms compare equal.
    fn new(letters: Ranges, mut writes: Vec<Piece>, next: usize) -> Self {
        if let Some(only) = letters.only().map(Letter::plain) {
            writes = fixed(&writes, only);
            if let Some(last) = writes.last_mut().filter(|last| **last == only.into()) {
                *last = Piece::copy();
            }
        }
        Self { next, writes, letters }
    }
}

/// What `pieces` write on `letter`.
fn fixed(pieces: &[Piece], letter: Letter) -> Vec<Piece> {
    pieces.iter().filter_map(|piece| piece.apply(Some(letter))).map(Piece::from).collect()
}

impl Sequential {
    /// The successors of this many states fit one word.
    pub(crate) const FEW_STATES: usize = 16;

    /// One state that accepts.
    fn stateless((reads, writes): (Alphabet, Alphabet), arms: Vec<Arm>) -> Self {
        Self {
            reads,
            writes,
            opening: Vec::new(),
            states: vec![State { arms, ending: Some(Vec::new()) }],
        }
    }

    pub(super) fn arms(&self) -> impl Iterator<Item = &Arm> {
        self.states.iter().flat_map(|state| &state.arms)
    }

    pub(super) fn is_total(&self, letters: &Ranges) -> bool {
        let count = |state: &State| state.arms.iter().map(|arm| arm.letters.count()).sum::<usize>();
        self.states.iter().all(|state| state.ending.is_some() && count(state) == letters.count())
    }

    /// Whether it writes a word for each of `letters`, whatever stands beside it, and nothing else.
    pub(super) fn is_map(&self, letters: &Ranges) -> bool {
        matches!(&self.states[..], [only] if only.ending == Some(Vec::new()))
            && self.opening.is_empty()
            && self.is_total(letters)
    }

    /// The letters that take one byte in `alphabet`.
    pub(crate) fn narrow(alphabet: Alphabet) -> Ranges {
        if alphabet == Alphabet::Byte { alphabet.values() } else { Ranges::ascii() }
    }

    /// The bytes of `pieces`, on `letter`.
    pub(crate) fn bytes(&self, pieces: &[Piece], letter: Option<u32>) -> Vec<u8> {
        let written = pieces.iter().filter_map(|piece| piece.apply(letter.map(Letter::plain)));
        self.writes.encode(written.map(|letter| letter.value))
    }

    /// If on each of `letters` `piece` writes the letter's own bytes, or one byte a fixed distance from
    /// its one byte, that distance.
    pub(crate) fn shift(&self, piece: &Piece, letters: &Ranges) -> Option<u8> {
        let PieceKind::Read { map, .. } = &piece.0 else { return None };
        let fits = |letters: &Ranges, alphabet| {
            letters.last() <= Some(if alphabet == Alphabet::Byte { 0xff } else { 0x7f })
        };
        match *map.steps() {
            [] if self.reads == self.writes => Some(0),
            _ if !fits(letters, self.reads) || !fits(&map.image(letters), self.writes) => None,
            [] => Some(0),
            [MapStep::Add(amount)] => Some(amount as u8),
            _ => None,
        }
    }

    /// What `arm` writes on `letters`, which lie in one column: fixed bytes, and then perhaps the letter, shifted.
    pub(crate) fn output(&self, arm: &Arm, letters: &Ranges) -> (Vec<u8>, Option<u8>) {
        let shift = arm.writes.last().and_then(|last| self.shift(last, letters));
        let fixed = &arm.writes[..arm.writes.len() - usize::from(shift.is_some())];
        (self.bytes(fixed, letters.first()), shift)
    }

    /// The letters of each column of its table, in order; `None` if that would be too large. In a column of
    /// several letters, only the last piece of an arm reads the letter, and that is a [`Self::shift`].
    pub(crate) fn columns(&self) -> Option<Vec<Ranges>> {
        let (narrow, mut sets, mut spelled) =
            (Self::narrow(self.reads), BTreeSet::new(), Vec::new());
        for Arm { letters, writes, .. } in self.arms() {
            sets.insert(letters);
            self.is_short(writes).then_some(())?;
            let Some(first) = writes.iter().position(|piece| !piece.is_fixed()) else { continue };
            for part in [letters.intersect(&narrow), letters.subtract(&narrow)] {
                if first + 1 < writes.len() || self.shift(&writes[first], &part).is_none() {
                    spelled.extend(part.as_slice());
                }
            }
        }
        let spelled =
            Some(Ranges::new(spelled)).filter(|spelled| spelled.count() <= MOST_SPELLED)?;
        let singles: Vec<_> = spelled.values().map(Ranges::single).collect();
        let read = Ranges::new(sets.iter().flat_map(|set| set.as_slice()).copied());
        let mut columns = read.partition(sets.into_iter().chain(&singles).chain([&narrow]));
        columns.sort_by_cached_key(Ranges::first);
        let is_short =
            self.states.iter().flat_map(|state| &state.ending).all(|ending| self.is_short(ending));
        let samples: Vec<_> = columns.iter().filter_map(Ranges::first).collect();
        let fits = self.states.len() * columns.len() <= MOST_CELLS
            || self
                .arms()
                .flat_map(|arm| arm.letters.indices_in(&samples))
                .nth(MOST_CELLS)
                .is_none();
        (is_short && fits && columns.len() < usize::from(u16::MAX) - 2).then_some(columns)
    }

    /// Whether a cell can hold what `pieces` write, on any letter.
    fn is_short(&self, pieces: &[Piece]) -> bool {
        let widest = |piece: &Piece| {
            piece.apply(None).map_or(4, |letter| self.writes.encode([letter.value]).len())
        };
        pieces.len() <= LONGEST_OUTPUT / 4
            || pieces.iter().map(widest).sum::<usize>() <= LONGEST_OUTPUT
    }

    pub(crate) fn machine(&self) -> Machine {
        let mut machine = Machine::builder(self.reads, self.writes);
        let ids: Vec<_> = self.states.iter().map(|_| machine.state("", Move::Right)).collect();
        let on_end = |target, writes: &[Piece]| {
            Transition::new(LetterSet::end(), target).writing(writes.to_vec())
        };
        machine.add(StateId::START, on_end(ids[0], &self.opening));
        for (State { arms, ending }, &id) in self.states.iter().zip(&ids) {
            for Arm { letters, writes, next } in arms {
                machine.add(
                    id,
                    Transition::new(LetterSet::from_plain(letters.clone()), ids[*next])
                        .writing(writes.clone()),
                );
            }
            if let Some(ending) = ending {
                machine.add(id, on_end(StateId::ACCEPT, ending));
            }
        }
        machine.build_unchecked()
    }
}
