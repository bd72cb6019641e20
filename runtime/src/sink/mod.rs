//! Where output goes: memory and writers.

mod memory;
mod writer;

pub(crate) use memory::fill_slice;
pub use writer::FmtSink;
#[cfg(feature = "std")]
pub use writer::IoSink;

use crate::private::output::Run;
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
