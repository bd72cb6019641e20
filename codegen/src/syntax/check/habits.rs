//! Warnings for habits from other tools, which are legal here but mean something else.

use crate::syntax::ast::{Expr, Literal, Pattern, Placed};
use crate::syntax::{Diagnostic, Diagnostics};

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
        Expr::Concat(parts) => parts.iter().for_each(|part| dollars(part, count, names, found)),
        _ => {}
    }
}
