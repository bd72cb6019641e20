//! Partial evaluation: where a part can get only a few words, runs it on each at compile time, for a table.
//!
//! The words are those of a group, such as the names of the months, or those that the regexes of a `match` spell. A
//! lookup takes no branch on any letter and no buffer, so it pays for a part that has many branches, or several stages.
//! The part must need nothing but its input. The evaluator runs it.

use std::collections::HashMap;
use std::rc::Rc;

use super::Plan;
use crate::alphabet::Ranges;
use crate::expr::{Expr, Kind, Rules, Table};
use crate::machine::Stop;
use crate::regex::{Words, alternatives};

/// A `match` with fewer alternatives in all is as fast by branches.
const FEWEST_ALTERNATIVES: usize = 5;

/// The evaluator's steps for all the tables of an item, and the most bytes of one value.
const MOST_FUEL: u64 = 200_000;
const LONGEST_VALUE: usize = 64;

/// The tables of an item, by the address of the part and its words.
pub(crate) struct Tabulations {
    known: HashMap<(*const Expr, Words), Option<Rc<Table>>>,
    fuel: u64,
}

impl Default for Tabulations {
    fn default() -> Self {
        Self { known: HashMap::new(), fuel: MOST_FUEL }
    }
}

impl Tabulations {
    /// What the later stages of `pipe` make of the `words` of its first, a group; but for those that they reject.
    pub(crate) fn of_group(
        &mut self,
        plan: &Plan,
        pipe: &Expr,
        words: &Words,
    ) -> Option<Rc<Table>> {
        let [group, first, rest @ ..] = &pipe.operands[..] else { return None };
        let Kind::Group(_, held) = &group.kind else { return None };
        (!is_cheap(plan, pipe)).then_some(())?;
        let stages = Expr::pipe(first.clone(), rest.iter().cloned());
        self.table(pipe, &stages, words.within(held, stages.input))
    }

    /// What the `match` in `part` makes of every word of `held` that one of its regexes matches, and perhaps of others.
    pub(crate) fn of_match(
        &mut self,
        rules: &Rules,
        part: &Expr,
        held: &Ranges,
    ) -> Option<Rc<Table>> {
        has_many_ways(rules).then_some(())?;
        let words = Words::of_any(rules.regexes.iter().map(|regex| &regex.hir))?;
        let words = words.within(held, part.input);
        let count = words.iter().count();
        self.table(part, part, words).filter(|table| table.rows.len() == count)
    }

    fn table(&mut self, name: &Expr, part: &Expr, words: Words) -> Option<Rc<Table>> {
        (part.outer_groups == 0 && part.needs_rust().is_none()).then_some(())?;
        let row = |word: &Vec<u8>| {
            let output =
                (self.fuel > 0).then(|| part.evaluate(&part.input.decode(word), &mut self.fuel))?;
            if let Err(Stop::TooLong) = output {
                self.fuel = 0;
            }
            let value = part.output.encode(output.ok()?.iter().map(|letter| letter.value));
            (value.len() <= LONGEST_VALUE).then(|| (word.clone(), value))
        };
        let table = |(_, words): &(_, Words)| {
            let rows = Vec::from_iter(words.iter().filter_map(row));
            (!rows.is_empty()).then(|| Rc::new(Table::new(rows, (part.input, part.output))))
        };
        self.known.entry((name, words)).or_insert_with_key(table).clone()
    }
}

fn has_many_ways(rules: &Rules) -> bool {
    let mut ways = Vec::new();
    rules.regexes.iter().for_each(|regex| alternatives(&regex.hir, &mut ways));
    ways.len() >= FEWEST_ALTERNATIVES
}

/// Whether the code for `part` costs no more on a few letters than a lookup does.
fn is_cheap(plan: &Plan, part: &Expr) -> bool {
    let is_stage = |stage: &&Rc<Expr>| stage.does_work() && !matches!(stage.kind, Kind::Group(..));
    let is_own_cheap = match &part.kind {
        Kind::Machine(_) => return true,
        Kind::Pipe => {
            plan.fused(part).is_none() && part.operands.iter().filter(is_stage).count() < 2
        }
        Kind::Match(rules) => !has_many_ways(rules),
        Kind::Decode(_) | Kind::Replace(_) | Kind::Substitute(_) | Kind::Pieces(_) => false,
        _ => true,
    };
    is_own_cheap && part.operands.iter().all(|operand| is_cheap(plan, operand))
}
