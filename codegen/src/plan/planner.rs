//! The first pass of planning: walks the expression, and joins neighbouring stages of each pipe where that pays.
//!
//! Two stages become one if the second is a map that can move into the first, or if their product is small. Otherwise
//! they stay a chain, and any tags between them are encoded as plain letters. Each part is planned for the letters
//! that can reach it. [`plan`] is the entry point, and hands the result to `fuse`.

use std::cell::Cell;
use std::rc::Rc;

use super::options::Options;
use super::padding::merge_into_padding;
use super::product::{encodes_utf8, multiply, product};
use super::sequential::{Fuser, Sequential};
use super::specialisations::Specialisations;
use super::{Plan, fuse, joined_matches, key_tables, map_pushdown, slice_forwarding, tag_encoding};
use crate::algebra::{Error, Limit, generators};
use crate::alphabet::{Letter, LetterSet, Piece, Ranges};
use crate::expr::{Expr, Goal, Kind};
use crate::prove::{self, Claim, Verdict};

/// The most states of a product that is made only for speed. Merging mostly brings these within the budget for code.
pub(super) const MAX_PRODUCT_STATES: usize = 400;

/// The limit for a proof that only decides between two plans.
const MAX_PROOF_STATES: usize = 4000;

pub(super) struct Planner {
    pub(super) options: Options,
    pub(super) limit: Limit,
    pub(super) known: Specialisations,
    /// How many pairs of stages have been kept apart.
    apart: Cell<usize>,
    joined: fuse::Joined,
}

pub(crate) fn plan(expr: &Rc<Expr>, options: Options, limit: Limit) -> Result<Plan, Error> {
    let letters = LetterSet::from_plain(expr.input.values());
    let mut planner = Planner {
        options,
        limit,
        known: Specialisations::default(),
        apart: 0.into(),
        joined: fuse::Joined::new(),
    };
    let products = match options.window {
        0 => planner.one_machine(expr),
        _ => planner.plan(expr, &letters),
    }?;
    let mut plan = fuse::fuse(&products, planner.joined, options);
    plan.could_save_stack |= planner.apart.get() > 0;
    Ok(plan)
}

impl Planner {
    pub(super) fn plan(&mut self, expr: &Rc<Expr>, letters: &LetterSet) -> Result<Rc<Expr>, Error> {
        let letters = match self.known.find(expr, letters) {
            Ok(plan) => return Ok(plan),
            Err(letters) => letters,
        };
        let is_ascii = self.options.fuse && !letters.has_tags() && letters.under(None).is_ascii();
        let plan = match &expr.kind {
            Kind::Substitute(table) if self.options.search => {
                key_tables::as_rules(table, expr).unwrap_or_else(|| expr.clone())
            }
            // A machine needs no search for a final sigma, and can join its neighbours.
            Kind::Lowercase if is_ascii => Expr::leaf(generators::ascii_lower(expr.input)),
            Kind::Uppercase if is_ascii => Expr::leaf(generators::ascii_upper(expr.input)),
            _ if expr.operands.is_empty() => expr.clone(),
            Kind::Reversible if self.options.keeps_machines => self.one_machine(expr)?,
            Kind::Reversible => self.plan(&expr.operands[0], &letters)?,
            Kind::Pipe => match joined_matches::as_flag(expr) {
                Some(joined) => self.operands(&joined, &letters)?,
                None => {
                    match slice_forwarding::nest_later_stages(expr).filter(|_| self.options.calls) {
                        Some(nested) => self.plan(&nested, &letters)?,
                        None => self.pipe_and_joined(expr, &letters)?,
                    }
                }
            },
            _ => self.operands(expr, &letters)?,
        };
        self.known.add(expr, letters, plan.clone());
        Ok(plan)
    }

    /// `expr`, with a plan for each of its operands.
    fn operands(&mut self, expr: &Expr, letters: &LetterSet) -> Result<Rc<Expr>, Error> {
        let plan = |(index, operand)| self.plan(operand, &expr.kind.operand_input(index, letters));
        let plans = expr.operands.iter().enumerate().map(plan).collect::<Result<_, _>>()?;
        Ok(Expr::new(expr.kind.clone(), plans, expr.input, expr.output))
    }

    /// The machine for all of `expr`, which is reversible if that is.
    fn one_machine(&self, expr: &Rc<Expr>) -> Result<Rc<Expr>, Error> {
        let body = if let Kind::Reversible = expr.kind { &expr.operands[0] } else { expr };
        let stages = Vec::from_iter((!body.operands.is_empty()).then(|| body.clone()));
        let machine = expr.machine(Goal::Deterministic, self.limit);
        Ok(product(machine.map_err(|refusal| refusal.error)?, stages))
    }

    /// The plan for a pipe. If its stages are kept apart but could be one, it notes that too.
    fn pipe_and_joined(&mut self, expr: &Expr, letters: &LetterSet) -> Result<Rc<Expr>, Error> {
        let apart = self.apart.get();
        let pipe = self.pipe(&expr.operands, letters.clone())?;
        if self.apart.get() > apart && matches!(pipe.kind, Kind::Pipe) && pipe.outer_groups == 0 {
            // The stages have their plans by now, so only the joins are new.
            let usual = std::mem::replace(&mut self.options.saves_stack, true);
            let joined = self.pipe(&expr.operands, letters.clone());
            self.options.saves_stack = usual;
            if let Some(joined) = joined.ok().filter(|joined| !matches!(joined.kind, Kind::Pipe)) {
                self.joined.insert(Rc::as_ptr(&pipe), (pipe.clone(), joined));
            }
        }
        Ok(pipe)
    }

    pub(super) fn pipe(
        &mut self,
        stages: &[Rc<Expr>],
        mut letters: LetterSet,
    ) -> Result<Rc<Expr>, Error> {
        let (mut chain, mut has_tags) = (Vec::<Rc<Expr>>::new(), false);
        for stage in stages.iter().filter(|stage| !matches!(stage.kind, Kind::Input)) {
            has_tags |= letters.has_tags();
            let plan = self.plan(stage, &letters)?;
            let mut links =
                if matches!(plan.kind, Kind::Pipe) { plan.operands.clone() } else { vec![plan] }
                    .into_iter();
            match chain.pop().zip(links.as_slice().first().cloned()) {
                Some((writer, reader)) => {
                    match (self.options.fuse && !has_tags)
                        .then(|| merge_into_padding(&writer, &reader))
                    {
                        Some(Some(both)) => chain.push(both),
                        _ => chain.extend(self.join(writer, reader, &letters)?),
                    }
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

    /// Whether one of two stages is a map that is faster on its own. They may still be fused.
    fn keeps_apart(&self, writer: &Expr, reader: &Rc<Expr>, letters: &LetterSet) -> bool {
        let (read, written) = (writer.input.values(), letters.under(None));
        let is_faster = !self.options.saves_stack
            && self.options.fuse
            && match (is_uneven_map(writer, &read), is_uneven_map(reader, written)) {
                // Only a product knows the place of the reader's reject.
                (true, false) => {
                    let limit = self.limit.at_most(MAX_PROOF_STATES);
                    reader.is_only_machines
                        && matches!(
                            prove::decide(reader, &Claim::Total, &[], limit),
                            Verdict::Proved
                        )
                }
                (false, true) => has_loop(writer),
                _ => false,
            };
        self.apart.set(self.apart.get() + usize::from(is_faster));
        is_faster
    }

    /// One stage for two, between which `letters` pass; or else two stages that can be chained.
    pub(super) fn join(
        &self,
        writer: Rc<Expr>,
        reader: Rc<Expr>,
        letters: &LetterSet,
    ) -> Result<Vec<Rc<Expr>>, Error> {
        let small = self.limit.at_most(MAX_PRODUCT_STATES);
        // A reader that runs best as a table would become code in a product.
        let is_table = self.options.fuse
            && matches!(reader.kind, Kind::Machine(_))
            && fuse::needs_table(&reader, letters);
        let may_join = self.options.products
            && !is_table
            && (letters.has_tags() || !self.keeps_apart(&writer, &reader, letters));
        if may_join
            && self.options.fuse
            && let Some(both) = map_pushdown::push_map_into(&writer, &reader, letters, small)
        {
            return Ok(vec![both]);
        }
        let is_worth_trying = may_join
            && writer.is_only_machines
            && reader.is_only_machines
            // A chain reads text as bytes for nothing, where a product would go letter by letter.
            && (letters.has_tags() || !(encodes_utf8(&writer) || encodes_utf8(&reader)))
            // The pebbles of a reader cost the product a walk each, where a window makes them free.
            && reader.machine(Goal::Deterministic, small).is_ok_and(|machine| machine.pebbles() == 0);
        match is_worth_trying.then(|| multiply(&writer, &reader, small)) {
            Some(Ok(product)) => Ok(vec![product]),
            _ if letters.has_tags() => {
                tag_encoding::spell_out(&writer, &reader, letters, self.limit).map(Vec::from)
            }
            _ => Ok(vec![writer, reader]),
        }
    }
}

/// Whether `stage` is a map that does more than turn bytes into bytes. Its kernel has a cost for each span, so
/// inside a stage that writes many short spans it runs at half the speed.
fn is_uneven_map(stage: &Expr, letters: &Ranges) -> bool {
    let function = matches!(stage.kind, Kind::Machine(_)).then(|| Fuser::new().of(stage, letters));
    function.flatten().filter(|function| function.is_map(letters)).is_some_and(|map| {
        let (narrow, written) = (Sequential::narrow(map.reads), Sequential::narrow(map.writes));
        map.arms().any(|arm| match &arm.writes[..] {
            [piece] if *piece == Piece::copy() => false,
            [piece] if arm.reads.is_subset(&narrow) => !arm.reads.values().all(|value| {
                piece
                    .apply(Some(Letter::plain(value)))
                    .is_some_and(|new| written.contains(new.value))
            }),
            _ => true,
        })
    })
}

/// Whether `part` may write many spans.
fn has_loop(part: &Expr) -> bool {
    matches!(part.kind, Kind::Machine(_) | Kind::Pieces(_) | Kind::Replace(_))
        || part.operands.iter().any(|operand| has_loop(operand))
}
