//! Regexes as automata: deterministic, one-way, and with a pebble for each end of a group.
//!
//! They read letters, not bytes, so a Unicode class is one set and costs no states.

mod determinize;
mod nfa;
mod probes;
mod registers;

use self::determinize::Mode;
use self::nfa::Nfa;
use super::automaton::Automaton;
use crate::algebra::{Error, Limit};
use crate::alphabet::Ranges;
use crate::expr::Rules;
use crate::plan::Options;

/// Matches of up to this many bytes are tried at each place in turn, which needs fewer pebbles.
const SHORT_MATCH: usize = 32;

/// So are the others, if trying at all places at once takes more states than this.
const LARGEST_SEARCH: usize = 3_000;

/// The pebbles that say where a match starts and ends. Each group of its arm has the next two.
pub(super) const START: usize = 0;
pub(super) const END: usize = 1;

/// Leaves by the exit of the arm that matches, or else by the one after those. For `replace`, no
/// match then starts from where it began up to the `START` pebble, which it must be given there.
pub(super) struct Matcher {
    pub(super) automaton: Automaton,
    /// For `replace`, byte classes that a match has at these offsets from its start.
    pub(super) probes: Vec<(usize, Ranges)>,
}

pub(super) fn matcher(
    rules: &Rules,
    letters: &Ranges,
    options: Options,
    limit: Limit,
) -> Result<Matcher, Error> {
    let nfa = Nfa::new(rules, limit)?;
    let is_short = rules.regexes.iter().all(|regex| {
        regex.hir.properties().maximum_len().is_some_and(|length| length <= SHORT_MATCH)
    });
    let build = |mode, limit| determinize::determinize(&nfa, mode, limit);
    let mut automaton = match (rules.is_whole, is_short) {
        (true, _) => build(Mode::Whole, limit)?,
        (_, true) => build(Mode::Here, limit)?,
        _ => build(Mode::Search, limit.at_most(LARGEST_SEARCH))
            .or_else(|_| build(Mode::Here, limit))?,
    };
    registers::remove_dead_places(&mut automaton, nfa.tags);
    automaton.optimise(letters, options);
    let probes = if options.sweeps && !rules.is_whole { probes::probes(&nfa) } else { Vec::new() };
    Ok(Matcher { automaton, probes })
}
