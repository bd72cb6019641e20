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
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a sink for `{W}`",
    label = "the output cannot be appended to this",
    note = "for an `io::Write`, such as a file or standard output, pass `&mut revpeb::IoSink::new(writer)`",
    note = "`Vec<u8>` and `IoSink` take text and bytes; `String` and `FmtSink::new(writer)`, for a `fmt::Write`, take only text",
    note = "for a slice or an array, call `write_to_slice`"
)]
pub trait Sink<W: Word + ?Sized>: Fill<W> {}

#[diagnostic::do_not_recommend]
impl<W: Word + ?Sized, S: Fill<W>> Sink<W> for S {}

/// The working part of [`Sink`]. It cannot be named outside the crate.
pub trait Fill<W: Word + ?Sized> {
    /// Appends what `write` writes, if that succeeds.
    fn fill(&mut self, write: impl Run<W>) -> Result<(), Error>;
}
