//! `revpeb export`.

use std::io::{self, Write};

use revpeb_codegen::__private::{LARGEST_DATA_FILE, LARGEST_FILE, Notation};

use crate::failure::Failure;
use crate::items::{Choice, choose, load};

#[derive(clap::Args)]
pub(crate) struct Arguments {
    #[command(flatten)]
    choice: Choice,
    /// The notation
    #[arg(long)]
    format: Format,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    /// What `json("file")` reads
    Json,
    /// An item with written states
    Peb,
    /// A graph for Graphviz
    Dot,
}

pub(crate) fn export(arguments: &Arguments) -> Result<(), Failure> {
    let notation = match arguments.format {
        Format::Json => Notation::Json,
        Format::Peb => Notation::Peb,
        Format::Dot => Notation::Dot,
    };
    let text = choose(&load(&arguments.choice.file)?, arguments.choice.machine.as_deref())?
        .export(notation)?;
    let largest = if arguments.format == Format::Json { LARGEST_DATA_FILE } else { LARGEST_FILE };
    if arguments.format != Format::Dot && text.len() as u64 > largest {
        eprintln!(
            "warning: revpeb cannot read this back: it is past the limit of {} MiB",
            largest >> 20
        );
    }
    Ok(io::stdout().write_all(text.as_bytes())?)
}
