//! Chooses how the regexes of a `replace` or a `match` are matched: the prefilter, the backtracker and the tagged
//! DFAs.
//!
//! An *attempt* is a match anchored at one position, and a *miss* is one that fails. A DFA either makes one attempt,
//! or is unanchored and follows all attempts at once. The latter is used for long matches, and where attempts would
//! often fail, but only if it fits its budget. An anchored DFA may stay incomplete: the NFA is simulated for the rest.
//!
//! A *way* is a top-level alternative with its look-around. Neighbouring ways with the same look-behind form a
//! *section*, which tests that once and has a DFA of its own.

use std::borrow::Cow;

use regex_syntax::hir::Hir;

use super::Options;
use super::after_miss::{AfterMiss, after_miss};
use super::anchors::{Anchors, anchors};
use super::backtracker::{Choice, backtracker};
use super::match_costs::{
    TABLE_STEP_COST, covers_most_text, has_long_runs, match_density, search_for,
};
use super::prefilter::Search;
use super::rescan_limit::{bytes_without_loops, long_miss};
use crate::algebra::{Error, Limit};
use crate::alphabet::Ranges;
use crate::expr::Rules;
use crate::regex::{
    self, Branch, Budget, Condition, Decider, Mode, Nfa, Regex, Section, Symbols, Way, determinize,
};

/// Matches of up to this many bytes are tried at each place in turn, which needs fewer pebbles.
const SHORT_MATCH: usize = 32;

/// The budget for an unanchored DFA. Past it, longer matches are tried at each place too, and the NFA takes over where
/// long misses overlap.
const UNANCHORED_BUDGET: Budget = Budget { states: 3_000, work: 60_000 };

/// The work for the automaton that is tried at each place: a fixed part, and one for each node of the NFA.
const ANCHORED_WORK: (usize, usize) = (150_000, 40);

/// The work for the automata of all the look-around of a rule, beyond what its size gives each.
const LOOK_AROUND_WORK: usize = 150_000;

/// A rule whose look-behind changes more often than this from one alternative to the next is simulated.
const MOST_SECTIONS: usize = 64;

/// Words of stack for a simulation, above which a whole automaton is worth a slow build.
const LARGE_SIMULATION_WORDS: usize = 16_000;

/// The share of positions at which a match starts, below which attempts count as mostly failing.
const MAX_MATCH_DENSITY: f64 = 0.02;

pub(crate) struct Matcher {
    /// What is tried before the automata, if there is code to spare.
    pub(crate) backtracker: Option<Choice>,
    pub(crate) after_miss: AfterMiss,
    /// The most bytes that it reads past the start of an attempt or of a round, or past the end of a run.
    pub(crate) sight: usize,
    /// At each place they are tried in turn. Without look-behind there is one.
    pub(crate) sections: Vec<Section>,
    pub(crate) search: Option<Search>,
    pub(crate) anchors: Option<Anchors>,
    /// What the search finds starts this many letters before the match.
    pub(crate) behind: usize,
}

/// How many times the default `limit` is.
fn limit_factor(limit: Limit) -> usize {
    (limit.states / Limit::default().states).max(1)
}

pub(crate) fn matcher(
    rules: &Rules,
    letters: &Ranges,
    options: Options,
    limit: Limit,
) -> Result<Matcher, Error> {
    let regexes: Vec<_> = rules.regexes.iter().map(Cow::Borrowed).collect();
    let (mut search, behind) =
        (options.search && !rules.is_whole).then(|| search_for(rules)).flatten().unzip();
    let groups = by_look_behind(rules);
    // Where attempts start often and mostly fail, each would cost a wrong branch.
    let fails_often = options.search
        && !options.masks
        && groups.is_none()
        && search.as_ref().is_none_or(|search| search.cost > TABLE_STEP_COST)
        && rules.regexes.iter().all(|regex| regex.hir.properties().minimum_len() > Some(0))
        && rules.regexes.iter().map(|regex| match_density(&regex.hir, rules.alphabet)).sum::<f64>()
            < MAX_MATCH_DENSITY
        && !rules.regexes.iter().any(|regex| has_long_runs(&regex.hir));

    let states = limit.states.min(options.regex_states);
    let mut builder = SectionBuilder {
        rules,
        limit,
        states,
        fails_often,
        sections: groups.as_ref().map_or(1, Vec::len),
        look_around: Budget { states, work: LOOK_AROUND_WORK.saturating_mul(limit_factor(limit)) },
    };
    let sections = match groups {
        Some(groups) => {
            groups.iter().map(|group| builder.guarded(group)).collect::<Result<_, _>>()?
        }
        None => vec![builder.section(&regexes, (0..regexes.len()).collect())?],
    };
    // A search for nearly any letter would only be in the way.
    if sections[0].mode == Mode::Scan
        || search.as_ref().is_some_and(|search| {
            search.cost > TABLE_STEP_COST && covers_most_text(&search.finder.first)
        })
    {
        search = None;
    }
    let backtracker = (options.backtracks && sections[0].mode != Mode::Scan)
        .then(|| backtracker(rules, letters))
        .flatten();
    let after_miss = match options.search && !rules.is_whole && sections[0].mode != Mode::Scan {
        true => after_miss(rules, search.as_ref(), backtracker.is_some()),
        false => AfterMiss::default(),
    };
    let longest = rules.regexes.iter().flat_map(Regex::hirs).map(bytes_without_loops).max();
    Ok(Matcher {
        after_miss,
        backtracker,
        sight: longest.unwrap_or(0).saturating_mul(2).saturating_add(char::MAX.len_utf8()),
        sections,
        search,
        anchors: (options.search && !rules.is_whole).then(|| anchors(rules)).flatten(),
        behind: behind.unwrap_or(0),
    })
}

/// Neighbouring ways that have the same look-behind, each with its arm.
type LookBehindGroup<'a> = Vec<(usize, Way<'a>)>;

/// The groups of a `replace` that has look-behind, unless they are too many.
fn by_look_behind(rules: &Rules) -> Option<Vec<LookBehindGroup<'_>>> {
    let arms = rules.regexes.iter().enumerate();
    let ways: Vec<_> =
        arms.flat_map(|(arm, regex)| regex.ways().map(move |way| (arm, way))).collect();
    (!rules.is_whole && ways.iter().any(|(_, way)| !way.behind.is_empty())).then_some(())?;
    let groups: Vec<_> = ways.chunk_by(|a, b| a.1.behind == b.1.behind).map(Vec::from).collect();
    (groups.len() <= MOST_SECTIONS).then_some(groups)
}

/// Whether an attempt reads only a few bytes.
fn is_short(way: Way<'_>) -> bool {
    let length = |hir: &Hir| hir.properties().maximum_len().unwrap_or(usize::MAX);
    let ahead = way.ahead.iter().map(|condition| length(&condition.hir)).max();
    length(way.hir).saturating_add(ahead.unwrap_or(0)) <= SHORT_MATCH
}

/// Makes the sections of one rule.
struct SectionBuilder<'a> {
    rules: &'a Rules,
    limit: Limit,
    /// The most that one automaton may have.
    states: usize,
    fails_often: bool,
    /// How many there are to share the work.
    sections: usize,
    /// What is left for the automata of look-around.
    look_around: Budget,
}

impl SectionBuilder<'_> {
    /// A section that tests the look-behind of `group` once, before its automaton runs.
    fn guarded(&mut self, group: &LookBehindGroup<'_>) -> Result<Section, Error> {
        let (behind, alphabet) = (group[0].1.behind, self.rules.alphabet);
        let guard = match behind {
            [] => None,
            _ => Decider::new(behind, true, alphabet, self.limit, &mut self.look_around)?,
        };
        let untested: &[Condition] = if guard.is_some() { &[] } else { behind };
        let regex = |ways: &[(usize, Way<'_>)]| {
            let branch = |(_, way): &(usize, Way<'_>)| Branch {
                behind: untested.to_vec(),
                hir: way.hir.clone(),
                ahead: way.ahead.to_vec(),
            };
            let (arm, regex) = (ways[0].0, Regex::of_branches(ways.iter().map(branch).collect()));
            (arm, Cow::Owned(Regex { groups: self.rules.regexes[arm].groups.clone(), ..regex }))
        };
        let (arms, regexes): (_, Vec<_>) = group.chunk_by(|a, b| a.0 == b.0).map(regex).unzip();
        Ok(Section { guard, ..self.section(&regexes, arms)? })
    }

    fn section(&mut self, regexes: &[Cow<'_, Regex>], arms: Vec<usize>) -> Result<Section, Error> {
        let Rules { alphabet, is_whole, gives_spans, .. } = *self.rules;
        let mut nfa = match is_whole {
            true => regex::nfa_for_whole(regexes, alphabet, self.limit)?,
            false => regex::nfa_for_search(regexes, alphabet, self.limit, &mut self.look_around)?,
        };
        nfa.tells_absent = gives_spans;
        let symbols = Symbols::new(&nfa);
        let are_short = regexes.iter().flat_map(|regex| regex.ways()).all(is_short);
        let at_once = match (is_whole, self.fails_often, are_short) {
            (true, ..) | (_, false, true) => None,
            (_, true, _) => Some(Mode::Scan),
            _ => Some(Mode::Search),
        };
        let budget = Budget {
            states: UNANCHORED_BUDGET.states.min(self.states),
            work: UNANCHORED_BUDGET.work / self.sections,
        };
        let complete = at_once
            .map(|mode| (mode, determinize(&nfa, &symbols, mode, budget)))
            .filter(|found| found.1.is_complete);
        let long_miss = (complete.is_none() && !is_whole).then(|| long_miss(regexes)).flatten();
        let (mode, dfa) = complete.unwrap_or_else(|| {
            let mode = if is_whole { Mode::Whole } else { Mode::Here };
            let budget = Budget { states: self.states, work: self.work_for(&nfa) };
            (mode, determinize(&nfa, &symbols, mode, budget))
        });
        Ok(Section { guard: None, arms, nfa, symbols, mode, dfa, long_miss })
    }

    /// How much work may go into states before the rest is left to simulation.
    fn work_for(&self, nfa: &Nfa) -> usize {
        let work = (ANCHORED_WORK.0 / self.sections + ANCHORED_WORK.1 * nfa.nodes.len())
            .saturating_mul(limit_factor(self.limit));
        let largest = nfa.nodes_of_arms().map(<[_]>::len).max().unwrap_or(0);
        if 2 * largest * nfa.tags > LARGE_SIMULATION_WORDS {
            work.max(self.limit.transitions())
        } else {
            work
        }
    }
}
