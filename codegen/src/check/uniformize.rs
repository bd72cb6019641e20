//! `uniformize`: which construction chooses among the runs of a machine.

use std::rc::Rc;

use super::expr::{BodyChecker, Context};
use crate::algebra::one_way::OneWay;
use crate::algebra::{self, Error, Limit};
use crate::expr::{Expr, Goal};
use crate::machine::Machine;
use crate::syntax::ast::{self, Format, Placed, Promise};

impl BodyChecker<'_, '_> {
    pub(super) fn uniformize(
        &mut self,
        operand: &Placed<ast::Expr>,
        context: &Context,
    ) -> Option<Rc<Expr>> {
        let named = match &operand.value {
            ast::Expr::Name(name) => {
                self.outer.names.get(name).map(|&index| &self.outer.items[index])
            }
            _ => None,
        };
        let written = named.filter(|item| item.header.promise == Promise::Nondeterministic);
        let relation = match (&operand.value, written) {
            (ast::Expr::File(Format::Fst { .. }, _), _) => return self.expr(operand, context),
            (ast::Expr::File(format, name), _) => {
                Rc::new(self.machine_in(*format, name, context.alphabet)?)
            }
            (_, Some(item)) => {
                let states = item.expr.clone()?;
                self.machine_of(&states, Goal::Deterministic)?
            }
            // A function leaves no choice.
            _ => return self.as_machine(operand, Goal::Reversible, context, |only, _| Ok(only)),
        };
        let is_reversible = self.outer.items[self.index].header.promise == Promise::Reversible;
        let chosen = self.construct(|limit| choose(&relation, is_reversible, limit))?;
        self.reading(chosen, context, operand.place)
    }
}

/// Every route for a one-way machine makes the same choices, unless its letters are too many to list.
fn choose(machine: &Machine, must_be_reversible: bool, limit: Limit) -> Result<Rc<Expr>, Error> {
    let general = || algebra::uniformize(machine, limit).map(Expr::leaf);
    let relation = match OneWay::from_machine(machine, limit) {
        Ok(Some(relation)) => relation,
        Ok(None) => return general(),
        Err(error) => return general().map_err(|_| error),
    };
    if must_be_reversible {
        return relation.reversible(limit).map(Expr::leaf).or_else(|_| general());
    }
    match relation.look_ahead(limit) {
        Ok((fast, _)) => Ok(Expr::choosing(fast, relation)),
        // What is hard to decide from the left may be easy from the right.
        Err(error) => {
            relation.reversible(limit).map(Expr::leaf).or_else(|_| general()).map_err(|_| error)
        }
    }
}
