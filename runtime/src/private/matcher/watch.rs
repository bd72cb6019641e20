//! Whether a match depends on input that has not come yet.
//!
//! Its table is that of the rule, but at the end it takes one of two exits, and says nothing else.

use super::{END, HEAD, Matcher, Outcome, START, target_of};
use crate::Word;
use crate::private::device::IS_SMALL;
use crate::private::kernel::{Class, Level};
use crate::private::tape::Tape;

/// The exit with which `START` is the first attempt that more input could change.
const UNDECIDED: usize = 1;

/// A run that is in the same state after this many bytes may well stay there.
const STRETCH: usize = 128;

/// Finding out which letters it stays on takes as long as this many steps.
const WORTH_A_LOOK: usize = 256;

/// A run of a table that has met the end of a piece. With the next piece it goes on, and does not
/// read the old letters again. It has `R` registers.
pub struct Watch<const R: usize> {
    /// `None` if there is no such run.
    matcher: Option<&'static Matcher>,
    row: usize,
    at: usize,
    registers: [usize; R],
}

impl<const R: usize> Watch<R> {
    pub(crate) const NONE: Self = Self { matcher: None, row: 0, at: 0, registers: [0; R] };

    /// The first place from `from` on at which more input could change what `matcher` finds, or `usize::MAX`.
    /// A simulation gets `ROOM` words.
    #[cold]
    #[inline(never)]
    pub fn undecided<T: Tape, const ROOM: usize>(
        &mut self,
        matcher: &'static Matcher,
        mut tape: T,
        from: usize,
        (low, high): (usize, usize),
    ) -> usize {
        let before = matcher.side_before(&mut tape, low, from);
        let row = matcher.start(before);
        *self = Self { matcher: Some(matcher), row, at: from, registers: [from; R] };
        self.go_on(tape.view_after(from).word).unwrap_or_else(|| {
            let mut registers = [from; R];
            matcher.simulate::<T, ROOM>(tape, before, from, (low, high), &mut registers);
            if registers.get(HEAD) == Some(&high) { from } else { usize::MAX }
        })
    }

    /// Whether the attempt at `from` is as undecided as it was, now that `word` is longer.
    #[inline]
    pub(crate) fn still_waits<W: Word + ?Sized>(&mut self, word: &W, from: usize) -> bool {
        R > 0 && from < self.at && self.go_on(word) == Some(from)
    }

    /// As [`Self::undecided`], by the table alone; `None` if that leaves it open.
    fn go_on<W: Word + ?Sized>(&mut self, word: &W) -> Option<usize> {
        let (matcher, bytes) = (self.matcher.take()?, word.as_bytes());
        let (mut at, mut row, mut stretch) = (self.at, self.row, STRETCH);
        while at < bytes.len() {
            let (span, before) =
                ((at, word.ceil(bytes.len().min(at.saturating_add(stretch)))), row);
            row = match matcher.walk((W::IS_TEXT, bytes), span, 0, row, &mut self.registers) {
                Outcome::Row(row) => row,
                Outcome::Exit(_) => return Some(usize::MAX),
                Outcome::LeftOut => return None,
            };
            at = span.1;
            if !IS_SMALL && row == before && bytes.len() - at > WORTH_A_LOOK {
                let passed = matcher.stay(row, W::IS_TEXT, &bytes[at..]);
                stretch = if passed < WORTH_A_LOOK { stretch.saturating_mul(2) } else { STRETCH };
                at += passed;
            }
        }
        let mut registers = self.registers;
        match matcher.step(row, END, bytes.len(), &mut registers) {
            Outcome::Exit(UNDECIDED) => {
                (self.matcher, self.row, self.at) = (Some(matcher), row, bytes.len());
                registers.get(START).copied()
            }
            Outcome::Exit(_) => Some(usize::MAX),
            _ => None,
        }
    }

    #[inline]
    pub(crate) fn forget(&mut self) {
        self.matcher = None;
    }

    #[inline]
    pub(crate) fn move_by(&mut self, distance: usize) {
        if self.matcher.is_some() {
            let places = self.registers.iter_mut().chain([&mut self.at]);
            places.for_each(|place| *place = place.wrapping_add(distance));
        }
    }
}

impl Matcher {
    /// How many of `bytes` are letters that lead from `row` to itself, and move no register.
    #[inline(never)]
    fn stay(&self, row: usize, is_text: bool, bytes: &[u8]) -> usize {
        let mut leaves = [true; 256];
        for (leaves, byte) in leaves.iter_mut().zip(0..=if is_text { 0x7f } else { u8::MAX }) {
            let cell = self.cell(row, self.symbols.of_byte(byte));
            *leaves = cell.is_none_or(|cell| target_of(cell) != row || cell[6..] != [0, 0]);
        }
        Class::from_members(leaves).find_far(Level::detect(), bytes)
    }
}
