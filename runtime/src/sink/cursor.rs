//! Writing into raw room. What is written here is inlined into generated code, so it is only the
//! common cases; [`super::room`] and [`super::spans`] have the rest.

use core::marker::PhantomData;
use core::ops::Range;

use super::room::{Drain, Room};
use super::{Full, Out, spans};
use crate::Word;
use crate::kernel::{Rule, chunk_at};
use crate::tape::{Tape, View};
use crate::word::Letters;

/// A copy of up to this many bytes is one store of fixed size.
const SHORT_COPY: usize = 64;

/// A place to write a `W`. It lies in its room, and what lies before it is whole letters.
pub struct Cursor<'a, W: ?Sized> {
    pub(super) at: *mut u8,
    pub(super) room: &'a mut Room<dyn Drain + 'a>,
    word: PhantomData<fn(&W)>,
}

impl<'a, W: Word + ?Sized> Cursor<'a, W> {
    /// # Safety
    ///
    /// `space` is what the room's drain has to fill now: valid for writes, and overlapping no input.
    #[inline]
    pub(super) unsafe fn new(space: Range<*mut u8>, room: &'a mut Room<dyn Drain + 'a>) -> Self {
        room.end_at(space.end);
        Self { at: space.start, room, word: PhantomData }
    }

    /// Lends a copy to a function that is not inlined, so that this cursor can stay in registers.
    #[inline(always)]
    fn lend<R>(&mut self, work: impl FnOnce(Cursor<'_, W>) -> (*mut u8, R)) -> R {
        let result;
        (self.at, result) = work(Cursor { at: self.at, room: self.room, word: PhantomData });
        result
    }

    /// Writes whole letters.
    #[inline(always)]
    pub(super) fn put(&mut self, bytes: &[u8]) -> Result<(), Full> {
        // SAFETY: the cursor has written all of the room before `at`.
        match unsafe { self.room.put(self.at, bytes) } {
            Some(at) => self.at = at.as_ptr(),
            None => return Err(Full(0)),
        }
        Ok(())
    }
}

impl<W: Word + ?Sized> Out<W> for Cursor<'_, W> {
    #[inline(always)]
    fn literal(&mut self, word: &W) -> Result<(), Full> {
        self.put(word.as_bytes())
    }

    #[inline(always)]
    fn byte(&mut self, value: u32) -> Result<(), Full> {
        self.put(&[if W::IS_TEXT { value as u8 & 0x7f } else { value as u8 }])
    }

    #[inline(always)]
    fn char(&mut self, value: u32) -> Result<(), Full> {
        if value < 0x80 {
            return self.byte(value);
        }
        self.lend(|cursor| spans::wide_char(cursor, value))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn copy<T: Tape>(&mut self, mut tape: T, from: usize, to: usize) -> Result<(), Full> {
        const { assert!(T::Word::IS_TEXT || !W::IS_TEXT, "bytes are not text") };
        let View { word, base } = tape.view_after(from);
        let (start, length) = (from.wrapping_sub(base), to.wrapping_sub(from));
        if length <= SHORT_COPY
            && let Some(chunk) = chunk_at::<SHORT_COPY>(word.as_bytes(), start)
            && self.room.fits(self.at, length)
            && !(W::IS_TEXT && (word.splits_letter(start) || word.splits_letter(start + length)))
        {
            // SAFETY: `length` bytes fit, and the chunk is shorter than the slack past them.
            unsafe {
                self.at.cast::<[u8; SHORT_COPY]>().write(*chunk);
                self.at = self.at.add(length);
            }
            return Ok(());
        }
        self.lend(|cursor| spans::copy(cursor, tape, from, to))
    }

    #[inline(always)]
    fn span<T: Tape>(
        &mut self,
        tape: T,
        from: usize,
        to: usize,
        rule: &impl Rule<T::Word, W>,
    ) -> Result<(), Full> {
        self.lend(|cursor| spans::apply::<_, _, _, false>(cursor, tape, from, to, rule))
    }

    #[inline(always)]
    fn span_back<T: Tape>(
        &mut self,
        tape: T,
        from: usize,
        to: usize,
        rule: &impl Rule<T::Word, W>,
    ) -> Result<(), Full> {
        self.lend(|cursor| spans::apply::<_, _, _, true>(cursor, tape, from, to, rule))
    }
}
