//! Uniformization: choosing one run of any machine, reversibly.
//!
//! Pebbles go first, by the [decomposition](super::decomposition). That leaves a two-way machine
//! `t`. An automaton `R` ([`oracle`]) reads the tape from the right, and an automaton `L`
//! ([`chooser`]) from the left; their states on the two sides of a letter say which edges a chosen
//! run takes there. Both are [`merge`]d as far as the choice stays unambiguous. The [`walker`]
//! then follows the run, and keeps both states up to date by their tree outlines.

mod chooser;
mod contexts;
mod merge;
mod oracle;
mod walker;

use self::contexts::{Contexts, Transitions};
use super::classes::Classes;
use super::decomposition::{Blocks, simulate, write_blocks};
use super::error::require_deterministic;
use super::stays::contract_stays;
use super::unrolled::Unrolled;
use super::{Error, Limit, compose, from_sequential, trim};
use crate::alphabet::Letter;
use crate::machine::Machine;

/// A reversible machine that has the domain of `t`, and gives for each word one of the outputs of `t`.
///
/// It has the same pebbles. The choice is the same on every call. Letters that `t` does not tell
/// apart cost nothing, but the states can grow exponentially with `|t|`: there are at most
/// `O(k |t| |L| |R| (|L| + |R|))`, where `R` and `L` are subset constructions over `t` and over `R`.
///
/// **With `k` pebbles the result takes on the order of `n^(k+1)` steps on `n` letters**, however
/// fast `t` is.
///
/// ```
/// use revpeb_codegen::algebra::{Limit, uniformize};
/// use revpeb_codegen::alphabet::{Alphabet::Char, LetterSet, Piece};
/// use revpeb_codegen::machine::{Machine, Move, StateId, Transition};
///
/// // Guesses which letter is the last, and writes only that.
/// let mut builder = Machine::builder(Char, Char);
/// let [skip, last] = ["skip", "last"].map(|name| builder.state(name, Move::Right));
/// builder
///     .add(StateId::START, Transition::new(LetterSet::end(), skip))
///     .add(skip, Transition::new(LetterSet::any(Char), skip))
///     .add(skip, Transition::new(LetterSet::any(Char), last).writing([Piece::copy()]))
///     .add(last, Transition::new(LetterSet::end(), StateId::ACCEPT));
///
/// let chosen = uniformize(&builder.build()?, Limit::default())?;
/// assert!(chosen.is_reversible());
/// assert_eq!(chosen.run(&Char.letters("café")), Ok(Char.letters("é")));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If any stage passes `limit`. The steps of `t` that a subset construction follows count as its
/// transitions.
pub fn uniformize(t: &Machine, limit: Limit) -> Result<Machine, Error> {
    let (classes, t) = Classes::of(trim(t, limit)?, limit)?;
    let pebbles = t.states().map(|state| t.height(state)).max().unwrap_or(0);
    if pebbles == 0 {
        let letters = classes.letters().values().map(Letter::plain).collect();
        return Ok(classes.restore(choose_run(
            &Unrolled::new(&t, letters, limit)?,
            |_, _| Some(0),
            limit,
        )?));
    }
    let blocks = Blocks::new(classes.letters(), pebbles, t.has_equality_tests(), limit)?;
    limit.check(
        "placing the pebbles",
        t.states().len(),
        blocks.marks.len() * classes.letters().values().count(),
    )?;
    let (letters, marks): (Vec<_>, Vec<_>) = blocks.all_letters().into_iter().unzip();
    let table = Unrolled::new(&simulate(&t, &blocks, limit)?, letters, limit)?;
    // Each block has each pebble once. Not to ask about other words keeps the automata small.
    let check_block = |seen: u64, letter: usize| match marks[letter] {
        mark if seen & mark.here != 0 => None,
        mark if mark.is_end => (seen | mark.here == blocks.above(0)).then_some(0),
        mark => Some(seen | mark.here),
    };
    let product =
        compose(&write_blocks(t.input, &blocks), &choose_run(&table, check_block, limit)?, limit)?;
    Ok(classes.restore(contract_stays(&product, limit)?))
}

/// [`uniformize`] for a one-way machine that suits [`Unrolled::in_order`]. At each letter the run
/// takes the first transition that can still accept.
pub(super) fn uniformize_in_order(t: &Machine, limit: Limit) -> Result<Machine, Error> {
    let (classes, t) = Classes::of(trim(t, limit)?, limit)?;
    let table =
        Unrolled::in_order(&t, classes.letters().values().map(Letter::plain).collect(), limit)?;
    Ok(classes.restore(choose_run(&table, |_, _| Some(0), limit)?))
}

/// `filter` is an automaton, from state 0, that reads each word that matters from the right.
fn choose_run(
    t: &Unrolled,
    filter: impl Fn(u64, usize) -> Option<u64>,
    limit: Limit,
) -> Result<Machine, Error> {
    let contexts = chooser::choose(t, &oracle::Oracle::new(t, filter, limit)?, limit)?;
    walker::walk(t, merge::merge(&contexts), limit)
}

/// A reversible machine for the function of a deterministic one, by the cheapest route: `f` itself
/// if it is reversible, else [`from_sequential`] if that applies, else [`uniformize`].
///
/// It has the same pebbles, and the size that its route gives.
///
/// # Errors
///
/// If `f` is not deterministic, or the result passes `limit`.
pub fn make_reversible(f: &Machine, limit: Limit) -> Result<Machine, Error> {
    require_deterministic(f)?;
    let f = trim(f, limit)?;
    if f.is_reversible() {
        return Ok(f);
    }
    match from_sequential(&f, limit) {
        Err(Error::Unsuitable(_)) => uniformize(&f, limit),
        result => result,
    }
}
