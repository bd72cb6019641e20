//! The keys of a table. The generator's `lower/trie.rs` writes the data.

use crate::private::tape::Tape;

/// Beside the byte of a cell: it ends a key that no other starts with.
const LEAF: u64 = 1 << 8;

/// A trie over bytes. Where only one key is left, the rest of it is spelled out.
pub struct Trie {
    /// Little-endian words of 64 bits. A node's row has a cell for each byte that goes on from it, and the rows lie
    /// in each other's gaps, the root's first. A cell has its byte, `LEAF`, and fields of 27 and 28 bits. In a
    /// leaf they are the ends of the value; elsewhere the next row and the place of a record, with 0 for none.
    pub cells: &'static [u8],
    /// Each is three little-endian `u32`: the ends of a value, and the length of the rest of its key, which follows.
    pub records: &'static [u8],
}

impl Trie {
    /// The end of the longest key from `from` on, or else `from`; and the ends of its value.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn longest<T: Tape<Word = [u8]>>(
        &self,
        mut tape: T,
        from: usize,
        limit: usize,
    ) -> [usize; 3] {
        let (cells, mut best, mut at, mut row) = (self.cells.as_chunks().0, [from, 0, 0], from, 0);
        while at < limit {
            let byte = tape.letter(at);
            let cell = cells.get(row + usize::from(byte)).map(|&cell| u64::from_le_bytes(cell));
            let Some(cell) = cell.filter(|&cell| cell as u8 == byte) else { break };
            let (first, second) = ((cell >> 9) as usize % (1 << 27), (cell >> 36) as usize);
            at = tape.step(at);
            if cell & LEAF != 0 {
                return [at, first, second];
            }
            if second != 0
                && let Some(found) = self.record(second, &mut tape, at, limit)
            {
                best = found;
            }
            if first == 0 {
                break;
            }
            row = first;
        }
        best
    }

    /// What [`Self::longest`] gives, if the rest of this record's key lies at `at`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn record<T: Tape<Word = [u8]>>(
        &self,
        place: usize,
        tape: &mut T,
        mut at: usize,
        limit: usize,
    ) -> Option<[usize; 3]> {
        let (words, rest) = self.records.get(place..)?.split_first_chunk::<12>()?;
        let word = |index: usize| u32::from_le_bytes(words.as_chunks().0[index]) as usize;
        for &byte in rest.get(..word(2))? {
            (at < limit && tape.letter(at) == byte).then_some(())?;
            at = tape.step(at);
        }
        Some([at, word(0), word(1)])
    }
}
