//! The reversible machine that follows the chosen run.
//!
//! To take a step it needs the states of `L` and `R` beside the next letter. The automaton that the
//! head leaves behind is pushed one letter on, and the one ahead is pulled one letter back. Both are
//! done by tree outlines, so that they can be undone.

use super::Contexts;
use crate::algebra::explore::Explorer;
use crate::algebra::outline::{Automaton, Walkers};
use crate::algebra::trim::remove_dead_ends;
use crate::algebra::unrolled::{ACCEPT, LEFT_END, RIGHT_END, START, Unrolled};
use crate::algebra::{Error, Limit};
use crate::alphabet::{Alphabet, Piece};
use crate::machine::{Machine, Move};

/// Indices of [`Contexts::sides`].
const LEFT: usize = 0;
const RIGHT: usize = 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Place {
    Start,
    Accept,
    /// Running `R` over the whole tape, to learn its state beside the left end.
    Opening(Walkers),
    /// On the way to `state`, with `kept` as the state of the automaton that is not being climbed.
    Push {
        state: usize,
        kept: usize,
        walkers: Walkers,
    },
    Pull {
        state: usize,
        kept: usize,
        walkers: Walkers,
    },
    /// Running `L` backwards over the whole tape, to forget its last state.
    Closing(Walkers),
}

struct Walker<'a> {
    t: &'a Unrolled,
    contexts: Contexts,
    automata: [Automaton; 2],
}

/// The next place, and what is written on the way.
type Step<'a> = Option<(Place, &'a [Piece])>;

pub(super) fn walk(t: &Unrolled, contexts: Contexts, limit: Limit) -> Result<Machine, Error> {
    let walker = Walker { t, automata: contexts.sides.clone().map(Automaton::new), contexts };
    let mut result = Explorer::new("the walker", limit, Place::Start, Place::Accept);
    while let Some((source, place)) = result.next() {
        // The start is on the right end, where the opening begins.
        let moves_right = walker.moves_right(place);
        for symbol in
            t.visible(moves_right).filter(|&symbol| place != Place::Start || symbol == RIGHT_END)
        {
            let Some((next, writes)) = walker.step(place, symbol) else { continue };
            let goes_right = walker.moves_right(next);
            if symbol <= RIGHT_END && goes_right == moves_right && next != Place::Accept {
                continue;
            }
            let target =
                result.state(next, if goes_right { Move::Right } else { Move::Left }, || None);
            t.add(&mut result, (source, symbol, target), writes)?;
        }
    }
    Ok(remove_dead_ends(result.finish((Alphabet::Char, Alphabet::Char), 0)))
}

impl<'a> Walker<'a> {
    /// The automaton that reads the way in which the head moves to enter `state`.
    fn behind(&self, state: usize) -> usize {
        if self.t.moves_right[state] { LEFT } else { RIGHT }
    }

    fn moves_right(&self, place: Place) -> bool {
        let (side, walkers) = match place {
            Place::Start | Place::Accept => return true,
            Place::Opening(walkers) => (RIGHT, walkers),
            Place::Push { state, walkers, .. } => (self.behind(state), walkers),
            Place::Pull { state, walkers, .. } => (1 - self.behind(state), walkers),
            Place::Closing(walkers) => (LEFT, walkers),
        };
        walkers.along == (side == LEFT)
    }

    fn step(&self, place: Place, symbol: usize) -> Step<'a> {
        let climb = |side: usize, walkers| self.automata[side].climb(walkers, symbol);
        let next = match place {
            Place::Start => Place::Opening(climb(RIGHT, Walkers::astride(0, true))?),
            Place::Accept => return None,
            Place::Opening(walkers) if symbol == LEFT_END => {
                return self.act(START, [0, walkers.state()?], symbol);
            }
            Place::Opening(walkers) => Place::Opening(climb(RIGHT, walkers)?),
            Place::Push { state, kept, walkers } => self.push(state, kept, walkers, symbol)?,
            Place::Pull { state, kept, walkers } => {
                let ahead = 1 - self.behind(state);
                let walkers = climb(ahead, walkers)?;
                let Some(found) = walkers.state() else {
                    return Some((Place::Pull { state, kept, walkers }, &[]));
                };
                let sides = if ahead == LEFT { [found, kept] } else { [kept, found] };
                return if walkers.along { None } else { self.act(state, sides, symbol) };
            }
            Place::Closing(walkers) => match climb(LEFT, walkers)? {
                crossed if symbol == LEFT_END && !crossed.along => Place::Accept,
                walkers => Place::Closing(walkers),
            },
        };
        Some((next, &[]))
    }

    fn push(&self, state: usize, kept: usize, walkers: Walkers, symbol: usize) -> Option<Place> {
        let walkers = self.automata[self.behind(state)].climb(walkers, symbol)?;
        match walkers.state() {
            Some(found) => walkers.along.then(|| Place::Pull {
                state,
                kept: found,
                walkers: Walkers::astride(kept, false),
            }),
            None => Some(Place::Push { state, kept, walkers }),
        }
    }

    /// Takes the run's edge from `state`, given the states of `L` and `R` beside `symbol`.
    fn act(&self, state: usize, sides: [usize; 2], symbol: usize) -> Step<'a> {
        let &(_, target) =
            self.contexts.used.get(&(sides, symbol))?.iter().find(|edge| edge.0 == state)?;
        let (_, writes) = self.t.edges[state][symbol].iter().find(|edge| edge.0 == target)?;
        let behind = self.behind(target);
        let next = match target {
            ACCEPT => Place::Closing(Walkers::astride(sides[LEFT], false)),
            _ => {
                self.push(target, sides[1 - behind], Walkers::astride(sides[behind], true), symbol)?
            }
        };
        Some((next, writes))
    }
}
