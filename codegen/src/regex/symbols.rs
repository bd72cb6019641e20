//! The letters that the regexes of a rule tell apart, and what assertions see of each.

use regex_syntax::hir::{HirKind, Look};

use self::Side::{AsciiWord, Edge, Newline, Other, Return, Word};
use super::class_letters;
use super::nfa::Nfa;
use crate::alphabet::Ranges;

/// What assertions need to know of the letter on one side of a position.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Side {
    /// There is none.
    Edge,
    Other,
    Newline,
    Return,
    AsciiWord,
    Word,
}

impl Side {
    pub(crate) const ALL: [Self; 6] = [Edge, Other, Newline, Return, AsciiWord, Word];
}

/// A symbol is a set of letters that no class or assertion tells apart. The last is the endmarker.
pub(crate) struct Symbols {
    /// Of all but the last.
    pub(crate) letters: Vec<Ranges>,
    pub(crate) sides: Vec<Side>,
    /// For each class of the NFA, its symbols, in order.
    pub(crate) of_class: Vec<Vec<usize>>,
}

impl Symbols {
    pub(crate) fn new(nfa: &Nfa) -> Self {
        let word = |regex: &str| match regex_syntax::parse(regex).map(|hir| hir.into_kind()) {
            Ok(HirKind::Class(class)) => class_letters(&class),
            _ => Ranges::default(),
        };
        let looks = nfa.looks;
        let seen = [
            (Newline, looks.contains_anchor_line().then(|| Ranges::single(b'\n'.into()))),
            (Return, looks.contains_anchor_crlf().then(|| Ranges::single(b'\r'.into()))),
            (AsciiWord, looks.contains_word_ascii().then(|| word(r"(?-u)\w"))),
            (Word, looks.contains_word_unicode().then(|| word(r"\w"))),
        ]
        .map(|(side, letters)| (side, letters.unwrap_or_default()));
        let classes = nfa.classes.values();
        let mut letters =
            nfa.alphabet.values().partition(classes.iter().chain(seen.iter().map(|seen| &seen.1)));
        letters.sort_by_key(Ranges::first);
        let samples: Vec<_> = letters.iter().filter_map(Ranges::first).collect();
        let side = |&sample: &u32| {
            seen.iter().find(|seen| seen.1.contains(sample)).map_or(Other, |seen| seen.0)
        };
        Self {
            sides: samples.iter().map(side).chain([Edge]).collect(),
            of_class: classes.iter().map(|class| class.indices_in(&samples).collect()).collect(),
            letters,
        }
    }

    /// The symbol of the endmarker.
    pub(crate) fn end(&self) -> usize {
        self.letters.len()
    }
}

/// Whether `look` holds between two sides.
pub(crate) fn holds(look: Look, before: Side, after: Side) -> bool {
    let (ascii, unicode) =
        ((before == AsciiWord, after == AsciiWord), (before >= AsciiWord, after >= AsciiWord));
    match look {
        Look::Start => before == Edge,
        Look::End => after == Edge,
        Look::StartLF => before == Edge || before == Newline,
        Look::EndLF => after == Edge || after == Newline,
        Look::StartCRLF => {
            before == Edge || before == Newline || (before == Return && after != Newline)
        }
        Look::EndCRLF => after == Edge || after == Return || (after == Newline && before != Return),
        Look::WordAscii => ascii.0 != ascii.1,
        Look::WordAsciiNegate => ascii.0 == ascii.1,
        Look::WordUnicode => unicode.0 != unicode.1,
        Look::WordUnicodeNegate => unicode.0 == unicode.1,
        Look::WordStartAscii => ascii == (false, true),
        Look::WordEndAscii => ascii == (true, false),
        Look::WordStartUnicode => unicode == (false, true),
        Look::WordEndUnicode => unicode == (true, false),
        Look::WordStartHalfAscii => !ascii.0,
        Look::WordEndHalfAscii => !ascii.1,
        Look::WordStartHalfUnicode => !unicode.0,
        Look::WordEndHalfUnicode => !unicode.1,
    }
}
