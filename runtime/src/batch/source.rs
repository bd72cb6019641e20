//! Cuts a reader into chunks of whole lines.

use std::format;
use std::io::{self, Read};
use std::vec::Vec;

use super::chunk::CHUNK;
use super::{Chunk, Error, LoneCr};

/// The error for a line, counted from 1, that could not be read to its end.
#[cfg_attr(not(feature = "filter"), allow(unreachable_pub))]
pub fn line_too_long(line: u64) -> io::Error {
    io::Error::new(io::ErrorKind::OutOfMemory, format!("line {line} does not fit in memory"))
}

enum State {
    Flowing,
    /// The next read may wait for long, or its line may take all the memory.
    Paused,
    /// The lines before this error have yet to be handed out.
    Failed(io::Error),
    Done,
}

pub(super) struct Source<'a> {
    reader: &'a mut dyn Read,
    state: State,
    /// The start of a line whose end has not been read. It is never longer than two chunks.
    carry: Vec<u8>,
    pub(super) lone_cr: LoneCr,
}

impl<'a> Source<'a> {
    pub(super) fn new(reader: &'a mut dyn Read) -> Self {
        Self { reader, state: State::Flowing, carry: Vec::new(), lone_cr: LoneCr::default() }
    }

    /// Whether all output should be written before the next [`Self::fill`].
    pub(super) fn may_wait(&self) -> bool {
        matches!(self.state, State::Paused | State::Failed(_))
    }

    pub(super) fn is_done(&self) -> bool {
        matches!(self.state, State::Done)
    }

    /// Puts the next lines in `chunk`, or returns `false` at the end. After a pause there may be none.
    ///
    /// It fails only after [`Self::may_wait`], when all earlier lines are among the `lines_written`.
    pub(super) fn fill(&mut self, chunk: &mut Chunk, lines_written: u64) -> Result<bool, Error> {
        let was_paused = match core::mem::replace(&mut self.state, State::Done) {
            State::Done => return Ok(false),
            State::Failed(error) => return Err(Error::Read(error)),
            state => matches!(state, State::Paused),
        };
        let (buffer, mut filled, mut lines_end) = (&mut chunk.input, self.carry.len(), 0);
        buffer.resize(CHUNK + filled, 0);
        buffer.shrink_to(2 * CHUNK + filled);
        buffer[..filled].copy_from_slice(&self.carry);
        self.state = loop {
            if filled == buffer.len() {
                if lines_end > 0 {
                    break State::Flowing;
                }
                if !was_paused {
                    break State::Paused;
                }
                if buffer.try_reserve(CHUNK).is_err() {
                    // Even the message needs memory.
                    *buffer = Vec::new();
                    return Err(Error::Read(line_too_long(lines_written + 1)));
                }
                buffer.resize(filled + CHUNK, 0);
            }
            let read = self.reader.read(&mut buffer[filled..]);
            match read.inspect(|&count| self.lone_cr.see(&buffer[filled..filled + count])) {
                Ok(0) => {
                    lines_end = filled;
                    break State::Done;
                }
                Ok(count) => {
                    let newline =
                        buffer[filled..filled + count].iter().rposition(|&byte| byte == b'\n');
                    lines_end = newline.map_or(lines_end, |at| filled + at + 1);
                    filled += count;
                }
                // Going on spares a long line from being carried over at every pause.
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {
                    if lines_end > 0 || !was_paused {
                        break State::Paused;
                    }
                }
                Err(error) => break State::Failed(error),
            }
        };
        self.carry.clear();
        self.carry.shrink_to(CHUNK);
        if !matches!(self.state, State::Failed(_)) {
            self.carry.extend_from_slice(&buffer[lines_end..filled]);
        }
        chunk.reset(lines_end);
        Ok(true)
    }
}
