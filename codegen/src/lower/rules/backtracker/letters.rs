//! Lowers the steps that are never retried: letters, literals, fixed formats such as `\d\d:\d\d`, and assertions.

use regex_syntax::hir::{Look, LookSet};

use super::Backtracker;
use crate::alphabet::Ranges;
use crate::automata::{Assertion, Side};
use crate::ir::Direction::{self, Backward, Forward};
use crate::ir::{Exit, Label, Slot, Value};
use crate::plan::RegexStep;
use crate::regex::word_letters;

impl Backtracker<'_> {
    /// The set that is easiest to test, among those that agree with `class` on the letters of the span.
    pub(super) fn cheapest_class(&self, class: &Ranges) -> Ranges {
        let (held, all) = (self.attempt.held, self.attempt.span.tape.letters.values());
        let cost = |class: &Ranges| {
            let others = all.subtract(class);
            (
                !class.is_ascii() && !others.is_ascii(),
                class.as_slice().len().min(others.as_slice().len()),
            )
        };
        let choices = [class.clone(), class.intersect(held), class.union(&all.subtract(held))];
        choices.into_iter().min_by_key(cost).unwrap_or_default()
    }

    /// Moves the head in `direction` past a letter, which is there and is one of `letters`.
    pub(super) fn pass(&mut self, letters: &Ranges, direction: Direction) {
        let tape = self.attempt.span.tape.narrowed(&letters.intersect(self.attempt.held));
        self.code.set(self.head, Value::Step { tape, from: self.head, direction });
        self.ahead = None;
    }

    pub(super) fn letter(&mut self, letters: &Ranges, failure: Label) {
        if self.ahead.is_none() {
            self.code.if_equal(self.head, self.limit, failure);
        }
        if !self.ahead.as_ref().unwrap_or(self.attempt.held).is_subset(letters) {
            let class = self.cheapest_class(letters);
            self.code.unless_letter(
                self.attempt.span.tape,
                self.head,
                self.direction,
                &class,
                failure,
            );
        }
        self.pass(letters, self.direction);
    }

    pub(super) fn literal(&mut self, letters: &[u32], failure: Label) {
        let Self { head: from, limit, direction, .. } = *self;
        let tape = self.attempt.span.tape;
        let bytes = tape.letters.encode(letters.iter().copied());
        if bytes.len() > 1 && tape.is_whole() {
            let past = self.code.define(Value::PastLiteral {
                tape: tape.bytes(),
                from,
                limit,
                direction,
                bytes,
            });
            self.code.if_equal(past, from, failure);
            self.code.assign(from, past);
            self.ahead = None;
            return;
        }
        for index in 0..letters.len() {
            let letter = letters[direction.pick(index, letters.len() - 1 - index)];
            self.letter(&Ranges::single(letter), failure);
        }
    }

    pub(super) fn format(&mut self, places: &[[u8; 4]], steps: &[RegexStep], failure: Label) {
        let (from, limit, tape) = (self.head, self.limit, self.attempt.span.tape.bytes());
        let (otherwise, done) = (self.code.label(), self.code.label());
        if tape.is_whole() {
            let past =
                self.code.define(Value::PastFormat { tape, from, limit, places: places.into() });
            self.code.if_equal(past, from, otherwise);
            for step in steps {
                let count = match step {
                    RegexStep::Tag(tag) => {
                        self.tag(*tag);
                        0
                    }
                    RegexStep::Literal(letters) => letters.len(),
                    RegexStep::Run(run) => run.least,
                    _ => 1,
                };
                (0..count).for_each(|_| self.pass(&Ranges::ascii(), Forward));
            }
            self.code.goto(done);
            self.enter(otherwise);
        }
        self.steps(steps, failure);
        self.fall_into(done);
    }

    pub(super) fn assertion(&mut self, look: Look, failure: Label) {
        let (assertion, holds, sides) = (Assertion::of(look), self.code.label(), self.sides(look));
        let ahead = self.ahead.take();
        let known = ahead.as_ref().filter(|_| self.direction == Forward);
        // Sides before the head that allow the same sides after it share that test.
        let mut tests = Vec::<(Vec<Label>, Label)>::new();
        let mut after = |before: Side| {
            let outcome = |side: &(Side, Ranges)| {
                if assertion.holds(before, side.0) { holds } else { failure }
            };
            let targets: Vec<_> = sides.iter().map(outcome).collect();
            if let Some(test) = tests.iter().find(|test| test.0 == targets) {
                return test.1;
            }
            let test = self.out_of_line(|this| this.by_side(&sides, &targets, Forward, known));
            tests.push((targets, test));
            test
        };
        let targets: Vec<_> = sides.iter().map(|side| after(side.0)).collect();
        self.by_side(&sides, &targets, Backward, None);
        self.enter(holds);
        self.ahead = ahead;
    }

    /// The sides that `look` tells apart, each with its letters. The first is the edge.
    fn sides(&self, look: Look) -> Vec<(Side, Ranges)> {
        let (looks, byte) = (LookSet::singleton(look), |byte: u8| Ranges::single(byte.into()));
        let mut sides = vec![(Side::Edge, Ranges::default())];
        if looks.contains_word() {
            let is_unicode = looks.contains_word_unicode();
            sides.push((
                if is_unicode { Side::Word } else { Side::AsciiWord },
                word_letters(is_unicode),
            ));
        } else if looks.contains_anchor_line() {
            sides.extend([(Side::Newline, byte(b'\n')), (Side::Return, byte(b'\r'))]);
        }
        sides.push((Side::Other, self.attempt.span.tape.letters.values()));
        sides
    }

    /// Goes to the target for the first of `sides` that lies in `direction`. A letter of `known` may be there.
    fn by_side(
        &mut self,
        sides: &[(Side, Ranges)],
        targets: &[Label],
        direction: Direction,
        known: Option<&Ranges>,
    ) {
        let edge = self.attempt.span.edge(direction);
        let cases = sides.iter().zip(targets).skip(1).map(|(side, &target)| (&side.1, target));
        self.branch((self.head, edge, direction), known, targets[0], cases);
    }

    /// Goes to the target of the first of `cases` that holds the letter beside `at`, or at the `limit` to `at_limit`.
    /// The cases hold every letter.
    pub(super) fn branch<'c>(
        &mut self,
        (at, limit, direction): (Slot, Slot, Direction),
        known: Option<&Ranges>,
        at_limit: Label,
        cases: impl Iterator<Item = (&'c Ranges, Label)>,
    ) {
        if known.is_none() {
            self.code.if_equal(at, limit, at_limit);
        }
        let (tape, mut joined) = (self.attempt.span.tape, Vec::<(Ranges, Label)>::new());
        let mut rest = known.unwrap_or(self.attempt.held).clone();
        for (letters, target) in cases {
            let own = rest.intersect(letters);
            rest = rest.subtract(letters);
            match joined.iter_mut().find(|case| case.1 == target) {
                Some(case) => case.0 = case.0.union(&own),
                None => joined.extend((!own.is_empty()).then_some((own, target))),
            }
        }
        self.code.finish(match joined[..] {
            [] => Exit::Goto(at_limit),
            [(_, only)] => Exit::Goto(only),
            _ => Exit::Match { tape, at, direction, cases: joined },
        });
    }
}
