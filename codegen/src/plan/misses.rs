//! Whether a rule stays linear if it is tried at each place in turn.
//!
//! An automaton that tries all places at once follows, inside `'[^']*'`, every other arm that could start there, in case
//! the quote is never closed. It need not, if no attempt that fails after many letters can start inside another.

use std::borrow::Borrow;

use regex_syntax::hir::{Hir, HirKind};

use crate::regex::{Dfa, Next, Regex};

/// Rereading this many bytes from each place costs about what simulating the NFA does.
const SHORT_MISS: usize = 64;

/// If an attempt at `regexes` may read any number of bytes, how many of them make a miss long. No attempt gets
/// that far without going round a loop many times, so counted repeats alone never call for the NFA.
pub(super) fn long_miss(regexes: &[impl Borrow<Regex>]) -> Option<usize> {
    let hirs = || regexes.iter().flat_map(|regex| regex.borrow().hirs());
    let is_endless = hirs().any(|hir| hir.properties().maximum_len().is_none());
    // The longest that matches, and the longest that is looked at after it. The sum fits a 16-bit `usize`.
    let longest = hirs().map(bytes_without_loops).max().filter(|_| is_endless)?;
    Some(longest.saturating_mul(2).saturating_add(SHORT_MISS).min(u16::MAX.into()))
}

/// The most bytes of a match that takes each loop as few times as it can, but once at least.
fn bytes_without_loops(hir: &Hir) -> usize {
    let subs = hir.kind().subs().iter().map(bytes_without_loops);
    match hir.kind() {
        HirKind::Repetition(repeat) => {
            subs.fold(repeat.max.unwrap_or(repeat.min).max(1) as usize, usize::saturating_mul)
        }
        HirKind::Alternation(_) => subs.max().unwrap_or(0),
        HirKind::Capture(_) | HirKind::Concat(_) => subs.fold(0, usize::saturating_add),
        _ => hir.properties().maximum_len().unwrap_or(0),
    }
}

/// `dfa` is complete, tries one place and reads `symbols` symbols. It leaves by `miss` if there is no match.
/// An attempt that fails within `short` letters may be made anywhere.
pub(super) fn long_misses_are_apart(dfa: &Dfa, symbols: usize, miss: usize, short: usize) -> bool {
    let enters = |states: &[bool], step: usize| match dfa.steps[step].next {
        Next::State(state) => states[state],
        Next::Exit(_) => false,
    };
    let with_a_step = |is_wanted: &dyn Fn(usize) -> bool| -> Vec<bool> {
        dfa.rows.iter().map(|row| row.steps().any(is_wanted)).collect()
    };

    let mut may_miss = vec![false; dfa.rows.len()];
    loop {
        let more = with_a_step(&|step| {
            dfa.steps[step].next == Next::Exit(miss) || enters(&may_miss, step)
        });
        if more == may_miss {
            break;
        }
        may_miss = more;
    }
    let may_miss_late =
        (0..short).fold(may_miss.clone(), |later, _| with_a_step(&|step| enters(&later, step)));

    // The symbols on which a first step, or a later one, enters one of `states`.
    let read_into = |states: &[bool], is_start: bool| {
        let mut is_read = vec![false; symbols];
        let rows =
            dfa.rows.iter().enumerate().filter(|row| dfa.starts.contains(&row.0) == is_start);
        for steps in rows.map(|row| row.1.dense(symbols)) {
            for (symbol, step) in steps.into_iter().enumerate() {
                is_read[symbol] |= enters(states, step);
            }
        }
        is_read
    };
    let (first, inside) = (read_into(&may_miss_late, true), read_into(&may_miss, false));
    !first.iter().zip(inside).any(|(&first, inside)| first && inside)
}

#[cfg(test)]
mod tests {
    use crate::algebra::Limit;
    use crate::alphabet::Alphabet::Char;
    use crate::expr::Rules;
    use crate::plan::{Options, matcher};
    use crate::regex::{Mode, Regex};

    #[test]
    fn only_a_rule_that_stays_linear_is_tried_in_turn() {
        for (quoted, mode) in [
            ("'[^']*'", Mode::Here),
            ("'([^']|'')*'", Mode::Here),
            ("<[^<>]*>", Mode::Here),
            // On `<<<<`, on `'\'\'\'` and on `''''`, every other attempt or more would read to the end.
            ("<[^>]*>", Mode::Search),
            (r"'([^'\\]|\\.)*'", Mode::Search),
            ("'.*;", Mode::Search),
        ] {
            let arms = [quoted, r"[0-9]+(\.[0-9]+)?", r"[ \t]{2,}"];
            let regexes = arms.map(|arm| Regex::plain(regex_syntax::parse(arm).unwrap()));
            let rules = Rules::new(regexes.into(), Char, false);
            let plan = matcher(&rules, &Char.values(), Options::BEST, Limit::default()).unwrap();
            assert_eq!(plan.sections[0].mode, mode, "{quoted}");
        }
    }
}
