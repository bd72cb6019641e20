//! `replace` and `match`.

use std::collections::hash_map::Entry;
use std::rc::Rc;

use super::blocks::Site;
use super::regex::{END, Matcher, START, matcher};
use super::{Item, Lowering};
use crate::algebra::Error;
use crate::expr::{Expr, Regex, Rules};
use crate::ir::{Direction, Slot, Span, Value};

impl Lowering<'_> {
    fn matcher(&mut self, rules: &Rules) -> Result<Rc<Matcher>, Error> {
        let Item { matchers, options, limit, .. } = self.item;
        Ok(match matchers.entry((rules, self.letters.clone())) {
            Entry::Occupied(known) => known.get().clone(),
            Entry::Vacant(new) => {
                new.insert(matcher(rules, &self.letters, *options, *limit)?.into()).clone()
            }
        })
    }

    pub(super) fn match_whole(
        &mut self,
        rules: &Rules,
        plan: &Expr,
        span: Span,
    ) -> Result<(), Error> {
        let Matcher { automaton, .. } = &*self.matcher(rules)?;
        let (head, pebbles, done) = (self.code.slot(), self.pebbles(automaton), self.code.label());
        let exits: Vec<_> = (0..=rules.regexes.len()).map(|_| self.code.label()).collect();
        self.automaton(
            automaton,
            &Site { span, head, pebbles: &pebbles, exits: &exits },
            span.low,
        )?;
        for (arm, &exit) in exits.iter().enumerate() {
            self.code.enter(exit);
            match rules.regexes.get(arm) {
                Some(regex) => self.arm(regex, plan, arm, &pebbles, span)?,
                None if arm < plan.operands.len() => self.operand(plan, arm, span)?,
                None => {
                    self.code.finish(span.blame.reject(head));
                    continue;
                }
            }
            self.code.goto(done);
        }
        self.code.enter(done);
        Ok(())
    }

    pub(super) fn replace(&mut self, rules: &Rules, plan: &Expr, span: Span) -> Result<(), Error> {
        let Matcher { automaton, probes } = &*self.matcher(rules)?;
        let (pebbles, between, code) =
            (self.pebbles(automaton), rules.regexes.len(), &mut self.code);
        let found = Span { low: pebbles[START][0], high: pebbles[END][0], ..span };
        // All before `written` is dealt with, and no match starts between there and `from`.
        let [written, from] = [(); 2].map(|()| code.define(Value::Slot(span.low)));
        let [has_matched, yes] = [0, 1].map(|value| code.define(Value::Constant(value)));
        let exits: Vec<_> = (0..=rules.regexes.len()).map(|_| code.label()).collect();
        let (head, no_match, done) = (code.slot(), exits[rules.regexes.len()], code.label());

        let top = code.loop_top();
        if !probes.is_empty() {
            code.set(
                from,
                Value::Search {
                    tape: span.tape.bytes(),
                    from,
                    limit: span.high,
                    probes: probes.clone(),
                },
            );
            code.if_equal(from, span.high, done);
        }
        code.assign(found.low, from);
        self.automaton(automaton, &Site { span, head, pebbles: &pebbles, exits: &exits }, from)?;
        for (arm, (regex, &exit)) in rules.regexes.iter().zip(&exits).enumerate() {
            let code = &mut self.code;
            code.enter(exit);
            // An empty match does not count where the last match ended.
            if regex.hir.properties().minimum_len() == Some(0) {
                let (at_last_end, counts) = (code.label(), code.label());
                code.if_equal(found.high, written, at_last_end);
                code.goto(counts);
                code.enter(at_last_end);
                code.if_equal(has_matched, yes, no_match);
                code.fall_into(counts);
            }
            self.operand(plan, between, Span { low: written, high: found.low, ..span })?;
            self.arm(regex, plan, arm, &pebbles, found)?;
            self.code.assign(has_matched, yes);
            self.code.assign(written, found.high);
            self.code.assign(from, found.high);
            self.code.goto(top);
        }
        self.code.enter(no_match);
        self.code.if_equal(found.low, span.high, done);
        self.code.set(
            from,
            Value::Step { tape: span.tape, from: found.low, direction: Direction::Forward },
        );
        self.code.goto(top);
        self.code.enter(done);
        self.operand(plan, between, Span { low: written, ..span })
    }

    /// Runs an arm on `matched`, with the groups of `regex` in scope.
    fn arm(
        &mut self,
        regex: &Regex,
        plan: &Expr,
        arm: usize,
        pebbles: &[[Slot; 2]],
        matched: Span,
    ) -> Result<(), Error> {
        let (outer, mut ends) = (self.groups.len(), pebbles[END + 1..].chunks(2));
        for group in &regex.groups {
            self.groups.push(match group.and_then(|_| ends.next()) {
                Some([start, end]) => Span { low: start[0], high: end[0], ..matched },
                _ => Span { high: matched.low, ..matched },
            });
        }
        self.operand(plan, arm, matched)?;
        self.groups.truncate(outer);
        Ok(())
    }
}
