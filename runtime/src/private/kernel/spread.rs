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
    /// The other lanes get the digit for 0. An exclusive or with this makes that their letter.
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
                letters: [0; LANES],
            },
            0,
        );
        // Three outputs suggest what each lane is, and then all of them are checked against that.
        while lane < LANES {
            let (place, zero) = (lane % width, table[0][lane % width]);
            spread.sources[lane] = (lane / width) as u8;
            if table[0x11][place] != zero {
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
        }
        let mut index = 0;
        while index < 256 * width {
            let (byte, place) = (index / width, index % width);
            let nibble = byte as u8 & spread.nibbles[0][place]
                | (byte >> 4) as u8 & spread.nibbles[1][place];
            let letter = spread.digits[nibble as usize] ^ spread.letters[place];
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
        const ROUNDS: usize = 4;
        let (count, digits, span) = (LANES / self.width, self.digits, &bytes[..end]);
        let (sources, letters) = (simd.load(&self.sources), simd.load(&self.letters));
        let (low, high, length) =
            (simd.load(&self.nibbles[0]), simd.load(&self.nibbles[1]), count * self.width);
        while let Some(block) = chunk_at::<{ ROUNDS * 16 }>(span, start) {
            for round in 0..ROUNDS {
                // SAFETY: `count` is at most 16, so the load lies in the block. The store is as the caller promised.
                unsafe {
                    let spread = simd.lookup(&*block.as_ptr().add(round * count).cast(), sources);
                    let nibbles =
                        simd.or(simd.and(spread, low), simd.and(simd.high_nibbles(spread), high));
                    let output = simd.xor(simd.lookup(&digits, nibbles), letters);
                    out.add(round * length).cast::<Lanes>().write(simd.store(output));
                }
            }
            (start, out) = (start + ROUNDS * count, out.wrapping_add(ROUNDS * length));
        }
        (start, out)
    }
}
