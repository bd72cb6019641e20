//! Spares a `match` the cases that the letters of its input rule out.
//!
//! In `matches("[0-9]+|[a-z]+", match { "[0-9]{2,}" => f, _ => g })` the rule knows which kind of word it found. As two
//! arms it keeps that knowledge, and the `match` need not read the word again to get it.

use std::rc::Rc;

use regex_syntax::hir::{Hir, HirKind, Repetition};

use crate::alphabet::{Alphabet, LetterSet, Ranges};
use crate::expr::{Expr, Kind, Rules};
use crate::regex::Regex;

/// Each alternative gets its own copy of the arm's operand, so they are few in a whole rule, and it is small.
const MOST_ALTERNATIVES: usize = 4;
const LARGEST_OPERAND: usize = 64;

/// A rule, as its kind and its operands.
type Rule = (Kind, Vec<Rc<Expr>>);

/// The same function on words of `letters`, if `expr` is a rule whose arms can be fitted to them.
pub(super) fn fitted(expr: &Expr, letters: &LetterSet) -> Option<Rule> {
    match &expr.kind {
        Kind::Replace(rules) => with_an_arm_for_each_alternative(rules, &expr.operands),
        _ => without_impossible_arms(expr, letters),
    }
}

/// The regexes of a `match` and its `_` arm. Without that, even an arm that cannot match has a say in the offset of a reject.
fn open_match(expr: &Expr) -> Option<(&Rules, &Rc<Expr>)> {
    let Kind::Match(rules) = &expr.kind else { return None };
    Some((rules, expr.operands.get(rules.regexes.len())?))
}

fn without_impossible_arms(expr: &Expr, letters: &LetterSet) -> Option<Rule> {
    let ((rules, otherwise), letters) = (open_match(expr)?, letters.values());
    let possible: Vec<_> = (rules.regexes.iter().zip(&expr.operands))
        .filter(|(regex, _)| may_match(&regex.hir, &letters, rules.alphabet))
        .collect();
    (possible.len() < rules.regexes.len()).then_some(())?;
    let (regexes, mut operands): (Vec<_>, Vec<_>) =
        possible.into_iter().map(|(regex, operand)| (regex.clone(), operand.clone())).unzip();
    operands.push(otherwise.clone());
    Some((Kind::Match(Rc::new(rules.with(regexes))), operands))
}

fn with_an_arm_for_each_alternative(rules: &Rules, operands: &[Rc<Expr>]) -> Option<Rule> {
    let arms = rules.regexes.iter().zip(operands);
    let splits: Vec<_> =
        arms.clone().map(|(regex, operand)| split(regex, operand, rules.alphabet)).collect();
    let alternatives = splits.iter().flatten().map(Vec::len).sum();
    (1..=MOST_ALTERNATIVES).contains(&alternatives).then_some(())?;
    let (mut regexes, mut bodies) = (Vec::new(), Vec::new());
    for ((regex, operand), split) in arms.zip(splits) {
        regexes.extend(split.unwrap_or_else(|| vec![regex.clone()]));
        bodies.resize(regexes.len(), operand.clone());
    }
    bodies.push(operands.last()?.clone());
    Some((Kind::Replace(Rc::new(rules.with(regexes))), bodies))
}

/// The alternatives of `regex`, best first, if one of them rules out a case of a `match` in `operand`.
fn split(regex: &Regex, operand: &Expr, alphabet: Alphabet) -> Option<Vec<Regex>> {
    let HirKind::Alternation(alternatives) = regex.hir.kind() else { return None };
    let cases_on = |hir: &Hir| {
        let letters = Regex::letters(hir, None, alphabet);
        let matches = operand.terms().into_iter().filter_map(open_match);
        let possible = |(rules, _): (&Rules, _)| {
            rules
                .regexes
                .iter()
                .filter(|case| may_match(&case.hir, &letters, rules.alphabet))
                .count()
        };
        matches.map(possible).sum::<usize>()
    };
    let is_worth_it = alternatives.len() <= MOST_ALTERNATIVES
        && operand.size <= LARGEST_OPERAND
        && operand.states <= LARGEST_OPERAND
        && !regex.has_look_around()
        && regex.groups.iter().all(Option::is_none)
        // Copies of copies would multiply.
        && !holds_replace(operand)
        && alternatives.iter().map(cases_on).min() < Some(cases_on(&regex.hir));
    let arm = |hir: &Hir| Regex { groups: regex.groups.clone(), ..Regex::plain(hir.clone()) };
    is_worth_it.then(|| alternatives.iter().map(arm).collect())
}

fn holds_replace(expr: &Expr) -> bool {
    matches!(expr.kind, Kind::Replace(_)) || expr.operands.iter().any(|part| holds_replace(part))
}

/// False only if no word of `letters` matches.
fn may_match(hir: &Hir, letters: &Ranges, alphabet: Alphabet) -> bool {
    let may = |sub: &Hir| may_match(sub, letters, alphabet);
    match hir.kind() {
        HirKind::Literal(_) => Regex::letters(hir, None, alphabet).is_subset(letters),
        HirKind::Class(_) => !Regex::letters(hir, None, alphabet).intersect(letters).is_empty(),
        HirKind::Repetition(Repetition { min: 0, .. }) => true,
        HirKind::Alternation(alternatives) => alternatives.iter().any(may),
        kind => kind.subs().iter().all(may),
    }
}
