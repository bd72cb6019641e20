//! The commonest states of a sequential transducer, a byte at a time.
//!
//! The successors of sixteen states fit one word, so the next state is a shift away and waits for no load.

use super::stepper::Progress;

/// Up to seven bytes of output, and last their count; or [`STOPS`].
type Cell = [u8; 8];

/// This letter is left to the table of letters.
const STOPS: u8 = 0x80;

const STATES: usize = 16;

/// The first states lie between letters. The others have read the first of two bytes.
pub struct ByteSteps {
    /// For each byte, a little-endian `u64` with four bits for each state: its successor.
    pub next: &'static [u8; 256 * 8],
    /// For each state and byte, a cell.
    pub cells: &'static [u8],
    /// For each state between letters, its row in the table of letters.
    pub rows: &'static [usize],
}

impl ByteSteps {
    /// The output and the next state, unless it stops.
    fn step(&self, state: usize, byte: u8) -> Option<(&[u8], usize)> {
        let cell: &Cell = self.cells.as_chunks().0.get(256 * state + usize::from(byte))?;
        let next =
            u64::from_le_bytes(self.next.as_chunks().0[usize::from(byte)]) >> (4 * state) & 15;
        (cell[7] < STOPS).then(|| (&cell[..usize::from(cell[7]).min(8)], next as usize))
    }

    /// Whether it stops only between letters, writes only whole ones, and keeps within `growth`.
    pub(super) fn is_sound(&self, reads_text: bool, writes_text: bool, growth: usize) -> bool {
        let states = self.cells.len() / (256 * size_of::<Cell>());
        let is_word =
            |output: &[u8]| output.len() < 8 && (!writes_text || str::from_utf8(output).is_ok());
        let is_whole = |(output, next): (&[u8], usize)| {
            is_word(output) && output.len() <= growth && next < self.rows.len()
        };
        let is_sound = |state: usize, byte: u8| match (self.step(state, byte), byte) {
            (None, _) => true,
            (_, 0x80..0xc0) if reads_text => true,
            (Some((output, next)), 0xc0..) if reads_text => {
                (0x80..0xc0).all(|more| match self.step(next, more) {
                    Some(last) if next >= self.rows.len() => {
                        byte < 0xe0
                            && output.is_empty()
                            && is_word(last.0)
                            && last.0.len() <= 2 * growth
                            && last.1 < self.rows.len()
                    }
                    Some((&[], same)) => same == next && is_whole((output, next)),
                    Some((copy, same)) => {
                        let before =
                            output.strip_suffix(&[byte]).filter(|_| output.len() <= growth);
                        same == next && copy == [more] && before.is_some_and(is_word)
                    }
                    None => false,
                })
            }
            (Some(step), _) => is_whole(step),
        };
        let treats_alike = |state: usize| {
            (0x80..0xc0).all(|more| {
                self.step(state, more).map(|step| step.0.len())
                    == self.step(state, 0x80).map(|step| step.0.len())
            })
        };
        (self.rows.len()..=STATES).contains(&states)
            && self.cells.as_chunks::<8>().0.iter().all(|cell| cell[7] < 8 || cell[7] >= STOPS)
            && (0..self.rows.len()).all(|state| {
                (!reads_text || treats_alike(state))
                    && (0..=u8::MAX).all(|byte| is_sound(state, byte))
            })
    }

    /// Goes on until `end`, or a letter at which it stops.
    ///
    /// # Safety
    ///
    /// As for `Steps::run`, and [`Self::is_sound`] holds.
    #[inline(always)]
    pub(super) unsafe fn run(&self, bytes: &[u8], end: usize, progress: &mut Progress) {
        let Progress { mut at, row, mut out } = *progress;
        let Some(state) = self.rows.iter().position(|&known| known == row) else { return };
        let (next, cells, bytes) =
            (self.next.as_chunks().0, self.cells.as_ptr().cast::<u64>(), &bytes[..end]);
        // Four times the state, in its low six bits.
        let mut shift = 4 * state as u32;
        while let Some(&byte) = bytes.get(at) {
            // SAFETY: `is_sound` found the cells of every state that can be reached.
            let cell = u64::from_le(unsafe {
                cells.add(usize::from(byte)).add((shift as usize & 60) * 64).read_unaligned()
            });
            if (cell >> 56) as u8 >= STOPS {
                break;
            }
            // SAFETY: the output so far is within its bound, and a cell is shorter than the slack.
            unsafe {
                out.cast::<u64>().write_unaligned(cell.to_le());
                out = out.add((cell >> 56) as usize);
            }
            shift = (u64::from_le_bytes(next[usize::from(byte)]).wrapping_shr(shift) as u32) << 2;
            at += 1;
        }
        *progress = Progress {
            at,
            row: self.rows.get(shift as usize / 4 % STATES).copied().unwrap_or(row),
            out,
        };
    }
}
