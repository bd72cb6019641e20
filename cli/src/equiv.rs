//! `revpeb equiv`.

use std::io::{self, Write};
use std::path::PathBuf;

use revpeb_codegen::__private::Difference;

use crate::failure::Failure;
use crate::items::{choose, load};
use crate::trace::outcome;

/// Without `--up-to`, the search takes no length that has more inputs than this,
const MOST_INPUTS: f64 = 200_000.0;
/// and none above this.
const LONGEST: usize = 12;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// The description
    file: PathBuf,
    /// One item
    a: String,
    /// The other
    b: String,
    /// The longest inputs to try, in letters; by default, as long as takes some seconds
    #[arg(long, value_name = "N")]
    up_to: Option<usize>,
}

pub(crate) fn equiv(Arguments { file, a, b, up_to }: &Arguments) -> Result<(), Failure> {
    let description = load(file)?;
    let comparison = choose(&description, Some(a))?.compare(choose(&description, Some(b))?)?;
    let ((count, letters), mut stdout) = (comparison.letters(), io::stdout());
    let longest = up_to.unwrap_or((MOST_INPUTS.log(count as f64) as usize).clamp(1, LONGEST));
    let Some(Difference { input, outputs }) =
        (0..=longest).find_map(|length| comparison.at_length(length))
    else {
        writeln!(
            stdout,
            "{a} and {b} agree on every input of up to {longest} letters from {letters},"
        )?;
        return Ok(writeln!(
            stdout,
            "which stand for the classes that they tell apart. Longer inputs were not tried."
        )?);
    };
    let [first, second] = outputs.map(outcome);
    writeln!(stdout, "{a} and {b} differ on {input}\n  {a}: {first}\n  {b}: {second}")?;
    Err(Failure::Rejected)
}
