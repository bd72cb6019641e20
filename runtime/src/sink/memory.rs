//! Sinks in memory: a slice, a `Vec` and a `String`.

use core::ops::Range;

use super::Cursor;
use super::cursor::{Drain, Overflow};
use crate::{Error, Word};

/// A drain with no more room to give.
struct Fixed;

// SAFETY: it never returns room.
unsafe impl Drain for Fixed {
    unsafe fn push(&mut self, _: *mut u8, _: &[u8]) -> Option<Range<*mut u8>> {
        None
    }
}

/// What `write` writes, at the start of `buffer`.
#[inline]
pub(crate) fn fill_slice<W: Word + ?Sized>(
    buffer: &mut [u8],
    write: impl FnOnce(&mut Cursor<'_, W>) -> Result<(), Error>,
) -> Result<&W, Error> {
    let (room, mut overflow) = (buffer.as_mut_ptr_range(), Overflow::new(Fixed, false));
    // SAFETY: the buffer is borrowed exclusively. Kernels store only initialised bytes in it.
    let mut cursor = unsafe { Cursor::new(room.clone(), &mut overflow) };
    write(&mut cursor)?;
    let length = cursor.position().addr() - room.start.addr();
    // SAFETY: a `Cursor<W>` wrote these bytes.
    Ok(unsafe { as_word(&buffer[..length]) })
}

/// # Safety
///
/// `bytes` are whole letters of `W`, such as a `Cursor<W>` writes.
#[inline(always)]
pub(super) unsafe fn as_word<W: Word + ?Sized>(bytes: &[u8]) -> &W {
    // SAFETY: only `str` has no `from_bytes`, and then the caller promises UTF-8.
    W::from_bytes(bytes).unwrap_or_else(|| W::from_text(unsafe { str::from_utf8_unchecked(bytes) }))
}

#[cfg(feature = "alloc")]
mod growing {
    use alloc::string::String;
    use alloc::vec::Vec;

    use super::{Cursor, Drain, Error, Overflow, Range, Word};
    use crate::kernel::SLACK;
    use crate::sink::Fill;

    /// The output lies in the spare capacity until the run succeeds, so a failure leaves no trace.
    struct Growing<'a>(&'a mut Vec<u8>);

    impl Growing<'_> {
        #[inline]
        fn room_from(&mut self, offset: usize) -> Range<*mut u8> {
            let start = self.0.as_mut_ptr();
            start.wrapping_add(offset)..start.wrapping_add(self.0.capacity())
        }
    }

    // SAFETY: the room is spare capacity of a vector that is borrowed exclusively.
    unsafe impl Drain for Growing<'_> {
        unsafe fn push(&mut self, at: *mut u8, bytes: &[u8]) -> Option<Range<*mut u8>> {
            let (old_length, written) = (self.0.len(), at.addr() - self.0.as_ptr().addr());
            // SAFETY: all before `at` is written. It counts as length only while the vector moves.
            unsafe { self.0.set_len(written) };
            let grown = self.0.try_reserve(bytes.len().saturating_add(2 * SLACK)).is_ok();
            if grown {
                self.0.extend_from_slice(bytes);
            }
            self.0.truncate(old_length);
            grown.then(|| self.room_from(written + bytes.len()))
        }
    }

    impl<W: Word + ?Sized> Fill<W> for Vec<u8> {
        #[inline]
        fn fill(
            &mut self,
            write: impl FnOnce(&mut Cursor<'_, W>) -> Result<(), Error>,
        ) -> Result<(), Error> {
            let length = self.len();
            let mut overflow = Overflow::new(Growing(self), false);
            let room = overflow.drain.room_from(length);
            // SAFETY: that is the drain's room.
            let mut cursor = unsafe { Cursor::new(room, &mut overflow) };
            write(&mut cursor)?;
            let end = cursor.position().addr();
            // SAFETY: the cursor lies in the vector's allocation, and all before it is written.
            unsafe { self.set_len(end - self.as_ptr().addr()) };
            Ok(())
        }
    }

    impl Fill<str> for String {
        #[inline]
        fn fill(
            &mut self,
            write: impl FnOnce(&mut Cursor<'_, str>) -> Result<(), Error>,
        ) -> Result<(), Error> {
            // SAFETY: a `Cursor<str>` appends only whole characters.
            unsafe { self.as_mut_vec() }.fill(write)
        }
    }
}
