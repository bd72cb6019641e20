//! Going to the next place where a match may start.

use crate::alphabet::Alphabet;
use crate::ir::Direction::{self, Backward, Forward};
use crate::ir::{Label, Slot, Span, Value};
use crate::lower::Lowering;
use crate::plan::Search;
use crate::regex::Lead;
use std::rc::Rc;

impl Lowering<'_, '_> {
    /// Moves `from` over `count` letters, or as many as there are.
    pub(super) fn skip(&mut self, span: Span, from: Slot, direction: Direction, count: usize) {
        if count > 0 {
            let (tape, limit) = (span.tape, span.edge(direction));
            self.code.set(from, Value::Skip { tape, from, limit, direction, count });
        }
    }

    /// Moves `from` on to where a match may start, or goes to `done`. `needle` is the last one found.
    ///
    /// In a link, any place from `sure` on may have one. Once that is reached, it searches no more.
    pub(super) fn search(
        &mut self,
        plan @ Search { finder, lead, .. }: &Search,
        span: Span,
        [from, needle]: [Slot; 2],
        sure: Option<Slot>,
        done: Label,
    ) {
        let code = &mut self.code;
        let limit = sure.map_or(span.high, |sure| code.define(Value::later(sure, from, span)));
        // A place with an ASCII byte after it is the start of a letter.
        let starts = finder.probes.iter().find(|probe| probe.0 == 0 && finder.sieve.is_none());
        let tape = starts.map_or(span.tape, |probe| span.tape.narrowed(&probe.1));
        let is_whole = span.tape.is_whole() && self.item.options.memos;
        let search = match plan.crowded_starts(span.tape.letters).filter(|_| is_whole) {
            // The next match mostly starts within the same mask.
            Some(starts) => {
                let (over, memo) = (Alphabet::Byte.values().subtract(starts), Some(code.mask()));
                Value::Scan { tape: tape.bytes(), from, limit, direction: Forward, over, memo }
            }
            None => Value::Search { tape, from, limit, finder: Rc::new(finder.clone()) },
        };
        let Some(Lead { letters, longest }) = lead else {
            code.set(from, search);
            if sure.is_none() {
                code.if_equal(from, limit, done);
            }
            return;
        };
        // Every place up to a needle is tried before the next is looked for, so that none is gone back over twice.
        let (has_passed, ready, tape) = (code.label(), code.label(), span.tape);
        code.set(needle, Value::Nearest { from, pebble: needle, limit, direction: Forward });
        code.if_equal(needle, limit, has_passed);
        code.goto(ready);
        code.enter(has_passed);
        code.set(needle, search);
        match sure {
            Some(sure) => {
                let go_back = code.label();
                code.unless_equal(needle, limit, go_back);
                code.assign(sure, span.low);
                code.fall_into(go_back);
            }
            None => code.if_equal(needle, limit, done),
        }
        if let Some(count) = *longest {
            code.set(
                from,
                Value::Skip {
                    tape: tape.narrowed(letters),
                    from: needle,
                    limit: from,
                    direction: Backward,
                    count,
                },
            );
        }
        if *letters != tape.letters.values() {
            code.set(
                from,
                Value::Scan {
                    tape,
                    from: needle,
                    limit: from,
                    direction: Backward,
                    over: letters.clone(),
                    memo: None,
                },
            );
        }
        code.fall_into(ready);
    }
}
