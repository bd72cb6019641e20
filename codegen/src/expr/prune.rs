//! Takes the parts that can match nothing out of a regex.
//!
//! One empty class makes `regex-syntax` give up on the lengths of all that holds it. Without them,
//! `minimum_len` is right, and is `None` only for a regex that is one empty class.

use regex_syntax::hir::{Capture, Hir, HirKind, Repetition};

/// A regex that finds the same matches and groups as `hir`.
pub(crate) fn prune(hir: Hir) -> Hir {
    possible(hir).unwrap_or_else(Hir::fail)
}

fn possible(hir: Hir) -> Option<Hir> {
    if hir.properties().minimum_len().is_some() {
        return Some(hir);
    }
    Some(match hir.into_kind() {
        HirKind::Capture(capture) => {
            Hir::capture(Capture { sub: possible(*capture.sub)?.into(), ..capture })
        }
        HirKind::Concat(parts) => {
            Hir::concat(parts.into_iter().map(possible).collect::<Option<_>>()?)
        }
        HirKind::Alternation(choices) => {
            let mut choices = choices.into_iter().filter_map(possible);
            // A group that nobody reads keeps `alternation` from factoring out a common start,
            // which would change the match that comes first in `a*a|a*b`.
            let first = Hir::capture(Capture { index: 0, name: None, sub: choices.next()?.into() });
            Hir::alternation([first].into_iter().chain(choices).collect())
        }
        HirKind::Repetition(Repetition { min, max, greedy, sub }) => {
            let repeat = |min, max, sub: Hir| {
                Hir::repetition(Repetition { min, max, greedy, sub: sub.into() })
            };
            match (possible(*sub), min, max) {
                (None, 0, _) => Hir::empty(),
                // The regex crate's shape for a body of unknown length. In a loop, the shape shows.
                (Some(sub), 0, None) => repeat(0, Some(1), repeat(1, None, sub)),
                (sub, ..) => repeat(min, max, sub?),
            }
        }
        _ => return None,
    })
}
