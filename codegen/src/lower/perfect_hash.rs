//! Builds a perfect hash table for short keys, by hash and displace.
//!
//! The hash gives each key a bucket and a slot. The fullest bucket first, each gets the least displacement that moves
//! all its keys to free slots. If that fails, it all starts again with another multiplier. [`hash`] must agree with
//! the runtime's. A few keys are spread over enough slots to need no displacement, which halves the wait for a lookup.
//!
//! A slot holds its key, padded with zeros and with its length as the last byte, and the ends of its value as `u32`s.

use std::cmp::Reverse;

use crate::expr::Row;
use crate::ir::PerfectHash;

/// 2⁶⁴ divided by the golden ratio. Its powers are tried in turn.
const MULTIPLIER: u64 = 0x9e37_79b9_7f4a_7c15;

/// The most bytes of a key, with that for its length.
const MAX_KEY_WIDTH: usize = 64;

/// What a 16-bit target can address in one object.
const MAX_TABLE_BYTES: usize = i16::MAX as usize;

/// The most bytes of a table that is sparse enough to need no displacements. That holds some tens of keys.
const MAX_SPARSE_BYTES: usize = 4096;

/// How many multipliers are tried. With displacements, about every other one works.
const MAX_MULTIPLIERS: u32 = 256;

/// The table for `rows`, whose values lie between the `ends`; `None` if it would not suit them, or need over `most_bytes`
/// even with displacements.
pub(super) fn encode(rows: &[Row], ends: &[u64], most_bytes: usize) -> Option<PerfectHash> {
    let width = (rows.iter().map(|row| row.0.len()).max()? + 1).next_multiple_of(8);
    (width <= MAX_KEY_WIDTH
        && slots_for(rows.len()) * (width + 8) <= most_bytes.min(MAX_TABLE_BYTES))
    .then_some(())?;
    let padded =
        |(key, _): &Row| [key, &vec![0; width - 1 - key.len()][..], &[key.len() as u8]].concat();
    let keys: Vec<_> = rows.iter().map(padded).collect();
    let multipliers = || (1..=MAX_MULTIPLIERS).map(|power| MULTIPLIER.wrapping_pow(power));
    let sparse =
        std::iter::successors(Some(keys.len().next_power_of_two()), |slots| Some(2 * slots))
            .take_while(|slots| slots * (width + 8) <= MAX_SPARSE_BYTES)
            .flat_map(|slots| multipliers().map(move |multiplier| (multiplier, slots)))
            .filter_map(|(multiplier, slots)| {
                Some((multiplier, (Vec::new(), scatter(&keys, multiplier, slots)?)))
            });
    let dense =
        multipliers().filter_map(|multiplier| Some((multiplier, place(&keys, multiplier)?)));
    let (multiplier, (displacements, taken)) = sparse.chain(dense).next()?;
    let slot = |row: Option<usize>| match row {
        Some(row) => {
            let [low, high] = [row, row + 1].map(|index| (ends[index] as u32).to_le_bytes());
            [&keys[row][..], &low, &high].concat()
        }
        // No key has this length.
        None => vec![u8::MAX; width + 8],
    };
    let displacements = displacements.into_iter().flat_map(u16::to_le_bytes).collect();
    Some(PerfectHash {
        width,
        multiplier,
        displacements,
        slots: taken.into_iter().flat_map(slot).collect(),
    })
}

fn slots_for(keys: usize) -> usize {
    keys + keys / 8
}

/// The index of the key in each of the `slots`, if no two have the same.
fn scatter(keys: &[Vec<u8>], multiplier: u64, slots: usize) -> Option<Vec<Option<usize>>> {
    let mut taken = vec![None; slots];
    let is_alone = |(index, key): (usize, &Vec<u8>)| {
        taken[(hash(multiplier, key, false).1 * slots) >> 16].replace(index).is_none()
    };
    keys.iter().enumerate().all(is_alone).then_some(taken)
}

/// The displacement of each bucket, and the index of the key in each slot.
fn place(keys: &[Vec<u8>], multiplier: u64) -> Option<(Vec<u16>, Vec<Option<usize>>)> {
    let (count, slots) = (keys.len().div_ceil(2), slots_for(keys.len()));
    let mut buckets: Vec<_> = (0..count).map(|number| (number, Vec::new())).collect();
    for (index, key) in keys.iter().enumerate() {
        let (bucket, place) = hash(multiplier, key, true);
        buckets[(bucket * count) >> 16].1.push((index, (place * slots) >> 16));
    }
    buckets.sort_by_key(|bucket| Reverse(bucket.1.len()));
    let (mut displacements, mut taken) = (vec![0; count], vec![None; slots]);
    for (number, bucket) in buckets {
        let slot = |place: usize, displacement: usize| (place + displacement) % slots;
        let is_free = |&by: &usize| bucket.iter().all(|key| taken[slot(key.1, by)].is_none());
        let displacement = (0..slots).find(is_free)?;
        for (index, place) in bucket {
            // Two keys of a bucket may have one slot.
            taken[slot(place, displacement)].replace(index).is_none().then_some(())?;
        }
        displacements[number] = displacement as u16;
    }
    Some((displacements, taken))
}

fn hash(multiplier: u64, key: &[u8], has_buckets: bool) -> (usize, usize) {
    let words = key.as_chunks().0.iter().copied().map(u64::from_le_bytes);
    let product = |(word, index): (u64, u32)| {
        let word = if has_buckets { word ^ word >> 29 } else { word };
        word.wrapping_mul(multiplier.rotate_left(13 * index) | 1)
    };
    let top = (words.zip(0..).map(product).fold(0, u64::wrapping_add) >> 32) as usize;
    (top & 0xffff, top >> 16)
}
