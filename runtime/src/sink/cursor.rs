//! Writing into raw room, with a slow path for when it runs short.

use core::marker::PhantomData;
use core::ops::Range;
use core::ptr;

use super::{Detach, Full, Out};
use crate::Word;
use crate::kernel::{Rule, SLACK, chunk_at};
use crate::tape::{Tape, View};
use crate::word::Letters;

/// A copy of up to this many bytes is one store of fixed size.
const SHORT_COPY: usize = 64;

/// What a sink does when a cursor's room is used up.
///
/// # Safety
///
/// The room that `push` returns is valid for writes, and overlaps no input, until the next `push`.
pub(super) unsafe trait Drain {
    /// Takes the output so far, then `bytes`, and returns fresh room; `None` if it cannot.
    ///
    /// # Safety
    ///
    /// `at` lies in the current room, all of which has been written up to it.
    unsafe fn push(&mut self, at: *mut u8, bytes: &[u8]) -> Option<Range<*mut u8>>;
}

/// The part of a cursor that only the slow path needs.
pub(super) struct Overflow<D: ?Sized> {
    end: *mut u8,
    /// Whether to drain as soon as the fast path lacks room, rather than fill the room exactly.
    is_eager: bool,
    pub(super) drain: D,
}

impl<D: Drain> Overflow<D> {
    #[inline]
    pub(super) fn new(drain: D, is_eager: bool) -> Self {
        Self { end: ptr::null_mut(), is_eager, drain }
    }
}

/// A place to write a `W`. What lies before it is whole letters.
pub struct Cursor<'a, W: ?Sized> {
    at: *mut u8,
    /// The fast path's output may end at this address: [`SLACK`] bytes of room lie past it.
    limit: usize,
    /// `None` once detached.
    overflow: Option<&'a mut Overflow<dyn Drain + 'a>>,
    word: PhantomData<fn(&W)>,
}

impl<'a, W: Word + ?Sized> Cursor<'a, W> {
    /// # Safety
    ///
    /// `room` is the drain's current room: valid for writes, and overlapping no input.
    #[inline]
    pub(super) unsafe fn new(
        room: Range<*mut u8>,
        overflow: &'a mut Overflow<dyn Drain + 'a>,
    ) -> Self {
        overflow.end = room.end;
        let limit = room.end.addr().saturating_sub(SLACK);
        Self { at: room.start, limit, overflow: Some(overflow), word: PhantomData }
    }

    /// The end of the output, in the drain's current room.
    #[inline]
    pub(super) fn position(&self) -> *mut u8 {
        self.at
    }

    /// Whether the fast path may write `count` bytes, which is at most `isize::MAX`.
    #[inline(always)]
    fn fits(&self, count: usize) -> bool {
        count.cast_signed() <= self.limit.wrapping_sub(self.at.addr()).cast_signed()
    }

    #[inline(always)]
    fn room(&self) -> usize {
        self.limit.saturating_sub(self.at.addr())
    }

    /// Runs a slow path on a copy of the cursor, so that this one can stay in registers.
    #[inline(always)]
    fn slowly<R>(&mut self, work: impl FnOnce(&mut Self) -> R) -> R {
        let mut copy = self.detach();
        let result = work(&mut copy);
        *self = copy;
        result
    }

    /// Writes whole letters with no slack, and says whether the sink took them.
    #[cold]
    #[inline(never)]
    fn put_exactly(&mut self, bytes: &[u8]) -> bool {
        let Some(overflow) = &mut self.overflow else { return false };
        if !overflow.is_eager && bytes.len() <= overflow.end.addr() - self.at.addr() {
            // SAFETY: the bytes fit the room, which overlaps no input.
            unsafe { self.append(bytes) };
            return true;
        }
        // SAFETY: the cursor has written all of the room before `at`.
        let Some(room) = (unsafe { overflow.drain.push(self.at, bytes) }) else { return false };
        (self.at, overflow.end) = (room.start, room.end);
        self.limit = room.end.addr().saturating_sub(SLACK);
        true
    }

    /// # Safety
    ///
    /// `bytes` fit the room.
    #[inline(always)]
    unsafe fn append(&mut self, bytes: &[u8]) {
        // SAFETY: the caller's promise; the room overlaps nothing that can be borrowed.
        unsafe {
            self.at.copy_from_nonoverlapping(bytes.as_ptr(), bytes.len());
            self.at = self.at.add(bytes.len());
        }
    }

    /// Writes whole letters.
    #[inline(always)]
    fn put(&mut self, bytes: &[u8]) -> Result<(), Full> {
        if self.fits(bytes.len()) {
            // SAFETY: just checked.
            unsafe { self.append(bytes) };
            return Ok(());
        }
        if self.slowly(|cursor| cursor.put_exactly(bytes)) { Ok(()) } else { Err(Full(0)) }
    }

    /// Writes letters of `word[span]` one by one until the fast path has room again. Returns what
    /// is left of the span, and whether the sink took all that it was given.
    #[cold]
    #[inline(never)]
    fn trickle<I: Word + ?Sized>(
        &mut self,
        word: &I,
        mut span: Range<usize>,
        backward: bool,
        rule: &impl Rule<I, W>,
    ) -> (Range<usize>, bool) {
        while !span.is_empty() {
            let (letter, rest) = match backward {
                false => {
                    (span.start..word.ceil(span.start + 1), word.ceil(span.start + 1)..span.end)
                }
                true => (word.floor(span.end - 1)..span.end, span.start..word.floor(span.end - 1)),
            };
            let (output, length) = rule.letter(&word.as_bytes()[letter]);
            if !self.put_exactly(&output[..length]) {
                return (span, false);
            }
            span = rest;
            if self.room() >= 4 * rule.growth() {
                break;
            }
        }
        (span, true)
    }

    #[inline(never)]
    fn copy_long<T: Tape>(&mut self, mut tape: T, mut from: usize, to: usize) -> Result<(), Full> {
        loop {
            let view = tape.view_after(from);
            let Some(span) = letters_between(&view, from, to) else { return Ok(()) };
            let View { word, base } = view;
            let is_eager = self.overflow.as_ref().is_some_and(|overflow| overflow.is_eager);
            let most = if is_eager { self.room() } else { usize::MAX };
            let end = word.floor(span.start + span.len().min(most)).max(word.ceil(span.start + 1));
            self.put(&word.as_bytes()[span.start..end]).map_err(|_| Full(base + span.start))?;
            from = base + end;
        }
    }
}

/// The part of `view` between two positions of its tape, if that is one or more whole letters.
#[inline(always)]
pub(super) fn letters_between<W: Word + ?Sized>(
    view: &View<'_, W>,
    low: usize,
    high: usize,
) -> Option<Range<usize>> {
    let start = low.saturating_sub(view.base);
    let end = high.saturating_sub(view.base).min(view.word.as_bytes().len());
    (start < end && !view.word.splits_letter(start) && !view.word.splits_letter(end))
        .then_some(start..end)
}

impl<W: ?Sized> Detach for Cursor<'_, W> {
    #[inline(always)]
    fn detach(&mut self) -> Self {
        // An address below `at` leaves the fast path no room.
        let limit = core::mem::replace(&mut self.limit, self.at.addr().wrapping_sub(1));
        Self { at: self.at, limit, overflow: self.overflow.take(), word: PhantomData }
    }
}

impl<W: Word + ?Sized> Out<W> for Cursor<'_, W> {
    #[inline(always)]
    fn literal(&mut self, word: &W) -> Result<(), Full> {
        self.put(word.as_bytes())
    }

    #[inline(always)]
    fn byte(&mut self, value: u32) -> Result<(), Full> {
        let byte = if W::IS_TEXT { value as u8 & 0x7f } else { value as u8 };
        if self.fits(1) {
            // SAFETY: just checked.
            unsafe { self.append(&[byte]) };
            return Ok(());
        }
        if self.slowly(|cursor| cursor.put_exactly(&[byte])) { Ok(()) } else { Err(Full(0)) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn copy<T: Tape>(&mut self, mut tape: T, from: usize, to: usize) -> Result<(), Full> {
        const { assert!(T::Word::IS_TEXT || !W::IS_TEXT, "bytes are not text") };
        let View { word, base } = tape.view_after(from);
        let (start, length) = (from.wrapping_sub(base), to.wrapping_sub(from));
        if length <= SHORT_COPY
            && let Some(chunk) = chunk_at::<SHORT_COPY>(word.as_bytes(), start)
            && self.fits(length)
            && !(W::IS_TEXT && (word.splits_letter(start) || word.splits_letter(start + length)))
        {
            // SAFETY: `length` bytes fit, and the chunk is shorter than the slack past them.
            unsafe {
                self.at.cast::<[u8; SHORT_COPY]>().write(*chunk);
                self.at = self.at.add(length);
            }
            return Ok(());
        }
        self.slowly(|cursor| cursor.copy_long(tape, from, to))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn span<T: Tape>(
        &mut self,
        mut tape: T,
        mut from: usize,
        to: usize,
        rule: &impl Rule<T::Word, W>,
    ) -> Result<(), Full> {
        let simd = tape.simd();
        loop {
            let view = tape.view_after(from);
            let Some(Range { start, mut end }) = letters_between(&view, from, to) else {
                return Ok(());
            };
            let (word, most) = (view.word, self.room() / rule.growth());
            if end - start > most {
                let whole = start..end;
                end = word.floor(start + most);
                if end == start {
                    let (rest, took_all) =
                        self.slowly(|cursor| cursor.trickle(word, whole, false, rule));
                    from = view.base + rest.start;
                    if took_all { continue } else { return Err(Full(from)) }
                }
            }
            // SAFETY: the span is whole letters, not empty, and its greatest output fits.
            self.at = unsafe { rule.forward(simd, word, start, end, self.at) };
            from = view.base + end;
            if from == to {
                return Ok(());
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn span_back<T: Tape>(
        &mut self,
        mut tape: T,
        mut from: usize,
        to: usize,
        rule: &impl Rule<T::Word, W>,
    ) -> Result<(), Full> {
        let simd = tape.simd();
        loop {
            let view = tape.view_before(from);
            let Some(Range { mut start, end }) = letters_between(&view, to, from) else {
                return Ok(());
            };
            let (word, most) = (view.word, self.room() / rule.growth());
            if end - start > most {
                let whole = start..end;
                start = word.ceil(end - most);
                if end == start {
                    let (rest, took_all) =
                        self.slowly(|cursor| cursor.trickle(word, whole, true, rule));
                    from = view.base + rest.end;
                    if took_all { continue } else { return Err(Full(from)) }
                }
            }
            // SAFETY: the span is whole letters, not empty, and its greatest output fits.
            self.at = unsafe { rule.backward(simd, word, start, end, self.at) };
            from = view.base + start;
            if from == to {
                return Ok(());
            }
        }
    }
}
