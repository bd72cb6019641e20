//! `uniformize`: which construction chooses among the runs of a machine.

use std::rc::Rc;

use super::expr::{BodyChecker, Context};
use crate::algebra;
use crate::expr::{Expr, Goal};
use crate::syntax::ast::{self, Placed, Promise};

impl BodyChecker<'_, '_> {
    pub(super) fn uniformize(
        &mut self,
        operand: &Placed<ast::Expr>,
        context: &Context,
    ) -> Option<Rc<Expr>> {
        if let ast::Expr::File(format, name) = &operand.value {
            let relation = self.machine_in(*format, name, context.alphabet)?;
            let chosen = match self.construct(|limit| Ok(algebra::look_ahead(&relation, limit)))? {
                Some(fast) => Expr::choosing(fast, relation),
                None => Expr::leaf(self.construct(|limit| algebra::uniformize(&relation, limit))?),
            };
            return self.reading(chosen, context, operand.place);
        }
        let named = match &operand.value {
            ast::Expr::Name(name) => {
                self.outer.names.get(name).map(|&index| &self.outer.items[index])
            }
            _ => None,
        };
        let Some(item) = named.filter(|item| item.header.promise == Promise::Nondeterministic)
        else {
            // A function leaves no choice.
            return self.machine_of(operand, Goal::Reversible, context).map(Expr::leaf);
        };
        let relation = item.expr.clone()?;
        let chosen = self.construct(|limit| {
            algebra::uniformize(&*relation.machine(Goal::Deterministic, limit)?, limit)
        })?;
        self.reading(Expr::leaf(chosen), context, operand.place)
    }
}
