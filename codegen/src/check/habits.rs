//! Warnings for habits from other tools, which are legal here but mean something else.

use regex_syntax::ast::{Ast, GroupKind, LiteralKind, Repetition, RepetitionKind};

use super::regex;
use crate::syntax::ast::{Expr, Literal, Pattern, Placed};
use crate::syntax::{Diagnostic, Diagnostics, Place};
use crate::syntax::{excerpt, string_literal};

/// `"."` for a dot.
pub(super) fn dot(pattern: &Placed<Pattern>, found: &mut Diagnostics) {
    match &pattern.value {
        Pattern::Literal(Literal::Text(class)) if class == "." => found.push(Diagnostic::warning(
            pattern.place,
            "`\".\"` is the regex class of all letters but a newline; for a dot, write `'.'`",
        )),
        Pattern::Bind(_, inner) | Pattern::Tagged(_, inner) | Pattern::Not(inner) => {
            dot(inner, found)
        }
        Pattern::Either(alternatives) => alternatives.iter().for_each(|one| dot(one, found)),
        _ => {}
    }
}

/// `"$1"` or `"${name}"` for a group, in an arm whose regex has `count` groups, some with `names`.
pub(super) fn dollars(
    body: &Placed<Expr>,
    count: usize,
    names: &[String],
    found: &mut Diagnostics,
) {
    let is_group = |rest: &str| {
        let word =
            rest.trim_start_matches('{').split(|c: char| !c.is_alphanumeric() && c != '_').next();
        word.is_some_and(|word| {
            word.parse().is_ok_and(|number| (1..=count).contains(&number))
                || names.iter().any(|name| name == word)
        })
    };
    match &body.value {
        Expr::Literal(Literal::Text(text)) if text.split('$').skip(1).any(is_group) => {
            let message = "a `$` is written as it is; name the group, as in `(?<day>..)`, and write `day + \"..\"`";
            found.push(Diagnostic::warning(body.place, message));
        }
        Expr::Concat { parts, .. } | Expr::Choice(parts) => {
            parts.iter().for_each(|part| dollars(part, count, names, found))
        }
        Expr::Pipe(stages) => dollars(&stages[0], count, names, found),
        _ => {}
    }
}

/// `"C++"` or `"(c)"` for that very text.
pub(super) fn unescaped_text(source: &str, ast: &Ast, place: Place, found: &mut Diagnostics) {
    if let Some((part, meaning)) = needless_operator(ast) {
        let part = excerpt(&source[part.span().start.offset..part.span().end.offset]);
        let escaped = string_literal(&regex_syntax::escape(&part));
        let message = format!("in a regex `{part}` is {meaning}; for that text, write `{escaped}`");
        found.push(Diagnostic::warning(place, message));
    }
}

/// The first part with an operator that no regex has a use for, and what that part means.
fn needless_operator(ast: &Ast) -> Option<(&Ast, &'static str)> {
    let is_mark = |repetition: &Repetition| !matches!(repetition.op.kind, RepetitionKind::Range(_));
    match (ast, regex::parts(ast)) {
        (Ast::Repetition(outer), [Ast::Repetition(inner)]) if is_mark(outer) && is_mark(inner) => {
            Some((ast, "a repeat of a repeat"))
        }
        (Ast::Group(group), [Ast::Literal(letter)])
            if matches!(group.kind, GroupKind::CaptureIndex(_))
                && letter.kind == LiteralKind::Verbatim =>
        {
            Some((ast, "a group, which matches no parentheses"))
        }
        (_, parts) => parts.iter().find_map(needless_operator),
    }
}

/// `a >> f + b >> g` for `(a >> f) + (b >> g)`, where `b` is a group.
pub(super) fn sum_between_stages(
    stages: &[Placed<Expr>],
    is_group: impl Fn(&str) -> bool,
    found: &mut Diagnostics,
) {
    for stage in stages.iter().skip(1).rev().skip(1).rev() {
        if let Expr::Concat { parts, is_bare: true } = &stage.value
            && let Some(Placed { value: Expr::Name(name), place }) = parts.last()
            && is_group(name)
        {
            let message = format!(
                "`+` binds tighter than `>>`, so the next stage takes the whole sum, not just \
                 `{name}`; write `({name} >> ..)`, or put the sum in parentheses"
            );
            found.push(Diagnostic::warning(*place, message));
        }
    }
}
