//! One item as a whole Unix filter.

mod arguments;
pub(crate) mod decode;
mod live;

use core::fmt::Display;
use std::boxed::Box;
use std::format;
use std::fs::{self, File};
use std::io::{self, IsTerminal, Read, Write};
use std::path::Path;
use std::process::ExitCode;
use std::string::{String, ToString};

use indicatif::{ProgressBar, ProgressStyle};

use self::arguments::Arguments;
use self::decode::{Decoded, Encoding};
use self::live::Live;
use crate::Transducer;
use crate::batch::{self, Error, OnError, Options};
use crate::word::Letters;

/// Runs `M` on each line of the files that the command line names, or of standard input.
///
/// The program takes `[FILE]...`, `--threads N`, `--on-error fail|skip|keep`, `--encoding NAME` and
/// `--help`. Its status is 0 if all went well, 1 if a faulty line stopped it, and 2 for any other
/// error.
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
    let bar = progress_bar(&arguments);
    let output = Output {
        bar: io::stdout().is_terminal().then(|| bar.clone()),
        is_in_line: false,
        owes_newline: false,
    };
    let mut filter = Filter { arguments: &arguments, bar, output, rejects: 0, messages: 0 };
    let result = arguments.paths.iter().try_for_each(|path| filter.input::<M>(path));
    filter.bar.finish_and_clear();
    if filter.rejects > 0 {
        let action = if arguments.on_error == OnError::Skip { "skipped" } else { "kept unchanged" };
        say(format_args!(
            "{} rejected {} {action}",
            filter.rejects,
            if filter.rejects == 1 { "line" } else { "lines" }
        ));
    }
    let Err(Stop { status, message }) = result else { return ExitCode::SUCCESS };
    message.into_iter().for_each(say);
    ExitCode::from(status)
}

/// Unlike `eprintln!`, this does not panic if standard error is closed or full.
fn say(message: impl Display) {
    _ = writeln!(io::stderr(), "{message}");
}

fn is_standard(path: &Path) -> bool {
    path == Path::new("-")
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

struct Filter<'a> {
    arguments: &'a Arguments,
    bar: ProgressBar,
    output: Output,
    rejects: u64,
    messages: usize,
}

impl Filter<'_> {
    fn input<M: Transducer>(&mut self, path: &Path) -> Result<(), Stop> {
        let name = if is_standard(path) {
            "standard input".to_string()
        } else {
            path.display().to_string()
        };
        let stop = |status, message| Stop { status, message: Some(message) };
        let unreadable = |error| stop(2, format!("error: cannot read `{name}`: {error}"));
        let place = |line, offset| format!("{name}: line {line}, byte offset {offset}");
        let rejected = |line, error: crate::Error| match error.place() {
            Some(offset) => format!("{}: the input is rejected here", place(line, offset)),
            None => format!("{name}: line {line}: {error}"),
        };
        let Self { arguments, bar, output, messages, .. } = self;
        let mut report = |line, error| {
            if *messages < batch::MOST_REPORTED {
                *messages += 1;
                bar.suspend(|| say(rejected(line, error)));
            }
        };
        let options = Options::default().threads(arguments.threads).on_error(arguments.on_error);
        output.owes_newline = output.is_in_line;
        let mut run =
            |reader: &mut dyn Read| batch::run::<M>(reader, output, &options, &mut report);
        let (mut reader, mut fault) =
            (bar.wrap_read(open(path).map_err(unreadable)?), String::new());
        let result = if M::Input::IS_TEXT {
            let mut text = Decoded::new(reader, arguments.encoding);
            let result = run(&mut text);
            fault = text.fault();
            result
        } else {
            run(&mut reader)
        };
        let counts = result.map_err(|error| match error {
            Error::Rejected { line, cause } => stop(1, rejected(line, cause)),
            Error::NotUtf8 { line, offset } => stop(1, format!("{}: {fault}", place(line, offset))),
            Error::Read(error) => unreadable(error),
            // The reader has all that it wants, as with `| head`.
            Error::Write(error) if error.kind() == io::ErrorKind::BrokenPipe => {
                Stop { status: 0, message: None }
            }
            Error::Write(_) => stop(2, format!("error: {error}")),
        })?;
        self.rejects += counts.rejects;
        Ok(())
    }
}

fn open(path: &Path) -> io::Result<Box<dyn Read>> {
    if is_standard(path) {
        return Ok(Box::new(Live::new(io::stdin())?));
    }
    let file = File::open(path)?;
    Ok(if file.metadata()?.is_file() { Box::new(file) } else { Box::new(Live::new(file)?) })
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
