//! Rules that turn some bytes into short strings, as escapers do.

use core::marker::PhantomData;

use super::byte_map::four_bytes;
use super::{Class, LANES, LONGEST_LETTER, Rule, Simd, chunk_at};
use crate::Word;

/// An output, padded, with its length in the last byte.
type Entry = [u8; LONGEST_LETTER + 1];

/// The bytes that the forward kernel looks at in one go.
const STRIDE: usize = 2 * LANES;

/// With more special bytes than this in a stride, the table alone is faster.
const DENSE: u32 = 16;

/// A function from the bytes of `I` to strings of `W`. On text it changes only ASCII.
pub struct Expansion<I: ?Sized, W: ?Sized> {
    table: [Entry; 256],
    /// The bytes that are not copied.
    special: Class,
    growth: usize,
    words: PhantomData<fn(&I, &W)>,
}

impl<I: Word + ?Sized, W: Word + ?Sized> Expansion<I, W> {
    /// The rule that writes each entry's string for its range of bytes, and copies the others.
    ///
    /// # Panics
    ///
    /// If a string is longer than 15 bytes, or if the output might not be a `W`. In a constant,
    /// that is a compile error.
    pub const fn new(mut entries: &[(u8, u8, &[u8])]) -> Self {
        let (mut table, mut special, mut growth) =
            ([[0; LONGEST_LETTER + 1]; 256], [false; 256], 1);
        while let [(low, high, output), rest @ ..] = entries {
            assert!(output.len() <= LONGEST_LETTER, "an output fits its entry");
            assert!(!W::IS_TEXT || str::from_utf8(output).is_ok(), "text is UTF-8");
            assert!(!I::IS_TEXT || high.is_ascii(), "a rule on text keeps to ASCII");
            let mut byte = *low as usize;
            while byte <= *high as usize {
                table[byte].split_at_mut(output.len()).0.copy_from_slice(output);
                (table[byte][LONGEST_LETTER], special[byte]) = (output.len() as u8, true);
                byte += 1;
            }
            growth = if output.len() > growth { output.len() } else { growth };
            entries = rest;
        }
        let mut byte = 0;
        while byte < 256 {
            if !special[byte] {
                assert!(byte < 0x80 || I::IS_TEXT || !W::IS_TEXT, "only ASCII bytes are text");
                (table[byte][0], table[byte][LONGEST_LETTER]) = (byte as u8, 1);
            }
            byte += 1;
        }
        Self { table, special: Class::from_members(special), growth, words: PhantomData }
    }

    /// Writes the output for `byte`, and returns the place after it.
    ///
    /// # Safety
    ///
    /// `out` is valid for writes of one [`Entry`].
    #[inline(always)]
    unsafe fn put(&self, byte: u8, out: *mut u8) -> *mut u8 {
        let entry = &self.table[usize::from(byte)];
        // SAFETY: the caller's promise; a length is less than the size of an entry.
        unsafe {
            out.cast::<Entry>().write(*entry);
            out.add(entry[LONGEST_LETTER].into())
        }
    }

    /// Copies a whole stride; then, for each special byte, writes its entry and copies again.
    ///
    /// # Safety
    ///
    /// `count <= STRIDE`, `special` has no bit from `count` on, and `out` is valid for writes of
    /// `count * growth + STRIDE` bytes.
    #[inline(always)]
    unsafe fn stride(
        &self,
        block: &[u8; 2 * STRIDE],
        count: usize,
        mut special: u64,
        mut out: *mut u8,
    ) -> *mut u8 {
        let mut done = 0;
        // SAFETY: `done <= count`, so each read lies in `block`. At each store, `out` has advanced
        // by at most `done * growth`, and no store is longer than a stride.
        unsafe {
            loop {
                out.cast::<[u8; STRIDE]>()
                    .write(block.as_ptr().add(done).cast::<[u8; STRIDE]>().read());
                if special == 0 {
                    return out.add(count - done);
                }
                let at = special.trailing_zeros() as usize;
                out = self.put(block[at], out.add(at - done));
                (done, special) = (at + 1, special & (special - 1));
            }
        }
    }
}

// SAFETY: `new` checks that each entry is text if the output is, and that a byte that is not ASCII
// is copied to text only from text, where the kernels keep it with the rest of its character. No
// entry is longer than `growth`, and no store reaches more than a stride past the output.
unsafe impl<I: Word + ?Sized, W: Word + ?Sized> Rule<I, W> for Expansion<I, W> {
    #[inline(always)]
    fn growth(&self) -> usize {
        self.growth
    }

    #[inline]
    fn letter(&self, letter: &[u8]) -> (Entry, usize) {
        if let [byte] = *letter {
            let entry = self.table[usize::from(byte)];
            return (entry, entry[LONGEST_LETTER].into());
        }
        let mut copy = [0; LONGEST_LETTER + 1];
        copy[..4].copy_from_slice(&four_bytes(letter, 0));
        (copy, letter.len())
    }

    #[inline]
    fn length(&self, span: &[u8]) -> Option<usize> {
        let length = |&byte: &u8| u64::from(self.table[usize::from(byte)][LONGEST_LETTER]);
        span.iter().map(length).sum::<u64>().try_into().ok()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn forward<V: Simd>(
        &self,
        simd: V,
        word: &I,
        mut start: usize,
        end: usize,
        mut out: *mut u8,
    ) -> *mut u8 {
        let bytes = word.as_bytes();
        while start < end {
            let count = (end - start).min(STRIDE);
            if let Some(block) = chunk_at::<{ 2 * STRIDE }>(bytes, start) {
                let vectors = block.as_chunks::<LANES>().0;
                let low = u64::from(self.special.bits(simd, simd.load(&vectors[0])));
                let high = u64::from(self.special.bits(simd, simd.load(&vectors[1])));
                let special = (low | high << LANES) & u64::MAX >> (STRIDE - count);
                if special.count_ones() <= DENSE {
                    // SAFETY: `special` is cut to `count` bits, and the caller gave the room.
                    out = unsafe { self.stride(block, count, special, out) };
                    start += count;
                    continue;
                }
            }
            for &byte in &bytes[start..start + count] {
                // SAFETY: an entry is shorter than the slack.
                out = unsafe { self.put(byte, out) };
            }
            start += count;
        }
        out
    }

    #[inline]
    unsafe fn backward<V: Simd>(
        &self,
        _: V,
        word: &I,
        start: usize,
        mut end: usize,
        mut out: *mut u8,
    ) -> *mut u8 {
        while start < end {
            let first = word.floor(end - 1);
            for &byte in &word.as_bytes()[first..end] {
                // SAFETY: an entry is shorter than the slack.
                out = unsafe { self.put(byte, out) };
            }
            end = first;
        }
        out
    }
}
