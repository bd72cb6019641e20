//! Reading a pipe or a terminal, whose next bytes may be long in coming.

use std::io::{self, Read};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;
use std::vec::Vec;
use std::{thread, vec};

/// What a pipe holds, and how many such blocks are read ahead.
const BLOCK: usize = 64 << 10;
const AHEAD: usize = 16;

/// A writer that is silent for this long has paused.
const PATIENCE: Duration = Duration::from_millis(1);

/// A reader that is interrupted once before each wait, which makes a batch flush its output.
pub(super) struct Live {
    blocks: Receiver<io::Result<Vec<u8>>>,
    block: io::Cursor<Vec<u8>>,
    has_warned: bool,
}

impl Live {
    pub(super) fn new(mut reader: impl Read + Send + 'static) -> io::Result<Self> {
        let (sender, blocks) = mpsc::sync_channel(AHEAD);
        thread::Builder::new().spawn(move || {
            let mut buffer = vec![0; BLOCK];
            loop {
                let block = match reader.read(&mut buffer) {
                    Ok(0) => return,
                    Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                    result => result.map(|count| buffer[..count].to_vec()),
                };
                let has_failed = block.is_err();
                if sender.send(block).is_err() || has_failed {
                    return;
                }
            }
        })?;
        Ok(Self { blocks, block: io::Cursor::default(), has_warned: false })
    }
}

impl Read for Live {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.block.read(buffer)?;
        if count > 0 {
            return Ok(count);
        }
        let patience = if core::mem::take(&mut self.has_warned) { Duration::MAX } else { PATIENCE };
        match self.blocks.recv_timeout(patience) {
            Ok(block) => self.block = io::Cursor::new(block?),
            Err(RecvTimeoutError::Disconnected) => {}
            Err(RecvTimeoutError::Timeout) => {
                self.has_warned = true;
                return Err(io::ErrorKind::Interrupted.into());
            }
        }
        self.block.read(buffer)
    }
}
