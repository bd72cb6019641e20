//! The choice of which parts of an expression run as one machine.

use std::fmt;
use std::rc::Rc;

use crate::algebra::{self, Limit};
use crate::alphabet::Alphabet;
use crate::expr::{Expr, Goal, Kind};
use crate::machine::Machine;

/// How an expression is computed. Its output goes to a sink, which takes text as bytes and ASCII
/// as text, so no plan recodes its output.
#[derive(Debug)]
pub(crate) enum Plan {
    Machine(Rc<Machine>),
    Copy,
    Literal(Vec<u8>),
    /// A plan for bytes, on the UTF-8 of text.
    OnBytes(Box<Plan>),
    Concat(Vec<Plan>),
    Lines(Box<Plan>),
}

#[derive(Debug)]
pub(crate) enum Error {
    Construction(algebra::Error),
    /// A `>>` has an operand that is not a machine.
    NoProduct,
}

impl From<algebra::Error> for Error {
    fn from(error: algebra::Error) -> Self {
        Self::Construction(error)
    }
}

pub(crate) fn plan(expr: &Rc<Expr>, limit: Limit) -> Result<Plan, Error> {
    let product = |expr: &Expr| match expr.has_machine {
        true => Ok(Plan::Machine(expr.machine(Goal::Deterministic, limit)?)),
        false => Err(Error::NoProduct),
    };
    match &expr.kind {
        Kind::Machine(_) | Kind::Reversible(_) => product(expr),
        Kind::Input | Kind::Recode => Ok(Plan::Copy),
        Kind::Literal(word) => {
            Ok(Plan::Literal(expr.output.encode(word.iter().map(|letter| letter.value))))
        }
        Kind::Concat(parts) => {
            parts.iter().map(|part| plan(part, limit)).collect::<Result<_, _>>().map(Plan::Concat)
        }
        Kind::Lines(body) => Ok(Plan::Lines(plan(body, limit)?.into())),
        Kind::Pipe(stages) => {
            let rest = |stages: &[Rc<Expr>]| {
                plan(&Expr::pipe(stages[0].clone(), stages[1..].to_vec()), limit)
            };
            match (&stages[0].kind, &stages[stages.len() - 1].kind) {
                (_, Kind::Recode | Kind::Input) => rest(&stages[..stages.len() - 1]),
                (Kind::Recode, _) if expr.input == Alphabet::Char => {
                    Ok(Plan::OnBytes(rest(&stages[1..])?.into()))
                }
                _ => product(expr),
            }
        }
    }
}

impl Plan {
    /// The machine, if that is all there is to the plan.
    pub(crate) fn machine(&self) -> Option<&Machine> {
        match self {
            Self::Machine(machine) => Some(machine),
            Self::OnBytes(body) => body.machine(),
            _ => None,
        }
    }
}

impl fmt::Display for Plan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Machine(machine) => write!(f, "machine[{}]", machine.states().len()),
            Self::Copy => f.write_str("input"),
            Self::Literal(_) => f.write_str("literal"),
            Self::OnBytes(body) => body.fmt(f),
            Self::Concat(parts) => {
                f.write_str(&parts.iter().map(Self::to_string).collect::<Vec<_>>().join(" + "))
            }
            Self::Lines(body) => write!(f, "lines({body})"),
        }
    }
}
