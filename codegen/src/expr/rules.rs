//! The regexes of a `replace` or a `match`, and the letters that they can match.

use std::cell::RefCell;

use regex_syntax::hir::{Class, Hir, HirKind};

use super::search::{Found, Searcher};
use crate::alphabet::{Alphabet, Ranges};
use crate::machine::Stop;

/// The regex of one arm.
#[derive(Clone, Debug)]
pub(crate) struct Regex {
    /// After [`prune`](super::prune()), so that its least length is right.
    pub(crate) hir: Hir,
    /// For each named group, in the order of binding, its capture index if the arm uses it.
    pub(crate) groups: Vec<Option<u32>>,
}

#[derive(Debug)]
pub(crate) struct Rules {
    pub(crate) regexes: Vec<Regex>,
    pub(crate) alphabet: Alphabet,
    /// Whether a regex has to match the whole input.
    pub(crate) is_whole: bool,
    /// Built when it is first needed.
    searcher: RefCell<Option<Searcher>>,
}

/// The members of a class: characters or bytes, as the class has it.
pub(crate) fn class_letters(class: &Class) -> Ranges {
    match class {
        Class::Bytes(class) => {
            Ranges::new(class.iter().map(|range| (range.start().into(), range.end().into())))
        }
        Class::Unicode(class) => {
            Ranges::new(class.iter().map(|range| (range.start().into(), range.end().into())))
                .intersect(&Alphabet::Char.values())
        }
    }
}

impl Regex {
    /// How many letters, classes and groups it has, with its counted repeats written out. A large
    /// class counts as several.
    pub(crate) fn size(hir: &Hir) -> usize {
        let inner = hir.kind().subs().iter().map(Self::size).fold(0, usize::saturating_add);
        match hir.kind() {
            HirKind::Literal(bytes) => bytes.0.len(),
            HirKind::Class(Class::Unicode(class)) => 1 + class.ranges().len() / 64,
            HirKind::Repetition(repeat) => {
                inner.saturating_mul(repeat.max.unwrap_or(repeat.min).max(1) as usize)
            }
            _ => inner.saturating_add(1),
        }
    }

    /// A set that holds every letter of a match, or with `Some`, of that capture group.
    pub(crate) fn letters(hir: &Hir, group: Option<u32>, alphabet: Alphabet) -> Ranges {
        match (hir.kind(), group) {
            (HirKind::Literal(bytes), None) => Ranges::new(
                alphabet.decode(&bytes.0).iter().map(|letter| (letter.value, letter.value)),
            ),
            (HirKind::Class(class @ Class::Unicode(_)), None)
                if alphabet == Alphabet::Byte && !class_letters(class).is_ascii() =>
            {
                class_letters(class).intersect(&Ranges::ascii()).union(&Ranges::between(0x80, 0xff))
            }
            (HirKind::Class(class), None) => class_letters(class),
            (HirKind::Capture(capture), _) if Some(capture.index) == group => {
                Self::letters(&capture.sub, None, alphabet)
            }
            (kind, _) => kind.subs().iter().fold(Ranges::default(), |all, sub| {
                all.union(&Self::letters(sub, group, alphabet))
            }),
        }
    }

    /// Letters at which a match that is not empty starts, whatever stands around them.
    fn sure_letters(hir: &Hir, alphabet: Alphabet) -> Ranges {
        match hir.kind() {
            HirKind::Class(Class::Unicode(_)) if alphabet == Alphabet::Byte => Ranges::default(),
            HirKind::Class(class) => class_letters(class),
            HirKind::Literal(bytes) if alphabet.decode(&bytes.0).len() == 1 => {
                Self::letters(hir, None, alphabet)
            }
            HirKind::Capture(capture) => Self::sure_letters(&capture.sub, alphabet),
            HirKind::Repetition(repetition) if repetition.min == 1 => {
                Self::sure_letters(&repetition.sub, alphabet)
            }
            _ => Ranges::default(),
        }
    }
}

impl Rules {
    pub(crate) fn new(regexes: Vec<Regex>, alphabet: Alphabet, is_whole: bool) -> Self {
        Self { regexes, alphabet, is_whole, searcher: RefCell::default() }
    }

    /// A set that holds every letter that can be left between matches.
    pub(crate) fn unmatched_letters(&self) -> Ranges {
        // An empty match can come before one that would have taken the letter.
        let sure =
            self.regexes.iter().take_while(|regex| regex.hir.properties().minimum_len() != Some(0));
        sure.fold(self.alphabet.values(), |rest, regex| {
            rest.subtract(&Regex::sure_letters(&regex.hir, self.alphabet))
        })
    }

    /// See [`Searcher::find`].
    pub(super) fn find(&self, haystack: &[u8], fuel: &mut u64) -> Result<Vec<Found>, Stop> {
        let mut searcher = self.searcher.borrow_mut();
        *searcher = searcher.take().or_else(|| Searcher::new(self));
        searcher.as_mut().ok_or(Stop::TooLong)?.find(haystack, fuel)
    }
}
