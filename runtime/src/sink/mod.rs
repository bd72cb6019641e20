//! Where output goes: memory and writers.

mod memory;
mod writer;

pub(crate) use memory::fill_slice;
pub use writer::FmtSink;
#[cfg(feature = "std")]
pub use writer::IoSink;
pub(crate) use writer::{fill_out, fill_writer};

use crate::Error;
use crate::private::output::Run;

/// The working part of [`Sink`](crate::Sink). It cannot be named outside the crate.
pub trait Fill<W: ?Sized> {
    /// Appends what `write` writes, if that succeeds.
    fn fill(&mut self, write: impl Run<W>) -> Result<(), Error>;
}
