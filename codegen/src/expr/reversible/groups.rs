//! Expressions that use groups from outside.
//!
//! Such an expression reads one word, which holds its input and those groups, each once and in its own
//! brackets. They may nest, as they do in a match. A stage after which groups are still needed
//! passes them on beside its output.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::pipeline::Pipeline;
use super::{Built, Translator};
use crate::algebra::brackets::{Bracket, WIDE, Wrap};
use crate::algebra::{Error, Rational};
use crate::alphabet::{Letter, LetterSet, Piece};
use crate::expr::{Expr, Kind, Refusal};
use crate::machine::{Machine, Move, StateId, Transition};

/// With more brackets than this, their order is not worth what it costs each part of a sum to follow it.
const LONGEST_SHAPE: usize = 64;

/// The input or a group.
#[derive(Clone)]
pub(super) struct Text {
    pub(super) bracket: Bracket,
    pub(super) letters: LetterSet,
}

/// What the word holds.
#[derive(Clone)]
pub(super) struct Scope {
    pub(super) input: Text,
    /// Outermost first. One that is `None` is always empty, or is not used.
    pub(super) groups: Vec<Option<Text>>,
    /// Of all the texts.
    letters: LetterSet,
    brackets: LetterSet,
    /// The order of the brackets, if it is always the same.
    sequence: Option<Vec<Letter>>,
}

impl Scope {
    /// For a word of the `passed` groups in turn, and then the input, with the groups `inside` it.
    pub(super) fn new(
        groups: Vec<Option<Text>>,
        passed: &[Text],
        input: LetterSet,
        (inside, sequence): (&[Bracket], Option<Vec<Letter>>),
    ) -> Self {
        let outside = passed.iter().map(|text| text.bracket);
        let first = outside.clone().flat_map(|bracket| [bracket.open(), bracket.close()]);
        let first = first.chain([Bracket::Input.open()]);
        Self {
            groups,
            letters: passed.iter().fold(input.clone(), |all, text| all.union(&text.letters)),
            input: Text { bracket: Bracket::Input, letters: input },
            brackets: Bracket::letters(outside.chain([Bracket::Input]).chain(inside.to_vec())),
            sequence: sequence
                .map(|inside| first.chain(inside).chain([Bracket::Input.close()]).collect()),
        }
    }

    /// All that the word is made of.
    pub(super) fn tape(&self) -> LetterSet {
        self.letters.union(&self.brackets)
    }

    /// The text of `expr`, if that is a group which is in the word.
    fn text(&self, expr: &Expr) -> Option<Text> {
        let Kind::Group(later, letters) = &expr.kind else { return None };
        let Text { bracket, letters: held } =
            self.groups[self.groups.len() - 1 - later].as_ref()?;
        Some(Text {
            bracket: *bracket,
            letters: held.intersect(&LetterSet::from_plain(letters.clone())),
        })
    }

    /// The groups that `exprs` use. Each comes with how many more are in scope for it.
    pub(super) fn used<'e>(&self, exprs: impl Iterator<Item = (&'e Expr, usize)>) -> Vec<Text> {
        let (mut pending, mut used): (Vec<_>, _) = (exprs.collect(), BTreeSet::new());
        while let Some((expr, more)) = pending.pop() {
            match expr.kind {
                _ if expr.outer_groups <= more => {}
                Kind::Group(later, _) => _ = used.insert(self.groups.len() + more - 1 - later),
                _ => pending.extend(
                    (expr.operands.iter().enumerate())
                        .map(|(index, operand)| (&**operand, more + expr.kind.binds(index))),
                ),
            }
        }
        used.into_iter().filter_map(|index| self.groups[index].clone()).collect()
    }
}

/// Whether it takes no notice of its input.
fn is_constant(expr: &Expr) -> bool {
    match expr.kind {
        Kind::Pipe => is_constant(&expr.operands[0]),
        _ => matches!(expr.kind, Kind::Literal(_)),
    }
}

impl Translator {
    /// `expr` on the word of `scope`.
    pub(super) fn open(&mut self, expr: &Expr, scope: &Scope) -> Built {
        let built = self.open_form(expr, scope);
        Pipeline::standing_for(expr, built, &mut self.total, self.limit)
    }

    fn open_form(&mut self, expr: &Expr, scope: &Scope) -> Built {
        match &expr.kind {
            _ if expr.outer_groups == 0 && is_constant(expr) => self.closed(expr, &scope.tape()),
            _ if expr.outer_groups == 0 => {
                let closed = self.closed(expr, &scope.input.letters)?;
                self.within(closed, &scope.input, scope)
            }
            Kind::Group(..) => match scope.text(expr) {
                Some(text) => self.within(self.copy(&text.letters)?, &text, scope),
                None => self.constant(&[], &scope.tape()),
            },
            Kind::Pipe => self.open_pipe(&expr.operands, scope.clone()),
            Kind::Choice | Kind::Concat => {
                let parts = expr.operands.iter().map(|operand| self.open(operand, scope));
                let parts = parts.collect::<Result<Vec<_>, _>>()?;
                match expr.kind {
                    Kind::Choice => Pipeline::choice(&parts, &scope.tape(), self.limit),
                    _ => self.sum(&parts, scope),
                }
            }
            _ => self.parts(expr, scope.input.letters.under(None), Some(scope)),
        }
    }

    fn open_pipe(&mut self, mut stages: &[Rc<Expr>], mut scope: Scope) -> Built {
        let mut earlier = Vec::new();
        let last = loop {
            // What follows a group reads it where it is.
            while let [first, _, ..] = stages
                && let Some(text) = scope.text(first)
            {
                (scope.input, stages) = (text, &stages[1..]);
            }
            let closed = stages[1..].iter().take_while(|stage| stage.outer_groups == 0).count();
            let (now, later) = stages.split_at(1 + closed);
            let output = if now[0].outer_groups == 0 && !is_constant(&now[0]) {
                let closed = self.stages(now, &scope.input.letters)?;
                self.within(closed, &scope.input, &scope)?
            } else {
                let first = self.open(&now[0], &scope)?;
                self.followed_by(first, &now[1..])?
            };
            if later.is_empty() {
                break output;
            }
            let (passed, letters) =
                (scope.used(later.iter().map(|stage| (&**stage, 0))), output.image());
            let mut parts = self.bracketed_groups(&passed, &scope)?;
            parts.push(output.then(self.bracketed(Bracket::Input, &letters)?, self.limit));
            earlier.push(self.sum(&parts, &scope)?);
            (scope, stages) =
                (Scope::new(scope.groups, &passed, letters, (&[], Some(vec![]))), later);
        };
        Ok(earlier.into_iter().rfold(last, |rest, first| first.then(rest, self.limit)))
    }

    pub(super) fn within(&self, pipeline: Pipeline, text: &Text, scope: &Scope) -> Built {
        pipeline.within(text.bracket, &scope.letters, &scope.brackets, self.limit)
    }

    /// Copies a word of `letters` into `bracket`.
    fn bracketed(&self, bracket: Bracket, letters: &LetterSet) -> Built {
        let Wrap { open, close } = Wrap::new(&[bracket]);
        Ok(Rational::pass(letters, [&open, &[Piece::copy()], &close], self.limit)?.into())
    }

    /// For each of `groups`, what copies it with its brackets.
    pub(super) fn bracketed_groups(
        &self,
        groups: &[Text],
        scope: &Scope,
    ) -> Result<Vec<Pipeline>, Refusal> {
        let copy =
            |text: &Text| self.within(self.bracketed(text.bracket, &text.letters)?, text, scope);
        groups.iter().map(copy).collect()
    }

    pub(super) fn sum(&self, parts: &[Pipeline], scope: &Scope) -> Built {
        let shape = scope
            .sequence
            .as_ref()
            .filter(|all| all.len() <= LONGEST_SHAPE)
            .map(|sequence| self.shape(sequence, &scope.letters));
        Pipeline::sum(parts, shape.transpose()?.as_ref(), self.limit)
    }

    /// Copies the words of `letters` that have the brackets of `sequence` among them.
    fn shape(&self, sequence: &[Letter], letters: &LetterSet) -> Result<Rational, Error> {
        let mut machine = Machine::builder(WIDE.0, WIDE.1);
        let states: Vec<_> =
            (0..=sequence.len()).map(|_| machine.state("next", Move::Right)).collect();
        let copy =
            |reads: LetterSet, target| Transition::new(reads, target).writing([Piece::copy()]);
        machine.add(StateId::START, Transition::new(LetterSet::end(), states[0]));
        machine.add(states[sequence.len()], Transition::new(LetterSet::end(), StateId::ACCEPT));
        for (pair, &bracket) in states.windows(2).zip(sequence) {
            machine.add(pair[0], copy(bracket.into(), pair[1]));
            machine.add(pair[1], copy(letters.clone(), pair[1]));
        }
        Rational::new(&machine.build_unchecked(), self.limit)
    }
}
