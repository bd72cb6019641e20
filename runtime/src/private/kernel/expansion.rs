//! Replaces some bytes by short strings and copies the rest, as an HTML or JSON escaper does.
//!
//! Vectors find the *special* bytes, those that need their table entry, among 64 at a time. The gaps between them are
//! copied by whole vectors, and each entry is written over the excess. Where special bytes are dense, every byte goes
//! through the table. On text only ASCII changes. Small devices use `small_expansion.rs` in place of this file.

use core::marker::PhantomData;
use core::ops::Range;

use super::byte_class::{ClassTest, WithClassTest};
use super::hex_expansion::HexExpansion;
use super::{Class, LANES, LONGEST_LETTER, Lanes, Rule, Simd, chunk_at, four_bytes, load_at};
use crate::Word;

/// An output, padded, with its length in the last byte.
type Entry = [u8; LONGEST_LETTER + 1];

/// The bytes that the forward kernel looks at in one go.
const STRIDE: usize = 2 * LANES;

/// From this many special bytes in a stride, few gaps between them are longer than a vector.
const MIN_CROWDED_SPECIALS: u32 = 5;

/// In a short span, each of up to this many special bytes starts a new stride.
const MAX_RESTART_SPECIALS: u32 = 2;

/// With more than this, the table alone is faster.
const MAX_VECTOR_SPECIALS: u32 = 20;

/// A function from the bytes of `I` to strings of `W`. On text it changes only ASCII.
pub struct Expansion<I: ?Sized, W: ?Sized> {
    table: [Entry; 256],
    /// A range of bytes that vectors can map, and what is added to them.
    shift: (u8, u8, u8),
    /// The other bytes that are not copied.
    special: Class,
    spread: Option<HexExpansion>,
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
        let shift = longest_shift(&table);
        byte = shift.0 as usize;
        while shift.2 != 0 && byte <= shift.1 as usize {
            (special[byte], byte) = (false, byte + 1);
        }
        let (special, spread) = (Class::from_members(special), HexExpansion::new(&table));
        Self { table, shift, special, spread, growth, words: PhantomData }
    }

    /// Writes the output for `byte`, and returns the place after it.
    ///
    /// # Safety
    ///
    /// `out` is valid for writes of one [`Entry`].
    #[inline(always)]
    unsafe fn put(&self, byte: u8, out: *mut u8) -> *mut u8 {
        // SAFETY: the caller's promise.
        unsafe { self.put_by::<{ size_of::<Entry>() }>(byte, out) }
    }

    /// As [`Self::put`], with a store of `WIDTH` bytes, which is at least the growth.
    #[inline(always)]
    unsafe fn put_by<const WIDTH: usize>(&self, byte: u8, out: *mut u8) -> *mut u8 {
        let entry = &self.table[usize::from(byte)];
        // SAFETY: the caller's promise; a length is less than the size of an entry.
        unsafe {
            out.copy_from_nonoverlapping(entry.as_ptr(), WIDTH);
            out.add(entry[LONGEST_LETTER].into())
        }
    }

    /// Writes the outputs for `bytes`, which may be read backward, with no vectors. Wide stores that overlap
    /// are slow, so these are as narrow as they can be.
    ///
    /// # Safety
    ///
    /// `out` is valid for writes of those outputs and one [`Entry`].
    #[inline(never)]
    unsafe fn by_words<const BACKWARD: bool>(&self, bytes: &[u8], out: *mut u8) -> *mut u8 {
        // SAFETY: the caller's promise.
        unsafe { self.by_words_inline::<BACKWARD>(bytes, out) }
    }

    #[inline(always)]
    unsafe fn by_words_inline<const BACKWARD: bool>(&self, bytes: &[u8], out: *mut u8) -> *mut u8 {
        // SAFETY: the caller's promise.
        unsafe {
            match self.growth {
                1 => self.by_words_of::<BACKWARD, 1>(bytes, out),
                2 => self.by_words_of::<BACKWARD, 2>(bytes, out),
                3 | 4 => self.by_words_of::<BACKWARD, 4>(bytes, out),
                5..=8 => self.by_words_of::<BACKWARD, 8>(bytes, out),
                _ => self.by_words_of::<BACKWARD, 16>(bytes, out),
            }
        }
    }

    #[inline(always)]
    unsafe fn by_words_of<const BACKWARD: bool, const WIDTH: usize>(
        &self,
        bytes: &[u8],
        mut out: *mut u8,
    ) -> *mut u8 {
        // SAFETY: the caller's promise.
        let put = |out, &byte: &u8| unsafe { self.put_by::<WIDTH>(byte, out) };
        if BACKWARD {
            let (rest, words) = bytes.as_rchunks::<8>();
            return rest
                .iter()
                .rfold(words.iter().rfold(out, |out, word| word.iter().rfold(out, put)), put);
        }
        // Narrow stores cost less than a test that is often wrong.
        let (tests, (words, rest)) = (WIDTH > 2 && self.shift.2 == 0, bytes.as_chunks::<8>());
        let is_copied = |word: &[u8; 8]| {
            tests && !word.iter().fold(false, |any, &byte| any | self.special.contains(byte))
        };
        for word in words {
            if WIDTH == 2 && self.spread.as_ref().is_some_and(HexExpansion::takes_all) {
                // Every output has that width, so no store waits for a length.
                for &byte in word {
                    // SAFETY: the caller's promise.
                    unsafe { self.put_by::<2>(byte, out) };
                    out = out.wrapping_add(2);
                }
            } else if is_copied(word) {
                // SAFETY: this is the output for the word.
                unsafe { out.cast::<[u8; 8]>().write(*word) };
                out = out.wrapping_add(word.len());
            } else {
                out = word.iter().fold(out, put);
            }
        }
        if let Some(last) = bytes.last_chunk().filter(|last| is_copied(last)) {
            let end = out.wrapping_add(rest.len());
            // SAFETY: those of its bytes that are not in `rest` have just been copied to where they go again.
            unsafe { end.cast::<[u8; 8]>().sub(1).write(*last) };
            return end;
        }
        rest.iter().fold(out, put)
    }
}

/// The longest range of bytes that each become one byte a fixed distance away; or no change.
const fn longest_shift(table: &[Entry; 256]) -> (u8, u8, u8) {
    let (mut best, mut current, mut byte) = ((0, 0, 0), (0, 0, 0), 0u8);
    loop {
        let entry = &table[byte as usize];
        let delta = if entry[LONGEST_LETTER] == 1 { entry[0].wrapping_sub(byte) } else { 0 };
        current = (if delta == current.2 { current.0 } else { byte }, byte, delta);
        if delta != 0 && (best.2 == 0 || current.1 - current.0 > best.1 - best.0) {
            best = current;
        }
        if byte == u8::MAX {
            return best;
        }
        byte += 1;
    }
}

/// The arguments of the forward kernel, which are as [`Rule::forward`] asks.
struct Forward<'a, I: ?Sized, W: ?Sized, const SHIFTS: bool> {
    rule: &'a Expansion<I, W>,
    bytes: &'a [u8],
    start: usize,
    end: usize,
    out: *mut u8,
}

impl<I: Word + ?Sized, W: Word + ?Sized, const SHIFTS: bool> WithClassTest
    for Forward<'_, I, W, SHIFTS>
{
    type Result = *mut u8;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<V: Simd>(self, simd: V, test: impl ClassTest) -> *mut u8 {
        let Self { rule, bytes, mut start, end, mut out } = self;
        let shift = rule.shift;
        while start < end {
            let count = (end - start).min(STRIDE);
            let block = chunk_at::<{ 2 * STRIDE }>(bytes, start);
            let mut special = u64::MAX;
            if let Some(block) = block {
                let low = simd.bits(test.hits(simd, load_at(simd, block, 0)));
                let high = simd.bits(test.hits(simd, load_at(simd, block, LANES)));
                special =
                    (u64::from(low) | u64::from(high) << LANES) & u64::MAX >> (STRIDE - count);
            }
            // SAFETY: `special` is cut to `count` bits, and the caller gave the room for `count`
            // more bytes. An entry is shorter than the slack.
            unsafe {
                match (block, special.count_ones()) {
                    (Some(block), ..MIN_CROWDED_SPECIALS) => {
                        out = Stride::<V, SHIFTS, false>(simd, shift, block)
                            .write(rule, count, special, out)
                    }
                    (Some(block), ..=MAX_VECTOR_SPECIALS) => {
                        out = Stride::<V, SHIFTS, true>(simd, shift, block)
                            .write(rule, count, special, out)
                    }
                    _ => out = rule.by_words::<false>(&bytes[start..start + count], out),
                }
            }
            start += count;
        }
        out
    }
}

/// A stride of input, with as much again after it.
#[derive(Clone, Copy)]
struct Stride<'a, V, const SHIFTS: bool, const CROWDED: bool>(
    V,
    (u8, u8, u8),
    &'a [u8; 2 * STRIDE],
);

impl<V: Simd, const SHIFTS: bool, const CROWDED: bool> Stride<'_, V, SHIFTS, CROWDED> {
    /// Writes the vector at `from`, with the shift applied.
    ///
    /// # Safety
    ///
    /// `from` is at most `STRIDE + LANES`, and `out` is valid for writes of a vector.
    #[inline(always)]
    unsafe fn copy(self, from: usize, out: *mut u8) {
        let Self(simd, (low, high, delta), block) = self;
        // SAFETY: the caller's promise.
        let mut vector = simd.load(unsafe { &*block.as_ptr().add(from).cast() });
        if SHIFTS {
            vector =
                simd.add(vector, simd.and(simd.in_range(vector, low, high), simd.splat(delta)));
        }
        // SAFETY: the caller's promise.
        unsafe { out.cast::<Lanes>().write(simd.store(vector)) };
    }

    /// Copies up to each special byte, and beyond, and writes that byte's entry over the excess.
    ///
    /// # Safety
    ///
    /// `count <= STRIDE`, `special` has no bit from `count` on, and `out` is valid for writes of
    /// `count * growth + STRIDE` bytes.
    #[inline(always)]
    unsafe fn write<I: Word + ?Sized, W: Word + ?Sized>(
        self,
        rule: &Expansion<I, W>,
        count: usize,
        mut special: u64,
        mut out: *mut u8,
    ) -> *mut u8 {
        let mut done = 0;
        // SAFETY: `done <= count`. At each store, `out` has advanced by at most `done * growth`,
        // and the stores from there reach no further than a stride.
        unsafe {
            while special != 0 {
                let at = special.trailing_zeros() as usize;
                self.copy(done, out);
                if !CROWDED || at - done > LANES {
                    self.copy(done + LANES, out.add(LANES));
                }
                out = rule.put(self.2[at], out.add(at - done));
                (done, special) = (at + 1, special & (special - 1));
            }
            self.copy(done, out);
            self.copy(done + LANES, out.add(LANES));
            out.add(count - done)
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
    fn copied<V: Simd>(&self, simd: V, bytes: &[u8], start: usize, end: usize) -> usize {
        if self.shift.2 == 0 { self.special.find(simd, bytes, start, end) } else { start }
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
        if !V::HAS_VECTORS {
            // SAFETY: the caller's promise. An entry is shorter than the slack.
            return unsafe { self.by_words::<false>(&bytes[start..end], out) };
        }
        if let Some(spread) = self.spread.as_ref().filter(|_| V::HAS_LOOKUP) {
            // SAFETY: the caller's promise. A vector is shorter than the slack.
            (start, out) = unsafe { spread.write(simd, bytes, start, end, out) };
        }
        match self.shift.2 {
            0 => self
                .special
                .with_test(simd, Forward::<I, W, false> { rule: self, bytes, start, end, out }),
            _ => self
                .special
                .with_test(simd, Forward::<I, W, true> { rule: self, bytes, start, end, out }),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn short<V: Simd, const BACKWARD: bool>(
        &self,
        simd: V,
        word: &I,
        Range { mut start, end }: Range<usize>,
        mut out: *mut u8,
    ) -> Option<*mut u8> {
        if BACKWARD {
            return None;
        }
        let (bytes, (low, high, delta)) = (word.as_bytes(), self.shift);
        if let Some(spread) = &self.spread {
            V::HAS_LOOKUP.then_some(())?;
            // SAFETY: the caller's promise. A vector and an entry are shorter than the slack.
            unsafe {
                (start, out) = spread.write_few(simd, bytes, start, end, out);
                return Some(if start < end {
                    self.by_words::<false>(bytes.get(start..end)?, out)
                } else {
                    out
                });
            }
        }
        if !V::HAS_VECTORS {
            // SAFETY: the caller's promise. An entry is shorter than the slack.
            return Some(unsafe { self.by_words_inline::<false>(bytes.get(start..end)?, out) });
        }
        while start < end {
            let (rest, mut special) = (bytes.get(start..end)?, 0);
            let mut count = rest.len().min(STRIDE);
            let vectors = match chunk_at::<STRIDE>(bytes, start) {
                Some(stride) => [load_at(simd, stride, 0), load_at(simd, stride, LANES)],
                None => simd.load_few(rest),
            };
            for (half, vector) in vectors.into_iter().enumerate() {
                special |= u64::from(self.special.bits(simd, vector)) << (half * LANES);
                let shifted =
                    simd.add(vector, simd.and(simd.in_range(vector, low, high), simd.splat(delta)));
                // SAFETY: the output so far is within its bound, and a stride is shorter than the slack.
                unsafe { out.cast::<Lanes>().add(half).write(simd.store(shifted)) };
            }
            special &= u64::MAX >> (STRIDE - count);
            // SAFETY: as above, for an entry.
            unsafe {
                if special == 0 {
                    out = out.add(count);
                } else if special.count_ones() <= MAX_RESTART_SPECIALS {
                    count = special.trailing_zeros() as usize + 1;
                    out = self.put(*rest.get(count - 1)?, out.add(count - 1));
                } else {
                    // As in `by_words`, narrow stores are faster.
                    for &byte in &rest[..count] {
                        out = match self.growth {
                            ..=4 => self.put_by::<4>(byte, out),
                            _ => self.put(byte, out),
                        };
                    }
                }
            }
            start += count;
        }
        Some(out)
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
        let span = &word.as_bytes()[start..end];
        if !I::IS_TEXT || span.is_ascii() {
            // SAFETY: an entry is shorter than the slack.
            return unsafe { self.by_words::<true>(span, out) };
        }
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
