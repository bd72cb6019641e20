//! The choice, for each `>>`, between the product and the chain.
//!
//! A plan is an expression again. A product is a machine whose operands are the stages that it was
//! made of, and whatever is still a pipe runs as a chain.

use std::collections::HashMap;
use std::rc::Rc;

use super::{Options, tags};
use crate::algebra::{Error, Limit, compose};
use crate::alphabet::{Alphabet, LetterSet};
use crate::expr::{Cut, Expr, Goal, Kind};
use crate::machine::Machine;

/// A product that is not asked for is kept up to this many states, at which it still becomes code.
const SMALL_PRODUCT: usize = 400;

struct Planner {
    options: Options,
    limit: Limit,
    /// By the address of an expression and the letters that it reads.
    known: HashMap<(*const Expr, LetterSet), Rc<Expr>>,
}

pub(crate) fn plan(expr: &Rc<Expr>, options: Options, limit: Limit) -> Result<Rc<Expr>, Error> {
    Planner { options, limit, known: HashMap::new() }
        .plan(expr, &LetterSet::from_plain(expr.input.values()))
}

/// `machine`, as the plan for `stages`.
pub(super) fn product(machine: impl Into<Rc<Machine>>, stages: Vec<Rc<Expr>>) -> Rc<Expr> {
    let machine = machine.into();
    let (input, output) = machine.alphabets();
    Expr::new(Kind::Machine(machine), stages, input, output)
}

/// The product of two stages that have machines.
pub(super) fn multiply(f: &Rc<Expr>, g: &Rc<Expr>, limit: Limit) -> Result<Rc<Expr>, Error> {
    let [first, second] = [f, g].map(|stage| stage.machine(Goal::Deterministic, limit));
    Ok(product(compose(&*first?, &*second?, limit)?, vec![f.clone(), g.clone()]))
}

impl Planner {
    fn plan(&mut self, expr: &Rc<Expr>, letters: &LetterSet) -> Result<Rc<Expr>, Error> {
        let key = (Rc::as_ptr(expr), letters.clone());
        if let Some(plan) = self.known.get(&key) {
            return Ok(plan.clone());
        }
        let plan = match &expr.kind {
            _ if expr.operands.is_empty() => expr.clone(),
            Kind::Reversible => {
                let stages = expr
                    .operands
                    .iter()
                    .filter(|body| !body.operands.is_empty())
                    .cloned()
                    .collect();
                product(expr.machine(Goal::Reversible, self.limit)?, stages)
            }
            Kind::Pipe => self.pipe(&expr.operands, letters.clone())?,
            kind => {
                let operands = expr.operands.iter().enumerate();
                let plans = operands.map(|(index, operand)| {
                    self.plan(operand, &kind.operand_input(index, letters))
                });
                Expr::new(kind.clone(), plans.collect::<Result<_, _>>()?, expr.input, expr.output)
            }
        };
        self.known.insert(key, plan.clone());
        Ok(plan)
    }

    fn pipe(&mut self, stages: &[Rc<Expr>], mut letters: LetterSet) -> Result<Rc<Expr>, Error> {
        let mut chain = Vec::<Rc<Expr>>::new();
        for stage in stages.iter().filter(|stage| !matches!(stage.kind, Kind::Input)) {
            let plan = self.plan(stage, &letters)?;
            let mut links =
                if matches!(plan.kind, Kind::Pipe) { plan.operands.clone() } else { vec![plan] }
                    .into_iter();
            match chain.pop().zip(links.as_slice().first().cloned()) {
                Some((writer, reader)) => {
                    chain.extend(self.join(writer, reader, &letters)?);
                    chain.extend(links.by_ref().skip(1));
                }
                None => chain.extend(links),
            }
            letters = stage
                .image(&letters)
                .map_err(|_| Error::Unsuitable("a byte that is not ASCII becomes text"))?;
        }
        Ok(if chain.is_empty() { stages[0].clone() } else { Expr::pipe(chain.remove(0), chain) })
    }

    /// One stage for two, between which `letters` pass; or else two stages that can be chained.
    fn join(
        &self,
        writer: Rc<Expr>,
        reader: Rc<Expr>,
        letters: &LetterSet,
    ) -> Result<Vec<Rc<Expr>>, Error> {
        let small = self.limit.at_most(SMALL_PRODUCT);
        // A chain reads text as bytes for nothing, where a product would go letter by letter.
        let encodes =
            |stage: &Expr| matches!(stage.kind, Kind::Recode) && stage.input == Alphabet::Char;
        let is_worth_trying = self.options.products
            && writer.has_machine
            && reader.has_machine
            && (letters.has_tags() || !(encodes(&writer) || encodes(&reader)))
            // The pebbles of a reader cost the product a walk each, where a window makes them free.
            && reader.machine(Goal::Deterministic, small).is_ok_and(|machine| machine.pebbles() == 0);
        match is_worth_trying.then(|| multiply(&writer, &reader, small)) {
            Some(Ok(product)) => Ok(vec![product]),
            _ if letters.has_tags() => {
                tags::spell_out(&writer, &reader, letters, self.limit).map(Vec::from)
            }
            _ => Ok(vec![writer, reader]),
        }
    }
}

/// The machine, if that is all there is to `plan`.
pub(crate) fn only_machine(plan: &Expr) -> Option<&Rc<Machine>> {
    match (
        &plan.kind,
        &plan
            .operands
            .iter()
            .filter(|stage| !matches!(stage.kind, Kind::Recode))
            .collect::<Vec<_>>()[..],
    ) {
        (Kind::Machine(machine), _) => Some(machine),
        (Kind::Pipe, [only]) => only_machine(only),
        _ => None,
    }
}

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
