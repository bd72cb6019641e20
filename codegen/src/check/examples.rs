//! `#[example]` and `#[rejects]`, run on the evaluator.

use super::{Item, letters};
use crate::alphabet::{Alphabet, Letter};
use crate::expr::Expr;
use crate::machine::Stop;
use crate::syntax::ast::{Example, Promise};
use crate::syntax::{Diagnostic, Diagnostics};

/// The steps and letters that an item's examples may take: seconds, in an unoptimised macro.
const FUEL: u64 = 5_000_000;

/// Of a longer word, a message shows this many letters.
const LONGEST_SHOWN: usize = 200;

pub(super) fn check(item: &Item, found: &mut Diagnostics) {
    let Some(expr) = &item.expr else { return };
    let mut fuel = Some(FUEL);
    for example in &item.header.attributes.examples {
        if item.header.promise == Promise::Nondeterministic {
            let message =
                "a `nondeterministic` item has no one output; put the example on its `uniformize`";
            found.push(Diagnostic::error(example.input.place, message));
        } else {
            found.keep(run(expr, example, &mut fuel));
        }
    }
}

fn run(
    expr: &Expr,
    Example { input, output }: &Example,
    fuel: &mut Option<u64>,
) -> Result<(), Diagnostic> {
    // That it has run out is said once.
    let Some(left) = fuel else { return Ok(()) };
    let word = letters::word(&input.value, input.place, expr.input)?;
    let fault = |message: String| Err(Diagnostic::error(input.place, message));
    match (expr.evaluate(&word, left), output) {
        (Err(Stop::TooLong), _) => {
            *fuel = None;
            fault(format!("this example runs past the limit of {FUEL} steps for an item"))
        }
        (Err(_), None) => Ok(()),
        (Err(stop), Some(_)) => fault(format!("this example fails: {stop}")),
        (Ok(actual), None) => {
            fault(format!("this input is not rejected: it gives {}", show(&actual, expr.output)))
        }
        (Ok(actual), Some(output))
            if actual != letters::word(&output.value, output.place, expr.output)? =>
        {
            let message =
                format!("this example is wrong: the output is {}", show(&actual, expr.output));
            Err(Diagnostic::error(output.place, message))
        }
        (Ok(_), Some(_)) => Ok(()),
    }
}

pub(super) fn show(word: &[Letter], alphabet: Alphabet) -> String {
    let shown = &word[..word.len().min(LONGEST_SHOWN)];
    let bytes = alphabet.encode(shown.iter().map(|letter| letter.value));
    let text = match str::from_utf8(&bytes) {
        _ if shown.iter().any(|letter| letter.tag.is_some()) => {
            shown.iter().map(|&letter| alphabet.spell(letter)).collect::<Vec<_>>().join(" ")
        }
        Ok(text) => format!("{text:?}"),
        Err(_) => format!("b\"{}\"", bytes.escape_ascii()),
    };
    if shown.len() < word.len() { text + " and more" } else { text }
}
