//! How each part runs: fused, as a product or as a chain; as code or as data; with which search.
//!
//! A plan is an expression again. A product is a machine whose operands are the stages that it was
//! made of, and a pipe that is not fused runs as a chain.

mod absorb;
mod describe;
mod digits;
mod escapes;
mod failure;
mod fuse;
mod idle;
mod lengths;
mod links;
mod neighbours;
mod options;
mod product;
mod rows;
mod rules;
mod search;
mod sequential;
mod shape;
mod tables;
mod tags;
mod trims;

use std::collections::HashMap;
use std::rc::Rc;

pub(crate) use self::describe::describe;
pub(crate) use self::failure::Failure;
pub(crate) use self::fuse::Fused;
pub(crate) use self::lengths::longest_output;
pub(crate) use self::links::{Link, goes_by_letters, links, one_way};
pub(crate) use self::neighbours::Neighbours;
pub use self::options::Options;
use self::product::{encodes, multiply, product};
pub(crate) use self::rows::{Part, Run};
pub(crate) use self::rules::{Matcher, matcher};
pub(crate) use self::search::Search;
pub use self::search::{Finder, Sieve};
pub(crate) use self::sequential::{Arm, Sequential, State};
pub(crate) use self::shape::Shape;
pub use self::shape::Shortcut;
pub(crate) use self::tables::key_finder;
use crate::algebra::{Error, Limit};
use crate::alphabet::LetterSet;
use crate::expr::{Expr, Goal, Kind};
use crate::machine::Machine;

/// A product that is not asked for is kept up to this many states, at which it still becomes code.
const SMALL_PRODUCT: usize = 400;

struct Planner {
    options: Options,
    limit: Limit,
    /// By the address of an expression and the letters that it reads.
    known: HashMap<(*const Expr, LetterSet), Rc<Expr>>,
}

pub(crate) struct Plan {
    pub(crate) root: Rc<Expr>,
    /// By the address of a pipe.
    fused: HashMap<*const Expr, Fused>,
}

impl Plan {
    pub(crate) fn fused(&self, part: &Expr) -> Option<&Fused> {
        self.fused.get(&std::ptr::from_ref(part))
    }
}

pub(crate) fn plan(expr: &Rc<Expr>, options: Options, limit: Limit) -> Result<Plan, Error> {
    let letters = LetterSet::from_plain(expr.input.values());
    let products = Planner { options, limit, known: HashMap::new() }.plan(expr, &letters)?;
    Ok(fuse::fuse(&products, options))
}

/// The function of `expr` as one transducer, whether or not that is its best plan.
pub(crate) fn sequential(expr: &Expr) -> Option<Sequential> {
    sequential::Fuser::new().of(expr, &expr.input.values())
}

impl Planner {
    fn plan(&mut self, expr: &Rc<Expr>, letters: &LetterSet) -> Result<Rc<Expr>, Error> {
        let key = (Rc::as_ptr(expr), letters.clone());
        if let Some(plan) = self.known.get(&key) {
            return Ok(plan.clone());
        }
        let plan = match &expr.kind {
            Kind::Substitute(table) if self.options.search => {
                tables::as_rules(table, expr).unwrap_or_else(|| expr.clone())
            }
            _ if expr.operands.is_empty() => expr.clone(),
            Kind::Reversible => {
                let stages = expr
                    .operands
                    .iter()
                    .filter(|body| !body.operands.is_empty())
                    .cloned()
                    .collect();
                let machine = expr.machine(Goal::Reversible, self.limit);
                product(machine.map_err(|refusal| refusal.error)?, stages)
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
        // Joined with the writer, it would be code.
        let is_table = self.options.fuse
            && matches!(reader.kind, Kind::Machine(_))
            && fuse::needs_table(&reader, letters);
        if self.options.products
            && !is_table
            && let Some(both) = absorb::absorb(&writer, &reader, letters, small)
        {
            return Ok(vec![both]);
        }
        let is_worth_trying = self.options.products
            && writer.is_only_machines
            && reader.is_only_machines
            // A chain reads text as bytes for nothing, where a product would go letter by letter.
            && (letters.has_tags() || !(encodes(&writer) || encodes(&reader)))
            && !is_table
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
