//! Sets of letter values.

use std::sync::Arc;

/// A set of numbers, as sorted inclusive ranges that neither overlap nor touch.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Ranges(Arc<[(u32, u32)]>);

impl Ranges {
    /// The union of `ranges`, which may come in any order and overlap.
    pub(crate) fn new(ranges: impl IntoIterator<Item = (u32, u32)>) -> Self {
        let mut ranges: Vec<_> = ranges.into_iter().filter(|(low, high)| low <= high).collect();
        ranges.sort_unstable();
        ranges.dedup_by(|next, kept| {
            let touches = next.0 <= kept.1.saturating_add(1);
            if touches {
                kept.1 = kept.1.max(next.1);
            }
            touches
        });
        Self::from_sorted(ranges)
    }

    fn from_sorted(ranges: Vec<(u32, u32)>) -> Self {
        if ranges.is_empty() { Self::default() } else { Self(ranges.into()) }
    }

    pub(crate) fn between(low: u32, high: u32) -> Self {
        Self::new([(low, high)])
    }

    pub(crate) fn single(value: u32) -> Self {
        Self::between(value, value)
    }

    pub(crate) fn ascii() -> Self {
        Self::between(0, 0x7f)
    }

    pub(crate) fn as_slice(&self) -> &[(u32, u32)] {
        &self.0
    }

    pub(crate) fn values(&self) -> impl Iterator<Item = u32> + '_ {
        self.0.iter().flat_map(|&(low, high)| low..=high)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn first(&self) -> Option<u32> {
        self.0.first().map(|range| range.0)
    }

    pub(crate) fn last(&self) -> Option<u32> {
        self.0.last().map(|range| range.1)
    }

    /// The member of a set that has exactly one.
    pub(crate) fn only(&self) -> Option<u32> {
        self.first().filter(|_| self.first() == self.last())
    }

    pub(crate) fn is_ascii(&self) -> bool {
        self.last().is_none_or(|last| last < 0x80)
    }

    pub(crate) fn contains(&self, value: u32) -> bool {
        let at = self.0.partition_point(|range| range.1 < value);
        self.0.get(at).is_some_and(|range| range.0 <= value)
    }

    /// `classes`, each cut into what is in this set and what is not. No part is empty.
    pub(crate) fn refine(&self, classes: &[Self]) -> Vec<Self> {
        let halves = classes.iter().flat_map(|class| [class.intersect(self), class.subtract(self)]);
        halves.filter(|half| !half.is_empty()).collect()
    }

    pub(crate) fn is_subset(&self, other: &Self) -> bool {
        self.subtract(other).is_empty()
    }

    pub(crate) fn is_disjoint(&self, other: &Self) -> bool {
        self.intersect(other).is_empty()
    }

    pub(crate) fn union(&self, other: &Self) -> Self {
        if other.is_empty() || Arc::ptr_eq(&self.0, &other.0) {
            self.clone()
        } else if self.is_empty() {
            other.clone()
        } else {
            Self::new(self.0.iter().chain(other.0.iter()).copied())
        }
    }

    pub(crate) fn intersect(&self, other: &Self) -> Self {
        if self.is_empty() || Arc::ptr_eq(&self.0, &other.0) {
            return self.clone();
        }
        let (ours, theirs) = (&*self.0, &*other.0);
        let (mut common, mut i, mut j) = (Vec::new(), 0, 0);
        while i < ours.len() && j < theirs.len() {
            let (low, high) = (ours[i].0.max(theirs[j].0), ours[i].1.min(theirs[j].1));
            if low <= high {
                common.push((low, high));
            }
            if ours[i].1 < theirs[j].1 { i += 1 } else { j += 1 }
        }
        // Sharing an operand keeps large products small.
        if common == ours {
            self.clone()
        } else if common == theirs {
            other.clone()
        } else {
            Self::from_sorted(common)
        }
    }

    pub(crate) fn subtract(&self, other: &Self) -> Self {
        if self.is_empty() || other.is_empty() {
            return self.clone();
        }
        let (mut gaps, mut next) = (Vec::new(), Some(0));
        for &(low, high) in other.0.iter() {
            if let Some(from) = next.filter(|&from| from < low) {
                gaps.push((from, low - 1));
            }
            next = high.checked_add(1);
        }
        gaps.extend(next.map(|from| (from, u32::MAX)));
        self.intersect(&Self::from_sorted(gaps))
    }

    /// Every member plus `amount`, less those that would leave `u32`.
    pub(crate) fn shift(&self, amount: i64) -> Self {
        Self::new(self.0.iter().filter_map(|&(low, high)| {
            let low = (i64::from(low) + amount).max(0);
            let high = (i64::from(high) + amount).min(u32::MAX.into());
            Some((u32::try_from(low).ok()?, u32::try_from(high).ok()?))
        }))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn from_bits(bits: u32) -> Ranges {
        Ranges::new((0..32).filter(|bit| bits >> bit & 1 == 1).map(|bit| (bit, bit)))
    }

    #[test]
    fn operations_agree_with_bit_sets() {
        for (a, b) in (0..64).flat_map(|a| (0..64).map(move |b| (a, b))) {
            let (left, right) = (from_bits(a), from_bits(b));
            assert_eq!(left.union(&right), from_bits(a | b));
            assert_eq!(left.intersect(&right), from_bits(a & b));
            assert_eq!(left.subtract(&right), from_bits(a & !b));
            assert_eq!(left.contains(b % 8), a >> (b % 8) & 1 == 1);
            assert_eq!(left.shift(-2), from_bits(a >> 2));
        }
    }
}
