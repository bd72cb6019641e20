//! A machine without pebbles as a table: a two-way transducer over numbered symbols.

use super::explore::Explorer;
use super::stays::choose_through_stays;
use super::two_way::{Cell, to_two_way};
use super::{Error, Limit};
use crate::alphabet::{Letter, LetterSet, Piece};
use crate::machine::{Machine, StateId, Transition};

/// The symbols for the ends of the tape. The letters follow them.
pub(super) const LEFT_END: usize = 0;
pub(super) const RIGHT_END: usize = 1;
pub(super) const FIRST_LETTER: usize = 2;

/// The start and accept states, as numbers.
pub(super) const START: usize = 0;
pub(super) const ACCEPT: usize = 1;

/// A target, and what is written on the way.
type Edge = (usize, Vec<Piece>);

pub(super) struct Unrolled {
    pub(super) letters: Vec<Letter>,
    pub(super) moves_right: Vec<bool>,
    /// For each state and symbol, the targets with their outputs. No target comes twice.
    pub(super) edges: Vec<Vec<Vec<Edge>>>,
}

impl Unrolled {
    /// A table with the domain of `f` on words of `letters`, and a part of its relation.
    pub(super) fn new(f: &Machine, letters: Vec<Letter>, limit: Limit) -> Result<Self, Error> {
        Self::in_order(&choose_through_stays(f, limit)?, letters, limit)
    }

    /// The table for a machine that has no stay-moves, and no two transitions from one state to
    /// another on one letter. The edges are in the order of its transitions.
    pub(super) fn in_order(f: &Machine, letters: Vec<Letter>, limit: Limit) -> Result<Self, Error> {
        let line = to_two_way(f, limit)?;
        let (states, symbols) = (line.states().len(), FIRST_LETTER + letters.len());
        limit.check(
            "tabulating the machine",
            states,
            symbols * states.max(line.edges().len() / 16),
        )?;
        let mut edges = vec![vec![Vec::<(usize, _)>::new(); symbols]; states];
        for edge in line.edges() {
            let is_read = |symbol: &usize| match (&edge.reads, *symbol) {
                (Cell::LeftEnd, LEFT_END) | (Cell::RightEnd, RIGHT_END) => true,
                (Cell::Letter(set), FIRST_LETTER..) => set.contains(letters[symbol - FIRST_LETTER]),
                _ => false,
            };
            for symbol in (0..symbols).filter(is_read) {
                edges[edge.source.index()][symbol].push((edge.target.index(), edge.writes.clone()));
            }
        }
        let moves_right = line.states().map(|state| line.moves_right(state)).collect();
        Ok(Self { letters, moves_right, edges })
    }

    pub(super) fn symbols(&self) -> usize {
        FIRST_LETTER + self.letters.len()
    }

    /// The symbols that a state of a machine on the circle can meet. Its endmarker is the right end
    /// if it moves right, and otherwise the left end.
    pub(super) fn visible(&self, moves_right: bool) -> impl Iterator<Item = usize> + use<> {
        [if moves_right { RIGHT_END } else { LEFT_END }]
            .into_iter()
            .chain(FIRST_LETTER..self.symbols())
    }

    /// Adds to a machine on the circle a transition on `symbol`, as part of a like one if it has that.
    pub(super) fn add<K: Clone + Eq + std::hash::Hash>(
        &self,
        result: &mut Explorer<K>,
        (source, symbol, target): (StateId, usize, StateId),
        writes: &[Piece],
    ) -> Result<(), Error> {
        let reads = symbol
            .checked_sub(FIRST_LETTER)
            .map_or_else(LetterSet::end, |letter| self.letters[letter].into());
        result.add_or_widen(source, Transition::new(reads, target).writing(writes.iter().cloned()))
    }
}
