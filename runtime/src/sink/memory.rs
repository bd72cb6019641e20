//! Sinks in memory: a slice, a `Vec` and a `String`.

use crate::private::output::{Cursor, NoDrain, Room, Run, as_word};
use crate::{Error, Word};

/// What `write` writes, at the start of `buffer`.
#[inline]
pub(crate) fn fill_slice<W: Word + ?Sized>(
    buffer: &mut [u8],
    write: impl Run<W>,
) -> Result<&W, Error> {
    let (space, drain) = (buffer.as_mut_ptr_range(), &mut NoDrain);
    let mut room = Room::new(drain, false);
    // SAFETY: the buffer is borrowed exclusively. Kernels store only initialised bytes in it.
    let cursor = unsafe { Cursor::new(space.clone(), &mut room) };
    let (cursor, result) = write(cursor);
    result?;
    let length = cursor.at.addr() - space.start.addr();
    // SAFETY: a `Cursor<W>` wrote these bytes.
    Ok(unsafe { as_word(&buffer[..length]) })
}

#[cfg(feature = "alloc")]
mod growing {
    use alloc::string::String;
    use alloc::vec::Vec;
    use core::ops::Range;

    use super::{Cursor, Error, Room, Run, Word};
    use crate::private::kernel::SLACK;
    use crate::private::output::Drain;
    use crate::sink::Fill;

    /// The output lies in the spare capacity until the run succeeds, so a failure leaves no trace.
    struct Growing<'a>(&'a mut Vec<u8>);

    impl Growing<'_> {
        #[inline]
        fn space_from(&mut self, offset: usize) -> Range<*mut u8> {
            let start = self.0.as_mut_ptr();
            start.wrapping_add(offset)..start.wrapping_add(self.0.capacity())
        }
    }

    // SAFETY: the space is spare capacity of a vector that is borrowed exclusively.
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
            grown.then(|| self.space_from(written + bytes.len()))
        }
    }

    impl<W: Word + ?Sized> Fill<W> for Vec<u8> {
        #[inline]
        fn fill(&mut self, write: impl Run<W>) -> Result<(), Error> {
            let (length, capacity) = (self.len(), self.capacity());
            let mut drain = Growing(self);
            let space = drain.space_from(length);
            let mut room = Room::new(&mut drain, false);
            // SAFETY: that is the drain's space, and the drain is left alone until the cursor is done.
            let cursor = unsafe { Cursor::new(space, &mut room) };
            let (cursor, result) = write(cursor);
            result?;
            let end = cursor.at.addr();
            // SAFETY: the cursor lies in the vector's allocation, and all before it is written.
            unsafe { self.set_len(end - self.as_ptr().addr()) };
            if room.spare_wanted > 0 && self.capacity() != capacity {
                leave_spare(self, self.len() - length, room.spare_wanted);
            }
            Ok(())
        }
    }

    /// A vector that had to grow anyway grows enough for the next call to run its pipe in turn. What lies
    /// between the stages is guessed from the bytes that this one has `read` and `written`.
    #[cold]
    fn leave_spare(output: &mut Vec<u8>, written: usize, read: usize) {
        // A short output of a long input should not get a capacity out of all proportion.
        let between = read.clamp(written, written.saturating_mul(4));
        _ = output.try_reserve(between.saturating_mul(3));
    }

    impl Fill<str> for String {
        #[inline]
        fn fill(&mut self, write: impl Run<str>) -> Result<(), Error> {
            // SAFETY: a `Cursor<str>` appends only whole characters.
            unsafe { self.as_mut_vec() }.fill(write)
        }
    }
}
