//! Takes the colours out of a log as it comes in, a few bytes at a time, as from a serial port. It has no heap.

#![no_std]
#![no_main]

use core::fmt;

use cortex_m_semihosting::hprint;
use revpeb::{Error, ErrorKind, Feed, FmtSink};

revpeb::transducer! {
    #[streaming]
    machine Plain: char = replace { r"\x1b\[[0-?]*[ -/]*[@-~]" => "" };
}

const RECEIVED: &str = "\x1b[1;32mready\x1b[0m at 21 °C\n\x1b[31mfan stalled\x1b[0m\n";
const EXPECTED: &str = "ready at 21 °C\nfan stalled\n";

/// The depth of the port's queue.
const BURST: usize = 3;

/// The host's terminal. It takes only what it expects next.
struct Terminal(&'static str);

impl fmt::Write for Terminal {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0 = self.0.strip_prefix(text).ok_or(fmt::Error)?;
        hprint!("{}", text);
        Ok(())
    }
}

fn show(received: &[u8], terminal: &mut Terminal) -> Result<(), Error> {
    let (mut feed, mut sink) = (Feed::<Plain, 32>::new(), FmtSink::new(terminal));
    for burst in received.chunks(BURST) {
        feed.push(burst, &mut sink)?;
    }
    feed.finish(&mut sink)
}

#[cortex_m_rt::entry]
fn main() -> ! {
    let mut terminal = Terminal(EXPECTED);
    let is_shown = show(RECEIVED.as_bytes(), &mut terminal).is_ok() && terminal.0.is_empty();

    // A code that never ends cannot take more than its room.
    let mut endless = [b'1'; 64];
    endless[..2].copy_from_slice(b"\x1b[");
    let kind = show(&endless, &mut terminal).map_err(|error| error.kind());
    device::exit(is_shown && kind == Err(ErrorKind::RoomFull))
}
