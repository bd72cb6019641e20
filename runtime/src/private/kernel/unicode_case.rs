//! Unicode upper and lower case, character by character, by the tables of `core`.
//!
//! ASCII goes a vector at a time, and other characters through a cache. Context is ignored, so there is no final sigma.

use core::ops::Range;

use super::{LANES, LONGEST_LETTER, Lanes, Rule, Simd, chunk_at, load_at};
use crate::Word;
use crate::private::letters::Letters;

/// No character's other case is more than this many times as long.
const GROWTH: usize = 3;

/// A text has few distinct letters, and each search of the tables in `core` is slow. So all calls share a
/// direct-mapped cache.
#[cfg(target_has_atomic = "32")]
mod cache {
    use core::sync::atomic::{AtomicU32, Ordering::Relaxed};

    use super::Casing;

    /// All letters of two bytes have entries of their own.
    const SIZE: usize = 0x800;

    /// A cache for each casing. Bits 0..24 of an entry hold the other case as UTF-8, 24..26 its length, and 26..32 the
    /// tag: the part of the character that the index does not tell. An empty entry is 0.
    static ENTRIES: [[AtomicU32; SIZE]; 2] = [const { [const { AtomicU32::new(0) }; SIZE] }; 2];

    /// The other case of `character`, and how many of those bytes it has; if that is at most three.
    #[inline(always)]
    pub(super) fn other_case(casing: Casing, character: char) -> Option<([u8; 4], usize)> {
        let (entry, tag) = (&ENTRIES[casing as usize][character as usize % SIZE], tag(character));
        match entry.load(Relaxed) {
            known if known >> 26 == tag => Some(unpack(known)),
            // CJK and Hangul have no case, and so many letters that they would only churn the cache.
            _ if matches!(character, '\u{3000}'..='\u{9fff}' | '\u{ac00}'..='\u{d7a3}') => {
                let mut bytes = [0; 4];
                let length = character.encode_utf8(&mut bytes).len();
                Some((bytes, length))
            }
            _ if character > '\u{ffff}' => None,
            _ => learn(casing, character, entry).map(unpack),
        }
    }

    /// Never 0. Below U+10000 it has six bits.
    #[inline(always)]
    fn tag(character: char) -> u32 {
        1 + u32::from(character) / SIZE as u32
    }

    #[inline(always)]
    fn unpack(entry: u32) -> ([u8; 4], usize) {
        (entry.to_le_bytes(), (entry >> 24 & 3) as usize)
    }

    /// Returns the new entry. `character` is below U+10000.
    #[cold]
    fn learn(casing: Casing, character: char, entry: &AtomicU32) -> Option<u32> {
        let (bytes, length) = casing.change(character);
        (length <= 3).then(|| {
            let last = (tag(character) << 2) as u8 | length as u8;
            let known = u32::from_le_bytes([bytes[0], bytes[1], bytes[2], last]);
            entry.store(known, Relaxed);
            known
        })
    }
}

/// Each character in one case, whatever stands beside it.
#[derive(Clone, Copy)]
pub enum Casing {
    /// As `char::to_uppercase`.
    Upper,
    /// As `char::to_lowercase`.
    Lower,
}

impl Casing {
    /// The first and the last letter of ASCII that it changes, and what it adds to those.
    #[inline(always)]
    fn ascii_shift(self) -> (u8, u8, u8) {
        match self {
            Self::Upper => (b'a', b'z', 32u8.wrapping_neg()),
            Self::Lower => (b'A', b'Z', 32),
        }
    }

    #[inline(always)]
    fn change_ascii<V: Simd>(self, simd: V, vector: V::Vector) -> V::Vector {
        let (low, high, delta) = self.ascii_shift();
        simd.add(vector, simd.and(simd.in_range(vector, low, high), simd.splat(delta)))
    }

    /// The other case of `character`, and its length, in a buffer.
    #[inline]
    fn change(self, character: char) -> ([u8; LONGEST_LETTER + 1], usize) {
        let mut output = [0; LONGEST_LETTER + 1];
        // SAFETY: the buffer has 16 bytes.
        let end = unsafe { self.put(character, output.as_mut_ptr()) };
        (output, end.addr() - output.as_ptr().addr())
    }

    /// Writes the other case of `character`, and returns the place after it.
    ///
    /// # Safety
    ///
    /// `out` is valid for writes of 16 bytes.
    #[inline(always)]
    unsafe fn put(self, character: char, out: *mut u8) -> *mut u8 {
        // SAFETY: the caller's promise. The bytes are set before they are borrowed.
        let output = unsafe {
            out.write_bytes(0, LONGEST_LETTER + 1);
            &mut *out.cast::<[u8; LONGEST_LETTER + 1]>()
        };
        let mut length = 0;
        // The test never fails, but memory safety should not rest on a fact about Unicode.
        let mut put = |changed: char| {
            if length + changed.len_utf8() <= GROWTH * character.len_utf8() {
                length += changed.encode_utf8(&mut output[length..]).len();
            }
        };
        match self {
            Self::Upper => {
                for changed in character.to_uppercase() {
                    put(changed)
                }
            }
            Self::Lower => {
                for changed in character.to_lowercase() {
                    put(changed)
                }
            }
        }
        out.wrapping_add(length)
    }
}

// SAFETY: `put` writes whole characters, within `GROWTH`. The forward kernel changes ASCII to
// ASCII, and keeps of each vector only what lies before the first other byte.
unsafe impl<W: Word + ?Sized> Rule<str, W> for Casing {
    #[inline(always)]
    fn growth(&self) -> usize {
        GROWTH
    }

    #[inline]
    fn letter(&self, letter: &[u8]) -> ([u8; LONGEST_LETTER + 1], usize) {
        self.change(str::from_utf8(letter).unwrap_or_default().letter_after(0))
    }

    fn length(&self, span: &[u8]) -> Option<usize> {
        let mut characters = span.utf8_chunks().flat_map(|chunk| chunk.valid().chars());
        characters.try_fold(0usize, |sum, character| sum.checked_add(self.change(character).1))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn forward<V: Simd>(
        &self,
        simd: V,
        word: &str,
        mut start: usize,
        end: usize,
        mut out: *mut u8,
    ) -> *mut u8 {
        let (low, high, delta) = self.ascii_shift();
        while start < end {
            let ascii = if V::HAS_VECTORS {
                let vector = load_at(simd, word.as_bytes(), start);
                let changed = self.change_ascii(simd, vector);
                // SAFETY: the output so far is within its bound, and a vector is shorter than the slack.
                unsafe { out.cast::<Lanes>().write(simd.store(changed)) };
                let not_ascii = simd.bits(vector);
                if not_ascii == 0 && end - start >= LANES {
                    (start, out) = (start + LANES, out.wrapping_add(LANES));
                    continue;
                }
                (not_ascii.trailing_zeros() as usize).min(end - start)
            } else {
                let bytes = word.as_bytes()[start..end].iter().take_while(|byte| byte.is_ascii());
                bytes.fold(0, |count, byte| {
                    let changed =
                        byte.wrapping_add(if (low..=high).contains(byte) { delta } else { 0 });
                    // SAFETY: the output so far is within its bound.
                    unsafe { out.add(count).write(changed) };
                    count + 1
                })
            };
            (start, out) = (start + ascii, out.wrapping_add(ascii));
            for character in word[start..end].chars().take_while(|character| !character.is_ascii())
            {
                start += character.len_utf8();
                #[cfg(target_has_atomic = "32")]
                if !super::IS_SMALL
                    && let Some((bytes, length)) = cache::other_case(*self, character)
                {
                    // SAFETY: as above. An entry is stored whole, and holds what `put` would write.
                    unsafe { out.cast::<[u8; 4]>().write(bytes) };
                    out = out.wrapping_add(length);
                    continue;
                }
                // SAFETY: as above.
                out = unsafe { self.put(character, out) };
            }
        }
        out
    }

    /// It takes ASCII that fits one vector.
    #[inline(always)]
    unsafe fn short<V: Simd, const BACKWARD: bool>(
        &self,
        simd: V,
        word: &str,
        span: Range<usize>,
        out: *mut u8,
    ) -> Option<*mut u8> {
        (V::HAS_VECTORS && !BACKWARD).then_some(())?;
        let vector = simd.load(chunk_at(word.as_bytes(), span.start)?);
        (span.len() <= simd.bits(vector).trailing_zeros() as usize).then_some(())?;
        // SAFETY: the caller's promise. A vector is shorter than the slack.
        unsafe { out.cast::<Lanes>().write(simd.store(self.change_ascii(simd, vector))) };
        Some(out.wrapping_add(span.len()))
    }

    unsafe fn backward<V: Simd>(
        &self,
        _: V,
        word: &str,
        start: usize,
        end: usize,
        out: *mut u8,
    ) -> *mut u8 {
        // SAFETY: the output so far is within its bound, and 16 bytes are shorter than the slack.
        word[start..end]
            .chars()
            .rev()
            .fold(out, |out, character| unsafe { self.put(character, out) })
    }
}
