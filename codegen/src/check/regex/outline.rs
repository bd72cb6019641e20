//! Where a regex uses items, and what the regex of an item may hold.

use std::ops::Range;

use regex_syntax::ast::{Ast, Flag, Flags};
use regex_syntax::hir::translate::TranslatorBuilder;

use super::parse::{Extension, Parsed, all_parts, group_name, parse, parts};

pub(in crate::check) struct Outline {
    /// In the order of the text.
    pub(in crate::check) uses: Vec<Use>,
    /// Then a `)` after it would be part of that.
    pub(in crate::check) ends_in_comment: bool,
}

/// One `(?&Name)`.
pub(in crate::check) struct Use {
    pub(in crate::check) span: Range<usize>,
    pub(in crate::check) name: String,
    /// Whether the flag `x` is on there.
    pub(in crate::check) is_verbose: bool,
}

impl Outline {
    /// Of a regex that is not in an item, with its tree as it was written.
    pub(in crate::check) fn of_regex(text: &str) -> Result<(Self, Ast), String> {
        let parsed = parse(text, false)?;
        Ok((Self::new(&parsed, false), parsed.ast))
    }

    /// The same for an item, unless it is faulty on text and on bytes alike.
    pub(in crate::check) fn of_item(text: &str, is_verbose: bool) -> Result<(Self, Ast), String> {
        let parsed = parse(text, is_verbose)?;
        for part in all_parts(&parsed.ast) {
            if group_name(part).is_some() {
                let cause = "a regex item names no groups; name it where it is used, as in `(?<name>(?&Item))`";
                return Err(parsed.fault(part.span(), cause));
            }
            if parsed.is_look_around(part) {
                let cause = "a regex item is used as a group, so it cannot hold look-around; write that beside its use";
                return Err(parsed.fault(part.span(), cause));
            }
        }
        let fault = |unicode| {
            TranslatorBuilder::new()
                .unicode(unicode)
                .utf8(false)
                .build()
                .translate(text, &parsed.ast)
                .err()
        };
        match fault(true).filter(|_| fault(false).is_some()) {
            Some(error) => Err(parsed.fault(error.span(), &error.kind().to_string())),
            None => Ok((Self::new(&parsed, is_verbose), parsed.ast)),
        }
    }

    fn new(parsed: &Parsed<'_>, mut is_verbose: bool) -> Self {
        let mut outline = Self { uses: Vec::new(), ends_in_comment: parsed.ends_in_comment };
        outline.add(parsed, &parsed.ast, &mut is_verbose);
        outline
    }

    fn add(&mut self, parsed: &Parsed<'_>, ast: &Ast, is_verbose: &mut bool) {
        let after = |flags: Option<&Flags>| {
            flags.and_then(|flags| flags.flag_state(Flag::IgnoreWhitespace)).unwrap_or(*is_verbose)
        };
        match (ast, parsed.extension(ast)) {
            (_, Some((group, Extension::Item))) => {
                let span = group.span.start.offset..group.span.end.offset;
                let name = parsed.text[span.start + "(?&".len()..span.end - 1].to_owned();
                self.uses.push(Use { span, name, is_verbose: *is_verbose });
            }
            (Ast::Flags(set), _) => *is_verbose = after(Some(&set.flags)),
            (Ast::Group(group), _) => self.add(parsed, &group.ast, &mut after(group.flags())),
            _ => parts(ast).iter().for_each(|part| self.add(parsed, part, is_verbose)),
        }
    }
}
