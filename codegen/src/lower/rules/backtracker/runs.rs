//! Lowers a *run*: a greedy or lazy repetition of one class, such as `[a-z]*`.
//!
//! A retry of a long run does not go letter by letter, but scans to the next place at which the rest of the regex can start.

use super::Backtracker;
use crate::alphabet::Ranges;
use crate::ir::Direction::{self, Forward};
use crate::ir::{Label, Memo, Slot, Stops, Value};
use crate::plan::{Retry, Run};

/// A run of up to this many letters is faster tested than scanned.
const MAX_UNROLLED_RUN: usize = 3;

impl Backtracker<'_> {
    pub(super) fn run(&mut self, run: &Run, failure: Label) -> Label {
        let (start, letters) = (self.saved_head(), &run.letters.intersect(self.attempt.held));
        match &run.retry {
            Some(retry) if !run.is_greedy => self.lazy_run(run, retry, start, failure),
            retry => {
                self.past_most(&run.letters, run.most);
                let end = self.saved_head();
                let shortest = self.past_at_least(start, end, (letters, run.least), failure);
                let failure = if run.may_be_long() {
                    self.give_up_if_long(letters, [start, end], failure)
                } else {
                    failure
                };
                match (retry, run.most) {
                    (None, _) => failure,
                    (Some(retry), Some(..=MAX_UNROLLED_RUN)) => {
                        self.short_retry(letters, retry, shortest, failure)
                    }
                    (Some(retry), _) => self.greedy_retry(letters, retry, shortest, failure),
                }
            }
        }
    }

    /// The first place from `from` on in `direction` with no letter of `class` beside it, or else `limit`.
    pub(super) fn scan(
        &mut self,
        from: Slot,
        limit: Slot,
        direction: Direction,
        class: &Ranges,
    ) -> Slot {
        let (tape, held) = (self.attempt.span.tape, self.attempt.held);
        let value = match () {
            () if held.is_subset(class) => Value::Slot(limit),
            () if held.is_disjoint(class) => Value::Slot(from),
            () => {
                let over = self.cheapest_class(class);
                let is_by_bytes = Stops::new(&over, tape.letters).chars.is_empty();
                let origin = self.attempt.origin.filter(|_| direction == Forward && is_by_bytes);
                Value::Scan { tape, from, limit, direction, over, memo: origin.map(Memo::Origin) }
            }
        };
        self.code.define(value)
    }

    /// The place that `count` of `letters` from `from` would reach, or else `limit`.
    fn skip(&mut self, from: Slot, limit: Slot, (letters, count): (&Ranges, usize)) -> Slot {
        let tape = self.attempt.span.tape.narrowed(&letters.intersect(self.attempt.held));
        let skip = Value::Skip { tape, from, limit, direction: self.direction, count };
        self.code.define(if count == 0 { Value::Slot(from) } else { skip })
    }

    /// The place `least` letters after `start`. All up to `end` are of `letters`; if they are fewer, it fails.
    pub(super) fn past_at_least(
        &mut self,
        start: Slot,
        end: Slot,
        (letters, least): (&Ranges, usize),
        failure: Label,
    ) -> Slot {
        let Some(fewer) = least.checked_sub(1) else { return start };
        let from = self.skip(start, end, (letters, fewer));
        self.code.if_equal(from, end, failure);
        let (tape, direction) = (self.attempt.span.tape.narrowed(letters), self.direction);
        self.code.define(Value::Step { tape, from, direction })
    }

    /// Moves the head past as many of `letters` as there are, but at `most` so many.
    fn past_most(&mut self, letters: &Ranges, most: Option<usize>) {
        if let Some(most @ ..=MAX_UNROLLED_RUN) = most {
            let done = self.code.label();
            (0..most).for_each(|_| self.letter(letters, done));
            return self.fall_into(done);
        }
        let limit =
            most.map_or(self.limit, |most| self.skip(self.head, self.limit, (letters, most)));
        let end = self.scan(self.head, limit, self.direction, letters);
        self.code.assign(self.head, end);
        self.ahead = None;
        if most.is_none() {
            self.give_up_near_end();
        }
    }

    /// Goes on at the last place of a run of `letters` that `follow` allows, and gives the label for the one before.
    fn greedy_retry(
        &mut self,
        letters: &Ranges,
        Retry { follow, is_counted }: &Retry,
        shortest: Slot,
        failure: Label,
    ) -> Label {
        let (held, back) = (self.attempt.held, self.direction.opposite());
        let ([search, found], last) = ([(); 2].map(|()| self.code.label()), self.code.slot());
        if held.is_subset(&follow.letters) {
            self.code.goto(found);
        } else {
            // The letter after the run is the first to be looked at, with no branch on it.
            self.code.if_equal(self.head, self.limit, if follow.at_edge { found } else { search });
            self.pass(held, self.direction);
            self.code.goto(search);
        }
        self.enter(search);
        let passed = self.scan(self.head, shortest, back, &held.subtract(&follow.letters));
        self.code.if_equal(passed, shortest, failure);
        self.code.assign(self.head, passed);
        self.pass(if held.is_subset(&follow.letters) { letters } else { &follow.letters }, back);
        self.fall_into(found);
        self.code.assign(last, self.head);
        self.resumption(last, *is_counted, search)
    }

    /// The same, letter by letter.
    fn short_retry(
        &mut self,
        letters: &Ranges,
        Retry { follow, is_counted }: &Retry,
        shortest: Slot,
        failure: Label,
    ) -> Label {
        let [top, fewer, found] = [(); 3].map(|()| self.code.label());
        self.fall_into(top);
        let last = self.saved_head();
        self.branch_on_follow(follow, found, [fewer; 2]);
        self.enter(fewer);
        self.code.if_equal(self.head, shortest, failure);
        self.pass(letters, self.direction.opposite());
        self.code.goto(top);
        self.enter(found);
        self.resumption(last, *is_counted, fewer)
    }

    fn lazy_run(
        &mut self,
        run: &Run,
        Retry { follow, is_counted }: &Retry,
        start: Slot,
        failure: Label,
    ) -> Label {
        let Run { ref letters, least, most, .. } = *run;
        let limit = most.map_or(self.limit, |most| self.skip(start, self.limit, (letters, most)));
        if least > 0 {
            self.past_most(letters, Some(least));
            self.past_at_least(
                start,
                self.head,
                (&letters.intersect(self.attempt.held), least),
                failure,
            );
        }
        let top = self.code.label();
        self.fall_into(top);
        let first = self.saved_head();
        let last = self.scan(first, limit, self.direction, &letters.subtract(&follow.letters));
        self.code.assign(self.head, last);
        self.give_up_near_end();
        if let Some(trailer) = &run.trailer {
            let end = self.scan(last, first, self.direction.opposite(), trailer);
            self.code.assign(self.head, end);
        }
        let failure = if run.may_be_long() {
            self.give_up_if_long(letters, [start, last], failure)
        } else {
            failure
        };
        self.out_of_line(|this| {
            if *is_counted {
                this.count_retry();
            }
            this.code.assign(this.head, last);
            this.with_direction(this.direction, limit, |this| this.letter(letters, failure));
            this.code.goto(top);
        })
    }
}
