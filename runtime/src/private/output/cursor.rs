//! A place in raw room.

use core::marker::PhantomData;
use core::ops::Range;

use super::Full;
use super::room::Room;
use crate::Word;

/// A place to write a `W`. It lies in its room, and what lies before it is whole letters.
///
/// It is two words, so that calls pass it in registers.
pub struct Cursor<'a, W: ?Sized> {
    pub(crate) at: *mut u8,
    pub(super) room: &'a mut Room,
    word: PhantomData<fn(&W)>,
}

impl<'a, W: Word + ?Sized> Cursor<'a, W> {
    /// # Safety
    ///
    /// `space` is what the room's drain has to fill now: valid for writes, and overlapping no input.
    /// The drain outlives the cursor, and nothing else uses it meanwhile.
    #[inline]
    pub(crate) unsafe fn new(space: Range<*mut u8>, room: &'a mut Room) -> Self {
        room.end_at(space.end);
        Self { at: space.start, room, word: PhantomData }
    }

    /// In a slice, which never moves, the difference of two addresses is what was written between.
    #[cfg(feature = "std")]
    #[inline(always)]
    pub(crate) fn address(&self) -> usize {
        self.at.addr()
    }

    /// Lends a copy to a function that is not inlined, so that this cursor can stay in registers.
    #[inline(always)]
    pub(super) fn lend<R>(&mut self, work: impl FnOnce(Cursor<'_, W>) -> (*mut u8, R)) -> R {
        let result;
        (self.at, result) = work(Cursor { at: self.at, room: self.room, word: PhantomData });
        result
    }

    /// Writes whole letters.
    #[inline(always)]
    pub(super) fn put(&mut self, bytes: &[u8]) -> Result<(), Full> {
        // SAFETY: the cursor has written all of the room before `at`, and `new` was promised the drain.
        match unsafe { self.room.put(self.at, bytes) } {
            Some(at) => self.at = at.as_ptr(),
            None => return Err(Full(0)),
        }
        Ok(())
    }
}
