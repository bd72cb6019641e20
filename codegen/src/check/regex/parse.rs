//! The text of a regex as a tree, with the groups that `regex-syntax` lacks: look-around and `(?&Item)`.
//!
//! That parser alone knows what is a class, an escape or a comment. So it first gets the text with all
//! that may open such a group defused, to see which do; and then with those as plain groups. Each text
//! has the length of the first, so spans fit them all.

use std::collections::BTreeMap;

use regex_syntax::ast::parse::ParserBuilder;
use regex_syntax::ast::{self, Ast, ErrorKind, Group, GroupKind, Span, WithComments};

use crate::syntax::excerpt;

/// In bytes. This comes before the parser, which gives each Unicode class some kilobytes.
pub(in crate::check) const LONGEST_TEXT: usize = 200_000;

pub(in crate::check) const DEEPEST_GROUP: usize = 64;

/// The parser counts a group, its repeat, its `|` and its sequence as a level each. The rest is for
/// what stands around the groups, and for a class inside them.
const DEEPEST_NODE: u32 = 4 * DEEPEST_GROUP as u32 + 16;

/// How each opens, and what the parser gets for that. The flag in a look-behind only fills the room.
const EXTENSIONS: [(&str, &str, Extension); 5] = [
    ("(?=", "(?:", Extension::Around { is_behind: false, is_negated: false }),
    ("(?!", "(?:", Extension::Around { is_behind: false, is_negated: true }),
    ("(?<=", "(?i:", Extension::Around { is_behind: true, is_negated: false }),
    ("(?<!", "(?i:", Extension::Around { is_behind: true, is_negated: true }),
    ("(?&", "(?:", Extension::Item),
];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Extension {
    Around { is_behind: bool, is_negated: bool },
    Item,
}

pub(super) struct Parsed<'a> {
    pub(super) text: &'a str,
    pub(super) ast: Ast,
    /// The groups that stand for something else, by where they start.
    pub(super) extensions: BTreeMap<usize, Extension>,
    pub(super) ends_in_comment: bool,
}

impl Parsed<'_> {
    /// If `ast` is such a group, that group and what it stands for.
    pub(super) fn extension<'a>(&self, ast: &'a Ast) -> Option<(&'a Group, Extension)> {
        let Ast::Group(group) = ast else { return None };
        Some((group, *self.extensions.get(&group.span.start.offset)?))
    }

    pub(super) fn is_look_around(&self, ast: &Ast) -> bool {
        matches!(self.extension(ast), Some((_, Extension::Around { .. })))
    }

    pub(super) fn source(&self, span: &Span) -> &str {
        &self.text[span.start.offset..span.end.offset]
    }

    pub(super) fn fault(&self, span: &Span, cause: &str) -> String {
        fault_at(self.text, span, cause)
    }
}

/// The parts directly inside `ast`.
pub(in crate::check) fn parts(ast: &Ast) -> &[Ast] {
    match ast {
        Ast::Repetition(repetition) => std::slice::from_ref(&repetition.ast),
        Ast::Group(group) => std::slice::from_ref(&group.ast),
        Ast::Alternation(alternation) => &alternation.asts,
        Ast::Concat(concat) => &concat.asts,
        _ => &[],
    }
}

/// `ast` and all that is inside it, in the order of the text.
pub(super) fn all_parts(ast: &Ast) -> impl Iterator<Item = &Ast> {
    let mut pending = vec![ast];
    std::iter::from_fn(move || pending.pop().inspect(|ast| pending.extend(parts(ast).iter().rev())))
}

/// The name of `ast`, if it is a group that has one.
pub(super) fn group_name(ast: &Ast) -> Option<&str> {
    let Ast::Group(group) = ast else { return None };
    let GroupKind::CaptureName { name, .. } = &group.kind else { return None };
    Some(&name.name)
}

fn group_depth(ast: &Ast) -> usize {
    usize::from(matches!(ast, Ast::Group(_)))
        + parts(ast).iter().map(group_depth).max().unwrap_or(0)
}

fn fault_at(regex: &str, span: &Span, cause: &str) -> String {
    // An empty span marks where something is missing.
    let end = if span.is_empty() { regex.len() } else { span.end.offset };
    match excerpt(&regex[span.start.offset..end]) {
        part if part.is_empty() => format!("this regex is faulty at its end: {cause}"),
        part => format!("this regex is faulty at `{part}`: {cause}"),
    }
}

pub(in crate::check) fn too_deep() -> String {
    format!("the nesting of this regex is past the limit of {DEEPEST_GROUP} levels")
}

/// `is_verbose` says whether the flag `x` is on at the start.
pub(super) fn parse(text: &str, is_verbose: bool) -> Result<Parsed<'_>, String> {
    if text.len() > LONGEST_TEXT {
        return Err(format!("the text of this regex is past the limit of {LONGEST_TEXT} bytes"));
    }
    let run = |variant: &str| {
        let mut builder = ParserBuilder::new();
        let mut parser = builder.nest_limit(DEEPEST_NODE).ignore_whitespace(is_verbose).build();
        parser.parse_with_comments(variant).map_err(|error| describe(text, &error))
    };
    let mut extensions = BTreeMap::new();
    let WithComments { ast, comments } = run(text).or_else(|_| {
        let opening = |(at, _): (usize, _)| {
            EXTENSIONS.iter().find(|kind| text[at..].starts_with(kind.0)).map(|kind| (at, kind))
        };
        let openings: BTreeMap<_, _> = text.match_indices("(?").filter_map(opening).collect();
        let (mut defused, mut plain) = (text.to_owned(), text.to_owned());
        openings.keys().for_each(|&at| defused.replace_range(at..at + 2, "(_"));
        for part in all_parts(&run(&defused)?.ast).filter(|part| matches!(part, Ast::Group(_))) {
            let at = part.span().start.offset;
            if let Some(&&(_, stand_in, extension)) = openings.get(&at) {
                plain.replace_range(at..at + stand_in.len(), stand_in);
                extensions.insert(at, extension);
            }
        }
        run(&plain)
    })?;
    if group_depth(&ast) > DEEPEST_GROUP {
        return Err(too_deep());
    }
    let ends_in_comment = comments.last().is_some_and(|last| last.span.end.offset == text.len());
    Ok(Parsed { text, ast, extensions, ends_in_comment })
}

fn describe(text: &str, error: &ast::Error) -> String {
    match error.kind() {
        ErrorKind::NestLimitExceeded(_) => too_deep(),
        ErrorKind::UnsupportedLookAround => {
            fault_at(text, error.span(), "look-around opens with no space after its `(`")
        }
        ErrorKind::RepetitionCountDecimalEmpty => {
            let (mut span, at) = (*error.span(), error.span().start.offset);
            span.start.offset = text[..at].rfind('{').unwrap_or(at);
            span.end.offset = text[at..].find('}').map_or(text.len(), |end| at + end + 1);
            let cause = r"a count in braces is written in digits, as in `{3}`, `{0,3}` or `{3,}`; for a brace, write `\{`";
            fault_at(text, &span, cause)
        }
        other => fault_at(text, error.span(), &other.to_string()),
    }
}
