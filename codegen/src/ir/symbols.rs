//! Builds the table from each letter to the number of its class, in the format of the runtime's `symbols.rs`.
//!
//! Bytes and ASCII index a flat array. Other characters go through a trie of three levels, in blocks of 64 entries;
//! equal blocks are stored once.

use crate::alphabet::{Alphabet, Ranges};
use crate::interner::Interner;
use crate::plan::StandIns;

const BLOCK: u32 = 64;

/// The blocks of the trie that are not interned: the one for the lowest characters, and the first level.
const FIXED_BLOCKS: usize = 6;

/// A number for each letter.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Symbols {
    pub narrow: Vec<u8>,
    pub wide: Vec<u8>,
}

/// Letters in a row that have one number.
struct Runs {
    /// Each with its first letter.
    runs: Vec<(u32, u16)>,
    blocks: Interner<Vec<u16>>,
}

impl Runs {
    /// `total` entries for the letters from `first` on, with `each` of them to an entry. Those that lie in one run are
    /// equal, so only the first is made.
    fn entries(&mut self, first: u32, each: u32, total: u32) -> Vec<u16> {
        let mut entries = Vec::with_capacity(total as usize);
        while entries.len() < total as usize {
            let start = first + entries.len() as u32 * each;
            let next = self.runs.partition_point(|run| run.0 <= start);
            let alike = self.runs.get(next).map_or(total, |run| (run.0 - start) / each).max(1);
            let entry = if each == 1 {
                self.runs[next - 1].1
            } else {
                let block = self.entries(start, each / BLOCK, BLOCK);
                (FIXED_BLOCKS + self.blocks.intern(block)) as u16
            };
            entries.resize((entries.len() + alike as usize).min(total as usize), entry);
        }
        entries
    }
}

impl Symbols {
    /// 1 for each of these characters.
    pub fn members(chars: &Ranges) -> Self {
        Self::new(Alphabet::Char, std::slice::from_ref(chars), 1)
    }

    /// For each character that is not ASCII, its stand-in.
    pub fn stand_ins(stand_ins: &StandIns) -> Self {
        Self::new(Alphabet::Char, &stand_ins.sets(), 0)
    }

    /// The letters of each of the disjoint `sets` get a number, from `first` on. Others get 0.
    pub(crate) fn new(alphabet: Alphabet, sets: &[Ranges], first: u16) -> Self {
        let numbered = sets
            .iter()
            .zip(first..)
            .flat_map(|(set, number)| set.as_slice().iter().map(move |&range| (range, number)));
        let mut ranges: Vec<_> = numbered.collect();
        ranges.sort_unstable();
        let mut runs = vec![(0, 0)];
        for ((low, high), number) in ranges {
            runs.pop_if(|gap| gap.0 == low);
            runs.extend([(low, number), (high + 1, 0)]);
        }
        let mut runs = Runs { runs, blocks: Interner::default() };
        let narrow = runs.entries(0, 1, 256).into_iter().flat_map(u16::to_le_bytes).collect();
        if alphabet == Alphabet::Byte {
            return Self { narrow, wide: Vec::new() };
        }
        let mut fixed = runs.entries(0, BLOCK, BLOCK);
        fixed.extend(runs.entries(0, BLOCK * BLOCK, (u32::from(char::MAX) + 1) / (BLOCK * BLOCK)));
        fixed.resize(FIXED_BLOCKS * BLOCK as usize, 0);
        let mut wide = Vec::new();
        for block in [&fixed].into_iter().chain(runs.blocks.values()) {
            block.iter().for_each(|entry| wide.extend_from_slice(&entry.to_le_bytes()));
        }
        Self { narrow, wide }
    }
}
