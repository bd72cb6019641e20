//! Unicode case mapping, by the tables of `core`.

use super::{LANES, LONGEST_LETTER, Lanes, Rule, Simd, load_at};
use crate::Word;
use crate::word::Letters;

/// No character's other case is more than this many times as long.
const GROWTH: usize = 3;

/// Each character in one case, whatever stands beside it.
#[derive(Clone, Copy)]
pub enum Casing {
    /// As `char::to_uppercase`.
    Upper,
    /// As `char::to_lowercase`.
    Lower,
}

impl Casing {
    #[inline]
    fn change(self, character: char) -> ([u8; LONGEST_LETTER + 1], usize) {
        let (mut output, mut length) = ([0; LONGEST_LETTER + 1], 0);
        // The test never fails, but memory safety should not rest on a fact about Unicode.
        let put = |changed: char| {
            if length + changed.len_utf8() <= GROWTH * character.len_utf8() {
                length += changed.encode_utf8(&mut output[length..]).len();
            }
        };
        match self {
            Self::Upper => character.to_uppercase().for_each(put),
            Self::Lower => character.to_lowercase().for_each(put),
        }
        (output, length)
    }

    /// # Safety
    ///
    /// `out` is valid for writes of 16 bytes.
    #[inline]
    unsafe fn put(self, character: char, out: *mut u8) -> *mut u8 {
        let (output, length) = self.change(character);
        // SAFETY: the caller's promise.
        unsafe { out.cast::<[u8; LONGEST_LETTER + 1]>().write(output) };
        out.wrapping_add(length)
    }
}

// SAFETY: `change` writes whole characters, within `GROWTH`. The forward kernel changes ASCII to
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
        let (low, high, delta) = match self {
            Self::Upper => (b'a', b'z', 32u8.wrapping_neg()),
            Self::Lower => (b'A', b'Z', 32),
        };
        while start < end {
            let vector = load_at(simd, word.as_bytes(), start);
            let changed =
                simd.add(vector, simd.and(simd.in_range(vector, low, high), simd.splat(delta)));
            // SAFETY: the output so far is within its bound, and a vector is shorter than the slack.
            unsafe { out.cast::<Lanes>().write(simd.store(changed)) };
            let not_ascii = simd.bits(vector);
            if not_ascii == 0 && end - start >= LANES {
                (start, out) = (start + LANES, out.wrapping_add(LANES));
                continue;
            }
            let ascii = (not_ascii.trailing_zeros() as usize).min(end - start);
            (start, out) = (start + ascii, out.wrapping_add(ascii));
            for character in word[start..end].chars().take_while(|character| !character.is_ascii())
            {
                // SAFETY: as above.
                (start, out) = (start + character.len_utf8(), unsafe { self.put(character, out) });
            }
        }
        out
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
