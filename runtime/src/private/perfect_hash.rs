//! Perfect hashing of short keys, by hash and displace (Belazzougui, Botelho and Dietzfelbinger, 2009).
//!
//! A key is read as a few words, so a lookup is one hash and one comparison, with no branch on any letter. The
//! generator's `lower/perfect_hash.rs` writes the data.

use crate::private::arithmetic::{entry, index_of};
use crate::private::tape::Tape;

/// The most bytes of the words of a key.
const WIDEST: usize = 64;

/// From `WIDEST - n` on, a mask that keeps `n` bytes.
static MASKS: [[u8; WIDEST]; 2] = [[u8::MAX; WIDEST], [0; WIDEST]];

/// A map that is applied to a key first: the first and the last of a range of ASCII past NUL, and the bits that it
/// flips in each of those. For `ascii_lower` that is `(b'A', b'Z', 0x20)`.
type Shift = Option<(u8, u8, u8)>;

/// A table in which no two keys have the same slot.
pub struct PerfectHash<'a> {
    /// The bytes of a key: a multiple of 8, up to 64. Zeros follow its letters, and the last byte is its length.
    pub width: usize,
    /// What the first word of a key is multiplied by. For each later word it is rotated further.
    pub multiplier: u64,
    /// For each bucket a little-endian `u16`, which is added to the slots of its keys. A sparse table needs none.
    pub displacements: &'a [u8],
    /// Each has a key and then two little-endian `u32`, the ends of its value.
    pub slots: &'a [u8],
}

impl PerfectHash<'_> {
    /// `limit` if the bytes from `from` up to that are a key after `shift`, or else `from`; and the ends of its value.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn get<T: Tape<Word = [u8]>>(
        &self,
        tape: T,
        from: usize,
        limit: usize,
        shift: Shift,
    ) -> [usize; 3] {
        if let Some(key) = self.key(tape, from, limit, shift)
            && let Some([low, high]) = self.value(&key)
        {
            return [limit, low, high];
        }
        [from, 0, 0]
    }

    #[inline(always)]
    fn key<T: Tape<Word = [u8]>>(
        &self,
        mut tape: T,
        mut from: usize,
        limit: usize,
        shift: Shift,
    ) -> Option<[u64; WIDEST / 8]> {
        let (mut key, mut length) = ([0; WIDEST / 8], 0);
        let words = key.get_mut(..self.width / 8)?;
        let view = tape.view_after(from).word;
        if let Some(bytes) = view.get(from..).and_then(|rest| rest.get(..self.width))
            && T::IS_WHOLE
        {
            length = Some(limit.wrapping_sub(from)).filter(|&length| length < self.width)?;
            let masks = MASKS.as_flattened().get(WIDEST.wrapping_sub(length)..)?;
            for (index, word) in words.iter_mut().enumerate() {
                *word = word_at(bytes, index)? & word_at(masks, index)?;
            }
        } else {
            while from < limit {
                (length + 1 < self.width).then_some(())?;
                *words.get_mut(length / 8)? |= u64::from(tape.letter(from)) << (length % 8 * 8);
                (from, length) = (tape.step(from), length + 1);
            }
        }
        for word in &mut *words {
            *word = shifted(*word, shift);
        }
        *words.last_mut()? |= (length as u64) << 56;
        Some(key)
    }

    #[inline(always)]
    fn value(&self, key: &[u64]) -> Option<[usize; 2]> {
        let (key, size) = (key.get(..self.width / 8)?, self.width + 8);
        let (bucket, place) = hash(self.multiplier, key, !self.displacements.is_empty());
        let count = (self.slots.len() / size) as u32;
        let mut slot = place.wrapping_mul(count) >> 16;
        if let displacements @ [_, ..] = self.displacements.as_chunks().0 {
            let bucket = bucket.wrapping_mul(displacements.len() as u32) >> 16;
            slot += u32::from(u16::from_le_bytes(*displacements.get(index_of(bucket))?));
            slot = slot.min(slot.wrapping_sub(count));
        }
        let (stored, value) =
            self.slots.get(index_of(slot) * size..)?.split_at_checked(self.width)?;
        let mut difference = 0;
        for (index, word) in key.iter().enumerate() {
            difference |= word ^ word_at(stored, index)?;
        }
        if difference == 0 { Some([entry(value, 0), entry(value, 1)]) } else { None }
    }
}

#[inline(always)]
fn word_at(bytes: &[u8], index: usize) -> Option<u64> {
    bytes.as_chunks().0.get(index).copied().map(u64::from_le_bytes)
}

#[inline(always)]
fn shifted(word: u64, shift: Shift) -> u64 {
    const ONES: u64 = u64::MAX / 0xff;
    let Some((first, last, flipped)) = shift else { return word };
    // The top bit of each byte says whether its other bits are at least `bound`.
    let at_least = |bound: u8| {
        (word & (0x7f * ONES)).wrapping_add(u64::from(0x80_u8.wrapping_sub(bound)) * ONES)
    };
    let members = at_least(first) & !at_least(last.wrapping_add(1)) & !word & (0x80 * ONES);
    word ^ ((members >> 7) * u64::from(flipped))
}

/// Two numbers of 16 bits, for the bucket and for the slot. No product waits for another.
///
/// The last bytes of a word reach only the top of its product. If there are buckets, they are folded down to reach those.
#[inline(always)]
fn hash(multiplier: u64, key: &[u64], has_buckets: bool) -> (u32, u32) {
    let mut sum = 0u64;
    for (index, &word) in key.iter().enumerate() {
        let word = if has_buckets { word ^ word >> 29 } else { word };
        sum = sum.wrapping_add(word.wrapping_mul(multiplier.rotate_left(13 * index as u32) | 1));
    }
    let top = (sum >> 32) as u32;
    (top & 0xffff, top >> 16)
}
