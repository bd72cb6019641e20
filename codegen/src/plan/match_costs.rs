//! The cost model for a `replace`: how dense its matches are, and which prefilter finds them most cheaply.
//!
//! The estimates rest on guessed byte frequencies. A wrong one costs speed, and never changes the output.

use super::prefilter::{Search, search};
use crate::alphabet::{Alphabet, Ranges};
use crate::expr::Rules;
use crate::regex::{self, Regex, class_letters, frequency, longest};
use regex_syntax::hir::{Hir, HirKind, Repetition};
use std::borrow::Cow;

/// In cycles, one branchless step through a transition table. A prefilter that costs more for each byte is of no use.
pub(super) const TABLE_STEP_COST: f64 = 5.0;

/// Whether the ASCII that is not among `letters` is rare in typical text.
pub(super) fn covers_most_text(letters: &Ranges) -> bool {
    frequency::of_letters(&Ranges::ascii().subtract(letters)) < 0.1
}

/// Whether it repeats a class that holds nearly every letter, which a scan takes faster than any table.
pub(super) fn has_long_runs(hir: &Hir) -> bool {
    let is_wide = |hir: &Hir| matches!(hir.kind(), HirKind::Class(class) if covers_most_text(&class_letters(class)));
    match hir.kind() {
        HirKind::Repetition(Repetition { max: None, sub, .. }) if is_wide(sub) => true,
        kind => kind.subs().iter().any(has_long_runs),
    }
}

/// Roughly, the share of places at which a match starts.
pub(super) fn match_density(hir: &Hir, alphabet: Alphabet) -> f64 {
    let share = |letters: &Ranges| {
        (frequency::of_letters(letters) / frequency::of_letters(&Ranges::ascii())).min(1.0)
    };
    let mut subs = hir.kind().subs().iter().map(|sub| match_density(sub, alphabet));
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
pub(super) fn unfused_cost(rules: &Rules) -> f64 {
    // Where matches of one length follow each other, every branch is foreseen.
    let is_regular = |regex: &Regex| {
        match_density(&regex.hir, rules.alphabet) > 0.9
            && longest(&regex.hir, rules.alphabet) == regex.hir.properties().minimum_len()
    };
    match &rules.regexes[..] {
        [only] if is_regular(only) => TABLE_STEP_COST / 2.0,
        _ => search_for(rules).map_or(2.0 * TABLE_STEP_COST, |found| found.0.cost),
    }
}

/// The search for the matches of a `replace`, if there is one, and how many letters before a match it starts.
pub(super) fn search_for(Rules { regexes, alphabet, .. }: &Rules) -> Option<(Search, usize)> {
    let ways = || regexes.iter().flat_map(Regex::ways);
    let starting = |behind: usize| {
        let hirs: Vec<_> = ways().map(|way| regex::in_context(way, behind, *alphabet)).collect();
        let of = |may_be_inner| {
            regex::needles(hirs.iter().map(Cow::as_ref), *alphabet, may_be_inner).map(search)
        };
        // Each alternative picks its own needle. If together they are no rarer than the starts, or in nearly every word,
        // going back over their lead only costs time.
        let rarest = of(true)?;
        let starts = rarest.lead.as_ref().and_then(|_| of(false));
        let is_better =
            |starts: &Search| starts.cost < rarest.cost || rarest.cost > 2.0 * TABLE_STEP_COST;
        Some((starts.filter(is_better).unwrap_or(rarest), behind))
    };
    let known = ways().map(|way| regex::known_behind(way, *alphabet).len()).min();
    let choices = [0].into_iter().chain(known.filter(|&known| known > 0)).filter_map(starting);
    choices.min_by(|a, b| a.0.cost.total_cmp(&b.0.cost))
}
