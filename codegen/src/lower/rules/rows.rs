//! The scans that follow a row of runs, before an automaton is asked.
//!
//! They read no further than the automaton would, but for the bound of one run. So they keep its time linear.

use super::find::Findings;
use crate::alphabet::Ranges;
use crate::ir::Direction::{Backward, Forward};
use crate::ir::{Label, Slot, Span, Value};
use crate::lower::Lowering;
use crate::plan::{Part, Run};
use crate::regex::{END, START};

impl Lowering<'_, '_> {
    /// Goes to the body of the first of `rows` that matches at `from`. Where none does, or it cannot tell, it goes on.
    pub(super) fn try_rows(
        &mut self,
        (rows, is_whole): (&[Vec<Part>], bool),
        findings: &Findings,
        span: Span,
        from: Slot,
    ) {
        let (free_slot, in_doubt) = (self.code.free_slot, self.code.label());
        let (head, tag) = (self.code.slot(), |tag: usize| findings.pebbles[tag][0]);
        for (arm, parts) in rows.iter().enumerate() {
            let next_arm = self.code.label();
            // Once a run might have been shorter, a miss proves nothing.
            let mut miss = next_arm;
            self.code.assign(head, from);
            for (index, part) in parts.iter().chain(is_whole.then_some(&Part::End)).enumerate() {
                match part {
                    Part::Tag(number) => self.code.assign(tag(END + 1 + number), head),
                    Part::End => self.code.unless_equal(head, span.high, miss),
                    Part::Run(run) => {
                        let mut later = parts[index + 1..].iter();
                        let next = later.find(|part| !matches!(part, Part::Tag(_)));
                        let next = if let Some(Part::Run(next)) = next { Some(next) } else { None };
                        if self.run_before(run, next, span, head, miss) {
                            miss = in_doubt;
                        }
                    }
                }
            }
            self.code.assign(tag(START), from);
            self.code.assign(tag(END), head);
            self.code.set(findings.arm, Value::Constant(arm));
            self.code.goto(findings.body_of(arm));
            self.code.enter(next_arm);
        }
        self.code.fall_into(in_doubt);
        self.code.free_slot = free_slot;
    }

    /// Moves `head` over the longest `run` after which `next` can start. Returns whether a shorter one might do too.
    fn run_before(
        &mut self,
        Run { over, least, most }: &Run,
        next: Option<&Run>,
        span: Span,
        head: Slot,
        miss: Label,
    ) -> bool {
        let (tape, code) = (span.tape.narrowed(over), &mut self.code);
        if (*least, *most) == (1, Some(1)) {
            code.if_equal(head, span.high, miss);
            code.unless_letter(tape, head, Forward, over, miss);
            code.set(head, Value::Step { tape, from: head, direction: Forward });
            return false;
        }
        let skip =
            |from, limit, count| Value::Skip { tape, from, limit, direction: Forward, count };
        let scan = |tape, from, limit, direction, over: &Ranges| Value::Scan {
            tape,
            from,
            limit,
            direction,
            over: over.clone(),
            memo: None,
        };
        let shortest = code.define(Value::Slot(head));
        code.set(head, most.map_or(Value::Slot(span.high), |most| skip(shortest, span.high, most)));
        if !self.letters.is_subset(over) {
            code.set(head, scan(tape, shortest, head, Forward, over));
        }
        if let Some(fewer) = least.checked_sub(1) {
            if fewer > 0 {
                code.set(shortest, skip(shortest, head, fewer));
            }
            code.if_equal(shortest, head, miss);
            code.set(shortest, Value::Step { tape, from: shortest, direction: Forward });
        }
        let Some(next) = next.filter(|_| Some(*least) != *most) else { return false };
        if next.least == 0 {
            return true;
        }
        if next.over.is_disjoint(over) {
            return false;
        }
        // The letter after the run is the first to be looked at.
        let (tape, at_end) = (span.tape, code.label());
        code.if_equal(head, span.high, at_end);
        code.set(head, Value::Step { tape, from: head, direction: Forward });
        code.fall_into(at_end);
        let others = tape.letters.values().subtract(&next.over);
        if !others.is_empty() {
            code.set(head, scan(tape, head, shortest, Backward, &others));
        }
        code.if_equal(head, shortest, miss);
        code.set(head, Value::Step { tape, from: head, direction: Backward });
        true
    }
}
