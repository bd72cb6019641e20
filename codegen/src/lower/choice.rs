//! `f | g`. A sink cannot take anything back, so `f` writes only once it is sure to accept.

use std::rc::Rc;

use super::Lowering;
use crate::algebra::Error;
use crate::expr::{Expr, Kind};
use crate::ir::{Exit, Op, Span};
use crate::plan::Failure;

impl Lowering<'_, '_> {
    pub(super) fn choice(&mut self, plan: &Expr, span: Span) -> Result<(), Error> {
        let (last, done) = (plan.operands.len() - 1, self.code.label());
        for choice in &plan.operands[..last] {
            let (next, first) = (self.code.label(), self.code.loop_top());
            self.attempt(choice, span)?;
            self.code.goto(done);
            for block in &mut self.code.program.blocks[first.0..] {
                if let Exit::Reject { .. } = block.exit {
                    block.exit = Exit::Goto(next);
                }
            }
            self.code.enter(next);
            self.code.push(Op::Abandon(self.open_streams));
        }
        self.expr(&plan.operands[last], span)?;
        self.code.fall_into(done);
        Ok(())
    }

    /// Writes the output of `part`, or else takes a reject and writes nothing.
    fn attempt(&mut self, part: &Rc<Expr>, span: Span) -> Result<(), Error> {
        let outer = std::mem::replace(&mut self.is_on_trial, true);
        if self.item.plan.failure(part) == Failure::Anywhere {
            // It writes to a stream. That is made a second time only if it outgrows the windows.
            let copy = Expr::atom(Kind::Input, part.output, part.output);
            self.chain(std::slice::from_ref(part), &copy, span)?;
        } else {
            self.expr(part, span)?;
        }
        self.is_on_trial = outer;
        Ok(())
    }
}
