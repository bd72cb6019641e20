//! Lowers `lookup` and `substitute`, which map the keys of a table to its values.
//!
//! `lookup` takes the whole span as a key, and rejects if there is none such. `substitute` replaces the longest key at
//! each place, from left to right, and copies the rest. The keys become a `trie`, or for `lookup` perhaps a
//! `perfect_hash`. Either gives the ends of a value in one constant text.

use std::rc::Rc;

use super::links::LinkState;
use super::{Lowering, perfect_hash, trie};
use crate::alphabet::{Alphabet, Ranges};
use crate::expr::{Expr, Kind, Table};
use crate::ir::Direction::Forward;
use crate::ir::{Blame, Carried, Exit, Keys, Label, Op, Slot, Span, Tape, Value};
use crate::plan::{self, key_finder};

impl Lowering<'_, '_> {
    /// The number of its keys, and its values. With `is_whole`, only all of a span is ever looked up.
    fn table(&mut self, table: &Table, is_whole: bool) -> (usize, Tape) {
        let name = (std::ptr::from_ref(table), self.code.program.output, is_whole);
        if let Some(&known) = self.item.tables.get(&name) {
            return known;
        }
        let (mut values, mut ends) = (Vec::new(), vec![0]);
        for (_, value) in &table.rows {
            values.extend_from_slice(value);
            ends.push(values.len() as u64);
        }
        let trie = trie::encode(&table.rows, &ends);
        // One long key widens all slots.
        let most_bytes = 2 * (trie.cells.len() + trie.records.len());
        let may_hash = is_whole && self.item.options.search;
        let hashed =
            may_hash.then(|| perfect_hash::encode(&table.rows, &ends, most_bytes)).flatten();
        self.item.keys.push(hashed.map_or(Keys::Trie(trie), Keys::Hashed));
        let new = (self.item.keys.len() - 1, self.text(values));
        self.item.tables.insert(name, new);
        new
    }

    /// The end of the longest key from `from` on, or else `from`; and its value.
    fn longest_key(
        &mut self,
        table: &Table,
        (is_whole, shift): (bool, Option<(u8, u8, u8)>),
        span: Span,
        from: Slot,
    ) -> (Slot, Span) {
        let (keys, tape) = self.table(table, is_whole);
        let found @ [end, low, high] = [(); 3].map(|()| self.code.slot());
        self.code.push(Op::Key {
            tape: span.tape.bytes(),
            keys,
            shift,
            from,
            limit: span.high,
            found: found.into(),
        });
        (end, Span { tape, low, high, longest: Some(table.longest_value), ..span })
    }

    pub(super) fn lookup(&mut self, table: &Table, shift: Option<(u8, u8, u8)>, span: Span) {
        let reject = span.blame.reject(span.low);
        self.lookup_or(table, shift, span, reject);
    }

    /// Takes `otherwise` if `span` is no key.
    pub(super) fn lookup_or(
        &mut self,
        table: &Table,
        shift: Option<(u8, u8, u8)>,
        span: Span,
        otherwise: Exit,
    ) {
        let [empty, absent, present, done] = [(); 4].map(|()| self.code.label());
        self.code.if_equal(span.low, span.high, empty);
        let (end, value) = self.longest_key(table, (true, shift), span, span.low);
        self.code.if_equal(end, span.high, present);
        self.code.fall_into(absent);
        self.code.finish(otherwise);
        self.code.enter(empty);
        self.literal(table.get(&[]).unwrap_or_default());
        self.code.goto(if table.get(&[]).is_some() { done } else { absent });
        self.code.enter(present);
        self.copy(value);
        self.code.fall_into(done);
    }

    /// If `stages` are a change of case and a `lookup` by a hash, looks `span` up in the other case with no buffer between.
    /// Returns `true` if the caller need not lower the chain. If the change knows more than ASCII, a span with such
    /// letters still goes through that.
    pub(super) fn case_folded_lookup(
        &mut self,
        stages: &[Rc<Expr>],
        mut span: Span,
        done: Label,
    ) -> bool {
        let [map, lookup] = stages else { return false };
        let Kind::Lookup(table) = &lookup.kind else { return false };
        let fold = plan::case_fold(map, &self.letters).filter(|_| self.item.options.fuse);
        let Some((shift, is_enough)) = fold else { return false };
        let keys = self.table(table, true).0;
        if !matches!(self.item.keys[keys], Keys::Hashed(_)) {
            return false;
        }
        let otherwise = self.code.label();
        if !is_enough {
            let (end, bytes) = (self.code.slot(), Span { tape: span.tape.bytes(), ..span });
            self.code.scan_to(end, bytes, span.low, &Ranges::between(0x80, 0xff));
            self.code.unless_equal(end, span.high, otherwise);
        }
        span.blame = span.blame.slot(span.low).map_or(Blame::Nowhere, Blame::At);
        self.lookup(table, Some(shift), span);
        self.code.goto(done);
        self.code.enter(otherwise);
        is_enough
    }

    pub(super) fn substitute(&mut self, table: &Table, span: Span, open: Option<LinkState>) {
        let Span { tape, high: limit, .. } = span;
        let finder = self.item.options.search.then(|| key_finder(table)).flatten().map(Rc::new);
        let at = open.map_or_else(|| self.code.define(Value::Slot(span.low)), |open| open.written);
        // In a link, the end of the piece cuts no key short before the first place, and no needle before the second.
        let reaches = [table.longest_key(), finder.as_ref().map_or(0, |finder| finder.reach)];
        let [whole_keys, sure] =
            reaches.map(|reach| open.map_or(limit, |_| self.near_end(span, reach)));
        let next = self.code.slot();
        let (no_key, done, top) = (self.code.label(), self.code.label(), self.code.loop_top());
        self.code.if_equal(at, limit, done);
        if open.is_some() {
            self.if_key_is_cut_short(table, span, [at, whole_keys], done);
        }
        // Keys often follow each other, so the search waits until there is a place without one.
        let (end, value) = self.longest_key(table, (false, None), span, at);
        self.code.if_equal(end, at, no_key);
        self.copy(value);
        self.code.assign(at, end);
        self.code.goto(top);

        self.code.enter(no_key);
        self.code.set(next, Value::Step { tape, from: at, direction: Forward });
        let can_pass = tape.is_whole()
            && (tape.letters == Alphabet::Char || self.code.program.output == Alphabet::Byte);
        let mut passed = Span { low: at, high: next, longest: Some(char::MAX.len_utf8()), ..span };
        if let Some(finder) = finder.clone().filter(|_| !can_pass) {
            let limit = open.map_or(limit, |_| self.code.define(Value::later(sure, next, span)));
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
            self.code.push(Op::Pass { tape, at, limit: sure, finder });
        }
        self.code.goto(top);
        self.code.enter(done);
        open.into_iter().for_each(|open| self.mark_done_up_to(open, at));
    }

    /// Goes to `then` if more input could give a longer key at `at`. Up to `sure` it cannot.
    fn if_key_is_cut_short(
        &mut self,
        table: &Table,
        span: Span,
        [at, sure]: [Slot; 2],
        then: Label,
    ) {
        let (keys, is_whole) = (self.table(table, false).0, self.code.label());
        let later = self.code.define(Value::later(sure, at, span));
        self.code.unless_equal(later, at, is_whole);
        self.if_flag(Carried::IsLast, true, is_whole);
        let goes_past =
            Value::GoesPast { tape: span.tape.bytes(), keys, from: at, limit: span.high };
        let [goes_past, yes] = [goes_past, Value::Constant(1)].map(|value| self.code.define(value));
        self.code.if_equal(goes_past, yes, then);
        self.code.fall_into(is_whole);
    }
}
