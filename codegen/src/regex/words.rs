//! Lists the language of a regex, where that is finite and small.

use std::collections::BTreeSet;

use regex_syntax::hir::{Class, Hir, HirKind, Repetition};

use super::class_letters;
use crate::alphabet::{Alphabet, Ranges};

/// Enough for two hexadecimal digits in either case.
const MOST_WORDS: usize = 512;

/// In bytes.
const LONGEST_WORD: usize = 31;

/// Some words, as their bytes, in order.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(crate) struct Words(BTreeSet<Vec<u8>>);

impl Words {
    /// All that any of `hirs` matches, if that is little. Assertions count as true.
    pub(crate) fn of_any<'a>(hirs: impl IntoIterator<Item = &'a Hir>) -> Option<Self> {
        hirs.into_iter().try_fold(Self::default(), |all, hir| all.union(Self::of(hir)?))
    }

    /// Those that have only `letters`.
    pub(crate) fn within(&self, letters: &Ranges, alphabet: Alphabet) -> Self {
        let holds =
            |word: &&Vec<u8>| alphabet.decode(word).iter().all(|any| letters.contains(any.value));
        Self(self.iter().filter(holds).cloned().collect())
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &Vec<u8>> {
        self.0.iter()
    }

    fn of(hir: &Hir) -> Option<Self> {
        (hir.properties().maximum_len()? <= LONGEST_WORD).then_some(())?;
        let only = |word: &[u8]| Self([word.to_vec()].into());
        match hir.kind() {
            HirKind::Empty | HirKind::Look(_) => Some(only(&[])),
            HirKind::Literal(bytes) => Some(only(&bytes.0)),
            HirKind::Class(class) => {
                let letters = Some(class_letters(class)).filter(|all| all.count() <= MOST_WORDS)?;
                let alphabet =
                    if let Class::Bytes(_) = class { Alphabet::Byte } else { Alphabet::Char };
                Some(Self(letters.values().map(|letter| alphabet.encode([letter])).collect()))
            }
            HirKind::Capture(_) | HirKind::Alternation(_) => Self::of_any(hir.kind().subs()),
            HirKind::Concat(parts) => {
                parts.iter().try_fold(only(&[]), |all, part| all.then(&Self::of(part)?))
            }
            HirKind::Repetition(Repetition { min, max, sub, .. }) => {
                let once = Self::of(sub)?;
                let at_most_once = once.clone().union(only(&[]))?;
                let rounds = max.filter(|&max| max as usize <= LONGEST_WORD)?;
                (0..rounds).try_fold(only(&[]), |all, round| {
                    all.then(if round < *min { &once } else { &at_most_once })
                })
            }
        }
    }

    fn union(mut self, other: Self) -> Option<Self> {
        self.0.extend(other.0);
        (self.0.len() <= MOST_WORDS).then_some(self)
    }

    /// Each of these, followed by each of `later`.
    fn then(&self, later: &Self) -> Option<Self> {
        (self.0.len() * later.0.len() <= MOST_WORDS).then_some(())?;
        let pairs =
            self.iter().flat_map(|first| later.iter().map(|rest| [&first[..], rest].concat()));
        Some(Self(pairs.collect()))
    }
}
