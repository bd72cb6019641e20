//! Lowers an alternation. One letter picks the first *way*, or alternative, that can match, and ways that start alike
//! are tried in turn.

use std::collections::BTreeSet;

use super::Backtracker;
use crate::ir::Direction::Backward;
use crate::ir::{Exit, Label, Slot, Value};
use crate::plan::{Choice, RegexStep};

impl Backtracker<'_> {
    pub(super) fn choice(&mut self, choice: &Choice, failure: Label) -> Label {
        let (ways, held) = (&choice.ways, self.attempt.held);
        if let [only] = &ways[..] {
            return self.steps(&only.steps, failure);
        }
        let (start, taken, done) = (self.saved_head(), self.code.slot(), self.code.label());
        let entrance = self.code.current();
        let entries: Vec<_> = ways.iter().map(|_| self.code.label()).collect();
        let at_limit =
            ways.iter().position(|way| way.first.at_edge).map_or(failure, |way| entries[way]);
        let cases = ways
            .iter()
            .map(|way| &way.first.letters)
            .zip(entries.iter().copied())
            .chain([(held, failure)]);
        match (self.ahead.take(), choice.by_last_letter) {
            (_, true) => self.branch((self.limit, self.head, Backward), None, at_limit, cases),
            (known, _) => self.branch(
                (self.head, self.limit, self.direction),
                known.as_ref(),
                at_limit,
                cases,
            ),
        }

        let tags_of =
            |steps: &[RegexStep]| BTreeSet::from_iter(steps.iter().flat_map(RegexStep::tags));
        let is_arm = |steps: &[RegexStep]| matches!(steps.last(), Some(RegexStep::Accept(_)));
        let tags = BTreeSet::from_iter(
            ways.iter().filter(|way| !is_arm(&way.steps)).flat_map(|way| tags_of(&way.steps)),
        );
        let mut resumptions = Vec::new();
        for (index, way) in ways.iter().enumerate() {
            let exhausted = way.next.map_or(failure, |next| {
                self.out_of_line(|this| {
                    if choice.counts_own_failures {
                        this.count_retry();
                    }
                    this.code.assign(this.head, start);
                    this.code.goto(entries[next]);
                })
            });
            self.enter(entries[index]);
            let is_picked =
                !way.first.at_edge && ways.iter().all(|earlier| earlier.next != Some(index));
            self.ahead = (is_picked && !choice.by_last_letter).then(|| way.first.letters.clone());
            tags.difference(&tags_of(&way.steps)).for_each(|&tag| self.absent(tag));
            let mut resumption = self.steps(&way.steps, exhausted);
            if choice.counts_later_failures && way.next.is_some() {
                resumption = self.out_of_line(|this| {
                    this.count_retry();
                    this.code.goto(resumption);
                });
            }
            resumptions.push(resumption);
            self.code.set(taken, Value::Constant(index));
            self.code.goto(done);
        }
        self.enter(done);
        if choice.is_atomic || resumptions.iter().all(|&label| label == failure) {
            return failure;
        }
        // Each way reads only the positions that it has saved, but liveness cannot see that. Unless all have a value
        // here, they stay live through the whole rule, and cost every attempt a move.
        self.code.enter(entrance);
        (taken.0..self.code.free_slot)
            .for_each(|slot| self.code.set(Slot(slot), Value::Constant(0)));
        self.code.enter(done);
        self.out_of_line(|this| this.code.finish(Exit::Switch(taken, resumptions)))
    }
}
