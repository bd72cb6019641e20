//! Vectors for an expansion that writes every byte as digits for its nibbles, among fixed letters.

use super::{LANES, LONGEST_LETTER, Lanes, Simd, chunk_at};

/// One vector of output, for as many bytes as fit.
pub(super) struct Spread {
    /// The length of each output.
    width: usize,
    digits: [u8; 16],
    /// For each lane, the byte that it is for.
    sources: Lanes,
    /// 15 in the lanes for a low nibble, and in those for a high one.
    nibbles: [Lanes; 2],
    /// The other lanes: 0x80, which looks up nothing, and their letters.
    blanks: Lanes,
    letters: Lanes,
}

impl Spread {
    /// The vectors for `table`, if all its outputs have that form. The last byte of each is its length.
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
                blanks: [0; LANES],
                letters: [0; LANES],
            },
            0,
        );
        // Three outputs suggest what each lane is, and then all of them are checked against that.
        while lane < LANES {
            let (place, zero) = (lane % width, table[0][lane % width]);
            spread.sources[lane] = (lane / width) as u8;
            if table[0x11][place] == zero {
                (spread.blanks[lane], spread.letters[lane]) = (0x80, zero);
            } else {
                spread.nibbles[(table[1][place] == zero) as usize][lane] = 15;
                let mut digit = if lane < width { 0 } else { 16 };
                while digit < 16 {
                    spread.digits[digit] = table[0x11 * digit][place];
                    digit += 1;
                }
            }
            lane += 1;
        }
        let mut index = 0;
        while index < 256 * width {
            let (byte, place) = (index / width, index % width);
            let nibble = byte as u8 & spread.nibbles[0][place]
                | (byte >> 4) as u8 & spread.nibbles[1][place];
            let letter = if spread.blanks[place] == 0 {
                spread.digits[nibble as usize]
            } else {
                spread.letters[place]
            };
            if table[byte][LONGEST_LETTER] as usize != width || table[byte][place] != letter {
                return None;
            }
            index += 1;
        }
        Some(spread)
    }

    /// Writes the outputs for all of `bytes[start..end]` but its last few, and returns how far it got.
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
        let (count, digits, span) = (LANES / self.width, self.digits, &bytes[..end]);
        let (sources, blanks, letters) =
            (simd.load(&self.sources), simd.load(&self.blanks), simd.load(&self.letters));
        let (low, high, length) =
            (simd.load(&self.nibbles[0]), simd.load(&self.nibbles[1]), count * self.width);
        while let Some(source) = chunk_at(span, start) {
            let spread = simd.lookup(source, sources);
            let nibbles = simd.or(simd.and(spread, low), simd.and(simd.high_nibbles(spread), high));
            let output = simd.or(simd.lookup(&digits, simd.or(nibbles, blanks)), letters);
            // SAFETY: the caller's promise; `count` is at most the 16 bytes that were there.
            unsafe { out.cast::<Lanes>().write(simd.store(output)) };
            (start, out) = (start + count, out.wrapping_add(length));
        }
        (start, out)
    }
}
