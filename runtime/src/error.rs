//! Why a transducer gave no output.

use core::fmt;

use crate::sink::Full;

/// Why a transducer gave no output.
///
/// ```
/// use revpeb::{ErrorKind, Transducer, transducer};
///
/// transducer! {
///     machine Digits: u8 {
///         start { end => goto next; }
///         right next { c @ '0'..='9' => emit(c), goto next; end => accept; }
///     }
/// }
///
/// let error = Digits::apply("12x4").unwrap_err();
/// assert_eq!((error.kind(), error.offset()), (ErrorKind::Rejected, 2));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Error {
    kind: ErrorKind,
    offset: usize,
}

/// The cause of an [`Error`]. Where several apply, any may be given.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input is not in the transducer's domain.
    Rejected,
    /// The machine would run forever on this input.
    Loops,
    /// The output does not fit its buffer or the memory, or its length does not fit `usize`.
    OutputFull,
    /// The writer failed. An `IoSink` keeps its `io::Error`.
    Writer,
}

impl Error {
    pub(crate) const fn new(kind: ErrorKind) -> Self {
        Self { kind, offset: 0 }
    }

    /// The cause.
    pub const fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// Where the input was rejected, in bytes and on a letter boundary; 0 for any other kind.
    ///
    /// For a written machine this is its head, or the input's length if the head was on the
    /// endmarker. Under `lines` and `each` it lies in the failing piece. Otherwise it is a hint.
    pub const fn offset(&self) -> usize {
        self.offset
    }

    pub(crate) const fn at(self, offset: usize) -> Self {
        Self { offset, ..self }
    }
}

/// The error for a reject at `offset`.
#[inline]
pub fn reject(offset: usize) -> Error {
    Error::new(ErrorKind::Rejected).at(offset)
}

/// `error`, which arose in a stream, with its place in the caller's input.
#[inline]
pub fn blame(error: Error, offset: usize) -> Error {
    if error.kind == ErrorKind::Rejected { error.at(offset) } else { error }
}

#[doc(hidden)]
impl From<Full> for Error {
    #[inline]
    fn from(_: Full) -> Self {
        Self::new(ErrorKind::OutputFull)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.kind {
            ErrorKind::Rejected => write!(f, "the input is rejected at byte {}", self.offset),
            ErrorKind::Loops => f.write_str("the machine loops forever on this input"),
            ErrorKind::OutputFull => f.write_str("the output does not fit"),
            ErrorKind::Writer => f.write_str("the writer failed"),
        }
    }
}

impl core::error::Error for Error {}
