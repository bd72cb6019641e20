//! `revpeb trace`.

use std::ffi::OsString;
use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use revpeb_codegen::__private::{Ending, Run, Stage, Step, Trace, write_if_changed};
use revpeb_codegen::alphabet::Alphabet;
use revpeb_codegen::machine::Stop;

use crate::diagram::{self, ENDMARKER};
use crate::failure::Failure;
use crate::items::{Choice, choose, load, protect};

/// A line shows this many letters on each side of the head, and twice as many of the output.
const CONTEXT: usize = 16;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    #[command(flatten)]
    choice: Choice,
    /// Run the item's reversible machine from acceptance to its start
    #[arg(long)]
    backward: bool,
    /// Also draw the run, with positions across and time down
    #[arg(long, value_name = "OUT")]
    svg: Option<PathBuf>,
    /// Stop after this many steps or stages
    #[arg(long, value_name = "N", default_value_t = 10_000)]
    max_steps: usize,
    /// The input
    text: OsString,
}

pub(crate) fn trace(arguments: &Arguments) -> Result<(), Failure> {
    let description = load(&arguments.choice.file)?;
    let item = choose(&description, arguments.choice.machine.as_deref())?;
    if item.alphabets().0 == Alphabet::Char && arguments.text.to_str().is_none() {
        return Err(Failure::call("the input is not UTF-8"));
    }
    let mut out = BufWriter::new(io::stdout().lock());
    let input = arguments.text.as_encoded_bytes();
    let trace = match arguments.backward || arguments.svg.is_some() {
        true => Trace::Run(item.run(input, arguments.backward, arguments.max_steps)?),
        false => item.trace(input, arguments.max_steps)?,
    };
    let has_failed = match trace {
        Trace::Run(run) => {
            if let Some(path) = &arguments.svg {
                protect(&description, path)?;
                let title = format!("{}: {}", item.name(), verdict(&run, arguments.backward));
                write_if_changed(path, &diagram::draw(&run, &title)).map_err(Failure::call)?;
            }
            print_run(&run, arguments.backward, &mut out)?;
            matches!(run.ending, Ending::Rejected(..) | Ending::Loops(_))
        }
        Trace::Stages(stages) => {
            print_stages(&stages, arguments.max_steps, &mut out)?;
            stages[0].output.is_err()
        }
    };
    out.flush()?;
    if has_failed { Err(Failure::Rejected) } else { Ok(()) }
}

pub(crate) fn outcome(result: Result<String, Stop>) -> String {
    result.unwrap_or_else(|stop| stop.to_string())
}

fn print_stages(stages: &[Stage], most: usize, out: &mut impl Write) -> io::Result<()> {
    for Stage { depth, source, input, output } in stages.iter().take(most) {
        let cut =
            source.char_indices().nth(4 * CONTEXT).map(|(at, _)| format!("{}…", &source[..at]));
        writeln!(
            out,
            "{}{}: {input} → {}",
            "  ".repeat(*depth),
            cut.as_ref().unwrap_or(source),
            outcome(output.clone())
        )?;
    }
    if stages.len() > most {
        writeln!(out, "{} more are not shown; raise --max-steps", stages.len() - most)?;
    }
    Ok(())
}

/// The cells near the head. Its own is in brackets, and each pebble is a raised number.
fn tape(run: &Run, step: &Step) -> String {
    let (head, pebbles) = (step.configuration.head, &step.configuration.pebbles);
    let cell = |position: usize| {
        let letter =
            position.checked_sub(1).map_or(ENDMARKER, |index| diagram::visible(&run.tape[index]));
        let raise = |digit: char| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(digit.to_digit(10)? as usize);
        let here = (1..).zip(pebbles).filter(|pebble| *pebble.1 == position);
        let marks: Vec<String> = here
            .map(|(number, _)| number.to_string().chars().filter_map(raise).collect())
            .collect();
        let (open, close) = if position == head { ('[', ']') } else { (' ', ' ') };
        format!("{open}{letter}{:1}{close}", marks.join("˒"))
    };
    let first = head.saturating_sub(CONTEXT).min(run.tape.len().saturating_sub(2 * CONTEXT));
    let last = run.tape.len().min(first + 2 * CONTEXT);
    let more = |is_cut| if is_cut { "…" } else { "" };
    format!(
        "{}{}{}",
        more(first > 0),
        (first..=last).map(cell).collect::<String>(),
        more(last < run.tape.len())
    )
}

fn print_run(run: &Run, is_backward: bool, out: &mut impl Write) -> io::Result<()> {
    let heading = if is_backward { "output from here on" } else { "output so far" };
    let (mut rows, mut output) =
        (vec![["step", "state", "tape", "arm", heading].map(String::from)], Vec::<&str>::new());
    for (index, step) in run.steps.iter().enumerate() {
        // Going backward, `output` holds the letters last first.
        let writes = step.writes.iter().map(String::as_str);
        if is_backward {
            output.extend(writes.rev())
        } else {
            output.extend(writes)
        }
        let mut shown = output[output.len().saturating_sub(2 * CONTEXT)..].to_vec();
        if shown.len() < output.len() {
            shown.insert(0, "…");
        }
        if is_backward {
            shown.reverse();
        }
        rows.push([
            index.to_string(),
            step.state.clone(),
            tape(run, step),
            step.arm.clone(),
            format!("\"{}\"", shown.concat()),
        ]);
    }
    let [a, b, c, d] = [0, 1, 2, 3].map(|column| {
        rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0).min(160)
    });
    for [index, state, tape, arm, output] in rows {
        writeln!(out, "{index:>a$}  {state:b$}  {tape:c$}  {arm:d$}  {output}")?;
    }
    writeln!(out, "{}", verdict(run, is_backward))?;
    match &run.ending {
        Ending::Accepted => {
            if is_backward {
                output.reverse();
            }
            writeln!(out, "output: \"{}\"", output.concat())
        }
        Ending::Rejected(_, arms) => {
            arms.iter().try_for_each(|(arm, cause)| writeln!(out, "  {arm}\n    {cause}"))
        }
        Ending::Loops(first) => {
            let mut states: Vec<_> =
                run.steps[*first..].iter().map(|step| step.state.as_str()).collect();
            states.dedup();
            writeln!(out, "cycle: {}", states.join(" → "))
        }
        Ending::CutShort => writeln!(out, "raise --max-steps to see more"),
    }
}

fn verdict(run: &Run, is_backward: bool) -> String {
    let last = run.steps.len() - 1;
    match &run.ending {
        Ending::Accepted if is_backward => format!("back at the start after {last} steps"),
        Ending::Accepted => format!("accepted after {last} steps"),
        Ending::Rejected(cause, _) => format!("rejected at step {last}: {cause}"),
        Ending::Loops(first) => format!("loops: step {last} is step {first} again"),
        Ending::CutShort => format!("stopped after {last} steps"),
    }
}
