//! Machines that cut a word of some letters into pieces, and write each piece and each thing that
//! stands between two of them as a bracketed segment.

use super::brackets::{Bracket, WIDE, Wrap};
use super::{Error, Limit, choice, generators};
use crate::alphabet::{LetterSet, Piece};
use crate::machine::{Action, Builder, Guard, Machine, Move, StateId, Transition};

const START: StateId = StateId::START;
const ACCEPT: StateId = StateId::ACCEPT;

pub(crate) struct Cutter<'a> {
    pub(crate) letters: &'a LetterSet,
    pub(crate) piece: &'a Wrap,
    pub(crate) between: &'a Wrap,
}

fn builder() -> Builder {
    Machine::builder(WIDE.0, WIDE.1)
}

fn on(reads: &LetterSet, target: StateId, writes: &[&[Piece]]) -> Transition {
    Transition::new(reads.clone(), target).writing(writes.concat())
}

impl Cutter<'_> {
    /// An unambiguous one-way relation of 6 states: it guesses whether `\n` follows a `\r`.
    pub(crate) fn lines(&self) -> Machine {
        let (Self { letters, piece, between }, end, copy) =
            (self, LetterSet::end(), [Piece::copy()]);
        let [carriage_return, newline] = ['\r', '\n'].map(|one| letters.intersect(&one.into()));
        let others = letters.subtract(&carriage_return).subtract(&newline);
        let mut machine = builder();
        let [fresh, line, lone_return, line_end] = ["fresh", "line", "lone_return", "line_end"]
            .map(|name| machine.state(name, Move::Right));
        for (state, open) in [(fresh, &piece.open[..]), (line, &[]), (lone_return, &[])] {
            machine
                .add(state, on(&others, line, &[open, &copy]))
                .add(state, on(&carriage_return, lone_return, &[open, &copy]))
                .add(
                    state,
                    on(&carriage_return, line_end, &[open, &piece.close, &between.open, &copy]),
                );
            if state != lone_return {
                machine
                    .add(state, on(&newline, fresh, &[open, &piece.close, &between.round(&copy)]));
            }
            if state != fresh {
                machine.add(state, on(&end, ACCEPT, &[&piece.close, &between.round(&[])]));
            }
        }
        machine
            .add(START, on(&end, fresh, &[]))
            .add(fresh, on(&end, ACCEPT, &[]))
            .add(line_end, on(&newline, fresh, &[&copy, &between.close]));
        machine.build_unchecked()
    }

    /// One-way and reversible, with 3 states.
    pub(crate) fn fields(&self, separators: &LetterSet) -> Machine {
        let (Self { letters, piece, between }, end, copy) =
            (self, LetterSet::end(), [Piece::copy()]);
        let mut machine = builder();
        let field = machine.state("field", Move::Right);
        let separated = [&piece.close[..], &between.round(&copy), &piece.open];
        machine
            .add(START, on(&end, field, &[&piece.open]))
            .add(field, on(&letters.subtract(separators), field, &[&copy]))
            .add(field, on(&letters.intersect(separators), field, &separated))
            .add(field, on(&end, ACCEPT, &[&piece.close]));
        machine.build_unchecked()
    }

    /// Reversible, with 9 states, and a pebble on the last letter of the prefix.
    pub(crate) fn prefixes(&self, at: &LetterSet) -> Machine {
        let (Self { letters, piece, between }, end, copy) =
            (self, LetterSet::end(), [Piece::copy()]);
        let (at, here, elsewhere) = (letters.intersect(at), Guard::at(1), Guard::not_at(1));
        let mut machine = builder();
        let [next, peek, write, close] =
            ["next", "peek", "prefix", "close"].map(|name| machine.state(name, Move::Right));
        let [last, rewind, done] =
            ["last", "rewind", "done"].map(|name| machine.state(name, Move::Left));
        machine
            .add(START, on(&end, next, &[]))
            .add(next, on(&end, ACCEPT, &[]))
            .add(next, on(letters, peek, &[]).doing(Action::Drop(1)))
            .add(peek, on(&letters.subtract(&at), done, &[]))
            .add(peek, on(&at.union(&end), last, &[]))
            .add(last, on(letters, rewind, &[]).when(here.clone()))
            .add(rewind, on(letters, rewind, &[]).when(elsewhere.clone()))
            .add(rewind, on(&end, write, &[&piece.open]))
            .add(write, on(letters, write, &[&copy]).when(elsewhere))
            .add(write, on(letters, close, &[&copy, &piece.close]).when(here))
            .add(close, on(&at, done, &[&between.round(&[])]))
            .add(close, on(&end, done, &[]))
            .add(done, on(letters, next, &[]).doing(Action::Lift(1)));
        machine.build_unchecked()
    }

    /// Reversible, with 9 states, and a pebble on the first letter of the suffix.
    pub(crate) fn suffixes(&self, at: &LetterSet) -> Machine {
        let (Self { letters, piece, between }, end, copy) =
            (self, LetterSet::end(), [Piece::copy()]);
        let (at, here, elsewhere) = (letters.intersect(at), Guard::at(1), Guard::not_at(1));
        let mut machine = builder();
        let [next, first, write, done] =
            ["next", "first", "suffix", "done"].map(|name| machine.state(name, Move::Right));
        let [peek, rewind, before] =
            ["peek", "rewind", "before"].map(|name| machine.state(name, Move::Left));
        machine
            .add(START, on(&end, next, &[]))
            .add(next, on(&end, ACCEPT, &[]))
            .add(next, on(letters, peek, &[]).doing(Action::Drop(1)))
            .add(peek, on(&letters.subtract(&at), done, &[]))
            .add(peek, on(&at, first, &[&between.round(&[])]))
            .add(peek, on(&end, first, &[]))
            .add(first, on(letters, write, &[&piece.open, &copy]).when(here.clone()))
            .add(write, on(letters, write, &[&copy]).when(elsewhere.clone()))
            .add(write, on(&end, rewind, &[&piece.close]))
            .add(rewind, on(letters, rewind, &[]).when(elsewhere))
            .add(rewind, on(letters, before, &[]).when(here))
            .add(before, on(&at.union(&end), done, &[]))
            .add(done, on(letters, next, &[]).doing(Action::Lift(1)));
        machine.build_unchecked()
    }

    /// Reversible, with no pebble and about `10 size` states. Four fifths of them see to an input
    /// that is shorter than a window.
    pub(crate) fn windows(&self, size: usize, limit: Limit) -> Result<Machine, Error> {
        let (Self { letters, piece, between }, end, copy) =
            (self, LetterSet::end(), [Piece::copy()]);
        limit.check("cutting windows", size.saturating_mul(10), size.saturating_mul(15))?;
        let mut machine = builder();
        let forth: Vec<_> = (0..=size).map(|_| machine.state("window", Move::Right)).collect();
        let back: Vec<_> = (0..size).map(|_| machine.state("back", Move::Left)).collect();
        for done in 0..size {
            let open = if done == 0 { &piece.open[..] } else { &[] };
            machine.add(forth[done], on(letters, forth[done + 1], &[open, &copy]));
            machine.add(back[done], on(letters, *back.get(done + 1).unwrap_or(&forth[0]), &[]));
        }
        machine
            .add(START, on(&end, forth[0], &[]))
            .add(forth[size], on(letters, back[0], &[&piece.close, &between.round(&[])]))
            .add(forth[size], on(&end, ACCEPT, &[&piece.close]));
        choice(
            &[&machine.build_unchecked(), &generators::constant(WIDE, Vec::new())],
            letters,
            limit,
        )
    }

    /// Reversible, with no pebble and `2 size + 4` states. It forgets the length of the last chunk
    /// by counting back to the start.
    pub(crate) fn chunks(&self, size: usize, limit: Limit) -> Result<Machine, Error> {
        let (Self { letters, piece, between }, end, copy) =
            (self, LetterSet::end(), [Piece::copy()]);
        limit.check("cutting chunks", size.saturating_mul(2), size.saturating_mul(3))?;
        let mut machine = builder();
        let forth: Vec<_> = (0..=size).map(|_| machine.state("chunk", Move::Right)).collect();
        let back: Vec<_> = (0..size).map(|_| machine.state("uncount", Move::Left)).collect();
        let full = machine.state("full", Move::Left);
        for done in 0..size {
            let (open, close) =
                if done == 0 { (&piece.open[..], &[][..]) } else { (&[][..], &piece.close[..]) };
            machine
                .add(forth[done], on(letters, forth[done + 1], &[open, &copy]))
                .add(forth[done], on(&end, back[done], &[close]))
                .add(back[done], on(letters, back[(done + size - 1) % size], &[]));
        }
        machine
            .add(START, on(&end, forth[0], &[]))
            .add(forth[size], on(letters, full, &[&piece.close, &between.round(&[])]))
            .add(forth[size], on(&end, full, &[&piece.close]))
            .add(full, on(letters, forth[0], &[]))
            .add(back[0], on(&end, ACCEPT, &[]));
        Ok(machine.build_unchecked())
    }
}

/// Reads a [`Bracket::Shared`] segment and then others, all of `letters`. It writes those others,
/// with a copy of what is shared after each of the `openings`.
///
/// It is reversible, with 7 states and one pebble.
pub(crate) fn share(letters: &LetterSet, openings: &LetterSet) -> Machine {
    let [open, close] = [Bracket::Shared.open(), Bracket::Shared.close()].map(LetterSet::from);
    let (end, copy, elsewhere) = (LetterSet::end(), [Piece::copy()], Guard::not_at(1));
    let mut machine = builder();
    let [skip, next, shared, forth] =
        ["skip", "next", "shared", "forth"].map(|name| machine.state(name, Move::Right));
    let back = machine.state("back", Move::Left);
    machine
        .add(START, on(&end, skip, &[]))
        .add(skip, on(&letters.union(&open), skip, &[]))
        .add(skip, on(&close, next, &[]))
        .add(next, on(&end, ACCEPT, &[]))
        .add(next, on(&letters.subtract(openings), next, &[&copy]))
        .add(next, on(openings, back, &[&copy]).doing(Action::Drop(1)))
        .add(back, on(&letters.union(&close), back, &[]).when(elsewhere.clone()))
        .add(back, on(&open, shared, &[]))
        .add(shared, on(letters, shared, &[&copy]))
        .add(shared, on(&close, forth, &[]))
        .add(forth, on(letters, forth, &[]).when(elsewhere))
        .add(forth, on(openings, next, &[]).doing(Action::Lift(1)));
    machine.build_unchecked()
}
