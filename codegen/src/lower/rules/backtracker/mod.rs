//! Lowers a backtracking regex matcher to basic blocks, with no stack.
//!
//! Each step is written with the label to go to if it fails, and returns the label for a failure after it: one that
//! tries its next option, or else the same. A label that nothing goes to costs nothing.
//!
//! To stay linear it may give up, and jump to the rule's DFA: after too many retries, on failing after a long run,
//! or where it would have to take back a round of a loop.

mod choices;
mod letters;
mod loops;
mod runs;

use super::match_slots::MatchSlots;
use crate::alphabet::Ranges;
use crate::ir::Direction::{self, Backward, Forward};
use crate::ir::{Builder, Label, Slot, Span, Value};
use crate::plan::{Choice, Follow, LONG_MISS, RegexStep};
use crate::regex::END;

/// An attempt gives up at this many retries that count.
const MAX_RETRIES: usize = 32;

/// Where an attempt is made, and how it ends.
#[derive(Clone, Copy)]
pub(super) struct Attempt<'a> {
    pub(super) span: Span,
    /// The letters that the span can hold.
    pub(super) held: &'a Ranges,
    pub(super) slots: &'a MatchSlots,
    /// Where the automaton takes over.
    pub(super) give_up: Label,
    /// The letters at which a later attempt, or a later round of a loop, may start.
    pub(super) restarts: &'a Ranges,
    pub(super) tells_absent: bool,
    /// In a link, the first place from which an attempt might read past the piece.
    pub(super) horizon: Option<Slot>,
    /// The [`Memo::Origin`](crate::ir::Memo::Origin) of its scans.
    pub(super) origin: Option<Slot>,
}

struct Backtracker<'a> {
    code: &'a mut Builder,
    attempt: Attempt<'a>,
    head: Slot,
    direction: Direction,
    /// Where the head has to stop.
    limit: Slot,
    retries: Slot,
    /// If a letter is known to come next, a set that holds it.
    ahead: Option<Ranges>,
}

/// Tries `arms` at `head`, and goes to a body or to `miss`.
pub(super) fn attempt(
    code: &mut Builder,
    attempt: Attempt<'_>,
    arms: &Choice,
    head: Slot,
    miss: Label,
) {
    let retries = code.define(Value::Constant(0));
    let (limit, ahead) = (attempt.span.high, None);
    let mut backtracker =
        Backtracker { code, attempt, head, direction: Forward, limit, retries, ahead };
    backtracker.give_up_near_end();
    backtracker.choice(arms, miss);
}

impl Backtracker<'_> {
    fn steps(&mut self, steps: &[RegexStep], failure: Label) -> Label {
        steps.iter().fold(failure, |failure, step| self.step(step, failure))
    }

    fn step(&mut self, step: &RegexStep, failure: Label) -> Label {
        let slots = self.attempt.slots;
        match step {
            RegexStep::Letter(letters) => self.letter(letters, failure),
            RegexStep::Literal(letters) => self.literal(letters, failure),
            RegexStep::Format(places, steps) => self.format(places, steps, failure),
            RegexStep::Look(look) => self.assertion(*look, failure),
            RegexStep::Peek(follow) => {
                let holds = self.code.label();
                self.branch_on_follow(follow, holds, [failure; 2]);
                self.enter(holds);
            }
            RegexStep::Tag(tag) => self.tag(*tag),
            RegexStep::Absent(tag) => self.absent(*tag),
            RegexStep::Run(run) => return self.run(run, failure),
            RegexStep::Choice(choice) => return self.choice(choice, failure),
            RegexStep::Loop { body, is_certain } => {
                return self.greedy_loop(body, *is_certain, failure);
            }
            RegexStep::LazyLoop { body, passed, retry } => {
                return self.lazy_loop(body, passed, retry, failure);
            }
            RegexStep::Around { steps, is_behind, is_negated } => self.look_around(
                steps,
                if *is_behind { Backward } else { Forward },
                *is_negated,
                failure,
            ),
            RegexStep::FromEnd { suffix, letters, least, is_dot } => {
                return self.read_from_end(suffix, (letters, *least, *is_dot), failure);
            }
            RegexStep::Accept(arm) => {
                self.code.assign(slots.pebbles[END][0], self.head);
                self.code.set(slots.arm, Value::Constant(*arm));
                self.code.goto(slots.body_of(*arm));
                let unreachable = self.code.label();
                self.enter(unreachable);
            }
        }
        failure
    }

    fn tag(&mut self, tag: usize) {
        self.code.assign(self.attempt.slots.pebbles[END + 1 + tag][0], self.head);
    }

    /// A group that takes no part is empty, unless the rule has to tell.
    fn absent(&mut self, tag: usize) {
        let place =
            if self.attempt.tells_absent { Value::StreamEnd } else { Value::Slot(self.head) };
        self.code.set(self.attempt.slots.pebbles[END + 1 + tag][0], place);
    }

    /// Goes on writing at `label`, where nothing is known of the next letter.
    fn enter(&mut self, label: Label) {
        self.ahead = None;
        self.code.enter(label);
    }

    fn fall_into(&mut self, label: Label) {
        self.code.goto(label);
        self.enter(label);
    }

    /// A label for what `write` writes, away from the current block.
    fn out_of_line(&mut self, write: impl FnOnce(&mut Self)) -> Label {
        let (here, ahead, label) = (self.code.current(), self.ahead.take(), self.code.label());
        self.enter(label);
        write(self);
        self.code.enter(here);
        self.ahead = ahead;
        label
    }

    fn saved_head(&mut self) -> Slot {
        self.code.define(Value::Slot(self.head))
    }

    /// Takes one from the budget, or gives up.
    fn count_retry(&mut self) {
        self.code.set(self.retries, Value::Increment(self.retries));
        let budget = self.code.define(Value::Constant(MAX_RETRIES));
        self.code.if_equal(self.retries, budget, self.attempt.give_up);
    }

    /// A label for a later failure, which puts the head back to `last` and goes to `then`.
    fn resumption(&mut self, last: Slot, is_counted: bool, then: Label) -> Label {
        self.out_of_line(|this| {
            if is_counted {
                this.count_retry();
            }
            this.code.assign(this.head, last);
            this.code.goto(then);
        })
    }

    /// Goes to `then` if what `follow` allows may start at the head; or else to the label for a letter, or for the limit.
    fn branch_on_follow(
        &mut self,
        follow: &Follow,
        then: Label,
        [at_letter, at_limit]: [Label; 2],
    ) {
        let cases = [(&follow.letters, then), (self.attempt.held, at_letter)].into_iter();
        let at_limit = if follow.at_edge { then } else { at_limit };
        self.branch((self.head, self.limit, self.direction), None, at_limit, cases);
    }

    /// In a link, gives up if what is read before the next such test could reach the end of the piece.
    fn give_up_near_end(&mut self) {
        if let Some(horizon) = self.attempt.horizon {
            let later = self.code.define(Value::later(horizon, self.head, self.attempt.span));
            self.code.if_equal(later, self.head, self.attempt.give_up);
        }
    }

    /// A label that goes to `failure`, unless too many attempts could start among the `letters` in `start..end`,
    /// and each read the rest again.
    fn give_up_if_long(
        &mut self,
        letters: &Ranges,
        [start, end]: [Slot; 2],
        failure: Label,
    ) -> Label {
        let Attempt { span, give_up, restarts, .. } = self.attempt;
        if letters.is_disjoint(restarts) {
            return failure;
        }
        self.out_of_line(|this| {
            let (tape, direction) = (span.tape.bytes(), this.direction);
            let reached = this.code.define(Value::Skip {
                tape,
                from: start,
                limit: end,
                direction,
                count: LONG_MISS,
            });
            this.code.if_equal(reached, end, failure);
            this.code.goto(give_up);
        })
    }

    /// Runs `write` with the head going in `direction` up to `limit`.
    fn with_direction<T>(
        &mut self,
        direction: Direction,
        limit: Slot,
        write: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = (self.direction, self.limit);
        (self.direction, self.limit, self.ahead) = (direction, limit, None);
        let written = write(self);
        ((self.direction, self.limit), self.ahead) = (outer, None);
        written
    }

    fn look_around(
        &mut self,
        steps: &[RegexStep],
        direction: Direction,
        is_negated: bool,
        failure: Label,
    ) {
        let (here, holds) = (self.saved_head(), self.code.label());
        let [found, missed] = if is_negated { [failure, holds] } else { [holds, failure] };
        self.with_direction(direction, self.attempt.span.edge(direction), |this| {
            this.steps(steps, missed)
        });
        self.code.goto(found);
        self.enter(holds);
        self.code.assign(self.head, here);
    }

    fn read_from_end(
        &mut self,
        suffix: &[RegexStep],
        (letters, least, is_dot): (&Ranges, usize, bool),
        failure: Label,
    ) -> Label {
        let (start, end) = (self.saved_head(), self.limit);
        let shortest = self.past_at_least(start, end, (self.attempt.held, least), failure);
        self.code.assign(self.head, end);
        let retry = self.with_direction(Backward, shortest, |this| this.steps(suffix, failure));
        let reached = self.scan(start, self.head, Forward, letters);
        // `.` seldom meets a line end. With no way back from here, the code of a suffix has no loop.
        let failure = if is_dot { self.attempt.give_up } else { retry };
        self.code.unless_equal(reached, self.head, failure);
        self.code.assign(self.head, end);
        failure
    }
}
