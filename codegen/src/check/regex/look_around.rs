//! Takes the look-around off the ends of the alternatives of a regex, and refuses any other.

use regex_syntax::ast::{Ast, Concat, Group, GroupKind};
use regex_syntax::hir::{Hir, HirKind};

use super::parse::{Extension, Parsed, all_parts, group_name, parts};
use super::translate::translate;
use crate::alphabet::Alphabet;
use crate::regex::{Branch, Condition};
use crate::syntax::excerpt;

/// The alternatives of a regex that uses no items.
pub(super) fn branches(parsed: &Parsed<'_>, alphabet: Alphabet) -> Result<Vec<Branch>, String> {
    let alternatives = match &parsed.ast {
        Ast::Alternation(_) => parts(&parsed.ast),
        only => std::slice::from_ref(only),
    };
    let all = || alternatives.iter().flat_map(sequence);
    all().try_for_each(|part| check_inside(parsed, part))?;

    // Flags last through later parts and alternatives, so all are translated in one row. A group
    // round each keeps them apart.
    let apart = |part: &Ast| {
        let inside = match parsed.extension(part) {
            _ if is_flags(part) => return part.clone(),
            Some((group, _)) => group.ast.clone(),
            None => part.clone().into(),
        };
        Ast::group(Group { span: *part.span(), kind: GroupKind::CaptureIndex(0), ast: inside })
    };
    let row = Ast::concat(Concat { span: *parsed.ast.span(), asts: all().map(apart).collect() });
    let row = translate(parsed, &row, alphabet)?;
    let groups = match row.kind() {
        HirKind::Concat(groups) => groups,
        _ => std::slice::from_ref(&row),
    };
    let mut hirs = groups.iter().flat_map(|group| group.kind().subs()).cloned();
    let translated = |alternative| {
        let parts = sequence(alternative).iter().filter(|part| !is_flags(part));
        branch(parsed, parts.zip(&mut hirs).collect())
    };
    alternatives.iter().map(translated).collect()
}

fn sequence(ast: &Ast) -> &[Ast] {
    if let Ast::Concat(_) = ast { parts(ast) } else { std::slice::from_ref(ast) }
}

fn is_flags(ast: &Ast) -> bool {
    matches!(ast, Ast::Flags(_))
}

fn branch(parsed: &Parsed<'_>, parts: Vec<(&Ast, Hir)>) -> Result<Branch, String> {
    let reads = |(part, hir): &(&Ast, Hir)| {
        !parsed.is_look_around(part) && hir.properties().maximum_len() != Some(0)
    };
    let (first, last) = (parts.iter().position(reads), parts.iter().rposition(reads));
    let (mut behind, mut matched, mut ahead) = (Vec::new(), Vec::new(), Vec::new());
    for (index, (part, hir)) in parts.into_iter().enumerate() {
        let Some((_, Extension::Around { is_behind, is_negated })) = parsed.extension(part) else {
            matched.push(hir);
            continue;
        };
        let (is_misplaced, conditions) = match is_behind {
            true => (first.is_some_and(|first| first < index), &mut behind),
            false => (last.is_some_and(|last| last > index), &mut ahead),
        };
        if is_misplaced {
            return Err(parsed.fault(part.span(), placement(is_behind)));
        }
        conditions.push(Condition { hir, is_negated });
    }
    Ok(Branch { behind, hir: Hir::concat(matched), ahead })
}

fn placement(is_behind: bool) -> &'static str {
    match is_behind {
        true => {
            "a look-behind can only stand at the start of a regex or of one of its alternatives"
        }
        false => "a look-ahead can only stand at the end of a regex or of one of its alternatives",
    }
}

/// Refuses look-around anywhere inside `part`, and a named group if it is look-around itself.
fn check_inside(parsed: &Parsed<'_>, part: &Ast) -> Result<(), String> {
    let is_around = parsed.is_look_around(part);
    for inner in all_parts(part).skip(1) {
        let cause = match parsed.extension(inner) {
            Some((group, Extension::Around { is_behind, is_negated })) if is_around => {
                let advice = unnested(parsed, &group.ast, is_behind, is_negated);
                format!("look-around cannot be nested{}", advice.unwrap_or_default())
            }
            Some((_, Extension::Around { is_behind, .. })) => {
                format!("{}, not in a group or a repeat", placement(is_behind))
            }
            _ if is_around && group_name(inner).is_some() => {
                "a group in look-around cannot have a name".to_owned()
            }
            _ => continue,
        };
        return Err(parsed.fault(inner.span(), &cause));
    }
    Ok(())
}

/// What to write for an inner look-around at `inside`, where it is at the far end of the outer one.
fn unnested(
    parsed: &Parsed<'_>,
    inside: &Ast,
    is_behind: bool,
    is_negated: bool,
) -> Option<String> {
    let text = excerpt(parsed.source(inside.span()));
    let (place, edge) =
        if is_behind { ("start of a look-behind", r"\A") } else { ("end of a look-ahead", r"\z") };
    let spelling = match inside {
        _ if !is_negated => format!("(?:{text})"),
        Ast::Literal(_) | Ast::ClassPerl(_) | Ast::ClassUnicode(_) | Ast::ClassBracketed(_) => {
            format!("(?:[^{text}]|{edge})")
        }
        _ => return None,
    };
    Some(format!("; at the {place}, write `{spelling}` for it"))
}
