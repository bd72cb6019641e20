//! The `revpeb` command.

#![forbid(unsafe_code)]

mod check;
mod failure;
mod generate;
mod run;

use std::process::ExitCode;

use clap::Parser;

/// Runs, checks and compiles transducer descriptions.
///
/// Exit status: 0 if all went well, 1 if an input was rejected, 2 for a faulty description or call.
#[derive(Parser)]
#[command(name = "revpeb", version)]
enum Command {
    /// Evaluate an item or an expression on files or standard input
    Run(run::Arguments),
    /// Show the errors and warnings of a description, and each item's plan and size
    Check(check::Arguments),
    /// Write the Rust that a build script would write
    Gen(generate::Arguments),
}

fn main() -> ExitCode {
    let result = match Command::parse() {
        Command::Run(arguments) => run::run(&arguments),
        Command::Check(arguments) => check::check(&arguments),
        Command::Gen(arguments) => generate::generate(&arguments),
    };
    result.map_or_else(failure::Failure::report, |()| ExitCode::SUCCESS)
}
