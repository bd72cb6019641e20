//! Regex literals.

use regex_syntax::ast::parse::ParserBuilder;
use regex_syntax::ast::{self, Ast, GroupKind, Span};
use regex_syntax::hir::translate::TranslatorBuilder;
use regex_syntax::hir::{self, Class, Hir, HirKind};

use crate::alphabet::{Alphabet, Ranges};
use crate::expr::prune;
use crate::regex::{Regex, class_letters};
use crate::syntax::{Diagnostic, Place};
use crate::syntax::{excerpt, string_literal};

/// The greatest [`Regex::size`].
const LARGEST: usize = 50_000;

/// In bytes. This comes before the parser, which gives each Unicode class some kilobytes.
const LONGEST_TEXT: usize = 200_000;

const MOST_GROUPS: usize = 1024;

const DEEPEST_GROUP: usize = 64;

/// The parser counts a group, its repeat, its `|` and its sequence as a level each. The rest is for
/// what stands around the groups, and for a class inside them.
const DEEPEST_NODE: u32 = 4 * DEEPEST_GROUP as u32 + 16;

/// The regex of an arm of `replace` or `match`.
pub(super) struct Rule {
    pub(super) ast: Ast,
    pub(super) hir: Hir,
    /// Its [`group_names`].
    pub(super) names: Vec<String>,
    /// How many groups have a number.
    pub(super) count: usize,
}

/// The parts directly inside `ast`.
pub(super) fn parts(ast: &Ast) -> &[Ast] {
    match ast {
        Ast::Repetition(repetition) => std::slice::from_ref(&repetition.ast),
        Ast::Group(group) => std::slice::from_ref(&group.ast),
        Ast::Alternation(alternation) => &alternation.asts,
        Ast::Concat(concat) => &concat.asts,
        _ => &[],
    }
}

fn group_depth(ast: &Ast) -> usize {
    usize::from(matches!(ast, Ast::Group(_)))
        + parts(ast).iter().map(group_depth).max().unwrap_or(0)
}

fn fault_at(regex: &str, span: &Span, cause: &str) -> String {
    let part = excerpt(&regex[span.start.offset..span.end.offset]);
    format!("this regex is faulty at `{part}`: {cause}")
}

fn parse(regex: &str) -> Result<Ast, String> {
    if regex.len() > LONGEST_TEXT {
        return Err(format!("the text of this regex is past the limit of {LONGEST_TEXT} bytes"));
    }
    match ParserBuilder::new().nest_limit(DEEPEST_NODE).build().parse(regex) {
        Ok(ast) if group_depth(&ast) <= DEEPEST_GROUP => Ok(ast),
        Err(error) if !matches!(error.kind(), ast::ErrorKind::NestLimitExceeded(_)) => {
            Err(fault_at(regex, error.span(), &error.kind().to_string()))
        }
        _ => Err(format!("the nesting of this regex is past the limit of {DEEPEST_GROUP} levels")),
    }
}

fn translate(regex: &str, ast: &Ast, alphabet: Alphabet) -> Result<Hir, String> {
    let is_text = alphabet == Alphabet::Char;
    let mut translator = TranslatorBuilder::new().unicode(is_text).utf8(is_text).build();
    translator.translate(regex, ast).map_err(|error| {
        let cause = match error.kind() {
            hir::ErrorKind::UnicodeNotAllowed if !is_text => {
                "this needs Unicode, but the alphabet here is `u8`; make it `char`, or in `replace` \
                 and `match` put `(?u)` first to find UTF-8"
                    .to_owned()
            }
            hir::ErrorKind::InvalidUtf8 => {
                "this can match a byte that is no character, but the alphabet here is `char`; \
                 make it `u8`, or leave out `(?-u)`"
                    .to_owned()
            }
            other => other.to_string(),
        };
        fault_at(regex, error.span(), &cause)
    })
}

/// The letters of a regex that matches one letter.
pub(super) fn class(regex: &str, place: Place, alphabet: Alphabet) -> Result<Ranges, Diagnostic> {
    let hir = parse(regex).and_then(|ast| translate(regex, &ast, alphabet));
    let letters = match hir.as_ref().map(Hir::kind) {
        Ok(HirKind::Class(Class::Unicode(class)))
            if alphabet == Alphabet::Byte && !class.is_ascii() =>
        {
            None
        }
        Ok(HirKind::Class(class)) => Some(class_letters(class)),
        Ok(HirKind::Literal(bytes)) => match alphabet.decode(&bytes.0)[..] {
            [letter] => Some(Ranges::single(letter.value)),
            _ => None,
        },
        _ => None,
    };
    letters.ok_or_else(|| Diagnostic::error(place, no_class(regex, hir, alphabet)))
}

/// Why `regex` is not a class, and what to write for it.
fn no_class(regex: &str, hir: Result<Hir, String>, alphabet: Alphabet) -> String {
    let written = string_literal(&excerpt(regex));
    let rule = format!("a string in a pattern is a regex for exactly one `{alphabet}`");
    match (regex.parse::<char>(), hir) {
        (Ok(mark), _) if mark.is_ascii() => {
            format!("{rule}, which `{written}` is not; write the letter as `{mark:?}`")
        }
        (_, Err(fault)) => fault,
        (_, Ok(hir)) if hir.properties().maximum_len() == Some(0) => {
            format!("{rule}, but `{written}` reads none")
        }
        _ => format!(
            "{rule}, which `{written}` is not; find longer text with `replace {{ {written} => .. }}`"
        ),
    }
}

pub(super) fn rule(regex: &str, place: Place, alphabet: Alphabet) -> Result<Rule, Diagnostic> {
    let error = |fault| Diagnostic::error(place, fault);
    let ast = parse(regex).map_err(error)?;
    let (hir, names) = (translate(regex, &ast, alphabet).map_err(error)?, names_in(&ast));
    let fault = if names.len() > MOST_GROUPS {
        format!("this regex is past the limit of {MOST_GROUPS} named groups")
    } else if Regex::size(&hir) > LARGEST {
        format!("with its repeats written out, this regex is past the size limit of {LARGEST}")
    } else if alphabet == Alphabet::Byte && hir.properties().look_set().contains_word_unicode() {
        "a Unicode word boundary needs text; on bytes, leave out `(?u)`".to_owned()
    } else if named_groups(&hir).iter().any(|group| group.0 == "input") {
        "a group cannot be named `input`, which stands for the whole match".to_owned()
    } else {
        let count = hir.properties().explicit_captures_len();
        return Ok(Rule { ast, hir: prune(hir), names, count });
    };
    Err(error(fault))
}

/// The names and capture indices of the named groups that can take part in a match.
pub(super) fn named_groups(hir: &Hir) -> Vec<(&str, u32)> {
    let own = match hir.kind() {
        HirKind::Capture(capture) => capture.name.as_deref().map(|name| (name, capture.index)),
        _ => None,
    };
    own.into_iter().chain(hir.kind().subs().iter().flat_map(named_groups)).collect()
}

/// The names of all groups, which do not depend on the alphabet; none if the regex is faulty.
pub(super) fn group_names(regex: &str) -> Vec<String> {
    let ast = regex.contains('<').then(|| parse(regex).ok()).flatten();
    ast.as_ref().map(names_in).unwrap_or_default()
}

fn names_in(ast: &Ast) -> Vec<String> {
    let mut names = Vec::new();
    if let Ast::Group(group) = ast
        && let GroupKind::CaptureName { name, .. } = &group.kind
    {
        names.push(name.name.clone());
    }
    parts(ast).iter().for_each(|part| names.append(&mut names_in(part)));
    names
}
