//! Running an item on each line of a stream, in order, in bounded memory.
//!
//! ```
//! use revpeb::batch::{self, OnError, Options};
//!
//! revpeb::transducer! { machine Price: char = match { "[0-9]+" => "$" + input }; }
//!
//! let (options, mut output) = (Options::default().on_error(OnError::Skip), Vec::new());
//! let counts = batch::lines::<Price>(&b"12\r\nfree\n7"[..], &mut output, &options)?;
//! assert_eq!(output, b"$12\r\n$7");
//! assert_eq!((counts.lines, counts.rejects), (3, 1));
//! # Ok::<(), batch::Error>(())
//! ```

mod chunk;
mod lone_cr;
mod order;
pub(crate) mod source;
#[cfg(feature = "rayon")]
mod threads;

use core::fmt;
use std::io::{self, Read, Write};

use self::chunk::Chunk;
pub(crate) use self::lone_cr::LoneCr;
use self::order::Order;
use self::source::Source;
use crate::Transducer;

/// How many of the first rejects are reported one by one.
pub(crate) const MOST_REPORTED: usize = 10;

/// Runs `M` on each line of `reader`, and writes the results to `writer`, in order.
///
/// Lines are split as by [`str::lines`], and each keeps its `\n`, its `\r\n` or its lack of either.
/// Memory stays under 64 MB, beyond the longest line; an output of any size is streamed. Neither end
/// needs a buffer, and both are used only by the calling thread. The bytes are taken as they are,
/// a byte-order mark included. The threads are the batch's own, and while the caller waits for them
/// it runs nothing else, so it may be a job of rayon's and hold locks.
///
/// # Errors
///
/// After an [`Error`] from the input, the writer has had the output of every earlier line, and none
/// of the faulty line's.
pub fn lines<M: Transducer>(
    reader: impl Read,
    writer: impl Write,
    options: &Options,
) -> Result<Counts, Error> {
    let (counts, result) = lines_with_counts::<M>(reader, writer, options);
    result.map(|()| counts)
}

/// As [`lines`], but it also counts what was done before an error, such as the lines left out.
pub fn lines_with_counts<M: Transducer>(
    mut reader: impl Read,
    mut writer: impl Write,
    options: &Options,
) -> (Counts, Result<(), Error>) {
    run::<M>(&mut reader, &mut writer, options, &mut |_, _| ())
}

/// As [`lines_with_counts`]. `report` hears of at least the first [`MOST_REPORTED`] rejects that do
/// not stop the run.
///
/// A read that is [interrupted](io::ErrorKind::Interrupted) first has all output so far flushed.
pub(crate) fn run<M: Transducer>(
    reader: &mut dyn Read,
    writer: &mut dyn Write,
    options: &Options,
    report: &mut dyn FnMut(u64, crate::Error),
) -> (Counts, Result<(), Error>) {
    let (mut source, mut order) =
        (Source::new(reader), Order::new::<M>(writer, options.on_error, report));
    let result = pump(&mut source, &mut order, options).and(order.flush());
    (Counts { has_lone_cr: source.lone_cr.is_found(), ..order.counts() }, result)
}

fn pump(source: &mut Source<'_>, order: &mut Order<'_>, options: &Options) -> Result<(), Error> {
    let mut chunk = Chunk::default();
    while source.fill(&mut chunk, order.counts().lines)? {
        order.write(&mut chunk)?;
        if source.may_wait() {
            order.flush()?;
        } else if options.threads != 1 && !source.is_done() {
            // Only an input of several chunks is worth the threads.
            #[cfg(feature = "rayon")]
            if let Some(pool) = threads::pool(options.threads) {
                return threads::pump(&pool, source, order, chunk);
            }
        }
    }
    Ok(())
}

/// How [`lines`] runs.
#[derive(Clone, Debug, Default)]
pub struct Options {
    threads: usize,
    on_error: OnError,
}

impl Options {
    /// Sets the number of threads. The default, 0, is one for each core. At most 16 are used, and
    /// without the feature `rayon` only the calling one.
    #[must_use]
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Sets what becomes of a line on which the item fails.
    #[must_use]
    pub fn on_error(self, on_error: OnError) -> Self {
        Self { on_error, ..self }
    }
}

/// What becomes of a line that the item rejects, or on which it loops.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum OnError {
    /// The run stops with [`Error::Rejected`].
    #[default]
    Fail,
    /// The line is left out, with its line end.
    Skip,
    /// The line is copied unchanged.
    Keep,
}

/// What [`lines`] has done.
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

/// Why [`lines`] stopped. Lines count from 1, and offsets in bytes from the start of their line.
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
    /// The item reads text, and a line is not UTF-8. [`OnError`] does not apply to this.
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
