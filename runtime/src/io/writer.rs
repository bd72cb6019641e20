//! Transforming what is written.

use core::fmt;
use std::io::{self, Write};

use super::{GrowingFeed, PIECE, Waiting, io_error};
use crate::Streaming;

/// Writes to `W` the output of `M` on all that is written to it.
///
/// Each write passes on the output that is certain. Call [`Writer::finish`] for the rest: dropping the
/// writer writes it too, except in a panic, but cannot report an error.
///
/// If `W` fails after some input was taken, the next call reports that. The output waits, so nothing is
/// lost if the call is tried again.
///
/// ```
/// use std::io::Write;
///
/// revpeb::transducer! {
///     #[streaming]
///     machine Hide: char = replace { r"token=\w+" => "token=?" };
/// }
///
/// let mut log = revpeb::io::Writer::<Hide, _>::new(Vec::new());
/// write!(log, "GET /?tok")?;
/// write!(log, "en={}", 4711)?;
/// assert_eq!(log.finish()?, b"GET /?token=?");
/// # Ok::<(), std::io::Error>(())
/// ```
pub struct Writer<M: Streaming, W: Write> {
    /// `None` once `finish` has taken it.
    inner: Option<W>,
    feed: GrowingFeed<M>,
    output: Waiting,
    /// An error of `inner` that no call has reported yet.
    unreported: Option<io::Error>,
}

impl<M: Streaming, W: Write> Writer<M, W> {
    /// Wraps a writer, or a `&mut` to one.
    pub fn new(inner: W) -> Self {
        let (feed, output) = (GrowingFeed::<M>::NEW, Waiting::default());
        Self { inner: Some(inner), feed, output, unreported: None }
    }

    /// The writer.
    pub fn get_ref(&self) -> &W {
        self.inner.as_ref().expect("only `finish` takes the writer")
    }

    /// The writer. What is written through this, `M` does not see.
    pub fn get_mut(&mut self) -> &mut W {
        self.inner.as_mut().expect("only `finish` takes the writer")
    }

    /// Ends the input, writes the rest of the output, flushes, and returns the writer.
    ///
    /// It cannot be tried again, so after an error the output that waits is lost.
    pub fn finish(mut self) -> io::Result<W> {
        let result = self.end();
        let inner = self.inner.take().expect("only `finish` takes the writer");
        result.map(|()| inner)
    }

    fn end(&mut self) -> io::Result<()> {
        let result = self.feed.finish(&mut self.output.bytes);
        self.flush()?;
        result.map_err(io_error)
    }

    /// Hands over all the output that waits.
    fn deliver(&mut self) -> io::Result<()> {
        let Self { inner: Some(inner), output, unreported, .. } = self else { return Ok(()) };
        unreported.take().map_or(Ok(()), Err)?;
        while !output.bytes.is_empty() {
            match inner.write(output.rest()) {
                Ok(0) => return Err(io::ErrorKind::WriteZero.into()),
                Ok(count) => output.consume(count),
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }

    /// Keeps an error for the next call. One that only asks for another try will get that anyway.
    fn try_to_deliver(&mut self) {
        self.unreported =
            self.deliver().err().filter(|error| error.kind() != io::ErrorKind::WouldBlock);
    }
}

impl<M: Streaming, W: Write> Write for Writer<M, W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.deliver()?;
        let piece = &bytes[..bytes.len().min(PIECE)];
        let result = self.feed.push(piece, &mut self.output.bytes);
        self.try_to_deliver();
        result.map(|()| piece.len()).map_err(io_error)
    }

    /// What `M` holds back stays, since the input may go on.
    fn flush(&mut self) -> io::Result<()> {
        self.deliver()?;
        self.get_mut().flush()
    }
}

impl<M: Streaming, W: Write> Drop for Writer<M, W> {
    fn drop(&mut self) {
        if self.inner.is_some() && !std::thread::panicking() {
            _ = self.end();
        }
    }
}

impl<M: Streaming, W: Write + fmt::Debug> fmt::Debug for Writer<M, W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Writer").field("inner", self.get_ref()).finish_non_exhaustive()
    }
}
