//! Warnings for arms of `replace` and `match` that earlier arms leave nothing to.
//!
//! An arm is only compared with those that can start as it does, so a list of words costs next to
//! nothing. The work is bounded, and an arm that it does not suffice for counts as alive. So that
//! look-around can be left out, an arm that has some may be beaten, but beats no other.

mod contest;

use std::collections::{BTreeMap, HashSet};
use std::ops::Bound;

use regex_syntax::hir::{Hir, HirKind};

use self::contest::Contest;
use crate::alphabet::Alphabet;
use crate::expr::Rules;
use crate::regex::class_letters;
use crate::syntax::ast::RuleArm;
use crate::syntax::{Diagnostic, Diagnostics};
use crate::syntax::{excerpt, string_literal};

/// The work for one `replace` or `match`, and what each arm adds, in nodes and ranges visited.
const WORK: usize = 50_000;
const WORK_PER_ARM: usize = 100;

/// Of the start of an arm, this many letters choose its rivals.
const LONGEST_START: usize = 32;

/// `arms` begin with those of the regexes of `rules`.
pub(super) fn warn(arms: &[RuleArm], rules: &Rules, found: &mut Diagnostics) {
    let source = |arm: usize| arms[arm].regex.value.as_deref().unwrap_or_default();
    let mut contest = Contest::new(rules, WORK);
    let (mut sources, mut by_start) = (HashSet::new(), BTreeMap::<String, Vec<usize>>::new());
    for (arm, regex) in rules.regexes.iter().enumerate() {
        let mut warn = |cause: &str| {
            let message = format!("this arm can never be taken: {cause}");
            found.push(Diagnostic::warning(arms[arm].regex.place, message));
        };
        if regex.hir.properties().minimum_len().is_none() {
            warn("its regex matches nothing");
            continue;
        }
        if !sources.insert(source(arm)) {
            warn("an earlier arm has the same regex");
            continue;
        }
        let mut start = Vec::new();
        add_start(&regex.hir, rules.alphabet, &mut start);
        let start = String::from_iter(start);
        let shorter = start.char_indices().filter_map(|(end, _)| by_start.get(&start[..end]));
        let longer = by_start
            .range::<str, _>((Bound::Included(start.as_str()), Bound::Unbounded))
            .map_while(|(other, arms)| other.starts_with(&start).then_some(arms));
        contest.work += WORK_PER_ARM;
        let Some(winners) = contest.winners(arm, shorter.chain(longer).flatten().copied()) else {
            if !regex.has_look_around() {
                by_start.entry(start).or_default().push(arm);
            }
            continue;
        };
        let quote = |arm: usize| string_literal(&excerpt(source(arm)));
        let advice =
            if rules.is_whole { "" } else { ", and the first match wins, not the longest" };
        match winners[..] {
            [] => warn("its regex matches nothing"),
            [only] => warn(&format!("`{}` always matches before it{advice}", quote(only))),
            [first, ..] => {
                warn(&format!("`{}` or another arm always matches before it{advice}", quote(first)))
            }
        }
    }
}

/// Adds letters that every match starts with, but for case. Says whether they are all of a match.
fn add_start(hir: &Hir, alphabet: Alphabet, start: &mut Vec<char>) -> bool {
    let fold =
        |value: u32| char::from_u32(value)?.to_uppercase().flat_map(char::to_lowercase).next();
    let mut add = |letter: Option<char>| {
        letter.filter(|_| start.len() < LONGEST_START).map(|letter| start.push(letter)).is_some()
    };
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => true,
        HirKind::Literal(bytes) => {
            alphabet.decode(&bytes.0).iter().all(|letter| add(fold(letter.value)))
        }
        HirKind::Class(class) => {
            let letters = class_letters(class);
            let first = letters.first().and_then(fold);
            add(first.filter(|_| letters.values().all(|value| fold(value) == first)))
        }
        HirKind::Capture(_) | HirKind::Concat(_) => {
            hir.kind().subs().iter().all(|part| add_start(part, alphabet, start))
        }
        HirKind::Repetition(_) | HirKind::Alternation(_) => false,
    }
}
