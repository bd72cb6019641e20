//! A plan in words.

use std::rc::Rc;

use crate::expr::{Cut, Expr, Kind};

/// `plan`, in a line.
pub(crate) fn describe(plan: &Expr) -> String {
    let list = |operands: &[Rc<Expr>], separator| {
        operands.iter().map(|operand| describe(operand)).collect::<Vec<_>>().join(separator)
    };
    let call =
        |name: &str, count: usize| format!("{name}({})", list(&plan.operands[..count], ", "));
    match &plan.kind {
        Kind::Machine(machine) if plan.operands.is_empty() => {
            format!("machine[{}]", machine.states().len())
        }
        Kind::Machine(machine) => format!("product[{}]", machine.states().len()),
        Kind::Input | Kind::Recode => "input".to_owned(),
        Kind::Literal(_) => "literal".to_owned(),
        Kind::Group(..) => "group".to_owned(),
        Kind::Uppercase => "uppercase".to_owned(),
        Kind::Lowercase => "lowercase".to_owned(),
        Kind::Concat | Kind::Reversible => list(&plan.operands, " + "),
        Kind::Pipe => {
            let stages: Vec<_> = plan
                .operands
                .iter()
                .filter(|stage| !matches!(stage.kind, Kind::Recode))
                .cloned()
                .collect();
            let (group, stages) = stages.split_at(
                stages.first().is_some_and(|first| matches!(first.kind, Kind::Group(..))).into(),
            );
            let source = if group.is_empty() { "" } else { "group: " };
            match stages {
                [] => describe(&plan.operands[0]),
                [only] => format!("{source}{}", describe(only)),
                _ => format!("{source}chain({})", list(stages, " >> ")),
            }
        }
        Kind::Pieces(Cut::Lines) => call("lines", 1),
        Kind::Pieces(Cut::Fields(_)) => call("each", 1),
        Kind::Pieces(Cut::Prefixes(_)) => call("prefixes", 1),
        Kind::Pieces(Cut::Suffixes(_)) => call("suffixes", 1),
        Kind::Pieces(Cut::Windows(_)) => call("windows", 1),
        Kind::Replace(rules) => call("replace", rules.regexes.len()),
        Kind::Match(_) => call("match", plan.operands.len()),
    }
}
