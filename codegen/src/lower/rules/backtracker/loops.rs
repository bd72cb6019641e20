//! Lowers a *loop*: an unbounded repetition of more than one class, such as `(?:ab)*`.
//!
//! With no stack, a round that is over cannot be tried in another way. Where that might help, the attempt gives up.

use super::{Attempt, Backtracker};
use crate::alphabet::Ranges;
use crate::ir::Label;
use crate::plan::{RegexStep, Retry};

impl Backtracker<'_> {
    pub(super) fn greedy_loop(
        &mut self,
        body: &[RegexStep],
        is_certain: bool,
        failure: Label,
    ) -> Label {
        let (start, [top, done]) = (self.saved_head(), [(); 2].map(|()| self.code.label()));
        self.fall_into(top);
        self.give_up_near_end();
        let end = self.saved_head();
        self.round(body, top, done);
        self.enter(done);
        self.code.assign(self.head, end);
        let Attempt { held, give_up, .. } = self.attempt;
        if is_certain { self.give_up_if_long(held, [start, end], failure) } else { give_up }
    }

    /// Goes on at the first end of a round that `follow` allows, and gives the label for the next.
    pub(super) fn lazy_loop(
        &mut self,
        body: &[RegexStep],
        passed: &Ranges,
        Retry { follow, is_counted }: &Retry,
        failure: Label,
    ) -> Label {
        let (start, [top, again, done]) = (self.saved_head(), [(); 3].map(|()| self.code.label()));
        let Attempt { held, give_up, .. } = self.attempt;
        self.fall_into(top);
        let end = self.scan(self.head, self.limit, self.direction, passed);
        self.code.assign(self.head, end);
        self.give_up_near_end();
        let failure = match body.iter().any(RegexStep::can_backtrack) {
            true => give_up,
            false => self.give_up_if_long(held, [start, end], failure),
        };
        self.branch_on_follow(follow, done, [again, failure]);
        self.enter(again);
        self.round(body, top, failure);
        self.enter(done);
        self.resumption(end, *is_counted, again)
    }

    fn round(&mut self, body: &[RegexStep], then: Label, failure: Label) {
        let restarts = std::mem::replace(&mut self.attempt.restarts, self.attempt.held);
        self.steps(body, failure);
        self.attempt.restarts = restarts;
        self.code.goto(then);
    }
}
