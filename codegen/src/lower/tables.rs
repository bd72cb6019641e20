//! `lookup` and `substitute`. The keys are a trie, and the values one text.

use std::rc::Rc;

use super::{Lowering, trie};
use crate::alphabet::{Alphabet, Ranges};
use crate::expr::Table;
use crate::ir::Direction::Forward;
use crate::ir::{Op, Slot, Source, Span, Tape, Value};
use crate::plan::key_finder;

/// A copy may read this far past what it writes.
const PADDING: usize = 64;

impl Lowering<'_, '_> {
    /// The end of the longest key from `from` on, or else `from`; and its value.
    fn longest_key(&mut self, table: &Table, span: Span, from: Slot) -> (Slot, Span) {
        let (item, letters) = (&mut *self.item, self.code.program.output);
        let (trie, text) = *item.tables.entry((table, letters)).or_insert_with(|| {
            let (trie, mut values) = trie::encode(&table.rows);
            values.resize(values.len() + PADDING, 0);
            item.tries.push(trie);
            item.texts.push((letters, values));
            (item.tries.len() - 1, item.texts.len() - 1)
        });
        let found @ [end, low, high] = [(); 3].map(|()| self.code.slot());
        self.code.push(Op::Key {
            tape: span.tape.bytes(),
            trie,
            from,
            limit: span.high,
            found: found.into(),
        });
        let tape = Tape { source: Source::Text(text), letters };
        (end, Span { tape, low, high, longest: Some(table.longest_value), ..span })
    }

    pub(super) fn lookup(&mut self, table: &Table, span: Span) {
        let [empty, absent, present, done] = [(); 4].map(|()| self.code.label());
        self.code.if_equal(span.low, span.high, empty);
        let (end, value) = self.longest_key(table, span, span.low);
        self.code.if_equal(end, span.high, present);
        self.code.fall_into(absent);
        self.code.finish(span.blame.reject(span.low));
        self.code.enter(empty);
        self.literal(table.get(&[]).unwrap_or_default());
        self.code.goto(if table.get(&[]).is_some() { done } else { absent });
        self.code.enter(present);
        self.copy(value);
        self.code.fall_into(done);
    }

    pub(super) fn substitute(&mut self, table: &Table, span: Span) {
        let Span { tape, high: limit, .. } = span;
        let finder = self.item.options.search.then(|| key_finder(table)).flatten().map(Rc::new);
        let (at, next) = (self.code.define(Value::Slot(span.low)), self.code.slot());
        let (no_key, done, top) = (self.code.label(), self.code.label(), self.code.loop_top());
        self.code.if_equal(at, limit, done);
        // Keys often follow each other, so the search waits until there is a place without one.
        let (end, value) = self.longest_key(table, span, at);
        self.code.if_equal(end, at, no_key);
        self.copy(value);
        self.code.assign(at, end);
        self.code.goto(top);

        self.code.enter(no_key);
        self.code.set(next, Value::Step { tape, from: at, direction: Forward });
        let can_pass = tape.source == Source::Input
            && (tape.letters == Alphabet::Char || self.code.program.output == Alphabet::Byte);
        let mut passed = Span { low: at, high: next, longest: Some(char::MAX.len_utf8()), ..span };
        if let Some(finder) = finder.clone().filter(|_| !can_pass) {
            self.code.set(next, Value::Search { tape, from: next, limit, finder });
            passed.longest = span.longest;
        }
        self.copy(passed);
        self.code.assign(at, next);
        if let Some(finder) = finder.filter(|_| can_pass) {
            // Where the keys are the letters of a script, one space is all that parts most of them.
            if finder.first.is_disjoint(&Ranges::ascii()) {
                self.code.if_equal(at, limit, done);
                self.code.unless_letter(
                    tape.bytes(),
                    at,
                    Forward,
                    &Alphabet::Byte.values().subtract(&finder.first),
                    top,
                );
            }
            self.code.push(Op::Pass { tape, at, limit, finder });
        }
        self.code.goto(top);
        self.code.enter(done);
    }
}
