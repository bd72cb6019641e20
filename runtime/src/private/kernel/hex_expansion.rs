//! A SIMD fast path for expansions whose outputs all have one length and one pattern, such as hex or `\x41`.
//!
//! Each byte of the pattern is a fixed letter, the input byte itself, or a digit for one of its nibbles. The pattern is
//! inferred from the expansion's table, and then checked against all its entries, or all those for ASCII.

use super::{LANES, LONGEST_LETTER, Lanes, Simd, chunk_at};

/// One vector of output, for as many bytes as fit.
#[derive(Clone, Copy)]
pub(super) struct HexExpansion {
    /// The length of each output.
    width: usize,
    digits: [u8; 16],
    /// For each lane, the byte that it is for.
    sources: Lanes,
    /// 15 in the lanes for a low nibble, and in those for a high one.
    nibbles: [Lanes; 2],
    /// All ones in the lanes for the byte itself.
    whole: Lanes,
    /// Whether other bytes have other outputs, as on text.
    is_for_ascii: bool,
    /// The other lanes get the digit for 0. An exclusive or with this makes that their letter.
    letters: Lanes,
    /// Whether any lane is not a digit. A loop is compiled for each answer.
    has_letters: bool,
}

impl HexExpansion {
    /// Whether all outputs have one length.
    #[inline(always)]
    pub(super) fn takes_all(&self) -> bool {
        !self.is_for_ascii
    }

    /// The vectors for `table`, if all its outputs, or all for ASCII, have that form. The last byte of each is its length.
    pub(super) const fn new(table: &[[u8; LONGEST_LETTER + 1]; 256]) -> Option<Self> {
        let width = table[0][LONGEST_LETTER] as usize;
        if width < 2 {
            return None;
        }
        let (mut spread, mut lane) = (
            Self {
                width,
                digits: [0; 16],
                sources: [0; LANES],
                nibbles: [[0; LANES]; 2],
                whole: [0; LANES],
                is_for_ascii: table[0x80][LONGEST_LETTER] as usize != width,
                letters: [0; LANES],
                has_letters: false,
            },
            0,
        );
        // A few outputs suggest what each lane is, and then all of them are checked against that.
        while lane < LANES {
            let (place, zero) = (lane % width, table[0][lane % width]);
            spread.sources[lane] = (lane / width) as u8;
            if table[0x7e][place] == 0x7e && table[0x11][place] == 0x11 {
                spread.whole[lane] = u8::MAX;
            } else if table[0x11][place] != zero {
                spread.nibbles[(table[1][place] == zero) as usize][lane] = 15;
                let mut digit = if lane < width { 0 } else { 16 };
                while digit < 16 {
                    spread.digits[digit] = table[0x11 * digit][place];
                    digit += 1;
                }
            }
            lane += 1;
        }
        while lane > 0 {
            lane -= 1;
            spread.letters[lane] = table[0][lane % width] ^ spread.digits[0];
            spread.has_letters |= spread.letters[lane] | spread.whole[lane] != 0;
        }
        let mut index = 0;
        while index < if spread.is_for_ascii { 0x80 } else { 256 } * width {
            let (byte, place) = (index / width, index % width);
            let nibble = byte as u8 & spread.nibbles[0][place]
                | (byte >> 4) as u8 & spread.nibbles[1][place];
            let letter = spread.digits[nibble as usize]
                ^ spread.letters[place]
                ^ byte as u8 & spread.whole[place];
            if table[byte][LONGEST_LETTER] as usize != width || table[byte][place] != letter {
                return None;
            }
            index += 1;
        }
        Some(spread)
    }

    /// The outputs for as many of `bytes` as fit.
    #[inline(always)]
    fn vector<V: Simd>(&self, simd: V, bytes: &[u8; 16]) -> Lanes {
        let spread = simd.lookup(bytes, simd.load(&self.sources));
        let (low, high) = (simd.load(&self.nibbles[0]), simd.load(&self.nibbles[1]));
        let nibbles = simd.or(simd.and(spread, low), simd.and(simd.high_nibbles(spread), high));
        let digits = simd.lookup(&self.digits, nibbles);
        if !self.has_letters {
            return simd.store(digits);
        }
        let letters = simd.xor(simd.and(spread, simd.load(&self.whole)), simd.load(&self.letters));
        simd.store(simd.xor(digits, letters))
    }

    /// Writes the outputs for a start of `bytes[start..end]`, and returns how far it got.
    ///
    /// # Safety
    ///
    /// `out` is valid for writes of those outputs and a vector more.
    #[inline(always)]
    pub(super) unsafe fn write<V: Simd>(
        &self,
        simd: V,
        bytes: &[u8],
        mut start: usize,
        end: usize,
        mut out: *mut u8,
    ) -> (usize, *mut u8) {
        const ROUNDS: usize = 4;
        // A copy, which stores cannot change, so that its vectors stay in registers.
        let (spread, count) = (*self, LANES / self.width);
        let length = count * self.width;
        while !self.is_for_ascii
            && let Some(block) = chunk_at::<{ ROUNDS * 16 }>(&bytes[..end], start)
        {
            for round in 0..ROUNDS {
                // SAFETY: `count` is at most 16, so the load lies in the block. The store is as the caller promised.
                unsafe {
                    let output = spread.vector(simd, &*block.as_ptr().add(round * count).cast());
                    out.add(round * length).cast::<Lanes>().write(output);
                }
            }
            (start, out) = (start + ROUNDS * count, out.wrapping_add(ROUNDS * length));
        }
        // SAFETY: the caller's promise.
        unsafe { spread.write_few(simd, bytes, start, end, out) }
    }

    /// As [`Self::write`], a vector at a time.
    #[inline(always)]
    pub(super) unsafe fn write_few<V: Simd>(
        &self,
        simd: V,
        bytes: &[u8],
        mut start: usize,
        end: usize,
        mut out: *mut u8,
    ) -> (usize, *mut u8) {
        let most = LANES / self.width;
        while start < end
            && let Some(next) = chunk_at::<16>(bytes, start)
            && !(self.is_for_ascii && u128::from_ne_bytes(*next) & (u128::MAX / 0xff * 0x80) != 0)
        {
            // SAFETY: the caller's promise.
            unsafe { out.cast::<Lanes>().write(self.vector(simd, next)) };
            let count = most.min(end - start);
            (start, out) = (start + count, out.wrapping_add(count * self.width));
        }
        (start, out)
    }
}
