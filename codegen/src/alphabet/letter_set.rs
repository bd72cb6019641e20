//! Sets of possibly tagged letters.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use super::{Alphabet, Letter, Ranges, Tag};

/// The most tags that a file may name, since the cost of every operation on a set grows with them.
pub(crate) const MOST_TAGS: usize = 1024;

/// What a transition reads: a set of letters, and perhaps the endmarker.
///
/// ```
/// use revpeb_codegen::alphabet::{Alphabet, LetterSet};
///
/// let consonants = LetterSet::from('a'..='z').subtract(&"aeiou".chars().collect());
/// assert!(consonants.contains('b'.into()) && !consonants.contains('e'.into()));
/// assert!(!LetterSet::any(Alphabet::Char).contains_end());
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LetterSet {
    end: bool,
    plain: Ranges,
    /// The values held under every tag that `named` does not list.
    tagged: Ranges,
    /// Sorted by tag. No entry equals `tagged`, so equal sets are stored alike.
    named: Vec<(Tag, Ranges)>,
}

impl LetterSet {
    /// The endmarker alone.
    pub fn end() -> Self {
        Self { end: true, ..Self::default() }
    }

    /// Every letter of `alphabet`, tagged or not, but not the endmarker.
    pub fn any(alphabet: Alphabet) -> Self {
        Self::with_any_tag(alphabet.values())
    }

    /// Everything that a head can be on.
    pub(crate) fn any_or_end(alphabet: Alphabet) -> Self {
        Self { end: true, ..Self::any(alphabet) }
    }

    pub(crate) fn from_plain(plain: Ranges) -> Self {
        Self { plain, ..Self::default() }
    }

    pub(crate) fn with_any_tag(values: Ranges) -> Self {
        Self { plain: values.clone(), tagged: values, ..Self::default() }
    }

    /// `None` if a tag comes twice.
    pub(crate) fn from_parts(
        end: bool,
        plain: Ranges,
        mut named: Vec<(Tag, Ranges)>,
        tagged: Ranges,
    ) -> Option<Self> {
        named.sort();
        let is_distinct = named.is_sorted_by(|a, b| a.0 < b.0);
        named.retain(|entry| entry.1 != tagged);
        is_distinct.then_some(Self { end, plain, tagged, named })
    }

    /// The untagged letters of this set, each with any tag at all.
    pub(crate) fn tagged_anyhow(&self) -> Self {
        Self { tagged: self.plain.clone(), ..Self::default() }
    }

    /// The untagged letters of this set, each with `tag`.
    pub fn tagged(&self, tag: Tag) -> Self {
        let named = if self.plain.is_empty() { vec![] } else { vec![(tag, self.plain.clone())] };
        Self { named, ..Self::default() }
    }

    /// What is in either set.
    pub fn union(&self, other: &Self) -> Self {
        self.combine(other, self.end || other.end, Ranges::union)
    }

    /// What is in both sets.
    pub fn intersect(&self, other: &Self) -> Self {
        self.combine(other, self.end && other.end, Ranges::intersect)
    }

    /// What is in this set but not in `other`.
    pub fn subtract(&self, other: &Self) -> Self {
        self.combine(other, self.end && !other.end, Ranges::subtract)
    }

    fn combine(&self, other: &Self, end: bool, operation: fn(&Ranges, &Ranges) -> Ranges) -> Self {
        let tagged = operation(&self.tagged, &other.tagged);
        let mut named = Vec::new();
        if !(self.named.is_empty() && other.named.is_empty()) {
            for &(tag, _) in self.named.iter().chain(&other.named) {
                let values = operation(self.under(Some(tag)), other.under(Some(tag)));
                if values != tagged {
                    named.push((tag, values));
                }
            }
            named.sort();
            named.dedup();
        }
        Self { end, plain: operation(&self.plain, &other.plain), tagged, named }
    }

    /// Whether the two sets have a member in common.
    pub(crate) fn meets(&self, other: &Self) -> bool {
        (self.end && other.end)
            || !self.plain.is_disjoint(&other.plain)
            || (self.has_tags() && other.has_tags() && self.intersect(other).has_tags())
    }

    /// Whether the set holds neither a letter nor the endmarker.
    pub fn is_empty(&self) -> bool {
        !self.end && self.plain.is_empty() && !self.has_tags()
    }

    /// Whether the set holds `letter`.
    pub fn contains(&self, letter: Letter) -> bool {
        self.under(letter.tag).contains(letter.value)
    }

    /// Whether the set holds the endmarker.
    pub fn contains_end(&self) -> bool {
        self.end
    }

    /// Whether it has far more ranges than any class of Unicode. The characters that share some of
    /// their low bits do, such as the last byte of their UTF-8.
    pub(crate) fn is_scattered(&self) -> bool {
        self.plain.as_slice().len() > 2048
    }

    pub(crate) fn has_tags(&self) -> bool {
        !(self.tagged.is_empty() && self.named.is_empty())
    }

    /// The tags that it lists one by one. The cost of every operation grows with their number.
    pub(crate) fn named_tags(&self) -> impl ExactSizeIterator<Item = Tag> + '_ {
        self.named.iter().map(|entry| entry.0)
    }

    pub(crate) fn without_end(&self) -> Self {
        Self { end: false, ..self.clone() }
    }

    /// The values of the letters that carry exactly `tag`.
    pub(crate) fn under(&self, tag: Option<Tag>) -> &Ranges {
        let Some(tag) = tag else { return &self.plain };
        self.named
            .binary_search_by_key(&tag, |entry| entry.0)
            .map_or(&self.tagged, |index| &self.named[index].1)
    }

    /// The values of the letters that carry a tag that it does not list.
    pub(crate) fn under_other_tags(&self) -> &Ranges {
        &self.tagged
    }

    /// The values of all letters, whatever their tags.
    pub(crate) fn values(&self) -> Ranges {
        self.named.iter().fold(self.plain.union(&self.tagged), |all, entry| all.union(&entry.1))
    }

    /// The set with `change` applied under each tag, less the endmarker.
    pub(crate) fn map_values(&self, change: impl Fn(&Ranges) -> Ranges) -> Self {
        let (plain, tagged) = (change(&self.plain), change(&self.tagged));
        let named = self.named.iter().map(|(tag, values)| (*tag, change(values)));
        let named = named.filter(|entry| entry.1 != tagged).collect();
        Self { end: false, plain, tagged, named }
    }

    /// A member to show in a message: an untagged, readable one if possible.
    pub(crate) fn example(&self) -> Option<Letter> {
        let unnamed = || {
            let is_new = |tag: &Tag| self.named.iter().all(|entry| entry.0 != *tag);
            (1..).map(|length| Tag::new(&"T".repeat(length))).find(is_new)
        };
        let named = self.named.iter().map(|entry| Some(entry.0));
        let mut tags = [None].into_iter().chain(named).chain(std::iter::once_with(unnamed));
        let tag = tags.find(|&tag| !self.under(tag).is_empty())?;
        let preferred = [(b'a'.into(), b'z'.into()), (b'!'.into(), b'~'.into()), (0, u32::MAX)];
        let first_in = |(low, high)| self.under(tag).intersect(&Ranges::between(low, high)).first();
        preferred.into_iter().find_map(first_in).map(|value| Letter { tag, value })
    }
}

impl From<Letter> for LetterSet {
    fn from(letter: Letter) -> Self {
        let plain = Self::from_plain(Ranges::single(letter.value));
        letter.tag.map_or_else(|| plain.clone(), |tag| plain.tagged(tag))
    }
}

impl From<char> for LetterSet {
    fn from(character: char) -> Self {
        Letter::from(character).into()
    }
}

impl From<u8> for LetterSet {
    fn from(byte: u8) -> Self {
        Letter::from(byte).into()
    }
}

impl From<RangeInclusive<char>> for LetterSet {
    fn from(range: RangeInclusive<char>) -> Self {
        let values = Ranges::between((*range.start()).into(), (*range.end()).into());
        Self::from_plain(values.intersect(&Alphabet::Char.values()))
    }
}

impl From<RangeInclusive<u8>> for LetterSet {
    fn from(range: RangeInclusive<u8>) -> Self {
        Self::from_plain(Ranges::between((*range.start()).into(), (*range.end()).into()))
    }
}

impl<L: Into<Letter>> FromIterator<L> for LetterSet {
    fn from_iter<I: IntoIterator<Item = L>>(letters: I) -> Self {
        let mut by_tag = BTreeMap::<_, Vec<_>>::new();
        for Letter { tag, value } in letters.into_iter().map(Into::into) {
            by_tag.entry(tag).or_default().push((value, value));
        }
        let plain = Ranges::new(by_tag.remove(&None).unwrap_or_default());
        let named =
            by_tag.into_iter().filter_map(|(tag, values)| Some((tag?, Ranges::new(values))));
        Self { named: named.collect(), ..Self::from_plain(plain) }
    }
}
