//! The plan for the regexes of a `replace` or a `match`: which search, and which automaton.

use std::borrow::Cow;

use regex_syntax::hir::{Hir, HirKind, Repetition};

use super::Options;
use super::search::{Search, search};
use super::trims::{Trim, split_trim};
use crate::algebra::{Error, Limit};
use crate::alphabet::{Alphabet, Ranges};
use crate::expr::Rules;
use crate::regex::{
    self, Budget, Dfa, Mode, Nfa, Regex, Symbols, class_letters, determinize, frequency, longest,
};

/// Matches of up to this many bytes are tried at each place in turn, which needs fewer pebbles.
const SHORT_MATCH: usize = 32;

/// So are the others, if trying at all places at once takes more than this.
const SEARCH: Budget = Budget { states: 3_000, work: 60_000 };

/// The work for the automaton that is tried at each place: a fixed part, and one for each node of the NFA.
const WORK: (usize, usize) = (150_000, 40);

/// Words of stack for a simulation, above which a whole automaton is worth a slow build.
const LARGE_ROOM: usize = 16_000;

/// A share of the places in the input.
const RARELY: f64 = 0.02;

/// In cycles, a step through a table that has no branch. A search that costs more for each byte is of no use.
pub(super) const TABLE_STEP: f64 = 5.0;

pub(crate) struct Matcher {
    pub(crate) nfa: Nfa,
    pub(crate) symbols: Symbols,
    pub(crate) mode: Mode,
    pub(crate) dfa: Dfa,
    pub(crate) search: Option<Search>,
    /// For each arm.
    pub(crate) trims: Vec<Option<Trim>>,
}

fn is_nearly_all(letters: &Ranges) -> bool {
    frequency::of_letters(&Ranges::ascii().subtract(letters)) < 0.1
}

/// Whether it repeats a class that holds nearly every letter, which a scan takes faster than any table.
fn has_long_runs(hir: &Hir) -> bool {
    let is_wide = |hir: &Hir| matches!(hir.kind(), HirKind::Class(class) if is_nearly_all(&class_letters(class)));
    match hir.kind() {
        HirKind::Repetition(Repetition { max: None, sub, .. }) if is_wide(sub) => true,
        kind => kind.subs().iter().any(has_long_runs),
    }
}

/// Roughly, the share of places at which a match starts.
fn chance(hir: &Hir, alphabet: Alphabet) -> f64 {
    let share = |letters: &Ranges| {
        (frequency::of_letters(letters) / frequency::of_letters(&Ranges::ascii())).min(1.0)
    };
    let mut subs = hir.kind().subs().iter().map(|sub| chance(sub, alphabet));
    match hir.kind() {
        HirKind::Literal(bytes) => alphabet
            .decode(&bytes.0)
            .iter()
            .map(|letter| share(&Ranges::single(letter.value)))
            .product(),
        HirKind::Class(class) => share(&class_letters(class)),
        HirKind::Repetition(repeat) => subs.next().unwrap_or(1.0).powf(repeat.min.into()),
        HirKind::Alternation(_) => subs.sum(),
        _ => subs.product(),
    }
}

/// What a `replace` costs for each byte, if it is not fused.
pub(super) fn cost(rules: &Rules) -> f64 {
    // Where matches of one length follow each other, every branch is foreseen.
    let is_regular = |regex: &Regex| {
        chance(&regex.hir, rules.alphabet) > 0.9
            && longest(&regex.hir, rules.alphabet) == regex.hir.properties().minimum_len()
    };
    match &rules.regexes[..] {
        [only] if is_regular(only) => TABLE_STEP / 2.0,
        _ => search_for(rules).map_or(2.0 * TABLE_STEP, |search| search.cost),
    }
}

/// The search for the matches of a `replace`, if there is one.
fn search_for(rules: &Rules) -> Option<Search> {
    regex::needles(&rules.regexes, rules.alphabet).map(search)
}

/// How much work may go into states before the rest is left to simulation.
fn work_for(nfa: &Nfa, limit: Limit) -> usize {
    let raised = (limit.states / Limit::default().states).max(1);
    let work = (WORK.0 + WORK.1 * nfa.nodes.len()).saturating_mul(raised);
    let largest = nfa.arms.iter().map(|arm| arm.0.len()).max().unwrap_or(0);
    if 2 * largest * nfa.tags > LARGE_ROOM { work.max(limit.transitions()) } else { work }
}

pub(crate) fn matcher(
    rules: &Rules,
    letters: &Ranges,
    options: Options,
    limit: Limit,
) -> Result<Matcher, Error> {
    let split = |regex| match (rules.is_whole && options.search)
        .then(|| split_trim(regex, rules.alphabet, letters))
        .flatten()
    {
        Some((regex, trim)) => (Cow::Owned(regex), Some(trim)),
        None => (Cow::Borrowed(regex), None),
    };
    let (regexes, trims): (Vec<_>, _) = rules.regexes.iter().map(split).unzip();
    let nfa = Nfa::new(&regexes, rules.alphabet, limit)?;
    let symbols = Symbols::new(&nfa);
    let mut search = (options.search && !rules.is_whole).then(|| search_for(rules)).flatten();
    let properties = || rules.regexes.iter().map(|regex| regex.hir.properties());
    let is_short =
        properties().all(|regex| regex.maximum_len().is_some_and(|length| length <= SHORT_MATCH));
    // Where attempts start often and mostly fail, each would cost a wrong branch.
    let fails_often = options.search
        && search.as_ref().is_none_or(|search| search.cost > TABLE_STEP)
        && properties().all(|regex| regex.minimum_len() > Some(0))
        && rules.regexes.iter().map(|regex| chance(&regex.hir, rules.alphabet)).sum::<f64>()
            < RARELY
        && !rules.regexes.iter().any(|regex| has_long_runs(&regex.hir));

    let at_once = match (rules.is_whole, fails_often, is_short) {
        (true, ..) | (_, false, true) => None,
        (_, true, _) => Some(Mode::Scan),
        _ => Some(Mode::Search),
    };
    let within = |budget: Budget| Budget {
        states: budget.states.min(limit.states).min(options.regex_states),
        ..budget
    };
    let complete = at_once
        .map(|mode| (mode, determinize(&nfa, &symbols, mode, within(SEARCH))))
        .filter(|found| found.1.is_complete);
    let (mode, dfa) = complete.unwrap_or_else(|| {
        let mode = if rules.is_whole { Mode::Whole } else { Mode::Here };
        let budget = Budget { states: usize::MAX, work: work_for(&nfa, limit) };
        (mode, determinize(&nfa, &symbols, mode, within(budget)))
    });
    // A search for nearly any letter would only be in the way.
    if mode == Mode::Scan
        || search
            .as_ref()
            .is_some_and(|search| search.cost > TABLE_STEP && is_nearly_all(&search.finder.first))
    {
        search = None;
    }
    Ok(Matcher { nfa, symbols, mode, dfa, search, trims })
}
