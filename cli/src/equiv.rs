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
    let known = match comparison.decide() {
        Some(Ok(())) => {
            let reason = "both are sequential transducers, and all their states were compared";
            return Ok(writeln!(
                stdout,
                "{a} and {b} agree on every input. That is proved: {reason}."
            )?);
        }
        decided => decided.and_then(Result::err),
    };
    let longest = up_to.unwrap_or((MOST_INPUTS.log(count as f64) as usize).clamp(1, LONGEST));
    let Difference { input, outputs } = match (
        (0..=longest).find_map(|length| comparison.at_length(length)),
        known,
    ) {
        (Some(shortest), _) => shortest,
        (None, Some(known)) if up_to.is_none() => known,
        (None, known) => {
            let plural = if longest == 1 { "" } else { "s" };
            let rest = known.map_or("Longer inputs were not tried.".to_owned(), |known| {
                format!("But they differ on {}.", known.input)
            });
            writeln!(
                stdout,
                "{a} and {b} agree on every input of up to {longest} letter{plural} from {letters},"
            )?;
            return Ok(writeln!(
                stdout,
                "which stand for the classes that they tell apart. {rest}"
            )?);
        }
    };
    let [first, second] = outputs.map(outcome);
    writeln!(stdout, "{a} and {b} differ on {input}\n  {a}: {first}\n  {b}: {second}")?;
    Err(Failure::Rejected)
}
