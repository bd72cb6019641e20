//! `revpeb check`.

use std::io::{self, Write};
use std::path::PathBuf;

use revpeb_codegen::__private::{CheckedItem, Description, Options};
use revpeb_codegen::machine::Machine;
use serde::Serialize;

use crate::failure::Failure;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// The description
    file: PathBuf,
    /// Print the items as a JSON array
    #[arg(long)]
    json: bool,
}

/// All from `states` on are `None` where the item is not one machine.
#[derive(Serialize)]
struct Summary<'a> {
    name: &'a str,
    plan: Option<String>,
    /// The bytes that the windows of its chains hold; `None` if it has no code.
    window_bytes: Option<usize>,
    /// `None` if that could not be decided, or the item is no function.
    total: Option<bool>,
    /// An input that has no output, in quotes.
    #[serde(skip)]
    rejects: Option<String>,
    states: Option<usize>,
    transitions: Option<usize>,
    pebbles: Option<usize>,
    deterministic: Option<bool>,
    reversible: Option<bool>,
    equality_tests: Option<bool>,
}

impl<'a> Summary<'a> {
    fn new(item: CheckedItem<'a>) -> Self {
        let (plan, machine) = item.plan().unzip();
        let machine = machine.flatten();
        let machine = machine.as_ref();
        let totality = item.totality();
        Self {
            name: item.name(),
            plan,
            window_bytes: item.generates_rust().then(|| item.window_bytes()).flatten(),
            total: totality.as_ref().map(Result::is_ok),
            rejects: totality.and_then(Result::err),
            states: machine.map(|machine| machine.states().len()),
            transitions: machine.map(|machine| machine.all_transitions().count()),
            pebbles: machine.map(Machine::pebbles),
            deterministic: machine.map(Machine::is_deterministic),
            reversible: machine.map(Machine::is_reversible),
            equality_tests: machine.map(Machine::has_equality_tests),
        }
    }

    fn line(&self) -> String {
        let totality = match (&self.rejects, self.total, self.deterministic) {
            (Some(input), ..) => format!("; rejects {input}"),
            (_, Some(_), _) => "; total".to_owned(),
            (.., Some(false)) => String::new(),
            _ => "; not known to be total".to_owned(),
        };
        let windows = self
            .window_bytes
            .filter(|&bytes| bytes > 0)
            .map(|bytes| format!("; {bytes} bytes of windows"));
        self.structure() + &windows.unwrap_or_default() + &totality
    }

    fn structure(&self) -> String {
        let (name, plan) = (self.name, self.plan.as_deref().unwrap_or("no plan"));
        let (Some(states), Some(transitions), Some(pebbles)) =
            (self.states, self.transitions, self.pebbles)
        else {
            return format!("{name}: {plan}");
        };
        let kind = match (self.reversible, self.deterministic) {
            (Some(true), _) => "reversible",
            (_, Some(true)) => "deterministic",
            _ => "nondeterministic",
        };
        let count = |number: usize, noun: &str| {
            format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
        };
        let size =
            [count(states, "state"), count(transitions, "transition"), count(pebbles, "pebble")];
        let tests = if self.equality_tests == Some(true) { ", with equality tests" } else { "" };
        format!("{name}: {plan}; {kind}, {}{tests}", size.join(", "))
    }
}

pub(crate) fn check(arguments: &Arguments) -> Result<(), Failure> {
    let mut description = Description::from_file(&arguments.file);
    // Some limits only show when code is generated.
    description.generate(Options::BEST);
    eprint!("{}", description.warnings().concat());
    description.result()?;
    let summaries: Vec<_> = description.items().map(Summary::new).collect();
    let mut stdout = io::stdout().lock();
    if arguments.json {
        serde_json::to_writer_pretty(&mut stdout, &summaries).map_err(io::Error::from)?;
        return Ok(writeln!(stdout)?);
    }
    Ok(summaries.iter().try_for_each(|summary| writeln!(stdout, "{}", summary.line()))?)
}
