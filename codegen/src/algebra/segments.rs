//! Running machines on the bracketed segments of a word, with the brackets as their endmarkers.
//!
//! A machine's tape is a circle, but a segment has two ends. The opening bracket stands for the
//! endmarker, so that is where a pebble on it lies. A head that meets the closing one goes back
//! there, unless all that it would do is turn.
//!
//! The result has as many pebbles as the machine with most, and at most twice their states plus
//! four. It keeps reversibility, and keeps a one-way relation one-way and unambiguous.

use super::brackets::{Bracket, WIDE};
use super::explore::Explorer;
use super::{Error, Limit};
use crate::alphabet::LetterSet;
use crate::machine::{Action, Machine, Move, StateId, Transition};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    Start,
    Accept,
    Before,
    After,
    /// In a state of the machine with this index.
    In(usize, StateId),
    /// On the way to the opening bracket, to read the endmarker in that state.
    Rewinding(usize, StateId),
    /// On the way to the closing bracket, to enter that state from the endmarker.
    Skipping(usize, StateId),
}

/// The outputs on each segment of a word that is all segments, by the machine for its bracket.
///
/// `inside` are the letters of a segment. Each state of a machine must have one height.
pub(crate) fn each_segment(
    parts: &[(Bracket, &Machine)],
    inside: &LetterSet,
    limit: Limit,
) -> Result<Machine, Error> {
    let nothing = LetterSet::default();
    Walk::new(parts, inside, &nothing, Place::Before, limit).finish(&nothing)
}

/// The output of `f` on the one segment that has `bracket`, less the other brackets in it.
///
/// The word is made of `letters` and `brackets`.
pub(crate) fn one_segment(
    (bracket, f): (Bracket, &Machine),
    letters: &LetterSet,
    brackets: &LetterSet,
    limit: Limit,
) -> Result<Machine, Error> {
    let others = brackets.subtract(&Bracket::letters([bracket]));
    Walk::new(&[(bracket, f)], letters, &others, Place::After, limit)
        .finish(&letters.union(&others))
}

struct Walk<'a> {
    parts: &'a [(Bracket, &'a Machine)],
    visible: &'a LetterSet,
    hidden: &'a LetterSet,
    /// Where the end of a segment leads.
    exit: Place,
    result: Explorer<Place>,
}

impl<'a> Walk<'a> {
    fn new(
        parts: &'a [(Bracket, &'a Machine)],
        visible: &'a LetterSet,
        hidden: &'a LetterSet,
        exit: Place,
        limit: Limit,
    ) -> Self {
        let result = Explorer::new("following brackets", limit, Place::Start, Place::Accept);
        Self { parts, visible, hidden, exit, result }
    }

    /// `outside` are the letters between segments.
    fn finish(mut self, outside: &LetterSet) -> Result<Machine, Error> {
        let inside = self.visible.union(self.hidden);
        while let Some((source, place)) = self.result.next() {
            match place {
                Place::Start | Place::Accept => {
                    self.pass(source, LetterSet::end(), Place::Before)?
                }
                Place::Before | Place::After => {
                    self.pass(source, outside.clone(), place)?;
                    if place == self.exit {
                        self.pass(source, LetterSet::end(), Place::Accept)?;
                    }
                    for part in (0..self.parts.len()).filter(|_| place == Place::Before) {
                        self.on_opening(source, part, StateId::START)?;
                    }
                }
                Place::In(part, state) => self.inside(source, part, state)?,
                Place::Rewinding(part, state) => {
                    self.pass(source, inside.clone(), place)?;
                    self.on_opening(source, part, state)?;
                }
                Place::Skipping(part, state) => {
                    self.pass(source, inside.clone(), place)?;
                    self.pass(source, self.parts[part].0.close().into(), self.place(part, state))?;
                }
            }
        }
        let pebbles = self.parts.iter().map(|part| part.1.pebbles()).max().unwrap_or(0);
        Ok(self.result.finish(WIDE, pebbles))
    }

    fn place(&self, part: usize, state: StateId) -> Place {
        if state == StateId::ACCEPT { self.exit } else { Place::In(part, state) }
    }

    /// Whether the endmarker from which `state` is entered is the closing bracket.
    fn follows_closing(&self, part: usize, state: StateId) -> bool {
        state == StateId::ACCEPT || self.parts[part].1.motion(state) == Move::Left
    }

    fn inside(&mut self, source: StateId, part: usize, state: StateId) -> Result<(), Error> {
        let (bracket, f) = self.parts[part];
        for step in f.transitions(state) {
            let reads = step.reads.intersect(self.visible);
            self.add(source, Transition { reads, ..step.clone() }, self.place(part, step.target))?;
        }
        if f.motion(state) != Move::Stay {
            self.pass(source, self.hidden.clone(), Place::In(part, state))?;
        }
        if f.motion(state) != Move::Right {
            return self.on_opening(source, part, state);
        }
        match on_end(f, state).collect::<Vec<_>>()[..] {
            [] => Ok(()),
            // In a reversible machine, no other transition enters its target from the endmarker.
            [turn]
                if turn.guard.is_always()
                    && turn.action == Action::Keep
                    && self.follows_closing(part, turn.target) =>
            {
                let on_closing = Transition { reads: bracket.close().into(), ..turn.clone() };
                self.add(source, on_closing, self.place(part, turn.target))
            }
            _ => self.pass(source, bracket.close().into(), Place::Rewinding(part, state)),
        }
    }

    /// Gives `source` the transitions that `state` has on the endmarker.
    fn on_opening(&mut self, source: StateId, part: usize, state: StateId) -> Result<(), Error> {
        let (bracket, f) = self.parts[part];
        for step in on_end(f, state) {
            let target = match self.follows_closing(part, step.target) {
                true => Place::Skipping(part, step.target),
                false => Place::In(part, step.target),
            };
            self.add(source, Transition { reads: bracket.open().into(), ..step.clone() }, target)?;
        }
        Ok(())
    }

    fn pass(&mut self, source: StateId, reads: LetterSet, target: Place) -> Result<(), Error> {
        self.add(source, Transition::new(reads, source), target)
    }

    fn add(&mut self, source: StateId, step: Transition, target: Place) -> Result<(), Error> {
        let (motion, name) = match target {
            Place::In(part, state) => {
                let f = self.parts[part].1;
                (f.motion(state), f.name(state))
            }
            Place::Rewinding(..) => (Move::Left, Some("rewind")),
            _ => (Move::Right, Some("skip")),
        };
        self.result.link(source, step, target, motion, name)
    }
}

fn on_end(f: &Machine, state: StateId) -> impl Iterator<Item = &Transition> {
    f.transitions(state).iter().filter(|step| step.reads.contains_end())
}
