//! `revpeb run`.

use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, Read, Write};
use std::path::{Path, PathBuf};

use revpeb::__private::{Decoded, Encoding};
use revpeb_codegen::__private::{CheckedItem, Description};
use revpeb_codegen::alphabet::Alphabet;
use revpeb_codegen::machine::Stop;

use crate::failure::Failure;
use crate::items::choose;

#[derive(clap::Args)]
#[command(override_usage = "revpeb run FILE [--machine M] [--lines] [INPUT]...\n       \
                            revpeb run -e EXPR [--bytes] [--lines] [INPUT]...")]
pub(crate) struct Arguments {
    /// Evaluate this expression, in place of an item of FILE
    #[arg(short, long, value_name = "EXPR", conflicts_with = "machine")]
    expression: Option<String>,
    /// Let the expression read and write bytes, not text
    #[arg(long, requires = "expression")]
    bytes: bool,
    /// The item to evaluate; needed unless FILE has one `pub` item
    #[arg(long, value_name = "M")]
    machine: Option<String>,
    /// Evaluate each line, not each whole input; a rejected line is reported and left out
    #[arg(long)]
    lines: bool,
    /// The encoding of text inputs without a byte-order mark, if not UTF-8
    #[arg(long, value_name = "NAME")]
    encoding: Option<Encoding>,
    /// FILE, unless there is an expression; then the inputs, or none or `-` for standard input
    #[arg(value_name = "PATH", required_unless_present = "expression")]
    paths: Vec<PathBuf>,
}

pub(crate) fn run(arguments: &Arguments) -> Result<(), Failure> {
    let alphabet = if arguments.bytes { Alphabet::Byte } else { Alphabet::Char };
    let (description, inputs) = match &arguments.expression {
        Some(expression) => {
            (Description::from_expression(expression, alphabet), &arguments.paths[..])
        }
        None => (Description::from_file(&arguments.paths[0]), &arguments.paths[1..]),
    };
    description.result()?;
    let item = choose(&description, arguments.machine.as_deref())?;
    if !item.generates_rust() {
        return Err(Failure::call(format!(
            "`{}` is nondeterministic or writes tags, so it only serves other items",
            item.name()
        )));
    }
    if arguments.encoding.is_some() && item.alphabets().0 == Alphabet::Byte {
        return Err(Failure::call("--encoding is for text, but this item reads bytes as they are"));
    }
    let mut runner = Runner {
        encoding: arguments.encoding,
        item,
        by_lines: arguments.lines,
        output: BufWriter::new(io::stdout()),
        any_rejected: false,
    };
    let standard_input = [PathBuf::from("-")];
    let result = if inputs.is_empty() { &standard_input } else { inputs }
        .iter()
        .try_for_each(|path| runner.input(path));
    runner.output.flush()?;
    result?;
    if runner.any_rejected { Err(Failure::Rejected) } else { Ok(()) }
}

fn unreadable(name: &str, error: &io::Error) -> Failure {
    Failure::call(format!("cannot read `{name}`: {error}"))
}

struct Runner<'a> {
    item: CheckedItem<'a>,
    by_lines: bool,
    encoding: Option<Encoding>,
    output: BufWriter<io::Stdout>,
    any_rejected: bool,
}

impl Runner<'_> {
    fn input(&mut self, path: &Path) -> Result<(), Failure> {
        let is_standard = path == Path::new("-");
        let name =
            if is_standard { "standard input".to_owned() } else { path.display().to_string() };
        let source: Box<dyn Read> = if is_standard {
            Box::new(io::stdin())
        } else {
            Box::new(File::open(path).map_err(|error| unreadable(&name, &error))?)
        };
        if self.item.alphabets().0 == Alphabet::Byte {
            return self.records(&name, source, |_, _| None);
        }
        self.records(&name, Decoded::new(source, self.encoding), |text, record| {
            str::from_utf8(record).err().map(|error| (error.valid_up_to(), text.fault()))
        })
    }

    /// `find_fault` gives the place and the cause, if a record is not a word.
    fn records<R: Read>(
        &mut self,
        name: &str,
        source: R,
        find_fault: impl Fn(&R, &[u8]) -> Option<(usize, String)>,
    ) -> Result<(), Failure> {
        let mut reader = BufReader::new(source);
        for line_number in 1.. {
            let mut record = Vec::new();
            let read = if self.by_lines {
                reader.read_until(b'\n', &mut record)
            } else {
                reader.read_to_end(&mut record)
            };
            read.map_err(|error| unreadable(name, &error))?;
            if self.by_lines && record.is_empty() {
                break;
            }
            if let Some((offset, cause)) = find_fault(reader.get_ref(), &record) {
                self.reject(name, line_number, &record[..offset], &cause);
                break;
            }
            self.record(name, line_number, &record)?;
            if !self.by_lines {
                break;
            }
            // The next read may wait, and whoever feeds this may be waiting for the output.
            if reader.buffer().is_empty() {
                self.output.flush()?;
            }
        }
        Ok(())
    }

    fn record(&mut self, name: &str, line_number: usize, record: &[u8]) -> io::Result<()> {
        let line = record.strip_suffix(b"\r\n").or(record.strip_suffix(b"\n"));
        let content = line.filter(|_| self.by_lines).unwrap_or(record);
        match self.item.evaluate(content) {
            Ok(output) => self.output.write_all(&[&output, &record[content.len()..]].concat())?,
            Err(Stop::Rejected { at }) => {
                self.reject(name, line_number, &content[..at], "the input is rejected here")
            }
            Err(stop) => self.reject(name, line_number, &[], &stop.to_string()),
        }
        Ok(())
    }

    /// Reports the place that follows `before`, in a record that starts on line `line_number`.
    fn reject(&mut self, name: &str, line_number: usize, before: &[u8], cause: &str) {
        let line = line_number + before.iter().filter(|&&byte| byte == b'\n').count();
        let offset = before.iter().rev().take_while(|&&byte| byte != b'\n').count();
        eprintln!("{name}: line {line}, byte offset {offset}: {cause}");
        self.any_rejected = true;
    }
}
