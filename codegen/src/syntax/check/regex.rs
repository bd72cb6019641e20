//! Regex literals.

use regex_syntax::ParserBuilder;
use regex_syntax::hir::{Class, Hir, HirKind};

use crate::alphabet::{Alphabet, Ranges};
use crate::expr::{Regex, class_letters};
use crate::syntax::{Diagnostic, Place};

/// The greatest [`Regex::size`].
const LARGEST: usize = 50_000;

/// In bytes. This comes before the parser, which gives each Unicode class some kilobytes.
const LONGEST_TEXT: usize = 200_000;

const MOST_GROUPS: usize = 1024;

fn parse(regex: &str, place: Place, alphabet: Alphabet) -> Result<Hir, Diagnostic> {
    if regex.len() > LONGEST_TEXT {
        let message = format!("the text of this regex is past the limit of {LONGEST_TEXT} bytes");
        return Err(Diagnostic::error(place, message));
    }
    let is_text = alphabet == Alphabet::Char;
    let parsed =
        ParserBuilder::new().unicode(is_text).utf8(is_text).nest_limit(64).build().parse(regex);
    parsed.map_err(|error| {
        let (cause, span) = match &error {
            regex_syntax::Error::Parse(error) => (error.kind().to_string(), error.span()),
            regex_syntax::Error::Translate(error) => (error.kind().to_string(), error.span()),
            other => return Diagnostic::error(place, format!("this regex is faulty: {other}")),
        };
        let part: String = regex[span.start.offset..span.end.offset].chars().take(40).collect();
        let cause = cause.replace(
            "exceed the maximum number of nested parentheses/brackets",
            "its nesting is past the limit",
        );
        Diagnostic::error(place, format!("this regex is faulty at `{part}`: {cause}"))
    })
}

/// The letters of a regex that matches one letter.
pub(super) fn class(regex: &str, place: Place, alphabet: Alphabet) -> Result<Ranges, Diagnostic> {
    let letters = match parse(regex, place, alphabet)?.kind() {
        HirKind::Class(Class::Unicode(class))
            if alphabet == Alphabet::Byte && !class.is_ascii() =>
        {
            None
        }
        HirKind::Class(class) => Some(class_letters(class)),
        HirKind::Literal(bytes) => match alphabet.decode(&bytes.0)[..] {
            [letter] => Some(Ranges::single(letter.value)),
            _ => None,
        },
        _ => None,
    };
    let message = format!(
        "a string in a pattern is a regex class, and must match exactly one `{alphabet}`; \
         write one letter as `'|'`, and find longer text with `replace`"
    );
    letters.ok_or(Diagnostic::error(place, message))
}

/// The regex of an arm of `replace` or `match`, and its [`group_names`].
pub(super) fn rule(
    regex: &str,
    place: Place,
    alphabet: Alphabet,
) -> Result<(Hir, Vec<String>), Diagnostic> {
    let (hir, names) = (parse(regex, place, alphabet)?, group_names(regex));
    let fault = if names.len() > MOST_GROUPS {
        format!("this regex is past the limit of {MOST_GROUPS} named groups")
    } else if Regex::size(&hir) > LARGEST {
        format!("with its repeats written out, this regex is past the size limit of {LARGEST}")
    } else if alphabet == Alphabet::Byte && hir.properties().look_set().contains_word_unicode() {
        "a Unicode word boundary needs text; on bytes, leave out `(?u)`".to_owned()
    } else if named_groups(&hir).iter().any(|group| group.0 == "input") {
        "a group cannot be named `input`, which stands for the whole match".to_owned()
    } else {
        return Ok((hir, names));
    };
    Err(Diagnostic::error(place, fault))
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
    use regex_syntax::ast::{Ast, GroupKind, Visitor, parse, visit};

    struct Names(Vec<String>);

    impl Visitor for Names {
        type Output = Vec<String>;
        type Err = ();

        fn finish(self) -> Result<Vec<String>, ()> {
            Ok(self.0)
        }

        fn visit_pre(&mut self, ast: &Ast) -> Result<(), ()> {
            if let Ast::Group(group) = ast
                && let GroupKind::CaptureName { name, .. } = &group.kind
            {
                self.0.push(name.name.clone());
            }
            Ok(())
        }
    }
    (regex.len() <= LONGEST_TEXT)
        .then(|| parse::Parser::new().parse(regex).ok())
        .flatten()
        .and_then(|ast| visit(&ast, Names(Vec::new())).ok())
        .unwrap_or_default()
}
