//! Two stages as one machine.

use std::rc::Rc;

use crate::algebra::{Error, Limit, compose};
use crate::expr::{Expr, Goal, Kind};
use crate::machine::Machine;

/// `machine`, as the plan for `stages`.
pub(super) fn product(machine: impl Into<Rc<Machine>>, stages: Vec<Rc<Expr>>) -> Rc<Expr> {
    let machine = machine.into();
    let (input, output) = machine.alphabets();
    Expr::new(Kind::Machine(machine), stages, input, output)
}

/// The product of two stages that have machines.
pub(super) fn multiply(f: &Rc<Expr>, g: &Rc<Expr>, limit: Limit) -> Result<Rc<Expr>, Error> {
    let [first, second] = [f, g]
        .map(|stage| stage.machine(Goal::Deterministic, limit).map_err(|refusal| refusal.error));
    Ok(product(compose(&*first?, &*second?, limit)?, vec![f.clone(), g.clone()]))
}

impl Expr {
    /// The parts that it joins with `+`, through any brackets and items; or itself.
    pub(crate) fn terms(&self) -> Vec<&Self> {
        match self.kind {
            Kind::Concat => self.operands.iter().flat_map(|operand| operand.terms()).collect(),
            _ => vec![self],
        }
    }
}
