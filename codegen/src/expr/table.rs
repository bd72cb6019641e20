//! The rows of a `lookup` or a `substitute`.

use std::fmt;

use crate::alphabet::{Alphabet, Ranges};

/// A key and its value, as the bytes that store them.
pub(crate) type Row = (Vec<u8>, Vec<u8>);

pub(crate) struct Table {
    /// In the order of their keys, which all differ.
    pub(crate) rows: Vec<Row>,
    /// The letters that are keys by themselves.
    pub(crate) single_keys: Ranges,
    pub(crate) value_letters: Ranges,
    /// In bytes, each once, longest first.
    key_lengths: Vec<usize>,
    pub(crate) longest_value: usize,
}

/// The set of `values`, which may be millions with few that differ.
fn set_of(values: impl Iterator<Item = u32>) -> Ranges {
    let (mut seen, mut members) = (vec![false; 1 << 8], Vec::new());
    for value in values {
        if value as usize >= seen.len() {
            seen = [&seen[..], &vec![false; char::MAX as usize]].concat();
        }
        if !std::mem::replace(&mut seen[value as usize], true) {
            members.push((value, value));
        }
    }
    Ranges::new(members)
}

/// The letter that `bytes` store, if they store just one.
pub(crate) fn only_letter(bytes: &[u8], alphabet: Alphabet) -> Option<u32> {
    match (bytes, alphabet) {
        ([byte], _) => Some((*byte).into()),
        ([first, ..], Alphabet::Char) if first.leading_ones() as usize == bytes.len() => {
            str::from_utf8(bytes).ok()?.chars().next().map(u32::from)
        }
        _ => None,
    }
}

impl Table {
    pub(crate) fn new(rows: Vec<Row>, (reads, writes): (Alphabet, Alphabet)) -> Self {
        let (mut values, mut key_lengths, mut longest_value) = (Vec::new(), Vec::new(), 0);
        for (key, value) in &rows {
            values.extend_from_slice(value);
            longest_value = longest_value.max(value.len());
            if let Err(place) = key_lengths.binary_search_by(|other| key.len().cmp(other)) {
                key_lengths.insert(place, key.len());
            }
        }
        let value_letters = match writes {
            Alphabet::Char => set_of(String::from_utf8_lossy(&values).chars().map(u32::from)),
            Alphabet::Byte => set_of(values.into_iter().map(u32::from)),
        };
        let single_keys = set_of(rows.iter().filter_map(|row| only_letter(&row.0, reads)));
        Self { rows, single_keys, value_letters, key_lengths, longest_value }
    }

    pub(crate) fn get(&self, key: &[u8]) -> Option<&[u8]> {
        let index = self.rows.binary_search_by(|row| row.0[..].cmp(key)).ok()?;
        Some(&self.rows[index].1)
    }

    /// In bytes.
    pub(crate) fn longest_key(&self) -> usize {
        self.key_lengths.first().copied().unwrap_or(0)
    }

    /// The longest key that `text` starts with, and its value.
    pub(super) fn longest<'t>(&self, text: &'t [u8]) -> Option<(&'t [u8], &[u8])> {
        let mut starts = self.key_lengths.iter().filter_map(|&length| text.get(..length));
        starts.find_map(|key| Some((key, self.get(key)?)))
    }
}

/// It tells one table from another, without spelling out either.
impl fmt::Debug for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} rows at {self:p}", self.rows.len())
    }
}
