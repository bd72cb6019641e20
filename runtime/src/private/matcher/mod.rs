//! Runs a rule's regexes as a tagged DFA from a table, and falls back on a Pike VM for states that the table leaves
//! out.
//!
//! *Registers* hold positions: the head, and the ends of the match and of its groups. A transition may set them to the
//! head or copy them. The table is compressed by row displacement, and a state is the index of its *row*. A *side* is
//! what assertions such as `\b` need to know of a neighbouring letter.
//!
//! The generator's `lower/regex_table.rs` writes the data.

// A cast to `usize` loses nothing here, but may on a 16-bit target.
#![deny(clippy::as_conversions)]

mod failure_memo;
mod partial_match;
mod pike_vm;

pub use self::failure_memo::Misses;
pub(crate) use self::partial_match::Watch;
use crate::private::arithmetic::{entry, index_of};
use crate::private::letters::Letters;
use crate::private::symbols::Symbols;
use crate::private::tape::Tape;

// The columns before those of the letters.
const DEFAULT: usize = 0;
const END: usize = 1;

/// What assertions see at either end of the span.
const EDGE: usize = 0;

// The registers before those of the groups.
const HEAD: usize = 0;
const START: usize = 1;

const HAS_STEP_RECORD: u8 = u8::MAX;

// What a step leads to. Anything else is a state that the table leaves out.
const TO_ROW: usize = 0;
const TO_EXIT: usize = 1;

/// The regexes of a `replace` or a `match`.
pub struct Matcher<'a> {
    /// The column of each letter.
    pub symbols: Symbols<'a>,
    /// For each column, what assertions see of it; empty if there are none.
    pub sides: &'a [u8],
    /// The first row, for each side of the letter before the head.
    pub starts: [u32; 6],
    /// The rows, overlaid by row displacement. A cell has eight bytes, and its numbers are little-endian.
    ///
    /// | bytes | hold |
    /// |---|---|
    /// | 0..4 | the next row, or with `HAS_STEP_RECORD`, an index into `steps` |
    /// | 4..6 | the column, which tells whether the cell belongs to the row being read |
    /// | 6, 7 | two registers that are set to the head; or byte 7 is `HAS_STEP_RECORD` |
    pub cells: &'a [u8],
    /// Records for the transitions that do not fit a cell, as `u32`s: the kind of target (`TO_ROW` or `TO_EXIT`), the
    /// target, a count, and that many pairs of a register and its source.
    pub steps: &'a [u8],
    /// Empty if nothing is simulated.
    pub nfa: &'a [u8],
}

#[inline(always)]
fn target_of(cell: &[u8; 8]) -> usize {
    cell.first_chunk().map_or(0, |&target| index_of(u32::from_le_bytes(target)))
}

#[inline(always)]
fn column_of(cell: &[u8; 8]) -> usize {
    cell[4..].first_chunk().map_or(0, |&column| u16::from_le_bytes(column).into())
}

#[inline(always)]
fn set_registers(registers: &mut [usize], numbers: [u8; 2], at: usize) {
    for number in numbers {
        if let Some(register) = registers.get_mut(usize::from(number)) {
            *register = at;
        }
    }
}

enum Outcome {
    Row(usize),
    Exit(usize),
    LeftOut,
}

impl Matcher<'_> {
    /// Runs from the `START` register to at most `high`, and returns the exit taken. `registers` then
    /// holds the head, and both ends of the match and of each group. Their number is a power of two.
    /// A simulation gets `ROOM` words.
    #[inline(never)]
    pub fn run<T: Tape, const ROOM: usize>(
        &self,
        mut tape: T,
        (low, high): (usize, usize),
        registers: &mut [usize],
    ) -> usize {
        let from = registers.get(START).copied().unwrap_or(high);
        let before = self.side_before(&mut tape, low, from);
        let (mut row, mut at) = (self.start(before), from);
        loop {
            let outcome = if at == high {
                self.step(row, END, at, registers)
            } else {
                let view = tape.view_after(at);
                let span = (at.wrapping_sub(view.base), view.offset::<T>(high));
                if span.0 >= span.1 {
                    at = high;
                    continue;
                }
                let (text, base) = ((T::Word::IS_TEXT, view.word.as_bytes()), view.base);
                let outcome = self.walk(text, span, base, row, registers);
                if let Outcome::Row(_) = outcome {
                    at = tape.settle(base.wrapping_add(span.1));
                }
                outcome
            };
            match outcome {
                Outcome::Row(next) => row = next,
                Outcome::Exit(exit) => return exit,
                Outcome::LeftOut if ROOM == 0 => return usize::MAX,
                Outcome::LeftOut => {
                    return self.simulate::<T, ROOM>(tape, before, from, (low, high), registers);
                }
            }
        }
    }

    #[inline(always)]
    fn side_before(&self, tape: &mut impl Tape, low: usize, at: usize) -> usize {
        match at == low || self.sides.is_empty() {
            true => EDGE,
            false => self.side(self.symbols.of(tape.letter_back(at))),
        }
    }

    /// The first row, after a letter of this side.
    #[inline(always)]
    fn start(&self, before: usize) -> usize {
        self.starts.get(before).map_or(0, |&row| index_of(row))
    }

    #[inline]
    fn side(&self, column: usize) -> usize {
        self.sides.get(column).map_or(EDGE, |&side| side.into())
    }

    /// Reads the letters of one view, whose first byte is at `base`.
    #[inline(never)]
    fn walk(
        &self,
        (is_text, bytes): (bool, &[u8]),
        (mut at, end): (usize, usize),
        base: usize,
        mut row: usize,
        registers: &mut [usize],
    ) -> Outcome {
        loop {
            (at, row) = self.walk_simple_cells((is_text, bytes), (at, end), base, row, registers);
            if at >= end.min(bytes.len()) {
                return Outcome::Row(row);
            }
            let seen = self.symbols.at(is_text, bytes, at);
            match self.step(row, seen.symbol, base.wrapping_add(at), registers) {
                Outcome::Row(next) => (row, at) = (next, at + seen.width),
                outcome => return outcome,
            }
        }
    }

    /// Takes the steps that fit a cell, and returns the place and row at which one does not.
    /// By itself, the loop keeps all that it needs in the processor's registers.
    #[inline(never)]
    fn walk_simple_cells(
        &self,
        (is_text, bytes): (bool, &[u8]),
        span: (usize, usize),
        base: usize,
        mut row: usize,
        registers: &mut [usize],
    ) -> (usize, usize) {
        let cells = self.cells.as_chunks::<8>().0;
        let Some(mask) = registers.len().checked_sub(1) else { return (span.0, row) };
        // The next row is all that one letter waits for, and no branch depends on it.
        let at = self.symbols.walk(
            is_text,
            bytes,
            span,
            #[inline(always)]
            |seen| {
                let cell = cells.get(seen.symbol..).and_then(|column| column.get(row));
                let cell =
                    cell.filter(|cell| column_of(cell) == seen.symbol).or_else(|| cells.get(row));
                let Some(cell) = cell.filter(|cell| cell[7] != HAS_STEP_RECORD) else {
                    return false;
                };
                row = target_of(cell);
                for number in [cell[6], cell[7]] {
                    registers[usize::from(number) & mask] = base.wrapping_add(seen.at);
                }
                true
            },
        );
        (at, row)
    }

    /// That of `column`, or else the row's default.
    #[inline(always)]
    fn cell(&self, row: usize, column: usize) -> Option<&[u8; 8]> {
        let own = |column: usize| {
            let cell = self.cells.as_chunks().0.get(row.wrapping_add(column));
            cell.filter(|cell| column_of(cell) == column)
        };
        own(column).or_else(|| own(DEFAULT))
    }

    /// Takes any one step, with the head at `at`.
    #[inline(always)]
    fn step(&self, row: usize, column: usize, at: usize, registers: &mut [usize]) -> Outcome {
        let Some(cell) = self.cell(row, column) else { return Outcome::LeftOut };
        let (target, is_step) = (target_of(cell), cell[7] == HAS_STEP_RECORD);
        // The head is register 0.
        set_registers(registers, if is_step { [0; 2] } else { [cell[6], cell[7]] }, at);
        if !is_step {
            return if column == END { Outcome::LeftOut } else { Outcome::Row(target) };
        }
        let operand = |index: usize| entry(self.steps, target.wrapping_add(index));
        for place in 0..operand(2).min(self.steps.len()) {
            let source = registers.get(operand(4 + 2 * place)).copied().unwrap_or(at);
            if let Some(register) = registers.get_mut(operand(3 + 2 * place)) {
                *register = source;
            }
        }
        match operand(0) {
            TO_ROW if column != END => Outcome::Row(operand(1)),
            TO_EXIT => Outcome::Exit(operand(1)),
            _ => Outcome::LeftOut,
        }
    }
}
