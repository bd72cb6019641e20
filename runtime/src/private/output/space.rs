//! Memory for what lies between the stages of a pipe: on the stack, or in the spare capacity of a sink.

use core::marker::PhantomData;
use core::mem::MaybeUninit;
use core::ops::Range;

use super::padding::{FRONT, PADDING};
use super::room::{NoDrain, Room};
use super::{Cursor, Work, as_word};
use crate::private::kernel::{SLACK, Simd};
use crate::private::tape::Input;
use crate::{Error, Word};

/// What a space needs besides its letters.
const MARGINS: usize = FRONT + SLACK + PADDING;

/// A buffer for at least `SIZE` bytes.
pub(crate) type Scratch<const SIZE: usize> = MaybeUninit<Bytes<SIZE>>;

#[repr(C, align(32))]
pub(crate) struct Bytes<const SIZE: usize>([u8; SIZE], [u8; MARGINS]);

/// At least [`MARGINS`] bytes that are borrowed exclusively, and may not be initialised.
pub struct Space<'a>(Range<*mut u8>, PhantomData<&'a mut [u8]>);

impl<'a, const SIZE: usize> From<&'a mut Scratch<SIZE>> for Space<'a> {
    #[inline(always)]
    fn from(scratch: &'a mut Scratch<SIZE>) -> Self {
        let start = scratch.as_mut_ptr().cast::<u8>();
        Self(start..start.wrapping_add(SIZE + MARGINS), PhantomData)
    }
}

impl<'a> Space<'a> {
    #[inline(always)]
    pub(crate) fn borrowed(&mut self) -> Space<'_> {
        Space(self.0.clone(), PhantomData)
    }

    /// What `work` writes, between zeros, so that kernels can read whole vectors of it.
    #[inline(always)]
    pub(crate) fn fill<V: Simd, W: Word + ?Sized>(
        self,
        simd: V,
        work: impl Work<W>,
    ) -> Result<Input<'a, V, W>, Error> {
        let Range { start, end } = self.0;
        // SAFETY: the space has room for both margins, and nothing else uses it. The zeros and the cursor together
        // set all the bytes that are then borrowed, and zeros are letters of either kind of word.
        unsafe {
            start.write_bytes(0, FRONT);
            let at = write_in(start.add(FRONT)..end.sub(PADDING), work)?;
            at.write_bytes(0, PADDING);
            let length = at.addr() - start.addr();
            let word = as_word(core::slice::from_raw_parts(start, length + PADDING));
            Ok(Input::new(simd, word, FRONT, length))
        }
    }
}

/// Returns the end of what `work` has written at the start of `space`.
///
/// # Safety
///
/// `space` is valid for writes, and nothing else uses it meanwhile.
#[inline(always)]
unsafe fn write_in<W: Word + ?Sized>(
    space: Range<*mut u8>,
    work: impl Work<W>,
) -> Result<*mut u8, Error> {
    let drain = &mut NoDrain;
    let mut room = Room::new(drain, false);
    // SAFETY: the caller's promise.
    let mut cursor = unsafe { Cursor::new(space, &mut room) };
    work.run(&mut cursor).map(|()| cursor.at)
}

/// The half of a cursor's spare capacity that starts at the cursor.
pub struct Lower<'a, W: ?Sized> {
    at: &'a mut *mut u8,
    end: *mut u8,
    word: PhantomData<fn(&W)>,
}

impl<W: Word + ?Sized> Cursor<'_, W> {
    /// As [`super::Out::spare`].
    #[inline(always)]
    pub(super) fn halves(&mut self, least: usize) -> Option<(Lower<'_, W>, Space<'_>)> {
        let end = self.room.end();
        self.room.wants_spare = true;
        let half = (end.addr() - self.at.addr()) / 2;
        (half.checked_sub(MARGINS)? >= least).then(|| {
            let middle = self.at.wrapping_add(half);
            let lower = Lower { at: &mut self.at, end: middle, word: PhantomData };
            (lower, Space(middle..end, PhantomData))
        })
    }
}

impl<W: Word + ?Sized> Lower<'_, W> {
    #[inline(always)]
    pub(crate) fn space(&mut self) -> Space<'_> {
        Space(*self.at..self.end, PhantomData)
    }

    /// Makes what `work` writes the cursor's own output, if all of it fits, but for the first `skipped` bytes.
    #[inline(always)]
    pub(crate) fn keep(self, skipped: usize, work: impl Work<W>) -> Result<(), Error> {
        let start = *self.at;
        // SAFETY: this is a part of the cursor's space, which is borrowed, and ends where the upper half starts.
        // `write_in` has written whole letters up to `end`, and `after` gives whole letters of those.
        unsafe {
            let end = write_in(start..self.end, work)?;
            let all = as_word::<W>(core::slice::from_raw_parts(start, end.addr() - start.addr()));
            let length = all.after(skipped).as_bytes().len();
            if skipped > 0 {
                start.copy_from(end.sub(length), length);
            }
            *self.at = start.add(length);
        }
        Ok(())
    }
}
