//! An expression as one machine, by the constructions of `algebra`.

use std::rc::Rc;

use super::{Expr, Kind};
use crate::algebra::{self, Error, Limit, generators};
use crate::alphabet::{Alphabet, LetterSet, Piece};
use crate::machine::{Machine, Move};

impl Expr {
    /// The machine for this expression; `None` if one of its forms has none.
    pub(crate) fn to_machine(&self, limit: Limit) -> Option<Result<Rc<Machine>, Error>> {
        self.has_machine.then(|| self.machine(limit))
    }

    fn machine(&self, limit: Limit) -> Result<Rc<Machine>, Error> {
        if let Some(machine) = self.machine.get() {
            return Ok(machine.clone());
        }
        let alphabets = (self.input, self.output);
        let fold = |operands: &[Rc<Self>], join: fn(&Machine, &Machine, Limit) -> Result<_, _>| {
            operands[1..].iter().try_fold(operands[0].machine(limit)?, |so_far, next| {
                join(&so_far, &*next.machine(limit)?, limit).map(Rc::new)
            })
        };
        let machine = match &self.kind {
            Kind::Machine(machine) => machine.clone(),
            Kind::Input => generators::identity(self.input).into(),
            Kind::Literal(word) => generators::constant(alphabets, word.clone()).into(),
            Kind::Recode if self.input == Alphabet::Char => generators::utf8().into(),
            Kind::Recode => {
                let copy = (LetterSet::any(self.input), vec![Piece::copy()]);
                generators::one_pass(alphabets, Move::Right, [copy]).build_unchecked().into()
            }
            Kind::Pipe(stages) => fold(stages, algebra::compose)?,
            Kind::Concat(parts) => fold(parts, algebra::concatenate)?,
            Kind::Reversible(body) => body.machine(limit)?,
            Kind::Lines(_) => unreachable!("`has_machine` is false"),
        };
        Ok(self.machine.get_or_init(|| machine).clone())
    }
}
