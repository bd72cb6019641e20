//! What a batch has done, or why it stopped.

use core::fmt;
use std::io;

/// What [`lines`](super::lines) has done.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counts {
    /// The lines read, rejected ones included.
    pub lines: u64,
    /// The lines skipped or kept.
    pub rejects: u64,
    /// The bytes read.
    pub bytes_read: u64,
    /// The bytes written.
    pub bytes_written: u64,
    /// Whether a CR without an LF stands before the first LF or after the last. It ends no line, so a
    /// file with the line ends of old Macs has been taken as one line.
    pub has_lone_cr: bool,
}

/// Why [`lines`](super::lines) stopped. Lines count from 1, and offsets in bytes from the start of their line.
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// The item failed on a line.
    #[non_exhaustive]
    Rejected {
        /// The line.
        line: u64,
        /// How it failed, and at which offset.
        cause: crate::Error,
    },
    /// The item reads text, and a line is not UTF-8. [`OnError`](super::OnError) does not apply to this.
    #[non_exhaustive]
    NotUtf8 {
        /// The line.
        line: u64,
        /// The first faulty byte.
        offset: usize,
    },
    /// The reader failed, or a line does not fit in memory.
    Read(io::Error),
    /// The writer failed.
    Write(io::Error),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Rejected { line, cause } => write!(f, "line {line}: {cause}"),
            Self::NotUtf8 { line, offset } => {
                write!(f, "line {line}: the input is not UTF-8 at byte {offset}")
            }
            Self::Read(cause) => write!(f, "cannot read the input: {cause}"),
            Self::Write(cause) => write!(f, "cannot write the output: {cause}"),
        }
    }
}

impl core::error::Error for Error {}
