//! One item as a whole Unix filter.

mod arguments;
mod decode;
mod inputs;
mod live;
mod report;

/// What `revpeb run` shares with a filter. It changes with every release.
#[doc(hidden)]
pub mod __private {
    pub use super::decode::Encoding;
    pub use super::inputs::{Input, Inputs, Reading};
    pub use super::report::{Place, say};
    pub use crate::batch::source::line_too_long;
}

use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::process::ExitCode;
use std::string::{String, ToString};
use std::{format, fs};

use indicatif::{ProgressBar, ProgressStyle};

use self::arguments::Arguments;
use self::decode::Encoding;
use self::inputs::{Inputs, Reading, is_standard};
use self::report::{Place, say};
use crate::batch::{self, Error, OnError, Options};
use crate::word::Letters;
use crate::{ErrorKind, Transducer};

/// Runs `M` on each line of the files that the command line names, or of standard input.
///
/// The program takes `[FILE]...`, `--threads N`, `--on-error fail|skip|keep`, `--encoding NAME` and
/// `--help`. Its status is 0 if all went well, 1 if a faulty line stopped it, and 2 for any other
/// error. A file that cannot be read is reported, and the others are still read.
///
/// ```no_run
/// revpeb::transducer! { machine Key: char = reverse_fields('.'); }
///
/// fn main() -> std::process::ExitCode {
///     revpeb::filter::main::<Key>()
/// }
/// ```
pub fn main<M: Transducer>() -> ExitCode {
    let arguments = Arguments::parse(M::Input::IS_TEXT);
    let mut inputs = Inputs::new(Reading {
        is_text: M::Input::IS_TEXT,
        encoding: arguments.encoding,
        by_lines: true,
    });
    inputs.bar = progress_bar(&arguments);
    let output = Output {
        bar: io::stdout().is_terminal().then(|| inputs.bar.clone()),
        is_in_line: false,
        owes_newline: false,
    };
    let options = Options::default().threads(arguments.threads).on_error(arguments.on_error);
    let mut filter = Filter { options, inputs, output, rejects: 0, messages: 0 };
    let result = arguments.paths.iter().try_for_each(|path| filter.input::<M>(path));
    filter.inputs.bar.finish_and_clear();
    if filter.rejects > 0 {
        let action = if arguments.on_error == OnError::Skip { "skipped" } else { "kept unchanged" };
        say(format_args!(
            "{} rejected {} {action}",
            filter.rejects,
            if filter.rejects == 1 { "line" } else { "lines" }
        ));
    }
    let Stop { status, message } = result.err().unwrap_or(Stop::QUIET);
    message.into_iter().for_each(say);
    ExitCode::from(if filter.inputs.any_unread() { 2 } else { status })
}

/// It draws itself only if standard error is a terminal.
fn progress_bar(arguments: &Arguments) -> ProgressBar {
    if arguments.paths.iter().any(|path| is_standard(path)) && io::stdin().is_terminal() {
        return ProgressBar::hidden();
    }
    let size = |path: &Path| {
        fs::metadata(path)
            .ok()
            .filter(|file| file.is_file() && !is_standard(path))
            .map(|file| file.len())
    };
    let (bar, template) = match arguments.paths.iter().map(|path| size(path)).sum() {
        Some(total) => (ProgressBar::new(total), "{wide_bar} {bytes}/{total_bytes}, {eta} left"),
        None => (ProgressBar::no_length(), "{bytes}, {bytes_per_sec}"),
    };
    ProgressStyle::with_template(template).into_iter().for_each(|style| bar.set_style(style));
    bar
}

struct Stop {
    status: u8,
    message: Option<String>,
}

impl Stop {
    const QUIET: Self = Self { status: 0, message: None };
}

struct Filter {
    options: Options,
    inputs: Inputs,
    output: Output,
    rejects: u64,
    messages: usize,
}

impl Filter {
    fn input<M: Transducer>(&mut self, path: &Path) -> Result<(), Stop> {
        let Self { options, inputs, output, rejects, messages } = self;
        let Some(mut input) = inputs.open(path) else { return Ok(()) };
        let name = &input.name().to_string();
        let place = |line, offset| Place { name, line: Some(line), offset };
        let failed = |line, error: crate::Error| match error.kind() {
            ErrorKind::Rejected => place(line, error.place()).rejected(),
            _ => format!("{}: {error}", place(line, None)),
        };
        let mut report = |line, error| {
            if *messages < batch::MOST_REPORTED {
                *messages += 1;
                inputs.say(failed(line, error));
            }
        };
        output.owes_newline = output.is_in_line;
        let (counts, result) = batch::run::<M>(&mut input, output, options, &mut report);
        *rejects += counts.rejects;
        let stop = |status, message| Err(Stop { status, message: Some(message) });
        result.or_else(|error| match error {
            Error::Rejected { line, cause } => stop(1, failed(line, cause)),
            Error::NotUtf8 { line, offset } => {
                stop(1, format!("{}: {}", place(line, Some(offset)), input.text_fault()))
            }
            Error::Read(cause) => {
                inputs.give_up(name, &cause);
                Ok(())
            }
            // The reader has all that it wants, as with `| head`.
            Error::Write(cause) if cause.kind() == io::ErrorKind::BrokenPipe => Err(Stop::QUIET),
            Error::Write(_) => stop(2, format!("error: {error}")),
        })
    }
}

/// Standard output. If one input ends without a newline, this keeps the next from joining its line.
struct Output {
    /// The bar, if it shares a terminal with the output.
    bar: Option<ProgressBar>,
    is_in_line: bool,
    owes_newline: bool,
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let Some(&last) = bytes.last() else { return Ok(0) };
        let owed: &[u8] = if core::mem::take(&mut self.owes_newline) { b"\n" } else { b"" };
        self.is_in_line = last != b'\n';
        let write = || {
            let mut stdout = io::stdout().lock();
            stdout.write_all(owed)?;
            stdout.write_all(bytes)?;
            stdout.flush().map(|()| bytes.len())
        };
        self.bar.as_ref().map_or_else(write, |bar| bar.suspend(write))
    }

    /// Each write has been flushed.
    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
