//! A shift DFA with output: runs a sequential transducer of up to 16 states, a byte at a time.
//!
//! For each byte, the successors of all states are packed into one `u64`. The load depends only on the input, so the
//! next state is one shift away from the last. Where state 0 only copies, it is accelerated by taking a word or 16
//! bytes at once.
//!
//! It stops before a letter that it has no cell for, and leaves that to the table of letters in `step_table`. The loop
//! trusts its data, which `is_sound` must have checked.

use super::scalar_search::{WORD, equal_bytes};
use super::{Kernel, Progress, record_kernel};

/// Up to seven bytes of output, and last their count; or [`STOPS`].
type Cell = [u8; 8];

/// This letter is left to the table of letters.
const STOPS: u8 = 0x80;

const MAX_STATES: usize = 16;

/// The bytes that are tested for ASCII at once. After each miss in a row, twice as many are stepped through, up to a limit.
const ASCII_CHUNK: usize = 16;
const MAX_ASCII_BACKOFF: usize = 1024;

/// A shift DFA. Its first `rows.len()` states lie between letters; the others have read the first of two bytes.
pub struct ByteSteps<'a> {
    /// For each byte, a little-endian `u64` with the successor of each state, and then a cell for each.
    /// Up to eight states have eight bits each, which hold eight times the successor. More have four.
    pub records: &'a [u8],
    /// For each state between letters, its row in the table of letters.
    pub rows: &'a [usize],
    /// The acceleration byte: if state 0 copies every other byte and stays, the loop skips ahead to this one.
    pub waker: Option<u8>,
    /// Whether state 0 copies all of ASCII, and stays.
    pub copies_ascii: bool,
    /// If state 0 copies or drops every byte, and stays, 1 for those that it copies.
    pub keeps: Option<&'a [u8; 256]>,
}

impl ByteSteps<'_> {
    #[inline(always)]
    fn states(&self) -> usize {
        (self.records.len() / (256 * size_of::<Cell>())).saturating_sub(1)
    }

    /// The output and the next state, unless it stops.
    fn step(&self, state: usize, byte: u8) -> Option<(&[u8], usize)> {
        let record: &[Cell] =
            self.records.as_chunks().0.chunks(1 + self.states()).nth(byte.into())?;
        let (cell, successors) = (record.get(1 + state)?, u64::from_le_bytes(record[0]));
        let next = if self.states() <= 8 {
            successors >> (8 * state + 3) & 31
        } else {
            successors >> (4 * state) & 15
        };
        (cell[7] < STOPS).then(|| (&cell[..usize::from(cell[7]).min(8)], next as usize))
    }

    /// Whether it stops only between letters, writes only whole ones, and keeps within `growth`.
    pub(super) fn is_sound(&self, reads_text: bool, writes_text: bool, growth: usize) -> bool {
        let states = self.states();
        let is_record = |record: &[Cell]| {
            (states > 8 || record[0].iter().all(|next| next % 8 == 0))
                && record[1..].iter().all(|cell| cell[7] < 8 || cell[7] >= STOPS)
        };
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
        let writes = |byte: u8, count: u8| {
            (reads_text && matches!(byte, 0xc0 | 0xc1 | 0xf5..))
                || [byte]
                    .get(..count.into())
                    .is_some_and(|copy| self.step(0, byte) == Some((copy, 0)))
        };
        let is_quiet = |byte: u8| Some(byte) == self.waker || writes(byte, 1);
        (self.rows.len()..=MAX_STATES).contains(&states)
            && (self.waker.is_none() || (0..=u8::MAX).all(is_quiet))
            && (!self.copies_ascii || (0..0x80).all(|byte| writes(byte, 1)))
            && self.keeps.is_none_or(|keeps| {
                (0..=u8::MAX).zip(keeps).all(|(byte, &count)| writes(byte, count))
            })
            && self.records.as_chunks().0.chunks(1 + states).all(is_record)
            && (0..self.rows.len()).all(|state| {
                (!reads_text || treats_alike(state))
                    && (0..=u8::MAX).all(|byte| is_sound(state, byte))
            })
    }

    /// Goes on until `end`, or a letter at which it stops.
    ///
    /// # Safety
    ///
    /// As for `StepTable::run`, and [`Self::is_sound`] holds for `growth`.
    #[inline(always)]
    pub(super) unsafe fn run(
        &self,
        growth: usize,
        bytes: &[u8],
        end: usize,
        progress: &mut Progress,
    ) {
        // SAFETY: the caller's promise.
        unsafe {
            // The second byte of a character may write for both.
            match (self.states(), growth) {
                (1, 1) => self.run_with::<0, 1>(bytes, end, progress),
                (..=8, ..=2) => self.run_with::<8, 4>(bytes, end, progress),
                (..=8, _) => self.run_with::<8, 8>(bytes, end, progress),
                _ => self.run_with::<4, 8>(bytes, end, progress),
            }
        }
    }

    /// A successor has `BITS` bits, or none if there is one state. No output is longer than `WIDTH`: wide
    /// stores that overlap are slow.
    #[inline(always)]
    unsafe fn run_with<const BITS: usize, const WIDTH: usize>(
        &self,
        bytes: &[u8],
        end: usize,
        progress: &mut Progress,
    ) {
        let Progress { at, row, mut out } = *progress;
        let Some(state) = self.rows.iter().position(|&known| known == row as usize) else { return };
        let stride = size_of::<Cell>() * (1 + if BITS == 0 { 1 } else { self.states() });
        // `BITS` times the state, in the low bits.
        let (mut shift, mask) = ((BITS * state) as u64, [0, 0x3c, 0xff][BITS / 4]);
        let stops = |byte: u8, shift: &mut u64, out: &mut *mut u8| {
            // SAFETY: `is_sound` found the cells of every state that can be reached.
            let (successors, cell) = unsafe {
                let record = self.records.as_ptr().add(usize::from(byte) * stride).cast::<u64>();
                let cell = record
                    .add(1)
                    .byte_add((*shift & mask) as usize * if BITS == 4 { 2 } else { 1 });
                (u64::from_le(record.read_unaligned()), &*cell.cast::<Cell>())
            };
            if cell[7] >= STOPS {
                return true;
            }
            // SAFETY: the output so far is within its bound, and a cell is shorter than the slack.
            unsafe {
                out.copy_from_nonoverlapping(cell.as_ptr(), WIDTH);
                *out = out.add(cell[7].into());
            }
            *shift = successors.wrapping_shr(*shift as u32) << if BITS == 4 { 2 } else { 0 };
            false
        };
        let mut rest = bytes.get(at..end).unwrap_or_default();
        let (last, mut stop) = (at + rest.len(), None);
        while let Some(waker) = self.waker
            && let Some(word) = rest.first_chunk::<WORD>()
        {
            let quiet = match shift & mask {
                0 => equal_bytes(*word, waker).trailing_zeros() as usize / 8,
                _ => 0,
            };
            // SAFETY: this is what the steps on the quiet bytes would write, and a word is shorter than the slack.
            unsafe { out.cast::<[u8; WORD]>().write(*word) };
            if quiet == WORD {
                (rest, out) = (&rest[WORD..], out.wrapping_add(WORD));
                continue;
            }
            (rest, out) = (&rest[quiet..], out.wrapping_add(quiet));
            if stops(word[quiet], &mut shift, &mut out) {
                stop = Some(0);
                break;
            }
            rest = &rest[1..];
        }
        while let Some(keeps) = self.keeps.filter(|_| BITS == 0 && stop.is_none())
            && let Some((eight, later)) = rest.split_first_chunk::<8>()
        {
            // No load comes after a store whose address is not known yet.
            let (eight, mut counts) = (*eight, [0; 8]);
            for (count, byte) in counts.iter_mut().zip(eight) {
                *count = usize::from(keeps[usize::from(byte)]);
            }
            for (byte, count) in eight.into_iter().zip(counts) {
                // SAFETY: this is what its step would write, or else within the slack.
                unsafe { out.write(byte) };
                out = out.wrapping_add(count);
            }
            rest = later;
        }
        let mut stepped = ASCII_CHUNK;
        while stop.is_none() && rest.len() >= 4 {
            while self.copies_ascii
                && shift & mask == 0
                && let Some((&row, later)) = rest.split_first_chunk::<ASCII_CHUNK>()
                && u128::from_ne_bytes(row) & (u128::MAX / 0xff * 0x80) == 0
            {
                // SAFETY: ASCII is letters of any word, and the growth is at least 1.
                unsafe { out.cast::<[u8; ASCII_CHUNK]>().write(row) };
                (rest, out, stepped) = (later, out.wrapping_add(ASCII_CHUNK), ASCII_CHUNK);
            }
            let count = if self.copies_ascii { stepped.min(rest.len()) } else { rest.len() };
            let mut fours = rest[..count].as_chunks::<4>().0;
            while let [four, later @ ..] = fours {
                stop = four.iter().position(|&byte| stops(byte, &mut shift, &mut out));
                if stop.is_some() {
                    break;
                }
                fours = later;
            }
            (rest, stepped) =
                (&rest[4 * (count / 4 - fours.len())..], MAX_ASCII_BACKOFF.min(2 * stepped));
        }
        let mut passed = stop.unwrap_or(0);
        while stop.is_none() && passed < rest.len() && !stops(rest[passed], &mut shift, &mut out) {
            passed += 1;
        }
        record_kernel(Kernel::Bytes, at, last - rest.len() + passed);
        *progress = Progress {
            at: last - rest.len() + passed,
            row: self
                .rows
                .get((shift & mask) as usize / BITS.max(1))
                .map_or(row, |&row| row as u32),
            out,
        };
    }
}
