//! Rules that turn each byte into one byte.

use core::marker::PhantomData;

use super::{LANES, LONGEST_LETTER, Lanes, Rule, Simd, load_at};
use crate::Word;

/// With more shifts than this, comparing is slower than a table.
const MOST_SHIFTS: usize = 12;

/// A byte-to-byte function from `I` to `W`. On text it changes only ASCII, and only to ASCII.
pub struct ByteMap<I: ?Sized, W: ?Sized> {
    /// Disjoint ranges, each with what is added to its bytes.
    shifts: &'static [(u8, u8, u8)],
    /// What is added to each byte, by high nibble and low nibble.
    deltas: [[u8; 16]; 16],
    /// The high nibbles that have a change; the first `changed_rows` count.
    rows: [u8; 16],
    changed_rows: usize,
    words: PhantomData<fn(&I, &W)>,
}

impl<I: Word + ?Sized, W: Word + ?Sized> ByteMap<I, W> {
    /// The map that adds the third byte of each entry to the range from its first to its second.
    ///
    /// # Panics
    ///
    /// If ranges overlap, or if the output might not be a `W`. In a constant, that is a compile error.
    pub const fn new(shifts: &'static [(u8, u8, u8)]) -> Self {
        assert!(I::IS_TEXT || !W::IS_TEXT, "bytes are not text");
        let (mut deltas, mut rows, mut changed_rows) = ([[0; 16]; 16], [0; 16], 0);
        let (mut remaining, mut byte) = (shifts, 0);
        while let [(low, high, delta), rest @ ..] = remaining {
            assert!(byte <= *low as usize && *low <= *high, "ranges are sorted and disjoint");
            byte = *low as usize;
            while byte <= *high as usize {
                let is_ascii = (byte as u8 | delta.wrapping_add(byte as u8)).is_ascii();
                assert!(is_ascii || !I::IS_TEXT, "a map on text keeps to ASCII");
                deltas[byte >> 4][byte & 15] = *delta;
                if changed_rows == 0 || rows[changed_rows - 1] != (byte >> 4) as u8 {
                    rows[changed_rows] = (byte >> 4) as u8;
                    changed_rows += 1;
                }
                byte += 1;
            }
            remaining = rest;
        }
        Self { shifts, deltas, rows, changed_rows, words: PhantomData }
    }

    #[inline(always)]
    fn byte(&self, byte: u8) -> u8 {
        byte.wrapping_add(self.deltas.as_flattened()[usize::from(byte)])
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn lanes<V: Simd>(&self, simd: V, vector: V::Vector) -> Lanes {
        let mut result = vector;
        if V::HAS_LOOKUP && self.changed_rows + 1 < self.shifts.len() {
            let (high, low) = (simd.high_nibbles(vector), simd.and(vector, simd.splat(15)));
            for &row in self.rows.iter().take(self.changed_rows) {
                let deltas = simd.lookup(&self.deltas[usize::from(row & 15)], low);
                result = simd.add(result, simd.and(deltas, simd.equal(high, simd.splat(row))));
            }
        } else if self.shifts.len() <= MOST_SHIFTS {
            for &(low, high, delta) in self.shifts {
                result =
                    simd.add(result, simd.and(simd.in_range(vector, low, high), simd.splat(delta)));
            }
        } else {
            return simd.store(vector).map(|byte| self.byte(byte));
        }
        simd.store(result)
    }
}

// SAFETY: `new` lets text come only from text, and then changes only ASCII to ASCII. Both kernels
// write one byte for each byte, keep the bytes of a character in order, and store less than one
// vector past that.
unsafe impl<I: Word + ?Sized, W: Word + ?Sized> Rule<I, W> for ByteMap<I, W> {
    #[inline(always)]
    fn growth(&self) -> usize {
        1
    }

    #[inline]
    fn letter(&self, letter: &[u8]) -> ([u8; LONGEST_LETTER + 1], usize) {
        let mut output = [0; LONGEST_LETTER + 1];
        output.iter_mut().zip(letter).for_each(|(slot, &byte)| *slot = self.byte(byte));
        (output, letter.len())
    }

    #[inline(always)]
    fn length(&self, span: &[u8]) -> Option<usize> {
        Some(span.len())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn forward<V: Simd>(
        &self,
        simd: V,
        word: &I,
        start: usize,
        end: usize,
        out: *mut u8,
    ) -> *mut u8 {
        let mut done = 0;
        loop {
            let lanes = self.lanes(simd, load_at(simd, word.as_bytes(), start + done));
            // SAFETY: `done <= end - start`, so the store ends within the slack.
            unsafe { out.add(done).cast::<Lanes>().write(lanes) };
            done += LANES;
            if done >= end - start {
                return out.wrapping_add(end - start);
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn backward<V: Simd>(
        &self,
        simd: V,
        word: &I,
        start: usize,
        end: usize,
        out: *mut u8,
    ) -> *mut u8 {
        let (bytes, length, mut done) = (word.as_bytes(), end - start, 0);
        loop {
            let vector = simd.reverse(load_at(simd, bytes, (end - done).wrapping_sub(LANES)));
            // SAFETY: `done <= length`, so the store ends within the slack.
            unsafe { out.add(done).cast::<Lanes>().write(self.lanes(simd, vector)) };
            let not_ascii = if I::IS_TEXT { simd.bits(vector) } else { 0 };
            done += not_ascii.trailing_zeros() as usize;
            // The bytes of a character keep their order, so these go one at a time.
            while not_ascii != 0 && done < length && !bytes[end - done - 1].is_ascii() {
                let first = word.floor(end - done - 1);
                // SAFETY: `done < length`, so this store too ends within the slack.
                unsafe { out.add(done).cast::<[u8; 4]>().write(four_bytes(bytes, first)) };
                done = end - first;
            }
            if done >= length {
                return out.wrapping_add(length);
            }
        }
    }
}

/// The four bytes from `at`, with zeros past the end.
#[inline(always)]
pub(super) fn four_bytes(bytes: &[u8], at: usize) -> [u8; 4] {
    match super::chunk_at(bytes, at) {
        Some(four) => *four,
        None => core::array::from_fn(|i| bytes.get(at.wrapping_add(i)).copied().unwrap_or(0)),
    }
}
