//! Builds the gates that find the matches of all the arms of a rule.
//!
//! At each position the first arm that matches wins. For a `replace`, the leftmost matches that do not overlap are
//! then found by iterating to a fixed point: see [`Arms::leftmost`]. A rule whose matches are all empty needs none.

use regex_syntax::hir::{Hir, HirKind};

use super::circuit::{Circuit, Gate, NONE, Operator, Wire};
use super::leftward_pass::{Scope, Viability, parts};
use super::rightward_pass::{Markers, Route};
use crate::alphabet::Ranges;
use crate::expr::Rules;
use crate::regex::{Regex, without_groups};

/// Disjoint spans. None is empty, unless they come from [`empty_matches`].
#[derive(Clone, Copy)]
pub(super) struct Spans {
    pub(super) firsts: Wire,
    /// The gaps after their last letters.
    pub(super) ends: Wire,
    pub(super) letters: Wire,
}

impl Spans {
    /// A span with no end reaches the last bit.
    pub(super) fn new(circuit: &mut Circuit, firsts: Wire, ends: Wire) -> Self {
        Self { firsts, ends, letters: circuit.binary(Operator::Subtract, ends, firsts) }
    }
}

/// The matches of one arm.
pub(super) struct Matches {
    pub(super) spans: Spans,
    /// Where each of the [`parts`] of its regex starts, and where the last ends.
    pub(super) borders: Vec<Markers>,
    /// The starts and ends of the groups that it uses.
    pub(super) groups: Vec<[Markers; 2]>,
}

/// The result of the leftward pass.
pub(super) struct Arms<'a> {
    regexes: &'a [Regex],
    /// For each, the gaps at which it is the first that matches, and its steps from there.
    routes: Vec<(Wire, Vec<Route>)>,
    /// The gaps at which any matches.
    pub(super) starts: Wire,
}

impl<'a> Arms<'a> {
    /// A match may end at the gaps `ends`. `held` are the letters of the whole block.
    pub(super) fn new(
        circuit: &mut Circuit,
        rules: &'a Rules,
        (scope, held): (&Scope, &Ranges),
        ends: Wire,
    ) -> Option<Self> {
        let (mut routes, mut starts) = (Vec::new(), NONE);
        for regex @ Regex { groups, hir, .. } in &rules.regexes {
            (rules.is_whole || hir.properties().minimum_len() > Some(0)).then_some(())?;
            let mut viability = Viability { circuit, scope: scope.clone(), held, groups };
            let (viable, steps) = viability.arm(regex, ends)?;
            routes.push((circuit.without(viable.fresh, starts), steps));
            starts = circuit.or(starts, viable.fresh);
        }
        Some(Self { regexes: &rules.regexes, routes, starts })
    }

    /// The matches from `starts`, each of which is one of [`Self::starts`].
    pub(super) fn follow(&self, circuit: &mut Circuit, starts: Wire) -> Vec<Matches> {
        let of_arm = |(regex, (wins, steps)): (&Regex, &(Wire, Vec<Route>))| {
            let is_alone = self.routes.len() == 1;
            let firsts = if is_alone { starts } else { circuit.and(starts, *wins) };
            let mut groups = vec![[Markers::NONE; 2]; regex.groups.iter().flatten().count()];
            let mut borders = vec![Markers { fresh: firsts, inside: NONE }];
            for (index, step) in steps.iter().enumerate() {
                borders.push(step.follow(circuit, borders[index], &mut groups));
            }
            Matches {
                spans: Spans::new(circuit, firsts, borders[steps.len()].inside),
                borders,
                groups,
            }
        };
        self.regexes.iter().zip(&self.routes).map(of_arm).collect()
    }

    /// The matches of a `replace` that start in `range`, those of all arms together, and the gaps inside them.
    ///
    /// A start that lies inside an earlier match does not count. So it guesses which do, follows those, and takes the
    /// starts outside their matches for the next guess. Each round is right up to a later gap than the last, so a guess
    /// that repeats is the truth, and a wrong one only costs time.
    pub(super) fn leftmost(
        &self,
        circuit: &mut Circuit,
        range: Wire,
        held: &Ranges,
    ) -> (Vec<Matches>, Spans, Wire) {
        let starts = circuit.and(self.starts, range);
        let guess = self.guess(circuit, starts, range, held);
        let chosen = circuit.variable(guess);
        let matches = self.follow(circuit, chosen);
        let ends = matches.iter().fold(NONE, |all, arm| circuit.or(all, arm.spans.ends));
        // Under a wrong guess matches overlap, and those of one arm then mostly share their end.
        let inside = matches.iter().fold(NONE, |all, Matches { spans, .. }| {
            let (seconds, unfinished) = (circuit.up(spans.firsts, 1), circuit.not(spans.ends));
            let own = circuit.binary(Operator::SpreadUp, seconds, unfinished);
            circuit.or(all, own)
        });
        let outside = circuit.without(starts, inside);
        circuit.repeat(chosen, outside);
        (matches, Spans::new(circuit, chosen, ends), inside)
    }

    /// Some of `starts`: not those inside a run or a doubled letter, nor those after an odd number of quotes.
    fn guess(&self, circuit: &mut Circuit, starts: Wire, range: Wire, held: &Ranges) -> Wire {
        let (mut guess, mut has_quotes) = (starts, false);
        for (regex, &(wins, _)) in self.regexes.iter().zip(&self.routes) {
            let items = items(&regex.hir);
            let is_run =
                |item: &&Hir| matches!(item.kind(), HirKind::Repetition(run) if run.max != Some(1));
            let inside = match quote(&items) {
                Some(_) if std::mem::replace(&mut has_quotes, true) => NONE,
                Some(quote) => {
                    let quotes = circuit.class(&Ranges::single(quote.into()), held);
                    let mut quotes = circuit.and(quotes, range);
                    if has_backslash(&regex.hir) {
                        let backslashes = circuit.class(&Ranges::single(b'\\'.into()), held);
                        let escaped = circuit.up(backslashes, 1);
                        quotes = circuit.without(quotes, escaped);
                    }
                    let odd = circuit.gate(Gate::Parities(quotes));
                    circuit.up(odd, 1)
                }
                None if items.iter().take(2).any(is_run) => {
                    let own = circuit.and(wins, range);
                    let next = circuit.up(own, 1);
                    circuit.and(own, next)
                }
                None if matches!(items.first().map(|first| first.kind()), Some(HirKind::Literal(bytes)) if bytes.0.len() > 1 && bytes.0[0] == bytes.0[1]) =>
                {
                    let own = circuit.and(wins, range);
                    circuit.up(own, 1)
                }
                None => NONE,
            };
            guess = circuit.without(guess, inside);
        }
        guess
    }
}

/// The matches in `range` of a `replace` that has only empty ones, and those of all its arms together.
pub(super) fn empty_matches(
    circuit: &mut Circuit,
    rules: &Rules,
    scope: &Scope,
    range: Wire,
) -> Option<(Vec<Matches>, Spans)> {
    let at = |gaps: Wire| Spans { firsts: gaps, ends: gaps, letters: NONE };
    let (mut matches, mut all) = (Vec::new(), NONE);
    for regex in &rules.regexes {
        regex.groups.iter().all(Option::is_none).then_some(())?;
        let mut viability =
            Viability { circuit, scope: scope.clone(), held: &scope.held, groups: &[] };
        let holds = viability.empty_arm(regex, range)?;
        let wins = circuit.without(holds, all);
        all = circuit.or(all, holds);
        matches.push(Matches { spans: at(wins), borders: Vec::new(), groups: Vec::new() });
    }
    Some((matches, at(all)))
}

/// The parts of `hir` through all groups, without assertions.
fn items(hir: &Hir) -> Vec<&Hir> {
    match without_groups(hir) {
        row if matches!(row.kind(), HirKind::Concat(_)) => {
            parts(row).iter().flat_map(items).collect()
        }
        look if matches!(look.kind(), HirKind::Look(_)) => Vec::new(),
        item => vec![item],
    }
}

/// The byte that `items` both start and end with.
fn quote(items: &[&Hir]) -> Option<u8> {
    let [first, _, .., last] = items else { return None };
    match first.kind() {
        HirKind::Literal(bytes) if first == last && bytes.0.len() == 1 => Some(bytes.0[0]),
        _ => None,
    }
}

fn has_backslash(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Literal(bytes) if bytes.0.contains(&b'\\'))
        || hir.kind().subs().iter().any(has_backslash)
}
