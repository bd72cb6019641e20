//! Lowers a part that `plan/tabulation` has run in advance, as a `lookup` of its input.
//!
//! The table is a cache: a word that it lacks goes to the part's usual code. Only the last arm of a `match`, the one
//! with no regex, takes the place of that.

use super::{Lowering, Mode};
use crate::algebra::Error;
use crate::alphabet::Alphabet;
use crate::expr::{Expr, Kind, Rules, Table};
use crate::ir::{Exit, Span};

impl Lowering<'_, '_> {
    /// Replay is a cold path, and on a microcontroller the table would cost flash.
    fn may_tabulate(&self) -> bool {
        self.item.options.search && self.mode != Mode::Replayed
    }

    /// Whether the sink takes every value that `part` has in `table`. A word that cannot occur may give bytes that are no text.
    fn takes(&self, part: &Expr, table: &Table) -> bool {
        part.output == self.code.program.output
            || part.output == Alphabet::Char
            || table.value_letters.is_ascii()
    }

    /// `pipe`, by a table if it starts with a group that has few words.
    pub(super) fn tabulated_pipe(&mut self, pipe: &Expr, span: Span) -> Result<(), Error> {
        let done = self.code.label();
        if let Kind::Group(later, _) = pipe.operands[0].kind
            && self.may_tabulate()
            && let Some(words) = self.group_words.get(&(self.groups.len() - 1 - later))
            && let Some(table) = self.item.tabulations.of_group(self.item.plan, pipe, words)
            && self.takes(pipe, &table)
        {
            let otherwise = self.code.label();
            self.lookup_or(&table, None, self.group(later), Exit::Goto(otherwise));
            self.code.goto(done);
            self.code.enter(otherwise);
        }
        self.pipe(pipe, &pipe.operands, span)?;
        self.code.fall_into(done);
        Ok(())
    }

    /// The `match` in `plan`, by a table if its regexes have few words.
    pub(super) fn tabulated_match(
        &mut self,
        rules: &Rules,
        plan: &Expr,
        span: Span,
    ) -> Result<(), Error> {
        let table =
            self.may_tabulate().then(|| self.item.tabulations.of_match(rules, plan, &self.letters));
        let Some(table) = table.flatten().filter(|table| self.takes(plan, table)) else {
            return self.match_whole(rules, plan, span);
        };
        let last = plan.operands.get(rules.regexes.len());
        let (otherwise, done) = (self.code.label(), self.code.label());
        self.lookup_or(&table, None, span, Exit::Goto(otherwise));
        self.code.goto(done);
        self.code.enter(otherwise);
        match last {
            Some(_) => self.operand(plan, rules.regexes.len(), span)?,
            // Only the regexes know the place of the reject.
            None => self.match_whole(rules, plan, span)?,
        }
        self.code.fall_into(done);
        Ok(())
    }
}
