//! Where output goes.
//!
//! Generated code writes to an [`Out`]. For every real sink that is one type, [`Cursor`], so a
//! machine is compiled once for all of them; they differ in what happens when the cursor's room
//! runs out.

mod cursor;
mod measure;
mod memory;
mod padding;
mod room;
mod spans;
mod window;
mod writer;

pub(crate) use cursor::Cursor;
pub(crate) use measure::Measure;
pub(crate) use memory::fill_slice;
pub(crate) use padding::PaddingBuffer;
pub use window::Pane;
pub(crate) use window::Window;
pub use writer::FmtSink;
#[cfg(feature = "std")]
pub use writer::IoSink;

use crate::kernel::Rule;
use crate::tape::Tape;
use crate::{Error, Word};

/// Something that [`Transducer::write`](crate::Transducer::write) can append a `W` to.
///
/// `Vec<u8>` and `IoSink` take text and bytes. `String` and [`FmtSink`] take text. No other type
/// can implement it.
pub trait Sink<W: Word + ?Sized>: Fill<W> {}

impl<W: Word + ?Sized, S: Fill<W>> Sink<W> for S {}

/// The working part of [`Sink`]. It cannot be named outside the crate.
pub trait Fill<W: Word + ?Sized> {
    /// Appends what `write` writes, if that succeeds.
    fn fill(&mut self, write: impl Run<W>) -> Result<(), Error>;
}

/// The sink took no more. From a span, it holds the position of the first letter left unwritten.
#[derive(Clone, Copy, Debug)]
pub struct Full(pub usize);

/// What generated code writes with. Each letter's output is written whole or not at all, and no
/// safe call can make a `W` that is not valid.
pub trait Out<W: Word + ?Sized> {
    /// Writes `word`.
    fn literal(&mut self, word: &W) -> Result<(), Full>;

    /// Writes the letters from `from` up to `to`.
    fn copy<T: Tape>(&mut self, tape: T, from: usize, to: usize) -> Result<(), Full>;

    /// Writes what `rule` makes of the letters from `from` up to `to`.
    fn span<T: Tape>(
        &mut self,
        tape: T,
        from: usize,
        to: usize,
        rule: &impl Rule<T::Word, W>,
    ) -> Result<(), Full>;

    /// Writes what `rule` makes of the letters from `from` down to `to`.
    fn span_back<T: Tape>(
        &mut self,
        tape: T,
        from: usize,
        to: usize,
        rule: &impl Rule<T::Word, W>,
    ) -> Result<(), Full>;

    /// Writes a byte, which must be ASCII if the output is text.
    fn byte(&mut self, value: u32) -> Result<(), Full>;

    /// Writes a character, as UTF-8.
    fn char(&mut self, value: u32) -> Result<(), Full>;
}

/// A run of a machine. It takes its [`Out`] by value, so that the write position can live in a
/// register, and gives it back.
pub trait Run<W: ?Sized>:
    for<'a> FnOnce(Cursor<'a, W>) -> (Cursor<'a, W>, Result<(), Error>)
{
}

impl<W: ?Sized, F> Run<W> for F where
    F: for<'a> FnOnce(Cursor<'a, W>) -> (Cursor<'a, W>, Result<(), Error>)
{
}
