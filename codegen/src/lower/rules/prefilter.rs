//! Lowers a rule's prefilter, which skips to the next place where a match may start.
//!
//! It searches for a *needle*: bytes that every match must hold. If that lies inside the match, the code then goes
//! back over the *lead*, the letters that may stand before it: for `[a-z]+@`, from an `@` over `[a-z]`. It may stop
//! where no match is, but never skips one.

use crate::alphabet::{Alphabet, Ranges};
use crate::ir::Direction::{self, Backward, Forward};
use crate::ir::{Label, Slot, Span, Tape, Value};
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

    /// Goes to `then` if matches tend to follow each other, and one may start at `from` or a byte later. That spares
    /// the wait for a vector. If the search copies what it passes, so does this, and moves `written` on.
    pub(super) fn if_next_letter_may_start(
        &mut self,
        search: &Search,
        span: Span,
        (from, written): (Slot, Option<Slot>),
        then: Label,
    ) {
        if search.lead.is_some() || !search.is_dense() || !span.tape.is_whole() {
            return;
        }
        let (tape, first, code) = (span.tape.bytes(), &search.finder.first, &mut self.code);
        let [second, otherwise] = [(); 2].map(|()| code.label());
        code.if_equal(from, span.high, otherwise);
        code.unless_letter(tape, from, Forward, first, second);
        code.goto(then);
        code.enter(second);
        let next = code.define(Value::Step { tape, from, direction: Forward });
        code.if_equal(next, span.high, otherwise);
        // The class of a run may hold the later bytes of a character, and no match starts at one of those.
        let starts = match span.tape.letters {
            Alphabet::Char => first.subtract(&Ranges::between(0x80, 0xbf)),
            Alphabet::Byte => first.clone(),
        };
        code.unless_letter(tape, next, Forward, &starts, otherwise);
        if let Some(written) = written {
            self.copy(Span { low: from, high: next, longest: Some(1), ..span });
            self.code.assign(written, next);
        }
        self.code.assign(from, next);
        self.code.goto(then);
        self.code.enter(otherwise);
    }

    /// Moves `from` on to where a match may start, or goes to `done`. `needle` is the last one found. While that
    /// lies ahead it goes to `near_needle`, if there is one.
    ///
    /// In a link, any place from `sure` on may have one. Once that is reached, it searches no more.
    pub(super) fn search(
        &mut self,
        Search { finder, lead, .. }: &Search,
        span: Span,
        [from, needle]: [Slot; 2],
        sure: Option<Slot>,
        (near_needle, done): (Option<Label>, Label),
    ) {
        let code = &mut self.code;
        let limit = sure.map_or(span.high, |sure| code.define(Value::later(sure, from, span)));
        // A place with an ASCII byte after it is the start of a letter.
        let starts = finder.probes.iter().find(|probe| probe.0 == 0 && finder.sieve.is_none());
        let tape = starts.map_or(span.tape, |probe| span.tape.narrowed(&probe.1));
        let search = Value::Search { tape, from, limit, finder: Rc::new(finder.clone()) };
        let Some(lead) = lead else {
            code.set(from, search);
            if sure.is_none() {
                code.if_equal(from, limit, done);
            }
            return;
        };
        // Every place up to a needle is tried before the next is looked for, so that none is gone back over twice.
        let (has_passed, ready) = (code.label(), code.label());
        code.set(needle, Value::Nearest { from, pebble: needle, limit, direction: Forward });
        code.if_equal(needle, limit, has_passed);
        code.goto(near_needle.unwrap_or(ready));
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
        self.back_over(lead, span.tape, from, needle);
        self.code.fall_into(ready);
    }

    /// Moves `from` on to the first place from which all up to `end` may be `lead`.
    pub(super) fn back_over(
        &mut self,
        Lead { letters, longest }: &Lead,
        tape: Tape,
        from: Slot,
        end: Slot,
    ) {
        let (limit, direction) = (from, Backward);
        if let Some(count) = *longest {
            let tape = tape.narrowed(letters);
            self.code.set(from, Value::Skip { tape, from: end, limit, direction, count });
        }
        if *letters != tape.letters.values() && *longest != Some(0) {
            let over = letters.clone();
            self.code
                .set(from, Value::Scan { tape, from: end, limit, direction, over, memo: None });
        }
    }
}
