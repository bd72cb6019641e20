//! `revpeb gen`.

use std::io::{self, Write};
use std::path::PathBuf;

use revpeb_codegen::__private::{Description, Options, write_if_changed};

use crate::failure::Failure;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// The description
    file: PathBuf,
    /// Write to this file, not to standard output
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
}

pub(crate) fn generate(arguments: &Arguments) -> Result<(), Failure> {
    let mut description = Description::from_file(&arguments.file);
    let code = description.generate_file(Options::BEST)?;
    let Some(output) = &arguments.output else {
        return Ok(io::stdout().write_all(code.as_bytes())?);
    };
    let is_output = |source: &PathBuf| source.canonicalize().ok() == output.canonicalize().ok();
    if description.files().iter().any(is_output) {
        return Err(Failure::call(format!(
            "`{}` is a part of the description; write to another file",
            output.display()
        )));
    }
    write_if_changed(output, &code).map_err(Failure::call)
}
