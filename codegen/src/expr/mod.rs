//! Checked expressions, with machines as leaves, and their plain meaning.

mod evaluate;
mod flow;
mod product;

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

pub(crate) use self::product::Goal;
use crate::alphabet::{Alphabet, Letter, LetterSet};
use crate::machine::Machine;

/// A partial function on words. Items that use one another share their nodes.
#[derive(Debug)]
pub(crate) struct Expr {
    pub(crate) kind: Kind,
    pub(crate) input: Alphabet,
    pub(crate) output: Alphabet,
    /// The longest way down to a leaf. The checker bounds it, so later stages may recurse.
    pub(crate) depth: usize,
    /// The number of nodes with nothing shared.
    pub(crate) size: usize,
    /// Whether it is made only of forms that have a machine.
    pub(crate) has_machine: bool,
    images: RefCell<Vec<(LetterSet, LetterSet)>>,
    /// One for each [`Goal`].
    machines: [OnceCell<Rc<Machine>>; 2],
}

#[derive(Debug)]
pub(crate) enum Kind {
    Machine(Rc<Machine>),
    Input,
    Literal(Vec<Letter>),
    /// The input in the other alphabet: text as its UTF-8, or ASCII bytes as text.
    Recode,
    /// Two or more stages, each on the output of the one before.
    Pipe(Vec<Rc<Expr>>),
    /// Two or more outputs, one after the other.
    Concat(Vec<Rc<Expr>>),
    /// The body of a `reversible` item, which must run as one machine.
    Reversible(Rc<Expr>),
    Lines(Rc<Expr>),
}

impl Kind {
    pub(crate) fn operands(&self) -> Vec<&Rc<Expr>> {
        match self {
            Self::Machine(_) | Self::Input | Self::Literal(_) | Self::Recode => Vec::new(),
            Self::Pipe(parts) | Self::Concat(parts) => parts.iter().collect(),
            Self::Reversible(body) | Self::Lines(body) => vec![body],
        }
    }
}

impl Expr {
    pub(crate) fn new(kind: Kind, input: Alphabet, output: Alphabet) -> Rc<Self> {
        let operands = kind.operands();
        let depth = operands.iter().map(|operand| operand.depth + 1).max().unwrap_or(0);
        let size = operands.iter().fold(1usize, |size, operand| size.saturating_add(operand.size));
        let has_machine =
            !matches!(kind, Kind::Lines(_)) && operands.iter().all(|operand| operand.has_machine);
        let (images, machines) = Default::default();
        Rc::new(Self { kind, input, output, depth, size, has_machine, images, machines })
    }

    pub(crate) fn leaf(machine: impl Into<Rc<Machine>>) -> Rc<Self> {
        let machine = machine.into();
        let (input, output) = machine.alphabets();
        Self::new(Kind::Machine(machine), input, output)
    }

    /// `first`, then each of `rest` on the output of the stage before it.
    pub(crate) fn pipe(first: Rc<Self>, rest: impl IntoIterator<Item = Rc<Self>>) -> Rc<Self> {
        let stages: Vec<_> = [first.clone()].into_iter().chain(rest).collect();
        match stages[1..].last().map(|last| last.output) {
            Some(output) => Self::new(Kind::Pipe(stages), first.input, output),
            None => first,
        }
    }
}
