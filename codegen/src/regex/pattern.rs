//! The parsed regex of an arm, and what its syntax tree shows of its matches: their letters, length and groups.
//!
//! `regex-syntax` has no look-around, so that is kept beside its `Hir`, as conditions at the two ends of a
//! [`Branch`].

use regex_syntax::hir::{
    Class, ClassBytes, ClassBytesRange, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Repetition,
};

use crate::alphabet::{Alphabet, Ranges};

/// The regex of one arm.
#[derive(Clone, Debug)]
pub(crate) struct Regex {
    /// No part of it is unmatchable, so its `minimum_len` is right. It leaves look-around
    /// out, so with `branches` it may match more than the regex does.
    pub(crate) hir: Hir,
    /// For each named group, in the order of binding, its capture index if the arm uses it.
    pub(crate) groups: Vec<Option<u32>>,
    /// Its alternatives if any has look-around, and otherwise none.
    pub(crate) branches: Vec<Branch>,
}

/// An alternative, with the look-around at its ends.
#[derive(Clone, Debug)]
pub(crate) struct Branch {
    pub(crate) behind: Vec<Condition>,
    pub(crate) hir: Hir,
    pub(crate) ahead: Vec<Condition>,
}

/// One look-ahead or look-behind.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Condition {
    pub(crate) hir: Hir,
    pub(crate) is_negated: bool,
}

/// A [`Branch`], or all of a regex that has none.
#[derive(Clone, Copy)]
pub(crate) struct Way<'a> {
    pub(crate) behind: &'a [Condition],
    pub(crate) hir: &'a Hir,
    pub(crate) ahead: &'a [Condition],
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

/// The opposite of [`class_letters`].
pub(crate) fn class_of(letters: &Ranges, alphabet: Alphabet) -> Hir {
    let ranges = letters.as_slice().iter();
    Hir::class(match alphabet {
        Alphabet::Byte => Class::Bytes(ClassBytes::new(
            ranges.map(|&(low, high)| ClassBytesRange::new(low as u8, high as u8)),
        )),
        Alphabet::Char => Class::Unicode(ClassUnicode::new(ranges.filter_map(|&(low, high)| {
            Some(ClassUnicodeRange::new(char::from_u32(low)?, char::from_u32(high)?))
        }))),
    })
}

impl Regex {
    /// One with no look-around, and with no group in use.
    pub(crate) fn plain(hir: Hir) -> Self {
        Self { hir, groups: Vec::new(), branches: Vec::new() }
    }

    /// The alternation of `branches`, with no group in use.
    pub(crate) fn of_branches(branches: Vec<Branch>) -> Self {
        let hirs = branches.iter().map(|branch| &branch.hir);
        let possible = hirs.filter(|hir| hir.properties().minimum_len().is_some());
        let hir = Hir::alternation(possible.cloned().collect());
        Self { branches, ..Self::plain(hir) }
    }

    pub(crate) fn has_look_around(&self) -> bool {
        !self.branches.is_empty()
    }

    /// The ways in which it can match, best first.
    pub(crate) fn ways(&self) -> impl Iterator<Item = Way<'_>> {
        let whole = Way { behind: &[], hir: &self.hir, ahead: &[] };
        let branches =
            self.branches.iter().map(|Branch { behind, hir, ahead }| Way { behind, hir, ahead });
        branches.chain((!self.has_look_around()).then_some(whole))
    }

    /// All that it compares with the input: what it matches, and what it looks at around that.
    pub(crate) fn hirs(&self) -> impl Iterator<Item = &Hir> {
        self.ways().flat_map(|Way { behind, hir, ahead }| {
            behind.iter().chain(ahead).map(|condition| &condition.hir).chain([hir])
        })
    }

    /// How many letters, classes and groups it has, with its counted repeats written out. A large
    /// class counts as several.
    pub(crate) fn size(hir: &Hir) -> usize {
        let inner = hir.kind().subs().iter().map(Self::size).fold(0, usize::saturating_add);
        match hir.kind() {
            HirKind::Literal(bytes) => {
                str::from_utf8(&bytes.0).map_or(bytes.0.len(), |text| text.chars().count())
            }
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

    /// The capture group with this index.
    pub(crate) fn group(hir: &Hir, index: u32) -> Option<&Hir> {
        match hir.kind() {
            HirKind::Capture(capture) if capture.index == index => Some(hir),
            kind => kind.subs().iter().find_map(|sub| Self::group(sub, index)),
        }
    }

    /// A set that holds the first letter of every match that is not empty.
    pub(crate) fn first_letters(hir: &Hir, alphabet: Alphabet) -> Ranges {
        let (subs, is_solid) =
            (hir.kind().subs(), |sub: &Hir| sub.properties().minimum_len() > Some(0));
        let firsts = match hir.kind() {
            HirKind::Literal(bytes) => return Ranges::single(alphabet.decode(&bytes.0)[0].value),
            HirKind::Class(_) => return Self::letters(hir, None, alphabet),
            HirKind::Concat(_) => subs.split_inclusive(is_solid).next().unwrap_or(subs),
            _ => subs,
        };
        firsts
            .iter()
            .fold(Ranges::default(), |all, sub| all.union(&Self::first_letters(sub, alphabet)))
    }

    /// Letters at which a match that is not empty starts, whatever stands around them.
    pub(crate) fn sure_letters(hir: &Hir, alphabet: Alphabet) -> Ranges {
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

/// The most letters in a match.
pub(crate) fn longest(hir: &Hir, alphabet: Alphabet) -> Option<usize> {
    let mut subs = hir.kind().subs().iter().map(|sub| longest(sub, alphabet));
    match hir.kind() {
        HirKind::Literal(bytes) => Some(alphabet.decode(&bytes.0).len()),
        HirKind::Class(Class::Unicode(class)) if alphabet == Alphabet::Byte => {
            Some(class.maximum_len().unwrap_or(0))
        }
        HirKind::Class(_) => Some(1),
        HirKind::Repetition(repeat) => subs.next()??.checked_mul(repeat.max? as usize),
        HirKind::Alternation(_) => subs.try_fold(0, |most, length| Some(length?.max(most))),
        _ => subs.sum(),
    }
}

/// The letters that `hir` matches, if it matches just one.
pub(crate) fn one_letter(hir: &Hir, alphabet: Alphabet) -> Option<Ranges> {
    match hir.kind() {
        HirKind::Class(class) => Some(class_letters(class)).filter(|letters| {
            alphabet == Alphabet::Char || matches!(class, Class::Bytes(_)) || letters.is_ascii()
        }),
        HirKind::Literal(bytes) => match alphabet.decode(&bytes.0)[..] {
            [only] => Some(Ranges::single(only.value)),
            _ => None,
        },
        _ => None,
    }
}

/// Whether `hir` holds one of these groups.
pub(crate) fn has_group(hir: &Hir, groups: &[Option<u32>]) -> bool {
    matches!(hir.kind(), HirKind::Capture(capture) if groups.contains(&Some(capture.index)))
        || hir.kind().subs().iter().any(|sub| has_group(sub, groups))
}

/// What lies inside the groups around all of `hir`.
pub(crate) fn without_groups(hir: &Hir) -> &Hir {
    if let HirKind::Capture(capture) = hir.kind() { without_groups(&capture.sub) } else { hir }
}

/// `c*(?:x c*)*` for a loop over `c|x`, where `c` is a class with which no `x` starts. It then goes round once for
/// each `x`, not for each letter.
pub(crate) fn unrolled(body: &Hir, alphabet: Alphabet) -> Option<Hir> {
    let HirKind::Alternation(ways) = body.kind() else { return None };
    let (index, class) = ways
        .iter()
        .enumerate()
        .find_map(|(index, way)| Some((index, one_letter(way, alphabet)?)))?;
    let others = Hir::alternation([&ways[..index], &ways[index + 1..]].concat());
    Regex::first_letters(&others, alphabet).is_disjoint(&class).then_some(())?;
    let star =
        |sub: Hir| Hir::repetition(Repetition { min: 0, max: None, greedy: true, sub: sub.into() });
    let run = star(ways[index].clone());
    Some(Hir::concat(vec![run.clone(), star(Hir::concat(vec![others, run]))]))
}
