//! Finds the places after a failed attempt, a *miss*, at which no match can start either.
//!
//! It assumes a `replace` whose automata try one place at a time, or search. Skipping these places never loses a match.

use regex_syntax::hir::{Hir, HirKind, Look, Repetition};

use super::anchors::starts_lines;
use super::prefilter::Search;
use crate::alphabet::{Alphabet, Ranges};
use crate::expr::Rules;
use crate::regex::{self, Condition, Regex, Way, one_letter, word_letters};

/// The share of letters that may start a match, below which a scan for those beats a backtracker at each letter.
const RARE_START: f64 = 0.02;

/// Where the next attempt is made, if not at the next letter.
#[derive(Default)]
pub(crate) struct AfterMiss {
    /// At the start of the next line.
    pub(crate) skips_line: bool,
    /// Past the run of these letters in which the miss started,
    pub(crate) run: Option<Ranges>,
    /// and then at the next of these, with which all matches start.
    pub(crate) first: Option<Ranges>,
}

/// Without a backtracker, an attempt costs more than any scan.
pub(super) fn after_miss(
    rules: &Rules,
    search: Option<&Search>,
    has_backtracker: bool,
) -> AfterMiss {
    if starts_lines(rules) {
        return AfterMiss { skips_line: true, ..AfterMiss::default() };
    }
    let (ways, alphabet) = (|| rules.regexes.iter().flat_map(Regex::ways), rules.alphabet);
    // An empty match that does not count is passed as a miss, and has no first letter.
    if ways().any(|way| way.hir.properties().minimum_len().is_none_or(|length| length == 0)) {
        return AfterMiss::default();
    }
    let first = ways()
        .fold(Ranges::default(), |all, way| all.union(&Regex::first_letters(way.hir, alphabet)));
    // Any other search leaves few places to try.
    let has_far_needle =
        search.and_then(|search| search.lead.as_ref()).is_some_and(|lead| lead.longest.is_none());
    let mut classes =
        Vec::from_iter((has_far_needle || !has_backtracker).then(|| word_letters(false)));
    let stops = ways().fold(Ranges::single(b'\n'.into()), |all, way| {
        all.union(&first_within_line(way.hir, alphabet))
    });
    classes.push(alphabet.values().subtract(&stops));
    ways().for_each(|way| leading_runs(way.hir, alphabet, &mut classes));
    let run = classes
        .into_iter()
        .filter(|class| !class.is_disjoint(&first))
        .filter(|class| ways().all(|way| misses_throughout(way, class, alphabet)))
        .max_by_key(Ranges::count);
    let is_worth_a_scan = !has_backtracker || regex::frequency::of_letters(&first) < RARE_START;
    AfterMiss {
        skips_line: false,
        run,
        first: (has_far_needle && is_worth_a_scan).then_some(first),
    }
}

/// The letters with which `hir` may start elsewhere than at the start of a line.
fn first_within_line(hir: &Hir, alphabet: Alphabet) -> Ranges {
    match hir.kind() {
        HirKind::Look(Look::Start | Look::StartLF) => Ranges::default(),
        HirKind::Capture(_) | HirKind::Alternation(_) => {
            let firsts = hir.kind().subs().iter().map(|sub| first_within_line(sub, alphabet));
            firsts.fold(Ranges::default(), |all, own| all.union(&own))
        }
        HirKind::Concat(parts) if parts[0].properties().look_set().contains_anchor() => {
            first_within_line(&parts[0], alphabet)
        }
        _ if hir.properties().minimum_len() > Some(0) => Regex::first_letters(hir, alphabet),
        _ => alphabet.values(),
    }
}

/// The class of `hir`, if that is a run with no upper bound.
fn unbounded_run(hir: &Hir, alphabet: Alphabet) -> Option<Ranges> {
    let HirKind::Repetition(Repetition { max: None, sub, .. }) = hir.kind() else { return None };
    one_letter(regex::without_groups(sub), alphabet)
}

/// Adds a few of the classes of the runs with which `hir` may start to read.
fn leading_runs(hir: &Hir, alphabet: Alphabet, classes: &mut Vec<Ranges>) {
    const MOST_CLASSES: usize = 8;
    let mut subs = hir.kind().subs().iter().filter(|sub| !matches!(sub.kind(), HirKind::Look(_)));
    match (unbounded_run(hir, alphabet), hir.kind()) {
        (Some(class), _) if classes.len() < MOST_CLASSES && !classes.contains(&class) => {
            classes.push(class)
        }
        (_, HirKind::Alternation(_)) => subs.for_each(|sub| leading_runs(sub, alphabet, classes)),
        _ => subs.next().into_iter().for_each(|sub| leading_runs(sub, alphabet, classes)),
    }
}

/// Whether `way`, once it has missed before a letter of `class`, misses at each later place between two of that run.
fn misses_throughout(way: Way<'_>, class: &Ranges, alphabet: Alphabet) -> bool {
    let fails_after_class = |Condition { hir, is_negated }: &Condition| {
        one_letter(hir, alphabet).is_some_and(|letters| {
            if *is_negated { class.is_subset(&letters) } else { class.is_disjoint(&letters) }
        })
    };
    way.behind.iter().any(fails_after_class)
        || start_misses(way.hir, class, alphabet, way.behind.is_empty())
}

/// The same for all that starts with `hir`. Unless it `is_unguarded`, the first miss may be due to a look-behind.
fn start_misses(hir: &Hir, class: &Ranges, alphabet: Alphabet, is_unguarded: bool) -> bool {
    let inner = |sub: &Hir| start_misses(sub, class, alphabet, is_unguarded);
    let needs_other_letter = hir.properties().minimum_len() > Some(0)
        && Regex::first_letters(hir, alphabet).is_disjoint(class);
    needs_other_letter
        || match hir.kind() {
            HirKind::Look(Look::Start) => true,
            HirKind::Look(Look::StartLF) => !class.contains(b'\n'.into()),
            HirKind::Look(Look::WordAscii | Look::WordStartAscii) => {
                class.is_subset(&word_letters(false))
            }
            HirKind::Look(Look::WordUnicode | Look::WordStartUnicode) => {
                class.is_subset(&word_letters(alphabet == Alphabet::Char && !class.is_ascii()))
            }
            HirKind::Capture(capture) => inner(&capture.sub),
            HirKind::Concat(parts) => inner(&parts[0]),
            HirKind::Alternation(ways) => ways.iter().all(inner),
            // From a later place, the run can end only where it could before.
            _ => {
                is_unguarded
                    && unbounded_run(hir, alphabet).is_some_and(|run| class.is_subset(&run))
            }
        }
}
