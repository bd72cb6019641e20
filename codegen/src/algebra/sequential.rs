//! From a sequential transducer to a reversible one.

use super::classes::Classes;
use super::error::require_deterministic;
use super::explore::Explorer;
use super::outline::{Automaton, Walkers};
use super::trim::remove_dead_ends;
use super::unrolled::{ACCEPT, LEFT_END, RIGHT_END, START, Unrolled};
use super::{Error, Limit, trim};
use crate::alphabet::Letter;
use crate::machine::{Machine, Move, StateId};

/// A reversible machine for a sequential one: one that is deterministic, has no pebbles, and goes
/// round the tape once, to the right.
///
/// If `f` has `n` states beside start and accept, the result has at most `4n² - 3n + 2`, and no
/// pebbles. It is two-way.
///
/// ```
/// use revpeb_codegen::algebra::{Limit, from_sequential};
/// use revpeb_codegen::alphabet::{Alphabet::Char, LetterSet, Piece};
/// use revpeb_codegen::machine::{Machine, Move, StateId, Transition};
///
/// // Copies what follows the first `=`, and forgets where that was.
/// let mut builder = Machine::builder(Char, Char);
/// let [key, value] = ["key", "value"].map(|name| builder.state(name, Move::Right));
/// builder
///     .add(StateId::START, Transition::new(LetterSet::end(), key))
///     .add(key, Transition::new(LetterSet::any(Char).subtract(&'='.into()), key))
///     .add(key, Transition::new('=', value))
///     .add(value, Transition::new(LetterSet::any(Char), value).writing([Piece::copy()]))
///     .add(value, Transition::new(LetterSet::end(), StateId::ACCEPT));
/// let forgetful = builder.build()?;
///
/// let reversible = from_sequential(&forgetful, Limit::default())?;
/// assert!(!forgetful.is_reversible() && reversible.is_reversible());
/// assert_eq!(reversible.run(&Char.letters("a=b=c")), Ok(Char.letters("b=c")));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If `f` is not sequential, or the result passes `limit`.
pub fn from_sequential(f: &Machine, limit: Limit) -> Result<Machine, Error> {
    let not_sequential = Err(Error::Unsuitable(
        "a sequential machine has no pebbles, and makes one pass to the right",
    ));
    require_deterministic(f)?;
    let f = trim(f, limit)?;
    if f.states().any(|state| f.height(state) > 0) {
        return not_sequential;
    }
    let (classes, f) = Classes::of(f, limit)?;
    let table = Unrolled::new(&f, classes.letters().values().map(Letter::plain).collect(), limit)?;
    if table.moves_right.contains(&false) {
        return not_sequential;
    }
    let targets =
        |row: &Vec<Vec<(usize, _)>>| row.iter().map(|edges| Some(edges.first()?.0)).collect();
    let automaton = Automaton::new(table.edges.iter().map(targets).collect());

    let [start, accept] = [START, ACCEPT].map(|state| Walkers::astride(state, true));
    let mut result = Explorer::new("the tree outline", limit, start, accept);
    while let Some((source, walkers)) = result.next() {
        let is_start = source == StateId::START;
        for symbol in table
            .visible(walkers.along && !is_start)
            .filter(|&symbol| !is_start || symbol == LEFT_END)
        {
            let Some(next) = automaton.climb(walkers, symbol) else { continue };
            let leaves_the_tape =
                symbol <= RIGHT_END && next.along == walkers.along && !is_start && next != accept;
            if leaves_the_tape {
                continue;
            }
            let edge = walkers
                .state()
                .filter(|_| walkers.along)
                .and_then(|state| table.edges[state][symbol].first());
            let target =
                result.state(next, if next.along { Move::Right } else { Move::Left }, || None);
            table.add(&mut result, (source, symbol, target), edge.map_or(&[], |edge| &edge.1))?;
        }
    }
    Ok(classes.restore(remove_dead_ends(result.finish(f.alphabets(), 0))))
}
