//! The regexes of a `replace` or a `match`, and where the regex crate's engine finds them.

use std::cell::{OnceCell, RefCell};
use std::ops::Range;

use regex_automata::nfa::thompson::pikevm::{Cache, PikeVM};
use regex_automata::nfa::thompson::{Compiler, Config};
use regex_syntax::hir::{Class, Hir, HirKind, Look};

use crate::alphabet::{Alphabet, Ranges};

/// The regex of one arm.
#[derive(Debug)]
pub(crate) struct Regex {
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
    /// Of all the regexes.
    size: u64,
    engine: OnceCell<Option<(PikeVM, RefCell<Cache>)>>,
}

/// A match, in bytes.
pub(super) struct Found {
    pub(super) arm: usize,
    pub(super) whole: Range<usize>,
    /// Empty for a group that took no part.
    pub(super) groups: Vec<Range<usize>>,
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
        let size = regexes.iter().map(|regex| Regex::size(&regex.hir) as u64).sum();
        Self { regexes, alphabet, is_whole, size, engine: OnceCell::new() }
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

    fn build_engine(&self) -> Option<(PikeVM, RefCell<Cache>)> {
        let pattern = |regex: &Regex| match self.is_whole {
            true => {
                Hir::concat(vec![Hir::look(Look::Start), regex.hir.clone(), Hir::look(Look::End)])
            }
            false => regex.hir.clone(),
        };
        let patterns: Vec<_> = self.regexes.iter().map(pattern).collect();
        let config = Config::new().utf8(self.alphabet == Alphabet::Char);
        let engine = PikeVM::new_from_nfa(
            Compiler::new().configure(config).build_many_from_hir(&patterns).ok()?,
        )
        .ok()?;
        let cache = engine.create_cache().into();
        Some((engine, cache))
    }

    /// The matches that `replace_all` would replace; `None` if `fuel` runs out, or the engine
    /// cannot be built.
    pub(super) fn find(&self, haystack: &[u8], fuel: &mut u64) -> Option<Vec<Found>> {
        // The engine does not say how far it reads, so each search pays for the worst.
        let mut pay_from = |start: usize| {
            *fuel = fuel.checked_sub((haystack.len() - start) as u64 * self.size / 16)?;
            Some(())
        };
        pay_from(0)?;
        let (engine, cache) = self.engine.get_or_init(|| self.build_engine()).as_ref()?;
        let mut cache = cache.borrow_mut();
        let found = |captures: regex_automata::util::captures::Captures| {
            let (arm, whole) = (captures.pattern()?.as_usize(), captures.get_match()?.range());
            pay_from(whole.end)?;
            let group =
                |index: &Option<u32>| index.and_then(|index| captures.get_group(index as usize));
            let groups = self.regexes[arm]
                .groups
                .iter()
                .map(|index| group(index).map_or(0..0, |span| span.range()));
            Some(Found { arm, whole, groups: groups.collect() })
        };
        engine.captures_iter(&mut cache, haystack).map(found).collect()
    }
}
