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

/// With the usual window, a pipe keeps strings of this many bytes on the stack, even if a stage makes them longer.
#[cfg(feature = "alloc")]
pub(crate) const ON_THE_STACK: usize = 2048;

/// The working part of [`Sink`](crate::Sink). It cannot be named outside the crate.
pub trait Fill<W: ?Sized> {
    /// Appends what `write` writes, if that succeeds.
    fn fill(&mut self, write: impl Run<W>) -> Result<(), Error>;

    /// The same for a pipe that is faster on long inputs if the sink has capacity to spare.
    #[inline]
    fn fill_and_keep_spare(&mut self, write: impl Run<W>) -> Result<(), Error> {
        self.fill(write)
    }
}
